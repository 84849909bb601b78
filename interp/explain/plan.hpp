// The order in which a person would solve the solver's equations: one unknown at a time where that is possible,
// and by elimination where it is not. Values always come from the solver. A formula is shown only if it gives
// that value, so the working cannot disagree with the answer.
#pragma once

#include "explain/tidier.hpp"

namespace mech::explain {

/// With both sides as the Tidier leaves them, fit to be printed.
struct Equation {
    Expr left;
    Expr right;
    const Relation* source = nullptr; ///< Null for a definition, whose symbol is on the left.
    /// Left less right, on its branch.
    Expr residual;
};

struct Step {
    std::vector<SymbolId> solved;
    /// With none, the value is where the extreme lies.
    std::vector<std::size_t> equations;
    std::optional<Expr> formula;
    PartRef instance; ///< Of the model that it is a step in.
};

struct Plan {
    std::vector<Equation> equations;
    /// Only those that the items need, each after those that it uses.
    std::vector<Step> steps;
    /// For each item, the number of steps that come before it.
    std::vector<std::size_t> steps_before;
    /// There are too many equations to print.
    bool is_too_large = false;
};

/// The numbers of an item, tidy, that are there in this scenario.
std::vector<Expr> leaves_of(const Item& item, const Tidier& tidy);
Plan plan_for(const Tidier& tidy, const Names& names);

} // namespace mech::explain
