// What one pass keeps about shapes.
#pragma once

#include "math/expr.hpp"

#include <map>
#include <string>

namespace mech {

struct ShapeLog {
    bool is_any_made = false;
    /// For each note, a symbol worth 1. It is a factor of whatever the note is about, and so goes where that goes.
    std::map<std::string, SymbolId> notes;
    /// The masses and weights that follow from densities, by their paths.
    std::map<std::string, Expr> from_density;
};

} // namespace mech
