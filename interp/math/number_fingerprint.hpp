// The same arithmetic that made a float, done again without rounding in the integers modulo a prime. If that gives
// zero, a cancellation was an identity and hides nothing, however many digits were lost on the way. The result of a
// function such as sqrt counts as a fresh unknown, so a fingerprint that is not zero proves nothing.
#pragma once

#include <cstdint>

namespace mech {

/// It is kept as a fraction, so that dividing needs no inverse.
class Fingerprint {
public:
    /// The greatest prime that fits a word.
    static constexpr std::uint64_t prime = 0xFFFF'FFFF'FFFF'FFC5;

    Fingerprint() = default;
    /// Both are below the prime.
    Fingerprint(std::uint64_t numerator, std::uint64_t denominator)
        : numerator_(numerator), denominator_(denominator) {}

    /// Of a value about which nothing is known, but that the same two keys mean the same value.
    static Fingerprint opaque(std::uint64_t key, std::uint64_t other_key) {
        return {scramble(key + scramble(other_key)) % prime, 1};
    }

    [[nodiscard]] bool is_zero() const { return numerator_ == 0 && denominator_ != 0; }
    [[nodiscard]] Fingerprint negated_if(bool negate) const {
        return {negate && numerator_ != 0 ? prime - numerator_ : numerator_, denominator_};
    }
    /// The same for every way of writing the fraction, by Fermat's little theorem.
    [[nodiscard]] std::uint64_t key() const {
        std::uint64_t result = numerator_;
        std::uint64_t square = denominator_;
        for (std::uint64_t exponent = prime - 2; exponent != 0; exponent /= 2) {
            result = exponent % 2 == 1 ? times(result, square) : result;
            square = times(square, square);
        }
        return result;
    }
    /// Bits that look random, and are the same on every run.
    [[nodiscard]] std::uint64_t hash() const { return scramble(numerator_ ^ (denominator_ << 1U)); }

    friend Fingerprint operator+(const Fingerprint& a, const Fingerprint& b) {
        const std::uint64_t left = times(a.numerator_, b.denominator_);
        const std::uint64_t room = prime - times(b.numerator_, a.denominator_);
        return {left - room + (left < room ? prime : 0), times(a.denominator_, b.denominator_)};
    }
    friend Fingerprint operator*(const Fingerprint& a, const Fingerprint& b) {
        return {times(a.numerator_, b.numerator_), times(a.denominator_, b.denominator_)};
    }
    friend Fingerprint operator/(const Fingerprint& a, const Fingerprint& b) {
        return a * Fingerprint(b.denominator_, b.numerator_);
    }

private:
    /// Montgomery's product, a * b / 2^64. That divisor comes into both parts of a fraction alike.
    static std::uint64_t times(std::uint64_t a, std::uint64_t b) {
        constexpr std::uint64_t inverse_of_prime = 0x3411'5B1E'5F75'270D;
        static_assert(prime * inverse_of_prime == 1);
        const __uint128_t product = __uint128_t{a} * b;
        const std::uint64_t multiple = static_cast<std::uint64_t>(product) * inverse_of_prime;
        const auto high = static_cast<std::uint64_t>(product >> 64U);
        const auto taken = static_cast<std::uint64_t>(__uint128_t{multiple} * prime >> 64U);
        return high - taken + (high < taken ? prime : 0);
    }

    static std::uint64_t scramble(std::uint64_t bits) {
        constexpr std::uint64_t golden_ratio = 0x9E37'79B9'7F4A'7C15;
        for (int round = 0; round < 3; ++round) {
            bits = ((bits ^ (bits >> 31U)) + 1) * golden_ratio;
        }
        return bits ^ (bits >> 29U);
    }

    std::uint64_t numerator_ = 0;
    std::uint64_t denominator_ = 1;
};

} // namespace mech
