#include "mechanics/rope_path.hpp"

#include "mechanics/elements/fields.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

// What a schematic may leave out.
constexpr FieldSpec span_length{"span", dimensions::length};
constexpr FieldSpec span_direction{"direction", fields::number, "\\theta", "direction of span {1} of {0}"};
constexpr FieldSpec winding{"wound", fields::number};

/// What a span starts or ends at. A rope with the centre on its left runs counter-clockwise, so it
/// touches at centre - offset * left, where offset is the radius signed by the sense.
struct Anchor {
    std::string name;
    std::optional<Vec> centre;
    Expr offset;
    std::optional<Vec> axis; ///< Only if it binds the rope to a plane.
};

class Layout {
public:
    Layout(const Assembly& assembly, Rope& rope) : assembly_(assembly), rope_(rope), lengths_(rope.spans.size()) {
        for (std::size_t i = 0; i < rope.spans.size(); ++i) {
            rope.spans[i].tension = assembly.results.scalar(rope, fields::span_tension, i + 1);
            ties_.push_back(rope.spans[i].tension.id());
        }
        for (std::size_t i = 0; i < rope.wraps.size(); ++i) {
            ties_.push_back(wrap_angle(assembly, rope, i).id());
        }
        ties_.push_back(assembly.results.scalar(rope, fields::length).id());
    }

    void run() {
        for (std::size_t i = 0; i < rope_.spans.size(); ++i) {
            place_span(i);
        }
        follow_turns();
        for (std::size_t i = 0; i < rope_.spans.size(); ++i) {
            if (!rope_.spans[i].direction) {
                leave_direction_open(i);
                follow_turns();
            }
            Vec& unit = rope_.spans[i].direction.value().unit;
            unit = squared_up(assembly_.system, unit);
        }
        for (std::size_t i = 0; i < rope_.wraps.size(); ++i) {
            const Expr wrap = measure_wrap(i);
            note_crossing(i);
            lengths_.push_back(radius_of(assembly_, pulley(i)) * wrap);
        }
        assembly_.results.define(rope_, fields::length, sum(lengths_));
    }

private:
    [[nodiscard]] const Body& pulley(std::size_t wrap) const {
        return assembly_.structure.bodies[rope_.wraps[wrap].pulley];
    }
    [[nodiscard]] Rope::Straight& leaving(std::size_t wrap) const {
        return rope_.spans[(wrap + 1) % rope_.spans.size()];
    }
    [[nodiscard]] Origin complaint(const Span& span, std::string message, std::string hint = {}) const {
        return precondition(Law::geometry, span, rope_.part, std::move(message), std::move(hint));
    }

    /// A known miss has no unknown to connect it to the questions that it spoils, so it is tied to the whole rope.
    [[nodiscard]] std::vector<SymbolId> ties_for(const Expr& e) const {
        return assembly_.system.constant(e).value_or(0).is_zero() ? std::vector<SymbolId>{} : ties_;
    }

    [[nodiscard]] Anchor wrap_anchor(std::size_t wrap) const {
        const Body& body = pulley(wrap);
        const Wheel& wheel = body.wheel.value();
        const bool binds = wheel.radius || wheel.has_own_axis || !assembly_.structure.spatial;
        return {body.name, body.centre, rope_.wraps[wrap].sense * wheel.radius.value_or(0),
                binds ? std::optional(wheel.axis) : std::nullopt};
    }

    [[nodiscard]] Anchor end_anchor(const Attachment& end) const {
        return {assembly_.name_of(end.body), assembly_.place_of(end), 0, std::nullopt};
    }

    [[nodiscard]] std::array<Anchor, 2> anchors(std::size_t span) const {
        const std::size_t count = rope_.wraps.size();
        return {span == 0 && rope_.ends ? end_anchor((*rope_.ends)[0]) : wrap_anchor((span + count - 1) % count),
                span == count && rope_.ends ? end_anchor((*rope_.ends)[1]) : wrap_anchor(span)};
    }

