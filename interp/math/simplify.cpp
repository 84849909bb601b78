#include "math/simplify.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/interval.hpp"
#include "math/rewrite.hpp"

#include <algorithm>
#include <array>

namespace mech {
namespace {

/// The signs that a value may have.
struct Signs {
    bool negative = true;
    bool zero = true;
    bool positive = true;

    static Signs only(int sign) { return {sign<0, sign == 0, sign> 0}; }
    [[nodiscard]] Signs times(const Signs& other) const {
        return {(negative && other.positive) || (positive && other.negative), zero || other.zero,
                (positive && other.positive) || (negative && other.negative)};
    }
    [[nodiscard]] Signs plus(const Signs& other) const {
        const bool may_cancel = (negative && other.positive) || (positive && other.negative);
        return {negative || other.negative, (zero && other.zero) || may_cancel, positive || other.positive};
    }
};

/// The largest whole number whose `degree`-th power divides `n`, among the small ones.
Number whole_root_factor(Number n, int degree) {
    Number outside = 1;
    for (int prime = 2; prime < 100; ++prime) {
        for (const Number full = pow(prime, degree); (n / full).is_integer(); n /= full) {
            outside *= prime;
        }
    }
    return outside;
}

/// A tangle of constants that comes to 3 pi / 2 or sqrt(3) / 2, to 25 digits and more, is that.
Expr recognised(const Expr& e) {
    if (e.has_symbols() || (e.is_number() && e.value().is_exact()) || (!e.is_number() && written_length(e) <= 6)) {
        return e;
    }
    const auto value = try_evaluate_at(e, 0);
    constexpr std::int64_t largest_denominator = 100'000;
    if (!value || value->is_doubtful() || (!value->is_zero() && std::abs(value->log2_size()) > 30)) {
        return e;
    }
    if (const auto fraction = nearby_fraction(*value, largest_denominator)) {
        return *fraction;
    }
    for (const int pis : {1, -1, 2, -2}) {
        if (const auto fraction = nearby_fraction(*value / pow(Number::pi(), pis), largest_denominator)) {
            return *fraction * power(Expr::pi(), pis);
        }
    }
    const auto square = nearby_fraction(*value * *value, largest_denominator);
    return square ? value->sign() * sqrt(Expr(square->numerator() * square->denominator())) / square->denominator() : e;
}

class Simplifier {
public:
    explicit Simplifier(const SignOf& sign_of) : sign_of_(sign_of) {}

    /// The inner parts first, and then the best of two forms for the arithmetic round them.
    Expr whole(const Expr& e) {
        if (const auto found = seen_.find(e); found != seen_.end()) {
            return found->second;
        }
        const Expr plain = inner_parts(recognised(e));
        Expr best = merged(plain);
        if (const auto form = plain.operands().empty() ? std::nullopt : factored(plain)) {
            for (const Expr& rival :
                 {grouped(*form), with_tangents(grouped(*form)), merged(*form), with_tangents(merged(*form))}) {
                best = written_length(rival) <= written_length(best) ? rival : best;
            }
        }
        return seen_.emplace(e, best).first->second;
    }

private:
    [[nodiscard]] Signs signs(const Expr& e) const {
        if (e.is(Op::symbol)) {
            return sign_of_(e.id()) != 0 ? Signs::only(sign_of_(e.id())) : Signs{};
        }
        if (e.is(Op::product) || e.is(Op::sum) || e.is_number()) {
            Signs result = Signs::only(e.value().sign());
            for (const Expr& operand : e.operands()) {
                result = e.is(Op::sum) ? result.plus(signs(operand)) : result.times(signs(operand));
            }
            if (e.is(Op::sum) && e.operands().size() == 1 && e[0].factors().size() == 1 &&
                e[0].factors()[0].is(Op::exp) && e.value() == -e[0].coefficient()) {
                return signs(e[0].factors()[0][0]).times(Signs::only(-e.value().sign()));
            }
            if (!result.negative || !result.positive) {
                return result;
            }
        }
        if (e.is(Op::power) && e[1].is_number()) {
            const Signs base = signs(e[0]);
            const bool is_odd = e[1].value().is_integer() && !(e[1].value() / 2).is_integer();
            return {is_odd && base.negative, base.zero && e[1].value().sign() > 0, !is_odd || base.positive};
        }
        if (e.is(Op::exp)) {
            return Signs::only(1);
        }
        const Interval range = enclose(e, [&](SymbolId id) {
            return Interval{sign_of_(id) > 0 ? 0 : -infinity, sign_of_(id) < 0 ? 0 : infinity};
        });
        return range.is_empty() ? Signs{} : Signs{range.low<0, range.holds(0), range.high> 0};
    }

