#pragma once

#include "math/evaluate.hpp"

namespace mech {

/// The integral of an expression in `x` alone. The result's noise includes the error of the rule, so that a slow
/// convergence costs digits instead of correctness. If intervals cannot confirm it, `x` goes into the CalculusLog.
Number quadrature(const Expr& e, SymbolId x, const Number& from, const Number& to, Care care);

} // namespace mech
