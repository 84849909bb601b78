#include "solve/formula.hpp"

#include "math/collect.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/simplify.hpp"
#include "math/stationary.hpp"
#include "solve/draws.hpp"
#include "solve/elimination.hpp"
#include "solve/extreme.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

using Status = ClosedForm::Status;

/// One numerical solution: the parameters, and the target there.
struct Sample {
    std::map<SymbolId, Number> parameters;
    Number value;

    [[nodiscard]] Number value_of(const Expr& e) const {
        return Evaluator([&](SymbolId id) { return parameters.at(id); })(e);
    }

    [[nodiscard]] bool fits(const Expr& formula) const {
        try {
            return value_of(formula) == value;
        } catch (const DomainError&) {
        } catch (const LimitError&) {
        }
        return false;
    }
};

/// Every solution at one choice of the parameters.
struct Trial {
    Status status = Status::found;
    Pins pins;
    bool was_drawn = false; ///< Some parameter has no value of its own.
    std::vector<Sample> samples;
    Relations binding;
};

class FormulaFinder {
public:
    FormulaFinder(const System& system, const FormulaRequest& request, Budget& budget)
        : system_(system), request_(request), budget_(budget), asked_{request.target, request.objective.value_or(0)} {
        for (const SymbolId id : request.parameters) {
            asked_.push_back(Expr::symbol(id));
        }
    }

    ClosedForm run() {
        const Trial first = gather_trials();
        if (trials_.empty()) {
            return {first.status, {}, first.pins};
        }
        ClosedForm form;
        try {
            form = by_elimination();
        } catch (const LimitError&) {
            budget_.refill();
            const auto law = power_law();
            if (!law) {
                throw;
            }
            form = *law;
        }
        const auto is_unfinished = [](const Expr& node) { return node.is(Op::maximum) || node.is(Op::maximum_at); };
        if (form.formulas.empty() || form.is_local || find_node(form.formulas[0], is_unfinished)) {
            if (auto law = power_law()) {
                form = std::move(*law);
            } else if (form.formulas.empty() || find_node(form.formulas[0], is_unfinished)) {
                return {Status::no_formula};
            }
        }
        form.is_local = form.is_local || !std::all_of(trials_.begin(), trials_.end(), [&](const Trial& trial) {
                            return is_covered(trial, form.formulas);
                        });
        if (!is_covered(trials_[0], form.formulas)) {
            return {Status::no_formula};
        }
        for (const SymbolId id : request_.parameters) {
            if (const auto& value = system_.symbols[id].value;
                value && !trials_[0].was_drawn && !form.is_local &&
                !is_covered(attempt({{id, -*value}}, 0), form.formulas)) {
                form.signed_parameters.push_back(id);
            }
        }
        return form;
    }

private:
    static bool is_covered(const Trial& trial, const std::vector<Expr>& formulas) {
        return std::all_of(trial.samples.begin(), trial.samples.end(), [&](const Sample& sample) {
            return std::any_of(formulas.begin(), formulas.end(),
                               [&](const Expr& formula) { return sample.fits(formula); });
        });
    }

    ClosedForm by_elimination() {
        std::vector<Expr> candidates;
        std::set<Relations> tried;
        for (const Trial& trial : trials_) {
            if (tried.insert(trial.binding).second && (trial.was_drawn || tried.size() == 1)) {
                const std::vector<Expr> more = candidate_formulas(symbolic_problem(trial.binding), budget_);
                candidates.insert(candidates.end(), more.begin(), more.end());
            }
        }
        ClosedForm form;
        if (!choose(candidates, form.formulas)) {
            return {};
        }
        for (Expr& formula : form.formulas) {
            const Expr general = tidied(formula, form.is_local, false);
            // A span called L is meant to be positive, though nothing says so.
            bool is_local = false;
            formula = first_switch(general) && trials_[0].was_drawn ? tidied(formula, is_local, true) : general;
            form.needs_positive_lengths = form.needs_positive_lengths || formula != general;
        }
        return form;
    }

