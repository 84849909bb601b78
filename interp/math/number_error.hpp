// Errors in long computations. A Number takes each error at its worst, so over thousands of steps its estimate grows
// without bound even where the true errors cancel and stay small. What is here follows them as they really go.
#pragma once

#include "math/number.hpp"

#include <complex>

namespace mech {

/// A number whose error has a direction. Each rounding adds an error of a random phase, and these pass through the
/// arithmetic to first order, so they cancel where the true ones do.
struct Traced {
    Number value;
    std::complex<double> phase;

    Traced() = default;
    /// A long fraction becomes a float.
    explicit Traced(const Number& x);
    Traced(Number x, std::complex<double> direction) : value(std::move(x)), phase(direction) {}
};

inline Traced operator-(const Traced& x) {
    return {-x.value, -x.phase};
}
/// `divisor` is not zero.
Traced operator/(const Traced& x, const Traced& divisor);
/// sum + a * b. A zero that hides nothing is exact.
Traced multiply_add(const Traced& sum, const Traced& a, const Traced& b);

/// Whether something real may have been rounded away from it, or would be if it became a float.
bool is_delicate(const Number& x);
/// log2 of the estimated error of `x` as a float.
double log2_error(const Number& x);
/// The digits of `x`, with an error that was measured some other way.
Number with_log2_error(const Number& x, double error);
/// A zero that may be hiding anything below 2^error.
Number doubtful_zero(double error, std::uint64_t identity);
/// The bits in the longer part of an exact number.
std::size_t exact_length(const Number& x);

/// The digits of `x` times 2^exponent, however few of them are certain.
double to_scaled_double(const Number& x, int exponent);
Number from_scaled_double(double x, int exponent);

} // namespace mech
