// Ropes on pulleys: the forces between them, the friction table, and each pulley's axle.
#include "mechanics/rigging.hpp"

#include "mechanics/elements/fields.hpp"
#include "mechanics/rope_path.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// One passage of a rope round a pulley.
struct Passage {
    const Rope* rope;
    std::size_t index;
    Expr in; ///< The tensions that press on the pulley: less any centrifugal part.
    Expr out;

    [[nodiscard]] const Rope::Wrap& wrap() const { return rope->wraps[index]; }
    /// The rope's end is made fast to this very drum, so it needs no friction.
    [[nodiscard]] bool is_fastened() const { return in.is_zero() || out.is_zero(); }
};

class Rigging {
public:
    explicit Rigging(const Assembly& assembly)
        : assembly_(assembly), bodies_(assembly.structure.bodies), passages_(bodies_.size()) {}

    void run() {
        for (Rope& rope : assembly_.structure.ropes) {
            lay_out(assembly_, rope);
            add_tensions(rope);
        }
        std::vector<std::pair<std::size_t, std::size_t>> pulleys;
        for (std::size_t i = 0; i < bodies_.size(); ++i) {
            if (bodies_[i].wheel) {
                pulleys.emplace_back(depth_of(i), i);
            }
        }
        // A pulley that rides on another passes its loads down first.
        std::stable_sort(pulleys.begin(), pulleys.end(),
                         [](const auto& a, const auto& b) { return a.first > b.first; });
        for (const auto& [depth, index] : pulleys) {
            add_pulley(index);
        }
    }

private:
    [[nodiscard]] const Wheel& wheel_of(std::size_t body) const { return bodies_[body].wheel.value(); }

    [[nodiscard]] std::size_t depth_of(std::size_t pulley) const {
        std::size_t depth = 0;
        for (BodyRef at = wheel_of(pulley).carrier; at && bodies_[*at].wheel; at = wheel_of(*at).carrier) {
            if (++depth > bodies_.size()) {
                fail(Code::cycle, bodies_[pulley].span, fmt::format("`{}` is carried by itself", bodies_[pulley].name));
            }
        }
        return depth;
    }

    /// The pulley whose motion this one shares: itself, unless it is a step locked to another.
    [[nodiscard]] std::size_t leader_of(std::size_t pulley) const {
        const Wheel& wheel = wheel_of(pulley);
        return wheel.motion == Motion::locked && wheel.carrier && bodies_[*wheel.carrier].wheel
                   ? leader_of(*wheel.carrier)
                   : pulley;
    }

    void add_tensions(const Rope& rope) {
        const Expr centrifugal = rope.centrifugal.value_or(0);
        std::vector<Expr> tensions;
        std::vector<Expr> pressing;
        for (const Rope::Straight& span : rope.spans) {
            tensions.push_back(span.tension);
            pressing.push_back(tensions.back() - centrifugal);
        }
        for (std::size_t side = 0; rope.ends && side < 2; ++side) {
            const Attachment& end = rope.ends->at(side);
            const std::size_t span = side == 0 ? 0 : rope.spans.size() - 1;
            if (rope.is_fastened(span)) {
                assembly_.results.define(rope, fields::span_tension, 0, span + 1);
                pressing[span] = 0;
            } else {
                assembly_.act(end.body,
                              {Load::Source::rope,
                               rope.part,
                               end.point,
                               ((side == 0 ? 1 : -1) * tensions[span]) * rope.spans[span].direction.value().unit,
                               {},
                               1});
            }
        }
        for (const Expr& tension : pressing) {
            assembly_.system.constrain(is_non_negative(tension),
                                       {rope.span, rope.centrifugal ? Law::seated : Law::taut, rope.part});
        }
        assembly_.results.define(rope, fields::greatest_tension, apply(Op::max, tensions));
        for (std::size_t i = 0; i < rope.wraps.size(); ++i) {
            passages_[rope.wraps[i].pulley].push_back({&rope, i, pressing[i], pressing[(i + 1) % pressing.size()]});
        }
    }

