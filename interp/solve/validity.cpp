#include "solve/validity.hpp"

#include "math/collect.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "solve/regimes.hpp"
#include "solve/share.hpp"

#include <algorithm>

namespace mech {
namespace {

/// Of the allowance of a script, for each formula.
constexpr double share_for_points = 0.04;
constexpr double share_for_trials = 0.04;
constexpr std::size_t trials_for_each_pattern = 3;

bool holds(const std::vector<Number>& values, const Number& value) {
    return std::find(values.begin(), values.end(), value) != values.end();
}

/// Nothing where it has none. Throws LimitError where too few digits are left to compare it with anything.
std::optional<Number> sure_value_at(const Expr& e, const Assignment& point) {
    try {
        Number value = Evaluator([&](SymbolId id) { return point.at(id); })(e);
        if (value.is_doubtful()) {
            throw LimitError("too few digits");
        }
        return value;
    } catch (const DomainError&) {
        return std::nullopt;
    }
}

enum class Standing : std::uint8_t { spurious, ruled_out, solution };

/// What elimination says of one point.
struct Forecast {
    Assignment point;
    std::vector<std::optional<Number>> values; ///< Of each candidate.
    std::vector<Standing> standings;
};

class Prober {
public:
    Prober(const std::vector<Expr>& formulas, const std::vector<Candidate>& candidates, const SymbolicProblem& problem,
           const std::vector<Expr>& boundaries, const Territory& territory, Trials& trials)
        : formulas_(formulas), boundaries_(boundaries), candidates_(candidates), problem_(problem),
          territory_(territory), trials_(trials), parameters_(problem.parameters.begin(), problem.parameters.end()),
          is_sure_(candidates.size() == 1 && candidates[0].is_only_root) {}

    Probes run() {
        constexpr std::size_t least_points = 12;
        const bool is_whole = within_share(share_for_points, [&] { forecast_everywhere(); });
        // A territory may be so narrow that few points fall within it.
        probes_.is_cut_short = forecasts_ < (is_whole ? least_points / 4 : least_points);
        within_share(share_for_trials, [&] { settle_doubts(); });
        for (const auto& [pattern, doubt] : doubts_) {
            extend_verdicts(doubt);
        }
        return std::move(probes_);
    }

private:
    /// Points with one pattern of candidates, at which the formulas do not seem to be the answer.
    struct Doubt {
        std::vector<Forecast> forecasts;
        std::vector<Probe> verdicts; ///< On the first few.
        bool is_harmless = false;    ///< The forecast agrees with the formulas, and is only being checked.
    };

    void forecast_everywhere() {
        gather_deciders();
        const bool is_plain = is_sure_ && !first_switch(candidates_[0].formula) && !has_binder(candidates_[0].formula);
        const std::vector<Assignment> points = territory_.scatter(is_plain ? 12 + 2 * parameters_.size() : 48);
        std::for_each(points.begin(), points.end(), [&](const Assignment& point) { look_at(point); });
        for (const Assignment& point : territory_.crossings(points, probes_.deciders, false)) {
            look_at(point);
        }
    }

    void add_decider(const Expr& e) {
        constexpr std::uint32_t longest = 200;
        constexpr std::size_t most = 24;
        const std::vector<SymbolId> ids = symbols_of(e);
        if (ids.empty() || e.size() > longest || has_binder(e) || probes_.deciders.size() >= most ||
            !std::includes(parameters_.begin(), parameters_.end(), ids.begin(), ids.end())) {
            return;
        }
        const Expr form = factored(e).value_or(e);
        std::vector<Expr> parts{product(form.factors())};
        for (const Expr& factor : form.factors()) {
            parts.push_back(factor.base());
        }
        for (const Expr& part : parts) {
            if (part.has_symbols() && std::count(probes_.deciders.begin(), probes_.deciders.end(), part) == 0) {
                probes_.deciders.push_back(part);
            }
        }
    }

