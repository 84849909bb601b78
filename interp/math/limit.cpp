// The rules of limits settle most cases exactly, however slowly the function gets there. Only an indeterminate form,
// such as zero times infinity, is followed numerically.
#include "math/limit.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/primitive.hpp"

#include <algorithm>

namespace mech {
namespace {

using Kind = Limit::Kind;

class Follower {
public:
    explicit Follower(Approach approach) : approach_(std::move(approach)) {}

    [[nodiscard]] Limit follow(const Expr& e) const {
        if (!e.has_symbols()) {
            return Limit::finite(evaluate(e));
        }
        switch (e.op()) {
        case Op::symbol:
            return approach_.place ? Limit::finite(*approach_.place) : Limit::infinite(approach_.side);
        case Op::sum:
            return of_sum(e);
        case Op::product:
            return of_product(e);
        case Op::power:
            return e[1].has_symbols() ? follow(exp(e[1] * ln(e[0]))) : of_power(e);
        case Op::atan2:
            return of_angle(e);
        default:
            const Primitive* function = primitive_of(e.op());
            return function != nullptr ? of_function(e, *function) : numerically(e);
        }
    }

private:
    [[nodiscard]] std::optional<Number> value_near(const Expr& e, int digits) const {
        const Number times = pow(10, digits) * approach_.side;
        const Number at = approach_.place ? *approach_.place + approach_.scale / times : approach_.scale * times;
        return try_evaluate_at(e, at.midpoint());
    }

    /// Zero if it cannot be told.
    [[nodiscard]] int sign_near(const Expr& e) const {
        for (const int digits : {24, 12, 6, 3, 1}) {
            if (const auto value = value_near(e, digits); value && !value->is_zero()) {
                return value->sign();
            }
        }
        return 0;
    }

    [[nodiscard]] Limit of_sum(const Expr& e) const {
        Limit total = Limit::finite(e.value());
        for (const Expr& operand : e.operands()) {
            const Limit term = follow(operand);
            const bool cancels =
                term.kind == Kind::infinite && total.kind == Kind::infinite && term.value != total.value;
            if (term.kind == Kind::unknown || cancels) {
                return numerically(e);
            }
            if (total.kind == Kind::finite && term.kind == Kind::finite) {
                total.value += term.value;
            } else if (total.kind != Kind::infinite && term.kind != Kind::finite) {
                total = term;
            }
        }
        return total;
    }

    [[nodiscard]] Limit of_product(const Expr& e) const {
        Number value = e.value();
        bool grows = false;
        bool swings = false;
        for (const Expr& operand : e.operands()) {
            const Limit factor = follow(operand);
            if (factor.kind == Kind::unknown) {
                return numerically(e);
            }
            grows = grows || factor.kind == Kind::infinite;
            swings = swings || factor.kind == Kind::bounded;
            value *= factor.kind == Kind::bounded ? Number(1) : factor.value;
        }
        if (grows) {
            return value.is_zero() || swings ? numerically(e) : Limit::infinite(value.sign());
        }
        return swings && !value.is_zero() ? Limit{Kind::bounded} : Limit::finite(value);
    }

    [[nodiscard]] Limit of_power(const Expr& e) const {
        const Limit base = follow(e[0]);
        const Number exponent = evaluate(e[1]);
        const bool is_odd = exponent.is_integer() && !(exponent / 2).is_integer();
        if (base.kind == Kind::infinite) {
            return exponent.sign() < 0 ? Limit::finite(0) : Limit::infinite(is_odd ? base.value.sign() : 1);
        }
        if (base.kind != Kind::finite) {
            return exponent.sign() > 0 ? base : Limit{};
        }
        if (base.value.is_zero()) {
            return exponent.sign() > 0 ? Limit::finite(0) : Limit::infinite(is_odd ? sign_near(e[0]) : 1);
        }
        return Limit::finite(pow(base.value, exponent));
    }

