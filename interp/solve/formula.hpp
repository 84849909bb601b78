// Closed forms. Elimination with symbols proposes them, and the numerical solver, at several values of the
// parameters, decides which are the answer. So a formula obeys the same constraints as a number does.
#pragma once

#include "solve/solver.hpp"

namespace mech {

struct FormulaRequest {
    Expr target;
    std::vector<SymbolId> parameters;
    /// For an extreme: what is to be greatest (`way` 1) or least (-1).
    std::optional<Expr> objective;
    int way = 0;
    /// Where the target has a value, such as along the length of a beam.
    std::vector<Relation> domain;
    /// False for a part of a vector, whose roots could not be paired with those of the other parts.
    bool may_gain_roots = true;
};

/// Where a formula holds, if that is not wherever the constraints do.
struct Proviso {
    enum class Subject : std::uint8_t {
        answer,       ///< The one formula is the one solution.
        root,         ///< This one of several formulas is a solution.
        completeness, ///< There is no other solution.
    };

    Subject subject = Subject::answer;
    std::size_t root = 0;
    /// It holds where all of these are positive. If mech can name none, it is only known to hold near `example`.
    std::vector<Expr> margins;
    std::map<SymbolId, Number> example;
};

struct ClosedForm {
    enum class Status : std::uint8_t { found, no_solution, underdetermined, no_formula };

    Status status = Status::found;
    std::vector<Expr> formulas; ///< One for each root.
    /// Values at which the numerical problem was solved, or failed, for its diagnosis.
    Pins pins;
    bool is_drawn = false; ///< Some parameter has no value of its own.
    std::vector<Proviso> provisos;
    /// Names that nothing says are positive, and that were taken to be.
    std::vector<SymbolId> assumed_positive;
};

ClosedForm closed_form(const System& system, const FormulaRequest& request, Budget& budget);

} // namespace mech
