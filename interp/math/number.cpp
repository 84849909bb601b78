#include "math/errors.hpp"
#include "math/number_wide.hpp"
#include "math/work.hpp"

#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <numeric>
#include <vector>

namespace mech {
namespace {

using Wide = Number::Wide;

constexpr double no_error = -std::numeric_limits<double>::infinity();
constexpr std::int64_t largest_small = std::numeric_limits<std::int64_t>::max();

/// `b` is positive.
std::int64_t common_factor(std::int64_t a, std::int64_t b) {
    if (b == 1) {
        return 1;
    }
    Allowance::spend(30);
    // One division first, since the binary method is slow where the two differ much in length.
    return std::abs(a) > b ? std::gcd(a % b, b) : std::gcd(a, a == 0 ? b : b % a);
}

} // namespace

/// Any number as a ball, without a copy. Of two views at a time, only one may be of a short number.
class Wide::View {
public:
    explicit View(const Number& x) : is_negated(x.denominator_ == negated_ball) {
        if (!x.is_exact()) {
            ball_ = &stored<Ball>(x);
        } else {
            ball_ = x.is_wide() ? &own_.emplace(ball_of(stored<Fraction>(x))) : &small_ball(x);
        }
    }
    View(const View&) = delete;
    View& operator=(const View&) = delete;

    const Ball* operator->() const { return ball_; }
    const Ball& operator*() const { return *ball_; }
    [[nodiscard]] Fingerprint fingerprint() const { return ball_->fingerprint.negated_if(is_negated); }

    const bool is_negated;

private:
    /// A problem has only a few short numbers, such as the factors of its units. It lasts until the next call.
    static const Ball& small_ball(const Number& x) {
        struct Entry {
            std::int64_t numerator = 0;
            std::int64_t denominator = 0;
            Ball ball;
        };
        constexpr std::size_t slots = 61;
        thread_local std::vector<Entry> entries(slots);
        auto& [numerator, denominator, ball] = entries[x.hash() % slots];
        if (numerator != x.numerator_ || denominator != x.denominator_) {
            numerator = x.numerator_;
            denominator = x.denominator_;
            ball.size = x.log2_size();
            ball.error = ball.size - precision_bits;
            ball.fingerprint =
                Fingerprint(static_cast<std::uint64_t>(std::abs(numerator)), static_cast<std::uint64_t>(denominator))
                    .negated_if(numerator < 0);
            assign(ball.value, numerator);
            if (denominator != 1) {
                Float below;
                assign(below, denominator);
                divide(ball.value, Float(ball.value), below, false);
            }
        }
        return ball;
    }

