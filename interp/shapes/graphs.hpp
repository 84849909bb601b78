// Calculus along a graph, whose parameter runs from 0 to 1.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

Expr integral_along(const Reasoner& reasoner, const Expr& integrand, SymbolId parameter);
Expr peak_along(const Reasoner& reasoner, const Expr& height, SymbolId parameter);

} // namespace mech::shapes