    /// Where elimination cannot go, such as through the peak of a sine load, the answer is often a constant
    /// times powers. Each power is read off from one change, and the whole must fit every other sample.
    std::optional<ClosedForm> power_law() {
        const Sample& base = trials_[0].samples[0];
        Expr law = 1;
        for (const auto& [id, value] : base.parameters) {
            Pins pins = trials_[0].pins;
            const Number stretch = Number::ratio(107, 100);
            pins[id] = value * stretch;
            const Trial moved = attempt(pins, 0);
            if (moved.samples.size() != 1 || value.is_zero() ||
                moved.samples[0].value.sign() * base.value.sign() <= 0) {
                return std::nullopt;
            }
            const auto exponent = nearby_fraction(log(moved.samples[0].value / base.value) / log(stretch), 12);
            if (!exponent || (value.sign() < 0 && !exponent->is_integer())) {
                return std::nullopt;
            }
            law = law * power(Expr::symbol(id), *exponent);
        }
        ClosedForm form{Status::found, {law * (base.value / base.value_of(law))}};
        if (trials_.size() < 2 || !std::all_of(trials_.begin(), trials_.end(),
                                               [&](const Trial& trial) { return is_covered(trial, form.formulas); })) {
            return std::nullopt;
        }
        form.formulas = {tidied(simplify(base.value / base.value_of(law), {}) * law, form.is_local, false)};
        for (const auto& [id, value] : base.parameters) {
            for (const Number& factor : {Number(9), Number::ratio(1, 9)}) {
                Pins pins = trials_[0].pins;
                pins[id] = value * factor;
                form.is_local = form.is_local || !is_covered(attempt(pins, 0), form.formulas);
            }
        }
        return form;
    }

    /// At the given values, and then nearby; or at values drawn for the parameters that have none.
    Trial gather_trials() {
        Trial first = attempt({}, 0);
        constexpr std::uint32_t most_attempts = 48;
        const std::size_t wanted = first.was_drawn ? 6 : 3;
        for (std::uint32_t turn = 0; turn < (first.was_drawn ? most_attempts : 3) && trials_.size() < wanted; ++turn) {
            Pins pins;
            for (const SymbolId id : turn > 0 ? request_.parameters : std::vector<SymbolId>{}) {
                if (const auto& value = system_.symbols[id].value) {
                    pins.emplace(
                        id, *value * Number::ratio(
                                         static_cast<std::int64_t>(Draws(id + 97 * turn).between(9000, 11000)), 10007));
                }
            }
            Trial trial = turn == 0 ? first : attempt(pins, turn);
            if (trial.status == Status::found) {
                trials_.push_back(std::move(trial));
            } else if (turn == 0 && (!first.was_drawn || first.status == Status::underdetermined)) {
                break;
            } else if (trial.status == Status::underdetermined && trials_.empty()) {
                return trial;
            }
        }
        return first;
    }

    static Number draw(const Bounds& bounds, SymbolId id, std::uint32_t turn) {
        Draws draws(id * 101 + turn);
        const Number share = Number::ratio(static_cast<std::int64_t>(draws.between(500, 9500)), 10007);
        if (bounds.low && bounds.high) {
            return *bounds.low + (*bounds.high - *bounds.low) * share;
        }
        const Number size =
            share * pow(10, turn < 3 ? 0 : static_cast<int>(std::floor(draws.between(-1, 2) * (turn < 16 ? 1 : 3))));
        return bounds.high ? *bounds.high - size : bounds.low.value_or(0) + size;
    }

    Trial attempt(Pins pins, std::uint32_t turn) {
        Trial trial{Status::no_solution, std::move(pins)};
        try {
            for (bool pinned = true; pinned;) {
                Solver solver(system_, budget_, trial.pins);
                pinned = pin_a_free_parameter(solver, trial, turn);
                if (!pinned) {
                    take_samples(solver, trial);
                }
            }
        } catch (const DomainError&) {
            trial.samples.clear();
        }
        return trial;
    }

