// The unit table, read from stdlib/units.mech.
#pragma once

#include "grammar/ast.hpp"
#include "math/dimension.hpp"
#include "math/expr.hpp"

#include <map>
#include <set>

namespace mech {

/// What a unit says that its dimension does not. It picks the unit of an answer and catches slips of 2 pi.
enum class Flavour : std::uint8_t {
    plain,
    angle,  ///< deg, rad/s
    turns,  ///< rev, rpm
    cycles, ///< Hz
    energy, ///< J
    share,  ///< %
};

struct Unit {
    std::string text;
    Expr factor = 1; ///< In SI units.
    Dimension dimension;
    Flavour flavour = Flavour::plain;
};

class UnitTable {
public:
    explicit UnitTable(const Source& declarations);

    [[nodiscard]] bool contains(std::string_view name) const { return units_.contains(name) || split_prefix(name); }
 [[nodiscard]] std::optional<Unit> find(std::string_view name) const;
    /// Throws `unknown-unit`.
    [[nodiscard]] Unit read(const ast::UnitRun& run) const;
    /// For the units that mech itself names.
    [[nodiscard]] Unit named(std::string_view name) const { return find(name).value(); }
    [[nodiscard]] bool is_customary(const ast::UnitRun& run) const;
    /// The unit that `name` would be with other capitals, or with a slip mended.
    [[nodiscard]] std::optional<std::string> suggestion(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> names() const;

    [[nodiscard]] std::optional<Dimension> dimension_named(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> dimension_names() const;
    /// "force", "plain number"; or the SI unit, where the dimension has no name.
    [[nodiscard]] std::string describe(const Dimension& dimension) const;
    /// "a force"
    [[nodiscard]] std::string describe_one(const Dimension& dimension) const;

private:
    void declare(const ast::Declaration& declaration);
    [[nodiscard]] Unit value_of(const ast::Expression& expression) const;
    /// The unit's name without its prefix, and the prefix's factor.
    [[nodiscard]] std::optional<std::pair<std::string_view, Expr>> split_prefix(std::string_view name) const;
    [[nodiscard]] std::string pattern_of(const ast::UnitRun& run) const;

    std::map<std::string, Unit, std::less<>> units_;
    std::map<std::string, Expr, std::less<>> prefixes_;
    std::set<std::string, std::less<>> prefixed_;
    std::set<std::string> customary_;
    std::vector<std::pair<std::string, Dimension>> dimensions_;
};

/// `force^a * length^b * time^c` in the given units, or with a mass in place of the force.
Unit compose_unit(const Dimension& dimension, const Unit& heavy, const Unit& length, const Unit& time);

Number literal_value(const ast::NumberLiteral& literal);

} // namespace mech
