#include "math/number_error.hpp"

#include "math/number_wide.hpp"
#include "math/work.hpp"

#include <cmath>
#include <initializer_list>

namespace mech {
namespace {

using Wide = Number::Wide;
using Phase = std::complex<double>;

/// An error that is traced or measured is too small by this much only once in many millions of times.
constexpr double luck_bits = 12;

Phase random_phase(const Fingerprint& seed) {
    constexpr double half_range = 0x1p31;
    const std::uint64_t bits = seed.hash();
    const Phase point(static_cast<double>(bits >> 32U) - half_range + 0.5,
                      static_cast<double>(bits & 0xFFFF'FFFFU) - half_range + 0.5);
    return point / std::sqrt(std::norm(point));
}

struct Error {
    double size = 0; ///< log2 of its magnitude.
    Phase phase;
};

/// The first is not zero.
Error total_of(std::initializer_list<Error> parts) {
    constexpr double negligible_bits = 60;
    double largest = parts.begin()->size;
    for (const Error& part : parts) {
        largest = std::max(largest, part.size);
    }
    Phase total;
    for (const Error& part : parts) {
        if (part.size > largest - negligible_bits) {
            total += part.phase * std::exp2(part.size - largest);
        }
    }
    // The phases are only doubles, so errors cannot be seen to cancel further than this.
    constexpr double least_length = 0x1p-40;
    const double length = std::sqrt(std::norm(total));
    if (length < least_length) {
        return {largest + std::log2(least_length), parts.begin()->phase};
    }
    return {largest + std::log2(length), total / length};
}

double sign_of(const Float& x) {
    return x.backend().sign() ? -1 : 1;
}

/// Too large to be mere noise, and too small to have a certain digit.
bool is_faint(double size, double error) {
    return size > error + luck_bits && size <= error + margin_bits;
}

} // namespace

Traced::Traced(const Number& x) : value(x) {
    const Ball ball = Wide::ball(x);
    phase = random_phase(ball.fingerprint);
    if (x.is_exact() && !x.is_short()) {
        value = Wide::rounded(ball.value, ball.error, ball.delicate, ball.fingerprint);
    }
}

Traced operator/(const Traced& x, const Traced& divisor) {
    if (x.value.is_surely_zero()) {
        return {};
    }
    if (x.value.is_short() && divisor.value.is_short()) {
        return Traced(x.value / divisor.value);
    }
    Allowance::spend(200);
    const Ball above = Wide::ball(x.value);
    const Ball below = Wide::ball(divisor.value);
    const Fingerprint fingerprint = above.fingerprint / below.fingerprint;
    const Error error =
        total_of({{above.reach() - below.size - precision_bits, random_phase(fingerprint)},
                  {above.error - below.size, x.phase * sign_of(below.value)},
                  {below.error + above.reach() - 2 * below.size, -divisor.phase * sign_of(above.value)}});
    Float quotient;
    divide(quotient, above.value, below.value, false);
    return {Wide::rounded(quotient, error.size, above.delicate || below.delicate, fingerprint), error.phase};
}

Traced multiply_add(const Traced& sum, const Traced& a, const Traced& b) {
    if (a.value.is_surely_zero() || b.value.is_surely_zero()) {
        return sum;
    }
    if (sum.value.is_short() && a.value.is_short() && b.value.is_short()) {
        if (const Number product = a.value * b.value; product.is_short()) {
            return Traced(sum.value + product);
        }
    }
    Allowance::spend(150);
    const Ball start = Wide::ball(sum.value);
    const Ball x = Wide::ball(a.value);
    const Ball y = Wide::ball(b.value);
    const Fingerprint fingerprint = start.fingerprint + x.fingerprint * y.fingerprint;
    if (fingerprint.is_zero()) {
        return {};
    }
    const double product_size = x.reach() + y.reach();
    const double operand_size = std::max(start.reach(), product_size);
    const Error error = total_of({{operand_size - precision_bits, random_phase(fingerprint)},
                                  {start.error, sum.phase},
                                  {x.error + y.reach(), a.phase * sign_of(y.value)},
                                  {y.error + x.reach(), b.phase * sign_of(x.value)}});
    Float product;
    multiply(product, x.value, y.value, false);
    Float total;
    add(total, start.value, false, product, false);
    const bool is_worn = operand_size - error.size < precision_bits / 2;
    const bool is_lopsided = !sum.value.is_zero() && absorbs(start.size, product_size);
    const bool delicate =
        start.delicate || x.delicate || y.delicate || is_worn || is_lopsided || is_faint(log2_of(total), error.size);
    Number result = Wide::rounded(total, error.size, delicate, fingerprint);
    return result.is_surely_zero() ? Traced() : Traced(std::move(result), error.phase);
}

bool is_delicate(const Number& x) {
    return !x.is_short() && Wide::ball(x).delicate;
}

double log2_error(const Number& x) {
    return Wide::ball(x).error;
}

Number with_log2_error(const Number& x, double error) {
    const Ball ball = Wide::ball(x);
    const Fingerprint fingerprint = Fingerprint::opaque(ball.fingerprint.hash(), 0);
    return Wide::rounded(ball.value, error, is_faint(ball.size, error), fingerprint);
}

Number doubtful_zero(double error, std::uint64_t identity) {
    return Wide::rounded(Float(0), error, true, Fingerprint::opaque(identity, 1));
}

std::size_t exact_length(const Number& x) {
    const Fraction fraction = Wide::fraction(x);
    return std::max(bit_count(fraction.numerator), bit_count(fraction.denominator));
}

double to_scaled_double(const Number& x, int exponent) {
    Allowance::spend(60);
    const Ball ball = Wide::ball(x);
    if (std::isinf(ball.size)) {
        return 0;
    }
    // Boost's own conversion is many times slower.
    constexpr int limb_bits = 64;
    const auto& form = ball.value.backend();
    const unsigned top = form.bits().size() - 1;
    const double leading =
        static_cast<double>(form.bits().limbs()[top]) * 0x1p64 + static_cast<double>(form.bits().limbs()[top - 1]);
    const int scale = limb_bits * static_cast<int>(top - 1) - static_cast<int>(Float::backend_type::bit_count - 1);
    return sign_of(ball.value) * std::ldexp(leading, scale + form.exponent() + exponent);
}

Number from_scaled_double(double x, int exponent) {
    if (x == 0) {
        return {};
    }
    constexpr int bits_in_double = 53;
    int own_exponent = 0;
    Float value;
    assign(value, static_cast<std::int64_t>(std::ldexp(std::frexp(x, &own_exponent), bits_in_double)));
    value.backend().exponent() += own_exponent - bits_in_double + exponent;
    return Wide::rounded(value, -std::numeric_limits<double>::infinity());
}

} // namespace mech
