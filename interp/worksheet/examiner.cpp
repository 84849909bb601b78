#include "worksheet/examiner.hpp"

#include "math/calculus_log.hpp"
#include "report/numbers.hpp"
#include "solve/scaling.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// A question that a refused statement might have changed. That statement's diagnostic speaks for it.
struct Spoiled {};

void add_expressions(const Shape& shape, std::vector<Expr>& expressions) {
    expressions.insert(expressions.end(), {shape.value, shape.present});
    for (const Shape& part : shape.parts) {
        add_expressions(part, expressions);
    }
}

int compare_rows(const std::vector<Figure>& a, const std::vector<Figure>& b) {
    return compare({Shape::Kind::list, {}, a}, {Shape::Kind::list, {}, b});
}

} // namespace

std::vector<Expr> expressions_of(const Item& item) {
    std::vector<Expr> expressions;
    add_expressions(item.shape, expressions);
    for (const Relation& condition : item.domain) {
        expressions.push_back(condition.expression);
    }
    return expressions;
}

Examiner::Examiner(const System& system, const UnitStyle& style, const Options& options, const Pins& pins)
    : system_(system), style_(style), options_(options), solver_(system, budget_, pins), narrator_{solver_, style} {
    for (SymbolId id = 0; id < system.symbols.size(); ++id) {
        if (system.symbols[id].role == Role::result && !system.symbols[id].remedy.empty()) {
            doubts_.push_back(id);
        }
    }
}

Findings Examiner::answer(const Question& question) {
    findings_ = {};
    // A large structure may take its time; it is the small problem that will not end which is stopped.
    constexpr std::int64_t per_relation = 400;
    budget_.refill(Budget::per_question + per_relation * std::ssize(system_.relations));
    const CalculusLog log(system_.unproved);
    for (const Item& item : question.instance ? std::span<const Item>() : question.items) {
        const std::vector<Expr> expressions = expressions_of(item);
        asked_.insert(asked_.end(), expressions.begin(), expressions.end());
    }
    attempt(question.span, [&] {
        if (question.in_terms_of) {
            find_formulas(question, *question.in_terms_of);
        } else if (question.kind == Question::Kind::find) {
            find(question);
        } else if (question.kind == Question::Kind::solve) {
            solve(question);
        } else if (question.kind == Question::Kind::check) {
            check(question);
        } else if (question.kind == Question::Kind::plot) {
            findings_.notes.push_back(
                fmt::format("{}: drawn by `mech report` and `mech figures`", question.span.quoted()));
        } else {
            find_extreme(question);
        }
    });
    pass_on_doubts(question);
    return std::move(findings_);
}

void Examiner::keep(Solution& solution, const std::vector<const Item*>& items) {
    if (keeps_evidence) {
        // The solver owns it.
        Evidence& evidence = findings_.evidence.emplace_back(Evidence{{std::shared_ptr<Solution>(), &solution}});
        std::transform(items.begin(), items.end(), std::back_inserter(evidence.items),
                       [](const Item* i) { return *i; });
    }
}

std::vector<Diagnostic> Examiner::unasked_faults() {
    findings_ = {};
    budget_.refill();
    for (const Relation* statement : solver_.false_statements()) {
        const Span& at = statement->origin.in_script();
        const bool is_warned_of = statement->origin.is_balance() && !asked_.empty();
        if (!met_.contains(statement) && !is_warned_of && !solver_.is_spoiled({statement->expression})) {
            attempt(at, [&] { require_branches(solver_.solve({statement}), at); });
        }
    }
    warn_of_unbalanced_bodies();
    return std::move(findings_.diagnostics);
}

