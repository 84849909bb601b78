// Regions with linear constraints, which the simplex settles exactly.
#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/draws.hpp"
#include "solve/projection.hpp"
#include "solve/region.hpp"
#include "solve/simplex.hpp"

#include <algorithm>
#include <map>

namespace mech {
namespace {

using Program = LinearProgram<Number>;
using Status = LinearOptimum<Number>::Status;

constexpr std::size_t witness_count = 3;

bool is_flat_limit(const Row& row) {
    return is_inequality(row.expression) && is_linear(row.expression[0]);
}

struct Limits {
    std::vector<Expr> margins;
    std::vector<LinearForm> forms;

    explicit Limits(const Region& region) {
        for (const Row& row : region.constraints) {
            if (is_flat_limit(row)) {
                forms.push_back(LinearForm::of(margins.emplace_back(row.expression[0])));
            }
        }
    }

    [[nodiscard]] std::vector<Row> priced(const Projection& shadow, const std::vector<Number>& prices) const {
        std::vector<Row> rows;
        for (const std::size_t i : shadow.tight(prices)) {
            rows.push_back({margins[i]});
        }
        return rows;
    }

    /// One of each two limits that face each other with no room between. The simplex would find one pair at a time.
    [[nodiscard]] std::vector<Row> pinched(Budget& budget) const {
        constexpr std::size_t most_compared = 4;
        std::vector<Row> rows;
        std::map<std::vector<SymbolId>, std::vector<std::size_t>> by_unknowns;
        for (std::size_t i = 0; i < forms.size(); ++i) {
            std::vector<std::size_t>& alike = by_unknowns[unknowns_of({forms[i]})];
            const auto faces = [&](std::size_t other) {
                budget.spend(forms[i].terms.size());
                LinearForm sum = forms[i];
                return sum.cancel(sum.terms[0].first, forms[other]).sign() > 0 && sum.terms.empty() &&
                       sum.constant.is_surely_zero();
            };
            if (!forms[i].terms.empty() && std::any_of(alike.begin(), alike.end(), faces)) {
                rows.push_back({margins[i]});
            } else if (alike.size() < most_compared) {
                alike.push_back(i);
            }
        }
        return rows;
    }
};

Program program_of(const Projection& shadow, Budget& budget) {
    const std::vector<const LinearForm*> limits = shadow.limits();
    budget.spend(limits.size() * shadow.unknowns().size() / 16);
    Program program{std::vector<Number>(shadow.unknowns().size())};
    for (const LinearForm* limit : limits) {
        program.rows.push_back(limit->dense(shadow.unknowns()));
    }
    return program;
}

/// Pushes every wall inward by the same share of its own size, as far as they will go.
LinearOptimum<Number> deepest_point(Program program, Budget& budget) {
    for (std::vector<Number>& row : program.rows) {
        const auto first = std::find_if(row.begin(), row.end(), [](const Number& n) { return !n.is_zero(); });
        const Number size = !row.back().is_zero() ? row.back() : (first != row.end() ? *first : Number(1));
        row.insert(row.end() - 1, -abs(size));
    }
    program.rows.emplace_back(program.gain.size());
    program.rows.back().insert(program.rows.back().end(), {-2, 1});
    program.gain.emplace_back(1);
    LinearOptimum<Number> deepest = maximise(program, budget);
    // The walls can always be pushed outward, so only rounding can leave it without a best.
    if (deepest.status != Status::optimal) {
        refuse_close_limits();
    }
    return deepest;
}

/// Witnesses round a point that is nearly on a wall would be too close together to show what varies.
bool has_room(const Limits& limits, const Coordinates& point) {
    return std::all_of(limits.forms.begin(), limits.forms.end(), [&](const LinearForm& form) {
        constexpr double most_bits_lost = 64;
        const Number room = form.constant + form.linear_part(point);
        return room.sign() > 0 && std::all_of(form.terms.begin(), form.terms.end(), [&](const auto& term) {
                   return (term.second * *point.find(term.first)).log2_size() < room.log2_size() + most_bits_lost;
               });
    });
}

/// A step from an inner point, in no special direction, part of the way to the nearest wall.
Values wander(const Limits& limits, const Region& region, const Coordinates& centre, std::size_t turn) {
    Draws draws(static_cast<std::uint32_t>(region.unknowns[0] * witness_count + turn));
    Coordinates step;
    for (const SymbolId id : region.unknowns) {
        const Number& start = *centre.find(id);
        step.add(id, (start.is_zero() ? Number(1) : abs(start)) *
                         Number::ratio(static_cast<std::int64_t>(draws.between(-1e6, 1e6)) | 1, 1'000'003));
    }
    Number fraction = 1;
    for (const LinearForm& form : limits.forms) {
        const Number approach = -form.linear_part(step);
        fraction =
            approach.sign() > 0 ? std::min(fraction, (form.constant + form.linear_part(centre)) / approach) : fraction;
    }
    Values point;
    const Number share = fraction * Number::ratio(static_cast<std::int64_t>(draws.between(3e5, 9e5)), 1'000'003);
    for (const SymbolId id : region.unknowns) {
        point.emplace(id, *centre.find(id) + share * *step.find(id));
    }
    return point;
}

/// By way of a shadow on no fewer than `least` unknowns.
Interior interior_within(const Limits& limits, const Region& region, std::size_t least, Budget& budget) {
    const Projection shadow(limits.forms, region.unknowns, {}, budget, least);
    const LinearOptimum<Number> deepest = deepest_point(program_of(shadow, budget), budget);
    if (deepest.value.sign() < 0) {
        return {true};
    }
    if (deepest.value.is_zero()) {
        std::vector<Row> squeezed = limits.priced(shadow, deepest.prices);
        if (region.unknowns.size() > Projection::few) {
            const std::vector<Row> more = limits.pinched(budget);
            squeezed.insert(squeezed.end(), more.begin(), more.end());
        }
        return {false, std::move(squeezed)};
    }
    const Coordinates centre = shadow.lift(deepest.point);
    if (shadow.unknowns().size() < region.unknowns.size() && !has_room(limits, centre)) {
        return interior_within(limits, region, region.unknowns.size(), budget);
    }
    Interior interior;
    for (std::size_t turn = 0; turn < witness_count; ++turn) {
        interior.witnesses.push_back(wander(limits, region, centre, turn));
    }
    return interior;
}

} // namespace

bool Region::is_polyhedron() const {
    return equations.empty() && std::all_of(constraints.begin(), constraints.end(), [](const Row& row) {
               return is_flat_limit(row) || is_exclusion(row.expression);
           });
}

std::vector<Region> regions_of(const State& state) {
    std::vector<Row> rows = state.equations;
    rows.insert(rows.end(), state.constraints.begin(), state.constraints.end());
    rows.push_back({state.objective});
    std::vector<Region> regions;
    for (Block& group : connected_groups(incidence_of(rows))) {
        Region region{std::move(group.unknowns)};
        for (const std::size_t i : group.equations) {
            if (i + 1 < rows.size()) {
                (i < state.equations.size() ? region.equations : region.constraints).push_back(rows[i]);
            }
        }
        if (!region.unknowns.empty()) {
            regions.push_back(std::move(region));
        }
    }
    return regions;
}

Interior interior_of_polyhedron(const Region& region, Budget& budget) {
    return interior_within(Limits(region), region, Projection::few, budget);
}

bool may_be_feasible(const State& state, Budget& budget) {
    State flat;
    std::copy_if(state.constraints.begin(), state.constraints.end(), std::back_inserter(flat.constraints),
                 is_flat_limit);
    const std::vector<Region> regions = regions_of(flat);
    return std::all_of(regions.begin(), regions.end(), [&](const Region& region) {
        const Projection shadow(Limits(region).forms, region.unknowns, {}, budget);
        return maximise(program_of(shadow, budget), budget).status != Status::infeasible;
    });
}

Corner maximise_over_polyhedron(const Region& region, const Expr& gain, Budget& budget) {
    const Limits limits(region);
    const Projection shadow(limits.forms, region.unknowns, symbols_of(gain), budget);
    Program program = program_of(shadow, budget);
    program.gain = LinearForm::of(gain).dense(shadow.unknowns());
    const Number constant = program.gain.back();
    program.gain.pop_back();
    const LinearOptimum<Number> optimum = maximise(program, budget);
    return optimum.status == Status::optimal ? Corner{optimum.value + constant, limits.priced(shadow, optimum.prices)}
                                             : Corner{};
}

} // namespace mech
