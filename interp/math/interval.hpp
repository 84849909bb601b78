// Interval arithmetic in doubles, rounded outwards: the proof that a stretch holds no root.
// Boost.Interval switches the processor's rounding mode, which a browser cannot do.
#pragma once

#include "math/expr.hpp"

#include <functional>
#include <limits>

namespace mech {

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Interval {
    double low = -infinity;
    double high = infinity;
    /// The function may jump, or be undefined, somewhere in the stretch.
    bool broken = false;

    static Interval empty() { return {infinity, -infinity, true}; }
    static Interval around(const Number& value);

    [[nodiscard]] bool is_empty() const { return low > high; }
    [[nodiscard]] bool holds(double value) const { return low <= value && value <= high; }
    [[nodiscard]] double width() const { return high - low; }
    [[nodiscard]] double middle() const { return low / 2 + high / 2; }
};

Interval operator+(const Interval& a, const Interval& b);
Interval operator-(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval operator/(const Interval& a, const Interval& b);
/// Of two bounds on one value.
Interval intersection(const Interval& a, const Interval& b);
Interval interval_power(const Interval& base, const Interval& exponent);
/// Any function or condition of one or two operands; min, max, all and any are taken two at a time.
Interval interval_function(Op op, const Interval& a, const Interval& b = {});
// For the primitives that take more than their values at the two ends.
Interval interval_exp(const Interval& x);
Interval interval_sin(const Interval& x);
Interval interval_cos(const Interval& x);
Interval interval_tan(const Interval& x);
Interval interval_conditional(const Interval& condition, const Interval& then, const Interval& otherwise);

/// Bounds on an expression, given bounds on its symbols.
Interval enclose(const Expr& e, const std::function<Interval(SymbolId)>& bounds);
Interval enclose(const Expr& e, SymbolId x, const Interval& range);

} // namespace mech
