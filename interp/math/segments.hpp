// The survey of a function of one variable, which roots, extremes and integrals all start from. The function is cut at
// its switches, and then at its singular points. Between the cuts it is analytic, or has no value at all.
#pragma once

#include "math/roots.hpp"

namespace mech {

/// A stretch of the variable over which `form` has no switch. It is a single point where the function's value there
/// belongs to neither side, as that of sign(x) at 0.
struct Segment {
    Number from;
    Number to;
    Expr form;
    /// Whether the function has the form's value at that end, and does not merely tend to it.
    bool holds_from = true;
    bool holds_to = true;

    [[nodiscard]] bool is_point() const { return from == to; }
};

struct Survey {
    std::vector<Segment> segments; ///< In order. Each point of the range is held by one.
    bool is_complete = true;       ///< No switch can have been missed.
};

/// Cuts [from, to] at the switches of an expression in `x` alone.
Survey smooth_segments(const Expr& e, SymbolId x, const Number& from, const Number& to);

/// Where a form without switches may have a pole, a cusp or a jump, or may cease to have a value.
Roots singular_points(const Expr& form, SymbolId x, const Bounds& range);

/// A point strictly within the bounds, with nothing special about it.
Number point_inside(const Bounds& range);

} // namespace mech
