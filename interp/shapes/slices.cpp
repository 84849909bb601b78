// The integral of g(y) over an area is that of x g(y) dy round its edge. With g zero below the level, each edge is
// clipped by a `max`, and nothing need be known of how the level meets the shape.
#include "shapes/slices.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"
#include "shapes/boundary.hpp"
#include "shapes/graphs.hpp"

namespace mech::shapes {
namespace {

class Slicer {
public:
    enum class Wanted : std::uint8_t {
        area,
        moment,
        breadth_above, ///< Just above the level.
        breadth_below,
    };

    /// Heights are then taken from `axis`.
    Slicer(Reasoner& reasoner, Wanted wanted, const Expr& level, const Expr& axis)
        : reasoner_(reasoner), wanted_(wanted), level_(settled(level - axis)), axis_(axis) {}

    Expr over(const Shape& shape) {
        require_smooth_graphs(shape);
        std::vector<Expr> terms;
        for (const Part& part : shape.parts) {
            std::vector<Expr> own;
            own.reserve(part.edges.size());
            for (const Edge& edge : part.edges) {
                own.push_back(edge.way *
                              settled(std::visit([&](const auto& curve) { return along(curve); }, edge.curve)));
            }
            terms.push_back(part.sign * reduced(sum(own)));
        }
        return settled(sum(terms));
    }

private:
    [[nodiscard]] bool is_breadth() const {
        return wanted_ == Wanted::breadth_above || wanted_ == Wanted::breadth_below;
    }

    /// The condition that a height is below the line whose breadth is wanted.
    Expr is_under(const Expr& y) {
        return wanted_ == Wanted::breadth_above ? reasoner_.non_negative(level_ - y) : reasoner_.positive(level_ - y);
    }

    /// `x` for a stretch that rises through that line, and `-x` for one that falls through it.
    Expr crossing(const Expr& from, const Expr& to, const Expr& x) {
        const Expr ends_under = is_under(to);
        return conditional(is_under(from), conditional(ends_under, 0, x), conditional(ends_under, -x, 0));
    }

    Expr along(const Line& line) {
        const Expr& rise = line.axis.y;
        if (reasoner_.vanishes(rise)) {
            return 0;
        }
        const Expr from = settled(line.from.y - axis_);
        const Expr to = settled(line.to.y - axis_);
        const Expr slope = settled(line.axis.x / rise);
        const Expr intercept = settled(line.from.x - slope * from);
        if (is_breadth()) {
            return crossing(from, to, intercept + slope * level_);
        }
        const int order = wanted_ == Wanted::area ? 1 : 2;
        const auto primitive = [&](const Expr& end) {
            const Expr y = reasoner_.greatest({level_, end});
            return intercept * power(y, order) / order + slope * power(y, order + 1) / (order + 1);
        };
        const Expr value = primitive(to) - primitive(from);
        const bool may_lie_level =
            !reasoner_.value(rise) && !reasoner_.proves_positive(rise) && !reasoner_.proves_positive(-rise);
        return may_lie_level ? conditional(equals_zero(rise), 0, value) : value;
    }

    /// Up one half of a circle to its top, from a height above its centre. `side` is 1 for the right half.
    Expr up_circle(const Arc& arc, int side, const Expr& from) {
        const Expr& r = arc.radius;
        const Expr centre = settled(arc.centre.y - axis_);
        const Expr cut = settled(level_ - centre);
        const Expr s = reasoner_.greatest({reasoner_.least({r, cut}), is_breadth() ? -r : from});
        const Expr square = settled(power(r, 2) - power(s, 2));
        const Expr half_chord = s.is_zero() ? r : sqrt(square);
        if (is_breadth()) {
            const Expr x = arc.centre.x + side * half_chord;
            return conditional(is_under(centre + from), conditional(is_under(centre + r), 0, x), 0);
        }
        Expr area = arc.centre.x * (r - s) + side * (power(r, 2) * apply(Op::acos, {s / r}) - s * half_chord) / 2;
        if (wanted_ == Wanted::area) {
            return area;
        }
        return centre * area + arc.centre.x * square / 2 + side * power(half_chord, 3) / 3;
    }

    Expr along(const Arc& arc) {
        const Expr right = up_circle(arc, 1, -arc.radius);
        Expr whole = right - up_circle(arc, -1, -arc.radius);
        if (arc.is_whole()) {
            return whole;
        }
        // From the bottom of the circle. It is continuous in the angle, so a tie between halves does no harm.
        const auto round_to = [&](const Expr& angle) {
            const Expr halves = apply(Op::floor, {angle / Expr::pi() + Expr(Number::ratio(1, 2))});
            const Expr turns = apply(Op::floor, {halves / 2});
            const Expr height = settled(arc.radius * sin(angle));
            const Expr is_right = equals_zero(halves - 2 * turns);
            return turns * whole + right - conditional(is_right, up_circle(arc, 1, height), up_circle(arc, -1, height));
        };
        return round_to(arc.start + arc.sweep) - round_to(arc.start);
    }