    bool pin_a_free_parameter(Solver& solver, Trial& trial, std::uint32_t turn) const {
        for (const SymbolId id : request_.parameters) {
            const Expr parameter = Expr::symbol(id);
            if (solver.inliner(parameter).is_number()) {
                continue;
            }
            Solution& solution = solver.solution_for({parameter});
            if (!solution.branches.empty() && !solution.read(solution.branches[0], parameter).loose.empty()) {
                const std::vector<SymbolId> loose = solution.read(solution.branches[0], parameter).loose;
                // A defined parameter is moved by way of an unknown beneath it, so that its definition still holds.
                const SymbolId pinned = system_.symbols[id].definition ? loose[0] : id;
                trial.pins.emplace(pinned, draw(solution.core.bounds_of(pinned), pinned, turn));
                trial.was_drawn = true;
                return true;
            }
        }
        return false;
    }

    void take_samples(Solver& solver, Trial& trial) const {
        Relations relations = solver.relations_for(asked_);
        for (const Relation& condition : request_.domain) {
            relations.push_back(&condition);
        }
        Solution solution(system_, solver.inliner, relations, budget_, request_.objective);
        std::vector<Branch> states = solution.branches;
        if (request_.objective && !states.empty()) {
            const Extreme extreme = best_of(extremes_of(solution, request_.way), request_.way);
            trial.binding = binding_at(solution, extreme);
            states = extreme.states;
        }
        for (const Branch& state : states) {
            const Reading reading = solution.read(state, request_.target);
            if (!reading.value) {
                trial.status = reading.loose.empty() ? Status::no_solution : Status::underdetermined;
                trial.samples.clear();
                return;
            }
            Sample& sample = trial.samples.emplace_back(Sample{{}, *reading.value});
            for (const SymbolId id : request_.parameters) {
                sample.parameters.emplace(id, solution.read(state, Expr::symbol(id)).value.value_or(0));
            }
            trial.status = Status::found;
        }
        std::stable_sort(trial.samples.begin(), trial.samples.end(),
                         [](const Sample& a, const Sample& b) { return a.value < b.value; });
    }

    [[nodiscard]] Inliner keeping_parameters() const {
        Pins kept;
        for (const SymbolId id : request_.parameters) {
            kept.emplace(id, Expr::symbol(id));
        }
        return {system_, kept, Substitution::Constants::exact};
    }

    [[nodiscard]] SymbolicProblem symbolic_problem(const Relations& binding) const {
        Inliner write_out = keeping_parameters();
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
        for (const Relation* limit : binding) {
            problem.equations.push_back(write_out(limit->expression[0]));
        }
        for (const SymbolId id : request_.parameters) {
            if (const Symbol& symbol = system_.symbols[id]; symbol.definition && !symbol.value) {
                problem.equations.push_back(Expr::symbol(id) - write_out(*symbol.definition));
            }
        }
        keep_connected(problem);
        for (Expr& equation : problem.equations) {
            equation = on_given_branch(open_peaks(equation), true);
        }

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

    /// Settles the switches, or only the whole turns of wrap angles, as they stand at the first sample.
    [[nodiscard]] Expr on_given_branch(const Expr& e, bool only_turns) const {
        const Sample& sample = trials_[0].samples[0];
        return transform(e, [&](const Expr& node) {
            const std::vector<SymbolId> ids =
                is_switch(node) && (!only_turns || node.is(Op::turn)) ? symbols_of(node) : std::vector<SymbolId>{};
            const bool is_known = !ids.empty() && std::all_of(ids.begin(), ids.end(), [&](SymbolId id) {
                return sample.parameters.contains(id);
            });
            return is_known ? branch_at(node, [&](const Expr& part) { return sample.value_of(part); }) : node;
        });
    }

    /// For each root, the candidate that is right most often.
    bool choose(const std::vector<Expr>& candidates, std::vector<Expr>& chosen) const {
        const auto score = [&](const Expr& formula) {
            budget_.spend(std::min<std::size_t>(formula.size(), 3000) * trials_.size());
            return std::count_if(trials_.begin(), trials_.end(), [&](const Trial& trial) {
                return std::any_of(trial.samples.begin(), trial.samples.end(),
                                   [&](const Sample& s) { return s.fits(formula); });
            });
        };
        std::size_t most_roots = 0;
        for (const Trial& trial : trials_) {
            std::vector<Number> values;
            for (const Sample& sample :
                 trial.was_drawn || &trial == trials_.data() ? trial.samples : std::vector<Sample>{}) {
                values.push_back(sample.value);
                if (std::any_of(chosen.begin(), chosen.end(),
                                [&](const Expr& formula) { return sample.fits(formula); })) {
                    continue;
                }
                std::vector<Expr> fitting;
                std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(fitting),
                             [&](const Expr& formula) { return sample.fits(formula); });
                if (fitting.empty()) {
                    return false;
                }
                chosen.push_back(*std::max_element(fitting.begin(), fitting.end(), [&](const Expr& a, const Expr& b) {
                    return std::pair(score(a), b.size()) < std::pair(score(b), a.size());
                }));
            }
            sort_distinct(values);
            most_roots = std::max(most_roots, values.size());
        }
        // Different formulas for one root: whichever limit comes first governs.
        for (const Op op : {Op::min, Op::max}) {
            const std::vector<Expr> joined{apply(op, chosen)};
            if (most_roots == 1 && std::all_of(trials_.begin(), trials_.end(),
                                               [&](const Trial& trial) { return is_covered(trial, joined); })) {
                chosen = joined;
            }
        }
        return most_roots > 1 || chosen.size() == 1;
    }

