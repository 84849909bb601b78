// What the reader of an answer must be told, though the answer stands.
#include "report/numbers.hpp"
#include "solve/share.hpp"
#include "worksheet/examiner.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// What is said of those `doubts` that bear on some expressions.
std::vector<std::string> doubts_about(const Solver& solver, const std::vector<SymbolId>& doubts,
                                      const std::vector<Expr>& asked) {
    const Relations used = solver.relations_for(asked);
    std::vector<Expr> written = asked;
    for (const Relation* relation : used) {
        written.push_back(relation->expression);
    }
    std::vector<SymbolId> reached = solver.system.reach(symbols_in(written));
    std::sort(reached.begin(), reached.end());
    std::vector<std::string> said;
    for (const SymbolId doubt : doubts) {
        const Relations doubted = solver.relations_for({Expr::symbol(doubt)});
        const auto is_doubted = [&](const Relation* r) {
            return std::binary_search(doubted.begin(), doubted.end(), r);
        };
        if (std::binary_search(reached.begin(), reached.end(), doubt) ||
            std::any_of(used.begin(), used.end(), is_doubted)) {
            said.push_back(solver.system.symbols[doubt].remedy);
        }
    }
    return said;
}

} // namespace

std::string quoted_names(const System& system, const std::vector<SymbolId>& ids) {
    std::vector<std::string> names;
    names.reserve(ids.size());
    for (const SymbolId id : ids) {
        names.push_back("`" + system.symbols[id].name + "`");
    }
    return listed(without_repeats(std::move(names)));
}

std::string taken_as_positive(const System& system, const std::vector<SymbolId>& ids) {
    return fmt::format("{} {} taken to be positive", quoted_names(system, ids), ids.size() == 1 ? "is" : "are");
}

void Examiner::note_premises(TypedAnswer& answer, Solution& solution, const Item& item) {
    if (const std::vector<SymbolId> assumed = solver_.sizes.assumed_in(solution.relations); !assumed.empty()) {
        answer.add_caveat(taken_as_positive(system_, assumed));
    }
    if (!solver_.has_open_sizes()) {
        return;
    }
    for (const Relation* limit : solver_.sizes.strict_limits(solution.relations, expressions_of(item))) {
        if (std::all_of(solution.branches.begin(), solution.branches.end(),
                        [&](const Branch& branch) { return solution.resolve(branch, limit->expression).is_zero(); })) {
            answer.add_caveat(fmt::format("this holds only because {} comes out as zero",
                                          quoted_names(system_, symbols_of(limit->expression))));
        }
    }
}

std::vector<std::string> Examiner::unproved_parts(const Item& item) const {
    std::vector<Expr> used = expressions_of(item);
    for (const Relation* relation : solver_.relations_for(used)) {
        used.push_back(relation->expression);
    }
    for (const SymbolId id : system_.reach(symbols_in(used))) {
        used.push_back(system_.symbols[id].definition.value_or(0));
    }
    std::vector<std::string> caveats;
    for (const Expr& e : used) {
        walk(e, [&](const Expr& node) {
            if (node.is_binder() && system_.unproved.contains(node[1].id())) {
                caveats.push_back(fmt::format(node.is(Op::integral)
                                                  ? fmt::runtime("the integral over `{}` was sampled and could not be "
                                                                 "proved: it may have missed a narrow pulse")
                                                  : fmt::runtime("the extreme over `{}` was searched for and could not "
                                                                 "be proved: there may be a better one"),
                                              system_.symbols[node[1].id()].name));
            }
            return true;
        });
    }
    return without_repeats(std::move(caveats));
}

void Examiner::pass_on_doubts(const Question& question) {
    if (doubts_.empty() && system_.unproved.empty()) {
        return;
    }
    const auto caveats_on = [&](const Item& item) {
        std::vector<std::string> caveats = doubts_about(solver_, doubts_, expressions_of(item));
        if (!system_.unproved.empty()) {
            const std::vector<std::string> more = unproved_parts(item);
            caveats.insert(caveats.end(), more.begin(), more.end());
        }
        return without_repeats(std::move(caveats));
    };
    for (TypedAnswer& answer : findings_.answers) {
        for (const std::string& caveat : caveats_on(question.items[answer.item])) {
            answer.add_caveat(caveat);
        }
    }
    for (TypedVerdict& verdict : findings_.checks) {
        verdict.caveats = caveats_on(question.items[0]);
        // The detail of a check is shown only when it fails.
        if (verdict.passed && !verdict.of_model && !verdict.caveats.empty()) {
            findings_.notes.push_back(fmt::format("check {}: {}", verdict.condition, fmt::join(verdict.caveats, "; ")));
        }
    }
}

void Examiner::warn_of_unbalanced_bodies() {
    if (asked_.empty()) {
        return;
    }
    constexpr double share = 0.1;
    within_share(share, [&] {
        for (const std::size_t structure : solver_.structures_apart_from(asked_)) {
            budget_.refill();
            Solution& solution = solver_.solution_of(structure);
            if (!solution.branches.empty() || solution.effort.incomplete) {
                continue;
            }
            const auto balance = std::find_if(solution.relations.begin(), solution.relations.end(),
                                              [](const Relation* r) { return r->origin.is_balance(); });
            Diagnostic warning = explain_failure(solution, (*balance)->origin.in_script());
            warning.code = Code::unbalanced;
            warning.span = warning.marks.empty() ? warning.span : warning.marks[0].span;
            warning.message = fmt::format("no question involves `{}`, but {}",
                                          system_.name_of((*balance)->origin.subject), warning.message);
            warning.hints.emplace_back(
                "the answers take no account of it: if it should bear on them, something that joins it is missing");
            findings_.diagnostics.push_back(std::move(warning));
        }
    });
}

} // namespace mech
