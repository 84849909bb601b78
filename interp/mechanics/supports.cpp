// Supports, links and springs.
#include "mechanics/assembly.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

void add_support(const Assembly& assembly, const Support& support) {
    using Kind = Support::Kind;
    const bool spatial = assembly.structure.spatial;
    const Origin origin{support.span, Law::support, assembly.name_of(support.on.body), support.name};
    Load load{Load::Source::support, support.name,
              assembly.needs_point(support.other) ? assembly.place_of(support.on) : support.on.point};
    if (support.kind == Kind::roller) {
        load.force =
            assembly.results.scalar(support.name + ".force", dimensions::force(), support.span) * support.direction;
        load.unknowns = 1;
        assembly.results.define(support.name + ".reaction", dimensions::force(), support.span, spatial, load.force);
    } else {
        load.force = assembly.results.vector(support.name + ".reaction", dimensions::force(), support.span, spatial);
        load.unknowns = spatial ? 3 : 2;
    }
    if (support.kind == Kind::slider || (support.kind == Kind::bearing && !support.thrust)) {
        assembly.system.equate(dot(load.force, support.direction), 0, origin);
        --load.unknowns;
    }
    if (support.kind == Kind::fixed || support.kind == Kind::slider || support.kind == Kind::hinge) {
        const std::string name = support.name + ".moment";
        load.couple = spatial ? assembly.results.vector(name, dimensions::moment(), support.span, true)
                              : assembly.results.scalar(name, dimensions::moment(), support.span) * z_axis();
    }
    if (support.kind == Kind::hinge) {
        assembly.system.equate(dot(load.couple, support.direction), 0, origin);
    }
    assembly.act_between(support.on.body, support.other, std::move(load));
}

void add_member(const Assembly& assembly, const Member& member, const std::optional<Vec>& shared_direction) {
    const Expr force = assembly.results.scalar(member.name + ".force", dimensions::force(), member.span);
    const auto from = assembly.place_of(member.ends[0]);
    const auto to = assembly.place_of(member.ends[1]);
    std::optional<Expr> length;
    Vec along;
    if (from && to) {
        const Vec reach = reach_between(assembly.system, *from, *to);
        length = norm(reach);
        if (length->has_symbols() || length->is_zero()) {
            assembly.require(is_positive(dot(reach, reach)),
                             {member.span, Law::geometry, member.name,
                              fmt::format("the two ends of `{}` are at the same point", member.name)});
        }
        along = shared_direction ? *shared_direction : (1 / *length) * reach;
        if (member.direction) {
            const Origin origin{member.span, Law::geometry, member.name,
                                fmt::format("`{}` does not run in the direction that is stated\nits ends are both "
                                            "placed, so leave the direction out",
                                            member.name)};
            const Vec across = cross(member.direction->unit, reach);
            for (const Expr& part : across) {
                assembly.align(part, *length, origin, {force.id()});
            }
            assembly.require(is_positive(dot(member.direction->unit, reach)), origin);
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
        const std::string name = member.name + ".length";
        const Expr stretched = length ? assembly.results.define(name, dimensions::length(), member.span, *length)
                                      : assembly.results.scalar(name, dimensions::length(), member.span);
        const auto stated = [&](const std::optional<Expr>& value, const char* property, const Dimension& dimension) {
            return value ? *value
                         : assembly.results.omitted(fmt::format("{}.{}", member.name, property), dimension, member.span,
                                                    fmt::format("give `{}` its `{}`", member.name, property));
        };
        const Expr stiffness = stated(member.stiffness, "stiffness", dimensions::force() / dimensions::length());
        assembly.system.equate(
            force, stiffness * (stretched - stated(member.free_length, "free_length", dimensions::length())),
            {member.span, Law::spring, member.name});
    }
    const Vec pull = force * along;
    assembly.act(member.ends[0].body, {Load::Source::member, member.name, member.ends[0].point, pull, {}, 1});
    assembly.act(member.ends[1].body, {Load::Source::member, member.name, member.ends[1].point, -pull, {}, 1});
}

} // namespace

void add_supports(const Assembly& assembly) {
    for (const Support& support : assembly.structure.supports) {
        add_support(assembly, support);
    }
}

void add_members(const Assembly& assembly) {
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

} // namespace mech
