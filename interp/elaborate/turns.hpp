// Slips of 2 pi and of 180 / pi. An angle is a plain number, so no dimension catches them, and the formulas of
// handbooks, which count turns and degrees, look just like right ones. Each rule here names one such formula, and
// only warns.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

/// One scalar factor of a product.
struct Factor {
    Scalar scalar;
    Span span;
    int exponent = 1; ///< -1 for a divisor.
};

Turning turning_of_literal(const ast::NumberLiteral& literal);
Turning turning_of_unit(const Unit& unit, const ast::UnitRun& run, const UnitTable& units);
Turning turning_of_power(Context& context, const Argument& base, const std::optional<Number>& exponent);
/// It also has the product judged, once every statement is read.
Turning turning_of_product(Context& context, const std::vector<Factor>& factors, const Dim& dim, const Span& span);

/// Two things that are added, compared or equated.
void watch_pair(Context& context, const Argument& a, const Argument& b, bool are_equal);
/// A value that stands where radians, or radians in a time, are needed.
void watch_radians(Context& context, const Argument& given);
/// A number that a unit follows.
void watch_unit_of(Context& context, const Argument& number, const Unit& unit, const Span& whole);
/// An answer, and the unit after its arrow.
void watch_answer(Context& context, const Argument& answer, const Unit& unit, const ast::UnitRun& run);
/// For an answer with no arrow: `1/s`, where the script's usual unit of rate would be off by 2 pi.
std::optional<Unit> neutral_rate_for(Context& context, const Argument& answer);

// What the rules share.

bool is_rate(const Dimension& dimension);
/// With what an equation has said about it, if it is an unknown.
Turning turning_of(const Context& context, const Scalar& scalar);
/// Whether it is an angle, or an angle in a time.
bool counts_radians(const Context& context, const Scalar& scalar);
/// The value of a bare number.
std::optional<double> count_of(const Context& context, const Scalar& scalar);
/// Its text, fit to stand as a factor.
std::string as_factor(const Span& span);

} // namespace mech
