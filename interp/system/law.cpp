#include "system/law.hpp"

namespace mech {
namespace {

using Kind = LawTraits::Kind;

constexpr auto laws = std::to_array<LawTraits>({
    {Law::stated, Kind::script, "{statement}"},
    {Law::domain, Kind::script, "{complaint}", "A bound"},
    {Law::non_negative, Kind::script, "{complaint}", "A bound"},
    {Law::derivative, Kind::script, "the derivative of {statement}", "The derivative"},
    {Law::geometry, Kind::geometry, "the geometry of {subject}"},
    {Law::force_x, Kind::force_balance, "forces along x on {subject}", "", Axis::x},
    {Law::force_y, Kind::force_balance, "forces along y on {subject}", "", Axis::y},
    {Law::force_z, Kind::force_balance, "forces along z on {subject}", "", Axis::z},
    {Law::moment_x, Kind::moment_balance, "moments about the x axis through {centre} on {subject}", "", Axis::x},
    {Law::moment_y, Kind::moment_balance, "moments about the y axis through {centre} on {subject}", "", Axis::y},
    {Law::moment_z, Kind::moment_balance, "moments about {centre} on {subject}", "", Axis::z},
    {Law::support, Kind::element, "the free direction of {site}"},
    {Law::spring, Kind::element, "the spring law of {subject}"},
    {.law = Law::sliding_belt,
     .kind = Kind::element,
     .description = "belt friction at {site}",
     .is_shown_at_site = true},
    {Law::turning_axle, Kind::element, "axle friction at {site}"},
    {Law::taut, Kind::one_way, "{subject} can only pull", "{subject} goes slack"},
    {Law::seated, Kind::one_way, "{subject} must outdo its centrifugal tension", "{subject} goes slack"},
    {Law::pressing, Kind::one_way, "{site} can only push", "Lifting off at {site}"},
    {Law::edge, Kind::one_way, "{site} can only push", "Tipping at {site}"},
    {Law::contact_grip, Kind::grip, "friction at {site}", "Slip at {site}"},
    {.law = Law::belt_grip,
     .kind = Kind::grip,
     .description = "belt friction at {site}",
     .heading = "Slip at {site}",
     .is_shown_at_site = true},
    {Law::axle_grip, Kind::grip, "axle friction at {site}", "Slip at {site}"},
});

constexpr bool has_each_law_in_its_place() {
    for (std::size_t i = 0; i < laws.size(); ++i) {
        if (static_cast<std::size_t>(laws.at(i).law) != i) {
            return false;
        }
    }
    return true;
}
static_assert(has_each_law_in_its_place());

} // namespace

const LawTraits& traits_of(Law law) {
    return laws.at(static_cast<std::size_t>(law));
}

} // namespace mech
