#include "solve/formula.hpp"

#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/simplify.hpp"
#include "math/stationary.hpp"
#include "solve/provisos.hpp"
#include "solve/regimes.hpp"
#include "solve/symbolic_problem.hpp"

#include <algorithm>

namespace mech {
namespace {

using Status = ClosedForm::Status;

bool has_peak(const Expr& e) {
    return find_node(e, [](const Expr& node) { return node.is(Op::maximum) || node.is(Op::maximum_at); }).has_value();
}

class FormulaFinder {
public:
    FormulaFinder(const System& system, const FormulaRequest& request, Budget& budget)
        : system_(system), request_(request), budget_(budget), territory_(territory_of(system, request)),
          numeric_(system, request, territory_, budget), trials_(numeric_.at_home()) {}

    ClosedForm run() {
        if (trials_[0].status != Status::found) {
            return {trials_[0].status, {}, trials_[0].pins};
        }
        std::vector<Expr> formulas;
        try {
            formulas = by_elimination();
        } catch (const LimitError&) {
            budget_.refill();
            if (formulas = power_law(); formulas.empty()) {
                throw;
            }
        }
        if (formulas.empty() || has_peak(formulas[0])) {
            formulas = power_law();
        }
        if (formulas.empty() || !trials_[0].is_covered_by(formulas)) {
            return {Status::no_formula, {}, trials_[0].pins};
        }
        ClosedForm form{Status::found, std::move(formulas), trials_[0].pins, numeric_.is_drawn, {}, trials_[0].assumed};
        if (request_.objective) {
            // It is said to hold only while the same limits govern.
            form.assumed_positive.insert(form.assumed_positive.end(), assumed_.begin(), assumed_.end());
        } else {
            find_provisos(form);
        }
        return form;
    }

private:
    [[nodiscard]] const Assignment& home() const { return trials_[0].samples[0].parameters; }

    [[nodiscard]] bool covers_all(const std::vector<Expr>& formulas) const {
        return std::all_of(trials_.begin(), trials_.end(),
                           [&](const Trial& trial) { return trial.is_covered_by(formulas); });
    }

    /// Whether a peak in it holds more than the parameters and the reactions.
    [[nodiscard]] bool has_named_unknown(const Expr& e) const {
        return find_node(e,
                         [&](const Expr& node) {
                             const std::vector<SymbolId> ids =
                                 node.is_binder() && has_peak(node) ? symbols_of(node) : std::vector<SymbolId>{};
                             return std::any_of(ids.begin(), ids.end(), [&](SymbolId id) {
                                 return !home().contains(id) && system_.symbols[id].role == Role::named;
                             });
                         })
            .has_value();
    }

    /// A peak that holds an unknown has too many cases to solve each, so it is taken as it stands at a sample.
    [[nodiscard]] SymbolicProblem as_at(const Trial& trial, bool& is_local) const {
        SymbolicProblem problem = symbolic_problem(system_, request_, trial.binding, trials_[0].scales);
        Assignment point = trial.samples[0].parameters;
        point.insert(trial.samples[0].unknowns.begin(), trial.samples[0].unknowns.end());
        const auto at_sample = [&](const Expr& node) {
            const std::vector<SymbolId> ids =
                node.is_binder() && has_named_unknown(node) ? symbols_of(node) : std::vector<SymbolId>{};
            const auto is_known = [&](SymbolId id) { return point.contains(id); };
            if (!request_.objective && !ids.empty() && std::all_of(ids.begin(), ids.end(), is_known)) {
                is_local = true;
                return simplify(on_branch_at(open_peaks(node), point),
                                [&](SymbolId id) { return point.contains(id) ? point.at(id).sign() : 0; });
            }
            return node;
        };
        for (Expr& equation : problem.equations) {
            equation = transform(equation, at_sample);
            equation = on_branch_at(request_.objective || has_named_unknown(equation) ? open_peaks(equation) : equation,
                                    home(), true);
        }
        return problem;
    }

    std::vector<Expr> by_elimination() {
        std::vector<std::vector<Expr>> tried;
        bool is_local = false;
        for (const Trial& trial : std::span(trials_).first(numeric_.is_drawn ? trials_.size() : 1)) {
            std::vector<Expr> formulas;
            std::transform(candidates_.begin(), candidates_.end(), std::back_inserter(formulas),
                           [](const Candidate& c) { return c.formula; });
            if (std::count(tried.begin(), tried.end(), trial.binding) > 0 &&
                (!is_local || trial.is_covered_by(formulas))) {
                continue;
            }
            tried.push_back(trial.binding);
            for (Candidate& candidate : candidate_formulas(as_at(trial, is_local), budget_)) {
                candidate.is_only_root = candidate.is_only_root && !is_local;
                candidates_.push_back(std::move(candidate));
            }
        }
        return tidied(chosen());
    }

