// A dimension is a vector of rational exponents, one for each base. Code asks for a base by name, or goes through the
// table of them, so a new base is a row here and its units in stdlib/units.mech.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string_view>

namespace mech {

/// A small exact fraction: dimensions are copied far too often to be made of Numbers.
class Exponent {
public:
    Exponent() = default;
    Exponent(std::int64_t numerator, std::int64_t denominator = 1); // NOLINT(google-explicit-constructor)

    [[nodiscard]] int numerator() const { return numerator_; }
    [[nodiscard]] int denominator() const { return denominator_; }
    [[nodiscard]] bool is_zero() const { return numerator_ == 0; }

    friend Exponent operator+(Exponent a, Exponent b) {
        return {std::int64_t{a.numerator_} * b.denominator_ + std::int64_t{b.numerator_} * a.denominator_,
                std::int64_t{a.denominator_} * b.denominator_};
    }
    friend Exponent operator*(Exponent a, Exponent b) {
        return {std::int64_t{a.numerator_} * b.numerator_, std::int64_t{a.denominator_} * b.denominator_};
    }
    friend Exponent operator/(Exponent a, Exponent b) { return a * Exponent(b.denominator_, b.numerator_); }
    friend Exponent operator-(Exponent a) { return {-a.numerator_, a.denominator_}; }
    friend Exponent operator-(Exponent a, Exponent b) { return a + -b; }
    /// An order for use as a key, not the order of the values.
    friend std::strong_ordering operator<=>(const Exponent&, const Exponent&) = default;

private:
    std::int16_t numerator_ = 0;
    std::int16_t denominator_ = 1;
};

enum class BaseDimension : std::uint8_t { length, mass, time };

struct BaseDimensionTraits {
    BaseDimension base;
    std::string_view name;
    /// The SI unit, which the `base` line of stdlib/units.mech must declare.
    std::string_view unit;
};

/// A compound unit names its bases in this order, after its force or mass.
constexpr auto base_dimensions = std::to_array<BaseDimensionTraits>({
    {BaseDimension::length, "length", "m"},
    {BaseDimension::mass, "mass", "kg"},
    {BaseDimension::time, "time", "s"},
});

struct Dimension {
    std::array<Exponent, base_dimensions.size()> exponents;

    static Dimension of(BaseDimension base);

    [[nodiscard]] Exponent exponent(BaseDimension base) const { return exponents[static_cast<std::size_t>(base)]; }
    [[nodiscard]] bool involves(BaseDimension base) const { return !exponent(base).is_zero(); }
    /// It involves no other base. A plain number is a power of each.
    [[nodiscard]] bool is_power_of(BaseDimension base) const;
    /// All its mass and time make up a power of force, so that its unit is best written with a force.
    [[nodiscard]] bool is_force_based() const;
    [[nodiscard]] bool is_plain() const { return *this == Dimension{}; }
    [[nodiscard]] Dimension raised(Exponent power) const;

    friend Dimension operator*(const Dimension& a, const Dimension& b);
    friend Dimension operator/(const Dimension& a, const Dimension& b) { return a * b.raised(-1); }
    friend std::strong_ordering operator<=>(const Dimension&, const Dimension&) = default;
};

Dimension operator*(const Dimension& a, const Dimension& b);

/// The dimensions that mechanics needs by name.
namespace dimensions {
Dimension length();
Dimension mass();
Dimension time();
Dimension speed();
Dimension acceleration();
Dimension force();
Dimension moment();
} // namespace dimensions

} // namespace mech
