#include "math/calculus.hpp"
#include "math/primitive.hpp"
#include "math/rewrite.hpp"

#include <unordered_map>

namespace mech {
namespace {

class Differentiator {
public:
    explicit Differentiator(SymbolId x) : x_(x) {}

    Expr operator()(const Expr& e) {
        if (!e.may_contain(x_)) {
            return e.is(Op::undefined) ? e : 0;
        }
        if (e.is(Op::symbol)) {
            return e.id() == x_ ? 1 : 0;
        }
        if (const auto found = seen_.find(e); found != seen_.end()) {
            return found->second;
        }
        return seen_.emplace(e, rule(e)).first->second;
    }

private:
    Expr rule(const Expr& e) {
        switch (e.op()) {
        case Op::sum:
        case Op::product:
            return of_terms_or_factors(e);
        case Op::power:
            if (!contains(e[1], x_)) {
                const Expr inner = (*this)(e[0]);
                return inner.is_zero() ? inner : e[1] * power(e[0], e[1] - 1) * inner;
            }
            return e * ((*this)(e[1]) * ln(e[0]) + e[1] * (*this)(e[0]) / e[0]);
        case Op::atan2:
            return (e[1] * (*this)(e[0]) - e[0] * (*this)(e[1])) / (power(e[0], 2) + power(e[1], 2));
        case Op::min:
        case Op::max:
            return of_extreme(e);
        case Op::conditional:
            return conditional(e[0], (*this)(e[1]), (*this)(e[2]));
        case Op::integral:
            return integrate((*this)(e[0]), e[1].id(), e[2], e[3]) + from_limit(e, e[3]) - from_limit(e, e[2]);
        case Op::maximum:
        case Op::maximum_at:
            return contains(e, x_) ? central_difference(e) : 0;
        default:
            const Expr inner = (*this)(e[0]);
            return inner.is_zero() ? inner : slope(e) * inner;
        }
    }

    Expr of_terms_or_factors(const Expr& e) {
        std::vector<Expr> terms;
        for (std::size_t i = 0; i < e.operands().size(); ++i) {
            Expr term = (*this)(e[i]);
            if (e.is(Op::product) && !term.is_zero()) {
                std::vector<Expr> factors = e.copy_of_operands();
                factors[i] = term;
                term = rebuild(e, std::move(factors));
            }
            terms.push_back(std::move(term));
        }
        return sum(terms);
    }

    /// At a limit that stays put, the integrand need have no value.
    Expr from_limit(const Expr& integral, const Expr& limit) {
        const Expr speed = (*this)(limit);
        return speed.is_zero() ? speed : substitute(integral[0], integral[1].id(), limit) * speed;
    }

    Expr of_extreme(const Expr& e) {
        const std::vector<Expr> rivals = e.copy_of_operands();
        const auto middle = rivals.begin() + static_cast<std::ptrdiff_t>(rivals.size() / 2);
        const Expr first = apply(e.op(), {rivals.begin(), middle});
        const Expr second = apply(e.op(), {middle, rivals.end()});
        return conditional(is_non_negative(e.is(Op::max) ? first - second : second - first), (*this)(first),
                           (*this)(second));
    }

    /// A peak may sit on a kink that moves with x, where the envelope theorem does not hold. With 100 digits
    /// a difference is good to 55, and the rounding estimate of the subtraction says so.
    [[nodiscard]] Expr central_difference(const Expr& e) const {
        const Expr x = Expr::symbol(x_);
        const Expr step = Expr(pow(10, -40).midpoint()) * conditional(equals_zero(x), 1, x);
        return (substitute(e, x_, x + step) - substitute(e, x_, x - step)) / (2 * step);
    }

    /// Of a function of one argument, with respect to that argument.
    static Expr slope(const Expr& e) {
        const Expr& u = e[0];
        if (const Primitive* function = primitive_of(e.op())) {
            return function->slope(u, e);
        }
        switch (e.op()) {
        case Op::abs:
            return apply(Op::sign, {u});
        case Op::turn:
            return 1;
        default:
            return 0;
        }
    }

    SymbolId x_;
    std::unordered_map<Expr, Expr, ExprHash> seen_;
};

} // namespace

Expr differentiate(const Expr& e, SymbolId x) {
    return Differentiator(x)(e);
}

std::vector<Expr> differentiate_all(const std::vector<Expr>& expressions, SymbolId x) {
    Differentiator slope_of(x);
    std::vector<Expr> slopes;
    slopes.reserve(expressions.size());
    for (const Expr& e : expressions) {
        slopes.push_back(slope_of(e));
    }
    return slopes;
}

} // namespace mech
