// The geometry of a rope: the direction of each span, the wrap on each pulley, and the length.
#pragma once

#include "mechanics/assembly.hpp"

namespace mech {

/// Gives every span of the rope its direction and its tension, and defines `wrap[i]` and `length`.
void lay_out(const Assembly& assembly, Rope& rope);

Expr wrap_angle(const Assembly& assembly, const Rope& rope, std::size_t wrap);
/// The stated radius; zero for a placed pulley without one; and otherwise an omitted unknown.
Expr radius_of(const Assembly& assembly, const Body& pulley);

} // namespace mech
