// Supports. Each is a set of restrained directions, from which its reactions and its results follow, so a new one is
// a row of the table.
#include "mechanics/assembly.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/stray_digits.hpp"

namespace mech {
namespace {

using Sign = Support::Sign;

/// How the script gives the axis that a support's restraints refer to.
enum class AxisClause : std::uint8_t {
    none,
    direction_or_up,
    direction,
    about, ///< It makes the problem spatial.
    direction_or_shaft,
};

struct SupportKind {
    std::string_view keyword;
    Restraint translation;
    Restraint rotation;
    Sign sign;
    std::string_view pattern;
    std::string_view example;
    std::string_view help;
    AxisClause axis = AxisClause::none;
    std::string_view axis_meaning; ///< For the error if it is missing.
    bool takes_thrust = false;
};

constexpr auto kinds = std::to_array<SupportKind>({
    {"pin", Restraint::all, Restraint::none, Sign::pin, "pin A on B at p", "pin A on B at (0, 0)",
     "It holds a point and lets the body turn: in space, a ball joint."},
    {"roller", Restraint::along_axis, Restraint::none, Sign::roller, "roller A on B at p [direction]",
     "roller A on B at (2, 0) m up", "It pushes or pulls in one direction, which is up by default.",
     AxisClause::direction_or_up},
    {"fixed", Restraint::all, Restraint::all, Sign::wall, "fixed A on B at p", "fixed A on B at (0, 0)",
     "It carries every force and every moment."},
    {"slider", Restraint::square_to_axis, Restraint::all, Sign::slider, "slider A on B at p direction",
     "slider A on B at (0, 0) along 30 deg", "It is free along the direction, and carries every moment.",
     AxisClause::direction, "the direction in which it is free"},
    {"hinge", Restraint::all, Restraint::square_to_axis, Sign::bearing, "hinge A on B at p about D",
     "hinge A on B at (0, 0, 0) about x_axis", "It is free only to turn about `D`.", AxisClause::about,
     "which axis it turns about (in the plane, a hinge is a `pin`)"},
    {"bearing", Restraint::square_to_axis, Restraint::none, Sign::bearing, "bearing A on S at p [along D]",
     "bearing A on S at 0", "It carries forces across its axis, which is its shaft's by default.",
     AxisClause::direction_or_shaft, "its axis", true},
});

constexpr FieldSpec thrust{.name = "thrust", .help = "`true` if it carries the force along its axis too."};
constexpr FieldSpec axial_force{"force", dimensions::force, "R", "reaction at {0}",
                                "The reaction along the direction, with its sign."};
constexpr FieldSpec axial_moment{"torque", dimensions::moment, "T", "torque at {0}",
                                 "The moment about the axis, with its sign."};

Vec read_axis(ElementReader& reader, const SupportKind& kind) {
    switch (kind.axis) {
    case AxisClause::none:
        return {};
    case AxisClause::direction_or_up:
        return reader.take_direction().value_or(Direction{{0, 1, 0}}).unit;
    case AxisClause::about:
        reader.make_spatial();
        return reader.direction(reader.need("about", kind.axis_meaning)).unit;
    case AxisClause::direction_or_shaft:
        if (const auto stated = reader.take_direction()) {
            return stated->unit;
        }
        if (const auto carried = reader.axis_of(reader.carrier_of(reader.element.part))) {
            return *carried;
        }
        break;
    case AxisClause::direction:
        break;
    }
    return reader.need_direction(kind.axis_meaning).unit;
}

void read_support(ElementReader& reader, const SupportKind& kind) {
    const auto [on, other] = reader.attachment(true);
    Support support{reader.element, on, other, kind.translation, kind.rotation, read_axis(reader, kind), kind.sign};
    if (kind.takes_thrust && reader.flag(thrust)) {
        support.translation = Restraint::all;
    }
    reader.structure.supports.push_back(std::move(support));
}

std::string tell_thrust(const Telling& telling) {
    const Support* support = find_part(telling.structure.supports, telling.part);
    return support != nullptr && support->translation == Restraint::all ? support->name + " takes thrust" : "";
}

ElementSpec spec_of(const SupportKind& kind) {
    ElementSpec spec{.keyword = kind.keyword,
                     .pattern = kind.pattern,
                     .example = kind.example,
                     .help = kind.help,
                     .clauses = {"on", "at"},
                     .results = {{&fields::reaction, ResultSpec::Vector{}}},
                     .read = [&kind](ElementReader& reader) { read_support(reader, kind); }};
    if (kind.axis != AxisClause::none) {
        spec.clauses.emplace_back(kind.axis == AxisClause::about ? "about" : "along");
    }
    if (kind.takes_thrust) {
        spec.properties.push_back({.field = &thrust, .form = PropertySpec::Form::flag, .tell = tell_thrust});
    }
    if (kind.translation == Restraint::along_axis) {
        spec.results.push_back({&axial_force});
    }
    if (kind.rotation == Restraint::along_axis) {
        spec.results.push_back({&axial_moment});
    }
    if (kind.rotation != Restraint::none) {
        spec.results.push_back({&fields::reaction_moment, ResultSpec::Moment{}});
    }
    spec.results.push_back({&fields::position, ResultSpec::Position{}});
    return spec;
}

/// The force or the couple with which a support keeps up a restraint. It is the field `whole`, and if it can only lie
/// along the axis, its size is the field `along_axis`.
Vec reaction_for(const Assembly& assembly, const Support& support, Restraint restraint, const FieldSpec& whole,
                 const FieldSpec& along_axis) {
    if (restraint == Restraint::none || restraint == Restraint::along_axis) {
        Vec reaction =
            restraint == Restraint::none ? Vec{} : assembly.results.scalar(support, along_axis) * support.axis;
        assembly.results.define_vector(support, whole, reaction);
        return reaction;
    }
    Vec reaction = assembly.results.vector(support, whole);
    if (restraint == Restraint::square_to_axis) {
        assembly.system.equate(dot(reaction, support.axis), 0,
                               {support.span, Law::support, assembly.structure.part_of(support.on.body), support.part});
    }
    return reaction;
}

int count_directions(Restraint restraint, int dimensions) {
    switch (restraint) {
    case Restraint::none:
        return 0;
    case Restraint::along_axis:
        return 1;
    case Restraint::square_to_axis:
        return dimensions - 1;
    case Restraint::all:
        break;
    }
    return dimensions;
}

void add_supports(const Assembly& assembly) {
    const Structure& structure = assembly.structure;
    for (Support& support : assembly.structure.supports) {
        support.axis = squared_up(assembly.system, support.axis);
        Load load{Load::Source::support, support.part,
                  structure.needs_point(support.other) ? assembly.place_of(support.on) : support.on.point,
                  reaction_for(assembly, support, support.translation, fields::reaction, axial_force)};
        load.unknowns = count_directions(support.translation, structure.spatial ? 3 : 2);
        if (support.rotation != Restraint::none) {
            // In the plane there is only one way to turn.
            load.couple = structure.spatial
                              ? reaction_for(assembly, support, support.rotation, fields::reaction_moment, axial_moment)
                              : assembly.results.scalar(support, fields::reaction_moment) * z_axis();
        }
        assembly.act_between(support.on.body, support.other, std::move(load));
    }
}

} // namespace

Family support_family() {
    Family family{{}, add_supports};
    for (const SupportKind& kind : kinds) {
        family.elements.push_back(spec_of(kind));
    }
    return family;
}

} // namespace mech