    /// The sign that a parameter has, or that a constraint on it alone gives it.
    [[nodiscard]] int sign_of(SymbolId id) const {
        if (id >= system_.symbols.size()) {
            return 0;
        }
        if (const auto& value = system_.symbols[id].value) {
            return value->sign();
        }
        Inliner write_out(system_, {{id, Expr::symbol(id)}}, Substitution::Constants::numeric);
        State limits;
        for (const Relation& relation : system_.relations) {
            if (!relation.is_equation) {
                limits.constraints.push_back({write_out(relation.expression)});
            }
        }
        const Bounds bounds = limits.bounds_of(id);
        return bounds.low && bounds.low->sign() >= 0 ? 1 : (bounds.high && bounds.high->sign() <= 0 ? -1 : 0);
    }

    /// A step at the very end of a beam is never reached from inside it.
    [[nodiscard]] Expr inside_domain(const Expr& e, const SignOf& known) const {
        Inliner write_out = keeping_parameters();
        return transform(e, [&](const Expr& node) -> Expr {
            for (const Relation& condition : request_.domain) {
                const Expr ratio = is_inequality(node) && is_inequality(condition.expression)
                                       ? simplify(node[0] / write_out(condition.expression[0]), known)
                                       : Expr::pi();
                if (ratio.is_number()) {
                    return looks_negative(ratio) ? 0 : 1;
                }
            }
            return node;
        });
    }

    Expr tidied(const Expr& formula, bool& is_local, bool lengths_are_positive) const {
        std::map<SymbolId, int> signs;
        for (const SymbolId id : request_.parameters) {
            signs[id] = sign_of(id);
            signs[id] = signs[id] == 0 && lengths_are_positive && system_.symbols[id].dimension == dimensions::length()
                            ? 1
                            : signs[id];
        }
        const SignOf known = [&](SymbolId id) { return signs.contains(id) ? signs.at(id) : 0; };
        Expr general = simplify(on_given_branch(formula, true), known);
        if (first_switch(general) && !request_.domain.empty()) {
            general = simplify(inside_domain(general, known), known);
        }
        if (const Expr opened = open_peaks(general); opened != general) {
            constexpr std::uint32_t worth_simplifying = 100'000;
            is_local = is_local || opened.size() > worth_simplifying;
            general = simplify(opened.size() > worth_simplifying ? on_given_branch(opened, false) : opened, known);
        }
        // The switches of mechanics are many, and only one way through them is of interest.
        constexpr std::size_t readable = 70;
        if (first_switch(general) && written_length(general) > readable && !trials_[0].was_drawn) {
            is_local = true;
            return simplify(on_given_branch(general, false), known);
        }
        return general;
    }

    const System& system_;
    const FormulaRequest& request_;
    Budget& budget_;
    std::vector<Expr> asked_;
    std::vector<Trial> trials_;
};

} // namespace

ClosedForm closed_form(const System& system, const FormulaRequest& request, Budget& budget) {
    return FormulaFinder(system, request, budget).run();
}

} // namespace mech