    [[nodiscard]] Signs best_signs(const Expr& e) const {
        const Signs direct = signs(e);
        const auto form = direct.negative && direct.positive ? factored(e) : std::nullopt;
        return form ? signs(*form) : direct;
    }

    Expr inner_parts(const Expr& e) {
        const bool is_arithmetic =
            e.is(Op::sum) || e.is(Op::product) || (e.is(Op::power) && e[1].is_number() && e[1].value().is_integer());
        if (e.is(Op::conditional)) {
            const Expr condition = whole(e[0]);
            return condition.is_number() ? whole(e[condition.is_zero() ? 2 : 1])
                                         : conditional(condition, whole(e[1]), whole(e[2]));
        }
        std::vector<Expr> operands;
        for (const Expr& operand : e.operands()) {
            operands.push_back(is_arithmetic ? inner_parts(recognised(operand)) : whole(operand));
        }
        const Expr node = rebuild(e, std::move(operands));
        if (is_arithmetic || node.op() != e.op()) {
            return is_arithmetic || node.operands().empty() ? node : inner_parts(node);
        }
        return node.is(Op::power) ? root(node) : decided(node);
    }

    /// A function whose branch follows from the signs.
    [[nodiscard]] Expr decided(const Expr& e) const {
        if (e.is(Op::min) || e.is(Op::max)) {
            return without_losers(e);
        }
        if (e.is(Op::atan2)) {
            const Signs across = best_signs(e[1]);
            if (e[0].is_zero() && !across.positive && !across.zero) {
                return Expr::pi();
            }
            return !across.negative && !across.zero ? apply(Op::atan, {e[0] / e[1]}) : e;
        }
        const bool turns_on_sign =
            e.is(Op::cbrt) || e.is(Op::abs) || e.is(Op::sign) || category_of(e.op()) == OpCategory::comparison;
        if (!turns_on_sign) {
            return e;
        }
        const Signs x = best_signs(e[0]);
        const bool is_one_sided = !x.negative || !x.positive;
        const int side = x.negative ? -1 : 1;
        switch (e.op()) {
        case Op::abs:
            return is_one_sided ? side * e[0] : magnitude(e[0]);
        case Op::cbrt:
            return is_one_sided ? side * power(side * e[0], Number::ratio(1, 3)) : e;
        case Op::non_negative:
            return !x.negative || (!x.positive && !x.zero) ? static_cast<int>(!x.negative) : e;
        case Op::zero:
            return !x.zero ? 0 : e;
        default:
            return is_one_sided && !x.zero ? (e.is(Op::sign) ? side : static_cast<int>(side > 0))
                                           : (e.is(Op::positive) && !x.positive ? 0 : e);
        }
    }

    [[nodiscard]] Expr magnitude(const Expr& x) const {
        std::vector<Expr> outside{abs(x.coefficient())};
        std::vector<Expr> inside;
        for (const Expr& factor : x.factors()) {
            (signs(factor).negative ? inside : outside).push_back(factor);
        }
        return product(outside) * abs(product(inside));
    }

