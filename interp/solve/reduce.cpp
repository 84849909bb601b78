#include "solve/reduce.hpp"

#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/axles.hpp"
#include "solve/coefficient.hpp"
#include "solve/draws.hpp"
#include "solve/indeterminate.hpp"
#include "solve/signed_factors.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t max_branches = 5000;

Branch branch_of(State state, std::vector<Region> regions) {
    Branch branch{std::move(state), {}, std::move(regions)};
    branch.values.reserve(branch.state.solved.size());
    for (auto entry = branch.state.solved.rbegin(); entry != branch.state.solved.rend(); ++entry) {
        branch.values.add(entry->first, branch.resolve(entry->second));
    }
    return branch;
}

/// Finds witnesses for every region. Limits that leave no room are equations, which makes a simpler state.
Successors finish(State& state, Effort& effort, std::vector<Branch>& branches) {
    std::vector<Region> regions = regions_of(state);
    for (Region& region : regions) {
        if (!region.is_polyhedron()) {
            continue;
        }
        Interior interior = interior_of_polyhedron(region, effort.budget);
        if (interior.is_empty) {
            return std::vector<State>{};
        }
        if (interior.witnesses.empty()) {
            state.equations.insert(state.equations.end(), interior.squeezed.begin(), interior.squeezed.end());
            std::vector<State> squeezed;
            squeezed.push_back(std::move(state));
            return squeezed;
        }
        region.witnesses = std::move(interior.witnesses);
    }
    for (Region& region : regions) {
        if (region.witnesses.empty() && (region.witnesses = search_for_witnesses(region, effort)).empty()) {
            effort.incomplete = true;
            return std::vector<State>{};
        }
    }
    branches.push_back(branch_of(std::move(state), std::move(regions)));
    return std::vector<State>{};
}

/// Then nothing is left but to finish, which finds out whether there is room.
bool is_polyhedral(const State& state) {
    return state.equations.empty() && is_linear(state.objective) &&
           std::all_of(state.constraints.begin(), state.constraints.end(),
                       [](const Row& row) { return is_inequality(row.expression) && is_linear(row.expression[0]); });
}

/// The cheapest sound step that applies.
std::vector<State> step(State state, Effort& effort, std::vector<Branch>& branches) {
    do {
        if (!normalise(state, effort)) {
            return {};
        }
        if (auto region = sample_indeterminate(state, effort.budget)) {
            if (normalise(state, effort)) {
                branches.push_back(branch_of(std::move(state), {std::move(*region)}));
            }
            return {};
        }
        if (Successors flattened = flatten_axles(state, effort, branches)) {
            return std::move(*flattened);
        }
    } while (solve_linear(state, effort));
    if (!is_polyhedral(state) && !may_be_feasible(state, effort.budget)) {
        return {};
    }
    Successors next = solve_single_unknowns(state, effort);
    next = next ? std::move(next) : split_product(state);
    next = next ? std::move(next) : cancel_positive_factors(state);
    next = next ? std::move(next) : split_switch(state, Among::equations_without_peaks);
    next = next ? std::move(next) : solve_round_peaks(state);
    next = next ? std::move(next) : split_switch(state, Among::equations);
    next = next ? std::move(next) : solve_block(state, effort);
    next = next ? std::move(next) : solve_loose(state);
    next = next ? std::move(next) : bound_coefficient(state, effort.budget);
    next = next ? std::move(next) : split_intervals(state, effort, true);
    next = next ? std::move(next) : split_switch(state, Among::constraints);
    next = next ? std::move(next) : split_intervals(state, effort, false);
    next = next ? std::move(next) : finish(state, effort, branches);
    return std::move(next).value();
}

} // namespace

Expr Branch::resolve(const Expr& e) const {
    if (e.is_number()) {
        return e;
    }
    return Substitution([&](SymbolId id) { return values.copy_of(id); }, Substitution::Constants::numeric)(e);
}

std::size_t Branch::witness_count() const {
    std::size_t count = 3;
    for (const Region& region : regions) {
        count = std::max(count, region.witnesses.size());
    }
    return count;
}

Expr Branch::at_witness(const Expr& resolved, std::size_t turn) const {
    const std::vector<SymbolId> free = symbols_of(resolved);
    return Substitution(
        [&](SymbolId id) -> std::optional<Expr> {
            if (!std::binary_search(free.begin(), free.end(), id)) {
                return std::nullopt;
            }
            for (const Region& region : regions) {
                if (std::binary_search(region.unknowns.begin(), region.unknowns.end(), id)) {
                    return region.witnesses[turn % region.witnesses.size()].at(id);
                }
            }
            // Nothing limits this one.
            Draws draws(id * 31U + static_cast<std::uint32_t>(turn));
            return Number::ratio(static_cast<std::int64_t>(draws.between(1e5, 9e5)), 1'000'003);
        },
        Substitution::Constants::numeric)(resolved);
}

std::vector<Branch> reduce(State start, Effort& effort) {
    std::vector<Branch> branches;
    std::vector<State> open;
    open.push_back(std::move(start));
    while (!open.empty()) {
        State state = std::move(open.back());
        open.pop_back();
        effort.budget.spend(50 + 10 * state.equations.size() + state.solved.size());
        std::vector<State> next = step(std::move(state), effort, branches);
        std::move(next.rbegin(), next.rend(), std::back_inserter(open));
        if (open.size() + branches.size() > max_branches) {
            throw LimitError("these equations have too many solutions or cases to list: narrow them with constraints");
        }
    }
    return branches;
}

} // namespace mech
