// Taylor series with intervals for coefficients. Expanded about every point of a stretch at once, the last coefficient
// bounds the remainder, so nothing that the function does there can go unseen.
#pragma once

#include "math/interval.hpp"

namespace mech {

/// From the constant on. Those that are left off the end are zero.
using Series = std::vector<Interval>;

/// A function f(u) that is to be expanded. Each method builds its series from one form of differential equation.
struct Expansion {
    const Interval& value; ///< The constant term.
    const Series& u;
    std::size_t order;

    /// f' = g and g' = sign f, as for a sine and a cosine, or exp twice. `partner` is the value of g.
    [[nodiscard]] Series with_partner(const Interval& partner, double sign) const;
    /// f' = 1 + sign f^2, which is 1 / cosine^2.
    [[nodiscard]] Series as_tangent(const Interval& cosine, double sign) const;
    /// f' = 1 / divisor
    [[nodiscard]] Series with_slope_over(const Series& divisor) const;
    /// f' = sign / sqrt(radicand)
    [[nodiscard]] Series with_slope_over_root(double sign, const Series& radicand) const;
    /// f^degree = u, for either sign of u.
    [[nodiscard]] Series as_odd_root(std::size_t degree) const;

    /// constant + sign u^2
    [[nodiscard]] Series quadratic(double constant, double sign) const;
};

/// One operation of one or two operands, up to an order. Where it is not analytic, the coefficients have no bounds.
Series series_of(Op op, const Series& a, const Series& b, std::size_t order);

} // namespace mech