    void gather_deciders() {
        std::for_each(boundaries_.begin(), boundaries_.end(), [&](const Expr& boundary) { add_decider(boundary); });
        for (const Candidate& candidate : candidates_) {
            for (const Expr& decider : deciders_of(candidate.formula, parameters_)) {
                add_decider(decider);
            }
            // The constraints cannot choose another root where there is only the one.
            if (is_sure_) {
                continue;
            }
            walk(candidate.formula, [&](const Expr& node) {
                for (const Expr& edge : node.has_symbols() ? edges_of(node) : std::vector<Expr>{}) {
                    add_decider(edge);
                }
                return true;
            });
            std::vector<Expr> conditions = candidate.conditions;
            conditions.insert(conditions.end(), problem_.constraints.begin(), problem_.constraints.end());
            for (const Expr& condition : conditions) {
                Expr margin = is_inequality(condition) ? condition[0] : 0;
                for (const auto& [id, value] : candidate.solved) {
                    margin = substitute(margin, id, value);
                }
                add_decider(margin);
            }
        }
    }

    /// A relation that holds an unknown which elimination did not need is passed over.
    [[nodiscard]] Standing standing_of(const Candidate& candidate, Assignment point) const {
        const auto is_known = [&](const Expr& e) {
            const std::vector<SymbolId> ids = symbols_of(e);
            return std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return point.contains(id); });
        };
        for (auto step = candidate.solved.rbegin(); step != candidate.solved.rend(); ++step) {
            if (is_known(step->second)) {
                const auto value = sure_value_at(step->second, point);
                if (!value) {
                    return Standing::spurious;
                }
                point.emplace(step->first, *value);
            }
        }
        if (std::any_of(problem_.equations.begin(), problem_.equations.end(),
                        [&](const Expr& e) { return is_known(e) && sure_value_at(e, point) != Number(); })) {
            return Standing::spurious;
        }
        const bool is_ruled_out =
            std::any_of(problem_.constraints.begin(), problem_.constraints.end(),
                        [&](const Expr& e) { return is_known(e) && sure_value_at(e, point).value_or(0).is_zero(); });
        return is_ruled_out ? Standing::ruled_out : Standing::solution;
    }

    static Probe probe_of(const Forecast& forecast) {
        Probe probe{forecast.point};
        for (std::size_t i = 0; i < forecast.values.size(); ++i) {
            if (forecast.standings[i] != Standing::spurious) {
                (forecast.standings[i] == Standing::solution ? probe.roots : probe.ruled_out)
                    .push_back(*forecast.values[i]);
            }
        }
        return probe;
    }

    void look_at(const Assignment& point) {
        try {
            forecast_at(point);
        } catch (const LimitError&) {
            // Its numbers are out of reach, which says nothing against a formula.
        }
    }

    void forecast_at(const Assignment& point) {
        Forecast forecast{point};
        std::vector<int> pattern;
        for (const Candidate& candidate : candidates_) {
            const auto& value = forecast.values.emplace_back(sure_value_at(candidate.formula, point));
            pattern.push_back(static_cast<int>(
                forecast.standings.emplace_back(value ? standing_of(candidate, point) : Standing::spurious)));
        }
        ++forecasts_;
        const Probe probe = probe_of(forecast);
        const bool agrees = probe.confirms(formulas_);
        // Elimination may have missed a root, so it is checked once where it says nothing new.
        if (agrees && !candidates_.empty()) {
            probes_.all.push_back(probe);
            if (is_sure_) {
                return;
            }
        }
        // Which turn of an angle is the answer shows in no relation, only in the size of the candidates.
        for (const auto& value : agrees ? decltype(forecast.values){} : forecast.values) {
            pattern.push_back(value && abs(*value) <= Number::pi() && probe.roots.size() > 1 ? 1 : 0);
        }
        for (const auto& [id, value] : candidates_.empty() ? point : Assignment{}) {
            pattern.push_back(value.sign());
        }
        Doubt& doubt = doubts_[{agrees && !candidates_.empty(), pattern}];
        doubt.is_harmless = agrees && !candidates_.empty();
        doubt.forecasts.push_back(std::move(forecast));
    }

    [[nodiscard]] Probe verdict_on(const Forecast& forecast) const {
        Pins pins(forecast.point.begin(), forecast.point.end());
        Trial trial{ClosedForm::Status::underdetermined};
        try {
            trial = trials_.at(std::move(pins));
        } catch (const LimitError&) {
            // The point is left without a verdict.
        }
        Probe probe = probe_of(forecast);
        probe.ruled_out.insert(probe.ruled_out.end(), probe.roots.begin(), probe.roots.end());
        probe.roots.clear();
        for (const Sample& sample : trial.samples) {
            probe.roots.push_back(sample.value);
        }
        probe.claims_nothing = trial.status == ClosedForm::Status::underdetermined ||
                               (probe.roots.empty() && (candidates_.empty() || !trials_.is_independent));
        return probe;
    }

