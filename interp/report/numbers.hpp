#pragma once

#include "system/units.hpp"

namespace mech {

constexpr int most_digits = 50;

/// Rounded to significant figures, in engineering notation if it is very large or small. Trailing zeros
/// go only if the number is exactly that. Throws LimitError for digits that cannot be vouched for.
std::string format_number(const Number& value, int digits);

/// For the label of a figure: without the zeros that a double cannot vouch for.
std::string short_number(double value, int digits);

Number in_unit(const Number& value, const Unit& unit);
/// "76.46 lb", "30°"
std::string with_unit(const std::string& number, const std::string& unit);
inline std::string with_unit(const std::string& number, const Unit& unit) {
    return with_unit(number, unit.text);
}
inline std::string format_quantity(const Number& value, const Unit& unit, int digits) {
    return with_unit(format_number(in_unit(value, unit), digits), unit);
}

/// The first of each, in order.
std::vector<std::string> without_repeats(std::vector<std::string> items);
/// "a, b and c"
std::string listed(const std::vector<std::string>& items, std::size_t most = 8);

} // namespace mech
