#include "solve/axles.hpp"

#include "math/collect.hpp"
#include "solve/monotony.hpp"
#include "solve/tangent_extremes.hpp"

#include <algorithm>
#include <set>

namespace mech {
namespace {

/// The other steps do as well with fewer, and can still give a complete answer with a few more.
constexpr std::size_t least_axles = 4;
constexpr std::size_t least_axles_unproved = 16;
constexpr std::size_t most_iterations = 30;

LinearForm substituted(const LinearForm& form, const FlatMap<SymbolId, LinearForm>& values) {
    LinearForm result{{}, form.constant};
    for (const auto& [id, coefficient] : form.terms) {
        Allowance::spend(10 * result.terms.size());
        result.add(coefficient, values.copy_of(id).value_or(LinearForm{{{id, 1}}, {}}));
    }
    return result;
}

class Tackle {
public:
    Tackle(const State& state, Budget& budget) : budget_(budget) {
        for (std::size_t row = 0; row < state.equations.size(); ++row) {
            read(true, row, Cone::of(state.equations[row].expression));
        }
        for (std::size_t row = 0; row < state.constraints.size(); ++row) {
            const Expr& condition = state.constraints[row].expression;
            read(false, row, is_inequality(condition) ? Cone::of(condition[0]) : std::nullopt);
        }
    }

    [[nodiscard]] bool has_cones() const {
        return std::any_of(rows_.begin(), rows_.end(), std::mem_fn(&ConeRow::is_curved));
    }

    enum class Outcome : std::uint8_t { failed, unproved, proved, inner_part };

    Outcome find_tangents(const Expr& objective) {
        write_in_tensions();
        const auto is_exact = [&](ConeRow& row) { return !row.is_curved() || flatten_to_ratio(row); };
        if (std::all_of(rows_.begin(), rows_.end(), is_exact)) {
            return Outcome::proved;
        }
        const auto has_curved = [&](bool is_equation) {
            return std::any_of(rows_.begin(), rows_.end(),
                               [&](const ConeRow& row) { return row.is_curved() && row.is_equation == is_equation; });
        };
        if (!has_curved(false)) {
            return touch_solution();
        }
        if (has_curved(true) || has_other_rows_ || !is_linear(objective)) {
            return Outcome::failed;
        }
        if (objective.is_number()) {
            return Outcome::inner_part;
        }
        auto touched = tangents_at_extremes(rows_, substituted(LinearForm::of(objective), eliminated_), budget_);
        if (!touched) {
            return Outcome::failed;
        }
        rows_ = std::move(touched->rows);
        return touched->is_proved ? Outcome::proved : Outcome::unproved;
    }

    void rewrite(State& state) const {
        for (const std::size_t row : used_equations_) {
            state.equations[row].expression = 0;
        }
        for (const ConeRow& row : rows_) {
            if (row.is_curved() && row.is_equation) {
                state.equations[row.place].expression = row.tangent().expression();
            } else if (row.is_curved()) {
                Expr& condition = state.constraints[row.place].expression;
                condition = apply(condition.op(), {row.tangent().expression()});
            }
        }
        Values values;
        for (const auto& [id, value] : eliminated_) {
            values.emplace(id, value.expression());
        }
        state.assign(values);
    }

private:
    void read(bool is_equation, std::size_t row, std::optional<Cone> cone) {
        // The tangents to a cone of friction in space lie outside it.
        if (!cone || (!is_equation && cone->weight.sign() < 0)) {
            has_other_rows_ = true;
            return;
        }
        const LinearForm& form = cone->rest;
        if (!is_equation && cone->parts.empty() && form.terms.size() == 1 && form.terms[0].second.sign() > 0 &&
            form.constant.sign() <= 0) {
            tensions_.insert(form.terms[0].first);
        }
        rows_.push_back({is_equation, row, std::move(*cone)});
    }

    /// Eliminates every unknown that it can but the tensions, so that each axle ties one tension to the next.
    void write_in_tensions() {
        const auto is_tension = [&](SymbolId id) { return tensions_.contains(id); };
        std::vector<std::size_t> rows;
        std::vector<LinearForm> forms;
        for (const ConeRow& row : rows_) {
            if (row.is_equation && !row.is_curved()) {
                rows.push_back(row.place);
                forms.push_back(row.cone.rest);
            }
        }
        const Elimination trial = eliminate(forms, is_tension, budget_);
        std::vector<LinearForm> used;
        for (std::size_t i = 0; i < trial.solved.size(); ++i) {
            if (!is_tension(trial.solved[i].first)) {
                used.push_back(forms[trial.pivot_order[i]]);
                used_equations_.insert(rows[trial.pivot_order[i]]);
            }
        }
        for (const auto& [id, value] : eliminate(std::move(used), is_tension, budget_).solved) {
            eliminated_.add(id, value);
        }
        std::erase_if(rows_,
                      [&](const ConeRow& row) { return row.is_equation && used_equations_.contains(row.place); });
        Coordinates equal_tensions;
        for (ConeRow& row : rows_) {
            row.cone.rest = substituted(row.cone.rest, eliminated_);
            for (LinearForm& part : row.cone.parts) {
                part = substituted(part, eliminated_);
            }
            for (const SymbolId id : row.cone.unknowns()) {
                // So large that no weight counts beside them.
                constexpr int start = 1'000'000'000;
                equal_tensions.add(id, start);
                if (row.is_curved()) {
                    curved_unknowns_.insert(id);
                }
            }
            row.direction.resize(row.cone.parts.size());
            row.turn_to(equal_tensions);
        }
    }