bool Examiner::attempt(const Span& at, const std::function<void()>& work) {
    std::optional<Diagnostic> fault;
    try {
        work();
        return true;
    } catch (const ScriptError& error) {
        fault = error.diagnostic;
    } catch (const DomainError& error) {
        fault = {Code::domain, at, error.what()};
    } catch (const LimitError& error) {
        fault = {Code::limit, at, error.what()};
    } catch (const Overworked&) {
        throw Abandoned{at};
    } catch (const Spoiled&) {
        return false;
    }
    Allowance::spend(20'000);
    // The items of one question that fail for one reason get one message.
    if (std::none_of(findings_.diagnostics.begin(), findings_.diagnostics.end(),
                     [&](const Diagnostic& other) { return other.message == fault->message; })) {
        findings_.diagnostics.push_back(std::move(*fault));
    }
    return false;
}

/// Where only a weight of nothing would stand, the same structure with some weight shows what moves.
Diagnostic Examiner::explain_failure(Solution& solution, const Span& at) {
    Diagnostic conflict = explain_conflict(narrator_, solution, at);
    Pins ones;
    for (const Relation* relation : solution.relations) {
        const auto size = Sizes::owns(*relation) ? kept_positive(solver_.inliner(*relation)) : std::nullopt;
        if (size) {
            ones.emplace(*size, 1);
        }
    }
    if (conflict.code != Code::no_solution || ones.empty()) {
        return conflict;
    }
    Solver weighed(system_, budget_, ones);
    const Solution& again = weighed.solve(solution.relations);
    return again.branches.empty() ? explain_conflict({weighed, style_}, again, at) : conflict;
}

void Examiner::require_branches(Solution& solution, const Span& at) {
    if (!solver_.false_statements().empty()) {
        Allowance::spend(50 * solution.relations.size());
        met_.insert(solution.relations.begin(), solution.relations.end());
    }
    if (solution.branches.empty()) {
        if (!conflicts_.contains(solution.relations)) {
            budget_.refill();
            conflicts_.emplace(solution.relations, explain_failure(solution, at));
        }
        Diagnostic conflict = conflicts_.at(solution.relations);
        conflict.span = at;
        throw ScriptError(conflict);
    }
    if (const auto miss = solution.rounding()) {
        findings_.diagnostics.push_back(explain_rounding(system_, *miss));
    }
}

Solution& Examiner::solution_for(const std::vector<Expr>& expressions, const Span& at) {
    require_sound(expressions);
    Solution& solution = solver_.solution_for(expressions);
    require_branches(solution, at);
    return solution;
}

void Examiner::require_sound(const std::vector<Expr>& expressions) const {
    if (solver_.is_spoiled(expressions)) {
        throw Spoiled{};
    }
}

Figure Examiner::figure_of(Solution& solution, const Branch& branch, const Item& item, const Shape& shape) {
    const auto value_of = [&](const Expr& e) {
        const Reading reading = solution.read(branch, e);
        if (!reading.value && reading.loose.empty()) {
            fail(Code::domain, item.span, fmt::format("`{}` has no value: {}", item.name, reading.undefined));
        }
        if (!reading.value && !solution.undefined_part.empty()) {
            fail(Code::domain, item.span, fmt::format("`{}` has no value: {}", item.name, solution.undefined_part));
        }
        if (!reading.value) {
            throw ScriptError(explain_freedom(narrator_, solution, branch, reading.loose, item.name, item.span));
        }
        return *reading.value;
    };
    Figure figure{shape.kind, value_of(shape.value)};
    for (const Shape& part : shape.parts) {
        if (!value_of(part.present).is_zero()) {
            figure.parts.push_back(figure_of(solution, branch, item, part));
        }
    }
    return figure;
}

Figure Examiner::figure_of(Solution& solution, const Branch& branch, const Item& item) {
    for (const Relation& condition : item.domain) {
        if (solution.read(branch, condition.expression).value == Number()) {
            throw ScriptError({condition.origin.law == Law::geometry ? Code::geometry : Code::domain,
                               item.span,
                               condition.origin.complaint->message,
                               {condition.origin.complaint->hint},
                               {{condition.origin.span.in_script() ? condition.origin.span : item.span, ""}}});
        }
    }
    return figure_of(solution, branch, item, item.shape);
}

Examiner::Rows Examiner::rows_of(Solution& solution, const std::vector<Branch>& branches,
                                 const std::vector<const Item*>& items) {
    Rows rows;
    for (const Branch& branch : branches) {
        std::vector<Figure>& row = rows.emplace_back();
        for (const Item* item : items) {
            row.push_back(figure_of(solution, branch, *item));
        }
    }
    std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return compare_rows(a, b) < 0; });
    rows.erase(
        std::unique(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return compare_rows(a, b) == 0; }),
        rows.end());
    return rows;
}

