#pragma once

#include "math/evaluate.hpp"

namespace mech {

struct Area {
    Number value;
    Number error;
    Number scale; ///< The integral of the magnitude.

    Area& operator+=(const Area& other);
    /// How many bits of the scale are right.
    [[nodiscard]] double bits() const;
};

/// The integral, taken from left to right, over the stretch between `end` and `inner`, where the integrand may be
/// infinite at `end`. Throws DomainError if it diverges, and LimitError if that cannot be told. Its
/// error need only be small beside `whole`.
Area area_beside(const Expr& integrand, SymbolId x, const Number& end, const Number& inner, Care care,
                 const Number& whole);

} // namespace mech
