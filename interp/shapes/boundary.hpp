// What depends on the edge of the whole: its length, and how far the shape reaches.
//
// Where two parts touch, or a notch is cut, edges run along each other in opposite ways and cancel. It is enough to
// know which edges lie on one line or circle: how far they overlap is then a formula.
#pragma once

#include "shapes/reasoner.hpp"

namespace mech::shapes {

/// The greatest of `dot(direction, p)` over the points of a part, for a unit direction.
Expr reach_of(Reasoner& reasoner, const Part& part, const Point& direction);
/// The same over all the parts that are not holes, which a notch may leave too great.
Expr reach_of_solids(Reasoner& reasoner, const Shape& shape, const Point& direction);

/// A side of a straight-sided part, with the part on its left.
struct Side {
    Point from;
    Point to;
    Point direction;
    Expr length;
};
/// Counter-clockwise.
std::vector<Side> sides_of(const Reasoner& reasoner, const Part& part);

bool are_in_line(Reasoner& reasoner, const Line& a, const Line& b);
/// Of two that are in line: the length that they share, negative if they run opposite ways.
Expr shared_run(const Reasoner& reasoner, const Line& a, const Line& b);
/// Throws Unsupported if a graph has a kink or a step, whose place in the boundary is not traced.
void require_smooth_graphs(const Shape& shape);

/// Of a shape that lies in one plane, and that must outlive it. Its methods may throw Unsupported.
class Boundary {
public:
    Boundary(Reasoner& reasoner, const Shape& shape) : reasoner_(reasoner), shape_(shape) {}

    /// Holes included, and edges that parts share left out.
    [[nodiscard]] Expr length() const;
    /// The greatest of `dot(direction, p)` over the points of the shape, for a unit direction.
    [[nodiscard]] Expr reach(const Point& direction) const;

private:
    struct Stretch {
        const Edge* edge;
        const Part* part;

        [[nodiscard]] int weight() const { return edge->way * part->sign; }
    };
    /// The edges that lie on one line or one circle.
    using Carrier = std::vector<Stretch>;

    [[nodiscard]] const std::vector<Carrier>& carriers() const;
    [[nodiscard]] bool share_carrier(const Stretch& a, const Stretch& b) const;
    void require_graphs_apart() const;
    [[nodiscard]] bool has_notch() const;
    [[nodiscard]] Expr length_of(const Edge& edge) const;
    [[nodiscard]] Expr overlap(const Edge& a, const Edge& b) const;
    /// The ends of its edges that are not cancelled by other ends.
    [[nodiscard]] std::vector<Point> corners_on(const Carrier& carrier) const;
    [[nodiscard]] bool keeps_crown(const Carrier& circle, const Point& direction) const;

    Reasoner& reasoner_;
    const Shape& shape_;
    mutable std::optional<std::vector<Carrier>> carriers_;
};

} // namespace mech::shapes
