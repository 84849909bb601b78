// Where a function without switches is heading, as its variable closes in on a place from one side.
#pragma once

#include "math/expr.hpp"

#include <optional>

namespace mech {

struct Approach {
    std::optional<Number> place; ///< Nothing for infinity.
    int side = 1;                ///< 1 from above the place, or toward plus infinity; -1 for the other.
    Number scale = 1;            ///< A distance within which the function has no other singular point.
};

struct Limit {
    enum class Kind : std::uint8_t {
        finite,
        infinite,
        bounded, ///< It may swing without settling.
        unknown,
    };

    Kind kind = Kind::unknown;
    Number value; ///< For an infinite one, its sign.

    static Limit finite(const Number& value) { return {Kind::finite, value}; }
    /// Unknown if the sign is zero.
    static Limit infinite(int sign) { return {sign == 0 ? Kind::unknown : Kind::infinite, sign}; }
};

/// Of an expression in one variable.
Limit limit_of(const Expr& e, const Approach& approach);

} // namespace mech
