// The steps that split a state into cases.
#include "math/collect.hpp"
#include "math/convex_peak.hpp"
#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/segments.hpp"
#include "math/stationary.hpp"
#include "solve/state.hpp"

#include <algorithm>
#include <unordered_set>

namespace mech {
namespace {

/// The part of a constraint in which a switch is a switch, and not the constraint itself.
Expr subject_of(const Expr& condition) {
    if (is_exclusion(condition)) {
        return condition[0][0];
    }
    return is_inequality(condition) ? condition[0] : condition;
}

/// An innermost switch that has finitely many cases.
std::optional<std::pair<Expr, std::vector<Case>>> splittable(const State& state, const Expr& e) {
    const auto node = first_switch(e);
    if (!node) {
        return std::nullopt;
    }
    std::vector<Case> cases =
        cases_of(*node, node->is(Op::floor) || node->is(Op::turn) ? state.enclosure_of((*node)[0]) : Interval{});
    return cases.empty() ? std::nullopt : std::optional(std::pair(*node, std::move(cases)));
}

template <typename Change>
State changed(State state, const Change& change) {
    for (std::vector<Row>* rows : {&state.equations, &state.constraints}) {
        for (Row& row : *rows) {
            row.expression = change(row.expression);
        }
    }
    state.objective = change(state.objective);
    return state;
}

struct Stretch {
    std::optional<Number> low;
    std::optional<Number> high;
    bool holds_low = false;
    bool holds_high = false;
};

/// Where the conditions may change: at their roots, their poles, and the edges of their domains.
std::vector<Number> cuts_of(const std::vector<Expr>& conditions, SymbolId x, const Bounds& range, Effort& effort) {
    std::vector<Expr> deciders;
    for (const Expr& condition : conditions) {
        deciders.push_back(subject_of(condition));
        walk(subject_of(condition), [&](const Expr& node) {
            const std::vector<Expr> edges = edges_of(node);
            deciders.insert(deciders.end(), edges.begin(), edges.end());
            if (is_switch(node) && node.has_symbols()) {
                if (node.is(Op::floor) || node.is(Op::turn)) {
                    throw LimitError("a quantity that is rounded, or a wrap angle, takes too many values here: give "
                                     "its unknown a range");
                }
                const std::vector<Expr> arguments = switch_arguments(node);
                deciders.insert(deciders.end(), arguments.begin(), arguments.end());
            }
            return !node.is_binder();
        });
    }
    std::vector<Number> cuts;
    std::unordered_set<Expr, ExprHash> seen;
    std::erase_if(deciders, [&](const Expr& decider) { return !seen.insert(decider).second; });
    for (const Expr& decider : deciders) {
        effort.budget.spend(std::size_t{decider.size()} * 20);
        const Roots roots =
            is_convex_peak(decider, x) ? Roots{roots_of_convex_peak(decider)} : real_roots(decider, x, range);
        // A search that gave up has polished a great many roots on the way.
        constexpr std::size_t per_searched_root = 4000;
        effort.budget.spend(roots.complete ? 0 : roots.values.size() * per_searched_root);
        effort.incomplete = effort.incomplete || !roots.complete || roots.period;
        cuts.insert(cuts.end(), roots.values.begin(), roots.values.end());
    }
    for (const auto& end : {range.low, range.high}) {
        if (end) {
            cuts.push_back(*end);
        }
    }
    sort_distinct(cuts);
    return cuts;
}

std::vector<Stretch> stretches_where(const std::vector<Expr>& conditions, SymbolId x, const Bounds& range,
                                     Effort& effort) {
    const Expr all = apply(Op::all, conditions);
    const auto holds = [&](const Number& at) {
        return range.holds(at) && !try_evaluate_at(all, at).value_or(0).is_zero();
    };
    const std::vector<Number> cuts = cuts_of(conditions, x, range, effort);
    std::vector<Stretch> stretches;
    bool is_open = false;
    for (std::size_t i = 0; i <= cuts.size(); ++i) {
        const auto low = i > 0 ? std::optional(cuts[i - 1]) : std::nullopt;
        const auto high = i < cuts.size() ? std::optional(cuts[i]) : std::nullopt;
        const bool between = holds(point_inside({low, high}));
        if (between && !is_open) {
            stretches.push_back({low});
        }
        is_open = high && holds(*high);
        if (!between && is_open) {
            stretches.push_back({high, high, true});
        }
        if (between || is_open) {
            stretches.back().high = high;
            stretches.back().holds_high = is_open;
        }
    }
    return stretches;
}

State within(State state, SymbolId x, const Stretch& stretch) {
    const Expr unknown = Expr::symbol(x);
    if (stretch.low && stretch.high && *stretch.low == *stretch.high) {
        return state.with({{x, *stretch.low}});
    }
    if (stretch.low) {
        state.constraints.push_back(
            {apply(stretch.holds_low ? Op::non_negative : Op::positive, {unknown - *stretch.low})});
    }
    if (stretch.high) {
        state.constraints.push_back(
            {apply(stretch.holds_high ? Op::non_negative : Op::positive, {*stretch.high - unknown})});
    }
    return state;
}

} // namespace

Successors split_product(const State& state) {
    for (std::size_t i = 0; i < state.equations.size(); ++i) {
        const Expr& e = state.equations[i].expression;
        if (e.is(Op::product) && e.operands().size() > 1) {
            std::vector<State> cases{state, state};
            cases[0].equations[i] = {e[0]};
            cases[1].equations[i] = {e / e[0]};
            cases[1].constraints.push_back({negation(equals_zero(e[0]))});
            return cases;
        }
    }
    return std::nullopt;
}

Successors split_switch(const State& state, Among among) {
    const bool in_equations = among != Among::constraints;
    std::vector<Expr> subjects;
    for (const Row& row : in_equations ? state.equations : state.constraints) {
        subjects.push_back(in_equations ? row.expression : subject_of(row.expression));
    }
    if (!in_equations) {
        subjects.push_back(state.objective);
    }
    if (among == Among::equations_without_peaks) {
        std::erase_if(subjects, has_binder);
    }
    for (const Expr& subject : subjects) {
        if (open_peaks(subject) != subject) {
            return std::vector{changed(state, [](const Expr& e) { return fold_constants(open_peaks(e)); })};
        }
        if (const auto split = splittable(state, subject)) {
            std::vector<State> successors;
            for (const Case& each : split->second) {
                successors.push_back(changed(
                    state, [&](const Expr& e) { return fold_constants(replace(e, split->first, each.value)); }));
                successors.back().constraints.push_back({each.condition});
            }
            return successors;
        }
    }
    return std::nullopt;
}

Successors split_intervals(const State& state, Effort& effort, bool only_smooth) {
    std::vector<Row> rows = state.constraints;
    rows.insert(rows.end(), state.equations.begin(), state.equations.end());
    for (const Block& group : connected_groups(incidence_of(rows))) {
        const auto is_simple = [&](std::size_t i) { return is_linear(subject_of(rows[i].expression)); };
        if (group.unknowns.size() != 1 || group.equations.back() >= state.constraints.size() ||
            std::all_of(group.equations.begin(), group.equations.end(), is_simple)) {
            continue;
        }
        const auto is_rough = [&](const Expr& node) { return node.is_binder() || is_switch(node); };
        if (only_smooth && std::any_of(group.equations.begin(), group.equations.end(), [&](std::size_t i) {
                const Expr subject = subject_of(rows[i].expression);
                return find_node(subject, is_rough) && !is_convex_peak(subject, group.unknowns[0]);
            })) {
            continue;
        }
        const SymbolId x = group.unknowns[0];
        std::vector<Expr> conditions;
        std::vector<Expr> curved;
        for (const std::size_t i : group.equations) {
            conditions.push_back(rows[i].expression);
            curved.push_back(is_simple(i) ? 1 : rows[i].expression);
        }
        State rest = state;
        std::erase_if(rest.constraints, [&](const Row& row) { return contains(row.expression, x); });
        Bounds range = state.bounds_of(x);
        curved.push_back(period_of(state.objective, x) ? is_positive(state.objective) : 1);
        if (const auto period = range.low && range.high ? std::nullopt : period_of(apply(Op::all, curved), x)) {
            const bool keeps_low = range.low.has_value();
            range = one_period(range, *period);
            // The two ends of the turn are one direction.
            conditions.push_back(negation(equals_zero(Expr::symbol(x) - (keeps_low ? *range.high : *range.low))));
            rest.kept_to_one_turn.push_back(x);
        }
        std::vector<State> successors;
        for (const Stretch& stretch : stretches_where(conditions, x, range, effort)) {
            successors.push_back(within(rest, x, stretch));
        }
        return successors;
    }
    return std::nullopt;
}

} // namespace mech
