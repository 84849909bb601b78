// Branch and bound in intervals, to rule out the stretches where a function cannot have its greatest value. What is
// left is small enough for every root of the slope to be found, even where the whole range has thousands.
#pragma once

#include "math/interval.hpp"

namespace mech {

struct Contender {
    Interval stretch;
    double ceiling; ///< The function is nowhere higher on it.
};

/// The stretches, in order, that may hold a stationary point as high as `floor` and as every other point of the range.
std::vector<Contender> contenders_of(const Expr& e, SymbolId x, const Interval& range, double floor);

} // namespace mech