    void add_pulley(std::size_t index) {
        Body& pulley = bodies_[index];
        const Wheel& wheel = wheel_of(index);
        const bool spatial = assembly_.structure.spatial;
        const bool has_axle_friction = wheel.motion == Motion::free && (wheel.axle_mu || wheel.axle_radius);
        const bool turned_by_load = std::any_of(pulley.loads.begin(), pulley.loads.end(),
                                                [](const Load& load) { return load.point || load.couple != Vec{}; });
        // With nothing but ropes to turn it, the radius cancels from its balance and may be left out.
        const bool is_idler =
            wheel.motion == Motion::free && !has_axle_friction && !turned_by_load && pulley.line_loads.empty();

        std::vector<Expr> turning;
        for (const Passage& passage : passages_[index]) {
            const Rope& rope = *passage.rope;
            const Vec force = passage.out * rope.spans[(passage.index + 1) % rope.spans.size()].direction.value().unit -
                              passage.in * rope.spans[passage.index].direction.value().unit;
            turning.push_back(passage.wrap().sense * (passage.out - passage.in));
            pulley.loads.push_back({Load::Source::rope, rope.part, std::nullopt, force,
                                    is_idler ? Vec{} : (radius_of(assembly_, pulley) * turning.back()) * wheel.axis});
            if (!passage.is_fastened() && !(is_idler && passages_[index].size() == 1)) {
                add_friction(index, passage);
            }
        }

        const Expr torque = wheel.motion == Motion::free && !has_axle_friction
                                ? assembly_.results.define(pulley, fields::axle_torque, 0)
                                : assembly_.results.scalar(pulley, fields::axle_torque);
        Load axle{Load::Source::axle,
                  pulley.part,
                  std::nullopt,
                  assembly_.results.vector(pulley, fields::reaction),
                  is_idler ? Vec{} : torque * wheel.axis,
                  2};
        if (is_idler && !turning.empty()) {
            Origin origin{pulley.span, Law::moment_z, pulley.part};
            origin.centre = {MomentCentre::Kind::axle};
            assembly_.system.equate(sum(turning), 0, std::move(origin));
        } else if (spatial && !is_idler) {
            const Vec bending = assembly_.results.vector(pulley, fields::reaction_moment);
            assembly_.system.equate(dot(bending, wheel.axis), 0, {pulley.span, Law::support, pulley.part, pulley.part});
            axle.couple = axle.couple + bending;
        }
        if (has_axle_friction) {
            add_axle_friction(index, axle.force, torque);
        }
        if (wheel.carrier) {
            assembly_.act(wheel.carrier,
                          {Load::Source::axle, pulley.part, axle_point(index), -axle.force, -axle.couple, 2});
        }
        pulley.loads.push_back(std::move(axle));
    }

    [[nodiscard]] std::optional<Vec> axle_point(std::size_t index) const {
        const Body& pulley = bodies_[index];
        const BodyRef carrier = wheel_of(index).carrier;
        if (assembly_.structure.needs_point(carrier)) {
            return pulley.centre ? pulley.centre : assembly_.omitted_point(pulley);
        }
        return pulley.centre == bodies_[carrier.value()].centre ? std::nullopt : pulley.centre;
    }

    /// 1 if the surface drags the rope forward along its path, -1 if backward, and 0 if they move as one.
    [[nodiscard]] int drag_on(std::size_t pulley, const Passage& passage) const {
        const Motion motion = wheel_of(leader_of(pulley)).motion;
        if (motion == Motion::free) {
            return 0;
        }
        const int surface = motion == Motion::locked ? 0 : passage.wrap().sense * (motion == Motion::ccw ? 1 : -1);
        if (surface == passage.rope->motion) {
            return wheel_of(pulley).slipping ? surface : 0;
        }
        return surface > passage.rope->motion ? 1 : -1;
    }

    /// The table of friction goes by what is stated, but a shaft or a free wheel may well be turning.
    void note_doubtful_motion(std::size_t pulley, const Passage& passage, int drag) const {
        const Wheel& wheel = wheel_of(pulley);
        const std::string& name = bodies_[pulley].name;
        const std::vector<Passage>& all = passages_[pulley];
        const Expr& tension = passage.rope->spans[passage.index].tension;
        if (drag != 0 && wheel.motion == Motion::locked && wheel.carrier && bodies_[*wheel.carrier].is_shaft) {
            assembly_.doubt(tension, fmt::format("{0} is locked and {1} moves, so it is taken to slide: if the shaft "
                                                 "turns with it, give {0} `motion: cw` or `ccw`",
                                                 name, passage.rope->name));
        } else if (wheel.motion == Motion::free && passage.rope->motion == 0 &&
                   std::any_of(all.begin(), all.end(), [](const Passage& other) { return other.rope->motion != 0; })) {
            assembly_.doubt(tension, fmt::format("{0} is free, so both {1} at rest and a moving rope are taken to grip "
                                                 "it: if it turns, give it `motion: cw` or `ccw`",
                                                 name, passage.rope->name));
        }
    }

