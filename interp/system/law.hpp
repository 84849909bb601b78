// The laws that an equation or a constraint can come from, and what is known of each.
#pragma once

#include "system/part.hpp"

namespace mech {

enum class Law : std::uint8_t {
    stated,       ///< Written in the script or in a model.
    domain,       ///< A divisor is not zero, a square root is real.
    non_negative, ///< Of a mass, a radius, a stiffness or a coefficient of friction.
    derivative,   ///< A stated equation, differentiated for `diff`.
    geometry,
    force_x,
    force_y,
    force_z,
    moment_x,
    moment_y,
    moment_z,
    support, ///< A reaction has no part along the direction in which the support is free.
    spring,
    sliding_belt,
    turning_axle,
    taut,
    seated, ///< A running belt is tighter than its centrifugal tension.
    pressing,
    edge, ///< One end of a flat face presses.
    contact_grip,
    belt_grip,
    axle_grip,
};

/// Its phrases are patterns for word_law().
struct LawTraits {
    enum class Kind : std::uint8_t {
        script,   ///< The script states it, or needs it to have a value.
        geometry, ///< The parts must fit together.
        force_balance,
        moment_balance,
        element, ///< Any other equation of mechanics.
        one_way, ///< A limit: what can only pull, or only push.
        grip,    ///< A limit of friction.
    };

    Law law = Law::stated;
    Kind kind = Kind::script;
    std::string_view description;
    /// What heads it in a worked solution, if that is not its description.
    std::string_view heading;
    /// For a balance, the direction of the forces or the axis of the moments.
    Axis axis = Axis::x;
    /// A worked solution shows it with the free body of its site, rather than of its subject.
    bool is_shown_at_site = false;
};

const LawTraits& traits_of(Law law);

constexpr std::array<Law, 3> force_balances{Law::force_x, Law::force_y, Law::force_z};
constexpr std::array<Law, 3> moment_balances{Law::moment_x, Law::moment_y, Law::moment_z};

} // namespace mech
