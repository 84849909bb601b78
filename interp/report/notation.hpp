// An expression as a person would lay it out: signs, fractions, roots, and numbers with their units.
// Each output format only has to spell this tree.
#pragma once

#include "system/system.hpp"
#include "system/unit_style.hpp"

namespace mech {

struct Notation {
    enum class Kind : std::uint8_t {
        number, ///< `text`, with `unit` if it has one.
        name,   ///< `text`
        sum,    ///< Its terms; a negative one is a `negative`.
        negative,
        product,
        fraction,
        power,
        call,     ///< Of `function`, which a script writes as `text`.
        relation, ///< Its parts with `text` between them: "<", "=", "and".
        choice,   ///< if, then, else
    };

    Kind kind = Kind::number;
    std::string text;
    std::vector<Notation> parts;
    std::string unit;
    std::optional<SymbolId> symbol; ///< Of a name.
    std::optional<Op> function;     ///< Of a call. A square root is Op::power.

    /// It is a call whose argument is an angle.
    [[nodiscard]] bool takes_angle() const;
};

struct NotationContext {
    const System& system;
    const UnitStyle& style;
    /// Factors that are names come in this order: the one in which the question lists them.
    std::vector<SymbolId> order;
    /// For print: long constants are rounded to so many figures. With none, they are fit to be read back.
    std::optional<int> digits;
    /// Multiples of pi are in degrees.
    bool in_degrees = false;
};

/// Expressions hold plain SI numbers. The dimension of the whole says which of them carry a unit.
Notation notation_of(const Expr& e, const Dimension& dimension, const NotationContext& context);

/// The script's usual unit, unless it is a compound that makes the number awkward: kg/m, not kg/mm.
Unit readable_unit(const UnitStyle& style, const Dimension& dimension, Flavour flavour, const Number& value);

/// The dimension that `e` has if the numbers in its plainest term have no unit.
Dimension natural_dimension(const Expr& e, const NotationContext& context);

/// With its negative terms moved to the other side.
Notation notation_of(const Relation& relation, const NotationContext& context);

/// In mech's own syntax, so that it can be pasted back into a script.
std::string to_source(const Notation& notation);

} // namespace mech
