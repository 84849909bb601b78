#include "solve/indeterminate.hpp"

#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/draws.hpp"
#include "solve/linear.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t least_equations = 100;
constexpr std::size_t least_redundants = 40;

bool has_many_redundants(const State& state) {
    if (state.equations.size() < least_equations || !state.objective.is_number()) {
        return false;
    }
    std::vector<bool> is_seen;
    std::size_t unknown_count = 0;
    for (const Row& row : state.equations) {
        const Expr& e = row.expression;
        if (!is_linear(e)) {
            return false;
        }
        Allowance::spend(5 * std::size_t{e.size()});
        for (const Expr& term : e.is(Op::sum) ? e.operands() : std::span<const Expr>()) {
            const SymbolId id = term.factors()[0].id();
            is_seen.resize(std::max<std::size_t>(is_seen.size(), id + 1));
            unknown_count += is_seen[id] ? 0 : 1;
            is_seen[id] = true;
        }
    }
    return unknown_count >= state.equations.size() + least_redundants;
}

/// Redundants of about the size of the loads lose no digits of what is determinate.
Number scale_of(const std::vector<LinearForm>& equations) {
    Number largest;
    for (const LinearForm& equation : equations) {
        largest = std::max(largest, abs(equation.constant));
    }
    return largest.is_zero() ? Number(1) : pow(2, static_cast<int>(largest.log2_size()));
}

std::vector<Values> witnesses_of(const Elimination& plane, const Number& scale) {
    constexpr std::size_t witness_count = 3;
    std::vector<Values> witnesses(witness_count);
    Draws draws(1);
    for (Values& witness : witnesses) {
        Coordinates place;
        for (const SymbolId axis : axes_of_plane) {
            place.add(axis, scale * Number::ratio(static_cast<std::int64_t>(draws.between(-1e3, 1e3)), 1 << 30));
        }
        for (const auto& [unknown, value] : plane.solved) {
            if (!value.terms.empty()) {
                Allowance::spend(300);
                witness.emplace(unknown, value.constant + value.linear_part(place));
            }
        }
    }
    return witnesses;
}

} // namespace

std::optional<Region> sample_indeterminate(State& state, Budget& budget) {
    if (!has_many_redundants(state)) {
        return std::nullopt;
    }
    std::vector<LinearForm> equations;
    equations.reserve(state.equations.size());
    for (const Row& row : state.equations) {
        equations.push_back(LinearForm::of(row.expression));
    }
    const Elimination plane = plane_of_solutions(equations, budget);
    Values fixed;
    Region region;
    for (const auto& [unknown, value] : plane.solved) {
        if (value.terms.empty()) {
            fixed.emplace(unknown, value.constant);
        } else {
            region.unknowns.push_back(unknown);
        }
    }
    for (const Row& row : state.constraints) {
        const std::vector<SymbolId> ids = symbols_of(row.expression);
        if (!std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return fixed.contains(id); })) {
            return std::nullopt;
        }
    }
    state.assign(fixed);
    for (const std::size_t row : plane.contradictions) {
        state.equations[row].expression = 1;
    }
    std::sort(region.unknowns.begin(), region.unknowns.end());
    // The unknowns less the equations of a region are its degree of freedom.
    for (std::size_t i = 0; i < plane.pivot_order.size(); ++i) {
        if (!plane.solved[i].second.terms.empty()) {
            region.equations.push_back(state.equations[plane.pivot_order[i]]);
        }
    }
    region.witnesses = witnesses_of(plane, scale_of(equations));
    return region;
}

} // namespace mech
