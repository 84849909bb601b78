// find min, find max and find range.
#include "report/numbers.hpp"
#include "worksheet/examiner.hpp"
#include "worksheet/free_givens.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech {
namespace {

/// The values between the ends of a range that no branch reaches.
std::vector<std::pair<Number, Number>> gaps_between(const std::vector<Extreme>& lows,
                                                    const std::vector<Extreme>& highs) {
    std::vector<std::pair<std::optional<Number>, std::optional<Number>>> spans;
    spans.reserve(lows.size());
    for (std::size_t i = 0; i < lows.size(); ++i) {
        spans.emplace_back(lows[i].value, highs[i].value);
    }
    std::stable_sort(spans.begin(), spans.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<std::pair<Number, Number>> gaps;
    std::optional<Number> reached = spans[0].second;
    for (const auto& [low, high] : spans) {
        if (reached && low && *low > *reached) {
            gaps.emplace_back(*reached, *low);
        }
        reached = reached && high ? std::max(reached, high) : std::nullopt;
    }
    return gaps;
}

/// A curved region may be in several parts, which its two ends do not show, so some values between are tried.
std::optional<Number> hole_between(Solution& solution, const Extreme& low, const Extreme& high) {
    constexpr int parts = 16;
    const bool is_curved = std::any_of(solution.branches.begin(), solution.branches.end(), [](const Branch& branch) {
        return !std::all_of(branch.regions.begin(), branch.regions.end(),
                            [](const Region& region) { return region.is_polyhedron(); });
    });
    for (int i = 1; i < parts && is_curved && low.value && high.value && !solution.effort.incomplete; ++i) {
        Number value = *low.value + (*high.value - *low.value) * Number::ratio(i * 7 % parts, parts);
        State state = solution.core;
        state.equations.push_back({state.objective - value});
        solution.effort.budget.refill();
        const bool is_empty = solution.refine(std::move(state)).empty();
        if (!std::exchange(solution.effort.incomplete, false) && is_empty) {
            return value;
        }
    }
    return std::nullopt;
}

void annotate(TypedAnswer& answer, Solution& solution, const Extreme& extreme, const std::string& which) {
    for (const Sentence& line : in_lines(describe_limits(solution, extreme))) {
        answer.governs.push_back(which.empty() ? line : fmt::format("at the {}: ", which) + line);
    }
    if (extreme.value && !extreme.is_reached) {
        answer.caveats.push_back(
            fmt::format("{} is approached but never reached", which.empty() ? "this value" : "the " + which));
    }
    if (!extreme.is_proved || solution.effort.incomplete) {
        answer.add_caveat("found by a search from many starts, and not proved to be the global extreme");
    }
}

} // namespace

/// An extreme would take whatever the script forgot to state as one more thing to optimise.
void Examiner::refuse_loose_ends(Solution& solution, const Item& subject) {
    std::set<SymbolId> open;
    for (const std::vector<Row>* rows : {&solution.core.equations, &solution.core.constraints}) {
        for (const std::vector<SymbolId>& ids : incidence_of(*rows)) {
            open.insert(ids.begin(), ids.end());
        }
    }
    const std::vector<SymbolId> direct = symbols_of(solution.core.objective);
    open.insert(direct.begin(), direct.end());
    for (const Branch& branch : solution.branches) {
        const bool is_fixed = solution.read(branch, subject.shape.value).value.has_value();
        for (const SymbolId id : open) {
            if (system_.symbols[id].role == Role::omitted && !is_fixed &&
                !solution.read(branch, Expr::symbol(id)).value) {
                const Symbol& symbol = system_.symbols[id];
                throw ScriptError({Code::underdetermined,
                                   subject.span,
                                   fmt::format("the extremes of `{}` depend on `{}`, which the script leaves out",
                                               subject.name, symbol.name),
                                   {symbol.remedy},
                                   {{symbol.span, ""}}});
            }
        }
        for (const SymbolId id : branch.state.kept_to_one_turn) {
            if (contains(branch.state.objective, id) && !period_of(branch.state.objective, id)) {
                fail(Code::no_solution, subject.span,
                     fmt::format("`{}` has no extreme, because `{}` may go round any number of times", subject.name,
                                 system_.symbols[id].name),
                     fmt::format("give it a range, as in 0 <= {} <= 90 deg", system_.symbols[id].name));
            }
        }
    }
}

std::vector<std::string> Examiner::mind_free_givens(const Question& question, Solution& solution,
                                                    const Extreme& extreme, int way) {
    const Item& subject = question.items[0];
    std::vector<Expr> chosen;
    for (const Item& item : question.items) {
        const std::vector<Expr> more = expressions_of(item);
        chosen.insert(chosen.end(), more.begin(), more.end());
    }
    const char* which = way > 0 ? "greatest" : "least";
    std::vector<std::string> caveats;
    for (const FreeGiven& given : free_givens_of(solver_, solution, subject.shape.value, extreme, way, chosen)) {
        const Symbol& symbol = system_.symbols[given.id];
        if (given.is_missing) {
            throw ScriptError(
                {Code::underdetermined,
                 subject.span,
                 fmt::format("the {} `{}` depends on `{}`, which has no value", which, subject.name, symbol.name),
                 {fmt::format("give it a value with `:=`, or ask for a formula with `in terms of {}`", symbol.name)},
                 {{symbol.span, "this has no value"}}});
        }
        caveats.push_back(fmt::format(
            "`{}` has no value, so the {} is taken over all that it could have{}", symbol.name, which,
            given.value ? ", and is at " + narrator_.quantity(*given.value, symbol.dimension, symbol.flavour) : ""));
    }
    return caveats;
}

/// The best of the branches, unless a periodic unknown would do better still a turn further on.
Extreme Examiner::best_for(Solution& solution, const Item& subject, std::vector<Extreme> extremes, int way) {
    Extreme best = best_of(std::move(extremes), way);
    for (const Branch& echo : solution.echoes) {
        const auto value = solution.read(echo, subject.shape.value).value;
        if (value && best.value && (*value - *best.value).sign() == way) {
            fail(Code::no_solution, subject.span,
                 fmt::format("`{}` has no {} value: its solutions repeat without end", subject.name,
                             way > 0 ? "greatest" : "least"),
                 "give the angle a range, as in 0 <= theta <= 90 deg");
        }
    }
    return best;
}

void Examiner::find_extreme(const Question& question) {
    const Item& subject = question.items[0];
    std::vector<Expr> expressions = expressions_of(subject);
    require_sound(expressions);
    if (const Expr& value = subject.shape.value; value.is(Op::symbol) && system_.symbols[value.id()].value &&
                                                 !system_.symbols[value.id()].definition.value().has_symbols() &&
                                                 system_.symbols[value.id()].role == Role::named) {
        const bool is_default = system_.symbols[value.id()].is_default;
        fail(Code::type, subject.span,
             fmt::format("`{}` {}, so it cannot vary", subject.name,
                         is_default ? "is at its model's default" : "is defined"),
             fmt::format("release it with `unknown {}`{}", subject.name,
                         is_default ? "" : " in a case, or remove its `:=`"));
    }
    std::vector<const Item*> companions;
    for (auto item = question.items.begin() + 1; item != question.items.end(); ++item) {
        attempt(item->span, [&] {
            const std::vector<Expr> more = expressions_of(*item);
            require_sound(more);
            expressions.insert(expressions.end(), more.begin(), more.end());
            companions.push_back(&*item);
        });
    }
    Relations relations = solver_.relations_for(expressions);
    for (const Relation& condition : subject.domain) {
        relations.push_back(&condition);
    }
    const auto owned = solver_.optimisation(relations, subject.shape.value);
    Solution& solution = *owned;
    require_branches(solution, question.span);
    refuse_loose_ends(solution, subject);

    const auto keep_extreme = [&](const Extreme& extreme, int way) {
        if (keeps_evidence) {
            Evidence& evidence = findings_.evidence.emplace_back(Evidence{owned, {subject}, extreme, way});
            std::transform(companions.begin(), companions.end(), std::back_inserter(evidence.items),
                           [](const Item* i) { return *i; });
        }
    };
    const AnswerWriter writer(question, style_, options_.digits);
    if (question.kind == Question::Kind::range) {
        if (!companions.empty()) {
            fail(Code::syntax, companions[0]->span, "a range has two ends, so `with` could mean either",
                 "ask `find min ... with` and `find max ... with`");
        }
        const std::vector<Extreme> lows = extremes_of(solution, -1);
        const std::vector<Extreme> highs = extremes_of(solution, 1);
        const Extreme low = best_for(solution, subject, lows, -1);
        const Extreme high = best_for(solution, subject, highs, 1);
        TypedAnswer answer = writer.range(subject, low.value, high.value);
        answer.goal = Goal::range;
        answer.caveats = mind_free_givens(question, solution, low, -1);
        for (const std::string& caveat : mind_free_givens(question, solution, high, 1)) {
            answer.add_caveat(caveat);
        }
        note_premises(answer, solution, subject);
        keep_extreme(low, -1);
        keep_extreme(high, 1);
        annotate(answer, solution, low, "least");
        annotate(answer, solution, high, "greatest");
        for (const auto& [from, to] : gaps_between(lows, highs)) {
            answer.caveats.push_back(
                fmt::format("it has a gap: nothing lies strictly within {}", writer.range(subject, from, to).text()));
        }
        if (const auto hole = hole_between(solution, low, high)) {
            answer.caveats.push_back(fmt::format("it has a gap: {} is not possible",
                                                 writer.values(subject, {{Shape::Kind::number, *hole}}).text()));
        }
        findings_.answers.push_back(std::move(answer));
        return;
    }
    const int way = question.kind == Question::Kind::max ? 1 : -1;
    Extreme extreme;
    try {
        extreme = best_for(solution, subject, extremes_of(solution, way), way);
    } catch (const LimitError&) {
        // A search runs off to zero or to infinity where a forgotten given lets the subject take any size.
        if (solver_.sizes.is_scale(solution.relations, symbols_of(solver_.inliner(subject.shape.value)))) {
            budget_.refill();
            mind_free_givens(question, solution, {}, way);
        }
        throw;
    }
    std::vector<std::string> caveats = mind_free_givens(question, solution, extreme, way);
    if (!extreme.value) {
        const bool is_mechanics =
            std::any_of(relations.begin(), relations.end(), [](const Relation* r) { return r->origin.is_limit(); });
        fail(Code::no_solution, subject.span,
             fmt::format("`{}` is unbounded: it has no {} value", subject.name, way > 0 ? "greatest" : "least"),
             is_mechanics
                 ? "nothing gives way however far it goes: the system may lock itself, or another load may be unknown "
                   "too"
                 : "add a constraint that limits it, and look for a misspelt name, which counts as one more unknown");
    }
    TypedAnswer answer = writer.values(subject, {{Shape::Kind::number, *extreme.value}});
    answer.goal = way > 0 ? Goal::max : Goal::min;
    answer.caveats = std::move(caveats);
    note_premises(answer, solution, subject);
    annotate(answer, solution, extreme, "");
    findings_.answers.push_back(std::move(answer));

    std::erase_if(companions, [&](const Item* item) {
        return !attempt(item->span, [&] {
            if (extreme.states.empty()) {
                fail(Code::no_solution, item->span,
                     fmt::format("no state has the extreme value, so `{}` has none there", item->name));
            }
            rows_of(solution, extreme.states, {item});
        });
    });
    tabulate(question, solution, extreme.states, companions, Goal::with);
    keep_extreme(extreme, way);
    extremes_.emplace_back(owned, std::move(extreme.states));
}

} // namespace mech
