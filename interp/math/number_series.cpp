// The digits of the elementary functions. Boost's are some thirty times slower, and were most of a small problem's
// time.
#include "math/number_wide.hpp"
#include "math/work.hpp"

#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <vector>

namespace mech::series {
namespace {

/// A Float whose operators are those of number_limbs.cpp.
struct Real {
    Real() = default;
    Real(Float x) : value(std::move(x)) {}     // NOLINT(google-explicit-constructor)
    Real(std::int64_t x) { assign(value, x); } // NOLINT(google-explicit-constructor)

    friend Real operator+(const Real& a, const Real& b) {
        Real result;
        add(result.value, a.value, false, b.value, false);
        return result;
    }
    friend Real operator-(const Real& a, const Real& b) {
        Real result;
        add(result.value, a.value, false, b.value, true);
        return result;
    }
    friend Real operator*(const Real& a, const Real& b) {
        Real result;
        multiply(result.value, a.value, b.value, false);
        return result;
    }
    friend Real operator/(const Real& a, const Real& b) {
        Real result;
        divide(result.value, a.value, b.value, false);
        return result;
    }

    Float value;
};

constexpr std::size_t root_steps = 800;
constexpr std::size_t series_steps = 3500;

/// A problem asks for the same few angles again and again: in each case, each element and each variant.
/// Every use of this has a table of its own, since each lambda is a type.
template <typename Compute>
Float remembered(std::size_t steps, const Float& first, const Float& second, const Compute& compute) {
    // Known or not, so that the count does not depend on what the thread did before.
    Allowance::spend(steps);
    constexpr std::size_t most = 12;
    thread_local std::vector<std::array<Float, 3>> known;
    auto entry =
        std::find_if(known.begin(), known.end(), [&](const auto& e) { return e[0] == first && e[1] == second; });
    if (entry == known.end()) {
        known.resize(std::min(known.size() + 1, most));
        known.back() = {first, second, compute()};
        entry = known.end() - 1;
    }
    std::rotate(known.begin(), entry, entry + 1);
    return known[0][2];
}

/// The sum of x^k / (first + stride k)!, where the terms fall at least as those of exp(0.8) do.
Real factorial_series(const Real& x, std::size_t first, std::size_t stride) {
    constexpr std::size_t most = 68;
    static const auto inverses = [] {
        std::array<Real, most + 1> table{1};
        for (std::size_t n = 1; n <= most; ++n) {
            table.at(n) = table.at(n - 1) / static_cast<std::int64_t>(n);
        }
        return table;
    }();
    std::size_t last = first;
    const double shrink = log2_of(x.value);
    double size = shrink;
    while (last + stride <= most &&
           size + inverses.at(last + stride).value.backend().exponent() > -precision_bits - 8) {
        last += stride;
        size += shrink;
    }
    Real total = inverses.at(last);
    while (last > first) {
        last -= stride;
        total = total * x + inverses.at(last);
    }
    return total;
}

/// The sine, so many quarter turns further on.
Real wave(const Float& angle, int quarters) {
    static const Real quarter = ldexp(boost::math::constants::pi<Float>(), -1);
    const Float whole = round((Real(angle) / quarter).value);
    const Real rest = Real(angle) - Real(whole) * quarter;
    const int quadrant = (static_cast<int>(Integer(whole) % 4) + 4 + quarters) % 4;
    const Real square = 0 - rest * rest;
    const Real size = quadrant % 2 == 0 ? rest * factorial_series(square, 1, 2) : factorial_series(square, 0, 2);
    return quadrant < 2 ? size : 0 - size;
}

/// The hardware's answer leaves so small an angle that four terms finish it.
Float arctangent(const Float& y, const Float& x) {
    const int shift = -static_cast<int>(std::max(log2_of(y), log2_of(x)));
    const Real up = ldexp(y, shift);
    const Real across = ldexp(x, shift);
    const Float start(std::atan2(up.value.convert_to<double>(), across.value.convert_to<double>()));
    const Real rise = wave(start, 0);
    const Real run = wave(start, 1);
    const Real rest = (up * run - across * rise) / (across * run + up * rise);
    const Real square = rest * rest;
    return (Real(start) + rest * (1 - square * (Real(1) / 3 - square * (Real(1) / 5 - square / 7)))).value;
}

} // namespace

/// Each step doubles the digits of the hardware's reciprocal root.
Float square_root(const Float& x) {
    Allowance::spend(root_steps);
    const int half_shift = x.backend().exponent() / 2;
    const Real near_one = ldexp(x, -2 * half_shift);
    Real inverse = Float(1 / std::sqrt(near_one.value.convert_to<double>()));
    for (int step = 0; step < 3; ++step) {
        inverse = inverse + Real(ldexp((inverse * (1 - near_one * inverse * inverse)).value, -1));
    }
    return ldexp((near_one * inverse).value, half_shift);
}

Float exponential(const Float& x) {
    static const Real ln2 = boost::math::constants::ln_two<Float>();
    return remembered(2 * series_steps, x, {}, [&] {
        const auto twos = static_cast<int>(std::lround(x.convert_to<double>() / std::numbers::ln2));
        return ldexp(factorial_series(Real(x) - twos * ln2, 0, 1).value, twos);
    });
}

/// One exponential corrects the hardware's logarithm, and a short series finishes it.
Float logarithm(const Float& x) {
    Allowance::spend(2 * root_steps);
    const Float start(log2_of(x) * std::numbers::ln2);
    const Real power = exponential(start);
    const Real rest = (Real(x) - power) / (Real(x) + power);
    const Real square = rest * rest;
    Real total = 0;
    for (int odd = 13; odd > 0; odd -= 2) {
        total = total * square + Real(1) / odd;
    }
    return (Real(start) + 2 * rest * total).value;
}

Float sine(const Float& angle) {
    return remembered(series_steps, angle, {}, [&] { return wave(angle, 0).value; });
}

Float cosine(const Float& angle) {
    return remembered(series_steps, angle, {}, [&] { return wave(angle, 1).value; });
}

Float angle_of(const Float& y, const Float& x) {
    return remembered(3 * series_steps, y, x, [&] { return arctangent(y, x); });
}

} // namespace mech::series
