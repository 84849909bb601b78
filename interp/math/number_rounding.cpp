// From a fraction to a float, and whether the digits that this drops may matter.
#include "math/number_wide.hpp"
#include "math/work.hpp"

namespace mech {
namespace {

/// A part that lies this far down has a square that is lost in the margin of a float.
constexpr int long_bits = 150;

/// 1 + 1e-200 has more significant digits than a float can hold on to; 1e200 has one.
bool is_long_decimal(Integer n) {
    if (bit_count(n) <= long_bits) {
        return false;
    }
    n = abs(n);
    n >>= lsb(n);
    while (n % 5 == 0) {
        n /= 5;
    }
    return bit_count(n) > long_bits;
}

/// Whether it is very near a much simpler fraction, as (1 + 1e-40) * (1 - 1e-40) is. Its continued fraction then has
/// a huge term early on.
bool is_nearly_simple(const Fraction& x) {
    constexpr int terms_tried = 24;
    Integer larger = std::max(Integer(abs(x.numerator)), x.denominator);
    Integer smaller = std::min(Integer(abs(x.numerator)), x.denominator);
    for (int term = 0; term < terms_tried && bit_count(smaller) > long_bits; ++term) {
        Allowance::spend(100 + 10 * larger.backend().size());
        larger %= smaller;
        std::swap(larger, smaller);
        if (bit_count(larger) > bit_count(smaller) + long_bits) {
            return true;
        }
    }
    return false;
}

bool hides_detail(const Fraction& x) {
    if (x.is_lopsided) {
        return is_long_decimal(x.numerator) || is_long_decimal(x.denominator);
    }
    return is_nearly_simple(x);
}

std::uint64_t residue_of(const Integer& n) {
    return Integer(abs(n) % Fingerprint::prime).convert_to<std::uint64_t>();
}

int rough_size(const Fraction& x) {
    return static_cast<int>(bit_count(x.numerator)) - static_cast<int>(bit_count(x.denominator));
}

} // namespace

bool is_lopsided_sum(const Fraction& a, const Fraction& b) {
    return a.is_lopsided || b.is_lopsided || std::abs(rough_size(a) - rough_size(b)) >= long_bits;
}

Ball ball_of(const Fraction& x) {
    const std::size_t limbs = x.numerator.backend().size();
    Allowance::spend(300 + (limbs > 2 ? 30 * limbs * limbs : 0));
    Float value;
    divide(value, Float(x.numerator), Float(x.denominator), false);
    const double size = log2_of(value);
    return {value, size, size - precision_bits, hides_detail(x),
            Fingerprint(residue_of(x.numerator), residue_of(x.denominator)).negated_if(x.numerator < 0)};
}

} // namespace mech
