// Links and springs: members that carry one force, along the line between their ends.
#include "mechanics/assembly.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

constexpr FieldSpec axial_force{"force", dimensions::force, "F", "force in {0}", "Tension is positive."};
constexpr FieldSpec stiffness{"stiffness", fields::force_per_length, "k", "stiffness of {0}",
                              "The force for each unit of stretch."};
constexpr FieldSpec free_length{"free_length", dimensions::length, "L_0", "free length of {0}",
                                "Its length with no force."};

Member& read_link(ElementReader& reader) {
    Member member{reader.element};
    member.ends[0] = reader.next_end("from");
    member.direction = reader.next_direction();
    member.ends[1] = reader.next_end("to");
    return reader.structure.members.emplace_back(std::move(member));
}

void read_spring(ElementReader& reader) {
    Member& spring = read_link(reader);
    spring.is_spring = true;
    spring.stiffness = reader.amount(stiffness);
    spring.free_length = reader.amount(free_length);
}

/// A direction that is stated between placed ends is one more condition on the geometry.
void hold_direction(const Assembly& assembly, const Member& member, const Vec& reach, const Expr& force) {
    const Vec& stated = member.direction.value().unit;
    const Origin origin =
        misfit_of(member, fmt::format("`{}` does not run in the direction that is stated", member.name),
                  "its ends are both placed, so leave the direction out");
    for (const Expr& part : cross(stated, reach)) {
        assembly.align(part, norm(reach), origin, {force.id()});
    }
    assembly.require(is_positive(dot(stated, reach)), origin);
}

void add_spring_law(const Assembly& assembly, const Member& spring, const Expr& force,
                    const std::optional<Expr>& placed_length) {
    const Expr length = placed_length ? assembly.results.define(spring, fields::length, *placed_length)
                                      : assembly.results.scalar(spring, fields::length);
    const auto stated = [&](const std::optional<Expr>& value, const FieldSpec& field) {
        return value ? *value
                     : assembly.results.omitted(spring, field, 0,
                                                fmt::format("give `{}` its `{}`", spring.name, field.name));
    };
    const Expr rate = stated(spring.stiffness, stiffness);
    assembly.system.equate(force, rate * (length - stated(spring.free_length, free_length)),
                           {spring.span, Law::spring, spring.part});
}

void add_member(const Assembly& assembly, const Member& member, const std::optional<Vec>& shared_direction) {
    const Expr force = assembly.results.scalar(member, axial_force);
    const auto from = assembly.place_of(member.ends[0]);
    const auto to = assembly.place_of(member.ends[1]);
    std::optional<Expr> length;
    Vec along;
    if (from && to) {
        const Vec reach = reach_between(assembly.system, *from, *to);
        length = norm(reach);
        if (length->has_symbols() || length->is_zero()) {
            assembly.require(is_positive(dot(reach, reach)),
                             misfit_of(member, fmt::format("the two ends of `{}` are at the same point", member.name)));
        }
        along = shared_direction ? *shared_direction : (1 / *length) * reach;
        if (member.direction) {
            hold_direction(assembly, member, reach, force);
        }
    } else if (member.direction) {
        along = squared_up(assembly.system, member.direction->unit);
    } else {
        fail(Code::missing, member.span,
             fmt::format("the {} end of `{}` has no position, so its direction is not known", from ? "second" : "first",
                         member.name),
             "place that end with `at`, or state the direction, as in `from A along 30 deg to ground`");
    }
    if (member.is_spring) {
        add_spring_law(assembly, member, force, length);
    }
    const Vec pull = force * along;
    assembly.act(member.ends[0].body, {Load::Source::member, member.part, member.ends[0].point, pull, {}, 1});
    assembly.act(member.ends[1].body, {Load::Source::member, member.part, member.ends[1].point, -pull, {}, 1});
}

/// A large truss would spend much of its time moving the loads of its joints as they grow.
void reserve_loads(Structure& structure) {
    std::vector<std::size_t> member_ends(structure.bodies.size());
    for (const Member& member : structure.members) {
        for (const Attachment& end : member.ends) {
            if (end.body) {
                ++member_ends[*end.body];
            }
        }
    }
    for (std::size_t i = 0; i < member_ends.size(); ++i) {
        structure.bodies[i].loads.reserve(structure.bodies[i].loads.size() + member_ends[i]);
    }
}

void add_members(const Assembly& assembly) {
    reserve_loads(assembly.structure);
    const std::vector<Member>& members = assembly.structure.members;
    const std::vector<std::optional<Vec>> shared =
        shared_directions(assembly.system, assembly.structure, [&](std::size_t i) -> std::optional<Segment> {
            const auto from = assembly.place_of(members[i].ends[0]);
            const auto to = assembly.place_of(members[i].ends[1]);
            return from && to ? std::optional(Segment{*from, *to}) : std::nullopt;
        });
    for (std::size_t i = 0; i < members.size(); ++i) {
        add_member(assembly, members[i], shared.empty() ? std::nullopt : shared[i]);
    }
}

} // namespace

Family member_family() {
    return {{{.keyword = "link",
              .pattern = "link L from A [at p] [direction] to B [at q]",
              .example = "link L from A to B at (1, 0) m",
              .help = "A two-force member. It needs a direction only if an end is not placed.",
              .clauses = {"from", "at", "along", "to"},
              .results = {{&axial_force}},
              .read = read_link,
              .has_two_ends = true},
             {.keyword = "spring",
              .pattern = "spring S from A [at p] [direction] to B [at q]",
              .example = "spring S from A to ground at (0, 1) m with stiffness: 2 kN/m, free_length: 1 m",
              .help = "A link whose force goes with its stretch.",
              .clauses = {"from", "at", "along", "to"},
              .properties = {{&stiffness}, {&free_length}},
              .results = {{&axial_force}, {&fields::length}},
              .read = read_spring,
              .has_two_ends = true}},
            add_members};
}

} // namespace mech
