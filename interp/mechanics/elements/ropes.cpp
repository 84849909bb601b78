// Pulleys and ropes, as they are written. Their laws are in mechanics/rigging.cpp.
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/rigging.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using Form = PropertySpec::Form;

constexpr FieldSpec groove{
    "groove", fields::number, "\\alpha", "angle of the groove of {0}", "The full angle of a V.", Flavour::angle};
constexpr FieldSpec axle_radius{"axle_radius", dimensions::length, "r_a", "radius of the axle of {0}",
                                "With `axle_mu`, for friction in the axle."};
constexpr FieldSpec axle_mu{"axle_mu", fields::number, "\\mu_a", "friction at the axle of {0}",
                            "The coefficient of friction in the axle."};
constexpr FieldSpec wheel_motion{.name = "motion", .help = "How it turns. By default it is free."};
constexpr FieldSpec slipping{.name = "slipping", .help = "`true` if it runs ahead of a rope that goes the same way."};

constexpr FieldSpec rope_motion{.name = "motion", .help = "Along its path. With a speed it goes forward by default."};
constexpr FieldSpec speed{"speed", dimensions::speed, "v", "speed of {0}", "For centrifugal tension."};
constexpr FieldSpec mass_per_length{"mass_per_length", [] { return dimensions::mass() / dimensions::length(); }, "m'",
                                    "mass per length of {0}", "For centrifugal tension. It adds no weight."};

struct WheelMotion {
    std::string_view word;
    Motion motion;
    std::string_view sentence;
};

/// The first is the default.
constexpr auto wheel_motions = std::to_array<WheelMotion>({{"free", Motion::free, "turns freely"},
                                                           {"locked", Motion::locked, "is locked"},
                                                           {"cw", Motion::cw, "turns clockwise"},
                                                           {"ccw", Motion::ccw, "turns counter-clockwise"}});

struct RopeMotion {
    std::string_view word;
    int way;
};

constexpr auto rope_motions = std::to_array<RopeMotion>({{"backward", -1}, {"rest", 0}, {"forward", 1}});

template <typename Table>
std::vector<std::string> words_in(const Table& table) {
    std::vector<std::string> words;
    words.reserve(table.size());
    for (const auto& row : table) {
        words.emplace_back(row.word);
    }
    return words;
}

Wheel read_wheel(ElementReader& reader) {
    Wheel wheel;
    if (const ast::Clause* on = reader.take("on")) {
        if (on->operands.size() > 1) {
            fail(Code::syntax, on->span, "a pulley has one carrier");
        }
        wheel.carrier = reader.carrier_of(reader.element.part);
    }
    const auto axis = reader.axis_of(reader.own_body_ref());
    wheel.axis = axis.value_or(z_axis());
    wheel.has_own_axis = axis.has_value();
    wheel.radius = reader.amount(fields::radius);
    wheel.motion = wheel_motions.at(reader.choice(wheel_motion).value_or(0)).motion;
    wheel.friction = reader.friction();
    wheel.groove = reader.amount(groove);
    wheel.axle_radius = reader.amount(axle_radius);
    wheel.axle_mu = reader.amount(axle_mu);
    wheel.slipping = reader.flag(slipping);
    if (wheel.groove) {
        reader.require(apply(Op::all, {is_positive(*wheel.groove), is_non_negative(Expr::pi() - *wheel.groove)}),
                       "`groove` is the full angle of the V, between 0 and 180 deg");
    }
    return wheel;
}

void read_pulley(ElementReader& reader) {
    reader.own_body().centre = reader.position_of(reader.element.part);
    reader.take("at");
    reader.own_body().wheel = read_wheel(reader);
    reader.read_weight();
}

Rope::Straight read_span(ElementReader& reader) {
    const ast::Clause* next = reader.peek();
    return {reader.next_direction(), next != nullptr ? next->span : reader.element.span,
            next != nullptr && next->word == "along"};
}

Rope::Wrap read_wrap(ElementReader& reader, const ast::Clause& around) {
    const ast::Expression& named = around.operands[0];
    const BodyRef pulley = reader.body_named(named);
    if (!pulley || reader.structure.bodies[*pulley].kind != Body::Kind::pulley) {
        fail(Code::type, named.span, fmt::format("a rope runs round pulleys, and `{}` is not one", named.span.quoted()),
             "a post or a peg is a pulley with `motion: locked`");
    }
    const ast::Clause* by = reader.next_if("by");
    const bool is_ccw = reader.next_if("ccw") != nullptr;
    if (!is_ccw && reader.next_if("cw") == nullptr) {
        fail(
            Code::missing, around.span,
            fmt::format("this does not say which way the rope turns round `{}`", reader.structure.bodies[*pulley].name),
            "add `cw` or `ccw`, as seen when following the path");
    }
    by = by != nullptr ? by : reader.next_if("by");
    return {*pulley, around.span, is_ccw ? 1 : -1,
            by != nullptr ? std::optional(reader.angle(by->operands[0])) : std::nullopt};
}

/// The span that leaves the last pulley of an endless belt is the one that runs onto the first.
void close_loop(Rope& belt) {
    if (belt.spans.back().direction && belt.spans.front().direction) {
        fail(Code::geometry, belt.spans.back().stated_at,
             "this is the first span again, and its direction is stated there");
    }
    if (belt.spans.back().direction) {
        belt.spans.front() = belt.spans.back();
    }
    belt.spans.pop_back();
}

