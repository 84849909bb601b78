// The area under a function. Most functions of a textbook are a size times a pure number that varies, and taking the
// two apart leaves integrals and peaks that are constants.
#include "shapes/graphs.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/rewrite.hpp"
#include "math/simplify.hpp"
#include "shapes/primitives.hpp"

namespace mech::shapes {
namespace {

/// `offset + size * profile`, where only the profile varies.
struct Separated {
    Expr offset;
    Expr size;
    Expr profile;
};

Separated separated(const Expr& e, SymbolId parameter) {
    Separated parts{0, 1, 0};
    for (const Expr& term : e.terms()) {
        Expr& side = contains(term, parameter) ? parts.profile : parts.offset;
        side = side + term;
    }
    const Expr varying = is_constant(substitute(parts.profile, parameter, Number::ratio(1, 3)))
                             ? parts.profile
                             : factored(parts.profile).value_or(parts.profile);
    parts.size = varying.coefficient();
    parts.profile = 1;
    for (const Expr& factor : varying.factors()) {
        Expr& side = contains(factor, parameter) ? parts.profile : parts.size;
        side = side * factor;
    }
    return parts;
}

bool is_pure(const Expr& profile, SymbolId parameter) {
    return symbols_of(profile) == std::vector{parameter};
}

/// With the sizes taken out from under each root, which is sound where what stays there is positive.
Expr with_roots_split(const Expr& e, SymbolId parameter) {
    return transform(e, [&](const Expr& node) {
        const bool is_root = node.is(Op::power) && !(node[1].is_number() && node[1].value().is_integer());
        if (!is_root || !contains(node[0], parameter) || contains(node[1], parameter)) {
            return node;
        }
        const Separated parts = separated(factored(node[0]).value_or(node[0]), parameter);
        const auto sample = parts.offset.is_zero() && is_pure(parts.profile, parameter)
                                ? try_evaluate_at(parts.profile, Number::ratio(37, 101))
                                : std::nullopt;
        if (!sample || sample->is_zero()) {
            return node;
        }
        return power(sample->sign() * parts.size, node[1]) * power(sample->sign() * parts.profile, node[1]);
    });
}

/// The profile of the general spandrel.
bool is_open_power(const Expr& profile, SymbolId parameter) {
    return profile.base() == Expr::symbol(parameter) && !profile.exponent().is_number() &&
           !contains(profile.exponent(), parameter);
}

/// A constant that was found by quadrature or by search is often a fraction, or a fraction of pi.
Expr recognised(const Expr& e) {
    constexpr int enough_digits = 30;
    const Expr value = settled(e);
    return value.is_number() && value.value().reliable_digits() >= enough_digits ? simplify(value, {}) : value;
}

Expr highest(const Reasoner& reasoner, const Expr& height, SymbolId parameter) {
    const Expr variable = reasoner.givens.new_variable();
    return recognised(apply(Op::maximum, {substitute(height, parameter, variable), variable, 0, 1}));
}

/// Requires the graph to keep to one side of the axis, and says which.
int side_of(Reasoner& reasoner, const Expr& height, SymbolId parameter, Shape& shape) {
    const auto require = [&](const Expr& holds) {
        shape.require({holds, "this function crosses the x axis between the two ends, or lies on it",
                       "end the area where the function is zero, and add an `under` for each side"});
    };
    const Expr whole = factored(height).value_or(height);
    Separated parts = separated(whole, parameter);
    if (!parts.offset.is_zero()) {
        parts = {0, 1, height};
    }
    std::optional<Number> above = 1;
    std::optional<Number> below = 0;
    if (is_open_power(parts.profile, parameter)) {
        shape.require({reasoner.positive(parts.profile.exponent()), "the power in this function must be positive",
                       "otherwise it has no value at the start of the area"});
    } else {
        above = reasoner.value(highest(reasoner, parts.profile, parameter));
        below = above ? reasoner.value(highest(reasoner, -parts.profile, parameter)) : std::nullopt;
    }
    const int profile_sign = above && above->sign() <= 0 ? -1 : 1;
    if (above && below) {
        require((above->sign() > 0) != (below->sign() > 0) ? 1 : 0);
        const int size_sign = likely_sign(reasoner, parts.size).value_or(profile_sign);
        require(reasoner.positive(size_sign * parts.size));
        return size_sign * profile_sign;
    }
    const Expr middle = substitute(height, parameter, Number::ratio(1, 2));
    const int side = likely_sign(reasoner, middle).value_or(1);
    for (const int end : {0, 1}) {
        require(reasoner.non_negative(side * reduced(substitute(height, parameter, end))));
    }
    require(reasoner.non_negative(side * middle));
    if (coefficients(height, parameter, 1)) {
        return side;
    }
    shape.note(std::string("a function with an unknown in it is taken to stay ") + (side > 0 ? "above" : "below") +
               " the x axis, which is checked only at its ends and its middle");
    return side;
}

} // namespace

Expr integral_along(const Reasoner& reasoner, const Expr& integrand, SymbolId parameter) {
    const Expr variable = reasoner.givens.new_variable();
    const Separated parts = separated(integrand, parameter);
    if (parts.size.is_zero()) {
        return parts.offset;
    }
    const Expr area = is_open_power(parts.profile, parameter)
                          ? 1 / (parts.profile.exponent() + 1)
                          : integrate(substitute(parts.profile, parameter, variable), variable.id(), 0, 1);
    return parts.offset + parts.size * recognised(area);
}

Expr peak_along(const Reasoner& reasoner, const Expr& height, SymbolId parameter) {
    const Separated parts = separated(height, parameter);
    if (parts.size.is_zero()) {
        return parts.offset;
    }
    if (!is_pure(parts.profile, parameter)) {
        return highest(reasoner, height, parameter);
    }
    return parts.offset + reasoner.greatest({parts.size * highest(reasoner, parts.profile, parameter),
                                             -parts.size * highest(reasoner, -parts.profile, parameter)});
}

Shape under(Reasoner& reasoner, const Expr& height, SymbolId x, const Expr& from, const Expr& to) {
    const int way = likely_sign(reasoner, to - from).value_or(1);
    const Expr start = way > 0 ? from : to;
    const Expr width = sum({way * (to - from)});
    const Expr share = Expr::symbol(x);
    const Expr placed = with_roots_split(substitute(height, x, start + width * share), x);
    const Expr rise = has_binder(placed) ? placed : reduced(placed);
    const Graph graph{{start + width * share, rise}, x};
    const Point first{start, reduced(graph.at(0).y)};
    const Point last{start + width, reduced(graph.at(1).y)};
    Shape shape;
    shape.require({reasoner.positive(width), "the two ends of this area must differ",
                   "where an end is unknown, give the left one first"});
    shape.require({first.y.is(Op::undefined) || last.y.is(Op::undefined) ? 0 : 1,
                   "this function has no value at an end of the area", "end the area where the function is finite"});
    if (shape.is_impossible()) {
        shape.parts = rectangle(width, rise, first).parts;
        return shape;
    }
    const bool is_straight = coefficients(rise, x, 1).has_value();
    const int side = side_of(reasoner, rise, x, shape);
    const auto integral = [&](const Expr& e) { return side * width * integral_along(reasoner, e, x); };
    const Expr across = width * share;
    const Integrals integrals{
        {start, 0},
        integral(rise),
        {integral(across * rise), integral(power(rise, 2)) / 2},
        {integral(power(rise, 3)) / 3, integral(power(across, 2) * rise), integral(across * power(rise, 2)) / 2}};
    std::vector<Edge> edges{{Line{{start, 0}, {last.x, 0}, {1, 0}, width}, side},
                            {Line{{last.x, 0}, last, {0, 1}, last.y}, side},
                            is_straight ? Edge{line_between(last, first), side} : Edge{graph, -side},
                            {Line{first, {start, 0}, {0, 1}, -first.y}, side}};
    std::erase_if(edges, [](const Edge& edge) { return edge.as<Line>() != nullptr && edge.as<Line>()->run.is_zero(); });
    shape.parts = {part_from(is_straight ? Part::Form::polygon : Part::Form::under, std::move(edges), integrals)};
    return shape;
}

} // namespace mech::shapes
