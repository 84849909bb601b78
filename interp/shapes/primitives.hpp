// The shapes that all others are made from. That their sizes are positive is for the caller to require, since it knows
// what the script calls them.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

Shape rectangle(const Expr& width, const Expr& height, const Point& centre);
/// By opposite corners. Where one is unknown, it is required to keep the side that positive unknowns would give it.
Shape rectangle(Reasoner& reasoner, const Point& corner, const Point& opposite);
Shape circle(const Expr& radius, const Point& centre);
/// Counter-clockwise from `start` to `end`.
Shape sector(Reasoner& reasoner, const Expr& radius, const Expr& start, const Expr& end, const Point& centre);
/// The corners may run either way round.
Shape polygon(Reasoner& reasoner, std::vector<Point> corners);
Shape polygon(Reasoner& reasoner, const std::vector<Place>& corners);
/// Between the x axis and `height`, an expression in `x`.
Shape under(Reasoner& reasoner, const Expr& height, SymbolId x, const Expr& from, const Expr& to);

// For the files that make them.
Line line_between(const Point& from, const Point& to);
/// The integrals of 1, of x and y, and of their products, all about `origin`.
struct Integrals {
    Point origin;
    Expr area;
    Point first;
    SecondMoments second;
};
Part part_from(Part::Form form, std::vector<Edge> edges, const Integrals& integrals);
/// 1 or -1: its sign now, or the one that it has whenever the unknowns are positive. Nothing if it has no one sign.
std::optional<int> likely_sign(const Reasoner& reasoner, const Expr& e);

} // namespace mech::shapes