void read_running(ElementReader& reader, Rope& rope) {
    const auto velocity = reader.amount(speed);
    const auto mass = reader.amount(mass_per_length);
    rope.motion = velocity ? 1 : 0;
    if (const auto stated = reader.choice(rope_motion)) {
        rope.motion = rope_motions.at(*stated).way;
    }
    if (mass && !velocity) {
        fail(Code::missing, rope.span,
             fmt::format("`mass_per_length` gives centrifugal tension, so `{}` needs a `speed` too", rope.name),
             "a rope has no weight of its own: put that on a particle");
    }
    if (mass && rope.motion != 0) {
        rope.centrifugal = *mass * power(*velocity, 2);
    }
}

void read_rope(ElementReader& reader) {
    Rope rope{reader.element};
    const bool has_ends = reader.has("from") || reader.has("to");
    const Attachment start = has_ends ? reader.next_end("from") : Attachment{};
    rope.spans.push_back(read_span(reader));
    while (const ast::Clause* around = reader.next_if("around")) {
        rope.wraps.push_back(read_wrap(reader, *around));
        rope.spans.push_back(read_span(reader));
    }
    if (has_ends) {
        rope.ends = {start, reader.next_end("to")};
    } else if (rope.wraps.size() < 2) {
        reader.refuse_missing("two ends, or at least two pulleys");
    } else {
        close_loop(rope);
    }
    read_running(reader, rope);
    reader.structure.ropes.push_back(std::move(rope));
}

std::size_t count_clauses(const ast::Element& rope, std::string_view word) {
    return static_cast<std::size_t>(std::count_if(rope.clauses.begin(), rope.clauses.end(),
                                                  [&](const ast::Clause& clause) { return clause.word == word; }));
}

std::size_t count_wraps(const ast::Element& rope) {
    return count_clauses(rope, "around");
}

std::size_t count_spans(const ast::Element& rope) {
    return count_wraps(rope) + count_clauses(rope, "from");
}

const Wheel* wheel_of(const Telling& telling) {
    const Body* pulley = find_part(telling.structure.bodies, telling.part);
    return pulley != nullptr && pulley->wheel ? &*pulley->wheel : nullptr;
}

std::string tell_turning(const Telling& telling) {
    const Wheel* wheel = wheel_of(telling);
    for (const WheelMotion& row : wheel_motions) {
        if (wheel != nullptr && wheel->motion == row.motion) {
            return fmt::format("{} {}", telling.system.name_of(telling.part), row.sentence);
        }
    }
    return "";
}

std::string tell_slipping(const Telling& telling) {
    const Wheel* wheel = wheel_of(telling);
    return wheel != nullptr && wheel->slipping ? telling.system.name_of(telling.part) + " runs ahead of its rope" : "";
}

std::string tell_running(const Telling& telling) {
    const Rope* rope = find_part(telling.structure.ropes, telling.part);
    if (rope == nullptr) {
        return "";
    }
    if (rope->motion == 0) {
        return rope->name + " is at rest";
    }
    const bool joins_two = rope->ends && rope->ends->at(0).body != rope->ends->at(1).body;
    const BodyRef ahead = joins_two ? rope->ends->at(rope->motion > 0 ? 1 : 0).body : std::nullopt;
    return rope->name + (ahead ? " moves toward " + telling.structure.bodies[*ahead].name : " is running");
}

std::vector<PropertySpec> pulley_properties() {
    std::vector<PropertySpec> all{{&fields::radius}};
    const auto add = [&](const std::vector<PropertySpec>& more) { all.insert(all.end(), more.begin(), more.end()); };
    add(weight_properties());
    add(friction_properties());
    add({{&groove},
         {&fields::axis, Form::direction},
         {&axle_radius},
         {&axle_mu},
         {.field = &wheel_motion, .form = Form::choice, .choices = words_in(wheel_motions), .tell = tell_turning},
         {.field = &slipping, .form = Form::flag, .tell = tell_slipping}});
    return all;
}

} // namespace

Family rigging_family() {
    ElementSpec pulley{.keyword = "pulley",
                       .pattern = "pulley P [on B] [at p]",
                       .example = "pulley P at (0, 1) m with radius: 50 mm",
                       .help = "A wheel, drum or peg for ropes to run round. Its axle is on `B`, or on the ground.",
                       .clauses = {"on", "at"},
                       .properties = pulley_properties(),
                       .results = {{&fields::reaction, ResultSpec::Vector{}},
                                   {&fields::axle_torque},
                                   {&fields::position, ResultSpec::Position{}}},
                       .read = read_pulley,
                       .body = Body::Kind::pulley};
    ElementSpec rope{.keyword = "rope",
                     .pattern = "rope R [from A [at p]] [direction] around P cw [by angle] ... [to B [at q]]",
                     .example = "rope R from A up around P cw down to B",
                     .help = "A rope, band or belt, which can only pull. With no ends it is endless.",
                     .clauses = {"from", "at", "along", "around", "cw", "ccw", "by", "to"},
                     .properties = {{.field = &rope_motion,
                                     .form = Form::choice,
                                     .choices = words_in(rope_motions),
                                     .tell = tell_running},
                                    {&speed},
                                    {&mass_per_length}},
                     .results = {{&fields::span_tension, ResultSpec::List{count_spans}},
                                 {&fields::wrap, ResultSpec::List{count_wraps}},
                                 {&fields::greatest_tension},
                                 {&fields::length}},
                     .read = read_rope,
                     .has_two_ends = true,
                     .has_bare_letters = true};
    return {{std::move(pulley), std::move(rope)}, add_rigging};
}

} // namespace mech
