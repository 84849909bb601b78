#include "explain/scenario.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"

#include <algorithm>

namespace mech::explain {
namespace {

/// Further roots are answers, but are not worked.
constexpr std::size_t most_roots = 4;

std::vector<Expr> expressions_in(const std::vector<Item>& items) {
    std::vector<Expr> all;
    for (const Item& item : items) {
        const std::vector<Expr> more = expressions_of(item);
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

class Gatherer {
public:
    Gatherer(const System& system, Solver& solver) : solver_(solver), scenarios_{{system, &solver}} {}

    void add(const Evidence& evidence) {
        Solution& solution = *evidence.solution;
        const bool is_own = &solution.effort.system == &solver_.system;
        if (!evidence.extreme && is_own && solution.branches.size() == 1 && solution.scales.empty()) {
            return merge(scenarios_[0], evidence.items, solution.relations);
        }
        const std::vector<const Branch*> branches = distinct(evidence);
        for (std::size_t i = 0; i < branches.size(); ++i) {
            auto same = std::find_if(scenarios_.begin(), scenarios_.end(),
                                     [&](const Scenario& s) { return s.branch == branches[i]; });
            if (same == scenarios_.end()) {
                same = scenarios_.insert(same, {solution.effort.system, is_own ? &solver_ : nullptr});
                same->solution = &solution;
                same->branch = branches[i];
            }
            same->root = branches.size() > 1 ? i + 1 : same->root;
            merge(*same, evidence.items, solution.relations);
            if (evidence.extreme) {
                const Extreme here{evidence.extreme->value, true, true,
                                   branches.size() > 1 ? std::vector{*branches[i]} : evidence.extreme->states};
                same->way = evidence.way;
                same->binding = binding_at(solution, here);
                same->governs = describe_limits(solution, here);
            }
        }
    }

    /// A formula whose symbols have no values.
    void add(const Question& question) {
        Scenario& scenario = scenarios_.emplace_back(solver_.system, nullptr);
        merge(scenario, question.items, solver_.relations_for(expressions_in(question.items)));
        scenario.parameters = question.in_terms_of.value();
        scenario.way = question.kind == Question::Kind::max ? 1 : (question.kind == Question::Kind::min ? -1 : 0);
    }

    std::vector<Scenario> result() { return std::move(scenarios_); }

private:
    static void merge(Scenario& scenario, const std::vector<Item>& items, const Relations& relations) {
        scenario.items.insert(scenario.items.end(), items.begin(), items.end());
        scenario.relations.insert(scenario.relations.end(), relations.begin(), relations.end());
        std::sort(scenario.relations.begin(), scenario.relations.end());
        scenario.relations.erase(std::unique(scenario.relations.begin(), scenario.relations.end()),
                                 scenario.relations.end());
    }

    /// One branch for each set of answers, in their order.
    static std::vector<const Branch*> distinct(const Evidence& evidence) {
        std::map<std::vector<std::optional<Number>>, const Branch*> by_values;
        const std::vector<Expr> asked = expressions_in(evidence.items);
        for (const Branch& branch : evidence.branches()) {
            std::vector<std::optional<Number>> values;
            std::transform(asked.begin(), asked.end(), std::back_inserter(values),
                           [&](const Expr& e) { return evidence.solution->read(branch, e).value; });
            // A branch on which an answer is not determined was only mentioned in a note.
            if (evidence.extreme || std::count(values.begin(), values.end(), std::nullopt) == 0) {
                by_values.emplace(std::move(values), &branch);
            }
        }
        std::vector<const Branch*> branches;
        for (auto entry = by_values.begin(); entry != by_values.end() && branches.size() < most_roots; ++entry) {
            branches.push_back(entry->second);
        }
        return branches;
    }

    Solver& solver_;
    std::vector<Scenario> scenarios_;
};

} // namespace

std::optional<Number> Scenario::read(const Expr& e) const {
    try {
        if (auto given = system->constant(e)) {
            return given;
        }
        if (solution != nullptr) {
            solution->effort.budget.refill();
            if (auto own = solution->read(*branch, e).value) {
                return own;
            }
        }
        if (solver_ == nullptr || solver_->is_spoiled({e})) {
            return std::nullopt;
        }
        solver_->budget.refill();
        const Relations bearing = solver_->relations_for({e});
        // What ran out of work once would do so again for each of its unknowns.
        if (!unsolved_.insert(bearing).second) {
            return std::nullopt;
        }
        Solution& all = solver_->solution_for({e});
        unsolved_.erase(bearing);
        std::optional<Number> shared;
        for (const Branch& each : all.branches) {
            const auto here = all.read(each, e).value;
            if (!here || (shared && shared != here)) {
                return std::nullopt;
            }
            shared = here;
        }
        return shared;
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::optional<Number> Scenario::value(SymbolId id) const {
    const auto known = values_.find(id);
    if (known != values_.end()) {
        return known->second;
    }
    return values_[id] = system->symbols[id].role == Role::bound ? std::nullopt : read(Expr::symbol(id));
}

std::optional<Number> Scenario::value(const Expr& e) const {
    const std::vector<SymbolId> ids = symbols_of(e);
    if (std::any_of(ids.begin(), ids.end(), [&](SymbolId id) { return !value(id); })) {
        const bool is_bound =
            std::any_of(ids.begin(), ids.end(), [&](SymbolId id) { return system->symbols[id].role == Role::bound; });
        return is_bound ? std::nullopt : read(e);
    }
    try {
        return Evaluator([&](SymbolId id) { return value(id).value(); })(e);
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::vector<Scenario> scenarios_of(const Elaborated& elaborated, Examiner& examiner, std::vector<Findings>& findings) {
    Gatherer gatherer(elaborated.system, examiner.solver());
    for (std::size_t i = 0; i < findings.size(); ++i) {
        Question question = elaborated.questions[i];
        if (question.in_terms_of && !findings[i].answers.empty()) {
            question.in_terms_of.reset();
            Findings numeric = examiner.answer(question);
            if (numeric.answers.size() == findings[i].answers.size()) {
                findings[i].evidence = std::move(numeric.evidence);
            } else {
                gatherer.add(elaborated.questions[i]);
            }
        }
        for (const Evidence& evidence : findings[i].evidence) {
            try {
                examiner.solver().budget.refill();
                gatherer.add(evidence);
            } catch (const LimitError&) {
                // The answer stands without its working.
            }
        }
    }
    return gatherer.result();
}

} // namespace mech::explain
