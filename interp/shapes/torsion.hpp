// The torsion constant. Only for a round section is it an integral over the area, so it is known section by section.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

struct Torsion {
    enum class Kind : std::uint8_t { round, rectangle, thin_open, thin_closed };

    Kind kind = Kind::round;
    Expr constant;
};

/// That of a rectangle is a series, for which a formula is better off with the handbook's fit.
enum class RectangleRule : bool { series, fit };

/// An approximation leaves a note among the premises. Throws Unsupported for any other section.
Torsion torsion_of(Reasoner& reasoner, const Shape& shape, RectangleRule rule = RectangleRule::series);

} // namespace mech::shapes
