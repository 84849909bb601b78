// Many rough axles on one rope. The law of each is a cone, and splitting those into cases, or searching among them,
// takes time that grows too fast. Each is replaced by its tangent, at the place where Newton's method finds that it
// matters.
#pragma once

#include "solve/reduce.hpp"

namespace mech {

/// A state with an objective may be left with only a part of its solutions, in which the objective has the same range.
/// One with none may be added to the branches instead, with witnesses from such a part.
Successors flatten_axles(const State& state, Effort& effort, std::vector<Branch>& branches);

} // namespace mech
