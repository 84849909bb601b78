// The units that a script writes in, from which the unit of an answer without an arrow is chosen.
#pragma once

#include "system/units.hpp"

namespace mech {

class UnitStyle {
public:
    explicit UnitStyle(const UnitTable& table) : table_(&table) {}

    /// Counts one use of a unit in the script.
    void note(const Unit& unit, const ast::UnitRun& run);
    /// `size` is the value in SI units. It picks between Pa and MPa, or W and kW, if the script does not.
    [[nodiscard]] Unit choose(const Dimension& dimension, Flavour flavour, double size = 0) const;
    /// For a problem in plain numbers, whose forces and lengths are shown as such.
    void drop_units() { has_units_ = false; }
    [[nodiscard]] const UnitTable& table() const { return *table_; }

private:
    struct Use {
        Unit unit;
        int count = 0;
        bool on_its_own = false; ///< Not only as a part of a run, like the `mm` of `N/mm`.
    };

    void count(const Unit& unit, bool on_its_own);
    [[nodiscard]] std::optional<Unit> favourite(const Dimension& dimension,
                                                std::initializer_list<Flavour> flavours = {Flavour::plain}) const;
    [[nodiscard]] std::optional<Unit> by_flavour(const Dimension& dimension, Flavour flavour) const;
    [[nodiscard]] Unit by_size(std::initializer_list<const char*> names, double size) const;
    [[nodiscard]] Unit fitting(const Unit& usual, double size) const;
    [[nodiscard]] bool is_imperial() const;

    const UnitTable* table_;
    std::vector<Use> uses_;
    bool has_units_ = true;
};

} // namespace mech
