#include "solve/extreme.hpp"

#include "math/collect.hpp"
#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/segments.hpp"
#include "math/stationary.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr const char* no_value = "this quantity has no value anywhere in its range";

/// The solutions of a branch at which some more equations hold.
Extreme where(Solution& solution, const Branch& branch, const Number& value, const std::vector<Row>& equations) {
    State state = branch.state;
    state.equations.insert(state.equations.end(), equations.begin(), equations.end());
    Extreme extreme{value, true, true, solution.refine(state)};
    if (extreme.states.empty()) {
        extreme.is_reached = false;
        std::erase_if(state.constraints, [](const Row& row) { return is_exclusion(row.expression); });
        for (Row& row : state.constraints) {
            row.expression = row.expression.is(Op::positive) ? is_non_negative(row.expression[0]) : row.expression;
        }
        extreme.states = reduce(std::move(state), solution.effort);
    }
    return extreme;
}

const Region& region_of(const Branch& branch, SymbolId free) {
    return *std::find_if(branch.regions.begin(), branch.regions.end(),
                         [&](const Region& r) { return r.witnesses[0].contains(free); });
}

Bounds range_in(const Region& polyhedron, SymbolId x, Budget& budget) {
    const auto below = maximise_over_polyhedron(polyhedron, -Expr::symbol(x), budget).value;
    return {below ? std::optional(-*below) : std::nullopt,
            maximise_over_polyhedron(polyhedron, Expr::symbol(x), budget).value};
}

/// Of a gain with one unknown, which is free over a range.
Extreme highest_of_curve(Solution& solution, const Branch& branch, const Expr& gain, SymbolId x, Bounds range) {
    const auto period = range.low && range.high ? std::nullopt : period_of(gain, x);
    const bool keeps_low = range.low.has_value();
    range = period ? one_period(range, *period) : range;
    const Summits summits = summits_of(gain, x, range);
    if (summits.is_unbounded) {
        return {};
    }
    if (!summits.height) {
        throw DomainError(no_value);
    }
    std::vector<Extreme> places{{summits.height, false}};
    if (summits.is_level) {
        places.push_back(where(solution, branch, *summits.height, {{gain - *summits.height}}));
    }
    for (std::size_t i = 0; i < summits.reached_at.size() && !summits.is_level; ++i) {
        places.push_back(where(solution, branch, *summits.height, {{Expr::symbol(x) - summits.reached_at[i]}}));
    }
    // The two ends of one period are one place.
    if (period && places.size() > 2 && summits.reached_at.front() + *period == summits.reached_at.back() &&
        places[1].is_reached && places.back().is_reached) {
        places.erase(keeps_low ? places.end() - 1 : places.begin() + 1);
    }
    Extreme best = best_of(std::move(places), 1);
    best.is_proved = summits.is_proved;
    return best;
}

/// With each strict limit kept at a share of the margin that it has at a witness.
std::optional<FoundMaximum> search_clear_of_limits(Solution& solution, const Branch& branch, Region region,
                                                   const Expr& gain, const Number& share) {
    for (Row& row : region.constraints) {
        if (row.expression.is(Op::positive)) {
            const Expr& margin = row.expression[0];
            row.expression = is_non_negative(margin - share * branch.at_witness(margin, 0));
        }
    }
    try {
        solution.effort.budget.refill();
        return search_for_maximum(region, gain, solution.effort);
    } catch (const LimitError&) {
        return std::nullopt;
    }
}

/// A search takes a strict limit as reached, where the other limits may fall away. If the best does not move as the
/// limit is neared, then what the search found on it belongs to no solution.
std::optional<FoundMaximum> best_within_strict_limits(Solution& solution, const Branch& branch, const Region& region,
                                                      const Expr& gain) {
    if (std::none_of(region.constraints.begin(), region.constraints.end(),
                     [](const Row& row) { return row.expression.is(Op::positive); })) {
        return std::nullopt;
    }
    auto far = search_clear_of_limits(solution, branch, region, gain, Number::ratio(1, 10));
    const auto near = far && far->value ? search_clear_of_limits(solution, branch, region, gain, Number::ratio(1, 1000))
                                        : std::nullopt;
    return near && near->value == far->value ? far : std::nullopt;
}

