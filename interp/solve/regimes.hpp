// A formula with switches in it, and above all the greatest moment of a beam, has a few regimes in each of which it is
// smooth. The constraints on its parameters often leave only one.
#pragma once

#include "solve/territory.hpp"

namespace mech {

/// With every switch that holds only parameters, or only every whole turn of an angle, as it stands at a point.
Expr on_branch_at(const Expr& e, const Assignment& point, bool only_turns = false);

/// The expressions in the parameters alone whose signs decide the switches of `e`, the shortest first.
std::vector<Expr> deciders_of(const Expr& e, const std::vector<SymbolId>& parameters);

/// As it is printed: without the sides of its choices that have no value, and without a special case for a divisor of
/// zero, which speaks for itself.
Expr without_special_cases(const Expr& e, const Assignment& home);

/// Simplified with the signs that the territory gives.
Expr simplified(const Expr& e, const Territory& territory, const std::vector<SymbolId>& parameters);

/// `e`, simplified, without the switches that never change over within the territory.
Expr settled(const Expr& e, const Territory& territory, const std::vector<SymbolId>& parameters);

} // namespace mech
