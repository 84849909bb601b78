// Integrals over the area of a shape. Each is a sum over its parts, in the form that a textbook's table has.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

/// What each part counts for, by its material. With none, all count alike.
using Weighting = std::function<Expr(const Material&)>;

Expr area_of(const Shape& shape, const Weighting& weight = {});
Place centre_of(const Shape& shape, const Weighting& weight = {});
/// Of a section, about axes through a point.
SecondMoments second_moments_of(const Shape& shape, const Point& about, const Weighting& weight = {});

struct Principal {
    Expr greatest;
    Expr least;
    /// Counter-clockwise from x to the axis of the greatest, within a right angle; 0 if all axes are alike.
    Expr angle;
};
Principal principal_moments(Reasoner& reasoner, const SecondMoments& moments);

/// Of the solid that the shape sweeps round the x axis, by Pappus.
Expr volume_of(const Reasoner& reasoner, const Shape& shape, const Weighting& weight = {});
Place centre_of_volume(const Shape& shape, const Weighting& weight = {});

} // namespace mech::shapes
