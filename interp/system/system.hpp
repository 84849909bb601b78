// One problem or case as mathematics: symbols, equations and constraints. Defined names stay symbols,
// which is what lets a formula keep them and a worked solution show them.
#pragma once

#include "system/origin.hpp"
#include "system/units.hpp"

#include <set>

namespace mech {

enum class Role : std::uint8_t {
    named,   ///< The script or a model names it.
    result,  ///< A field that mechanics works out: a reaction, a tension, a wrap angle.
    omitted, ///< Left out of a schematic. It matters only if an answer depends on it.
    bound,   ///< The variable of an integral or a peak.
};

struct Symbol {
    std::string name;
    Span span;
    Role role = Role::named;
    Dimension dimension;
    Flavour flavour = Flavour::plain;
    std::optional<Expr> definition;
    /// The definition's value, if it needs no unknown.
    std::optional<Number> value;
    std::optional<Number> guess;
    /// For an omitted one, how to state it. For a result, a doubt to pass on with any answer that it bears on.
    std::string remedy;
    /// A statement about it was refused, so nothing that depends on it may be answered.
    bool spoiled = false;
    /// Its value fixed a loop, an index or an exponent, so a formula cannot keep it as a symbol.
    bool structural = false;
    /// It is a field of a model that was left at its default.
    bool is_default = false;
    /// It stands for a load that the script gives as a bare quantity, and is printed as that quantity.
    bool is_literal = false;
    /// The text of its definition.
    const ast::Expression* written = nullptr;
    Field field;

    /// Without its component: `A.reaction` for `A.reaction.x`.
    [[nodiscard]] std::string_view whole_name() const;
};

struct Relation {
    /// An equation says that this is zero; a constraint, that it is true.
    Expr expression;
    bool is_equation = true;
    Origin origin;
    /// The terms as written. A contradiction is measured against the largest.
    std::vector<Expr> terms;
    /// Symbols that stand or fall with it though it does not hold them, such as a rope's wraps with its geometry.
    std::vector<SymbolId> ties;
    /// Of its terms, where a number in them may carry a unit: a lever arm in a sum of moments.
    std::optional<Dimension> dimension;
    /// How many of the terms stand on the left. With none, the whole is equal to zero.
    std::size_t left_terms = 0;
    /// For a document: the fields that it was written with, which its expression may no longer show.
    std::vector<Field> fields;
};

Relation equation(const Expr& left, const Expr& right, Origin origin);

struct System {
    std::vector<Symbol> symbols;
    std::vector<Relation> relations;
    /// Defined symbols, each after those that its definition uses. Set by order_definitions().
    std::vector<SymbolId> definition_order;
    std::vector<Part> parts;
    std::optional<SymbolId> friction_factor;
    /// The variables of the integrals and peaks whose values were not proved, whoever worked them out.
    mutable std::set<SymbolId> unproved;

    Expr add(Symbol symbol);
    /// Throws DomainError or LimitError if the definition is a constant with no value.
    void define(SymbolId id, const Expr& definition);
    void equate(const Expr& left, const Expr& right, Origin origin) {
        relations.push_back(equation(left, right, std::move(origin)));
    }
    void constrain(const Expr& condition, Origin origin, std::vector<SymbolId> ties = {});

    /// Nothing is the ground.
    [[nodiscard]] std::string name_of(const PartRef& part) const { return part ? parts[*part].name : "ground"; }
    /// Null if the symbol is no field.
    [[nodiscard]] const Part* owner_of(SymbolId id) const;

    /// The value of `e` if it needs no unknown. Throws as define() does.
    [[nodiscard]] std::optional<Number> constant(const Expr& e) const;
    /// Every symbol that `e` uses, directly or through definitions.
    [[nodiscard]] std::vector<SymbolId> reach(const std::vector<SymbolId>& start) const;

    /// A definition that leads back to itself, as when a radius is given by its own belt's length,
    /// becomes an equation.
    void order_definitions();
};

} // namespace mech
