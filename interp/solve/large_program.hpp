// A large linear program: a search in doubles proposes a vertex, and sparse elimination in full proves it the best.
#pragma once

#include "solve/simplex.hpp"

#include <optional>

namespace mech {

/// Whether pivoting in 100 digits would be the slower way.
bool is_large(const LinearProgram<Number>& program);

/// Nothing if the proof fails.
std::optional<LinearOptimum<Number>> maximise_large(const LinearProgram<Number>& program, Budget& budget);

} // namespace mech
