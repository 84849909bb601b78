// Many rough axles on one rope. The law of each is a cone, and splitting those into cases, or searching among them,
// takes time that grows too fast. Each is replaced by its tangent, at the place where Newton's method finds that it
// matters.
#pragma once

#include "solve/state.hpp"

namespace mech {

/// False, and no change, if it does not apply. A state with an objective may be left with only a part of its solutions,
/// in which the objective has the same range.
bool flatten_axles(State& state, Effort& effort);

} // namespace mech