void Examiner::tabulate(const Question& question, Solution& solution, const std::vector<Branch>& branches,
                        const std::vector<const Item*>& items, Goal goal) {
    const Rows rows = rows_of(solution, branches, items);
    for (std::size_t i = 0; i < items.size(); ++i) {
        attempt(items[i]->span, [&] {
            std::vector<Figure> column;
            for (const std::vector<Figure>& row : rows) {
                column.push_back(row[i]);
            }
            TypedAnswer answer = AnswerWriter(question, style_, options_.digits).values(*items[i], column);
            answer.goal = goal;
            const auto is_listed = [&](const Branch& echo) {
                const Figure figure = figure_of(solution, echo, *items[i]);
                return std::any_of(column.begin(), column.end(),
                                   [&](const Figure& other) { return compare(figure, other) == 0; });
            };
            if (goal == Goal::value && !std::all_of(solution.echoes.begin(), solution.echoes.end(), is_listed)) {
                answer.caveats.emplace_back(
                    "the roots repeat without end, and one period of them is shown: give the angle a range to choose");
            }
            if (goal == Goal::value && solution.effort.incomplete) {
                answer.caveats.emplace_back("found numerically; other solutions cannot be ruled out");
            }
            if (goal == Goal::value) {
                note_premises(answer, solution, *items[i]);
            }
            findings_.answers.push_back(std::move(answer));
        });
    }
}

bool Examiner::judge(const Question& question, Solution& solution, const std::vector<Branch>& branches) {
    const Item& condition = question.items[0];
    TypedVerdict verdict{.condition = condition.name, .of_model = question.instance.has_value(), .note = question.note};
    std::replace(verdict.note.begin(), verdict.note.end(), '\n', ' ');
    for (const Branch& branch : branches) {
        if (question.instance && !solution.read(branch, condition.shape.value).value) {
            return false;
        }
        const bool holds = !figure_of(solution, branch, condition).value.is_zero();
        std::vector<TypedAnswer> sides;
        for (std::size_t i = 1; i < question.items.size() && verdict.passed && (!holds || verdict.sides.empty()); ++i) {
            const Item& side = question.items[i];
            if (solution.read(branch, side.shape.value).value) {
                sides.push_back(AnswerWriter(question, style_, options_.digits + (holds ? 0 : 2))
                                    .values(side, {figure_of(solution, branch, side)}));
            }
        }
        if (!sides.empty()) {
            verdict.sides = std::move(sides);
        }
        verdict.passed = verdict.passed && holds;
    }
    findings_.checks.push_back(std::move(verdict));
    return true;
}

void Examiner::check(const Question& question) {
    const std::vector<Expr> expressions = expressions_of(question.items[0]);
    if (!question.instance) {
        Solution& solution = solution_for(expressions, question.span);
        judge(question, solution, solution.branches);
        for (std::size_t i = 1; i < question.items.size(); ++i) {
            keep(solution, {&question.items[i]});
        }
        return;
    }
    // A model's check is passed over where nothing fixes what it is about. Faults are the questions' to report.
    require_sound(expressions);
    try {
        Solution& solution = solver_.solution_for(expressions);
        if (solution.branches.empty() || judge(question, solution, solution.branches)) {
            return;
        }
        const Relations relations = solver_.relations_for(expressions);
        for (const auto& [solved, states] : extremes_) {
            Relations known = solved->relations;
            std::sort(known.begin(), known.end());
            if (!states.empty() && std::includes(known.begin(), known.end(), relations.begin(), relations.end())) {
                judge(question, *solved, states);
            }
        }
    } catch (const LimitError&) {
    } catch (const ScriptError&) {
    }
}

} // namespace mech
