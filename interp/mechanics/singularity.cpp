#include "mechanics/singularity.hpp"

#include "grammar/diagnostic.hpp"
#include "math/calculus.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

/// x^n / n!, the n-th integral of a step.
Expr ramp(const Expr& x, int n) {
    Expr value = 1;
    for (int i = 1; i <= n; ++i) {
        value = value * x / i;
    }
    return value;
}

/// The part of a vector that is square to the beam. It is exactly zero for what is placed by a distance along it.
Vec off_axis(const Body& beam, const Vec& vector) {
    const Vec reach = beam.ends.value()[1] - beam.ends.value()[0];
    return (1 / dot(reach, reach)) * cross(reach, cross(vector, reach));
}

} // namespace

Vec axis_of(const Body& beam) {
    const Vec reach = beam.ends.value()[1] - beam.ends.value()[0];
    return (1 / norm(reach)) * reach;
}

Loading Loading::bending(const Body& beam, const Vec& across) {
    return {beam, {across, -cross(axis_of(beam), across), -2}};
}

Loading Loading::axial(const Body& beam) {
    return {beam, {-axis_of(beam), {}}};
}

Loading Loading::torsion(const Body& beam) {
    return {beam, {{}, -axis_of(beam)}};
}

// A load off the axis acts at the nearest section, with its moment.
Loading::Loading(const Body& beam, const Share& share)
    : beam_(beam), length_(norm(beam.ends.value()[1] - beam.ends.value()[0])) {
    const Vec& start = beam.ends.value()[0];
    const Vec axis = axis_of(beam);
    const auto station = [&](const Vec& point) { return dot(point - start, axis); };
    const auto moment_share = [&](const Vec& arm, const Vec& force) {
        return dot(cross(off_axis(beam, arm), force), share.of_moment);
    };
    for (const Load& load : beam.loads) {
        const Vec at = load.point.value_or(start);
        SingularityTerm term{.size = dot(load.force, share.of_force),
                             .station = station(at),
                             .far_edge = load.far_edge ? std::optional(station(*load.far_edge)) : std::nullopt,
                             .is_placed = load.point.has_value(),
                             .source = load.part};
        add(term);
        term.order = share.moment_order;
        term.size = dot(load.couple, share.of_moment) + moment_share(at - start, load.force);
        add(std::move(term));
    }
    for (const LineLoad& load : beam.line_loads) {
        const Expr extent = norm(load.to - load.from);
        const auto add_spread = [&](int order, const Expr& size, const Expr& weight) {
            add({order, size, station(load.from), {{weight, load.distance, extent, station(load.to)}}});
        };
        add_spread(-1, dot(load.direction, share.of_force), load.intensity);
        // Its distance from the axis is linear in the distance along it.
        add_spread(share.moment_order, moment_share(load.from - start, load.direction), load.intensity);
        add_spread(share.moment_order, moment_share(load.to - load.from, load.direction) / extent,
                   load.intensity * Expr::symbol(load.distance));
    }
}

void Loading::add(SingularityTerm term) {
    if (!term.size.is_zero() || term.far_edge) {
        terms_.push_back(std::move(term));
    }
}

Expr Loading::step(const Expr& station, const Expr& s, const Expr& value) const {
    return conditional(is_positive(length_ - station), conditional(is_non_negative(s - station), value, 0), 0);
}

Expr Loading::concentrated_integral(const System& system, const SingularityTerm& term, int power, const Expr& s) const {
    const Part& source = system.parts[term.source];
    if (!term.is_placed) {
        const std::string name = source.is_named ? source.name : source.statement->head.value().span.quoted();
        fail(Code::missing, beam_.span,
             fmt::format("the couple `{}` does not say where on `{}` it acts", name, beam_.name),
             "add `at` to it: the moment and the torque along a beam depend on the place");
    }
    const Expr value = term.size * ramp(s - term.station, power);
    if (!term.far_edge) {
        return step(term.station, s, value);
    }
    const Expr first = apply(Op::min, {term.station, *term.far_edge});
    const Expr last = apply(Op::max, {term.station, *term.far_edge});
    const Expr within = Expr::undefined(fmt::format("statics does not say how the face `{}` presses along its length: "
                                                    "put a contact at each of its edges, or a `distributed` load",
                                                    source.name));
    return conditional(is_non_negative(first - s), 0, conditional(is_non_negative(s - last), value, within));
}

Expr Loading::spread_integral(const SingularityTerm& term, int power, const Expr& s) const {
    const SingularityTerm::Spread& spread = term.spread.value();
    const Expr& first = term.station;
    const Expr& last = spread.last;
    // The binomial theorem keeps s out of the integrals, which may have no closed form.
    const auto between = [&](const Expr& from, const Expr& to) {
        std::vector<Expr> parts;
        for (int n = 0; n <= power; ++n) {
            const Expr moment_of_weight =
                integrate(spread.weight * ramp(Expr::symbol(spread.variable), n), spread.variable, from, to);
            parts.push_back(ramp(s - first, power - n) * mech::power((first - last) / spread.extent, n) *
                            moment_of_weight);
        }
        return term.size * sum(parts);
    };
    const Expr whole = between(0, spread.extent);
    const auto up_to_cut = [&](const Expr& near, const Expr& far, const Expr& part) {
        return conditional(is_non_negative(s - far), whole, conditional(is_non_negative(s - near), part, 0));
    };
    const auto reached = [&] { return (s - first) * spread.extent / (last - first); };
    const Expr runs_forward = is_positive(last - first);
    const Expr runs_backward = is_positive(first - last);
    Expr value = step(first, s, whole);
    if (!runs_backward.is_zero()) {
        value = conditional(runs_backward, up_to_cut(last, first, between(reached(), spread.extent)), value);
    }
    if (!runs_forward.is_zero()) {
        value = conditional(runs_forward, up_to_cut(first, last, between(0, reached())), value);
    }
    return value;
}

Expr Loading::integral(const System& system, int times, const Expr& s) const {
    std::vector<Expr> parts;
    for (const SingularityTerm& term : terms_) {
        if (const int power = term.order + times; power >= 0) {
            parts.push_back(term.spread ? spread_integral(term, power, s)
                                        : concentrated_integral(system, term, power, s));
        }
    }
    return sum(parts);
}

} // namespace mech
