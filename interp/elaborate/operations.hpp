// Arithmetic and comparison of values, with their dimensions and shapes checked.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

Scalar as_scalar(Context& context, const Argument& argument);
/// With the given dimension; `what` names it in the error: "a radius".
Scalar as_quantity(Context& context, const Argument& argument, const Dim& dim, std::string_view what);
/// An element stands for its position, and an unknown turns out to be a vector of `size` parts.
Vector as_vector(Context& context, const Argument& argument, std::size_t size = 0);
Expr as_condition(const Argument& argument);
const std::vector<Entry>& as_list(const Argument& argument);
/// A list that no filter on an unknown has left open.
std::vector<Value> as_fixed_list(Context& context, const Argument& argument);

/// For a table, how to make a list of the `column`, or else of its first column of numbers; empty for other values.
std::string column_hint(const Argument& argument, const std::string& column = "");
/// Throws if it is a whole table, where a list of numbers is needed.
void refuse_table(const Argument& argument);

/// The dimension of two things that must agree. `verb` fits "a force cannot ... a length".
Dim agree(Context& context, const Argument& a, const Argument& b, std::string_view verb);
/// Notes that a lone unknown is an angle or a rate of turning, because it stands beside or for one.
void learn_flavour(Context& context, const Expr& e, Flavour flavour);
/// Gives two vectors the same number of parts.
void match_sizes(Vector& a, Vector& b);

Value add(Context& context, const std::vector<Argument>& terms);
Value scale(const Value& value, const Scalar& factor);
Value negate(Context& context, const Argument& argument);
Value multiply(Context& context, const std::vector<Argument>& factors, const std::vector<ast::Operator>& operators,
               const Span& span);
Scalar raise(Context& context, const Argument& base, const Argument& exponent, const Span& span);

/// The matching scalar parts of the two sides of an equation or a comparison.
std::vector<std::pair<Expr, Expr>> paired(Context& context, const Argument& left, const Argument& right,
                                          ast::Operator op);
Expr compare(Context& context, const Argument& left, const Argument& right, ast::Operator op);
/// One value or the other, part by part.
Value select(Context& context, const Expr& condition, const Argument& then, const Argument& otherwise);
/// A value of the same shape that does not exist.
Value undefined_like(const Value& value, const std::string& reason);
/// The same shape, with `change` applied to every scalar.
Value map_scalars(const Value& value, const std::function<Scalar(const Scalar&)>& change);

} // namespace mech