    /// Where elimination cannot go, such as through the peak of a sine load, the answer is often a constant
    /// times powers. Each power is read off from one change, and the whole must fit every other sample.
    std::vector<Expr> power_law() {
        const Sample& base = trials_[0].samples[0];
        Expr law = 1;
        for (const auto& [id, value] : base.parameters) {
            Pins pins = trials_[0].pins;
            const Number stretch = Number::ratio(107, 100);
            pins[id] = value * stretch;
            const Trial moved = numeric_.at(pins);
            if (moved.samples.size() != 1 || value.is_zero() ||
                moved.samples[0].value.sign() * base.value.sign() <= 0) {
                return {};
            }
            const auto exponent = nearby_fraction(log(moved.samples[0].value / base.value) / log(stretch), 12);
            if (!exponent || (value.sign() < 0 && !exponent->is_integer())) {
                return {};
            }
            law = law * power(Expr::symbol(id), *exponent);
        }
        const Number factor = base.value / value_at(law, base.parameters).value();
        if (trials_.size() < 2 || !covers_all({law * factor})) {
            return {};
        }
        candidates_.clear();
        return {tidied(simplify(factor, {}) * law)};
    }

    /// Of the candidates that give a sample, the one that is right most often.
    [[nodiscard]] std::optional<Expr> best_for(const Sample& sample) const {
        std::optional<Expr> best;
        std::ptrdiff_t best_score = 0;
        for (const Candidate& candidate : candidates_) {
            const Expr& formula = candidate.formula;
            if (formula == best || !sample.fits(formula)) {
                continue;
            }
            budget_.spend(std::min<std::size_t>(formula.size(), 3000) * trials_.size());
            const std::ptrdiff_t score = std::count_if(trials_.begin(), trials_.end(), [&](const Trial& trial) {
                return std::any_of(trial.samples.begin(), trial.samples.end(),
                                   [&](const Sample& s) { return s.fits(formula); });
            });
            if (!best || score > best_score || (score == best_score && formula.size() < best->size())) {
                best = formula;
                best_score = score;
            }
        }
        return best;
    }

    /// A candidate for each root; none if some root has none.
    [[nodiscard]] std::vector<Expr> chosen() const {
        std::vector<Expr> formulas;
        std::size_t most_roots = 0;
        for (const Trial& trial : std::span(trials_).first(numeric_.is_drawn ? trials_.size() : 1)) {
            std::vector<Number> values;
            for (const Sample& sample : trial.samples) {
                values.push_back(sample.value);
                if (std::none_of(formulas.begin(), formulas.end(),
                                 [&](const Expr& formula) { return sample.fits(formula); })) {
                    const auto best = best_for(sample);
                    if (!best) {
                        return {};
                    }
                    formulas.push_back(*best);
                }
            }
            sort_distinct(values);
            most_roots = std::max(most_roots, values.size());
        }
        if (most_roots > 1 || formulas.size() == 1) {
            return formulas;
        }
        // Different formulas for one root: whichever limit comes first governs.
        for (const Op op : {Op::min, Op::max}) {
            if (const Expr joined = apply(op, formulas); covers_all({joined})) {
                return {joined};
            }
        }
        return request_.objective || !request_.may_gain_roots ? std::vector<Expr>{} : formulas;
    }

    Expr tidied(const Expr& formula) {
        Territory territory = territory_;
        for (const SymbolId id : request_.parameters) {
            if (const auto& value = system_.symbols[id].value; value && !value->is_zero()) {
                territory = territory.with_sign(id, value->sign());
            }
        }
        const Expr plain = without_special_cases(on_branch_at(formula, home(), true), home());
        Expr general = has_peak(plain) ? plain : settled(plain, territory, request_.parameters);
        if (has_peak(plain) || first_switch(general)) {
            std::vector<SymbolId> sizes = likely_sizes(system_, request_);
            std::erase_if(sizes, [&](SymbolId id) { return territory_.sign_of(id) != 0 || home().at(id).sign() <= 0; });
            for (const SymbolId id : sizes) {
                territory = territory.with_sign(id, 1);
            }
            const Expr narrower =
                has_peak(plain) || !sizes.empty() ? settled(plain, territory, request_.parameters) : general;
            assumed_ = narrower != general ? sizes : assumed_;
            general = narrower;
        }
        // The switches of mechanics are many, and only one way through them is of interest.
        constexpr std::size_t readable = 70;
        constexpr std::uint32_t measurable = 2000;
        const bool is_long =
            general.size() > measurable || written_length(general) > readable * (numeric_.is_drawn ? 2 : 1);
        if (is_long && first_switch(general) &&
            !(request_.objective && numeric_.is_drawn && general.size() < measurable)) {
            boundaries_ = deciders_of(general, request_.parameters);
            const auto at = std::find_if(trials_.begin(), trials_.end(),
                                         [&](const Trial& trial) { return trial.is_covered_by({formula}); });
            general = simplified(on_branch_at(general, at != trials_.end() ? at->samples[0].parameters : home()),
                                 territory, request_.parameters);
        }
        return without_special_cases(general, home());
    }