Extreme extreme_of(FoundMaximum found, const Branch& branch, std::size_t region) {
    Extreme extreme{found.value, false, false};
    for (std::vector<Values>& place : found.places) {
        Branch& state = extreme.states.emplace_back(branch);
        state.is_sampled = true;
        state.regions[region].witnesses = std::move(place);
        const auto& limits = state.regions[region].constraints;
        extreme.is_reached = extreme.is_reached || std::all_of(limits.begin(), limits.end(), [&](const Row& row) {
                                 return state.at_witness(row.expression, 0).is_one();
                             });
    }
    return extreme;
}

Extreme searched(Solution& solution, const Branch& branch, std::size_t region, const Expr& gain) {
    const Region& space = branch.regions[region];
    Extreme extreme;
    try {
        extreme = extreme_of(search_for_maximum(space, gain, solution.effort), branch, region);
    } catch (const LimitError&) {
        if (auto within = best_within_strict_limits(solution, branch, space, gain)) {
            return extreme_of(std::move(*within), branch, region);
        }
        throw;
    }
    auto within = extreme.is_reached ? std::nullopt : best_within_strict_limits(solution, branch, space, gain);
    return within ? extreme_of(std::move(*within), branch, region) : extreme;
}

Extreme highest_on(Solution& solution, const Branch& branch, const Expr& gain);

/// A rounded quantity is greatest on the step where the quantity itself is.
Extreme highest_step(Solution& solution, const Branch& branch, const Expr& gain) {
    const Expr& step = gain.factors()[0];
    const int way = gain.coefficient().sign();
    Extreme smooth = highest_on(solution, branch, sum({way * step[0]}));
    if (!smooth.value) {
        return smooth;
    }
    const Number edge = *smooth.value * way;
    const Number level = floor(edge) - (way > 0 && !smooth.is_reached && floor(edge) == edge ? 1 : 0);
    Extreme extreme = where(solution, branch, level * gain.coefficient(), {{step - level}});
    extreme.is_proved = smooth.is_proved;
    return extreme;
}

/// If the best that the linear constraints allow meets the others too, nothing can beat it.
std::optional<Extreme> best_of_relaxation(Solution& solution, const Branch& branch, const Region& region,
                                          const Expr& gain) {
    const Corner corner = maximise_over_polyhedron(region, gain, solution.effort.budget);
    if (!corner.value) {
        return std::nullopt;
    }
    State state = branch.state;
    state.equations.insert(state.equations.end(), corner.binding.begin(), corner.binding.end());
    const bool was_incomplete = solution.effort.incomplete;
    std::vector<Branch> states = solution.refine(std::move(state));
    solution.effort.incomplete = was_incomplete;
    return states.empty() ? std::nullopt : std::optional(Extreme{corner.value, true, true, std::move(states)});
}

Extreme highest_on(Solution& solution, const Branch& branch, const Expr& gain) {
    if (gain.is(Op::undefined)) {
        throw DomainError(gain.reason());
    }
    const std::vector<SymbolId> unknowns = symbols_of(gain);
    if (unknowns.empty()) {
        return {gain.value(), true, true, {branch}};
    }
    if (gain.factors().size() == 1 && gain.factors()[0].is(Op::floor)) {
        return highest_step(solution, branch, gain);
    }
    const Region& region = region_of(branch, unknowns[0]);
    Budget& budget = solution.effort.budget;
    if (region.is_polyhedron() && is_linear(gain)) {
        const Corner corner = maximise_over_polyhedron(region, gain, budget);
        return corner.value ? where(solution, branch, *corner.value, corner.binding) : Extreme{};
    }
    const bool is_stepped = first_switch(gain).has_value();
    if (region.is_polyhedron() && unknowns.size() == 1) {
        const Bounds range = range_in(region, unknowns[0], budget);
        if (!is_stepped || (range.low && range.high)) {
            return highest_of_curve(solution, branch, gain, unknowns[0], range);
        }
    }
    if (is_stepped) {
        throw LimitError("a quantity that is rounded takes too many values here: give its unknown a range");
    }
    if (auto relaxed = is_linear(gain) ? best_of_relaxation(solution, branch, region, gain) : std::nullopt) {
        return std::move(*relaxed);
    }
    return searched(solution, branch, static_cast<std::size_t>(&region - branch.regions.data()), gain);
}

