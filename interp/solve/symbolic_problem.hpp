// A system as a formula sees it: with its parameters kept as symbols, and every other definition written out.
#pragma once

#include "solve/elimination.hpp"
#include "solve/formula.hpp"
#include "solve/territory.hpp"

namespace mech {

/// The equations that bear on the target, and the margins of `binding` as more of them. Each of `scales` is set to 1.
SymbolicProblem symbolic_problem(const System& system, const FormulaRequest& request, const std::vector<Expr>& binding,
                                 const std::vector<SymbolId>& scales);

/// Within the constraints that hold nothing but parameters.
Territory territory_of(const System& system, const FormulaRequest& request);

/// The parameters with no value that are meant to be positive though nothing says so, as a span called L is.
std::vector<SymbolId> likely_sizes(const System& system, const FormulaRequest& request);

} // namespace mech
