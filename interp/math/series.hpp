// Taylor series with intervals for coefficients. Expanded about every point of a stretch at once, the last coefficient
// bounds the remainder, so nothing that the function does there can go unseen.
#pragma once

#include "math/interval.hpp"

namespace mech {

/// From the constant on. Those that are left off the end are zero.
using Series = std::vector<Interval>;

/// One operation of one or two operands, up to an order. Where it is not analytic, the coefficients have no bounds.
Series series_of(Op op, const Series& a, const Series& b, std::size_t order);

} // namespace mech