    void add_friction(std::size_t pulley, const Passage& passage) const {
        const Body& body = bodies_[pulley];
        const Wheel& wheel = wheel_of(pulley);
        const Rope& rope = *passage.rope;
        if (!wheel.friction.is_stated() &&
            (wheel.motion == Motion::free || (wheel.motion == Motion::locked && wheel.carrier))) {
            return;
        }
        const int drag = drag_on(pulley, passage);
        if (wheel.slipping && drag == 0) {
            fail(Code::missing, body.span,
                 fmt::format("`{}` is `slipping`, but does not say which way it turns", body.name),
                 "add `motion: cw` or `motion: ccw`");
        }
        const Expr mu = Assembly::coefficient(wheel.friction, drag != 0, body);
        const Expr wedging = wheel.groove ? 1 / sin(*wheel.groove / 2) : 1;
        const auto ratio = [&](const Expr& coefficient) {
            return exp(coefficient * wedging * wrap_angle(assembly_, rope, passage.index));
        };
        note_doubtful_motion(pulley, passage, drag);
        if (drag != 0) {
            const auto& [tight, slack] =
                drag > 0 ? std::tie(passage.in, passage.out) : std::tie(passage.out, passage.in);
            assembly_.system.equate(tight, slack * ratio(mu),
                                    {passage.wrap().span, Law::sliding_belt, rope.part, body.part});
            return;
        }
        const bool is_still = rope.motion == 0 && wheel_of(leader_of(pulley)).motion == Motion::locked;
        for (const bool forward : {true, false}) {
            const BodyRef end = rope.ends ? rope.ends->at(forward ? 1 : 0).body : std::nullopt;
            const bool is_telling = end && rope.ends->at(0).body != rope.ends->at(1).body;
            const Expr& tight = rope.spans[(passage.index + (forward ? 1 : 0)) % rope.spans.size()].tension;
            const PartRef toward = is_still && is_telling ? assembly_.structure.part_of(end) : std::nullopt;
            const auto limit = [&](const Expr& coefficient) {
                return forward ? passage.in * ratio(coefficient) - passage.out
                               : passage.out * ratio(coefficient) - passage.in;
            };
            assembly_.grip(limit, mu, {passage.wrap().span, Law::belt_grip, rope.part, body.part},
                           {.other = toward, .tight_side = tight.id()});
        }
    }

    /// The way a free pulley is turned by the moving ropes on it and on its steps.
    [[nodiscard]] int sense_of_turning(std::size_t pulley) const {
        int sense = 0;
        for (std::size_t other = 0; other < bodies_.size(); ++other) {
            if (!bodies_[other].wheel || leader_of(other) != pulley) {
                continue;
            }
            for (const Passage& passage : passages_[other]) {
                const int own = passage.wrap().sense * passage.rope->motion;
                if (own * sense < 0) {
                    fail(Code::geometry, passage.wrap().span,
                         fmt::format("the ropes on `{}` would turn it both ways", bodies_[pulley].name),
                         "check the `motion` of each rope");
                }
                sense = own != 0 ? own : sense;
            }
        }
        return sense;
    }

    void add_axle_friction(std::size_t pulley, const Vec& reaction, const Expr& torque) const {
        const Body& body = bodies_[pulley];
        const Wheel& wheel = wheel_of(pulley);
        if (!wheel.axle_mu || !wheel.axle_radius) {
            fail(Code::missing, body.span,
                 fmt::format("axle friction at `{}` needs both `axle_radius` and `axle_mu`", body.name));
        }
        const Expr radial = norm(reaction - dot(reaction, wheel.axis) * wheel.axis);
        const auto greatest = [&](const Expr& mu) { return *wheel.axle_radius * sin(apply(Op::atan, {mu})) * radial; };
        if (const int sense = sense_of_turning(pulley)) {
            assembly_.system.equate(torque, -sense * greatest(*wheel.axle_mu),
                                    {body.span, Law::turning_axle, body.part, body.part});
            return;
        }
        for (const int sense : {1, -1}) {
            assembly_.grip([&](const Expr& mu) { return greatest(mu) + sense * torque; }, *wheel.axle_mu,
                           {body.span, Law::axle_grip, body.part, body.part}, {.sense = sense});
        }
    }

    const Assembly& assembly_;
    std::vector<Body>& bodies_;
    std::vector<std::vector<Passage>> passages_;
};

} // namespace

void add_rigging(const Assembly& assembly) {
    Rigging(assembly).run();
}

} // namespace mech
