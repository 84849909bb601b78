// From elements to equations. Nothing is solved here.
#pragma once

#include "mechanics/results.hpp"

namespace mech {

/// Adds the equations and constraints of the whole structure. Throws ScriptError.
void write_equations(Structure& structure, Results& results);

} // namespace mech
