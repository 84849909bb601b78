// From the syntax of an expression to its value.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

Value evaluate(Context& context, const Env& env, const ast::Expression& expression);
inline Argument evaluate_argument(Context& context, const Env& env, const ast::Expression& expression) {
    return {evaluate(context, env, expression), expression.span};
}

/// In a place that needs a dimension. It is not checked here, but a misspelt unit gets a hint that has it.
inline Argument evaluate_expecting(Context& context, const Env& env, const ast::Expression& expression,
                                   const std::optional<Dimension>& wanted) {
    const Scoped expected(context.unit_reading.expected,
                          wanted ? std::optional(std::pair(expression.span, *wanted)) : std::nullopt);
    return evaluate_argument(context, env, expression);
}

Callable make_function(Context& context, const Env& env, const ast::Function& function);
/// The built-in function with that name, applied; nothing if there is none.
std::optional<Value> call_builtin(Context& context, const std::string& name, const ast::Call& call,
                                  const std::function<std::vector<Argument>()>& evaluate_arguments, const Span& span);
std::vector<std::string> builtin_names();

/// `integrate`, `maximum` and their kin, whose second argument is a variable of their own.
bool binds_variable(std::string_view function);
/// Those, and `diff`.
Value call_calculus(Context& context, const Env& env, const std::string& function, const ast::Call& call,
                    const Span& span);
/// Once every equation is known, settles how the unknowns inside `diff` depend on its variable.
void settle_dependences(Context& context);

/// Warns where a bare number is too large to be meant as radians.
Scalar as_angle(Context& context, const Argument& argument);
std::int64_t whole_number(Context& context, const Argument& argument, std::string_view what);
/// The argument for each parameter, if it has one. Throws for a name that is wrong or repeated.
std::vector<std::optional<Argument>> match_arguments(std::span<const std::string> parameters, const ast::Call& call,
                                                     std::vector<Argument> arguments);
/// The same where every parameter needs one. A call without names is left as it is.
std::vector<Argument> in_order(std::span<const std::string> parameters, const ast::Call& call,
                               std::vector<Argument> arguments, const Span& span);
/// For a function that takes its arguments only in order.
void refuse_labels(const ast::Call& call);
void check_argument_count(std::string_view function, std::size_t given, std::size_t least, std::size_t most,
                          const Span& span);

} // namespace mech
