// The same shape in another place, or of another material.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

Shape moved(Shape shape, const Place& step);
/// Counter-clockwise about a point. This and the next are for a section.
Shape turned(Shape shape, const Expr& angle, const Point& centre);
/// In the line through a point at an angle to the x axis. `along` is the unit vector at that angle.
Shape mirrored(Shape shape, const Point& along, const Expr& angle, const Point& through);
/// What the material leaves unsaid stays as it was.
Shape made_of(Shape shape, const Material& material);
/// The solid that a section sweeps round the x axis.
Shape revolved(Reasoner& reasoner, Shape shape);

} // namespace mech::shapes
