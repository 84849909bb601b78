// What a level line cuts from a section, by Green's theorem along each edge. Heights are in the section's own
// coordinates. Each function may throw Unsupported.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

Expr area_above(Reasoner& reasoner, const Shape& shape, const Expr& level);
/// The first moment of that area about the line at the height `axis`.
Expr moment_above(Reasoner& reasoner, const Shape& shape, const Expr& level, const Expr& axis);

/// The lowest and the highest points of a section.
struct Heights {
    Expr bottom;
    Expr top;
};
Heights heights_of(Reasoner& reasoner, const Shape& shape);

/// The length of the line that lies in the section. At a step it is the narrower side, where shear stress is greater.
Expr breadth_at(Reasoner& reasoner, const Shape& shape, const Expr& level, const Heights& heights);
/// About the level line that halves the area.
Expr plastic_modulus(Reasoner& reasoner, const Shape& shape);

} // namespace mech::shapes
