// The units of a script: reading them, and warning of those that read otherwise than they look.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

/// A unit of the script, which then counts toward the units of its answers.
const Unit& read_unit(Context& context, const ast::UnitRun& run, const std::optional<Dimension>& wanted = {});
/// The unit after an arrow.
Unit read_shown_unit(Context& context, const ast::UnitRun& run, const std::optional<Dimension>& wanted);
/// A number, a vector or a list with a unit after it.
Value evaluate_quantity(Context& context, const Env& env, const ast::Quantity& written, const Span& span);
/// A plain number, taken in a unit.
Scalar in_unit(const Scalar& number, const Unit& unit, const ast::UnitRun& run, const UnitTable& units);

/// `63.5/2 mm` is per millimetre.
void warn_of_unit_in_divisor(Context& context, const ast::Product& product, const std::vector<Argument>& factors);
/// `8 kg*g` is kilogram-grams, which is seldom meant. It is judged once all variables are known.
void warn_of_ambiguous_units(Context& context);

} // namespace mech
