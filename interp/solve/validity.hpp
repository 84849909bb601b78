// Where formulas are the answer. Elimination says cheaply, for any values of the parameters, which of its candidates
// meet the equations and constraints. Wherever that is not just the formulas, the numerical solver decides.
#pragma once

#include "solve/elimination.hpp"
#include "solve/trials.hpp"

namespace mech {

/// The truth at one point.
struct Probe {
    Assignment point;
    std::vector<Number> roots;
    bool has_other_root = false; ///< One whose value is not known.
    /// Where there is no root, a formula claims nothing if it is one of these, which only a constraint rules out.
    std::vector<Number> ruled_out;
    bool claims_nothing = false; ///< Whatever the formula.

    /// Whether the formula has a value here that is not a solution.
    [[nodiscard]] bool refutes(const Expr& formula) const;
    /// Whether there is a solution here that none of the formulas gives.
    [[nodiscard]] bool escapes(const std::vector<Expr>& formulas) const;
    [[nodiscard]] bool confirms(const std::vector<Expr>& formulas) const;
};

struct Probes {
    std::vector<Probe> all;
    /// Expressions in the parameters whose signs may tell where a formula holds.
    std::vector<Expr> deciders;
    /// The work ran out while some doubt remained.
    bool is_cut_short = false;
};

/// Throughout the territory. `problem` has the equations and constraints as they were stated, and `boundaries`
/// are deciders that are known already.
Probes probe(const std::vector<Expr>& formulas, const std::vector<Candidate>& candidates,
             const SymbolicProblem& problem, const std::vector<Expr>& boundaries, const Territory& territory,
             Trials& trials);

} // namespace mech