    /// With no weight on it, an axle bounds or sets the ratio of two tensions, and one tangent does for all sizes.
    bool flatten_to_ratio(ConeRow& row) const {
        const std::vector<SymbolId> ids = row.cone.unknowns();
        if (ids.size() != 2 || !tensions_.contains(ids[0]) || !tensions_.contains(ids[1]) ||
            !row.cone.is_homogeneous() || row.cone.trend_in(ids[0]) * row.cone.trend_in(ids[1]) != -1) {
            return false;
        }
        for (std::size_t iteration = 0; iteration < most_iterations; ++iteration) {
            const LinearForm tangent = row.tangent();
            Coordinates point;
            point.add(ids[0], abs(tangent.coefficient(ids[1])));
            point.add(ids[1], abs(tangent.coefficient(ids[0])));
            if (!row.turn_to(point)) {
                return true;
            }
        }
        return false;
    }

    /// Newton's method, for equations that fix every unknown of the cones.
    Outcome touch_solution() {
        std::vector<const ConeRow*> equations;
        for (const ConeRow& row : rows_) {
            if (row.is_equation) {
                equations.push_back(&row);
            }
        }
        for (std::size_t iteration = 0; iteration < most_iterations; ++iteration) {
            std::vector<LinearForm> forms(equations.size());
            std::transform(equations.begin(), equations.end(), forms.begin(), std::mem_fn(&ConeRow::tangent));
            const Elimination step = eliminate(
                std::move(forms), [](SymbolId) { return false; }, budget_);
            Coordinates point;
            for (const auto& [id, value] : step.solved) {
                if (value.terms.empty()) {
                    point.add(id, value.constant);
                }
            }
            if (!std::all_of(curved_unknowns_.begin(), curved_unknowns_.end(),
                             [&](SymbolId id) { return point.contains(id); })) {
                return Outcome::failed;
            }
            if (!turn_to(rows_, point)) {
                Differences differences;
                for (const std::size_t row : step.pivot_order) {
                    differences.add_equation(equations[row]->cone);
                }
                return differences.fixes({curved_unknowns_.begin(), curved_unknowns_.end()}) ? Outcome::proved
                                                                                             : Outcome::unproved;
            }
        }
        return Outcome::failed;
    }

    Budget& budget_;
    std::vector<ConeRow> rows_;
    bool has_other_rows_ = false;
    /// The unknowns that may not be negative.
    std::set<SymbolId> tensions_;
    std::set<SymbolId> curved_unknowns_;
    FlatMap<SymbolId, LinearForm> eliminated_;
    std::set<std::size_t> used_equations_;
};

/// Whether no axle is about to turn at a witness. The tangents then leave as much free as the cones do.
bool is_clear_of_axles(const State& flattened, const Branch& branch) {
    return std::all_of(flattened.constraints.begin(), flattened.constraints.end(), [&](const Row& row) {
        if (row.source == nullptr || row.source->origin.law != Law::axle_grip || !is_inequality(row.expression)) {
            return true;
        }
        return branch.at_witness(branch.resolve(is_positive(row.expression[0])), 0).is_one();
    });
}

std::size_t axle_count(const State& state) {
    std::set<PartRef> pulleys;
    for (const std::vector<Row>* rows : {&state.equations, &state.constraints}) {
        for (const Row& row : *rows) {
            const Origin* origin = row.source != nullptr ? &row.source->origin : nullptr;
            if (origin != nullptr && (origin->law == Law::turning_axle || origin->law == Law::axle_grip) &&
                !is_linear(is_inequality(row.expression) ? row.expression[0] : row.expression)) {
                pulleys.insert(origin->subject);
            }
        }
    }
    return pulleys.size();
}

} // namespace

Successors flatten_axles(const State& state, Effort& effort, std::vector<Branch>& branches) {
    using Outcome = Tackle::Outcome;
    const std::size_t count = axle_count(state);
    if (count < least_axles) {
        return std::nullopt;
    }
    Tackle tackle(state, effort.budget);
    const Outcome outcome = tackle.has_cones() ? tackle.find_tangents(state.objective) : Outcome::failed;
    if (outcome == Outcome::failed || (outcome != Outcome::proved && count < least_axles_unproved)) {
        return std::nullopt;
    }
    std::vector<State> successors{state};
    tackle.rewrite(successors[0]);
    if (outcome != Outcome::inner_part) {
        effort.incomplete = effort.incomplete || outcome == Outcome::unproved;
        return successors;
    }
    std::vector<Branch> inner = reduce(successors[0], effort);
    if (inner.size() != 1 || !inner[0].state.misses.empty() || !is_clear_of_axles(successors[0], inner[0])) {
        return std::nullopt;
    }
    // Whoever goes on from this branch must have the whole of it.
    inner[0].state = state;
    branches.push_back(std::move(inner[0]));
    return std::vector<State>{};
}

} // namespace mech
