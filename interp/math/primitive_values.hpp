// The 100-digit values of the primitives that are composed from the functions of number.hpp, for primitives.cpp alone.
// Each is written so that it does not cancel, and its argument is already known to be in its domain.
#pragma once

#include "math/errors.hpp"
#include "math/number.hpp"

namespace mech::composed {

inline Number tan(const Number& x) {
    const Number cosine = cos(x);
    if (cosine.is_zero()) {
        throw DomainError("the tangent of a right angle is infinite");
    }
    return sin(x) / cosine;
}

/// Of a right triangle whose hypotenuse is 1.
inline Number other_leg(const Number& x) {
    return sqrt((1 - x) * (1 + x));
}

inline Number sinh(const Number& x) {
    if (x.sign() < 0) {
        return -sinh(-x);
    }
    constexpr double tiny = -100;
    if (x.is_zero() || x.log2_size() < tiny) {
        return x + x * x * x / 6;
    }
    const Number grown = exp(x);
    return (grown - 1 / grown) / 2;
}

inline Number cosh(const Number& x) {
    const Number grown = exp(abs(x));
    return (grown + 1 / grown) / 2;
}

inline Number tanh(const Number& x) {
    return abs(x) < 1 ? sinh(x) / cosh(x) : (2 / (1 + exp(abs(x) * -2)) - 1) * x.sign();
}

inline Number cbrt(const Number& x) {
    return pow(abs(x), Number::ratio(1, 3)) * (x.sign() < 0 ? -1 : 1);
}

/// Below 2^-16, the logarithm of a number so near to 1 would lose digits that a short series keeps.
inline bool is_small(const Number& x) {
    constexpr double least_bits = -16;
    return x.is_zero() || x.log2_size() < least_bits;
}

/// x (1 + c1 x^2 + c2 x^4 + ...) for a small x, where `ratio(k)` is c[k] / c[k - 1].
inline Number odd_series(const Number& x, Number (*ratio)(std::int64_t k)) {
    // Each term is 32 bits below the last, so these fill the 332 of a float.
    constexpr std::int64_t terms = 11;
    // As a float, or the sum of a few terms would pass for the exact value.
    const Number exact_square = x * x;
    const Number square = exact_square.is_zero() ? exact_square : exact_square.midpoint();
    Number total = 1;
    for (std::int64_t k = terms; k > 0; --k) {
        total = 1 + total * square * ratio(k);
    }
    return x * total;
}

inline Number asinh(const Number& x) {
    if (x.sign() < 0) {
        return -asinh(-x);
    }
    if (is_small(x)) {
        return odd_series(
            x, [](std::int64_t k) { return Number::ratio(-(2 * k - 1) * (2 * k - 1), 2 * k * (2 * k + 1)); });
    }
    // The square of a large argument might overflow.
    return x.log2_size() < 1 ? log(x + sqrt(x * x + 1)) : log(x) + log(1 + sqrt(1 + 1 / x / x));
}

/// From cosh(2 t) = 1 + 2 sinh(t)^2, which keeps every digit of x - 1.
inline Number acosh(const Number& x) {
    return 2 * asinh(sqrt((x - 1) / 2));
}

inline Number atanh(const Number& x) {
    if (x.sign() < 0) {
        return -atanh(-x);
    }
    if (is_small(x)) {
        return odd_series(x, [](std::int64_t k) { return Number::ratio(2 * k - 1, 2 * k + 1); });
    }
    return (log(1 + x) - log(1 - x)) / 2;
}

} // namespace mech::composed
