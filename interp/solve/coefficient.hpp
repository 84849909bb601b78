// The least coefficient of friction for many contacts. Their limits are linear for each value of it, and only widen as
// it grows, so the least is the root of one function: how far the best set of forces lies within them.
#pragma once

#include "solve/state.hpp"

namespace mech {

/// For a large state with no equations, whose objective goes by such a coefficient. The successors are polyhedra that
/// hold all its solutions at each end of the coefficient's range, and some of them at every value between.
Successors bound_coefficient(const State& state, Budget& budget);

} // namespace mech
