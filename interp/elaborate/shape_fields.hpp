// The fields of a shape, as a script asks for them.
#pragma once

#include "elaborate/value.hpp"
#include "system/part.hpp"

namespace mech {

class Context;

/// Nothing if it has none of that name. `span` is the whole of `s.I_x`.
std::optional<Value> shape_field(Context& context, const Area& area, const std::string& name, const Span& span);
std::vector<std::string> shape_field_names(const Area& area);
/// Null if no shape has a field of that name.
const FieldSpec* shape_field_spec(std::string_view name);

} // namespace mech
