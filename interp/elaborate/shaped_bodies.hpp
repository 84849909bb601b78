// What a body gets from its shape.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

/// Its centre of mass; nothing if it has no shape.
std::optional<Vec> centre_from_shape(Context& context, const Instance& body);
/// Its `mass` or its `weight`; nothing for any other field, or if it has no density.
std::optional<Expr> from_density(Context& context, const Instance& body, const FieldSpec& field);

} // namespace mech
