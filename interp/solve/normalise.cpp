// Rewrites that keep the solutions and need no cases.
#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/state.hpp"

#include <algorithm>
#include <unordered_set>

namespace mech {
namespace {

/// For `a * floor(u) + b`: u, and the value that the floor must be compared with.
std::optional<std::pair<Expr, Number>> lone_floor(const Expr& e) {
    const Expr& term = e.is(Op::sum) && e.operands().size() == 1 ? e[0] : e;
    if (term.factors().size() != 1 || !term.factors()[0].is(Op::floor)) {
        return std::nullopt;
    }
    return std::pair(term.factors()[0][0], e.is(Op::sum) ? -e.value() / term.coefficient() : Number());
}

/// `margin >= 0` as several simpler conditions that must all hold: a limit on a greatest is a limit on each.
std::vector<Expr> conjuncts_of(const Expr& condition) {
    if (condition.is(Op::all)) {
        return condition.copy_of_operands();
    }
    if (!is_inequality(condition)) {
        return {};
    }
    const Expr margin = sum({condition[0]});
    if (const auto stepped = lone_floor(margin)) {
        const auto& [inner, level] = *stepped;
        const bool rises = !looks_negative(margin);
        const Number step = rises == condition.is(Op::positive) ? floor(level) + 1 : -floor(-level);
        return {rises ? is_non_negative(inner - step) : is_positive(step - inner)};
    }
    std::vector<Expr> concave;
    for (const Expr& term : margin.terms()) {
        const Op op = term.factors().size() == 1 ? term.factors()[0].op() : Op::product;
        if (term.coefficient().sign() < 0 ? op == Op::max || op == Op::abs : op == Op::min) {
            concave.push_back(term);
        }
    }
    constexpr std::size_t most_terms = 6;
    std::vector<Expr> parts;
    if (!concave.empty() && concave.size() <= most_terms) {
        const Expr& node = concave[0].factors()[0];
        for (const Expr& rival : node.is(Op::abs) ? std::vector{node[0], -node[0]} : node.copy_of_operands()) {
            parts.push_back(apply(condition.op(), {margin - concave[0] + concave[0].coefficient() * rival}));
        }
    }
    return parts;
}

/// The square round a cone of friction. It adds nothing, but the simplex can use it: where the normal force
/// is zero, it shows that the friction is too.
std::vector<Expr> walls_round_cone(const Expr& condition) {
    const Expr margin = is_inequality(condition) && !is_linear(condition[0]) ? sum({condition[0]}) : 0;
    std::vector<Expr> walls;
    for (const Expr& term : margin.terms()) {
        const Expr& root = term.factors().size() == 1 ? term.factors()[0] : term;
        if (!looks_negative(term) || !root.is(Op::power) || root[1] != Number::ratio(1, 2) ||
            !is_linear(margin - term)) {
            continue;
        }
        for (const Expr& square : root[0].terms()) {
            const Expr& part = square.factors().size() == 1 ? square.factors()[0] : square;
            if (looks_negative(square) || !(square.is_number() || (part.exponent() == 2 && is_linear(part.base())))) {
                return {};
            }
            for (const int side : {1, -1}) {
                walls.push_back(is_non_negative(margin - term +
                                                term.coefficient() * sqrt(square.coefficient()) * side *
                                                    (square.is_number() ? 1 : part.base())));
            }
        }
    }
    return walls;
}

/// The factors that every term of a sum shares, taken outside it.
Expr with_common_factors(const Expr& e) {
    if (!e.is(Op::sum) || !e.value().is_zero()) {
        return e;
    }
    std::vector<Expr> common;
    for (const Expr& factor : e[0].factors()) {
        std::optional<Number> least;
        for (const Expr& term : e.operands()) {
            const auto same = std::find_if(term.factors().begin(), term.factors().end(), [&](const Expr& other) {
                return other.base() == factor.base() && other.exponent().is_number();
            });
            const Number exponent = same != term.factors().end() ? same->exponent().value() : Number();
            least = std::min(least.value_or(exponent), exponent);
        }
        if (least->sign() > 0) {
            common.push_back(power(factor.base(), *least));
        }
    }
    if (common.empty()) {
        return e;
    }
    std::vector<Expr> terms;
    for (const Expr& term : e.operands()) {
        terms.push_back(term / product(common));
    }
    return product(common) * sum(terms);
}

/// The same equation without the factors that cannot be zero. The final check restores their domains.
Expr without_idle_factors(const Expr& e, State& state, const Relation* source) {
    const Expr factored = with_common_factors(e);
    std::vector<Expr> kept;
    for (const Expr& factor : factored.factors()) {
        const int exponent = factor.exponent().is_number() ? factor.exponent().value().sign() : 0;
        if (exponent < 0) {
            state.constraints.push_back({negation(equals_zero(factor.base())), source});
        } else if (!factor.base().is(Op::exp)) {
            const Expr& base = exponent > 0 ? factor.base() : factor;
            kept.push_back(base.is(Op::abs) ? base[0] : base);
        }
    }
    return product(kept);
}

bool normalise_equations(State& state, Effort& effort) {
    for (Row& row : state.equations) {
        for (Expr before; row.expression.has_symbols() && !is_linear(row.expression) && before != row.expression;) {
            before = row.expression;
            row.expression = without_idle_factors(before, state, row.source);
            row.source = row.expression.is_number() ? nullptr : row.source;
        }
        if (row.expression.is(Op::undefined)) {
            return false;
        }
        if (const auto stepped = lone_floor(row.expression)) {
            const auto& [inner, level] = *stepped;
            state.constraints.push_back({apply(Op::all, {floor(level) == level ? 1 : 0, is_non_negative(inner - level),
                                                         is_positive(level + 1 - inner)}),
                                         row.source});
            row.expression = 0;
        }
        if (row.expression.is_number() && !row.expression.value().is_zero()) {
            effort.met_contradiction = effort.met_contradiction || row.source != nullptr;
            if (row.source == nullptr || !row.source->is_equation || !state.may_round) {
                return false;
            }
            state.misses.push_back(row.source);
        }
    }
    std::erase_if(state.equations, [](const Row& row) { return row.expression.is_number(); });
    return true;
}

} // namespace

bool normalise(State& state, Effort& effort) {
    if (!normalise_equations(state, effort)) {
        return false;
    }
    std::vector<Row> kept;
    std::unordered_set<Expr, ExprHash> seen;
    bool gained_equation = false;
    for (std::vector<Row> open(state.constraints.rbegin(), state.constraints.rend()); !open.empty();) {
        const Row row = std::move(open.back());
        open.pop_back();
        effort.budget.spend(row.expression.size());
        if (row.expression.is_zero() || row.expression.is(Op::undefined)) {
            return false;
        }
        if (row.expression.is_number() || !seen.insert(row.expression).second) {
            continue;
        }
        const std::vector<Expr> parts = conjuncts_of(row.expression);
        for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
            open.push_back({*part, row.source});
        }
        for (const Expr& wall : walls_round_cone(row.expression)) {
            open.push_back({wall});
        }
        if (row.expression.is(Op::zero)) {
            state.equations.push_back({row.expression[0], row.source});
            gained_equation = true;
        } else if (parts.empty()) {
            kept.push_back(row);
        }
    }
    state.constraints = std::move(kept);
    return !gained_equation || normalise(state, effort);
}

} // namespace mech
