// The fields that more than one file needs. One that only its family needs is declared there.
#pragma once

#include "system/part.hpp"

namespace mech::fields {

inline Dimension number() {
    return {};
}
inline Dimension area() {
    return dimensions::length().raised(2);
}
inline Dimension mass_per_volume() {
    return dimensions::mass() / dimensions::length().raised(3);
}
inline Dimension force_per_length() {
    return dimensions::force() / dimensions::length();
}

inline constexpr FieldSpec position{"position", dimensions::length, "p", "position of {0}", "Where it is."};
inline constexpr FieldSpec length{"length", dimensions::length, "L", "length of {0}", "From end to end."};
inline constexpr FieldSpec weight{"weight", dimensions::force, "W", "weight of {0}", "Give this or the mass."};
inline constexpr FieldSpec mass{"mass", dimensions::mass, "m", "mass of {0}", "It weighs `g` times this."};
inline constexpr FieldSpec shape{"shape", area, "", "shape of {0}",
                                 "A shape: its outline. Without `at`, the weight acts at its centroid."};
inline constexpr FieldSpec thickness{"thickness", dimensions::length, "t", "thickness of {0}",
                                     "Of a plate that is cut to the `shape`."};
inline constexpr FieldSpec density{"density", mass_per_volume, "\\rho", "density of {0}",
                                   "With the `shape` and the `thickness`, it gives the mass."};

inline constexpr FieldSpec reaction{"reaction", dimensions::force, "R", "reaction at {0}",
                                    "The force that it puts on the body."};
inline constexpr FieldSpec reaction_moment{"moment", dimensions::moment, "M", "moment at {0}",
                                           "The couple that it puts on the body."};

inline constexpr FieldSpec mu{"mu", number, "\\mu", "coefficient of friction at {0}",
                              "The coefficient of friction, both at rest and sliding."};
inline constexpr FieldSpec mu_s{"mu_s", number, "\\mu_s", "static friction at {0}",
                                "The coefficient of friction at rest."};
inline constexpr FieldSpec mu_k{"mu_k", number, "\\mu_k", "kinetic friction at {0}",
                                "The coefficient of sliding friction."};
inline constexpr FieldSpec friction{"friction", dimensions::force, "F", "friction at {0}",
                                    "The size of the force along the surface."};
/// Friction at rest, with its sign.
inline constexpr FieldSpec traction{.name = "traction",
                                    .dimension = dimensions::force,
                                    .letter = "F",
                                    .words = "friction at {0}",
                                    .known_as = &friction};

inline constexpr FieldSpec radius{"radius", dimensions::length, "r", "radius of {0}", "To the middle of the rope."};
inline constexpr FieldSpec axis{.name = "axis", .help = "The direction of its axle: its shaft's, or else z."};
inline constexpr FieldSpec axle_torque{"torque", dimensions::moment, "M", "torque of the axle on {0}",
                                       "What its axle applies, positive counter-clockwise."};
inline constexpr FieldSpec span_tension{.name = "T",
                                        .dimension = dimensions::force,
                                        .letter = "T",
                                        .words = "tension in span {1} of {0}",
                                        .help = "The tension in each straight span, along the path.",
                                        .words_for_list = "tensions in {0}"};
inline constexpr FieldSpec greatest_tension{"tension", dimensions::force, "T_\\text{max}", "greatest tension in {0}",
                                            "The greatest of the tensions."};
inline constexpr FieldSpec wrap{.name = "wrap",
                                .dimension = number,
                                .letter = "\\beta",
                                .words = "angle of wrap {1} of {0}",
                                .help = "The angle through which it turns at each pulley.",
                                .flavour = Flavour::angle,
                                .words_for_list = "angles of wrap of {0}",
                                .words_for_only_item = "angle of wrap of {0}"};

} // namespace mech::fields
