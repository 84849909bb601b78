#include "math/piecewise.hpp"

#include "math/errors.hpp"
#include "math/primitive.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

/// Spent beforehand, since every pair of a long `max` would fill the memory.
constexpr std::size_t steps_per_rivalry = 200;

std::vector<Expr> edges_of_primitive(const Primitive& function, const Expr& u) {
    std::vector<Expr> edges;
    for (const auto& end : {function.domain.high, function.domain.low}) {
        if (end) {
            edges.push_back(u - end->at);
        }
    }
    for (const auto zero_there : {function.pole, function.cusp}) {
        if (zero_there != nullptr) {
            edges.push_back(zero_there(u));
        }
    }
    return edges;
}

} // namespace

std::optional<Number> step_length(const Expr& e) {
    if (e.is(Op::floor)) {
        return Number(1);
    }
    return e.is(Op::turn) ? std::optional(Number::pi() * 2) : std::nullopt;
}

bool is_switch(const Expr& e) {
    const OpCategory category = category_of(e.op());
    return category == OpCategory::piecewise || category == OpCategory::comparison;
}

std::vector<Expr> switch_arguments(const Expr& e) {
    if (!e.is(Op::min) && !e.is(Op::max)) {
        return {e[0]};
    }
    Allowance::spend(steps_per_rivalry * e.operands().size() * e.operands().size());
    std::vector<Expr> differences;
    for (std::size_t i = 0; i < e.operands().size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            differences.push_back(e[i] - e[j]);
        }
    }
    return differences;
}

std::vector<Case> cases_of(const Expr& node, const Interval& range) {
    const Expr& x = node[0];
    std::vector<Case> cases;
    if (const auto step = step_length(node)) {
        constexpr double most_steps = 200;
        const double first = std::floor(range.low / step->to_double());
        const double last = std::floor(range.high / step->to_double());
        for (int k = 0; last - first < most_steps && std::abs(first) < 1e15 && first + k <= last; ++k) {
            const Number whole = Number::integer(static_cast<std::int64_t>(first) + k);
            cases.push_back({apply(Op::all, {is_non_negative(x - whole * *step), is_positive((whole + 1) * *step - x)}),
                             node.is(Op::floor) ? whole : x - whole * *step});
        }
    } else if (node.is(Op::min) || node.is(Op::max)) {
        Allowance::spend(steps_per_rivalry * node.operands().size() * node.operands().size());
        for (const Expr& winner : node.operands()) {
            std::vector<Expr> wins;
            for (const Expr& rival : node.operands()) {
                wins.push_back(is_non_negative(node.is(Op::max) ? winner - rival : rival - winner));
            }
            cases.push_back({apply(Op::all, std::move(wins)), winner});
        }
    } else if (node.is(Op::abs)) {
        cases = {{is_non_negative(x), x}, {is_non_negative(-x), -x}};
    } else if (node.is(Op::sign)) {
        cases = {{is_positive(x), 1}, {is_positive(-x), -1}, {equals_zero(x), 0}};
    } else {
        cases = {{node, 1}, {negation(node), 0}};
    }
    return cases;
}

Expr branch_at(const Expr& node, const std::function<Number(const Expr&)>& value_of) {
    try {
        if (node.is(Op::abs)) {
            return value_of(node[0]).sign() < 0 ? -node[0] : node[0];
        }
        const Number value = value_of(node);
        if (node.is(Op::min) || node.is(Op::max)) {
            return *std::find_if(node.operands().begin(), node.operands().end(),
                                 [&](const Expr& rival) { return value_of(rival) == value; });
        }
        return node.is(Op::turn) ? node[0] - Expr(floor(value_of(node[0]) / (Number::pi() * 2)) * 2) * Expr::pi()
                                 : Expr(value);
    } catch (const DomainError& error) {
        return Expr::undefined(error.what());
    }
}

std::optional<Expr> first_switch(const Expr& e) {
    std::optional<Expr> found;
    walk(e, [&](const Expr& node) {
        if (!found && is_switch(node) && node.has_symbols()) {
            for (const Expr& operand : node.operands()) {
                found = found ? found : first_switch(operand);
            }
            found = found ? found : node;
        }
        return !found && node.has_symbols() && !node.is_binder();
    });
    return found;
}

std::vector<Expr> edges_of(const Expr& node) {
    switch (node.op()) {
    case Op::power:
        if (node[1].is_number() && node[1].value().is_integer() && node[1].value().sign() > 0) {
            return {};
        }
        return {node[0]};
    case Op::atan2:
        // Along the x axis, it jumps where x changes sign.
        return {node[0].is_zero() ? node[1] : node[0]};
    default:
        const Primitive* function = primitive_of(node.op());
        return function != nullptr ? edges_of_primitive(*function, node[0]) : std::vector<Expr>{};
    }
}

} // namespace mech