    Expr along(const Graph& graph) {
        const Graph shifted{{graph.point.x, graph.point.y - axis_}, graph.parameter};
        if (is_breadth()) {
            return crossings(shifted);
        }
        // By parts, which needs no slope of the height: that may be infinite at an end.
        const int order = wanted_ == Wanted::area ? 1 : 2;
        const auto primitive = [&](const Expr& y) { return power(reasoner_.greatest({level_, y}), order) / order; };
        const Point start = shifted.at(0);
        const Point end = shifted.at(1);
        return end.x * primitive(end.y) - start.x * primitive(start.y) -
               integral_along(reasoner_, primitive(shifted.point.y) * differentiate(graph.point.x, graph.parameter),
                              graph.parameter);
    }

    Expr crossings(const Graph& graph) {
        const SymbolId t = graph.parameter;
        const Expr excess = graph.point.y - level_;
        if (const auto line = coefficients(excess, t, 1); line && line->size() == 2) {
            return crossing(graph.at(0).y, graph.at(1).y, graph.at(-line->front() / line->back()).x);
        }
        const auto value_of = [&](SymbolId id) -> std::optional<Expr> { return reasoner_.givens.value(id); };
        const Expr known = Substitution(value_of, Substitution::Constants::numeric)(excess);
        const Roots roots = symbols_of(known) == std::vector{t} ? real_roots(known, t, {0, 1}) : Roots{{}, false};
        if (!roots.complete || roots.continuum || roots.period) {
            throw Unsupported("mech cannot tell where a level line meets the graph of this function",
                              "give the level and the sizes values with `:=`");
        }
        reasoner_.premises.frozen.push_back(substitute(excess, t, Number::ratio(37, 101)));
        std::vector<Number> places = roots.values;
        places.insert(places.end(), {0, 1});
        sort_distinct(places);
        std::vector<Expr> terms;
        for (std::size_t i = 0; i < places.size(); ++i) {
            const Number before = i == 0 ? places[i] : (places[i - 1] + places[i]) / 2;
            const Number after = i + 1 == places.size() ? places[i] : (places[i] + places[i + 1]) / 2;
            terms.push_back(crossing(graph.at(before).y, graph.at(after).y, graph.at(places[i]).x));
        }
        return sum(terms);
    }

    Reasoner& reasoner_;
    Wanted wanted_;
    Expr level_;
    Expr axis_;
};

using Wanted = Slicer::Wanted;

} // namespace

Expr area_above(Reasoner& reasoner, const Shape& shape, const Expr& level) {
    return Slicer(reasoner, Wanted::area, level, 0).over(shape);
}

Expr moment_above(Reasoner& reasoner, const Shape& shape, const Expr& level, const Expr& axis) {
    return Slicer(reasoner, Wanted::moment, level, axis).over(shape);
}

Heights heights_of(Reasoner& reasoner, const Shape& shape) {
    const Boundary boundary(reasoner, shape);
    return {sum({-boundary.reach({0, -1})}), boundary.reach({0, 1})};
}

Expr breadth_at(Reasoner& reasoner, const Shape& shape, const Expr& level, const Heights& heights) {
    const auto breadth = [&](Wanted wanted, const Expr& at) { return Slicer(reasoner, wanted, at, 0).over(shape); };
    const Expr is_below_top = reasoner.positive(heights.top - level);
    const Expr is_above_bottom = reasoner.positive(level - heights.bottom);
    if (is_below_top.is_zero() || is_above_bottom.is_zero()) {
        return breadth(is_below_top.is_zero() ? Wanted::breadth_below : Wanted::breadth_above, level);
    }
    Expr inside;
    {
        const Reasoner::Supposition between(reasoner);
        reasoner.assume(is_below_top);
        reasoner.assume(is_above_bottom);
        inside = reasoner.least({breadth(Wanted::breadth_above, level), breadth(Wanted::breadth_below, level)});
    }
    // Where the formula for the inside holds at a face too, no `if` is needed.
    const auto with_face = [&](const Expr& value, const Expr& is_clear, const Expr& face, Wanted inward) {
        if (is_clear.is_one()) {
            return value;
        }
        const Reasoner::Supposition at_face(reasoner);
        reasoner.assume(is_non_negative(inward == Wanted::breadth_below ? level - face : face - level));
        return conditional(is_clear, value, breadth(inward, level));
    };
    return with_face(with_face(inside, is_below_top, heights.top, Wanted::breadth_below), is_above_bottom,
                     heights.bottom, Wanted::breadth_above);
}

} // namespace mech::shapes
