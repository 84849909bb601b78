// A linear form plus a multiple of the length of a vector of linear forms. The law of a rough axle is one: its torque
// goes with the size of its reaction.
#pragma once

#include "solve/linear.hpp"

#include <optional>

namespace mech {

struct Cone {
    /// A unit vector, with a component for each part.
    using Direction = std::vector<Number>;

    LinearForm rest;
    Number weight;
    std::vector<LinearForm> parts;

    /// Nothing if it is not of that form. A linear form is a cone with no parts.
    static std::optional<Cone> of(const Expr& e);

    /// Equal to the cone where its vector has that direction. With a positive weight, it is nowhere greater.
    [[nodiscard]] LinearForm tangent(const Direction& direction) const;
    /// Nothing where the vector has no length.
    [[nodiscard]] std::optional<Direction> direction_at(const Coordinates& point) const;
    /// Ascending.
    [[nodiscard]] std::vector<SymbolId> unknowns() const;
    /// 1 if it rises with the unknown everywhere, -1 if it falls, and 0 if it may do either.
    [[nodiscard]] int trend_in(SymbolId unknown) const;
    [[nodiscard]] bool is_homogeneous() const;
};

/// An equation or a limit of a state, with the direction at which its tangent is taken.
struct ConeRow {
    bool is_equation = false;
    std::size_t place = 0; ///< Among the state's equations, or its constraints.
    Cone cone;
    Cone::Direction direction;

    [[nodiscard]] bool is_curved() const { return !cone.parts.empty(); }
    [[nodiscard]] LinearForm tangent() const { return cone.tangent(direction); }
    /// Takes the tangent at the point. Returns whether that changed it within 100 digits.
    bool turn_to(const Coordinates& point);
};

/// Returns whether any changed.
bool turn_to(std::vector<ConeRow>& rows, const Coordinates& point);

} // namespace mech
