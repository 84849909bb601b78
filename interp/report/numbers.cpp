#include "report/numbers.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"

#include <cmath>
#include <fmt/format.h>
#include <set>

namespace mech {

std::string format_number(const Number& value, int digits) {
    if (const int reliable = value.reliable_digits(); reliable < digits) {
        throw LimitError(
            reliable > 0 ? fmt::format("only {} digits of this are certain, and {} are asked for", reliable, digits)
                         : "this cancels beyond the 100 digits that mech carries, so none of its digits is certain");
    }
    if (value.is_zero()) {
        return "0";
    }
    Decimal decimal = value.to_decimal(digits);
    if (decimal.digits.ends_with('0') &&
        Number::parse(decimal.digits) * pow(10, Number::integer(decimal.exponent - digits + 1)) == abs(value)) {
        decimal.digits.erase(decimal.digits.find_last_not_of('0') + 1);
    }
    constexpr std::int64_t longest_plain = 7;
    const bool is_plain = decimal.exponent >= -4 && decimal.exponent < std::max<std::int64_t>(longest_plain, digits);
    const std::int64_t power = is_plain ? 0 : decimal.exponent - (decimal.exponent % 3 + 3) % 3;
    const std::int64_t whole = decimal.exponent - power + 1;
    std::string text = decimal.digits;
    if (whole <= 0) {
        text = "0." + std::string(static_cast<std::size_t>(-whole), '0') + text;
    } else if (whole >= std::ssize(text)) {
        text.resize(static_cast<std::size_t>(whole), '0');
    } else {
        text.insert(static_cast<std::size_t>(whole), ".");
    }
    return (decimal.negative ? "-" : "") + text + (is_plain ? "" : fmt::format("e{}", power));
}

std::string short_number(double value, int digits) {
    constexpr int most_in_double = 12;
    if (value == 0 || !std::isfinite(value)) {
        return "0";
    }
    const int shown = std::min(digits, most_in_double);
    // Ties go the way of the answers.
    const Decimal rounded =
        Number::parse(fmt::format("{:.{}e}", std::abs(value), most_in_double - 1)).to_decimal(shown);
    return (value < 0 ? "-" : "") +
           format_number(Number::parse(fmt::format("{}e{}", rounded.digits, rounded.exponent - shown + 1)), shown);
}

Number in_unit(const Number& value, const Unit& unit) {
    return value / evaluate(unit.factor);
}

std::string with_unit(const std::string& number, const std::string& unit) {
    return unit.empty() || unit == "°" ? number + unit : number + " " + unit;
}

std::vector<std::string> without_repeats(std::vector<std::string> items) {
    std::set<std::string> seen;
    std::erase_if(items, [&](const std::string& item) { return !seen.insert(item).second; });
    return items;
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
    if (items.size() < 2) {
        return items.empty() ? "" : items[0];
    }
    const auto shown = static_cast<std::ptrdiff_t>(std::min(items.size(), most) - 1);
    return fmt::format("{} and {}", fmt::join(items.begin(), items.begin() + shown, ", "),
                       items.size() > most ? fmt::format("{} more", std::ssize(items) - shown) : items.back());
}

} // namespace mech
