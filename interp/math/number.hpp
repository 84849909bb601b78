// A number is an exact rational for as long as it can be, and then a 100-digit float that carries
// an estimate of its own rounding error. The estimate is what lets mech ask "is this zero?" without
// any absolute tolerance, and refuse to print digits that it does not have.
//
// Rationals that fit two machine words are stored inline; Boost stays behind this header.
#pragma once

#include "math/counted.hpp"

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace mech {

/// A rounded number: 0.0123 to two figures is {false, "12", -2}.
struct Decimal {
    bool negative = false;
    std::string digits;
    std::int64_t exponent = 0; ///< The power of ten of the first digit.
};

class Number {
public:
    constexpr Number() = default;
    constexpr Number(int value) : numerator_(value) {} // NOLINT(google-explicit-constructor)
    Number(double) = delete;
    Number(const Number& other) noexcept : numerator_(other.numerator_), denominator_(other.denominator_) {
        if (is_wide()) {
            shared().owners.add();
        }
    }
    Number(Number&& other) noexcept
        : numerator_(std::exchange(other.numerator_, 0)), denominator_(std::exchange(other.denominator_, 1)) {}
    Number& operator=(Number other) noexcept {
        std::swap(numerator_, other.numerator_);
        std::swap(denominator_, other.denominator_);
        return *this;
    }
    constexpr ~Number() {
        if (is_wide() && shared().owners.remove()) {
            destroy();
        }
    }

    static Number integer(std::int64_t value);
    static Number ratio(std::int64_t numerator, std::int64_t denominator);
    /// Reads `12`, `.5`, `60.` or `1e-6` exactly.
    static Number parse(std::string_view literal);
    static Number from_double(double value);
    static Number pi();

    [[nodiscard]] bool is_exact() const { return denominator_ >= long_fraction; }
    [[nodiscard]] bool is_integer() const {
        return denominator_ == 1 || (denominator_ == long_fraction && shared().is_whole);
    }
    /// A fraction of two machine words.
    [[nodiscard]] bool is_short() const { return !is_wide(); }
    [[nodiscard]] bool is_one() const { return denominator_ == 1 && numerator_ == 1; }
    /// Zero for a float that cannot be told from its rounding error.
    [[nodiscard]] int sign() const {
        if (is_wide()) {
            return denominator_ == negated_ball ? -shared().sign : shared().sign;
        }
        return static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0);
    }
    [[nodiscard]] bool is_zero() const { return sign() == 0; }
    /// A zero that may be hiding a real value, as in exp(1e-200) - 1.
    [[nodiscard]] bool is_doubtful() const { return is_wide() && shared().is_doubtful; }
    [[nodiscard]] bool is_surely_zero() const { return is_zero() && !is_doubtful(); }
    [[nodiscard]] int reliable_digits() const;

    [[nodiscard]] double to_double() const;
    [[nodiscard]] std::optional<std::int64_t> to_integer() const;
    /// log2 of the magnitude; finite even where a double would overflow.
    [[nodiscard]] double log2_size() const;
    [[nodiscard]] Decimal to_decimal(int digits) const;
    /// Of an exact number.
    [[nodiscard]] Number numerator() const;
    [[nodiscard]] Number denominator() const;

    /// The same digits taken at face value: an iterate owes nothing to the rounding that led to it.
    [[nodiscard]] Number midpoint() const;
    /// The estimated rounding error; 0 for an exact number.
    [[nodiscard]] Number noise() const;
    [[nodiscard]] Number with_noise(const Number& noise) const;

    /// A total order on the stored digits, for sorting expressions. Use `<` for mathematics.
    [[nodiscard]] int order(const Number& other) const;
    [[nodiscard]] std::size_t hash() const;

    friend Number operator+(const Number& a, const Number& b) {
        std::int64_t total = 0;
        return a.denominator_ == 1 && b.denominator_ == 1 &&
                       !__builtin_add_overflow(a.numerator_, b.numerator_, &total) && total != too_negative
                   ? Number(total, 1)
                   : add(a, b);
    }
    friend Number operator*(const Number& a, const Number& b) {
        std::int64_t total = 0;
        return a.denominator_ == 1 && b.denominator_ == 1 &&
                       !__builtin_mul_overflow(a.numerator_, b.numerator_, &total) && total != too_negative
                   ? Number(total, 1)
                   : multiply(a, b);
    }
    friend Number operator/(const Number& a, const Number& b);
    friend Number operator-(const Number& a) { return a.is_wide() ? negate(a) : Number(-a.numerator_, a.denominator_); }
    friend Number operator-(const Number& a, const Number& b) { return a + -b; }
    Number& operator+=(const Number& other) { return *this = *this + other; }
    Number& operator-=(const Number& other) { return *this = *this - other; }
    Number& operator*=(const Number& other) { return *this = *this * other; }
    Number& operator/=(const Number& other) { return *this = *this / other; }
    friend bool operator==(const Number& a, const Number& b) { return (a - b).is_zero(); }
    friend std::strong_ordering operator<=>(const Number& a, const Number& b) { return (a - b).sign() <=> 0; }

    struct Wide;

private:
    friend struct Wide;

    /// The start of what a wide number points to.
    struct Shared {
        Owners owners;
        std::int16_t sign = 0;
        bool is_whole = false;
        bool is_doubtful = false;
    };

    // A denominator that is not positive says what the numerator points to.
    static constexpr std::int64_t long_fraction = 0;
    static constexpr std::int64_t stored_ball = -1;
    static constexpr std::int64_t negated_ball = -2;
    /// It has no opposite in a word.
    static constexpr std::int64_t too_negative = std::numeric_limits<std::int64_t>::min();

    Number(std::int64_t numerator, std::int64_t denominator) : numerator_(numerator), denominator_(denominator) {}
    [[nodiscard]] constexpr bool is_wide() const { return denominator_ <= 0; }
    [[nodiscard]] const Shared& shared() const {
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        return *reinterpret_cast<const Shared*>(static_cast<std::intptr_t>(numerator_));
    }
    void destroy() const noexcept;
    static Number add(const Number& a, const Number& b);
    static Number multiply(const Number& a, const Number& b);
    static Number negate(const Number& a);

    std::int64_t numerator_ = 0;
    std::int64_t denominator_ = 1;
};

Number abs(const Number& x);
Number floor(const Number& x);
/// The greatest rational that divides both; exact numbers only.
Number gcd(const Number& a, const Number& b);
Number pow(const Number& base, const Number& exponent);
/// The power, if it is rational and of a sensible size.
std::optional<Number> exact_pow(const Number& base, const Number& exponent);
/// The fraction with a denominator up to `largest` that equals `x` to within its rounding error.
std::optional<Number> nearby_fraction(const Number& x, std::int64_t largest);

Number sqrt(const Number& x);
Number exp(const Number& x);
Number log(const Number& x);
Number sin(const Number& x);
Number cos(const Number& x);
Number atan2(const Number& y, const Number& x);

} // namespace mech