    [[nodiscard]] Expr without_losers(const Expr& e) const {
        std::vector<Expr> kept;
        const auto beats = [&](const Expr& a, const Expr& b) {
            return !best_signs(e.is(Op::max) ? a - b : b - a).negative;
        };
        for (const Expr& rival : e.operands()) {
            if (std::none_of(kept.begin(), kept.end(), [&](const Expr& other) { return beats(other, rival); })) {
                std::erase_if(kept, [&](const Expr& other) { return beats(rival, other); });
                kept.push_back(rival);
            }
        }
        return apply(e.op(), std::move(kept));
    }

    /// Takes whole powers out from under a root. A number stays inside unless something else comes out, as
    /// in sqrt(4 W / (pi sigma)).
    [[nodiscard]] Expr root(const Expr& e) const {
        const auto degree =
            e[1].is_number() && e[1].value().is_exact() ? e[1].value().denominator().to_integer() : std::nullopt;
        if (!degree || *degree > 6) {
            return e;
        }
        const Expr form = factored(e[0]).value_or(e[0]);
        const auto n = static_cast<int>(*degree);
        std::vector<Expr> outside;
        for (const Expr& factor : form.factors()) {
            const Expr exponent = factor.exponent();
            const Signs base = signs(factor.base());
            if (exponent.is_number() && exponent.value().is_integer() && (exponent.value() / n).is_integer() &&
                (n % 2 == 0 || !base.negative)) {
                outside.push_back(power(n % 2 == 0 ? decided(abs(factor.base())) : factor.base(), exponent / n));
            }
        }
        if ((!outside.empty() || !form.has_symbols()) && form.coefficient().is_exact()) {
            const Number size = abs(form.coefficient());
            const Number bottom =
                form.is_number() && n == 2 ? size.denominator() : whole_root_factor(size.denominator(), n);
            outside.emplace_back(whole_root_factor((size * pow(bottom, n)).numerator(), n) / bottom);
        }
        const Expr factor = product(outside);
        const Expr inside = factor.is_one() ? e[0] : form / power(factor, n);
        const Expr top = e[1].value().numerator();
        if (!inside.is_number() &&
            std::all_of(inside.factors().begin(), inside.factors().end(),
                        [](const Expr& f) { return looks_negative(f.exponent()); }) &&
            (1 / inside.coefficient()).is_integer()) {
            return power(factor, top) * power(1 / inside, -e[1]);
        }
        // 1/sqrt(a/b) reads better as sqrt(b/a).
        const bool flips =
            looks_negative(top) && std::any_of(inside.factors().begin(), inside.factors().end(),
                                               [](const Expr& f) { return looks_negative(f.exponent()); });
        return power(factor, top) * (flips ? power(1 / inside, -e[1]) : power(inside, e[1]));
    }

    /// One exponential for each product, and one square root.
    [[nodiscard]] Expr merged(const Expr& e) const {
        if (e.is(Op::sum)) {
            std::vector<Expr> terms;
            std::transform(e.operands().begin(), e.operands().end(), std::back_inserter(terms),
                           [&](const Expr& term) { return merged(term); });
            return rebuild(e, std::move(terms));
        }
        std::vector<Expr> rest{e.coefficient()};
        std::vector<Expr> exponents;
        std::vector<Expr> radicands;
        bool all_below = true;
        for (const Expr& factor : e.factors()) {
            const Expr exponent = factor.exponent();
            if (factor.base().is(Op::exp)) {
                exponents.push_back(factor.base()[0] * exponent);
            } else if (exponent.is_number() && abs(exponent.value()) == Number::ratio(1, 2) &&
                       !signs(factor.base()).negative) {
                radicands.push_back(power(factor.base(), exponent * 2));
                all_below = all_below && looks_negative(exponent);
            } else if (const std::vector<Expr> terms = factor.base().terms();
                       terms.size() > 1 && exponent.is_number() && exponent.value().is_integer() &&
                       std::all_of(terms.begin(), terms.end(), looks_negative)) {
                rest.push_back(power(-1, exponent) * power(merged(sum({-factor.base()})), exponent));
            } else {
                rest.push_back(factor.base().is(Op::sum) && exponent.is_number() && exponent.value().is_integer()
                                   ? power(merged(factor.base()), exponent)
                                   : factor);
            }
        }
        return product(rest) * exp(sum(exponents)) *
               (all_below ? 1 / sqrt(1 / product(radicands)) : sqrt(product(radicands)));
    }

