// Where an equation or a constraint came from. Diagnostics and worked solutions both read this one
// record, so the working that is shown is the working that was done.
#pragma once

#include "grammar/source.hpp"
#include "math/expr.hpp"

#include <array>
#include <memory>

namespace mech {

enum class Law : std::uint8_t {
    stated,       ///< Written in the script or in a model.
    domain,       ///< A divisor is not zero, a square root is real.
    non_negative, ///< Of a mass, a radius, a stiffness or a coefficient of friction.
    derivative,   ///< A stated equation, differentiated for `diff`.
    geometry,
    // Equilibrium of `subject`
    force_x,
    force_y,
    force_z,
    moment_x,
    moment_y,
    moment_z,
    // Other equations of mechanics
    support, ///< A reaction has no part along the direction in which the support is free.
    spring,
    sliding_belt,
    turning_axle,
    // Limits of mechanics
    taut,
    seated, ///< A running belt is tighter than its centrifugal tension.
    pressing,
    edge, ///< One end of a flat face presses.
    contact_grip,
    belt_grip,
    axle_grip,
};

/// What gives way when a limit of mechanics is reached.
struct Yielding {
    /// The way the body would slip, or the edge it would tip about, seen from the middle of the face.
    std::optional<std::array<Expr, 3>> direction;
    /// For a rope or an axle: "move toward B", "turn clockwise". For a contact, the body that is slid over.
    std::string motion;
    /// For friction: the coefficient, and the constraint with it multiplied by System::friction_factor.
    std::optional<Expr> coefficient;
    Expr with_factor;
    /// For an edge: how far beyond it the resultant lies.
    std::optional<Expr> overhang;
};

struct Origin {
    Span span;
    Law law = Law::stated;
    std::string subject; ///< The body or rope that the law is about, or the instance whose model states it.
    /// The pulley or contact where it applies, or the point that moments are taken about.
    /// For `domain`, `non_negative` and `geometry`: what is wrong if it fails. For `stated` in a model: the
    /// prose above it.
    std::string place;
    std::shared_ptr<const Yielding> yielding;
    /// For a statement of the library: the statement of the script that brought it in.
    Span brought_in_by;

    [[nodiscard]] const Span& in_script() const { return span.in_script() ? span : brought_in_by; }

    [[nodiscard]] bool is_balance() const { return law >= Law::force_x && law <= Law::moment_z; }
    [[nodiscard]] bool is_mechanics() const { return law >= Law::force_x; }
    [[nodiscard]] bool is_limit() const { return law >= Law::taut; }
};

/// "moments about C on lever", "belt friction at drum"
std::string describe(const Origin& origin);

} // namespace mech
