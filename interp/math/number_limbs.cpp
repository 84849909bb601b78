// The four operations on the limbs of a Float. Most of the time of a large structure is spent here.
// docs/performance.md compares them with Boost's.
#include "math/number_wide.hpp"

#include <bit>

namespace mech {
namespace {

using Limb = boost::multiprecision::limb_type;
using Double = __uint128_t;
template <std::size_t size>
using Limbs = std::array<Limb, size>;

constexpr int limb_bits = 64;
constexpr int bits = Float::backend_type::bit_count;
constexpr std::size_t count = bits / limb_bits + 1;
/// The unused bits of the top limb.
constexpr int spare = static_cast<int>(count) * limb_bits - bits;
static_assert(8 * sizeof(Limb) == limb_bits && spare > 2 && spare < limb_bits);

bool is_zero(const Float& x) {
    return x.backend().exponent() == Float::backend_type::exponent_zero;
}

const Limb* limbs_of(const Float& x) {
    return x.backend().bits().limbs();
}

Limb high(Double x) {
    return static_cast<Limb>(x >> limb_bits);
}

/// 64 bits of a pair of limbs, from bit `shift` up.
Limb funnel(Limb upper, Limb lower, unsigned shift) {
    return static_cast<Limb>((Double{upper} << limb_bits | lower) >> (shift % limb_bits));
}

/// `whole` times 2 to the `scale`, and a little more if it is `inexact`. Ties go to even.
template <std::size_t size>
void round_into(Float& result, const Limbs<size>& whole, bool inexact, int scale, bool negative) {
    std::size_t used = size;
    while (used > 0 && whole[used - 1] == 0) {
        --used;
    }
    if (used == 0) {
        result = 0;
        return;
    }
    const int length = static_cast<int>(used) * limb_bits - std::countl_zero(whole[used - 1]);
    // Zeros on both sides let any shift read a window of limbs, with one below it to round by.
    Limbs<size + count + 3> padded{};
    std::copy(whole.begin(), whole.end(), padded.begin() + count + 1);
    const auto start = static_cast<unsigned>(length - bits + static_cast<int>(count) * limb_bits);
    const Limb* window = padded.data() + start / limb_bits;
    const Limb guard = funnel(window[1], window[0], start);
    auto& backend = result.backend();
    backend.bits().resize(count, count);
    Limb* out = backend.bits().limbs();
    for (std::size_t i = 0; i < count; ++i) {
        out[i] = funnel(window[i + 2], window[i + 1], start);
    }
    constexpr Limb half = Limb{1} << (limb_bits - 1);
    const auto has_rest = [&] {
        return inexact || funnel(window[0], 0, start) != 0 ||
               std::any_of(std::as_const(padded).data(), window, [](Limb limb) { return limb != 0; });
    };
    Limb carry = guard == half ? static_cast<Limb>(has_rest() || out[0] % 2 == 1) : static_cast<Limb>(guard > half);
    for (std::size_t i = 0; i < count; ++i) {
        carry = static_cast<Limb>((out[i] += carry) < carry);
    }
    const auto overflow = static_cast<int>(out[count - 1] >> (limb_bits - spare));
    out[count - 1] >>= overflow;
    backend.exponent() = scale + length - 1 + overflow;
    backend.sign() = negative;
}

/// The power of two of the lowest bit.
int scale_of(const Float& x) {
    return x.backend().exponent() - (bits - 1);
}

bool is_smaller(const Float& a, const Float& b) {
    if (is_zero(a) || is_zero(b) || scale_of(a) != scale_of(b)) {
        return !is_zero(b) && (is_zero(a) || scale_of(a) < scale_of(b));
    }
    std::size_t i = count - 1;
    while (i > 0 && limbs_of(a)[i] == limbs_of(b)[i]) {
        --i;
    }
    return limbs_of(a)[i] < limbs_of(b)[i];
}

} // namespace

void assign(Float& result, std::int64_t value) {
    round_into(result, Limbs<1>{static_cast<Limb>(std::abs(value))}, false, 0, value < 0);
}

void add(Float& result, const Float& a, bool negate_a, const Float& b, bool negate_b) {
    if (is_smaller(a, b)) {
        return add(result, b, negate_b, a, negate_a); // NOLINT(readability-suspicious-call-argument)
    }
    if (is_zero(b) || scale_of(a) - scale_of(b) >= static_cast<int>(count) * limb_bits) {
        result = negate_a ? -a : a;
        return;
    }
    const bool negative = a.backend().sign() != negate_a;
    const bool subtracts = negative != (b.backend().sign() != negate_b);
    // Both get one limb more below. What the smaller has beyond that only breaks ties.
    Limbs<2 * count + 2> smaller{};
    std::copy_n(limbs_of(b), count, smaller.begin() + 1);
    const auto gap = static_cast<unsigned>(scale_of(a) - scale_of(b));
    const Limb* window = smaller.data() + gap / limb_bits;
    const bool inexact = funnel(window[0], 0, gap) != 0 ||
                         std::any_of(std::as_const(smaller).data(), window, [](Limb limb) { return limb != 0; });
    Limbs<count + 1> total{};
    std::copy_n(limbs_of(a), count, total.begin() + 1);
    const Limb flip = subtracts ? ~Limb{0} : 0;
    auto carry = static_cast<Limb>(subtracts && !inexact);
    for (std::size_t i = 0; i <= count; ++i) {
        const Double column = Double{total[i]} + (funnel(window[i + 1], window[i], gap) ^ flip) + carry;
        total[i] = static_cast<Limb>(column);
        carry = high(column);
    }
    round_into(result, total, inexact, scale_of(a) - limb_bits, negative);
}

void multiply(Float& result, const Float& a, const Float& b, bool negate) {
    if (is_zero(a) || is_zero(b)) {
        result = 0;
        return;
    }
    Limbs<2 * count> total{};
    for (std::size_t i = 0; i < count; ++i) {
        const Limb factor = limbs_of(a)[i];
        Limb carry = 0;
#pragma GCC unroll 6
        for (std::size_t j = 0; j < count; ++j) {
            const Double column = Double{factor} * limbs_of(b)[j] + total[i + j] + carry;
            total[i + j] = static_cast<Limb>(column);
            carry = high(column);
        }
        total[i + count] = carry;
    }
    round_into(result, total, false, scale_of(a) + scale_of(b), (a.backend().sign() != b.backend().sign()) != negate);
}

/// Long division (Knuth's algorithm D).
void divide(Float& result, const Float& a, const Float& b, bool negate) {
    if (is_zero(a)) {
        result = 0;
        return;
    }
    // The divisor fills its top limb, and the dividend stops two bits short, so the quotient fits `count` limbs.
    Limbs<count> divisor{};
    Limbs<2 * count> rest{};
    for (std::size_t i = 0; i < count; ++i) {
        divisor[i] = funnel(limbs_of(b)[i], i > 0 ? limbs_of(b)[i - 1] : 0, limb_bits - spare);
        rest[count + i] = funnel(limbs_of(a)[i], i > 0 ? limbs_of(a)[i - 1] : 0, limb_bits - spare + 2);
    }
    Limbs<count> quotient{};
    for (std::size_t at = count; at-- > 0;) {
        Limb* part = rest.data() + at;
        Limb digit = part[count] >= divisor.back()
                         ? ~Limb{0}
                         : static_cast<Limb>((Double{part[count]} << limb_bits | part[count - 1]) / divisor.back());
        Limb borrow = 0;
#pragma GCC unroll 6
        for (std::size_t i = 0; i < count; ++i) {
            const Double taken = Double{digit} * divisor[i] + borrow;
            borrow = high(taken) + static_cast<Limb>(part[i] < static_cast<Limb>(taken));
            part[i] -= static_cast<Limb>(taken);
        }
        // The digit is at most two too high.
        for (part[count] -= borrow; part[count] != 0; --digit) {
            Limb carry = 0;
            for (std::size_t i = 0; i < count; ++i) {
                const Double column = Double{part[i]} + divisor[i] + carry;
                part[i] = static_cast<Limb>(column);
                carry = high(column);
            }
            part[count] += carry;
        }
        quotient[at] = digit;
    }
    round_into(result, quotient, std::any_of(rest.begin(), rest.end(), [](Limb limb) { return limb != 0; }),
               scale_of(a) - scale_of(b) - static_cast<int>(count) * limb_bits + 2,
               (a.backend().sign() != b.backend().sign()) != negate);
}

} // namespace mech