    /// Each long bracket with what several of its terms share taken out: mu*(W + Q) - W/2.
    [[nodiscard]] Expr grouped(const Expr& e) const {
        std::vector<Expr> factors{e.coefficient()};
        for (const Expr& factor : e.factors()) {
            factors.push_back(factor.base().is(Op::sum) ? power(gathered(factor.base()), factor.exponent()) : factor);
        }
        return merged(product(factors));
    }

    static Expr gathered(const Expr& e) {
        const std::vector<Expr> terms = e.terms();
        Expr best = with_angles_added(e);
        for (std::size_t i = 0; i < terms.size() && terms.size() > 2 && terms.size() < 30; ++i) {
            for (const Expr& factor : terms[i].factors()) {
                std::array<std::vector<Expr>, 2> parts;
                for (const Expr& term : terms) {
                    parts.at(std::count(term.factors().begin(), term.factors().end(), factor) > 0 ? 0 : 1)
                        .push_back(term);
                }
                const auto common =
                    parts[0].size() > 1 && parts[0][0] == terms[i] ? factored(sum(parts[0])) : std::nullopt;
                const Expr rival = common ? *common + sum(parts[1]) : e;
                best = written_length(rival) < written_length(best) ? rival : best;
            }
        }
        return best;
    }

    /// sin a cos b + cos a sin b, and its kin.
    static Expr with_angles_added(const Expr& e) {
        const auto is_wave = [](const Expr& f) { return f.is(Op::sin) || f.is(Op::cos); };
        if (e.terms().size() != 2 || e[0].factors().size() != 2 || !is_wave(e[0].factors()[0]) ||
            !is_wave(e[0].factors()[1])) {
            return e;
        }
        const Expr& a = e[0].factors()[0][0];
        const Expr& b = e[0].factors()[1][0];
        for (const int way : {1, -1}) {
            for (const auto& [joined, apart] : {std::pair(sin(a + way * b), sin(a) * cos(b) + way * cos(a) * sin(b)),
                                                std::pair(cos(a + way * b), cos(a) * cos(b) - way * sin(a) * sin(b))}) {
                if ((e - apart).is_zero() || (e + apart).is_zero()) {
                    return (e - apart).is_zero() ? joined : -joined;
                }
            }
        }
        return e;
    }

    static Expr with_tangents(const Expr& e) {
        Expr result = e;
        for (const Expr& factor : e.factors()) {
            if (factor.base().is(Op::sin)) {
                const Expr& angle = factor.base()[0];
                const Expr rival =
                    result * power(apply(Op::tan, {angle}) * cos(angle) / factor.base(), factor.exponent());
                result = written_length(rival) < written_length(result) ? rival : result;
            }
        }
        return result;
    }

    const SignOf& sign_of_;
    std::unordered_map<Expr, Expr, ExprHash> seen_;
};

} // namespace

Expr simplify(const Expr& e, const SignOf& sign_of) {
    constexpr std::uint32_t largest = 200'000;
    if (e.size() > largest) {
        throw LimitError("this formula is too long to write out");
    }
    Simplifier simplifier(sign_of);
    const Expr once = simplifier.whole(e);
    const Expr twice = simplifier.whole(once);
    return written_length(twice) < written_length(once) ? twice : once;
}

} // namespace mech
