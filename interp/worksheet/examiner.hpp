// Answers the questions of one problem or case.
#pragma once

#include "report/answers.hpp"
#include "report/diagnosis.hpp"

namespace mech {

/// What an answer was read from, which a worked solution retraces. It lives no longer than its examiner.
struct Evidence {
    std::shared_ptr<Solution> solution;
    std::vector<Item> items;
    std::optional<Extreme> extreme;
    int way = 0; ///< Of the extreme: 1 for the greatest.

    [[nodiscard]] const std::vector<Branch>& branches() const { return extreme ? extreme->states : solution->branches; }
};

/// What one question came to.
struct Findings {
    std::vector<TypedAnswer> answers;
    std::vector<TypedVerdict> checks;
    std::vector<Diagnostic> diagnostics;
    std::vector<std::string> notes;
    std::vector<Evidence> evidence;
};

class Examiner {
public:
    Examiner(const System& system, const UnitStyle& style, const Options& options, const Pins& pins = {});

    Findings answer(const Question& question);
    /// The faults of statements that have no unknown, and of bodies that cannot stand, where no question has met them.
    std::vector<Diagnostic> unasked_faults();
    [[nodiscard]] Solver& solver() { return solver_; }

    bool keeps_evidence = false;

private:
    /// The figures of some items on each branch, with the same ones once, ascending.
    using Rows = std::vector<std::vector<Figure>>;

    void find(const Question& question);
    void find_extreme(const Question& question);
    void find_formulas(const Question& question, const std::vector<SymbolId>& parameters);
    void find_formula(const Question& question, const Item& item, const std::vector<SymbolId>& parameters);
    void solve(const Question& question);
    void check(const Question& question);
    void pass_on_doubts(const Question& question);
    [[nodiscard]] std::vector<std::string> unproved_parts(const Item& item) const;
    /// Says what was assumed of the sizes, or could not be.
    void note_premises(TypedAnswer& answer, Solution& solution, const Item& item);
    void warn_of_unbalanced_bodies();
    void keep(Solution& solution, const std::vector<const Item*>& items);

    /// Reports what goes wrong. Returns whether nothing did.
    bool attempt(const Span& at, const std::function<void()>& work);
    Diagnostic explain_failure(Solution& solution, const Span& at);
    /// Throws if it has no branch.
    void require_branches(Solution& solution, const Span& at);
    /// Abandons the question, without a message, if a refused statement might have changed these.
    void require_sound(const std::vector<Expr>& expressions) const;
    Solution& solution_for(const std::vector<Expr>& expressions, const Span& at);
    /// The branches of a solution on which an item is found, and what must be said of the others.
    struct Roots {
        Solution* solution = nullptr;
        std::optional<std::vector<Branch>> isolated;
        std::string caveat;

        [[nodiscard]] const std::vector<Branch>& branches() const { return isolated ? *isolated : solution->branches; }
    };
    Roots roots_for(const std::vector<Expr>& expressions, const Span& at);
    std::optional<Roots> isolated_roots(Solution& solution, const std::vector<Expr>& expressions);
    void show(const Question& question, const Roots& roots, const std::vector<const Item*>& items);
    Figure figure_of(Solution& solution, const Branch& branch, const Item& item, const Shape& shape);
    Figure figure_of(Solution& solution, const Branch& branch, const Item& item);
    Rows rows_of(Solution& solution, const std::vector<Branch>& branches, const std::vector<const Item*>& items);
    void tabulate(const Question& question, Solution& solution, const std::vector<Branch>& branches,
                  const std::vector<const Item*>& items, Goal goal);
    static Extreme best_for(Solution& solution, const Item& subject, std::vector<Extreme> extremes, int way);
    void refuse_loose_ends(Solution& solution, const Item& subject);
    /// Throws if one is plainly missing; otherwise returns what must be said of them.
    std::vector<std::string> mind_free_givens(const Question& question, Solution& solution, const Extreme& extreme,
                                              int way);
    /// Whether the check could be judged.
    bool judge(const Question& question, Solution& solution, const std::vector<Branch>& branches);

    const System& system_;
    const UnitStyle& style_;
    const Options& options_;
    Budget budget_;
    Solver solver_;
    Narrator narrator_;
    Findings findings_;
    std::map<Relations, Diagnostic> conflicts_;
    std::set<const Relation*> met_;
    std::vector<SymbolId> doubts_;
    std::vector<Expr> asked_;
    /// The states of the extremes so far, at which a model's own checks can be judged.
    std::vector<std::pair<std::shared_ptr<Solution>, std::vector<Branch>>> extremes_;
};

/// Every expression of an item, with the conditions under which it has a value.
std::vector<Expr> expressions_of(const Item& item);

/// "`a` and `b`"
std::string quoted_names(const System& system, const std::vector<SymbolId>& ids);
std::string taken_as_positive(const System& system, const std::vector<SymbolId>& ids);

} // namespace mech
