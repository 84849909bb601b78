// How two parts lie to each other, as conditions on their sizes.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

/// A condition that is enough for something to be true. If it is exact, it is also needed.
struct Fit {
    Expr holds;
    bool is_exact = false;
};

/// That they share no area.
Fit apart(Reasoner& reasoner, const Part& a, const Part& b);
Fit within(Reasoner& reasoner, const Part& inner, const Part& outer);

} // namespace mech::shapes
