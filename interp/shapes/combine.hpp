// Sums and differences of shapes, with the conditions under which they are sound.
//
// With every size known, the test is made on a sketch, and suits any shape. With an unknown it becomes constraints,
// which are exact for circles and convex polygons. For others it is a note.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

/// What a complaint calls the two operands.
struct Operands {
    std::string first;
    std::string second;
};

/// Either may throw Unsupported.
Shape joined(Reasoner& reasoner, const Shape& first, const Shape& second, const Operands& names);
Shape cut(Reasoner& reasoner, const Shape& first, const Shape& second, const Operands& names);

} // namespace mech::shapes
