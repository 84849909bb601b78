// The unit table, read from stdlib/units.mech. A value is worked out when it is first needed.
#pragma once

#include "grammar/ast.hpp"
#include "math/dimension.hpp"
#include "math/expr.hpp"
#include "math/flat_map.hpp"

#include <deque>
#include <map>
#include <mutex>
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
    /// The text must outlive it.
    explicit UnitTable(std::string_view declarations);

    [[nodiscard]] bool contains(std::string_view name) const { return units_.contains(name) || split_prefix(name); }
    /// Whether the grammar may take the word for a unit: also `mm2`, and the `m.` of `N/m.s`.
    [[nodiscard]] bool is_spelling(std::string_view word) const;
    /// Whether that spelling gives way to a name of the script.
    [[nodiscard]] bool yields(std::string_view spelling) const;
    [[nodiscard]] std::optional<Unit> find(std::string_view name) const;
    /// Throws `unknown-unit`. If the place of the run needs a dimension, the hint is a unit that has it.
    [[nodiscard]] Unit read(const ast::UnitRun& run, const std::optional<Dimension>& wanted = {}) const;
    /// For the units that mech itself names.
    [[nodiscard]] Unit named(std::string_view name) const { return find(name).value(); }
    /// `heavy^a * length^b`, where `heavy` is a force or a mass, times the SI unit of each other base.
    [[nodiscard]] Unit compose(const Dimension& dimension, const Unit& heavy, const Unit& length) const;
    [[nodiscard]] bool is_customary(const ast::UnitRun& run) const;
    /// The units that `name` may have been meant as, the likeliest first.
    [[nodiscard]] std::vector<Unit> suggestions(std::string_view name) const;
    /// What to write for a factor of the run that is no unit; empty if nothing fits.
    [[nodiscard]] std::string advice(const ast::UnitRun& run, const ast::UnitFactor& stranger,
                                     const std::optional<Dimension>& wanted) const;
    [[nodiscard]] std::vector<std::string> names() const;

    [[nodiscard]] std::optional<Dimension> dimension_named(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> dimension_names() const;
    /// "force", "plain number"; or the SI unit, where the dimension has no name.
    [[nodiscard]] std::string describe(const Dimension& dimension) const;
    /// "a force"
    [[nodiscard]] std::string describe_one(const Dimension& dimension) const;

private:
    /// What stands after `:=`.
    struct Definition {
        std::string_view text;
        mutable std::once_flag once;
        mutable Unit value;
    };
    struct Name {
        const Definition* definition = nullptr;
        Flavour flavour = Flavour::plain;
        bool takes_prefix = false;
        bool takes_digit = false;
        bool yields = false;
    };

    void declare(std::string_view statement);
    void declare_base(std::string_view name);
    void qualify(std::string_view keyword, std::string_view name);
    [[nodiscard]] const Unit& value_of(const Definition& definition) const;
    [[nodiscard]] Unit value_of(const ast::Expression& expression) const;
    /// Parses the text as a value, and passes it on.
    void with_parsed(std::string_view text, const std::function<void(const ast::Expression&)>& use) const;
    /// The unit's name without its prefix, and the prefix.
    [[nodiscard]] std::optional<std::pair<std::string_view, const Definition*>>
    split_prefix(std::string_view name) const;
    [[nodiscard]] std::string pattern_of(const ast::UnitRun& run) const;

    std::deque<Definition> definitions_;
    FlatMap<std::string_view, Name> units_;
    FlatMap<std::string_view, const Definition*> prefixes_;
    FlatMap<std::string_view, const Definition*> dimensions_;
    std::vector<std::string_view> customary_;
    mutable std::once_flag patterns_once_;
    mutable std::set<std::string> customary_patterns_;
};

/// Multiplies in a power of another unit. The text is left as it is.
void multiply(Unit& unit, const Unit& factor, Exponent exponent);

/// In the plainest spelling: `kg/(m*s)`.
std::string spell(const std::vector<ast::UnitFactor>& factors);

Number literal_value(const ast::NumberLiteral& literal);

} // namespace mech