/// The parts of a branch on each side of the poles of its objective, between which a range may have a gap. None if it
/// has no pole, or very many.
std::vector<Branch> between_poles(Solution& solution, const Branch& branch) {
    constexpr std::size_t most_poles = 12;
    const Expr& objective = branch.state.objective;
    const std::vector<SymbolId> unknowns = symbols_of(objective);
    if (unknowns.size() != 1 || is_linear(objective) || first_switch(objective) || has_binder(objective) ||
        !region_of(branch, unknowns[0]).is_polyhedron()) {
        return {};
    }
    const Bounds range = range_in(region_of(branch, unknowns[0]), unknowns[0], solution.effort.budget);
    Roots poles = singular_points(objective, unknowns[0], range);
    std::erase_if(poles.values, [&](const Number& at) {
        return at == range.low || at == range.high || try_evaluate_at(objective, at);
    });
    std::vector<Branch> parts;
    if (poles.values.empty() || poles.values.size() > most_poles || !poles.complete) {
        return parts;
    }
    const Expr x = Expr::symbol(unknowns[0]);
    for (std::size_t i = 0; i <= poles.values.size(); ++i) {
        State part = branch.state;
        part.constraints.push_back({i > 0 ? is_positive(x - poles.values[i - 1]) : 1});
        part.constraints.push_back({i < poles.values.size() ? is_positive(poles.values[i] - x) : 1});
        for (Branch& side : solution.refine(std::move(part))) {
            if (side.at_witness(objective, 0).is_number()) {
                parts.push_back(std::move(side));
            }
        }
    }
    return parts;
}

} // namespace

std::vector<Extreme> extremes_of(Solution& solution, int way) {
    std::vector<Extreme> extremes;
    for (const Branch& whole : solution.branches) {
        const std::vector<Branch> parts = between_poles(solution, whole);
        for (const Branch& branch : parts.empty() ? std::span(&whole, 1) : std::span(parts)) {
            Extreme& extreme = extremes.emplace_back(highest_on(solution, branch, sum({way * branch.state.objective})));
            extreme.value = extreme.value ? std::optional(*extreme.value * way) : std::nullopt;
        }
    }
    return extremes;
}

Extreme best_of(std::vector<Extreme> extremes, int way) {
    if (extremes.empty()) {
        throw DomainError(no_value);
    }
    Extreme best = std::move(extremes[0]);
    bool is_proved = best.is_proved;
    for (std::size_t i = 1; i < extremes.size() && best.value; ++i) {
        Extreme& rival = extremes[i];
        is_proved = is_proved && rival.is_proved;
        const int lead = rival.value ? (*rival.value - *best.value).sign() * way : 1;
        if (lead > 0 || (lead == 0 && rival.is_reached && !best.is_reached)) {
            best = std::move(rival);
        } else if (lead == 0 && rival.is_reached == best.is_reached) {
            std::move(rival.states.begin(), rival.states.end(), std::back_inserter(best.states));
        }
    }
    best.is_proved = best.value ? is_proved : best.is_proved;
    return best;
}

Relations binding_at(Solution& solution, const Extreme& extreme) {
    Relations binding;
    for (const Relation* relation : solution.relations) {
        const auto is_met = [&](const Branch& state) {
            return solution.read(state, relation->expression[0]).value == Number();
        };
        if (!relation->is_equation && is_inequality(relation->expression) && !extreme.states.empty() &&
            std::all_of(extreme.states.begin(), extreme.states.end(), is_met)) {
            binding.push_back(relation);
        }
    }
    return binding;
}

} // namespace mech
