// Numbers from and to decimal digits.
#include "math/errors.hpp"
#include "math/number_wide.hpp"

#include <cmath>

namespace mech {

Number Number::parse(std::string_view literal) {
    constexpr std::size_t max_literal_length = 10000;
    if (literal.size() > max_literal_length) {
        throw LimitError("this number has more than 10000 digits");
    }
    // Digit by digit, because Boost reads a string with a leading zero as octal.
    const std::size_t mark = literal.find_first_of("eE");
    Number mantissa;
    Number exponent;
    bool past_point = false;
    for (const char c : literal.substr(0, mark)) {
        if (c == '.') {
            past_point = true;
        } else {
            mantissa = mantissa * 10 + (c - '0');
            exponent -= past_point ? 1 : 0;
        }
    }
    if (mark != std::string_view::npos) {
        const std::string_view tail = literal.substr(mark + 1);
        const Number written = parse(tail.substr(tail.find_first_not_of("+-")));
        exponent += tail.front() == '-' ? -written : written;
    }
    return exponent.is_zero() || mantissa.is_zero() ? mantissa : mantissa * pow(10, exponent);
}

Decimal Number::to_decimal(int digits) const {
    const auto count = static_cast<std::size_t>(digits);
    if (is_zero()) {
        return {false, std::string(count, '0'), 0};
    }
    // The estimate is at most one too low, and rounding 9.99 up can carry into one place more.
    auto exponent = static_cast<std::int64_t>(std::floor(log2_size() * digits_per_bit - 1e-9));
    const Number size = abs(is_exact() ? *this : midpoint());
    for (;; ++exponent) {
        const Number scaled = size / pow(10, integer(exponent)) * pow(10, digits - 1) + ratio(1, 2);
        const Number whole = floor(scaled.is_exact() ? scaled : scaled.midpoint());
        std::string text = Wide::fraction(whole).numerator.str();
        if (text.size() <= count) {
            return {sign() < 0, std::move(text), exponent};
        }
    }
}

} // namespace mech
