#pragma once

#include "mechanics/assembly.hpp"

namespace mech {

/// The laws of ropes, and of the pulleys that they run over.
void add_rigging(const Assembly& assembly);

} // namespace mech
