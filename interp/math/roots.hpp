// Every real root of one equation in one unknown, by the cheapest sound method: undo the outer
// functions, then solve a polynomial, and only then search with intervals.
#pragma once

#include "math/interval.hpp"

#include <functional>
#include <optional>

namespace mech {

/// A closed range; a missing end is infinite.
struct Bounds {
    std::optional<Number> low;
    std::optional<Number> high;

    [[nodiscard]] bool holds(const Number& x) const { return (!low || *low <= x) && (!high || x <= *high); }
    [[nodiscard]] Interval enclosure() const;
};

struct Roots {
    std::vector<Number> values; ///< Ascending, and each verified in the equation.
    bool complete = true;       ///< No other root is possible.
    /// The roots repeat with this period; `values` covers one.
    std::optional<Number> period;
    /// The equation holds over a whole stretch, of which this is one point.
    std::optional<Number> continuum;
};

/// The solutions of e = 0, for an expression in `x` alone.
Roots real_roots(const Expr& e, SymbolId x, const Bounds& bounds);

/// The distinct real roots, ascending, from coefficients that start with the constant.
std::vector<Number> polynomial_roots(std::vector<Number> coefficients);

/// The interval search behind real_roots. Its candidates are not yet verified.
Roots search_roots(const Expr& e, SymbolId x, const Bounds& bounds);

/// Closes in on the change of sign between two points. It may be a pole or a jump: the caller checks.
std::optional<Number> refine_bracket(const std::function<std::optional<Number>(const Number&)>& f, Number a, Number b);

/// The period of `e`, if `x` occurs only in sines, cosines and tangents of commensurate multiples of it.
std::optional<Number> period_of(const Expr& e, SymbolId x);
/// One period of `bounds`, as near to zero as they allow.
Bounds one_period(const Bounds& bounds, const Number& period);

void sort_distinct(std::vector<Number>& values);

} // namespace mech
