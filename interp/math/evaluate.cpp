#include "math/evaluate.hpp"

#include "math/calculus_log.hpp"
#include "math/errors.hpp"
#include "math/primitive.hpp"
#include "math/quadrature.hpp"
#include "math/rewrite.hpp"
#include "math/stationary.hpp"
#include "math/work.hpp"

#include <algorithm>

namespace mech {
namespace {

int certain_sign(const Number& x) {
    if (x.is_doubtful()) {
        throw LimitError("the two sides agree beyond the 100 digits that mech carries, but may not be equal");
    }
    return x.sign();
}

/// `side` is 1 for the high end and -1 for the low. An argument in doubt is left to the function, which says so.
bool is_past(const Number& x, const Domain::End& end, int side) {
    // One that is plainly between -1 and 1 needs no subtraction of 100 digits.
    constexpr double below_one = -1e-3;
    if (end.at * side > 0 && x.log2_size() < below_one) {
        return false;
    }
    const Number excess = x - end.at;
    return excess.sign() == side || (end.is_pole && excess.is_surely_zero());
}

Number value_of(const Primitive& function, const Number& x) {
    const Domain& domain = function.domain;
    if ((domain.low && is_past(x, *domain.low, -1)) || (domain.high && is_past(x, *domain.high, 1))) {
        throw DomainError(domain.complaint(function.name));
    }
    return function.value(x);
}

} // namespace

Number evaluate_function(Op op, const std::vector<Number>& arguments) {
    const Number& x = arguments[0];
    if (const Primitive* function = primitive_of(op)) {
        return value_of(*function, x);
    }
    switch (op) {
    case Op::atan2:
        return atan2(x, arguments[1]);
    case Op::abs:
        return abs(x);
    case Op::sign:
        return certain_sign(x);
    case Op::floor:
        return floor(x);
    case Op::turn:
        return x - floor(x / (Number::pi() * 2)) * 2 * Number::pi();
    case Op::min:
        return *std::min_element(arguments.begin(), arguments.end());
    case Op::max:
        return *std::max_element(arguments.begin(), arguments.end());
    case Op::positive:
        return certain_sign(x) > 0 ? 1 : 0;
    case Op::non_negative:
        return certain_sign(x) >= 0 ? 1 : 0;
    case Op::zero:
        return certain_sign(x) == 0 ? 1 : 0;
    default:
        throw std::logic_error("not a function of numbers");
    }
}

Number Evaluator::operator()(const Expr& e) {
    if (e.is_number()) {
        return e.value();
    }
    if (e.is(Op::symbol)) {
        return lookup_(e.id());
    }
    constexpr std::uint32_t worth_remembering = 12;
    if (is_algebraic(e.op()) && e.size() < worth_remembering) {
        return compute(e);
    }
    if (const auto found = seen_.find(e); found != seen_.end()) {
        return found->second;
    }
    return seen_.emplace(e, compute(e)).first->second;
}

Number Evaluator::compute(const Expr& e) {
    Allowance::spend(20 + 10 * e.operands().size());
    Number result = e.value();
    switch (e.op()) {
    case Op::pi:
        return Number::pi();
    case Op::undefined:
        throw DomainError(e.reason());
    case Op::sum:
        for (const Expr& term : e.operands()) {
            result += (*this)(term);
        }
        return result;
    case Op::product:
        for (const Expr& factor : e.operands()) {
            result *= (*this)(factor);
        }
        return result;
    case Op::power:
        return pow((*this)(e[0]), (*this)(e[1]));
    case Op::conditional:
        return (*this)(e[(*this)(e[0]).is_zero() ? 2 : 1]);
    case Op::negation:
        return (*this)(e[0]).is_zero() ? 1 : 0;
    case Op::all:
    case Op::any: {
        const auto decides = [&](const Expr& operand) { return (*this)(operand).is_zero() == e.is(Op::all); };
        return std::any_of(e.operands().begin(), e.operands().end(), decides) == e.is(Op::any) ? 1 : 0;
    }
    default:
        break;
    }
    if (e.is_binder()) {
        return compute_binder(e);
    }
    std::vector<Number> arguments;
    arguments.reserve(e.operands().size());
    for (const Expr& operand : e.operands()) {
        arguments.push_back((*this)(operand));
    }
    return evaluate_function(e.op(), arguments);
}

Number Evaluator::compute_binder(const Expr& e) {
    const std::vector<SymbolId> outer = symbols_of(e);
    const auto value_of = [&](SymbolId id) {
        return std::binary_search(outer.begin(), outer.end(), id) ? std::optional<Expr>(lookup_(id)) : std::nullopt;
    };
    const Expr body = Substitution(value_of, Substitution::Constants::numeric)(e[0]);
    const Number from = (*this)(e[2]);
    const Number to = (*this)(e[3]);
    const auto closed = [&](Op op) { return Expr::make(op, {body, e[1], from, to}); };
    if (auto known = CalculusLog::recall(closed(e.op()))) {
        return *known;
    }
    if (e.is(Op::integral)) {
        Number area = quadrature(body, e[1].id(), from, to, care_);
        if (care_ == Care::full) {
            CalculusLog::remember(closed(Op::integral), area);
        }
        return area;
    }
    const Peak peak = highest_point(body, e[1].id(), from, to);
    CalculusLog::remember(closed(Op::maximum), peak.value);
    CalculusLog::remember(closed(Op::maximum_at), peak.at);
    return e.is(Op::maximum) ? peak.value : peak.at;
}

Number evaluate(const Expr& e) {
    return Evaluator([](SymbolId) -> Number { throw std::logic_error("a constant has a free symbol"); })(e);
}

Number evaluate_at(const Expr& e, const Number& x) {
    return Evaluator([&](SymbolId) { return x; })(e);
}

std::optional<Number> try_evaluate_at(const Expr& e, const Number& x, Care care) {
    try {
        return Evaluator([&](SymbolId) { return x; }, care)(e);
    } catch (const DomainError&) {
        return std::nullopt;
    } catch (const LimitError&) {
        return std::nullopt;
    }
}

} // namespace mech
