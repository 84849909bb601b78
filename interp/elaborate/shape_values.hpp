// The functions and operators that make shapes.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

const Area& as_area(const Argument& argument);

/// Nothing if there is no such function.
std::optional<Value> call_shape_function(Context& context, const std::string& name, const ast::Call& call,
                                         const std::function<std::vector<Argument>()>& evaluate_arguments,
                                         const Span& span);
std::vector<std::string> shape_function_names();

/// `a + b - c`
Value combine_shapes(Context& context, const std::vector<Argument>& terms, const std::vector<ast::Operator>& operators);
Value sum_of_shapes(Context& context, const Argument& list);
/// A shape that is defined exists, so its conditions become constraints of the whole problem.
Area name_shape(Context& context, const Area& area, const Binding& binding);

} // namespace mech
