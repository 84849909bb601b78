// A problem part of the way to its solution. Each step of the solver turns a state into simpler ones whose
// solutions, together, are its own: it solves for something, or splits into cases.
#pragma once

#include "math/interval.hpp"
#include "math/roots.hpp"
#include "solve/budget.hpp"
#include "solve/structure.hpp"
#include "system/system.hpp"

#include <map>

namespace mech {

/// An expression that is zero, or a condition that holds.
struct Row {
    Expr expression;
    /// What it came from, if the script said it; null for the assumption of a case.
    const Relation* source = nullptr;
    /// No exact method applies, so it is left for the numerical search.
    bool stuck = false;
};

using Values = std::map<SymbolId, Expr>;

struct State {
    std::vector<Row> equations;
    std::vector<Row> constraints;
    /// In order: each value may use the unknowns that are solved after it.
    std::vector<std::pair<SymbolId, Expr>> solved;
    /// Carried through every step, and split into smooth cases like the rest.
    Expr objective;

    /// Equations that came down to a number other than zero; rounded data may excuse them.
    std::vector<const Relation*> misses;
    bool may_round = true;
    /// Roots of periodic equations that this state took, and the one that it took a period further on.
    std::vector<int> periodic_roots;
    std::optional<int> echo_of;
    /// Unknowns that may go round any number of times, of which one turn is kept.
    std::vector<SymbolId> kept_to_one_turn;
    /// The state before unknowns were eliminated by substitution, to search if what is left is too hard.
    std::shared_ptr<const State> untorn;
    bool may_tear = true;

    /// Puts the values into everything that is still open.
    void assign(const Values& values);
    /// The same, from a list by ascending symbol.
    void assign_sorted(const std::vector<std::pair<SymbolId, Expr>>& values);
    [[nodiscard]] State with(const Values& values) const;
    /// From the constraints that are linear in `x` alone.
    [[nodiscard]] Bounds bounds_of(SymbolId x) const;
    [[nodiscard]] Interval enclosure_of(const Expr& e) const;
};

Incidence incidence_of(const std::vector<Row>& rows);
/// Whether a constraint is `margin > 0` or `margin >= 0`; the margin is its operand.
inline bool is_inequality(const Expr& condition) {
    return condition.is(Op::positive) || condition.is(Op::non_negative);
}
inline bool is_exclusion(const Expr& condition) {
    return condition.is(Op::negation) && condition[0].is(Op::zero);
}

/// What the steps share.
struct Effort {
    const System& system;
    Budget& budget;
    /// A search was used that may have missed solutions.
    bool incomplete = false;
    /// Some case ended at an equation that had become a wrong statement about numbers.
    bool met_contradiction = false;
    int periodic_root_count = 0;
};

/// The states that replace one; none if it has no solution. A step that does not apply returns nothing.
using Successors = std::optional<std::vector<State>>;

/// Drops what holds already and brings rows to a standard form. False if some row cannot hold.
bool normalise(State& state, Effort& effort);
/// Solves all the linear equations at once. False if there are none.
bool solve_linear(State& state, Effort& effort);
Successors solve_single_unknowns(State& state, Effort& effort);
/// A product is zero where one of its factors is.
Successors split_product(const State& state);
enum class Among : std::uint8_t { equations_without_peaks, equations, constraints };
/// At the first abs, min, max, floor or `if`. The objective counts among the constraints.
Successors split_switch(const State& state, Among among);
/// The first square block: by substitution, by resultants, or by a numerical search.
Successors solve_block(State& state, Effort& effort);
/// Solves equations that leave freedom for one unknown each, where that makes the rest simpler.
Successors solve_loose(const State& state);
/// The same, round an equation with a peak in it, which is far cheaper to solve once it has one unknown.
Successors solve_round_peaks(const State& state);
/// Turns the nonlinear constraints on a lone unknown into the intervals where they hold.
/// Doing so first where they are smooth prunes the cases of later switches.
Successors split_intervals(const State& state, Effort& effort, bool only_smooth);

} // namespace mech
