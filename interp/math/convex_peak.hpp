// The greatest moment of a beam is a convex function of any one load, since the moment at each section is linear in it.
// So it reaches an allowed value at most twice, and no case of where the peak lies need be looked at.
#pragma once

#include "math/expr.hpp"

namespace mech {

/// Whether `e` is a number plus a multiple of one peak that is convex in `x`.
bool is_convex_peak(const Expr& e, SymbolId x);

/// Every root of such an expression in `x` alone. Throws LimitError if it only touches zero.
std::vector<Number> roots_of_convex_peak(const Expr& e);

} // namespace mech
