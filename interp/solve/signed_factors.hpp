#pragma once

#include "solve/state.hpp"

namespace mech {

/// Divides each inequality by the unknowns that are factors of it and that are kept positive. A search reads every
/// limit as reached, and at W = 0 it would find that W x <= 3 W allows any x.
Successors cancel_positive_factors(const State& state);

} // namespace mech
