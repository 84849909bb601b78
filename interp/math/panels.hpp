// Bounds on an integral that are proved, by Taylor series in intervals. A rule that only samples the integrand can step
// over a narrow pulse; these cannot, so they say where the rule must look and whether to believe it.
#pragma once

#include "math/interval.hpp"

namespace mech {

struct Panel {
    double from;
    double to;
    Interval integral;
    /// It is a very narrow one at an end of the range, where the integrand has no bounds.
    bool is_sliver = false;
};

/// Covers a range, in order, within which the integrand is analytic. Panels are halved until each integral is known to
/// `tolerance` of the whole, or there are `most` of them.
std::vector<Panel> panels_of(const Expr& integrand, SymbolId x, double from, double to, double tolerance,
                             std::size_t most);

/// What the integral of the magnitude is at least.
double least_magnitude(const Interval& integral);

} // namespace mech
