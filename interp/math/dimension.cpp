#include "math/dimension.hpp"

#include "math/errors.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace mech {

Exponent::Exponent(std::int64_t numerator, std::int64_t denominator) {
    if (denominator != 1) {
        const std::int64_t common = std::gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
        numerator /= common;
        denominator /= common;
    }
    constexpr std::int64_t largest = 30000;
    if (std::abs(numerator) > largest || denominator > largest) {
        throw LimitError("this power of a unit is too large or too fine a fraction");
    }
    numerator_ = static_cast<std::int16_t>(numerator);
    denominator_ = static_cast<std::int16_t>(denominator);
}

Dimension Dimension::of(BaseDimension base) {
    Dimension result;
    result.exponents.at(static_cast<std::size_t>(base)) = 1;
    return result;
}

bool Dimension::is_power_of(BaseDimension base) const {
    return std::all_of(base_dimensions.begin(), base_dimensions.end(),
                       [&](const BaseDimensionTraits& other) { return other.base == base || !involves(other.base); });
}

bool Dimension::is_force_based() const {
    return exponent(BaseDimension::time) == exponent(BaseDimension::mass) * -2;
}

Dimension Dimension::raised(Exponent power) const {
    Dimension result;
    for (std::size_t i = 0; i < exponents.size(); ++i) {
        result.exponents[i] = exponents[i] * power;
    }
    return result;
}

Dimension operator*(const Dimension& a, const Dimension& b) {
    Dimension result;
    for (std::size_t i = 0; i < result.exponents.size(); ++i) {
        result.exponents[i] = a.exponents[i] + b.exponents[i];
    }
    return result;
}

namespace dimensions {
namespace {

Dimension mechanical(int of_length, int of_mass, int of_time) {
    Dimension result;
    result.exponents[static_cast<std::size_t>(BaseDimension::length)] = of_length;
    result.exponents[static_cast<std::size_t>(BaseDimension::mass)] = of_mass;
    result.exponents[static_cast<std::size_t>(BaseDimension::time)] = of_time;
    return result;
}

} // namespace

Dimension length() {
    return mechanical(1, 0, 0);
}
Dimension mass() {
    return mechanical(0, 1, 0);
}
Dimension time() {
    return mechanical(0, 0, 1);
}
Dimension speed() {
    return mechanical(1, 0, -1);
}
Dimension acceleration() {
    return mechanical(1, 0, -2);
}
Dimension force() {
    return mechanical(1, 1, -2);
}
Dimension moment() {
    return mechanical(2, 1, -2);
}

} // namespace dimensions
} // namespace mech
