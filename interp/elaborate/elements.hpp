// Elements of mechanics as the script sees them: their positions, properties and fields.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

/// What may follow `with`, for an element or an instance of a model.
std::vector<std::string> property_names(const Instance& instance);
/// Those, and the results.
std::vector<std::string> field_names(const Instance& instance);
bool is_among_fields(const Instance& instance, const std::string& name);
/// Whose a path such as `wheel.radius` is, and which property.
Field field_at(const Context& context, std::string_view path);

/// A property that is given, or that the script treats as an unknown.
std::optional<Argument> property_of(Context& context, const Instance& instance, const FieldSpec& field);
/// Nothing if the element has no field of that name.
std::optional<Value> element_field(Context& context, Instance& instance, const std::string& name, const Span& span);
std::optional<Vector> position_of(Context& context, Instance& instance);
/// Of a beam or a shaft.
std::array<Vec, 2> ends_of(Context& context, Instance& beam);
Expr gravity(Context& context, const Span& span);

/// Has the element's family add it to the structure. Throws ScriptError.
void read_element(Context& context, Instance& instance);
/// Reads every element into the structure and has mechanics write its equations.
void build_mechanics(Context& context);

} // namespace mech
