#include "math/interval.hpp"

#include "math/primitive.hpp"
#include "math/rewrite.hpp"
#include "math/tape.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace mech {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double largest = std::numeric_limits<double>::max();
constexpr double smallest = std::numeric_limits<double>::denorm_min();

/// Four units in the last place cover the maths library too. A zero stays: it is exact or already guarded.
double step_down(double x) {
    return std::isinf(x) ? std::min(x, largest) : x - std::abs(x) * 0x1p-50;
}

Interval outward(double low, double high, bool broken) {
    return {std::isnan(low) ? -infinity : step_down(low), std::isnan(high) ? infinity : -step_down(-high), broken};
}

/// A product or power that underflows keeps its sign.
double keep_sign(double result, bool is_zero, bool negative) {
    return result != 0 || is_zero ? result : (negative ? -smallest : smallest);
}

double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : keep_sign(a * b, false, (a < 0) != (b < 0));
}

Interval hull(const Interval& a, const Interval& b) {
    return {std::min(a.low, b.low), std::max(a.high, b.high), a.broken || b.broken};
}

Interval clipped(const Interval& x, double low, double high) {
    return {std::max(x.low, low), std::min(x.high, high), x.broken || x.low < low || x.high > high};
}

template <typename F>
Interval monotonic(const Interval& x, F f) {
    if (x.is_empty()) {
        return Interval::empty();
    }
    const double a = f(x.low);
    const double b = f(x.high);
    return outward(std::min(a, b), std::max(a, b), x.broken);
}

Interval magnitude(const Interval& x) {
    return {std::max({0.0, x.low, -x.high}), std::max(-x.low, x.high), x.broken};
}

Interval reciprocal(const Interval& x) {
    if (x.low < 0 && x.high > 0) {
        return {-infinity, infinity, true};
    }
    if (x.low == 0 && x.high == 0) {
        return Interval::empty();
    }
    return outward(x.high == 0 ? -infinity : 1 / x.high, x.low == 0 ? infinity : 1 / x.low, x.broken || x.holds(0));
}

/// Whether offset + k period lies in x for some whole k.
bool meets(const Interval& x, double offset, double period) {
    const double slack = 1e-15 * (1 + std::max(std::abs(x.low), std::abs(x.high)));
    return std::floor((x.high + slack - offset) / period) >= std::ceil((x.low - slack - offset) / period);
}

template <bool is_sine>
Interval wave(const Interval& x) {
    if (x.is_empty()) {
        return Interval::empty();
    }
    const double crest = is_sine ? pi / 2 : 0;
    Interval result = monotonic(x, [](double v) { return is_sine ? std::sin(v) : std::cos(v); });
    result.high = meets(x, crest, 2 * pi) ? 1 : result.high;
    result.low = meets(x, crest + pi, 2 * pi) ? -1 : result.low;
    return result;
}

/// The part of `x` that a function has values in.
Interval within(Interval x, const Domain& domain) {
    if (const auto& end = domain.low; end && x.low <= end->at) {
        if (end->is_pole && x.high <= end->at) {
            return Interval::empty();
        }
        x.broken = x.broken || end->is_pole || x.low < end->at;
        x.low = end->at;
    }
    if (const auto& end = domain.high; end && x.high >= end->at) {
        if (end->is_pole && x.low >= end->at) {
            return Interval::empty();
        }
        x.broken = x.broken || end->is_pole || x.high > end->at;
        x.high = end->at;
    }
    return x;
}

Interval of_primitive(const Primitive& function, const Interval& x) {
    if (function.enclosure != nullptr) {
        return function.enclosure(x);
    }
    if (function.monotony == Monotony::neither) {
        return {-infinity, infinity, true};
    }
    return monotonic(within(function.parity == Parity::even ? magnitude(x) : x, function.domain), function.in_double);
}

Interval angle(const Interval& y, const Interval& x) {
    if (y.holds(0) && x.low <= 0) {
        return outward(y.low >= 0 ? 0 : -pi, pi, true);
    }
    const std::array corners{std::atan2(y.low, x.low), std::atan2(y.low, x.high), std::atan2(y.high, x.low),
                             std::atan2(y.high, x.high)};
    return outward(*std::min_element(corners.begin(), corners.end()), *std::max_element(corners.begin(), corners.end()),
                   x.broken || y.broken);
}

Interval steps(double low, double high, bool broken) {
    return {low, high, broken || low != high};
}

Interval truth(bool certain, bool possible, bool broken) {
    return steps(certain ? 1 : 0, possible ? 1 : 0, broken);
}

