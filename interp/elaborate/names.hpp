// What a name, an indexed name or a field stands for. Definitions are evaluated when first needed.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

/// A name with no definition becomes an unknown.
Value look_up(Context& context, const Env& env, const std::string& name, const Span& span);
/// The same for a name that the text at `span` does not spell, such as the `g` that a mass needs.
Value look_up_unwritten(Context& context, const Env& env, const std::string& name, const Span& span);
/// A function of the script or the library.
std::optional<Callable> look_up_function(Context& context, const Env& env, const std::string& name, const Span& span);
Value look_up_index(Context& context, const Env& env, const ast::Index& index, const Span& span);
Value look_up_field(Context& context, const Argument& owner, const std::string& name, const Span& span);
/// The value filed under a full path, which becomes an unknown if there is none.
Value look_up_path(Context& context, const std::string& path, const Span& span);

/// The path that a definition of `target` is filed under: `T[2]`, `pin_C.load`.
std::string path_of(Context& context, const Env& env, const ast::Expression& target);

/// Throws AlreadyReported if the binding has a fault.
const Value& value_of(Context& context, Binding& binding);
/// The dimension that `unknown x: ...` states, and the unit if it was stated by one.
std::pair<Dimension, std::optional<Unit>> stated_dimension(const Context& context, const ast::UnitRun& run);

/// The names that a model defines, declares or leaves unknown.
FieldNames fields_of(const ast::Model& model);
std::vector<std::string> model_fields(const ast::Model& model);

} // namespace mech
