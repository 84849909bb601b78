// Beams and shafts: straight bodies whose insides can be asked about. A result is one row of beam_results().
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/internal_forces.hpp"

namespace mech {
namespace {

using dimensions::force;
using dimensions::moment;
using Ends = std::array<Vec, 2>;

constexpr FieldSpec shear{"shear", force, "V", "shear force in {0}", "The slope of the moment. In space, a resultant."};
constexpr FieldSpec bending{"moment", moment, "M", "bending moment in {0}",
                            "Sagging is positive. In space, a resultant."};
constexpr FieldSpec axial{"axial", force, "N", "axial force in {0}", "Tension is positive."};
constexpr FieldSpec torque{"torque", moment, "T", "torque in {0}", "Positive if it points out of the cut face."};

constexpr FieldSpec max_shear{"max_shear", force, "V_{\\text{max}}", "greatest shear force in {0}",
                              "The greatest size of the shear force."};
constexpr FieldSpec max_moment{"max_moment", moment, "M_{\\text{max}}", "greatest bending moment in {0}",
                               "The greatest size of the bending moment."};
constexpr FieldSpec max_torque{"max_torque", moment, "T_{\\text{max}}", "greatest torque in {0}",
                               "The greatest size of the torque."};
constexpr FieldSpec max_axial{"max_axial", force, "N_{\\text{max}}", "greatest axial force in {0}",
                              "The greatest size of the axial force."};
constexpr FieldSpec max_moment_at{"max_moment_at", dimensions::length, "s_M",
                                  "place of the greatest bending moment in {0}",
                                  "The first distance from its start with the greatest moment."};

constexpr FieldSpec start{.name = "start", .dimension = dimensions::length, .help = "The point that it is `from`."};
constexpr FieldSpec end{.name = "end", .dimension = dimensions::length, .help = "The point that it goes `to`."};

constexpr std::string_view signed_part = "The signed part in that plane.";
constexpr FieldSpec shear_xy{"shear_xy", force, "V_{xy}", "shear force in {0}, xy plane", signed_part};
constexpr FieldSpec shear_xz{"shear_xz", force, "V_{xz}", "shear force in {0}, xz plane", signed_part};
constexpr FieldSpec shear_yz{"shear_yz", force, "V_{yz}", "shear force in {0}, yz plane", signed_part};
constexpr FieldSpec moment_xy{"moment_xy", moment, "M_{xy}", "bending moment in {0}, xy plane", signed_part};
constexpr FieldSpec moment_xz{"moment_xz", moment, "M_{xz}", "bending moment in {0}, xz plane", signed_part};
constexpr FieldSpec moment_yz{"moment_yz", moment, "M_{yz}", "bending moment in {0}, yz plane", signed_part};

ResultSpec::Distribution inside(Internal which, Plane plane = Plane::whole) {
    return [which, plane](const Structure& structure, const System& system, const Body& beam, const Expr& s) {
        return internal_force(structure, system, beam, which, plane, s);
    };
}

std::vector<ResultSpec> beam_results() {
    using Along = ResultSpec::AlongBeam;
    using Peak = ResultSpec::Peak;
    using FromEnds = ResultSpec::FromEnds;
    using Measure = std::variant<Expr, Vec>;
    return {
        {&shear, Along{inside(Internal::shear)}},
        {&bending, Along{inside(Internal::moment)}},
        {&axial, Along{inside(Internal::axial)}},
        {&torque, Along{inside(Internal::torque)}},
        {&max_shear, Peak{inside(Internal::shear)}},
        {&max_moment, Peak{inside(Internal::moment)}},
        {&max_torque, Peak{inside(Internal::torque)}},
        {&max_axial, Peak{inside(Internal::axial)}},
        {&max_moment_at, Peak{.value = inside(Internal::moment), .is_place = true}},
        {&fields::length, FromEnds{[](const Ends& ends) -> Measure { return norm(ends[1] - ends[0]); }}},
        {&start, FromEnds{[](const Ends& ends) -> Measure { return ends[0]; }}},
        {&end, FromEnds{[](const Ends& ends) -> Measure { return ends[1]; }}},
        {&shear_xy, Along{inside(Internal::shear, Plane::xy)}},
        {&shear_xz, Along{inside(Internal::shear, Plane::xz)}},
        {&shear_yz, Along{inside(Internal::shear, Plane::yz)}},
        {&moment_xy, Along{inside(Internal::moment, Plane::xy)}},
        {&moment_xz, Along{inside(Internal::moment, Plane::xz)}},
        {&moment_yz, Along{inside(Internal::moment, Plane::yz)}},
    };
}

void read_beam(ElementReader& reader) {
    reader.take("from");
    reader.take("to");
    const Ends ends = reader.ends_of(reader.element.part);
    reader.own_body().ends = ends;
    reader.own_body().centre = Expr(Number::ratio(1, 2)) * (ends[0] + ends[1]);
    reader.read_weight();
}

} // namespace

Family beam_family() {
    ElementSpec beam{.keyword = "beam",
                     .pattern = "beam B from p to q",
                     .example = "beam B from (0, 0) to (2, 0) m",
                     .help = "A straight body with its weight spread evenly. A point on it may be a distance from its "
                             "start, and so is the `s` of its results.",
                     .clauses = {"from", "to"},
                     .properties = weight_properties(),
                     .results = beam_results(),
                     .read = read_beam,
                     .body = Body::Kind::beam,
                     .has_two_ends = true,
                     .has_bare_letters = true};

    ElementSpec shaft = beam;
    shaft.keyword = "shaft";
    shaft.pattern = "shaft S from p to q";
    shaft.example = "shaft S from (0, 0, 0) to (1, 0, 0) m";
    shaft.help = "A beam in space, which gives its axis to its bearings and pulleys.";
    shaft.is_shaft = true;
    return {{std::move(beam), std::move(shaft)}};
}

} // namespace mech
