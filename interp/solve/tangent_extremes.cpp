#include "solve/tangent_extremes.hpp"

#include "solve/monotony.hpp"
#include "solve/simplex.hpp"

#include <algorithm>
#include <set>

namespace mech {
namespace {

using Status = LinearOptimum<Number>::Status;

LinearForm opposite_of(const LinearForm& form) {
    LinearForm opposite;
    opposite.add(-1, form);
    return opposite;
}

/// A tangent keeps its vector on one side, so a climb stops where that has no length. Returns whether any has none.
bool cross_apexes(std::vector<ConeRow>& rows, const Coordinates& point) {
    bool has_crossed = false;
    for (ConeRow& row : rows) {
        if (row.is_curved() && !row.cone.direction_at(point)) {
            std::transform(row.direction.begin(), row.direction.end(), row.direction.begin(), std::negate());
            has_crossed = true;
        }
    }
    return has_crossed;
}

struct Summit {
    LinearForm gain;
    std::vector<ConeRow> rows;
    LinearOptimum<Number> optimum;
    Coordinates point;

    [[nodiscard]] bool binds(std::size_t row) const {
        return optimum.status == Status::optimal && !optimum.prices[row].is_zero();
    }
};

class Climber {
public:
    Climber(const std::vector<ConeRow>& rows, const LinearForm& objective, Budget& budget) : budget_(budget) {
        std::vector<LinearForm> forms{objective};
        for (const ConeRow& row : rows) {
            forms.push_back(row.cone.rest);
            forms.insert(forms.end(), row.cone.parts.begin(), row.cone.parts.end());
        }
        unknowns_ = unknowns_of(forms);
    }

    /// Successive linear programs, each with the tangents at the best point of the last.
    [[nodiscard]] std::optional<Summit> climb(const std::vector<ConeRow>& rows, const LinearForm& gain) const {
        constexpr std::size_t steps_to_converge = 30;
        Summit summit{gain, rows};
        std::optional<Summit> best;
        for (std::size_t step = 0; step < steps_to_converge + rows.size(); ++step) {
            summit.optimum = maximise(program_of(summit.rows, gain), budget_);
            if (summit.optimum.status == Status::unbounded) {
                return summit;
            }
            if (summit.optimum.status == Status::infeasible || (best && summit.optimum.value <= best->optimum.value)) {
                break;
            }
            summit.point = {};
            for (std::size_t j = 0; j < unknowns_.size(); ++j) {
                summit.point.add(unknowns_[j], summit.optimum.point[j]);
            }
            if (!turn_to(summit.rows, summit.point)) {
                best = summit;
                if (!cross_apexes(summit.rows, summit.point)) {
                    break;
                }
            }
        }
        return best;
    }

    [[nodiscard]] bool reaches(const std::vector<ConeRow>& rows, const Summit& summit) const {
        const LinearOptimum<Number> kept = maximise(program_of(rows, summit.gain), budget_);
        return kept.status == summit.optimum.status &&
               (kept.status == Status::unbounded || kept.value == summit.optimum.value);
    }

    /// Whether the cones that play no part in a summit can all be slack there. If not, their tangents might fix what
    /// they themselves leave free.
    [[nodiscard]] bool leaves_room(const std::vector<ConeRow>& rows, const Summit& summit) const {
        if (summit.optimum.status == Status::unbounded) {
            return true;
        }
        std::set<std::vector<SymbolId>> binding;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (rows[i].is_curved() && summit.binds(i)) {
                binding.insert(unknowns_of(rows[i].cone.parts));
            }
        }
        LinearProgram<Number> program = program_of(rows, {});
        program.rows.push_back(LinearForm{summit.gain.terms, -summit.optimum.value}.dense(unknowns_));
        for (std::size_t i = 0; i < program.rows.size(); ++i) {
            const bool is_idle =
                i < rows.size() && rows[i].is_curved() && !binding.contains(unknowns_of(rows[i].cone.parts));
            program.rows[i].insert(program.rows[i].end() - 1, is_idle ? -1 : 0);
        }
        program.gain.emplace_back(1);
        std::vector<Number>& cap = program.rows.emplace_back(unknowns_.size());
        cap.insert(cap.end(), {-1, 1});
        const LinearOptimum<Number> room = maximise(program, budget_);
        return room.status == Status::optimal && room.value.sign() > 0;
    }

    [[nodiscard]] bool is_global(const Summit& summit) const {
        if (summit.optimum.status == Status::unbounded) {
            return true;
        }
        Differences differences;
        SymbolId seed = unknowns_.front();
        for (const ConeRow& row : summit.rows) {
            const LinearForm tangent = row.tangent();
            if (row.is_equation) {
                differences.add_equation(row.cone);
            } else if ((tangent.constant + tangent.linear_part(summit.point)).is_zero()) {
                differences.add_tight_limit(row.cone);
                seed = row.is_curved() && !tangent.terms.empty() ? tangent.terms[0].first : seed;
            }
        }
        return differences.is_greatest(summit.gain, seed);
    }

private:
    /// The rows in order, and then the opposites of the equations.
    [[nodiscard]] LinearProgram<Number> program_of(const std::vector<ConeRow>& rows, const LinearForm& gain) const {
        LinearProgram<Number> program{gain.dense(unknowns_)};
        program.gain.pop_back();
        for (const ConeRow& row : rows) {
            program.rows.push_back(row.tangent().dense(unknowns_));
        }
        for (const ConeRow& row : rows) {
            if (row.is_equation) {
                program.rows.push_back(opposite_of(row.cone.rest).dense(unknowns_));
            }
        }
        return program;
    }

    Budget& budget_;
    std::vector<SymbolId> unknowns_;
};

} // namespace

std::optional<Tangents> tangents_at_extremes(const std::vector<ConeRow>& rows, const LinearForm& objective,
                                             Budget& budget) {
    const Climber climber(rows, objective, budget);
    const std::optional<Summit> high = objective.terms.empty() ? std::nullopt : climber.climb(rows, objective);
    const std::optional<Summit> low = high ? climber.climb(rows, opposite_of(objective)) : std::nullopt;
    if (!high || !low) {
        return std::nullopt;
    }
    std::optional<Tangents> found;
    // Any tangent may do for a limit that binds at neither.
    for (const std::vector<ConeRow>* spare : {&rows, &high->rows, &low->rows}) {
        std::vector<ConeRow> chosen = *spare;
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            if (low->binds(i) || high->binds(i)) {
                chosen[i] = low->binds(i) ? low->rows[i] : high->rows[i];
            }
        }
        if (!climber.reaches(chosen, *high) || !climber.reaches(chosen, *low)) {
            continue;
        }
        if (climber.leaves_room(chosen, *high) && climber.leaves_room(chosen, *low)) {
            return Tangents{std::move(chosen), climber.is_global(*high) && climber.is_global(*low)};
        }
        found = Tangents{std::move(chosen), false};
    }
    return found;
}

} // namespace mech