    void place_span(std::size_t index) {
        Rope::Straight& span = rope_.spans[index];
        auto [from, to] = anchors(index);
        if (rope_.is_fastened(index)) {
            return;
        }
        if (!from.centre || !to.centre) {
            lengths_[index] = assembly_.results.omitted(
                rope_, span_length, index + 1,
                fmt::format("say where `{}` is, with `at`", from.centre ? to.name : from.name));
            return;
        }
        const Vec axis = from.axis.value_or(to.axis.value_or(z_axis()));
        if (from.axis && to.axis && *from.axis != *to.axis) {
            for (const Expr& part : cross(*from.axis, *to.axis)) {
                align(
                    part, 1,
                    complaint(rope_.span,
                              fmt::format(
                                  "`{}` and `{}` do not turn about parallel axes, so `{}` has no tangent between them",
                                  from.name, to.name, rope_.name)));
            }
            to.offset = to.offset * dot(*from.axis, *to.axis);
        }
        const Vec reach = reach_between(assembly_.system, *from.centre, *to.centre);
        const Expr offset = to.offset - from.offset;
        if (span.direction) {
            lengths_[index] = dot(reach, span.direction->unit);
            hold_direction(span, reach, offset, axis, from, to);
        } else {
            const Expr distance_squared = dot(reach, reach);
            const std::string overlap =
                from.offset.is_zero() || to.offset.is_zero()
                    ? "an end lies inside the pulley, or on top of the other"
                    : "they overlap: check their positions and radii, and which way the rope turns round each";
            assembly_.require(
                apply(Op::all, {is_non_negative(distance_squared - power(offset, 2)), is_positive(distance_squared)}),
                complaint(rope_.span,
                          fmt::format("`{}` has no tangent from `{}` to `{}`", rope_.name, from.name, to.name),
                          overlap),
                {ties_[index]});
            lengths_[index] = offset.is_zero() ? norm(reach) : sqrt(distance_squared - power(offset, 2));
            span.direction = Direction{offset.is_zero() ? normalised(reach)
                                                        : (1 / distance_squared) *
                                                              (lengths_[index] * reach - offset * cross(axis, reach)),
                                       std::nullopt};
            if (!assembly_.structure.spatial) {
                span.direction->angle =
                    apply(Op::atan2, {reach[1], reach[0]}) - apply(Op::asin, {offset / norm(reach)});
            }
            if (from.axis || to.axis) {
                align(
                    dot(reach, axis), norm(reach),
                    complaint(rope_.span, fmt::format("`{}` and `{}` are not in one plane square to the pulley's axis",
                                                      from.name, to.name)));
            }
        }
        const Vec left = cross(axis, span.direction->unit);
        span.ends = {*from.centre - from.offset * left, *to.centre - to.offset * left};
    }

    void hold_direction(const Rope::Straight& span, const Vec& reach, const Expr& offset, const Vec& axis,
                        const Anchor& from, const Anchor& to) const {
        const Vec& along = span.direction->unit;
        const Origin origin = complaint(
            span.stated_at,
            fmt::format("`{}` cannot run in this direction from `{}` to `{}`", rope_.name, from.name, to.name),
            "both are placed, so the direction can be left out; if it is right, check which way the rope turns round "
            "the pulley");
        const Vec across = cross(along, reach) - offset * axis;
        for (const Expr& part : across) {
            align(part, norm(reach), origin);
        }
        assembly_.require(is_non_negative(dot(reach, along)), origin);
    }

    void align(const Expr& residual, const Expr& scale, Origin origin) const {
        assembly_.align(residual, scale, std::move(origin), ties_for(residual));
    }

    /// Carries known directions round the pulleys that say how far the rope turns.
    void follow_turns() {
        const std::size_t count = rope_.wraps.size();
        derived_.resize(count);
        // Twice in each direction, because an endless belt may have its one known span anywhere.
        for (std::size_t step = 0; step < 4 * count; ++step) {
            const std::size_t i = step < 2 * count ? step % count : count - 1 - step % count;
            std::optional<Direction>& in = rope_.spans[i].direction;
            std::optional<Direction>& out = leaving(i).direction;
            if (const auto& by = rope_.wraps[i].by; by && in.has_value() != out.has_value()) {
                const Expr turn = rope_.wraps[i].sense * *by;
                const Vec& axis = pulley(i).wheel.value().axis;
                (in ? out : in) = in ? in->turned(turn, axis) : out->turned(-turn, axis);
                derived_[i] = true;
            }
        }
    }

    void leave_direction_open(std::size_t index) {
        const auto [from, to] = anchors(index);
        const std::string remedy =
            fmt::format("say which way `{}` runs from `{}` to `{}` (`up`, `along 30 deg`), or place both with `at`",
                        rope_.name, from.name, to.name);
        const auto axis = from.axis ? from.axis : to.axis;
        if (const auto& other =
                rope_.is_fastened(index) ? rope_.spans[index == 0 ? 1 : index - 1].direction : std::nullopt) {
            const std::size_t wrap = index == 0 ? 0 : index - 1;
            const Expr wound = assembly_.results.omitted(
                rope_, winding, wrap + 1,
                fmt::format("say how far `{}` is wound on `{}`, with `by`", rope_.name, pulley(wrap).name));
            rope_.spans[index].direction = other->turned(wound, pulley(wrap).wheel.value().axis);
            derived_[wrap] = true;
            return;
        }
        if (assembly_.structure.spatial && axis != z_axis()) {
            fail(Code::missing, rope_.span, fmt::format("a span of `{}` has no direction", rope_.name), remedy);
        }
        rope_.spans[index].direction =
            Direction::at_angle(assembly_.results.omitted(rope_, span_direction, index + 1, remedy));
    }

