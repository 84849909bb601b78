// The factors of one product, summed up for the rules about turns. Only its name tells a pitch from a radius, or a
// torque from the work of a cycle, so names are read too.
#pragma once

#include "elaborate/turns.hpp"

#include <algorithm>

namespace mech {

/// A plain number this large beside a number of turns is a life in cycles.
constexpr double least_life = 10'000;

struct TurnFactors {
    TurnFactors(const Context& owner, const std::vector<Factor>& parts, const Dim& dim);

    template <typename Test>
    [[nodiscard]] const Factor* find(const Test& test) const {
        const auto found = std::find_if(factors.begin(), factors.end(), test);
        return found != factors.end() ? &*found : nullptr;
    }
    template <typename Test>
    [[nodiscard]] bool any(const Test& test) const {
        return find(test) != nullptr;
    }
    [[nodiscard]] const Factor* factor_of(const Dimension& wanted, int exponent = 1) const;
    [[nodiscard]] Dimension dimension_of(const Factor& factor) const;
    /// Its value if it is a bare number, or else 0.
    [[nodiscard]] double count(const Factor& factor) const;

    /// The factor, such as `(1 rev)` or `2 * pi`, that makes turns of radians or radians of turns.
    [[nodiscard]] const Factor* converter() const;
    /// The 9550 of `9550 * P / n`, or one of its kin.
    [[nodiscard]] const Factor* rpm_constant() const;
    /// A 60, or a 60000 for millimetres too.
    [[nodiscard]] const Factor* sixty() const;
    /// The length that is gone in one turn, like a pitch.
    [[nodiscard]] const Factor* advance(int exponent) const;
    /// Whether a radius, or half a diameter, is above the line (1) or below it (-1).
    [[nodiscard]] bool has_radius(int exponent) const;
    /// Likewise, a moment that is not called work or energy.
    [[nodiscard]] bool has_torque(int exponent) const;

    const Context& context;
    const std::vector<Factor>& factors;
    Dimension dimension;
    // The power of each in the whole.
    int pi_power = 0;
    int turns = 0;
    int cycles = 0;
    int speeds = 0;       ///< Rates in turns.
    int radian_rates = 0; ///< Those, and rates in radians.
    int angles = 0;       ///< Other than numbers of turns.

    int dimensioned = 0; ///< How many factors are not plain numbers.
    bool has_power = false;
    const Factor* speed = nullptr;
    const Factor* frequency = nullptr;

private:
    [[nodiscard]] bool halves() const;
};

/// Within the rounding of a handbook.
bool is_near(double value, double target);
bool names_radius(std::string_view name);
bool names_ratio(std::string_view name);

/// Has the product judged, once every statement is read.
void watch_product(Context& context, const TurnFactors& product, const Dim& dim, const Span& span);

} // namespace mech
