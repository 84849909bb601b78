#include "shapes/primitives.hpp"

namespace mech::shapes {

Line line_between(const Point& from, const Point& to) {
    const Point step = settled(to - from);
    if (step.y.is_zero()) {
        return {from, to, {1, 0}, step.x};
    }
    if (step.x.is_zero()) {
        return {from, to, {0, 1}, step.y};
    }
    const Expr length = sqrt(settled(dot(step, step)));
    return {from, to, settled((1 / length) * step), length};
}

Part part_from(Part::Form form, std::vector<Edge> edges, const Integrals& integrals) {
    const Expr area = reduced(integrals.area);
    const Point offset{reduced(integrals.first.x / area), reduced(integrals.first.y / area)};
    const SecondMoments& second = integrals.second;
    return {form,
            std::move(edges),
            area,
            {reduced(integrals.origin.x + offset.x), reduced(integrals.origin.y + offset.y)},
            {reduced(second.I_x - area * power(offset.y, 2)), reduced(second.I_y - area * power(offset.x, 2)),
             reduced(second.I_xy - area * offset.x * offset.y)}};
}

std::optional<int> likely_sign(const Reasoner& reasoner, const Expr& e) {
    if (const auto present = reasoner.value(e)) {
        return present->sign() < 0 ? -1 : 1;
    }
    // An unknown may be far smaller or far larger than the givens beside it, so draws alone do not show this.
    Reasoner hopeful(reasoner.givens);
    for (const Expr& term : e.terms()) {
        for (const Expr& factor : term.factors()) {
            if (const auto drawn = factor.base().is(Op::symbol) ? reasoner.sample(factor.base(), 0) : std::nullopt) {
                hopeful.assume(is_positive(drawn->sign() * factor.base()));
            }
        }
    }
    if (hopeful.proves_positive(e)) {
        return 1;
    }
    return hopeful.proves_positive(-e) ? std::optional(-1) : std::nullopt;
}

Shape rectangle(const Expr& width, const Expr& height, const Point& centre) {
    const Point half{width / 2, height / 2};
    const Point low = settled(centre - half);
    const Point high = settled(centre + half);
    return {{{Part::Form::rectangle,
              {{Line{low, {high.x, low.y}, {1, 0}, width}},
               {Line{{high.x, low.y}, high, {0, 1}, height}},
               {Line{high, {low.x, high.y}, {-1, 0}, width}},
               {Line{{low.x, high.y}, low, {0, -1}, height}}},
              width * height,
              centre,
              {width * power(height, 3) / 12, height * power(width, 3) / 12, 0}}}};
}

Shape rectangle(Reasoner& reasoner, const Point& corner, const Point& opposite) {
    const Point step = settled(opposite - corner);
    const Expr width = sum({likely_sign(reasoner, step.x).value_or(1) * step.x});
    const Expr height = sum({likely_sign(reasoner, step.y).value_or(1) * step.y});
    Shape shape = rectangle(width, height, {sum({(corner.x + opposite.x) / 2}), sum({(corner.y + opposite.y) / 2})});
    const auto require_side = [&](const Expr& side, const std::string& name) {
        if (reasoner.value(side)) {
            shape.require({is_positive(side), "this rectangle has no " + name, "give two opposite corners"});
        } else {
            shape.require({is_positive(side), "the " + name + " of a rectangle between two corners must be positive",
                           "where a corner is unknown, give the lower left one first and the upper right one second"});
        }
    };
    require_side(width, "width");
    require_side(height, "height");
    return shape;
}

Shape circle(const Expr& radius, const Point& centre) {
    const Expr moment = Expr::pi() * power(radius, 4) / 4;
    return {{{Part::Form::circle,
              {{Arc{centre, radius, 0, 2 * Expr::pi()}}},
              Expr::pi() * power(radius, 2),
              centre,
              {moment, moment, 0}}}};
}

Shape sector(Reasoner& reasoner, const Expr& radius, const Expr& start, const Expr& end, const Point& centre) {
    const Expr whole = 2 * Expr::pi();
    Expr sweep = end - start;
    if (reasoner.value(sweep).value_or(0).sign() < 0) {
        sweep = sweep + whole;
    }
    if (reasoner.vanishes(sweep - whole)) {
        return circle(radius, centre);
    }
    const Arc arc{centre, radius, start, sweep};
    const Point first = Point::at_angle(start);
    const Point last = Point::at_angle(end);
    const Expr skew = (sin(2 * end) - sin(2 * start)) / 2;
    const Expr fourth = power(radius, 4);
    Shape shape{{part_from(
        Part::Form::sector,
        {{arc},
         {Line{settled(centre + radius * last), centre, last, -radius}},
         {Line{centre, settled(centre + radius * first), first, radius}}},
        {centre,
         sweep * power(radius, 2) / 2,
         (power(radius, 3) / 3) * Point{last.y - first.y, first.x - last.x},
         {fourth * (sweep - skew) / 8, fourth * (sweep + skew) / 8, fourth * (cos(2 * start) - cos(2 * end)) / 16}})}};
    shape.require({reasoner.positive(sweep), "a sector must end beyond its start",
                   "it runs counter-clockwise from `start` to `end`"});
    shape.require({reasoner.positive(whole - sweep), "a sector cannot go more than once round",
                   "angles are in radians unless they are written with `deg`"});
    return shape;
}

} // namespace mech::shapes
