// The extremes of a linear objective within limits whose tangents lie inside them, as those of a rough axle at rest do.
#pragma once

#include "solve/cone.hpp"

namespace mech {

struct Tangents {
    std::vector<ConeRow> rows;
    /// No solution has a better extreme, and none with the same has more freedom than the tangents leave.
    bool is_proved = false;
};

/// Each limit gets its tangent from the extreme at which it binds, which leaves a polyhedron that holds both extremes.
/// The equations among the rows are linear. Nothing if the extremes are not found.
std::optional<Tangents> tangents_at_extremes(const std::vector<ConeRow>& rows, const LinearForm& objective,
                                             Budget& budget);

} // namespace mech
