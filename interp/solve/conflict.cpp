#include "solve/conflict.hpp"

#include "math/collect.hpp"
#include "solve/extreme.hpp"
#include "solve/linear.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t most_candidates = 400;

class Detective {
public:
    Detective(const System& system, Inliner& inliner, const Solution& failed)
        : system_(system), inliner_(inliner), budget_(failed.effort.budget) {
        for (const Relation* relation : failed.relations) {
            (relation->is_equation ? equations_ : limits_).push_back(relation);
        }
    }

    Conflict run(const Solution& failed) {
        Conflict conflict{failed.effort.incomplete ? Conflict::Kind::not_found : Conflict::Kind::no_root,
                          failed.relations};
        try {
            if (linear_contradiction(conflict)) {
                return conflict;
            }
            if (limits_.empty() ? !failed.effort.incomplete : is_impossible(equations_)) {
                conflict.culprits = smallest({}, equations_);
                const bool contradicts =
                    Solution(system_, inliner_, conflict.culprits, budget_).effort.met_contradiction;
                conflict.kind = contradicts ? Conflict::Kind::contradiction : Conflict::Kind::no_root;
            } else if (!failed.effort.incomplete) {
                conflict = {Conflict::Kind::limits, limits_};
                conflict.culprits = smallest(equations_, limits_);
                measure_shortfall(conflict);
            }
        } catch (const LimitError&) {
            // What is known so far is true, only less sharp.
        } catch (const DomainError&) {
        }
        return conflict;
    }

private:
    bool is_impossible(const Relations& relations) {
        const Solution trial(system_, inliner_, relations, budget_);
        return trial.branches.empty() && !trial.effort.incomplete;
    }

    /// Leaves out each candidate that the conflict can do without. The later ones go first, and of
    /// two that say the same, the one that names a rope or a surface stays.
    Relations smallest(const Relations& given, Relations candidates) {
        std::stable_partition(candidates.begin(), candidates.end(), [](const Relation* r) {
            return r->origin.law == Law::taut || r->origin.law == Law::seated || r->origin.law == Law::pressing ||
                   r->origin.law == Law::geometry;
        });
        for (std::size_t i = candidates.size(); candidates.size() <= most_candidates && i-- > 0;) {
            Relations trial = candidates;
            trial.erase(trial.begin() + static_cast<std::ptrdiff_t>(i));
            Relations whole = given;
            whole.insert(whole.end(), trial.begin(), trial.end());
            if (is_impossible(whole)) {
                candidates = std::move(trial);
            }
        }
        return candidates;
    }

    bool linear_contradiction(Conflict& conflict) {
        Relations linear;
        std::vector<LinearForm> forms;
        for (const Relation* relation : equations_) {
            if (const Expr e = inliner_(relation->expression); is_linear(e)) {
                linear.push_back(relation);
                forms.push_back(LinearForm::of(e));
            }
        }
        const Elimination elimination = eliminate(
            forms, [](SymbolId) { return false; }, budget_, History::kept);
        for (const std::size_t row : elimination.contradictions) {
            Allowance::spend(30 * linear.size());
            Conflict found{Conflict::Kind::contradiction};
            const std::vector<Number> weights = elimination.weights_of(row);
            Number total;
            for (std::size_t i = 0; i < linear.size(); ++i) {
                if (!weights[i].is_zero()) {
                    found.culprits.push_back(linear[i]);
                    found.weights.push_back(weights[i]);
                    total += weights[i] * forms[i].constant;
                }
            }
            for (Number& weight : found.weights) {
                weight *= total.sign();
            }
            // One that rounded data excuse is not the reason.
            if (is_impossible(found.culprits)) {
                conflict = std::move(found);
                return true;
            }
        }
        return false;
    }

    void measure_shortfall(Conflict& conflict) {
        if (conflict.culprits.size() == 1 && is_inequality(conflict.culprits[0]->expression)) {
            const auto& yielding = conflict.culprits[0]->origin.yielding;
            const Expr measure =
                yielding && yielding->overhang ? -*yielding->overhang : conflict.culprits[0]->expression[0];
            Solution free(system_, inliner_, equations_, budget_);
            conflict.margin = free.branches.size() == 1 ? free.read(free.branches[0], measure).value : std::nullopt;
        }
        const auto has_friction = [](const Relation* r) {
            return r->origin.yielding && r->origin.yielding->coefficient;
        };
        if (std::none_of(conflict.culprits.begin(), conflict.culprits.end(), has_friction)) {
            return;
        }
        const Expr factor = Expr::symbol(system_.friction_factor.value());
        std::vector<Relation> rougher{{is_non_negative(factor - 1), false}};
        for (const Relation* limit : limits_) {
            const bool is_culprit =
                std::any_of(conflict.culprits.begin(), conflict.culprits.end(),
                            [&](const Relation* culprit) { return culprit->origin.span == limit->origin.span; });
            if (!has_friction(limit) || is_culprit) {
                rougher.push_back({has_friction(limit) ? limit->origin.yielding->with_factor : limit->expression, false,
                                   limit->origin});
            }
        }
        Relations relations = equations_;
        for (const Relation& relation : rougher) {
            relations.push_back(&relation);
        }
        Solution solution(system_, inliner_, relations, budget_, factor);
        conflict.is_beyond_friction = solution.branches.empty() && !solution.effort.incomplete;
        conflict.friction_factor = best_of(extremes_of(solution, -1), -1).value;
    }

    const System& system_;
    Inliner& inliner_;
    Budget& budget_;
    Relations equations_;
    Relations limits_;
};

} // namespace

Conflict find_conflict(const System& system, Inliner& inliner, const Solution& failed) {
    return Detective(system, inliner, failed).run(failed);
}

} // namespace mech
