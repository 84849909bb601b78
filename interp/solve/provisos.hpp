#pragma once

#include "solve/validity.hpp"

namespace mech {

/// What must be said with the formulas, given the probes. `home` has the values at which they were first found.
std::vector<Proviso> provisos_for(const std::vector<Expr>& formulas, const Probes& probes, const Assignment& home);

/// Forms that are equal to a formula for some signs of its parameters and may be right for the others, as
/// atan2(y, x) is to atan(y/x).
std::vector<Expr> wider_forms(const Expr& formula);

} // namespace mech
