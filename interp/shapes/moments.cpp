#include "shapes/moments.hpp"

#include "math/collect.hpp"

namespace mech::shapes {
namespace {

template <typename Term>
Expr total(const Shape& shape, const Weighting& weight, const Term& term) {
    std::vector<Expr> terms;
    terms.reserve(shape.parts.size());
    for (const Part& part : shape.parts) {
        terms.push_back(part.sign * (weight ? weight(part.material) : 1) * term(part));
    }
    return settled(sum(terms));
}

} // namespace

Expr area_of(const Shape& shape, const Weighting& weight) {
    return total(shape, weight, [](const Part& part) { return part.area; });
}

Place centre_of(const Shape& shape, const Weighting& weight) {
    const Expr area = area_of(shape, weight);
    Place centre;
    for (std::size_t i = 0; i < centre.size(); ++i) {
        const Expr mean =
            total(shape, weight,
                  [&](const Part& part) { return part.area * part.plane.place_of(part.centroid).at(i); }) /
            area;
        // A centre of symmetry comes out plainly, and any other keeps the sum that it is worked from.
        const Expr short_form = reduced(mean);
        const bool is_plain = is_constant(short_form) || !as_quotient(short_form).denominator.has_symbols();
        centre.at(i) = is_plain ? short_form : mean;
        centre.at(i) = shape.parts.size() == 1 ? settled(shape.parts[0].plane.place_of(shape.parts[0].centroid).at(i))
                                               : centre.at(i);
    }
    return centre;
}

SecondMoments second_moments_of(const Shape& shape, const Point& about, const Weighting& weight) {
    const auto moment = [&](Expr SecondMoments::*own, Expr Point::*first, Expr Point::*second) {
        return total(shape, weight, [&](const Part& part) {
            const Point arm = settled(part.centroid - about);
            return part.own.*own + part.area * arm.*first * arm.*second;
        });
    };
    return {moment(&SecondMoments::I_x, &Point::y, &Point::y), moment(&SecondMoments::I_y, &Point::x, &Point::x),
            moment(&SecondMoments::I_xy, &Point::x, &Point::y)};
}

Principal principal_moments(Reasoner& reasoner, const SecondMoments& moments) {
    const Expr excess = moments.I_x - moments.I_y;
    const Expr angle = apply(Op::atan2, {-2 * moments.I_xy, excess}) / 2;
    if (moments.I_xy.is_zero()) {
        return {reasoner.greatest({moments.I_x, moments.I_y}), reasoner.least({moments.I_x, moments.I_y}),
                conditional(reasoner.non_negative(excess), 0, Expr::pi() / 2)};
    }
    const Expr mean = (moments.I_x + moments.I_y) / 2;
    const Expr radius = sqrt(power(excess / 2, 2) + power(moments.I_xy, 2));
    const bool is_alike = reasoner.value(excess) == Number() && reasoner.value(moments.I_xy) == Number() &&
                          reasoner.vanishes(excess) && reasoner.vanishes(moments.I_xy);
    return is_alike ? Principal{mean, mean, 0} : Principal{settled(mean + radius), settled(mean - radius), angle};
}

Expr volume_of(const Reasoner& reasoner, const Shape& shape, const Weighting& weight) {
    const Expr moment = total(shape, weight, [](const Part& part) { return part.area * part.centroid.y; });
    for (const Part& part : shape.parts) {
        // The whole is on the side of any solid part, unless a hole has taken that away.
        if (!shape.has_holes() && reasoner.proves_positive(part.centroid.y)) {
            return 2 * Expr::pi() * moment;
        }
    }
    return 2 * Expr::pi() * reasoner.size_of(moment);
}

Place centre_of_volume(const Shape& shape, const Weighting& weight) {
    const Expr moment = total(shape, weight, [](const Part& part) { return part.area * part.centroid.y; });
    return {reduced(second_moments_of(shape, {}, weight).I_xy / moment), 0, 0};
}

} // namespace mech::shapes
