// The Boost side of Number. Only the number_*.cpp files and number.cpp may include this: it is slow to compile.
#pragma once

#include "math/number.hpp"
#include "math/number_fingerprint.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <numbers>

namespace mech {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using Float = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<100>, boost::multiprecision::et_off>;

constexpr double precision_bits = 332;
/// Errors combine by their maximum, not their sum, so that they do not compound along a truss.
/// This margin covers the difference.
constexpr double margin_bits = 32;
/// The argument of a function that is this small marks the result as delicate.
constexpr double delicate_bits = 100;
/// Exact values with more bits than this become floats.
constexpr unsigned max_exact_bits = 4096;
/// Magnitudes end at 2 to this power, about 1e301029.
constexpr double max_log2_size = 1e6;
constexpr double digits_per_bit = std::numbers::ln2 / std::numbers::ln10;

struct Fraction {
    Integer numerator;
    Integer denominator;
    /// It comes from a sum of terms of very different sizes, as 1 + 1e-200 does. Length alone, which a product of
    /// ordinary givens soon has, is no sign that anything rests on the last digits.
    bool is_lopsided = false;
};

/// A float and log2 of its estimated error.
struct Ball {
    Float value;
    double size = 0; ///< log2 |value|
    double error = 0;
    /// Something real may have been rounded away, so a later cancellation to zero proves nothing.
    bool delicate = false;
    Fingerprint fingerprint;

    [[nodiscard]] bool is_zero() const { return size <= error + margin_bits; }
    [[nodiscard]] double reach() const { return std::max(size, error); }
};

/// Whether the sum of two floats of these sizes loses so much of one that it is delicate.
inline bool absorbs(double size, double other_size) {
    return std::abs(size - other_size) > precision_bits / 2;
}

inline unsigned bit_count(const Integer& n) {
    return n == 0 ? 0 : msb(abs(n)) + 1;
}

/// Neither is zero, and `denominator` is positive.
Integer common_divisor(const Integer& numerator, const Integer& denominator);
/// Whether the sum of the two comes out lopsided.
bool is_lopsided_sum(const Fraction& a, const Fraction& b);
/// The float nearest to a fraction.
Ball ball_of(const Fraction& x);

struct Number::Wide {
    static Number exact(Integer numerator, Integer denominator, bool is_lopsided = false);
    /// Of a fraction that is in lowest terms, with a positive denominator.
    static Number lowest(__int128_t numerator, __int128_t denominator);
    /// A float that is known only by its digits.
    static Number rounded(const Float& value, double error);
    static Number rounded(const Float& value, double error, bool delicate, const Fingerprint& fingerprint);
    static Fraction fraction(const Number& x);
    static Ball ball(const Number& x);
    /// Its numerator and denominator, if each fits a word.
    static std::optional<std::pair<std::int64_t, std::int64_t>> words(const Number& x) {
        return x.is_wide() ? std::nullopt : std::optional(std::pair(x.numerator_, x.denominator_));
    }

    template <typename Form>
    struct Stored : Shared {
        Form form;
    };
    template <typename Form>
    static const Form& stored(const Number& x) {
        return static_cast<const Stored<Form>&>(x.shared()).form;
    }
    static Number keep(Fraction x);
    /// `compute` writes the value in place.
    template <typename Compute>
    static Number keep(double error, bool delicate, const Fingerprint& fingerprint, const Compute& compute);
    class View;
};

// Rounded to nearest, as Boost's own are, but several times as fast for knowing the one length that they serve.
// `result` is not an operand.
void assign(Float& result, std::int64_t value);
/// The sum of the two, each negated if its flag says so.
void add(Float& result, const Float& a, bool negate_a, const Float& b, bool negate_b);
void multiply(Float& result, const Float& a, const Float& b, bool negate);
void divide(Float& result, const Float& a, const Float& b, bool negate);

/// Minus infinity for zero.
double log2_of(const Float& value);

namespace series {
Float square_root(const Float& x);
Float exponential(const Float& x);
Float logarithm(const Float& x);
Float sine(const Float& angle);
Float cosine(const Float& angle);
Float angle_of(const Float& y, const Float& x);
} // namespace series

[[noreturn]] void refuse_huge_number();

} // namespace mech
