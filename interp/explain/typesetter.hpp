// Expressions, values and the script's own text, as formulas.
#pragma once

#include "explain/names.hpp"
#include "explain/phrase.hpp"
#include "report/typed_answer.hpp"

namespace mech::explain {

class Typesetter {
public:
    /// The phrase to print in place of a symbol. `is_angle` is true inside a sine, a cosine or a tangent.
    using Replace = std::function<std::optional<Phrase>(SymbolId, bool is_angle)>;

    Typesetter(const Elaborated& problem, int figures);

    [[nodiscard]] Math expression(const Expr& e, const Dimension& dimension, const Replace& replace = {},
                                  bool is_angle = false) const;
    [[nodiscard]] Dimension dimension_of(const Expr& e) const;
    /// As the script wrote it, with nothing worked out.
    [[nodiscard]] Math written(const ast::Expression& expression) const;
    [[nodiscard]] Math symbol(SymbolId id) const { return expression(Expr::symbol(id), system.symbols[id].dimension); }
    [[nodiscard]] Math item(const Item& item) const;
    [[nodiscard]] Text meaning(const Item& item) const;
    /// What follows the sign of equality, for a value, its roots, or a formula.
    [[nodiscard]] Math value(const TypedAnswer& answer) const;
    /// With its name: "T = 3 kN", "2 kN ≤ W ≤ 3 kN".
    [[nodiscard]] std::vector<Math> answer(const TypedAnswer& answer, const Math& name) const;
    [[nodiscard]] Text sentence(const Sentence& sentence) const;

    /// The unit that it is given in, or asked in, or else the script's usual one.
    [[nodiscard]] Unit unit_for(SymbolId id, const Number& value) const;
    [[nodiscard]] Phrase quantity(const Number& value, const Unit& unit, int extra_digits = 0) const;
    [[nodiscard]] Math quantity(double value, const Dimension& dimension, Flavour flavour = Flavour::plain) const;

    const Elaborated& elaborated;
    const System& system;
    const Names names;
    const int digits;

private:
    [[nodiscard]] Phrase formula_of(const Shown& value) const;
    [[nodiscard]] Phrase phrase_of(const Notation& notation, const Replace& replace, bool is_angle) const;

    std::vector<SymbolId> order_;
    std::map<SymbolId, Unit> asked_units_;
    std::map<Dimension, Unit> units_asked_for_;
};

/// The quantity of a definition that is only that, perhaps with a minus.
const ast::Quantity* bare_quantity(const ast::Expression* expression);
/// Whether there is nothing in it to work out.
bool is_bare_value(const ast::Expression& expression);
/// The name with its fields and indices, if it is nothing else.
std::optional<std::string> path_of(const ast::Expression& expression);

} // namespace mech::explain
