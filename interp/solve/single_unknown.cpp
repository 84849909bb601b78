// Equations in one unknown: every root becomes a state of its own.
#include "math/collect.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/stationary.hpp"
#include "solve/state.hpp"

#include <algorithm>
#include <utility>

namespace mech {
namespace {

/// A few switches are split into cases, which is exact. Many would make too many, and are searched.
bool is_better_split(const State& state, const Expr& e) {
    int switches = 0;
    walk(e, [&](const Expr& node) {
        switches += is_switch(node) && node.has_symbols() ? 1 : 0;
        return !node.is_binder();
    });
    constexpr int most_switches = 8;
    const auto first = switches > 0 && switches <= most_switches ? first_switch(e) : std::nullopt;
    return first && !cases_of(*first, state.enclosure_of((*first)[0])).empty();
}

/// The period of everything that holds `x`, apart from its bounds.
std::optional<Number> common_period(const State& state, SymbolId x) {
    std::vector<Expr> users;
    users.reserve(state.equations.size());
    for (const Row& row : state.equations) {
        users.push_back(equals_zero(row.expression));
    }
    for (const Row& row : state.constraints) {
        if (!is_inequality(row.expression) || !is_linear(row.expression[0])) {
            users.push_back(row.expression);
        }
    }
    return period_of(apply(Op::all, std::move(users)), x);
}

/// What a constraint such as x^2 < 100 implies. It is worth finding only for endless roots.
Bounds curved_bounds(const State& state, SymbolId x, Effort& effort) {
    State alone;
    std::copy_if(
        state.constraints.begin(), state.constraints.end(), std::back_inserter(alone.constraints),
        [&](const Row& row) { return symbols_of(row.expression) == std::vector{x} && !period_of(row.expression, x); });
    const Successors stretches = split_intervals(alone, effort, false);
    if (!stretches || stretches->empty() || !stretches->front().solved.empty() || !stretches->back().solved.empty()) {
        return state.bounds_of(x);
    }
    return {stretches->front().bounds_of(x).low, stretches->back().bounds_of(x).high};
}

Roots roots_in(const State& state, const Expr& e, SymbolId x, Effort& effort) {
    Bounds bounds = state.bounds_of(x);
    effort.budget.spend(std::min<std::size_t>(e.size(), 5000) * 100);
    if ((!bounds.low || !bounds.high) && period_of(e, x)) {
        bounds = curved_bounds(state, x, effort);
        const bool is_open = !bounds.low || !bounds.high;
        const auto period = is_open ? common_period(state, x) : std::nullopt;
        if (is_open && !period) {
            // It also occurs outside the wave, as a number of turns does, so the later turns are new cases.
            constexpr int turns_tried = 24;
            const Number own = period_of(e, x).value();
            Roots roots = real_roots(e, x, one_period(bounds, own * turns_tried));
            roots.period = own;
            roots.complete = false;
            return roots;
        }
        if (period && *period != period_of(e, x)) {
            const Bounds range = one_period(bounds, *period);
            Roots roots = real_roots(e, x, range);
            std::erase_if(roots.values,
                          [&](const Number& root) { return root == (bounds.low ? range.high : range.low); });
            roots.period = period;
            return roots;
        }
    }
    return real_roots(e, x, bounds);
}

std::vector<State> one_for_each(const State& state, SymbolId x, const Roots& roots, Effort& effort) {
    std::vector<State> successors;
    const Bounds bounds = state.bounds_of(x);
    for (const Number& root : roots.values) {
        successors.push_back(state.with({{x, root}}));
        if (!roots.period || state.echo_of) {
            continue;
        }
        // The same root a period on shows which answers repeat and which do not care.
        const int mark = ++effort.periodic_root_count;
        successors.back().periodic_roots.push_back(mark);
        for (const Number& echo : {root + *roots.period, root - *roots.period}) {
            if (bounds.holds(echo) && (echo > roots.values.back() || echo < roots.values.front())) {
                successors.push_back(state.with({{x, echo}}));
                successors.back().echo_of = mark;
            }
        }
    }
    return successors;
}

/// The candidates, the cheapest first; and an equation with few roots before one with endless ones.
std::vector<std::size_t> lone_equations(const State& state, const Incidence& incidence) {
    std::vector<std::tuple<bool, std::uint32_t, std::size_t>> ranked;
    for (std::size_t i = 0; i < incidence.size(); ++i) {
        const Row& row = state.equations[i];
        if (incidence[i].size() == 1 && !row.stuck) {
            ranked.emplace_back(period_of(row.expression, incidence[i][0]).has_value(), row.expression.size(), i);
        }
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<std::size_t> order;
    order.reserve(ranked.size());
    for (const auto& entry : ranked) {
        order.push_back(std::get<2>(entry));
    }
    return order;
}

} // namespace

Successors solve_single_unknowns(State& state, Effort& effort) {
    const Incidence incidence = incidence_of(state.equations);
    Values sure;
    for (const std::size_t i : lone_equations(state, incidence)) {
        Row& row = state.equations[i];
        const SymbolId x = incidence[i][0];
        if (sure.contains(x) || is_better_split(state, row.expression)) {
            continue;
        }
        const Roots roots = roots_in(state, fold_constants(open_peaks(row.expression)), x, effort);
        if (roots.continuum) {
            row.stuck = true;
            continue;
        }
        const bool falls_back = !roots.complete && state.untorn;
        effort.incomplete = effort.incomplete || !roots.complete;
        if (roots.values.size() == 1 && !roots.period && !falls_back) {
            sure.emplace(x, roots.values[0]);
            row.expression = 0;
        } else if (sure.empty() || roots.values.empty()) {
            const auto untorn = std::exchange(state.untorn, nullptr);
            row.expression = 0;
            std::vector<State> successors = one_for_each(state, x, roots, effort);
            if (falls_back) {
                successors.push_back(*untorn);
            }
            return successors;
        } else {
            break;
        }
    }
    if (sure.empty()) {
        return std::nullopt;
    }
    state.untorn = nullptr;
    state.assign(sure);
    return std::vector{std::move(state)};
}

} // namespace mech
