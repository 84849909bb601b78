// The forces inside a beam or shaft, as exact piecewise functions of the distance from its start.
//
// Sagging is positive, shear is the slope of the moment, tension is positive, and so is a torque whose
// vector points out of the cut face. At a point load the value is the one just after it; at the far
// end, just before.
#pragma once

#include "mechanics/structure.hpp"

namespace mech {

enum class Internal : std::uint8_t { shear, moment, axial, torque };
/// `whole` is the signed value in a plane problem, and the resultant in space.
enum class Plane : std::uint8_t { whole, xy, xz, yz };

/// For a structure whose equations have been written.
Expr internal_force(const Structure& structure, const System& system, const Body& beam, Internal which, Plane plane,
                    const Expr& s);

} // namespace mech