    std::optional<Ball> own_;
    const Ball* ball_;
};

double log2_of(const Float& value) {
    if (value.backend().exponent() == Float::backend_type::exponent_zero) {
        return no_error;
    }
    const auto& bits = value.backend().bits();
    // The top two limbs give the leading digits without a conversion of the whole mantissa.
    constexpr double limb_bits = 8 * sizeof(boost::multiprecision::limb_type);
    const unsigned top = bits.size() - 1;
    const double leading = static_cast<double>(bits.limbs()[top]) * 0x1p64 + static_cast<double>(bits.limbs()[top - 1]);
    return std::log2(leading) + limb_bits * (top - 1) - (Float::backend_type::bit_count - 1) +
           value.backend().exponent();
}

void refuse_huge_number() {
    throw LimitError("this number is too large: mech stops at about 1e300000");
}

void Number::destroy() const noexcept {
    if (is_exact()) {
        delete &static_cast<const Wide::Stored<Fraction>&>(shared());
    } else {
        delete &static_cast<const Wide::Stored<Ball>&>(shared());
    }
}

Number Wide::keep(Fraction x) {
    const Shared* kept = new Stored<Fraction>{
        {Owners(), static_cast<std::int16_t>(x.numerator.sign()), x.denominator == 1}, std::move(x)};
    return {reinterpret_cast<std::intptr_t>(kept), long_fraction};
}

template <typename Compute>
Number Wide::keep(double error, bool delicate, const Fingerprint& fingerprint, const Compute& compute) {
    constexpr std::size_t steps = 100;
    Allowance::spend(steps);
    std::unique_ptr<Stored<Ball>> kept(new Stored<Ball>); // NOLINT(modernize-make-unique): that would zero it first
    Ball& x = kept->form;
    compute(x.value);
    x.size = log2_of(x.value);
    x.error = std::max(error, x.size - precision_bits);
    x.delicate = delicate && !(fingerprint.is_zero() && x.is_zero());
    x.fingerprint = fingerprint;
    if (x.reach() > max_log2_size) {
        refuse_huge_number();
    }
    if (x.reach() == no_error) {
        return {};
    }
    if (x.reach() < -max_log2_size) {
        x = {Float(0), no_error, -max_log2_size, x.delicate || !x.is_zero(), fingerprint};
    }
    kept->sign = static_cast<std::int16_t>(x.is_zero() ? 0 : (x.value.backend().sign() ? -1 : 1));
    kept->is_doubtful = x.delicate && x.is_zero();
    return {reinterpret_cast<std::intptr_t>(static_cast<const Shared*>(kept.release())), stored_ball};
}

Number Wide::lowest(__int128_t numerator, __int128_t denominator) {
    if (numerator > largest_small || numerator < -largest_small || denominator > largest_small) {
        return keep({Integer(numerator), Integer(denominator)});
    }
    return {static_cast<std::int64_t>(numerator), static_cast<std::int64_t>(denominator)};
}

Number Wide::exact(Integer numerator, Integer denominator, bool is_lopsided) {
    Allowance::spend(100 + 20 * numerator.backend().size());
    if (numerator == 0) {
        return {};
    }
    if (denominator < 0) {
        numerator = -numerator;
        denominator = -denominator;
    }
    if (const Integer common = denominator == 1 ? Integer(1) : common_divisor(numerator, denominator); common != 1) {
        numerator /= common;
        denominator /= common;
    }
    const unsigned bits = std::max(bit_count(numerator), bit_count(denominator));
    if (bits < 64) {
        return {numerator.convert_to<std::int64_t>(), denominator.convert_to<std::int64_t>()};
    }
    if (bits <= max_exact_bits) {
        return keep({std::move(numerator), std::move(denominator), is_lopsided});
    }
    const Ball x = ball_of({std::move(numerator), std::move(denominator), is_lopsided});
    return rounded(x.value, x.error, x.delicate, x.fingerprint);
}

Number Wide::rounded(const Float& value, double error) {
    constexpr std::uint64_t multiplier = 1000003;
    const auto& form = value.backend();
    auto key = static_cast<std::uint64_t>(form.exponent());
    for (unsigned i = 0; i < form.bits().size(); ++i) {
        key = key * multiplier + form.bits().limbs()[i];
    }
    return rounded(value, error, false, Fingerprint::opaque(key, 0).negated_if(form.sign()));
}

Number Wide::rounded(const Float& value, double error, bool delicate, const Fingerprint& fingerprint) {
    return keep(error, delicate, fingerprint, [&](Float& result) { result = value; });
}

Fraction Wide::fraction(const Number& x) {
    if (!x.is_exact()) {
        throw std::logic_error("a float is no fraction");
    }
    return x.is_wide() ? stored<Fraction>(x) : Fraction{x.numerator_, x.denominator_};
}

Ball Wide::ball(const Number& x) {
    const View view(x);
    Ball result = *view;
    if (view.is_negated) {
        result.value.backend().negate();
        result.fingerprint = view.fingerprint();
    }
    return result;
}

Number Number::integer(std::int64_t value) {
    return Wide::lowest(value, 1);
}

Number Number::ratio(std::int64_t numerator, std::int64_t denominator) {
    return integer(numerator) / integer(denominator);
}

Number Number::from_double(double value) {
    if (!std::isfinite(value)) {
        refuse_huge_number();
    }
    return Wide::rounded(Float(value), no_error);
}

int Number::reliable_digits() const {
    if (is_exact() || is_zero()) {
        return is_doubtful() ? 0 : std::numeric_limits<int>::max();
    }
    const Ball& x = Wide::stored<Ball>(*this);
    return static_cast<int>((x.size - x.error - margin_bits) * digits_per_bit);
}

double Number::to_double() const {
    constexpr std::int64_t exact_in_double = std::int64_t{1} << 53;
    if (!is_wide() && std::abs(numerator_) < exact_in_double && denominator_ < exact_in_double) {
        return static_cast<double>(numerator_) / static_cast<double>(denominator_);
    }
    Allowance::spend(100);
    return is_zero() ? 0.0 : Wide::ball(*this).value.convert_to<double>();
}

std::optional<std::int64_t> Number::to_integer() const {
    if (!is_wide()) {
        return denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
    }
    if (is_exact() || is_doubtful() || log2_size() > 62) {
        return std::nullopt;
    }
    const Number nearest = Wide::exact(Integer(round(Wide::ball(*this).value)), 1);
    return nearest == *this ? nearest.to_integer() : std::nullopt;
}

double Number::log2_size() const {
    return is_wide() ? Wide::View(*this)->size
                     : std::log2(std::abs(static_cast<double>(numerator_) / static_cast<double>(denominator_)));
}

Number Number::numerator() const {
    return is_wide() ? Wide::exact(Wide::fraction(*this).numerator, 1) : integer(numerator_);
}

Number Number::denominator() const {
    return is_wide() ? Wide::exact(Wide::fraction(*this).denominator, 1) : integer(denominator_);
}

Number Number::midpoint() const {
    return Wide::rounded(Wide::ball(*this).value, no_error);
}

Number Number::noise() const {
    return is_exact() ? Number()
                      : Wide::rounded(ldexp(Float(1), static_cast<int>(Wide::stored<Ball>(*this).error)), no_error);
}

Number Number::with_noise(const Number& noise) const {
    return Wide::rounded(Wide::ball(*this).value, noise.log2_size());
}

int Number::order(const Number& other) const {
    if (is_exact() != other.is_exact()) {
        return is_exact() ? -1 : 1;
    }
    if (!is_wide() && !other.is_wide()) {
        const __int128_t gap =
            __int128_t{numerator_} * other.denominator_ - __int128_t{other.numerator_} * denominator_;
        return static_cast<int>(gap > 0) - static_cast<int>(gap < 0);
    }
    if (!is_exact()) {
        return Wide::ball(*this).value.compare(Wide::ball(other).value);
    }
    const Fraction x = Wide::fraction(*this);
    const Fraction y = Wide::fraction(other);
    Allowance::spend(100 + 2 * x.numerator.backend().size() * y.denominator.backend().size());
    return Integer(x.numerator * y.denominator - y.numerator * x.denominator).sign();
}

std::size_t Number::hash() const {
    constexpr std::size_t prime = 1000003;
    if (!is_wide()) {
        return static_cast<std::size_t>(numerator_) * prime + static_cast<std::size_t>(denominator_);
    }
    const auto low_limb = [](const Integer& n) { return static_cast<std::size_t>(*n.backend().limbs()); };
    return static_cast<std::size_t>(sign()) + (is_exact() ? low_limb(Wide::stored<Fraction>(*this).numerator) * prime +
                                                                low_limb(Wide::stored<Fraction>(*this).denominator)
                                                          : std::hash<double>()(log2_size()));
}

Number Number::negate(const Number& a) {
    if (a.is_exact()) {
        Fraction x = Wide::fraction(a);
        x.numerator.backend().negate();
        return Wide::keep(std::move(x));
    }
    Number result = a;
    result.denominator_ = a.denominator_ == stored_ball ? negated_ball : stored_ball;
    return result;
}

Number Number::add(const Number& a, const Number& b) {
    if (a.numerator_ == 0 || b.numerator_ == 0) {
        return a.numerator_ == 0 ? b : a;
    }
    if (!a.is_wide() && !b.is_wide()) {
        // Only a factor that the denominators share can cancel.
        const std::int64_t shared = common_factor(a.denominator_, b.denominator_);
        const __int128_t above =
            __int128_t{a.numerator_} * (b.denominator_ / shared) + __int128_t{b.numerator_} * (a.denominator_ / shared);
        const std::int64_t common = shared == 1 ? 1 : common_factor(static_cast<std::int64_t>(above % shared), shared);
        return Wide::lowest(common == 1 ? above : above / common,
                            __int128_t{a.denominator_ / shared} * (b.denominator_ / common));
    }
    if (a.is_exact() && b.is_exact()) {
        const Fraction x = Wide::fraction(a);
        const Fraction y = Wide::fraction(b);
        return Wide::exact(x.numerator * y.denominator + y.numerator * x.denominator, x.denominator * y.denominator,
                           is_lopsided_sum(x, y));
    }
    const Wide::View x(a);
    const Wide::View y(b);
    const bool is_lopsided = !x->is_zero() && !y->is_zero() && absorbs(x->size, y->size);
    const double error = std::max(x->error, y->error);
    const bool worn = !(x->is_zero() && y->is_zero()) && std::max(x->size, y->size) - error < 2 * margin_bits;
    return Wide::keep(error, x->delicate || y->delicate || is_lopsided || worn, x.fingerprint() + y.fingerprint(),
                      [&](Float& result) { mech::add(result, x->value, x.is_negated, y->value, y.is_negated); });
}

Number Number::multiply(const Number& a, const Number& b) {
    if (a.numerator_ == 0 || b.numerator_ == 0) {
        return {};
    }
    for (const auto& [unit, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
        if (unit->denominator_ == 1 && std::abs(unit->numerator_) == 1) {
            return unit->numerator_ > 0 ? *other : -*other;
        }
    }
    if (!a.is_wide() && !b.is_wide()) {
        const std::int64_t first = common_factor(a.numerator_, b.denominator_);
        const std::int64_t second = common_factor(b.numerator_, a.denominator_);
        return Wide::lowest(__int128_t{a.numerator_ / first} * (b.numerator_ / second),
                            __int128_t{a.denominator_ / second} * (b.denominator_ / first));
    }
    if (a.is_exact() && b.is_exact()) {
        const Fraction x = Wide::fraction(a);
        const Fraction y = Wide::fraction(b);
        return Wide::exact(x.numerator * y.numerator, x.denominator * y.denominator, x.is_lopsided || y.is_lopsided);
    }
    const Wide::View x(a);
    const Wide::View y(b);
    return Wide::keep(std::max(x->error + y->reach(), y->error + x->reach()), x->delicate || y->delicate,
                      x.fingerprint() * y.fingerprint(),
                      [&](Float& result) { mech::multiply(result, x->value, y->value, x.is_negated != y.is_negated); });
}

Number operator/(const Number& a, const Number& b) {
    if (b.is_doubtful()) {
        throw LimitError("a divisor here cancels beyond the 100 digits that mech carries");
    }
    if (b.is_zero()) {
        throw DomainError("division by zero");
    }
    if (!b.is_wide()) {
        return a * Number(b.numerator_ < 0 ? -b.denominator_ : b.denominator_, std::abs(b.numerator_));
    }
    if (b.is_exact()) {
        Fraction y = Wide::fraction(b);
        return a * Wide::exact(std::move(y.denominator), std::move(y.numerator), y.is_lopsided);
    }
    if (a.numerator_ == 0) {
        return {};
    }
    Allowance::spend(60);
    const Wide::View x(a);
    const Wide::View y(b);
    return Wide::keep(std::max(x->error - y->size, y->error + x->reach() - 2 * y->size), x->delicate || y->delicate,
                      x.fingerprint() / y.fingerprint(),
                      [&](Float& result) { divide(result, x->value, y->value, x.is_negated != y.is_negated); });
}

} // namespace mech