    [[nodiscard]] Limit of_angle(const Expr& e) const {
        const Limit y = follow(e[0]);
        const Limit x = follow(e[1]);
        if (y.kind != Kind::finite || x.kind != Kind::finite || (x.value.is_zero() && y.value.is_zero())) {
            return numerically(e);
        }
        const bool is_below_cut = y.value.is_zero() && x.value.sign() < 0 && sign_near(e[0]) < 0;
        return Limit::finite(is_below_cut ? -Number::pi() : atan2(y.value, x.value));
    }

    [[nodiscard]] Limit of_function(const Expr& e, const Primitive& function) const {
        const Limit inner = follow(e[0]);
        if (inner.kind == Kind::infinite) {
            return function.at_infinity != nullptr ? function.at_infinity(inner.value.sign()) : Limit{};
        }
        const Domain& domain = function.domain;
        if (inner.kind != Kind::finite) {
            const bool may_blow_up = inner.kind == Kind::unknown || domain.has_pole() || function.pole != nullptr;
            return may_blow_up ? numerically(e) : inner;
        }
        const auto is_pole = [&](const std::optional<Domain::End>& end) {
            return end && end->is_pole && inner.value == end->at;
        };
        if (is_pole(domain.low) || is_pole(domain.high)) {
            if (function.monotony == Monotony::neither) {
                return Limit::infinite(sign_near(e));
            }
            return Limit::infinite(is_pole(domain.high) == (function.monotony == Monotony::rising) ? 1 : -1);
        }
        if (function.pole != nullptr && evaluate(function.pole(inner.value)).is_zero()) {
            return Limit::infinite(sign_near(e));
        }
        return Limit::finite(evaluate_function(e.op(), {inner.value}));
    }

    /// Each point is the square of the last, so the steps of even ln(ln(x)) do not shrink, and those of a limit do.
    [[nodiscard]] Limit numerically(const Expr& e) const {
        std::vector<Number> values;
        // Beside any place but zero, a point that is closer than the digits allow is the place itself.
        const int deepest = approach_.place && !approach_.place->is_zero() ? 64 : 16'384;
        for (int digits = 0; digits <= deepest; digits = std::max(1, 2 * digits)) {
            const auto value = value_near(e, digits);
            constexpr double negligible_bits = 60;
            if (value && !value->is_zero() && value->reliable_digits() > 12) {
                values.push_back(*value);
            } else if (value && value->is_zero() &&
                       (values.empty() || value->noise().log2_size() < values[0].log2_size() - negligible_bits)) {
                values.emplace_back();
            }
        }
        if (values.size() < 3) {
            return {};
        }
        const Number last = values.back() - values[values.size() - 2];
        const Number before = values[values.size() - 2] - values[values.size() - 3];
        if (last.is_zero() || abs(last) * 1000 < abs(before)) {
            const Number value =
                last.is_zero() ? values.back() : values.back().with_noise(abs(last.midpoint()) / pow(2, 30));
            return Limit::finite(value.is_zero() ? Number() : nearby_fraction(value, 1000).value_or(value));
        }
        const bool keeps_on = last.sign() == before.sign() && abs(last) * 100 > abs(before) * 99;
        return keeps_on && !swings(e) ? Limit::infinite(last.sign()) : Limit{};
    }

    /// Whether it holds a wave that runs on without end, whose samples say nothing of a trend.
    [[nodiscard]] bool swings(const Expr& e) const {
        const Primitive* function = primitive_of(e.op());
        if (function != nullptr && function->period != 0 && follow(e[0]).kind != Kind::finite) {
            return true;
        }
        return !e.is_binder() &&
               std::any_of(e.operands().begin(), e.operands().end(), [&](const Expr& part) { return swings(part); });
    }

    Approach approach_;
};

} // namespace

Limit limit_of(const Expr& e, const Approach& approach) {
    try {
        return Follower(approach).follow(e);
    } catch (const DomainError&) {
        return {};
    }
}

} // namespace mech
