#include "shapes/motions.hpp"

#include "shapes/boundary.hpp"

namespace mech::shapes {
namespace {

/// A turn about a point, after a reflection in the level line through it if `flip` is -1; and then a step.
struct Motion {
    Point centre;
    Point step;
    Expr angle;
    Point turn{1, 0};  ///< The cosine and sine of the angle.
    Point twice{1, 0}; ///< Those of twice the angle.
    int flip = 1;

    [[nodiscard]] Point of_direction(const Point& d) const {
        return settled({turn.x * d.x - flip * turn.y * d.y, turn.y * d.x + flip * turn.x * d.y});
    }
    [[nodiscard]] Point of_point(const Point& p) const { return settled(of_direction(p - centre) + centre + step); }

    /// As on Mohr's circle, so that what is the same about every axis stays plainly so.
    [[nodiscard]] SecondMoments of_moments(const SecondMoments& own) const {
        const Expr mean = (own.I_x + own.I_y) / 2;
        const Expr half = (own.I_x - own.I_y) / 2;
        const Expr swing = half * twice.x + flip * own.I_xy * twice.y;
        return {settled(mean + swing), settled(mean - swing), settled(flip * own.I_xy * twice.x - half * twice.y)};
    }

    void move(Edge& edge) const {
        if (auto* arc = std::get_if<Arc>(&edge.curve)) {
            arc->centre = of_point(arc->centre);
            if (!arc->is_whole()) {
                arc->start = flip > 0 ? angle + arc->start : angle - arc->start - arc->sweep;
            }
            return;
        }
        if (auto* line = std::get_if<Line>(&edge.curve)) {
            *line = {of_point(line->from), of_point(line->to), of_direction(line->axis), line->run};
        } else if (auto* graph = std::get_if<Graph>(&edge.curve)) {
            graph->point = of_point(graph->point);
        }
        edge.way *= flip;
    }

    void move(Part& part) const {
        for (Edge& edge : part.edges) {
            move(edge);
        }
        part.centroid = of_point(part.centroid);
        if (turn != Point{1, 0} || flip < 0) {
            part.own = of_moments(part.own);
        }
    }
};

Point doubled(const Point& turn) {
    return settled({turn.x * turn.x - turn.y * turn.y, 2 * turn.x * turn.y});
}

} // namespace

Shape moved(Shape shape, const Place& step) {
    for (Part& part : shape.parts) {
        Plane& plane = part.plane;
        const auto along = [&](const Place& axis) { return step[0] * axis[0] + step[1] * axis[1] + step[2] * axis[2]; };
        const Point within = settled({along(plane.u), along(plane.v)});
        for (std::size_t i = 0; i < step.size(); ++i) {
            plane.origin.at(i) =
                settled(plane.origin.at(i) + step.at(i) - within.x * plane.u.at(i) - within.y * plane.v.at(i));
        }
        Motion{{}, within}.move(part);
    }
    shape.is_in_space = shape.is_in_space || !step[2].is_zero();
    return shape;
}

Shape turned(Shape shape, const Expr& angle, const Point& centre) {
    const Motion motion{centre, {}, angle, Point::at_angle(angle), Point::at_angle(2 * angle)};
    for (Part& part : shape.parts) {
        motion.move(part);
    }
    return shape;
}

Shape mirrored(Shape shape, const Point& along, const Expr& angle, const Point& through) {
    const Motion motion{through, {}, 2 * angle, doubled(along), doubled(doubled(along)), -1};
    for (Part& part : shape.parts) {
        motion.move(part);
    }
    return shape;
}

Shape made_of(Shape shape, const Material& material) {
    for (Part& part : shape.parts) {
        part.material.modulus = material.modulus ? material.modulus : part.material.modulus;
        part.material.density = material.density ? material.density : part.material.density;
    }
    return shape;
}

Shape revolved(Reasoner& reasoner, Shape shape) {
    if (!shape.is_impossible()) {
        Expr clear = reasoner.non_negative(-reach_of_solids(reasoner, shape, {0, -1}));
        if (!clear.is_one()) {
            const Boundary boundary(reasoner, shape);
            clear = apply(Op::any, {reasoner.non_negative(-boundary.reach({0, -1})),
                                    reasoner.non_negative(-boundary.reach({0, 1}))});
        }
        shape.require({clear, "this area crosses the x axis, about which it is to be revolved",
                       "give only the half on one side of the axis, or move it clear"});
    }
    shape.is_revolved = true;
    return shape;
}

} // namespace mech::shapes
