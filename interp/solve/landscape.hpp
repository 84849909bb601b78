// A nonlinear problem prepared for a search in doubles: functions with exact Jacobians, a natural size for
// each unknown, and places to start. Searching is cheap and fallible; only polish() makes an answer.
#pragma once

#include "math/tape.hpp"
#include "solve/state.hpp"

namespace mech {

using Point = std::vector<double>;
using Matrix = std::vector<std::vector<double>>; ///< By rows.

class Landscape {
public:
    /// Bounds come from the state's constraints, and guesses from the system.
    Landscape(std::vector<Expr> outputs, std::vector<SymbolId> inputs, const State& state, Effort& effort);

    /// Nothing where a function is undefined or overflows.
    [[nodiscard]] std::optional<Point> values(const Point& x) const;
    [[nodiscard]] std::optional<Matrix> jacobian(const Point& x) const;
    /// For each unknown, the change that counts as large at this point.
    [[nodiscard]] Point reach(const Point& x) const;
    /// For each function, how much a large change of the unknowns moves it.
    [[nodiscard]] Point magnitudes(const Point& x, const Matrix& slopes) const;
    /// The same on every run: the guesses, then some plain points, then ever more scattered ones.
    [[nodiscard]] Point start(int attempt) const;
    [[nodiscard]] bool are_close(const Point& a, const Point& b, double tolerance) const;
    /// The same point with each angle that may go round freely brought into one turn.
    [[nodiscard]] Point in_one_turn(Point x) const;
    [[nodiscard]] const std::vector<std::pair<std::size_t, Expr>>& slopes_of(std::size_t function) const {
        return slopes_[function];
    }

    std::vector<Expr> functions;
    std::vector<SymbolId> unknowns;
    Point scale;
    std::vector<Interval> bounds;
    Budget& budget;

private:
    std::vector<std::optional<double>> guesses_;
    std::vector<std::vector<std::pair<std::size_t, Expr>>> slopes_;
    mutable Point periods_; ///< Of each unknown, or 0; worked out when first needed.
    Tape value_tape_;
    Tape slope_tape_;
};

/// The sizes at which the terms of each sum balance and the arguments of functions are near one. It uses
/// only the numbers in the problem, so it follows any change of units.
Point natural_scales(const std::vector<Expr>& functions, const std::vector<SymbolId>& unknowns,
                     const std::vector<std::optional<double>>& hints);

/// Takes a rough common zero of the landscape's functions to full precision, and verifies it. There may be
/// more or fewer functions than unknowns. A minimum of the residual that is not zero gives nothing.
std::optional<std::vector<Number>> polish(const Landscape& landscape, const Point& rough);

/// Other zeros close to a polished one. There are none if it is isolated. Only the first `moving`
/// unknowns count as a difference.
std::vector<std::vector<Number>> neighbours_of(const Landscape& landscape, const std::vector<Number>& zero,
                                               std::size_t moving);

/// Newton's method, and Levenberg-Marquardt where it stalls. Nothing if it ends at no zero.
std::optional<Point> descend(const Landscape& landscape, Point x);
/// Levenberg-Marquardt alone, which goes to the nearest zero where there are many.
std::optional<Point> settle_onto(const Landscape& landscape, Point x);

Point to_doubles(const std::vector<Number>& numbers);
Values values_at(const std::vector<SymbolId>& unknowns, const std::vector<Number>& point);

} // namespace mech
