// Geometry that is meant to be exact, but was pasted with the rounding of a spreadsheet or a drawing: an upright that
// leans by 6e-17, three joints that are in line to sixteen digits. Statics has no tolerance, and would find a load that
// nothing resists. So where numbers of a dozen digits or more agree to fourteen, they are taken to be the same.
//
// Each correction is conditional, so it is true for whatever other values a formula or a plot gives to the names.
#pragma once

#include "mechanics/structure.hpp"

#include <functional>

namespace mech {

/// `then` where the condition holds.
Vec choose(const Expr& condition, const Vec& then, const Vec& otherwise);

/// `to` - `from`, without the components that are only stray digits.
Vec reach_between(const System& system, const Vec& from, const Vec& to);
/// The same for a direction, or a force of known direction.
Vec squared_up(const System& system, const Vec& vector);
/// Zero if its line of action is meant to pass through the pivot.
Vec moment_about(const System& system, const Vec& pivot, const Vec& point, const Vec& force);

/// A distance along a beam, or the end that it misses only by stray digits.
Expr kept_to_ends(const System& system, const Expr& distance, const Expr& length);

/// From its first end to its second.
using Segment = std::array<Vec, 2>;
/// For each member, nothing or the direction of another with which it is meant to be in line. Empty if no member has
/// pasted digits.
std::vector<std::optional<Vec>> shared_directions(const System& system, const Structure& structure,
                                                  const std::function<std::optional<Segment>(std::size_t)>& line_of);

/// Moves the loads of a beam that are meant to act at one section, or at an end, to the very same one. Otherwise the
/// sliver between them would have a shear of its own.
void gather_stations(const System& system, Body& beam);

} // namespace mech
