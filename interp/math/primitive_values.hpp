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

} // namespace mech::composed