    void settle_doubts() {
        for (std::size_t round = 0; round < trials_for_each_pattern; ++round) {
            for (auto& [pattern, doubt] : doubts_) {
                if (round < doubt.forecasts.size() && (round == 0 || !doubt.is_harmless)) {
                    doubt.verdicts.push_back(verdict_on(doubt.forecasts[round]));
                }
            }
        }
    }

    /// Which candidates were roots, and then whether there was another, or nothing to judge by.
    static std::vector<bool> outcome_of(const Forecast& forecast, const Probe& verdict) {
        std::vector<bool> outcome;
        outcome.reserve(forecast.values.size());
        for (const auto& value : forecast.values) {
            outcome.push_back(value && holds(verdict.roots, *value));
        }
        outcome.push_back(std::any_of(verdict.roots.begin(), verdict.roots.end(), [&](const Number& root) {
            return std::find(forecast.values.begin(), forecast.values.end(), root) == forecast.values.end();
        }));
        outcome.push_back(verdict.claims_nothing);
        return outcome;
    }

    /// Where the solver said the same of each point that it was asked about, that goes for the rest of their pattern.
    void extend_verdicts(const Doubt& doubt) {
        probes_.all.insert(probes_.all.end(), doubt.verdicts.begin(), doubt.verdicts.end());
        if (doubt.is_harmless || candidates_.empty()) {
            return;
        }
        if (doubt.verdicts.empty()) {
            probes_.is_cut_short = true;
            return;
        }
        const std::vector<bool> outcome = outcome_of(doubt.forecasts[0], doubt.verdicts[0]);
        for (std::size_t i = 1; i < doubt.verdicts.size(); ++i) {
            if (outcome_of(doubt.forecasts[i], doubt.verdicts[i]) != outcome) {
                return;
            }
        }
        for (std::size_t i = doubt.verdicts.size(); i < doubt.forecasts.size(); ++i) {
            const Forecast& forecast = doubt.forecasts[i];
            Probe probe{forecast.point, {}, outcome[outcome.size() - 2], {}, outcome.back()};
            for (std::size_t k = 0; k < forecast.values.size(); ++k) {
                if (forecast.values[k] && (outcome[k] || forecast.standings[k] != Standing::spurious)) {
                    (outcome[k] ? probe.roots : probe.ruled_out).push_back(*forecast.values[k]);
                }
            }
            probes_.all.push_back(std::move(probe));
        }
    }

    const std::vector<Expr>& formulas_;
    const std::vector<Expr>& boundaries_;
    const std::vector<Candidate>& candidates_;
    const SymbolicProblem& problem_;
    const Territory& territory_;
    Trials& trials_;
    std::vector<SymbolId> parameters_;
    bool is_sure_;
    Probes probes_;
    std::size_t forecasts_ = 0;
    /// The real doubts come first.
    std::map<std::pair<bool, std::vector<int>>, Doubt> doubts_;
};

} // namespace

bool Probe::refutes(const Expr& formula) const {
    const auto value = claims_nothing ? std::nullopt : value_at(formula, point);
    return value && !holds(roots, *value) && (has_other_root || !roots.empty() || !holds(ruled_out, *value));
}

bool Probe::escapes(const std::vector<Expr>& formulas) const {
    return has_other_root || std::any_of(roots.begin(), roots.end(), [&](const Number& root) {
               return std::none_of(formulas.begin(), formulas.end(),
                                   [&](const Expr& formula) { return value_at(formula, point) == root; });
           });
}

bool Probe::confirms(const std::vector<Expr>& formulas) const {
    return !escapes(formulas) &&
           std::none_of(formulas.begin(), formulas.end(), [&](const Expr& formula) { return refutes(formula); });
}

Probes probe(const std::vector<Expr>& formulas, const std::vector<Candidate>& candidates,
             const SymbolicProblem& problem, const std::vector<Expr>& boundaries, const Territory& territory,
             Trials& trials) {
    return Prober(formulas, candidates, problem, boundaries, territory, trials).run();
}

} // namespace mech
