// The loads of a beam as singularity terms, size * <s - station>^order. Shear, moment, axial force and torque are
// repeated integrals of such a list, and are exact piecewise functions of the distance s from the beam's start.
//
// At a concentrated load an integral has the value just after it; at the far end of the beam, the one just before.
#pragma once

#include "mechanics/structure.hpp"

namespace mech {

struct SingularityTerm {
    /// A load that is spread is a concentrated one of size * weight * d(variable) at each value of the variable.
    struct Spread {
        Expr weight;
        SymbolId variable = 0; ///< It runs from 0, at `station`, to `extent`, at `last`.
        Expr extent;
        Expr last;
    };

    /// -1 is concentrated: its first integral is a step. -2 is a couple, whose second integral is.
    int order = -1;
    Expr size;
    Expr station;
    std::optional<Spread> spread;
    /// For a flat face: the station of its other edge. Statics does not say how it presses in between.
    std::optional<Expr> far_edge;
    /// A couple need not say where it acts, until something depends on that.
    bool is_placed = true;
    PartId source = 0;
};

/// One way in which a beam is loaded.
class Loading {
public:
    /// `across` is square to the beam. The first integral is the shear force, and the second the sagging moment.
    static Loading bending(const Body& beam, const Vec& across);
    /// The first integral is the tension.
    static Loading axial(const Body& beam);
    /// The first integral is the torque.
    static Loading torsion(const Body& beam);

    /// Integrated so many times from the start. Throws ScriptError if that depends on a couple that is not placed.
    [[nodiscard]] Expr integral(const System& system, int times, const Expr& s) const;

private:
    /// What a force, and a moment about the beam's axis point, bring to this loading.
    struct Share {
        Vec of_force;
        Vec of_moment;
        int moment_order = -1;
    };

    Loading(const Body& beam, const Share& share);

    void add(SingularityTerm term);
    [[nodiscard]] Expr concentrated_integral(const System& system, const SingularityTerm& term, int power,
                                             const Expr& s) const;
    [[nodiscard]] Expr spread_integral(const SingularityTerm& term, int power, const Expr& s) const;
    /// `value` from a station on.
    [[nodiscard]] Expr step(const Expr& station, const Expr& s, const Expr& value) const;

    const Body& beam_;
    Expr length_;
    std::vector<SingularityTerm> terms_;
};

/// The unit vector from a beam's start to its end.
Vec axis_of(const Body& beam);

} // namespace mech
