#include "mechanics/beam.hpp"

#include "grammar/diagnostic.hpp"
#include "mechanics/resultant.hpp"
#include "mechanics/stray_digits.hpp"

namespace mech {
namespace {

/// Everything that acts on the beam before a cut, as one component of its resultant there.
class Cut {
public:
    Cut(const Body& beam, const Expr& s)
        : beam_(beam), s_(s), start_(beam.ends.value()[0]), length_(norm(beam.ends.value()[1] - start_)),
          axis_((1 / length_) * (beam.ends.value()[1] - start_)), point_(start_ + s * axis_) {}

    [[nodiscard]] const Vec& axis() const { return axis_; }

    [[nodiscard]] Expr force_along(const Vec& direction) const {
        return gather([&](const Resultant& part) { return dot(part.force, direction); });
    }

    [[nodiscard]] Expr moment_about(const Vec& direction) const {
        return gather([&](const Resultant& part) { return dot(part.moment, direction); });
    }

private:
    [[nodiscard]] Expr station(const Vec& point) const { return dot(point - start_, axis_); }

    [[nodiscard]] Expr from_station(const Expr& at, const Expr& value) const {
        return conditional(is_positive(length_ - at), conditional(is_non_negative(s_ - at), value, 0), 0);
    }

    template <typename Component>
    [[nodiscard]] Expr gather(const Component& component) const {
        std::vector<Expr> terms;
        for (const Load& load : beam_.loads) {
            const Vec at = load.point.value_or(start_);
            const Expr part = component(Resultant{load.force, load.couple + cross(at - point_, load.force)});
            if (!load.point && !part.is_zero()) {
                fail(Code::missing, beam_.span,
                     "the couple `" + load.label + "` does not say where on `" + beam_.name + "` it acts",
                     "add `at` to it: the moment and the torque along a beam depend on the place");
            }
            terms.push_back(from_station(station(at), part));
            if (load.far_edge) {
                const Expr first = apply(Op::min, {station(at), station(*load.far_edge)});
                const Expr last = apply(Op::max, {station(at), station(*load.far_edge)});
                const Expr within = Expr::undefined(
                    "statics does not say how the face `" + load.label +
                    "` presses along its length: put a contact at each of its edges, or a `distributed` load");
                terms.back() =
                    conditional(is_non_negative(first - s_), 0, conditional(is_non_negative(s_ - last), part, within));
            }
        }
        for (const LineLoad& load : beam_.line_loads) {
            const Expr extent = norm(load.to - load.from);
            const Expr first = station(load.from);
            const Expr last = station(load.to);
            const Expr whole = component(resultant_of(load, 0, extent, point_));
            const Expr reached = (s_ - first) * extent / (last - first);
            const auto up_to_cut = [&](const Expr& near, const Expr& far, const Expr& from, const Expr& to) {
                return conditional(
                    is_non_negative(s_ - far), whole,
                    conditional(is_non_negative(s_ - near), component(resultant_of(load, from, to, point_)), 0));
            };
            const Expr backward = is_positive(first - last);
            const Expr forward = is_positive(last - first);
            const Expr otherwise =
                forward.is_one()
                    ? 0
                    : conditional(backward, backward.is_zero() ? 0 : up_to_cut(last, first, reached, extent),
                                  from_station(first, whole));
            terms.push_back(
                conditional(forward, forward.is_zero() ? 0 : up_to_cut(first, last, 0, reached), otherwise));
        }
        return sum(terms);
    }

    const Body& beam_;
    Expr s_;
    Vec start_;
    Expr length_;
    Vec axis_;
    Vec point_;
};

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
    const Vec normal = plane == Plane::xy ? z_axis() : (plane == Plane::xz ? Vec{0, 1, 0} : Vec{1, 0, 0});
    const Vec sideways = cross(axis, {0, 1, 0});
    const Vec level = choose(equals_zero(dot(sideways, sideways)), z_axis(), normalised(sideways));
    const Vec own = plane == Plane::xz ? level : cross(level, axis);
    const Vec across = choose(equals_zero(dot(axis, normal)), cross(normal, axis), own);
    return oriented(across, up, plane == Plane::xy ? across : Vec{1, 1, 1});
}

} // namespace

Expr internal_force(const Structure& structure, const Body& beam, Internal which, Plane plane, const Expr& s) {
    const Cut cut(beam, s);
    if (which == Internal::axial || which == Internal::torque) {
        return which == Internal::axial ? -cut.force_along(cut.axis()) : -cut.moment_about(cut.axis());
    }
    const auto in_plane = [&](const Vec& across) {
        return which == Internal::shear ? cut.force_along(across) : -cut.moment_about(cross(cut.axis(), across));
    };
    if (plane != Plane::whole) {
        const Expr& out_of_plane = cut.axis().at(plane == Plane::xy ? 2 : (plane == Plane::xz ? 1 : 0));
        return conditional(
            equals_zero(power(out_of_plane, 2) - 1),
            Expr::undefined("that plane is the cross-section of `" + beam.name + "`: name one that holds its axis"),
            in_plane(transverse(structure, cut.axis(), plane)));
    }
    if (!structure.spatial) {
        return in_plane(transverse(structure, cut.axis(), plane));
    }
    const Vec across = transverse(structure, cut.axis(), Plane::xy);
    return norm({in_plane(across), in_plane(cross(cut.axis(), across)), 0});
}

} // namespace mech
