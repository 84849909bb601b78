// The builder of functions and conditions: exact special values, symmetries, and what is already decided.
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/expr.hpp"
#include "math/primitive.hpp"

#include <algorithm>
#include <array>

namespace mech {
namespace {

Expr pi_times(std::int64_t numerator, std::int64_t denominator) {
    return Expr(Number::ratio(numerator, denominator)) * Expr::pi();
}

/// The multiple of pi among the terms of an angle.
Number half_turns(const Expr& angle) {
    for (const Expr& term : angle.terms()) {
        if (term.factors().size() == 1 && term.factors()[0].is(Op::pi) && term.coefficient().is_exact()) {
            return term.coefficient();
        }
    }
    return {};
}

/// sin, cos or tan of the angles that a student knows by heart.
std::optional<Expr> table_value(Op op, const Number& multiple) {
    const auto twelfths = (multiple * 12).to_integer();
    if (!twelfths || *twelfths == 1 || *twelfths == 5) {
        return std::nullopt;
    }
    const auto sine = [](std::int64_t n) {
        return sqrt(Expr(Number::integer(n == 6 ? 4 : std::max<std::int64_t>(n - 1, 0)))) / 2;
    };
    if (op == Op::tan) {
        return sine(*twelfths) / sine(6 - *twelfths);
    }
    return sine(op == Op::sin ? *twelfths : 6 - *twelfths);
}

Expr circular(Op op, const Expr& angle) {
    const Number multiple = half_turns(angle);
    const Expr rest = angle - Expr(multiple) * Expr::pi();
    if (looks_negative(rest) || (rest.is_zero() && multiple.sign() < 0)) {
        const Expr mirrored = circular(op, sum({-angle}));
        return op == Op::cos ? mirrored : -mirrored;
    }
    const Number quarters = floor(multiple * 2);
    // A quarter turn comes off a plain angle always, and off a sum when it leaves no constant behind.
    if (!quarters.is_zero() && (rest.is_zero() || quarters == multiple * 2)) {
        const Expr reduced = angle - Expr(quarters / 2) * Expr::pi();
        const auto quadrant = static_cast<std::size_t>((quarters - floor(quarters / 4) * 4).to_integer().value_or(0));
        if (op == Op::tan) {
            if (quadrant % 2 == 0) {
                return circular(op, reduced);
            }
            return reduced.is_zero() ? Expr::undefined("the tangent of a right angle is infinite")
                                     : -cos(reduced) / sin(reduced);
        }
        const std::size_t step = (quadrant + (op == Op::cos ? 1 : 0)) % 4;
        return Expr(step < 2 ? 1 : -1) * circular(step % 2 == 0 ? Op::sin : Op::cos, reduced);
    }
    if (rest.is_zero()) {
        if (auto known = table_value(op, multiple)) {
            return *known;
        }
    }
    if (angle.is(Op::atan)) {
        const Expr secant = sqrt(1 + power(angle[0], 2));
        return op == Op::tan ? angle[0] : (op == Op::sin ? angle[0] : Expr(1)) / secant;
    }
    if (op != Op::tan && (angle.is(Op::asin) || angle.is(Op::acos)) && (op == Op::sin) != angle.is(Op::asin)) {
        return sqrt(1 - power(angle[0], 2));
    }
    return Expr::make(op, {angle});
}

Expr extreme(Op op, const std::vector<Expr>& operands) {
    std::vector<Expr> rivals;
    std::optional<Expr> constant;
    const auto admit = [&](const Expr& e) {
        if (e.has_symbols()) {
            rivals.push_back(e);
        } else if (!constant || is_positive(op == Op::max ? e - *constant : *constant - e).is_one()) {
            constant = e;
        }
    };
    for (const Expr& operand : operands) {
        if (operand.is(op)) {
            std::for_each(operand.operands().begin(), operand.operands().end(), admit);
        } else {
            admit(operand);
        }
    }
    if (constant) {
        rivals.push_back(*constant);
    }
    std::sort(rivals.begin(), rivals.end(), [](const Expr& a, const Expr& b) { return order(a, b) < 0; });
    rivals.erase(std::unique(rivals.begin(), rivals.end()), rivals.end());
    return rivals.size() == 1 ? rivals[0] : Expr::make(op, rivals);
}

/// `all` and `any` read left to right, so that `x != 0 and 1/x > 2` is safe.
Expr connective(Op op, const std::vector<Expr>& operands) {
    const bool neutral = op == Op::all;
    std::vector<Expr> open;
    for (const Expr& operand : operands) {
        if (operand.is_number() && operand.is_zero() == neutral) {
            return operand;
        }
        if (operand.is(Op::undefined) && open.empty()) {
            return operand;
        }
        if (operand.is(op)) {
            open.insert(open.end(), operand.operands().begin(), operand.operands().end());
        } else if (!operand.is_number()) {
            open.push_back(operand);
        }
    }
    if (open.empty()) {
        return neutral ? 1 : 0;
    }
    return open.size() == 1 ? open[0] : Expr::make(op, open);
}

Expr negate_condition(const Expr& condition) {
    switch (condition.op()) {
    case Op::number:
        return condition.is_zero() ? 1 : 0;
    case Op::positive:
        return is_non_negative(-condition[0]);
    case Op::non_negative:
        return is_positive(-condition[0]);
    case Op::negation:
        return condition[0];
    case Op::all:
    case Op::any: {
        std::vector<Expr> opposites;
        for (const Expr& operand : condition.operands()) {
            opposites.push_back(negation(operand));
        }
        return connective(condition.is(Op::all) ? Op::any : Op::all, opposites);
    }
    default:
        return Expr::make(Op::negation, {condition});
    }
}

Expr magnitude(const Expr& x) {
    if (x.is(Op::abs) || x.is(Op::exp) || (x.is(Op::power) && x[1].is_number() && !x[1].value().is_integer())) {
        return x;
    }
    if (x.is(Op::product) && !x.value().is_one()) {
        return Expr(abs(x.value())) * abs(product(x.operands()));
    }
    return Expr::make(Op::abs, {x.is(Op::sum) && looks_negative(x) ? sum({-x}) : x});
}

/// The exact value of a function of constants, where it has a simple one.
std::optional<Expr> constant_value(Op op, const std::vector<Expr>& operands) {
    std::vector<Number> values;
    values.reserve(operands.size());
    for (const Expr& operand : operands) {
        values.push_back(evaluate(operand));
    }
    Number value = evaluate_function(op, values);
    if (op == Op::abs) {
        return values[0].sign() < 0 ? -operands[0] : operands[0];
    }
    const bool rounded = std::any_of(operands.begin(), operands.end(),
                                     [](const Expr& e) { return e.is_number() && !e.value().is_exact(); });
    if (value.is_exact() || rounded) {
        return value;
    }
    if (op == Op::turn) {
        return operands[0] - Expr(floor(values[0] / (Number::pi() * 2)) * 2) * Expr::pi();
    }
    const Primitive* primitive = primitive_of(op);
    if (op == Op::atan2 || (primitive != nullptr && primitive->gives_angle)) {
        const Number twelfths = value * 12 / Number::pi();
        if (const auto whole = twelfths.to_integer(); whole && !(twelfths - Number::integer(*whole)).is_doubtful()) {
            return pi_times(*whole, 12);
        }
    }
    return std::nullopt;
}

Expr function(Op op, const std::vector<Expr>& operands) {
    const Expr& x = operands[0];
    const bool is_circular = op == Op::sin || op == Op::cos || op == Op::tan;
    if (is_circular && !(x.is_number() && !x.value().is_exact())) {
        return circular(op, x);
    }
    const bool stays_symbolic =
        (op == Op::exp && !x.is_number()) || (op == Op::exp && x.value().is_exact() && !x.is_zero());
    if (!stays_symbolic &&
        std::none_of(operands.begin(), operands.end(), [](const Expr& e) { return e.has_symbols(); })) {
        try {
            if (auto value = constant_value(op, operands)) {
                return *value;
            }
        } catch (const DomainError& error) {
            return Expr::undefined(error.what());
        }
    }
    if (op == Op::abs) {
        return magnitude(x);
    }
    if ((op == Op::ln && x.is(Op::exp)) || (op == Op::turn && x.is(Op::turn))) {
        return op == Op::ln ? x[0] : x;
    }
    const Primitive* primitive = primitive_of(op);
    if (primitive != nullptr && primitive->parity == Parity::odd && looks_negative(x)) {
        return -apply(op, {sum({-x})});
    }
    return Expr::make(op, operands);
}

} // namespace

Expr apply(Op op, std::vector<Expr> operands) {
    if (op == Op::all || op == Op::any) {
        return connective(op, operands);
    }
    if (op == Op::conditional && !operands[0].is(Op::undefined)) {
        if (operands[0].is_number()) {
            return operands[operands[0].is_zero() ? 2 : 1];
        }
        return operands[1] == operands[2] ? operands[1] : Expr::make(op, operands);
    }
    for (const Expr& operand : operands) {
        if (operand.is(Op::undefined)) {
            return operand;
        }
    }
    switch (op) {
    case Op::negation:
        return negate_condition(operands[0]);
    case Op::min:
    case Op::max:
        return extreme(op, operands);
    case Op::integral:
    case Op::maximum:
    case Op::maximum_at:
        return Expr::make(op, operands);
    default:
        return function(op, operands);
    }
}

} // namespace mech
