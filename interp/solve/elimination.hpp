// Solving with symbols, as by hand: rearrange an equation for one unknown, and put it into the others.
#pragma once

#include "math/expr.hpp"
#include "solve/budget.hpp"

#include <set>

namespace mech {

struct SymbolicProblem {
    std::vector<Expr> equations;
    std::set<SymbolId> parameters; ///< Every other symbol is an unknown.
    Expr target;
    /// Where the equations leave it free, it is made stationary.
    std::optional<Expr> objective;
    /// Elimination ignores them.
    std::vector<Expr> constraints;
};

struct Candidate {
    Expr formula;
    /// The unknowns that were eliminated, in order: each value may use those that come after it.
    std::vector<std::pair<SymbolId, Expr>> solved;
    /// What was assumed on the way, such as that what a square root equals is not negative.
    std::vector<Expr> conditions;
    /// Every step was linear, so the target can have no other value.
    bool is_only_root = true;
};

/// Formulas for the target in the parameters alone. Some may be spurious, and some may be missing, so they
/// mean nothing until they are compared with the numerical solution.
std::vector<Candidate> candidate_formulas(const SymbolicProblem& problem, Budget& budget);

} // namespace mech
