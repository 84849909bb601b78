// Powers and elementary functions. Each passes its argument's error on through its slope.
#include "math/errors.hpp"
#include "math/number_wide.hpp"
#include "math/work.hpp"

#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <numbers>
#include <utility>

namespace mech {
namespace {

using Wide = Number::Wide;

/// The series of exp and cos start with 1, which swallows a tiny argument; sin and atan lose their second term.
bool loses_detail(const Ball& x) {
    return x.delicate || (!x.is_zero() && x.size < -delicate_bits);
}

enum class Function : std::uint8_t { sqrt, exp, log, sin, cos, atan2, abs, power };

/// The digits of a delicate result do not tell it from its neighbours, so it is known by its argument.
Number result_of(Function function, const Fingerprint& argument, const Float& value, double error, bool delicate) {
    if (!delicate) {
        return Wide::rounded(value, error);
    }
    Allowance::spend(500);
    return Wide::rounded(value, error, true, Fingerprint::opaque(static_cast<std::uint64_t>(function), argument.key()));
}

Fingerprint fingerprint_of_pair(const Ball& a, const Ball& b) {
    return a.fingerprint + b.fingerprint * Fingerprint::opaque(0, 0);
}

/// For a function that leaves a zero about as it is. What a doubtful one hides is not the same afterwards.
Number result_at_zero(Function function, const Number& zero) {
    if (!zero.is_doubtful()) {
        return zero;
    }
    const Ball x = Wide::ball(zero);
    return result_of(function, x.fingerprint, x.value, x.error, true);
}

constexpr unsigned bits_in_double = 52;

/// Of a number that a double holds exactly.
std::optional<std::int64_t> small_root(std::int64_t n, unsigned degree) {
    const auto real = static_cast<double>(n);
    const double nearest = std::round(degree == 2 ? std::sqrt(real) : std::pow(real, 1.0 / degree));
    double whole = 1;
    for (unsigned i = 0; i < degree && whole <= real; ++i) {
        whole *= nearest;
    }
    return whole == real || n == 0 ? std::optional(static_cast<std::int64_t>(nearest)) : std::nullopt;
}

/// A square is one modulo every prime, and few other numbers pass for one modulo all of these.
bool may_be_square(const Integer& n) {
    for (const unsigned prime : {3U, 7U, 11U, 13U, 17U, 19U}) {
        const unsigned residue = integer_modulus(n, prime);
        unsigned root = 0;
        while (root < prime && root * root % prime != residue) {
            ++root;
        }
        if (root == prime) {
            return false;
        }
    }
    return true;
}

std::optional<Integer> integer_root(const Integer& n, unsigned degree) {
    if (n < 2) {
        return n;
    }
    if (degree > msb(n)) {
        return std::nullopt;
    }
    if (msb(n) < bits_in_double) {
        const auto root = small_root(n.convert_to<std::int64_t>(), degree);
        return root ? std::optional<Integer>(*root) : std::nullopt;
    }
    if (degree == 2 && !may_be_square(n)) {
        return std::nullopt;
    }
    Integer root = Integer(1) << (msb(n) / degree + 1);
    for (;;) {
        Allowance::spend(500 + 10 * n.backend().size() * n.backend().size());
        Integer next = (root * (degree - 1) + n / pow(root, degree - 1)) / degree;
        if (next >= root) {
            return pow(root, degree) == n ? std::optional(root) : std::nullopt;
        }
        root = std::move(next);
    }
}

Number repeated_product(Number base, std::int64_t exponent) {
    if (exponent < 0) {
        base = 1 / base;
    }
    Number result = 1;
    for (std::int64_t left = std::abs(exponent); left > 0; left /= 2) {
        if (left % 2 == 1) {
            result *= base;
        }
        if (left > 1) {
            base *= base;
        }
    }
    return result;
}

Ball angle_of(const Number& x) {
    Ball angle = Wide::ball(x);
    if (angle.error > -delicate_bits) {
        throw LimitError("this angle is too large to place on the circle");
    }
    return angle;
}

/// False only where doubles can tell that no denominator up to `largest` fits.
bool may_be_fraction(double x, std::int64_t largest) {
    constexpr double slack = 1e-14;
    const auto most = static_cast<double>(largest);
    if (most * most * std::max(1.0, std::abs(x)) * slack > 0.01) {
        return true;
    }
    double bottom = 1;
    for (double before = 0, rest = x; bottom <= most;) {
        if (std::abs(x * bottom - std::round(x * bottom)) <= slack * bottom * std::max(1.0, std::abs(x))) {
            return true;
        }
        // To the nearest whole number, so that rounding cannot turn a last term into two.
        rest = 1 / (rest - std::round(rest));
        before = std::exchange(bottom, std::round(rest) * bottom + before);
        if (bottom < 0) {
            std::tie(bottom, before) = std::pair(-bottom, -before);
        }
    }
    return false;
}

} // namespace

Number Number::pi() {
    static const Number value = [] {
        const Allowance apart(1);
        return Wide::rounded(boost::math::constants::pi<Float>(), -precision_bits);
    }();
    return value;
}

std::optional<Number> exact_pow(const Number& base, const Number& exponent) {
    if (!base.is_exact() || !exponent.is_exact() || (base.is_zero() && exponent.sign() < 0)) {
        return std::nullopt;
    }
    const auto times = exponent.numerator().to_integer();
    const auto degree = exponent.denominator().to_integer();
    if (!times || !degree || std::cmp_greater(*degree, max_exact_bits) || (*degree > 1 && base.sign() < 0)) {
        return std::nullopt;
    }
    if (const auto small = Wide::words(base); small && *degree > 1 && (small->first >> bits_in_double) == 0 &&
                                              !small_root(small->first, static_cast<unsigned>(*degree))) {
        return std::nullopt;
    }
    Number root = base;
    if (*degree > 1) {
        const Fraction f = Wide::fraction(base);
        const auto top = integer_root(f.numerator, static_cast<unsigned>(*degree));
        const auto bottom = top ? integer_root(f.denominator, static_cast<unsigned>(*degree)) : std::nullopt;
        if (!bottom) {
            return std::nullopt;
        }
        root = Wide::exact(*top, *bottom, f.is_lopsided);
    }
    const double bits = std::max(root.numerator().log2_size(), root.denominator().log2_size());
    if (bits * std::abs(static_cast<double>(*times)) >= max_exact_bits) {
        return std::nullopt;
    }
    return repeated_product(root, *times);
}

Number pow(const Number& base, const Number& exponent) {
    if (auto exact = exact_pow(base, exponent)) {
        return *exact;
    }
    if (const auto whole = exponent.to_integer()) {
        return repeated_product(base, *whole);
    }
    if (base.is_doubtful() && exponent.sign() >= 0) {
        const Ball x = Wide::ball(base);
        return result_of(Function::power, fingerprint_of_pair(x, Wide::ball(exponent)), Float(0), x.error / 2, true);
    }
    if (base.is_zero()) {
        return exponent.sign() < 0 ? 1 / base : Number();
    }
    if (base.sign() < 0) {
        if (!exponent.is_integer()) {
            throw DomainError(exponent.is_exact() && exponent.denominator() == 2
                                  ? "the square root of a negative number is not real"
                                  : "a fractional power of a negative number is not real");
        }
        return (exponent / 2).is_integer() ? pow(-base, exponent) : -pow(-base, exponent);
    }
    if (const auto halves = (exponent * 2).to_integer()) {
        return repeated_product(sqrt(base), *halves);
    }
    return exp(exponent * log(base));
}

std::optional<Number> nearby_fraction(const Number& x, std::int64_t largest) {
    if (x.is_exact()) {
        return x.denominator() <= Number::integer(largest) ? std::optional(x) : std::nullopt;
    }
    constexpr int convincing_digits = 25;
    if (x.reliable_digits() < convincing_digits || x.log2_size() > 50) {
        return std::nullopt;
    }
    if (!may_be_fraction(x.to_double(), largest)) {
        return std::nullopt;
    }
    // The convergents of the continued fraction.
    Number top = 1;
    Number bottom = 0;
    Number top_before = 0;
    Number bottom_before = 1;
    for (Number rest = x.is_zero() ? Number() : x.midpoint();;) {
        const Number whole = floor(rest);
        top_before = std::exchange(top, whole * top + top_before);
        bottom_before = std::exchange(bottom, whole * bottom + bottom_before);
        if (bottom > Number::integer(largest)) {
            return std::nullopt;
        }
        if (top / bottom == x) {
            return top / bottom;
        }
        if (rest == whole) {
            return std::nullopt;
        }
        rest = (1 / (rest - whole)).midpoint();
    }
}

Number sqrt(const Number& x) {
    if (x.sign() < 0) {
        throw DomainError("the square root of a negative number is not real");
    }
    if (auto exact = exact_pow(x, Number::ratio(1, 2))) {
        return *exact;
    }
    const Ball b = Wide::ball(x);
    if (b.is_zero()) {
        return b.delicate ? result_of(Function::sqrt, b.fingerprint, Float(0), b.error / 2, true) : Number();
    }
    return result_of(Function::sqrt, b.fingerprint, series::square_root(b.value), b.error - b.size / 2, b.delicate);
}

Number exp(const Number& x) {
    if (x.is_exact() && x.is_zero()) {
        return 1;
    }
    const Ball b = Wide::ball(x);
    if (!b.is_zero() && b.size > std::log2(max_log2_size)) {
        if (x.sign() > 0) {
            refuse_huge_number();
        }
        return result_of(Function::exp, b.fingerprint, Float(0), -max_log2_size, true);
    }
    const Float value = b.is_zero() ? Float(1) : series::exponential(b.value);
    return result_of(Function::exp, b.fingerprint, value, b.error + x.to_double() / std::numbers::ln2, loses_detail(b));
}

Number log(const Number& x) {
    if (x.is_doubtful()) {
        throw LimitError("the argument of this logarithm cancels beyond the 100 digits that mech carries");
    }
    if (x.sign() <= 0) {
        throw DomainError("only a positive number has a logarithm");
    }
    if (x.is_one()) {
        return {};
    }
    const Ball b = Wide::ball(x);
    return result_of(Function::log, b.fingerprint, series::logarithm(b.value), b.error - b.size, b.delicate);
}

Number sin(const Number& x) {
    if (x.is_zero()) {
        return result_at_zero(Function::sin, x);
    }
    const Ball angle = angle_of(x);
    return result_of(Function::sin, angle.fingerprint, series::sine(angle.value), angle.error, loses_detail(angle));
}

Number cos(const Number& x) {
    if (x.is_zero() && !x.is_doubtful()) {
        return 1;
    }
    const Ball angle = angle_of(x);
    return result_of(Function::cos, angle.fingerprint, series::cosine(angle.value), angle.error, loses_detail(angle));
}

Number atan2(const Number& y, const Number& x) {
    if (y.is_zero()) {
        if (x.is_zero()) {
            throw DomainError("a vector of no length has no angle");
        }
        const Number tilt = result_at_zero(Function::atan2, y / x);
        return x.sign() > 0 ? tilt : Number::pi() + tilt;
    }
    const Ball up = Wide::ball(y);
    const Ball across = Wide::ball(x.is_zero() ? Number() : x);
    const double scale = std::max(up.size, across.size);
    const double error = std::max(up.error + across.reach(), across.error + up.size) - 2 * scale;
    const bool lopsided = !x.is_zero() && std::abs(up.size - across.size) > delicate_bits;
    return result_of(Function::atan2, fingerprint_of_pair(up, across), series::angle_of(up.value, across.value), error,
                     up.delicate || across.delicate || lopsided);
}

Number abs(const Number& x) {
    if (x.is_zero()) {
        return result_at_zero(Function::abs, x);
    }
    return x.sign() < 0 ? -x : x;
}

Number floor(const Number& x) {
    if (x.is_integer()) {
        return x;
    }
    if (const auto small = Wide::words(x)) {
        return Number::integer(small->first / small->second - (small->first < 0 ? 1 : 0));
    }
    if (x.is_exact()) {
        const Fraction f = Wide::fraction(x);
        return Wide::exact(f.numerator / f.denominator - (f.numerator < 0 ? 1 : 0), 1);
    }
    const Ball b = Wide::ball(x);
    if (b.error + margin_bits >= 0 && !b.is_zero()) {
        return x;
    }
    const Number nearest = Wide::exact(Integer(round(b.value)), 1);
    const Number rest = x - nearest;
    if (rest.is_doubtful()) {
        throw LimitError("this lies too close to a whole number for 100 digits to tell on which side");
    }
    return rest.sign() < 0 ? nearest - 1 : nearest;
}

Number gcd(const Number& a, const Number& b) {
    const Fraction x = Wide::fraction(a);
    const Fraction y = Wide::fraction(b);
    return Wide::exact(gcd(x.numerator, y.numerator), lcm(x.denominator, y.denominator));
}

} // namespace mech
