// A plain `find`.
#include "report/numbers.hpp"
#include "worksheet/examiner.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

bool is_determined(Solution& solution, const Branch& branch, const std::vector<Expr>& expressions) {
    return std::all_of(expressions.begin(), expressions.end(),
                       [&](const Expr& e) { return solution.read(branch, e).loose.empty(); });
}

bool is_determined(Solution& solution, const std::vector<Expr>& expressions) {
    return std::all_of(solution.branches.begin(), solution.branches.end(),
                       [&](const Branch& branch) { return is_determined(solution, branch, expressions); });
}

} // namespace

/// A column that stays straight carries any load, which must not hide the one load at which it is bent.
std::optional<Examiner::Roots> Examiner::isolated_roots(Solution& solution, const std::vector<Expr>& expressions) {
    std::vector<Expr> unknowns;
    for (const SymbolId id : solution.unknowns()) {
        unknowns.push_back(Expr::symbol(id));
    }
    Roots roots{&solution, std::vector<Branch>{}};
    std::vector<std::string> special_cases;
    bool is_any_isolated = false;
    for (const Branch& branch : solution.branches) {
        if (is_determined(solution, branch, expressions)) {
            roots.isolated->push_back(branch);
            is_any_isolated = is_any_isolated || is_determined(solution, branch, unknowns);
        }
    }
    if (!is_any_isolated) {
        return std::nullopt;
    }
    for (const Branch& branch : solution.branches) {
        if (is_determined(solution, branch, expressions)) {
            continue;
        }
        const auto mark = std::find_if(unknowns.begin(), unknowns.end(), [&](const Expr& unknown) {
            const auto value = solution.read(branch, unknown).value;
            return value && std::any_of(roots.isolated->begin(), roots.isolated->end(), [&](const Branch& other) {
                       return solution.read(other, unknown).value != value;
                   });
        });
        if (mark == unknowns.end()) {
            return std::nullopt;
        }
        const Symbol& symbol = system_.symbols[mark->id()];
        special_cases.push_back(
            fmt::format("`{}` is {}", public_name(system_, mark->id()),
                        narrator_.quantity(*solution.read(branch, *mark).value, symbol.dimension, symbol.flavour)));
    }
    roots.caveat = fmt::format("where {} there are more solutions, without end",
                               fmt::join(without_repeats(std::move(special_cases)), " or "));
    return roots;
}

Examiner::Roots Examiner::roots_for(const std::vector<Expr>& expressions, const Span& at) {
    Solution& solution = solution_for(expressions, at);
    if (solution.branches.size() == 1 && solution.branches[0].regions.empty()) {
        return {&solution};
    }
    if (is_determined(solution, expressions)) {
        return {&solution};
    }
    if (Solution* at_scale = solver_.solution_at_scale(expressions);
        at_scale != nullptr && is_determined(*at_scale, expressions)) {
        return {at_scale};
    }
    return solution.branches.size() > 1 ? isolated_roots(solution, expressions).value_or(Roots{&solution})
                                        : Roots{&solution};
}

void Examiner::show(const Question& question, const Roots& roots, const std::vector<const Item*>& items) {
    const std::size_t first = findings_.answers.size();
    tabulate(question, *roots.solution, roots.branches(), items, Goal::value);
    for (std::size_t i = first; i < findings_.answers.size() && roots.isolated; ++i) {
        findings_.answers[i].add_caveat(roots.caveat);
    }
    keep(*roots.solution, items);
}

void Examiner::find(const Question& question) {
    std::vector<const Item*> sound;
    std::vector<Expr> together;
    std::vector<Roots> each;
    for (const Item& item : question.items) {
        attempt(item.span, [&] {
            const std::vector<Expr> expressions = expressions_of(item);
            Roots roots = roots_for(expressions, question.span);
            rows_of(*roots.solution, roots.branches(), {&item});
            sound.push_back(&item);
            each.push_back(std::move(roots));
            together.insert(together.end(), expressions.begin(), expressions.end());
        });
    }
    // Roots are paired by solving for the items together.
    if (std::count_if(each.begin(), each.end(),
                      [](const Roots& roots) { return roots.solution->branches.size() > 1; }) > 1) {
        show(question, roots_for(together, question.span), sound);
        return;
    }
    for (std::size_t i = 0; i < sound.size(); ++i) {
        show(question, each[i], {sound[i]});
    }
}

} // namespace mech
