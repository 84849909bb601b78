#pragma once

#include "elaborate/scope.hpp"

namespace mech {

/// What written_units.cpp remembers of the units that a script writes.
struct UnitReading {
    std::unordered_map<std::string_view, Unit> known; ///< By their text, since a script repeats a few.
    /// A unit other than an angle's has been read.
    bool has_met_unit = false;
    /// An expression whose place needs a dimension, for the hint if its unit is misspelt.
    std::optional<std::pair<Span, Dimension>> expected;
    /// Later names of unit runs, which are ambiguous if they turn out to be variables too.
    std::vector<std::pair<const ast::Quantity*, Env>> runs;
};

} // namespace mech
