// A large structure with many redundants. Each force in it may depend on every redundant, which is too much to write
// out; a few witnesses show as well which forces are determinate, and the rank gives the degree.
#pragma once

#include "solve/region.hpp"

namespace mech {

/// For a state with no objective whose equations are all linear, and leave many unknowns free: assigns those that they
/// fix, and returns the region of the others. Nothing, and no change, for any other state, or if a constraint bears on
/// an unknown that is not fixed.
std::optional<Region> sample_indeterminate(State& state, Budget& budget);

} // namespace mech
