// abs, sign, min, max, floor and `if` are smooth between their switches. Splitting there is what
// lets roots, extremes and integrals be found exactly.
#pragma once

#include "math/interval.hpp"

#include <optional>

namespace mech {

bool is_switch(const Expr& e);
/// The expressions whose sign decides a switch. (A floor is decided by its operand's whole part.)
std::vector<Expr> switch_arguments(const Expr& e);
/// A floor or a turn steps where its operand passes a multiple of this.
std::optional<Number> step_length(const Expr& e);
/// An innermost switch that depends on a free symbol of `e`.
std::optional<Expr> first_switch(const Expr& e);

/// Where `condition` holds, a switch is equal to `value`.
struct Case {
    Expr condition;
    Expr value;
};

/// Cases that cover a switch. For a floor or a turn, `range` bounds its operand; if that leaves too many
/// steps, there are none.
std::vector<Case> cases_of(const Expr& node, const Interval& range);
/// What a switch is equal to near a point at which `value_of` evaluates.
Expr branch_at(const Expr& node, const std::function<Number(const Expr&)>& value_of);

/// The expressions that are zero where this one operation, if it is no switch, has a pole, a cusp or a jump, or ceases
/// to have a value.
std::vector<Expr> edges_of(const Expr& node);

} // namespace mech
