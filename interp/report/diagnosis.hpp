// Why a question has no answer, and what holds an extreme back, in the words of the field.
#pragma once

#include "grammar/diagnostic.hpp"
#include "report/sentence.hpp"
#include "solve/extreme.hpp"
#include "solve/solver.hpp"
#include "system/unit_style.hpp"

namespace mech {

struct Narrator {
    Solver& solver;
    const UnitStyle& style;

    /// To four figures, in the script's units.
    [[nodiscard]] std::string quantity(const Number& value, const Dimension& dimension,
                                       Flavour flavour = Flavour::plain) const;
    /// "to the right", "up and to the left", "along (0.6, 0, 0.8)"
    [[nodiscard]] static std::string direction(const std::array<Number, 3>& vector);
};

/// The field that a script would use for one of the unknowns that mechanics keeps to itself.
std::string public_name(const System& system, SymbolId id);

/// For a solution with no branch. `at` is the question.
Diagnostic explain_conflict(const Narrator& narrator, const Solution& failed, const Span& at);
Diagnostic explain_freedom(const Narrator& narrator, Solution& solution, const Branch& branch,
                           const std::vector<SymbolId>& loose, const std::string& name, const Span& at);
Diagnostic explain_rounding(const System& system, const Miss& miss);

/// One thing that holds an extreme back: "slip impends at C, D and E", "the cable is about to move toward B".
struct LimitClause {
    Sentence sentence;
    bool is_stated = false; ///< It is a bound of the script, and not a law of mechanics.
};

std::vector<LimitClause> describe_limits(Solution& solution, const Extreme& extreme);
/// Joined by semicolons, as far as they fit on a line.
std::vector<Sentence> in_lines(const std::vector<LimitClause>& clauses);

} // namespace mech