    std::vector<Expr> tidied(std::vector<Expr> formulas) {
        for (Expr& formula : formulas) {
            formula = tidied(formula);
        }
        return formulas;
    }

    /// With no values given, a root that the problem has at any positive ones is as much its answer as the first.
    void add_roots(std::vector<Expr>& formulas, const Probes& probes) {
        for (const Probe& probe : probes.all) {
            if (std::any_of(probe.point.begin(), probe.point.end(),
                            [&](const auto& entry) { return entry.second.sign() != home().at(entry.first).sign(); })) {
                continue;
            }
            for (const Number& root : probe.roots) {
                const Sample sample{probe.point, root};
                const auto fits = [&](const Expr& formula) { return sample.fits(formula); };
                const auto best = probe.roots.size() > 1 && std::none_of(formulas.begin(), formulas.end(), fits)
                                      ? best_for(sample)
                                      : std::nullopt;
                if (const Expr tidy = best ? tidied(*best) : 0; best && fits(tidy)) {
                    formulas.push_back(tidy);
                }
            }
        }
    }

    /// One formula that is right everywhere and has no switch is better than any with a proviso.
    void widen(std::vector<Expr>& formulas, const Probes& probes) const {
        std::vector<Expr> forms = wider_forms(formulas[0]);
        for (const Candidate& candidate : candidates_) {
            if (!has_binder(candidate.formula)) {
                const Expr rival = without_special_cases(candidate.formula, home());
                forms.insert(forms.end(),
                             {rival, apply(Op::min, {formulas[0], rival}), apply(Op::max, {formulas[0], rival})});
            }
        }
        for (const Expr& form : forms) {
            const auto is_right = [&](const Expr& e) {
                return std::all_of(probes.all.begin(), probes.all.end(),
                                   [&](const Probe& probe) { return probe.confirms({e}); });
            };
            const Expr tidy = is_right(form) ? simplified(form, territory_, request_.parameters) : Expr::undefined("");
            if (!tidy.is(Op::undefined) && (assumed_.empty() || !first_switch(tidy)) &&
                tidy.size() <= 2 * formulas[0].size() + 12 && is_right(tidy)) {
                formulas = {tidy};
                return;
            }
        }
    }

    void find_provisos(ClosedForm& form) {
        Probes probes = probe(form.formulas, candidates_, symbolic_problem(system_, request_, {}, trials_[0].scales),
                              boundaries_, territory_, numeric_);
        for (const Trial& trial : trials_) {
            Probe& known = probes.all.emplace_back(Probe{trial.samples[0].parameters});
            for (const Sample& sample : trial.samples) {
                if (sample.parameters == known.point) {
                    known.roots.push_back(sample.value);
                }
            }
        }
        const auto is_confirmed = [&] {
            return std::all_of(probes.all.begin(), probes.all.end(),
                               [&](const Probe& probe) { return probe.confirms(form.formulas); });
        };
        if (is_confirmed() && !probes.is_cut_short) {
            return;
        }
        if (numeric_.is_drawn && !probes.is_cut_short) {
            widen(form.formulas, probes);
            if (request_.may_gain_roots && !is_confirmed()) {
                add_roots(form.formulas, probes);
            }
        }
        form.provisos = provisos_for(form.formulas, probes, home());
    }

    const System& system_;
    const FormulaRequest& request_;
    Budget& budget_;
    Territory territory_;
    Trials numeric_;
    std::vector<Trial> trials_;
    std::vector<Candidate> candidates_;
    /// The parameters that were taken as positive to settle a switch.
    std::vector<SymbolId> assumed_;
    /// Of the regime that a formula was cut down to.
    std::vector<Expr> boundaries_;
};

} // namespace

ClosedForm closed_form(const System& system, const FormulaRequest& request, Budget& budget) {
    return FormulaFinder(system, request, budget).run();
}

} // namespace mech
