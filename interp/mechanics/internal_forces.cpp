#include "mechanics/internal_forces.hpp"

#include "mechanics/singularity.hpp"
#include "mechanics/stray_digits.hpp"

namespace mech {
namespace {

/// The unit vector that is square to a plane.
Vec normal_of(Plane plane) {
    switch (plane) {
    case Plane::xz:
        return {0, 1, 0};
    case Plane::yz:
        return {1, 0, 0};
    default:
        return z_axis();
    }
}

/// `across` or its opposite, whichever points up; failing that, the one toward `fallback`.
Vec oriented(const Vec& across, const Vec& up, const Vec& fallback) {
    const Expr rise = dot(across, up);
    return conditional(equals_zero(rise), conditional(is_non_negative(dot(across, fallback)), 1, -1),
                       apply(Op::sign, {rise})) *
           across;
}

/// The unit vector, square to the beam, along which a load bends it in the given plane.
Vec transverse(const Structure& structure, const Vec& axis, Plane plane) {
    const Vec up = -structure.gravity;
    if (!structure.spatial) {
        return plane == Plane::whole || plane == Plane::xy ? oriented(cross(z_axis(), axis), up, cross(z_axis(), axis))
                                                           : Vec{};
    }
    // A beam that is not in the named plane has its own: xy holds it and the y axis, and xz is square to that.
    const Vec normal = normal_of(plane);
    const Vec sideways = cross(axis, {0, 1, 0});
    const Vec level = choose(equals_zero(dot(sideways, sideways)), z_axis(), normalised(sideways));
    const Vec own = plane == Plane::xz ? level : cross(level, axis);
    const Vec across = choose(equals_zero(dot(axis, normal)), cross(normal, axis), own);
    return oriented(across, up, plane == Plane::xy ? across : Vec{1, 1, 1});
}

} // namespace

Expr internal_force(const Structure& structure, const System& system, const Body& beam, Internal which, Plane plane,
                    const Expr& s) {
    if (which == Internal::axial || which == Internal::torque) {
        return (which == Internal::axial ? Loading::axial(beam) : Loading::torsion(beam)).integral(system, 1, s);
    }
    const Vec axis = axis_of(beam);
    const auto in_plane = [&](const Vec& across) {
        return Loading::bending(beam, across).integral(system, which == Internal::shear ? 1 : 2, s);
    };
    if (plane != Plane::whole) {
        return conditional(
            equals_zero(power(dot(axis, normal_of(plane)), 2) - 1),
            Expr::undefined("that plane is the cross-section of `" + beam.name + "`: name one that holds its axis"),
            in_plane(transverse(structure, axis, plane)));
    }
    if (!structure.spatial) {
        return in_plane(transverse(structure, axis, plane));
    }
    const Vec across = transverse(structure, axis, Plane::xy);
    return norm({in_plane(across), in_plane(cross(axis, across)), 0});
}

} // namespace mech
