#include "solve/formula.hpp"

#include "math/collect.hpp"
#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/simplify.hpp"
#include "math/stationary.hpp"
#include "solve/provisos.hpp"
#include "solve/regimes.hpp"

#include <algorithm>

namespace mech {
namespace {

using Status = ClosedForm::Status;

bool has_peak(const Expr& e) {
    return find_node(e, [](const Expr& node) { return node.is(Op::maximum) || node.is(Op::maximum_at); }).has_value();
}

/// As it is printed: without the sides of its choices that have no value, and without a special case for a divisor of
/// zero, which speaks for itself.
Expr without_special_cases(const Expr& e, const Assignment& home) {
    return transform(e, [&](const Expr& node) {
        if (!node.is(Op::conditional)) {
            return node;
        }
        if (node[1].is(Op::undefined) || node[2].is(Op::undefined)) {
            return node[node[1].is(Op::undefined) ? 2 : 1];
        }
        const std::vector<SymbolId> ids = symbols_of(node[0]);
        if (!node[0].is(Op::zero) ||
            !std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return home.contains(id); })) {
            return node;
        }
        const bool divides = (as_quotient(factored(node[2] * node[0][0]).value_or(node[2])).denominator !=
                              as_quotient(factored(node[2]).value_or(node[2])).denominator);
        return divides && value_at(node[0], home) == Number() ? node[2] : node;
    });
}

Inliner keeping(const System& system, const std::vector<SymbolId>& parameters,
                const std::vector<SymbolId>& scales = {}) {
    Pins pins;
    for (const SymbolId id : parameters) {
        pins.emplace(id, Expr::symbol(id));
    }
    for (const SymbolId id : scales) {
        pins.emplace(id, 1);
    }
    return {system, pins, Substitution::Constants::exact};
}

std::vector<Expr> constraints_of(const System& system, const FormulaRequest& request, Inliner write_out) {
    std::vector<Expr> constraints;
    for (const std::vector<Relation>* relations : {&system.relations, &request.domain}) {
        for (const Relation& relation : *relations) {
            if (const Expr condition = relation.is_equation ? 1 : write_out(relation.expression);
                condition.has_symbols()) {
                constraints.push_back(condition);
            }
        }
    }
    return constraints;
}

Territory territory_of(const System& system, const FormulaRequest& request) {
    const std::vector<SymbolId>& parameters = request.parameters;
    std::vector<Expr> limits = constraints_of(system, request, keeping(system, parameters));
    std::erase_if(limits, [&](const Expr& limit) {
        const std::vector<SymbolId> ids = symbols_of(limit);
        return std::any_of(ids.begin(), ids.end(),
                           [&](SymbolId id) { return std::count(parameters.begin(), parameters.end(), id) == 0; });
    });
    return {system, parameters, std::move(limits)};
}

class FormulaFinder {
public:
    FormulaFinder(const System& system, const FormulaRequest& request, Budget& budget)
        : system_(system), request_(request), budget_(budget), territory_(territory_of(system, request)),
          solver_(system, request, territory_, budget), trials_(solver_.at_home()) {}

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
        ClosedForm form{Status::found, std::move(formulas), trials_[0].pins, solver_.is_drawn, {}, trials_[0].assumed};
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
        SymbolicProblem problem = symbolic_problem(trial.binding);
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
        for (const Trial& trial : std::span(trials_).first(solver_.is_drawn ? trials_.size() : 1)) {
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
            const Trial moved = solver_.at(pins);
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

    [[nodiscard]] SymbolicProblem symbolic_problem(const std::vector<Expr>& binding) const {
        Inliner write_out = keeping(system_, request_.parameters, trials_[0].scales);
        SymbolicProblem problem{
            {}, {request_.parameters.begin(), request_.parameters.end()}, write_out(request_.target)};
        if (request_.objective) {
            problem.objective = write_out(*request_.objective);
        }
        for (const Relation& relation : system_.relations) {
            if (relation.is_equation) {
                problem.equations.push_back(write_out(relation.expression));
            }
        }
        for (const Expr& margin : binding) {
            problem.equations.push_back(write_out(margin));
        }
        for (const SymbolId id : request_.parameters) {
            if (const Symbol& symbol = system_.symbols[id]; symbol.definition && !symbol.value) {
                problem.equations.push_back(Expr::symbol(id) - write_out(*symbol.definition));
            }
        }
        keep_connected(problem);
        problem.constraints = constraints_of(system_, request_, write_out);
        return problem;
    }

    static void keep_connected(SymbolicProblem& problem) {
        std::vector<Expr> rows{apply(Op::max, {problem.target, problem.objective.value_or(problem.target)})};
        rows.insert(rows.end(), problem.equations.begin(), problem.equations.end());
        Incidence incidence;
        for (const Expr& row : rows) {
            std::erase_if(incidence.emplace_back(symbols_of(row)),
                          [&](SymbolId id) { return problem.parameters.contains(id); });
        }
        problem.equations.clear();
        const std::vector<Block> groups = connected_groups(incidence);
        for (const std::size_t i : groups[0].equations) {
            if (i > 0) {
                problem.equations.push_back(rows[i]);
            }
        }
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
        for (const Trial& trial : std::span(trials_).first(solver_.is_drawn ? trials_.size() : 1)) {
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

    /// A span called L is meant to be positive, though nothing says so, and so is a load on a structure.
    [[nodiscard]] std::vector<SymbolId> likely_positive() const {
        const bool is_structure = std::any_of(system_.relations.begin(), system_.relations.end(),
                                              [](const Relation& relation) { return relation.origin.is_balance(); });
        // A script that writes abs(x) itself expects both signs.
        Inliner write_out = keeping(system_, request_.parameters);
        const bool writes_switch =
            first_switch(write_out(request_.target)) ||
            std::any_of(system_.relations.begin(), system_.relations.end(), [&](const Relation& relation) {
                return relation.is_equation && relation.origin.span.in_script() &&
                       first_switch(write_out(relation.expression));
            });
        std::vector<SymbolId> ids = request_.parameters;
        std::erase_if(ids, [&](SymbolId id) {
            const Symbol& symbol = system_.symbols[id];
            const bool is_size = is_structure || !writes_switch ? symbol.flavour == Flavour::plain
                                                                : symbol.dimension == dimensions::length();
            return !is_size || symbol.value || territory_.sign_of(id) != 0 || home().at(id).sign() <= 0;
        });
        return ids;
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
            const std::vector<SymbolId> sizes = likely_positive();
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
            general.size() > measurable || written_length(general) > readable * (solver_.is_drawn ? 2 : 1);
        if (is_long && first_switch(general) &&
            !(request_.objective && solver_.is_drawn && general.size() < measurable)) {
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
        Probes probes = probe(form.formulas, candidates_, symbolic_problem({}), boundaries_, territory_, solver_);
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
        if (solver_.is_drawn && !probes.is_cut_short) {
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
    Trials solver_;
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
