#include "shapes/fit.hpp"

#include "shapes/boundary.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

/// Empty unless it is a polygon that is convex whatever its sizes.
std::vector<Side> convex_sides(const Reasoner& reasoner, const Part& part) {
    if (!part.is_straight_sided()) {
        return {};
    }
    std::vector<Side> sides = sides_of(reasoner, part);
    for (std::size_t i = 0; i < sides.size() && part.form != Part::Form::rectangle && sides.size() > 3; ++i) {
        const Side& next = sides[(i + 1) % sides.size()];
        if (!reasoner.proves_non_negative(cross(sides[i].to - sides[i].from, next.to - next.from))) {
            return {};
        }
    }
    return sides;
}

Point outward(const Side& side) {
    return {side.direction.y, -side.direction.x};
}

Expr distance(const Reasoner& reasoner, const Point& a, const Point& b) {
    const Point step = settled(b - a);
    if (step.x.is_zero() || step.y.is_zero()) {
        return reasoner.size_of(step.x + step.y);
    }
    return sqrt(dot(step, step));
}

/// That a part lies wholly beyond a line, whose unit normal points toward it.
Expr beyond(Reasoner& reasoner, const Part& part, const Point& normal, const Expr& level) {
    return reasoner.non_negative(reduced(-reach_of(reasoner, part, Expr(-1) * normal) - level));
}

/// The ways in which a convex polygon may be apart from something: by a side, or from a circle by a corner.
void add_separations(Reasoner& reasoner, const std::vector<Side>& sides, const Part& other, std::vector<Expr>& ways) {
    for (std::size_t i = 0; i < sides.size() && (ways.empty() || !ways.back().is_one()); ++i) {
        const Side& side = sides[i];
        ways.push_back(beyond(reasoner, other, outward(side), dot(outward(side), side.from)));
        if (other.form == Part::Form::circle && !ways.back().is_one()) {
            const Point spoke = other.arc()->centre - side.to;
            ways.push_back(apply(Op::all, {reasoner.non_negative(dot(spoke, side.direction)),
                                           reasoner.non_negative(-dot(spoke, sides[(i + 1) % sides.size()].direction)),
                                           reasoner.non_negative(dot(spoke, spoke) - power(other.arc()->radius, 2))}));
        }
    }
}

Expr any_of(std::vector<Expr> ways) {
    std::sort(ways.begin(), ways.end(), [](const Expr& a, const Expr& b) { return order(a, b) < 0; });
    ways.erase(std::unique(ways.begin(), ways.end()), ways.end());
    return apply(Op::any, std::move(ways));
}

} // namespace

Fit apart(Reasoner& reasoner, const Part& a, const Part& b) {
    if (a.form == Part::Form::circle && b.form == Part::Form::circle) {
        const Expr gap = distance(reasoner, a.arc()->centre, b.arc()->centre) - a.arc()->radius - b.arc()->radius;
        return {reasoner.non_negative(gap), true};
    }
    const std::vector<Side> first = convex_sides(reasoner, a);
    const std::vector<Side> second = convex_sides(reasoner, b);
    std::vector<Expr> ways;
    add_separations(reasoner, first, b, ways);
    add_separations(reasoner, second, a, ways);
    const bool is_exact =
        (!first.empty() || a.form == Part::Form::circle) && (!second.empty() || b.form == Part::Form::circle);
    if (!is_exact) {
        for (const Point& normal : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
            ways.push_back(beyond(reasoner, b, normal, reach_of(reasoner, a, normal)));
        }
    }
    return {any_of(std::move(ways)), is_exact};
}

Fit within(Reasoner& reasoner, const Part& inner, const Part& outer) {
    std::vector<Expr> needs;
    if (const std::vector<Side> sides = convex_sides(reasoner, outer); !sides.empty()) {
        for (const Side& side : sides) {
            needs.push_back(beyond(reasoner, inner, Expr(-1) * outward(side), -dot(outward(side), side.from)));
        }
        return {apply(Op::all, std::move(needs)), true};
    }
    const Arc* rim = outer.arc();
    const Arc* arc = inner.arc();
    if (outer.form == Part::Form::circle && inner.is_straight_sided()) {
        for (const Edge& edge : inner.edges) {
            const Point spoke = edge.start() - rim->centre;
            needs.push_back(reasoner.non_negative(reduced(power(rim->radius, 2) - dot(spoke, spoke))));
        }
        return {apply(Op::all, std::move(needs)), true};
    }
    if (rim == nullptr || arc == nullptr) {
        return {0};
    }
    const bool is_concentric = arc->centre == rim->centre;
    const Expr fits = reasoner.non_negative(rim->radius - arc->radius - distance(reasoner, arc->centre, rim->centre));
    if (outer.form == Part::Form::circle) {
        return {fits, is_concentric || inner.form == Part::Form::circle};
    }
    return is_concentric && arc->start == rim->start && arc->sweep == rim->sweep ? Fit{fits, true} : Fit{0};
}

} // namespace mech::shapes