Interval piecewise(Op op, const Interval& a, const Interval& b) {
    const auto sign = [](double v) { return static_cast<double>(static_cast<int>(v > 0) - static_cast<int>(v < 0)); };
    switch (op) {
    case Op::abs:
        return magnitude(a);
    case Op::sign:
        return steps(sign(a.low), sign(a.high), a.broken);
    case Op::floor:
        return steps(std::floor(a.low), std::floor(a.high), a.broken);
    case Op::turn: {
        const double turns = std::floor(a.low / (2 * pi));
        return meets(a, 0, 2 * pi) ? outward(0, 2 * pi, true) : a + outward(-2 * pi * turns, -2 * pi * turns, false);
    }
    case Op::min:
    case Op::all:
        return {std::min(a.low, b.low), std::min(a.high, b.high), a.broken || b.broken};
    case Op::max:
    case Op::any:
        return {std::max(a.low, b.low), std::max(a.high, b.high), a.broken || b.broken};
    case Op::positive:
        return truth(a.low > 0, a.high > 0, a.broken);
    case Op::non_negative:
        return truth(a.low >= 0, a.high >= 0, a.broken);
    case Op::zero:
        return truth(a.low == 0 && a.high == 0, a.holds(0), a.broken);
    default:
        return {1 - a.high, 1 - a.low, a.broken};
    }
}

} // namespace

Interval Interval::around(const Number& value) {
    const double nearest = keep_sign(value.to_double(), value.is_zero(), value.sign() < 0);
    if (value.is_integer() && std::abs(nearest) < 0x1p53) {
        return {nearest, nearest};
    }
    return outward(nearest, nearest, false);
}

Interval operator+(const Interval& a, const Interval& b) {
    return a.is_empty() || b.is_empty() ? Interval::empty()
                                        : outward(a.low + b.low, a.high + b.high, a.broken || b.broken);
}

Interval operator*(const Interval& a, const Interval& b) {
    if (a.is_empty() || b.is_empty()) {
        return Interval::empty();
    }
    const std::array corners{times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)};
    Interval result = outward(*std::min_element(corners.begin(), corners.end()),
                              *std::max_element(corners.begin(), corners.end()), a.broken || b.broken);
    // What underflowed may be far smaller than the smallest double.
    constexpr double normal = std::numeric_limits<double>::min();
    result.low = result.low > 0 && result.low < normal ? 0 : result.low;
    result.high = result.high < 0 && result.high > -normal ? 0 : result.high;
    return result;
}

Interval operator-(const Interval& a, const Interval& b) {
    return a + Interval{-b.high, -b.low, b.broken};
}

Interval operator/(const Interval& a, const Interval& b) {
    return b.is_empty() ? b : a * reciprocal(b);
}

Interval intersection(const Interval& a, const Interval& b) {
    return {std::max(a.low, b.low), std::min(a.high, b.high), a.broken && b.broken};
}

Interval interval_power(const Interval& base, const Interval& exponent) {
    if (base.is_empty() || exponent.is_empty()) {
        return Interval::empty();
    }
    const double n = exponent.low;
    if (n != exponent.high || n != std::floor(n)) {
        const Interval positive = clipped(base, 0, infinity);
        if (positive.high == 0 && positive.low == 0) {
            return {0, exponent.low > 0 ? 0 : infinity, true};
        }
        return interval_exp(exponent * monotonic(positive, [](double v) { return std::log(v); }));
    }
    if (n < 0) {
        return reciprocal(interval_power(base, {-n, -n}));
    }
    const bool even = std::fmod(n, 2) == 0;
    return Interval{1, 1} *
           monotonic(even ? magnitude(base) : base, [&](double v) { return keep_sign(std::pow(v, n), v == 0, v < 0); });
}

Interval interval_function(Op op, const Interval& a, const Interval& b) {
    if (a.is_empty() || b.is_empty()) {
        // `x > 0 and ln(x) > 1` is false, not undefined, where x is negative.
        return (op == Op::all || op == Op::any) && !a.is_empty() ? a : Interval::empty();
    }
    if (const Primitive* function = primitive_of(op)) {
        return of_primitive(*function, a);
    }
    return op == Op::atan2 ? angle(a, b) : piecewise(op, a, b);
}

Interval interval_exp(const Interval& x) {
    return Interval{1, 1} * monotonic(x, [](double v) { return keep_sign(std::exp(v), std::isinf(v), false); });
}

Interval interval_sin(const Interval& x) {
    return wave<true>(x);
}

Interval interval_cos(const Interval& x) {
    return wave<false>(x);
}

Interval interval_tan(const Interval& x) {
    return meets(x, pi / 2, pi) ? Interval{-infinity, infinity, true}
                                : monotonic(x, [](double v) { return std::tan(v); });
}

Interval interval_conditional(const Interval& condition, const Interval& then, const Interval& otherwise) {
    if (condition.is_empty()) {
        return condition;
    }
    Interval result = condition.low != condition.high ? hull(then, otherwise) : (condition.low != 0 ? then : otherwise);
    result.broken = result.broken || condition.broken;
    return result;
}

Interval enclose(const Expr& e, const std::function<Interval(SymbolId)>& bounds) {
    const std::vector<SymbolId> symbols = symbols_of(e);
    std::vector<Interval> box;
    box.reserve(symbols.size());
    for (const SymbolId id : symbols) {
        box.push_back(bounds(id));
    }
    return Tape({e}, symbols).enclose(box)[0];
}

Interval enclose(const Expr& e, SymbolId x, const Interval& range) {
    return enclose(e, [&](SymbolId id) { return id == x ? range : Interval{}; });
}

} // namespace mech
