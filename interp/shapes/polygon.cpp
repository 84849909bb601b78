// Polygons, in the plane and lying flat in space.
#include "shapes/primitives.hpp"
#include "shapes/sketch.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

constexpr const char* no_area = "this polygon has no area";
constexpr const char* three_corners = "give at least three corners that are not in one line";

/// Green's theorem, about the first corner. They have the sign of the way round.
Integrals integrals_of(const std::vector<Point>& corners) {
    std::array<std::vector<Expr>, 6> terms;
    for (std::size_t i = 2; i < corners.size(); ++i) {
        const Point a = settled(corners[i - 1] - corners[0]);
        const Point b = settled(corners[i] - corners[0]);
        const Expr twice = settled(cross(a, b));
        const std::array weights{Expr(Number::ratio(1, 2)),
                                 (a.x + b.x) / 6,
                                 (a.y + b.y) / 6,
                                 (a.y * a.y + a.y * b.y + b.y * b.y) / 12,
                                 (a.x * a.x + a.x * b.x + b.x * b.x) / 12,
                                 (2 * a.x * a.y + a.x * b.y + b.x * a.y + 2 * b.x * b.y) / 24};
        for (std::size_t k = 0; k < terms.size(); ++k) {
            terms.at(k).push_back(settled(twice * weights.at(k)));
        }
    }
    return {corners[0], sum(terms[0]), {sum(terms[1]), sum(terms[2])}, {sum(terms[3]), sum(terms[4]), sum(terms[5])}};
}

std::optional<std::vector<Dot>> drawn(const Reasoner& reasoner, const std::vector<Point>& corners, std::uint32_t draw) {
    std::vector<Dot> dots;
    for (const Point& corner : corners) {
        const auto x = reasoner.sample(corner.x - corners[0].x, draw);
        const auto y = reasoner.sample(corner.y - corners[0].y, draw);
        if (!x || !y) {
            return std::nullopt;
        }
        dots.push_back({x->to_double(), y->to_double()});
    }
    return dots;
}

/// The way that it mostly runs round, among positive values of its unknowns for which it does not cross itself.
int likely_way(const Reasoner& reasoner, const std::vector<Point>& corners) {
    constexpr std::uint32_t draws = 24;
    int votes = 0;
    for (std::uint32_t draw = 0; draw < draws; ++draw) {
        if (const auto dots = drawn(reasoner, corners, draw); dots && !crosses_itself(*dots)) {
            votes += signed_area(*dots) < 0 ? -1 : 1;
        }
    }
    return votes < 0 ? -1 : 1;
}

Place operator-(const Place& a, const Place& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
Expr inner(const Place& a, const Place& b) {
    return settled(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}
Place outer(const Place& a, const Place& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
Place scaled(const Expr& scale, const Place& a) {
    return {reduced(scale * a[0]), reduced(scale * a[1]), reduced(scale * a[2])};
}

/// Its axes depend on the plane alone, so that parts in one plane share their coordinates.
Plane plane_through(Reasoner& reasoner, const Place& point, const Place& normal) {
    for (std::size_t i = 3; i-- > 0;) {
        if (reasoner.vanishes(normal.at((i + 1) % 3)) && reasoner.vanishes(normal.at((i + 2) % 3))) {
            Plane plane{{}, {}, {}};
            plane.origin.at(i) = point.at(i);
            plane.u.at((i + 1) % 3) = 1;
            plane.v.at((i + 2) % 3) = 1;
            return plane;
        }
    }
    const Expr& leading = reasoner.vanishes(normal[0]) ? normal[1] : normal[0];
    const Place unit = scaled(likely_sign(reasoner, leading).value_or(1) / sqrt(inner(normal, normal)), normal);
    const Place level = outer({0, 0, 1}, unit);
    const Place u = scaled(1 / sqrt(inner(level, level)), level);
    return {scaled(inner(unit, point), unit), u, scaled(1, outer(unit, u))};
}

} // namespace

Shape polygon(Reasoner& reasoner, std::vector<Point> corners) {
    const auto is_same = [&](const Point& a, const Point& b) {
        const Point step = b - a;
        const auto may_vanish = [&](const Expr& e) { return reasoner.value(e).value_or(0).is_zero(); };
        return may_vanish(step.x) && may_vanish(step.y) && reasoner.vanishes(step.x) && reasoner.vanishes(step.y);
    };
    corners.erase(std::unique(corners.begin(), corners.end(), is_same), corners.end());
    if (corners.size() > 1 && is_same(corners.front(), corners.back())) {
        corners.pop_back();
    }
    std::vector<Edge> edges;
    edges.reserve(corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i) {
        edges.push_back({line_between(corners[i], corners[(i + 1) % corners.size()])});
    }
    Integrals integrals = integrals_of(corners);
    const Expr area = reduced(integrals.area);
    const bool is_known = reasoner.is_known({Part::Form::polygon, edges});
    const auto evident = likely_sign(reasoner, area);
    const int way = evident ? *evident : likely_way(reasoner, corners);
    for (Expr* integral : {&integrals.area, &integrals.first.x, &integrals.first.y, &integrals.second.I_x,
                           &integrals.second.I_y, &integrals.second.I_xy}) {
        *integral = way * *integral;
    }
    for (Edge& edge : edges) {
        edge.way = way;
    }
    Shape shape{{part_from(Part::Form::polygon, std::move(edges), integrals)}};
    const std::string sense = way > 0 ? "counter-clockwise" : "clockwise";
    if (is_known) {
        const auto dots = drawn(reasoner, corners, 0);
        shape.require({dots && crosses_itself(*dots) ? 0 : 1, "the sides of this polygon cross or touch each other",
                       "list its corners in order round its edge, and cut a hole with `-`"});
        shape.require({reasoner.positive(way * area), no_area, three_corners});
        return shape;
    }
    shape.require({reasoner.positive(way * area), "this polygon has no area with its corners running " + sense,
                   "write the unknown coordinates so that the unknowns are positive"});
    if (corners.size() > 3) {
        shape.note("a polygon with an unknown corner is taken to run " + sense + " and not to cross itself");
    } else if (!evident) {
        shape.note("a triangle with an unknown corner is taken to run " + sense);
    }
    return shape;
}

Shape polygon(Reasoner& reasoner, const std::vector<Place>& corners) {
    // The first corners that span a plane give it, and the rest must lie in it.
    Place normal;
    const auto spans_plane = [&] {
        return !std::all_of(normal.begin(), normal.end(), [&](const Expr& e) { return reasoner.vanishes(e); });
    };
    for (std::size_t i = 2; i < corners.size() && !spans_plane(); ++i) {
        normal = scaled(1, outer(corners[i - 1] - corners[0], corners[i] - corners[0]));
    }
    const Plane plane = plane_through(reasoner, corners[0], normal);
    std::vector<Point> flat;
    flat.reserve(corners.size());
    for (const Place& corner : corners) {
        flat.push_back({inner(corner, plane.u), inner(corner, plane.v)});
    }
    Shape shape = polygon(reasoner, std::move(flat));
    shape.is_in_space = true;
    shape.parts[0].plane = plane;
    if (!spans_plane()) {
        shape.conditions = {{0, no_area, three_corners}};
    }
    for (const Place& corner : corners) {
        if (const Expr height = inner(corner - corners[0], normal); !reasoner.vanishes(height)) {
            shape.require({equals_zero(height), "the corners of this polygon do not lie in one plane",
                           "make each flat face a polygon of its own, and add them"});
        }
    }
    return shape;
}

} // namespace mech::shapes
