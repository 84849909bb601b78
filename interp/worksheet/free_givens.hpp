// An extreme ranges over every unknown, and so takes a given that was forgotten as one more thing to optimise. This
// finds the names that are free and that the extreme really depends on, by solving again with each at some values.
#pragma once

#include "solve/extreme.hpp"
#include "solve/solver.hpp"

namespace mech {

struct FreeGiven {
    SymbolId id = 0;
    /// The extreme over all its values describes no structure: it is only that of a weight of nothing, or has no bound.
    bool is_missing = false;
    std::optional<Number> value; ///< At the extreme, if it has one there.
};

/// Of the extreme that `solution` was made for. `chosen` are the expressions that the question lists, whose names the
/// author means to vary.
std::vector<FreeGiven> free_givens_of(Solver& solver, Solution& solution, const Expr& objective, const Extreme& extreme,
                                      int way, const std::vector<Expr>& chosen);

} // namespace mech