    /// A rope can be led across itself, but more often it was sent round the pulley the wrong way.
    void note_crossing(std::size_t index) const {
        const auto& in = rope_.spans[index].ends;
        const auto& out = leaving(index).ends;
        if (!rope_.ends || !in || !out || rope_.wraps[index].by || !pulley(index).wheel.value().radius) {
            return;
        }
        const auto straddles = [&](const std::array<Vec, 2>& line, const std::array<Vec, 2>& other) {
            const Vec along = line[1] - line[0];
            return assembly_.system.constant(dot(cross(along, other[0] - line[0]), cross(along, other[1] - line[0])))
                       .value_or(0)
                       .sign() < 0;
        };
        if (straddles(*in, *out) && straddles(*out, *in)) {
            const std::string text = fmt::format(
                "{} crosses itself at {}: if it should not, it turns the wrong way round that pulley, so write `{}`",
                rope_.name, pulley(index).name, rope_.wraps[index].sense > 0 ? "cw" : "ccw");
            assembly_.doubt(wrap_angle(assembly_, rope_, index), text);
            assembly_.doubt(rope_.spans[index].tension, text);
        }
    }

    Expr measure_wrap(std::size_t index) {
        const Rope::Wrap& wrap = rope_.wraps[index];
        const Direction& in = rope_.spans[index].direction.value();
        const Direction& out = leaving(index).direction.value();
        const auto axis = wrap_anchor(index).axis;
        const std::string& name = pulley(index).name;
        if (axis) {
            for (const Direction* direction : {&in, &out}) {
                align(dot(direction->unit, *axis), 1,
                      complaint(wrap.span,
                                fmt::format("`{}` does not run square to the axis of `{}`", rope_.name, name),
                                "state the pulley's `axis`"));
            }
        }
        const Vec turning = cross(in.unit, out.unit);
        const Expr turned =
            in.angle && out.angle && axis == z_axis()
                ? wrap.sense * (*out.angle - *in.angle)
                : apply(Op::atan2, {axis ? wrap.sense * dot(turning, *axis) : norm(turning), dot(in.unit, out.unit)});
        if (wrap.by) {
            assembly_.require(is_non_negative(*wrap.by),
                              complaint(wrap.span, "a wrap cannot be negative", "`cw` or `ccw` gives its sense"));
        }
        if (wrap.by && !derived_[index]) {
            const auto implied = assembly_.system.constant(apply(Op::turn, {turned}) * 180 / Expr::pi());
            const Origin origin = complaint(
                wrap.span,
                fmt::format("the wrap stated on `{}` disagrees with the directions of the spans beside it{}", name,
                            implied ? fmt::format(", which make it {:.4g} deg", implied->to_double()) : ""),
                "check which way the rope turns round it, or leave out `by`");
            assembly_.require(is_positive(cos(turned - *wrap.by)), origin);
            align(sin(turned - *wrap.by), apply(Op::min, {*wrap.by, 2 * Expr::pi()}), origin);
        }
        return assembly_.results.define(rope_, fields::wrap, wrap.by ? *wrap.by : apply(Op::turn, {turned}), index + 1);
    }

    const Assembly& assembly_;
    Rope& rope_;
    std::vector<Expr> lengths_;
    std::vector<SymbolId> ties_;
    std::vector<bool> derived_; ///< The wraps whose `by` gave a direction, and so cannot disagree with one.
};

} // namespace

Expr wrap_angle(const Assembly& assembly, const Rope& rope, std::size_t wrap) {
    return assembly.results.scalar(rope, fields::wrap, wrap + 1);
}

Expr radius_of(const Assembly& assembly, const Body& pulley) {
    if (const auto& radius = pulley.wheel.value().radius) {
        return *radius;
    }
    return pulley.centre ? 0
                         : assembly.results.omitted(pulley, fields::radius, 0,
                                                    fmt::format("give `{}` its `radius`", pulley.name));
}

void lay_out(const Assembly& assembly, Rope& rope) {
    Layout(assembly, rope).run();
}

} // namespace mech
