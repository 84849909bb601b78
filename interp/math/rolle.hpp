// Intervals cannot bound an integral that runs up to the variable, but its slope has no integral in it. Between the
// roots of the slope a function is monotonic, so those bracket every root of its own.
#pragma once

#include "math/roots.hpp"

namespace mech {

/// The candidates for the roots of an expression in `x` that holds an integral. Nothing unless the range has both its
/// ends, and a few derivatives are rid of every integral.
std::optional<Roots> roots_by_slope(const Expr& e, SymbolId x, const Bounds& range);

} // namespace mech
