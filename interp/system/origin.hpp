// Where an equation or a constraint came from. Diagnostics and worked solutions both read this one
// record, so the working that is shown is the working that was done.
#pragma once

#include "math/expr.hpp"
#include "system/law.hpp"

#include <memory>

namespace mech {

/// What gives way when a limit of mechanics is reached.
struct Yielding {
    /// The way the body would slip, or the edge it would tip about, seen from the middle of the face.
    std::optional<std::array<Expr, 3>> direction;
    /// For a contact, the body that is slid over. For a rope at rest, the body that it would move toward.
    PartRef other;
    /// For a rope: the greater of the two tensions.
    std::optional<SymbolId> tight_side;
    /// For an axle: 1 if it would turn counter-clockwise.
    int sense = 0;
    /// For friction: the coefficient, and the constraint with it multiplied by System::friction_factor.
    std::optional<Expr> coefficient;
    Expr with_factor;
    /// For an edge: how far beyond it the resultant lies.
    std::optional<Expr> overhang;
};

/// What is wrong if a condition fails.
struct Complaint {
    std::string message;
    std::string hint;
};

/// The point that moments are taken about.
struct MomentCentre {
    enum class Kind : std::uint8_t { origin, axle, weight, inertia, applied_load, element };

    Kind kind = Kind::origin;
    PartId part = 0; ///< Of the load or the element.
};

struct Origin {
    Span span;
    Law law = Law::stated;
    /// The body or rope that the law is about, or the instance whose model states it.
    PartRef subject;
    /// The support, contact or pulley where it applies.
    PartRef site;
    /// For `domain`, `non_negative` and `geometry`.
    std::shared_ptr<const Complaint> complaint;
    MomentCentre centre;
    std::shared_ptr<const Yielding> yielding;
    /// For a statement of a model: the prose above it.
    const ast::Prose* prose = nullptr;
    /// For a statement of the library: the statement of the script that brought it in.
    Span brought_in_by;

    [[nodiscard]] const Span& in_script() const { return span.in_script() ? span : brought_in_by; }

    [[nodiscard]] LawTraits::Kind kind() const { return traits_of(law).kind; }
    [[nodiscard]] bool is_balance() const;
    [[nodiscard]] bool is_mechanics() const;
    [[nodiscard]] bool is_limit() const;
};

/// Of a condition that is no law of mechanics, but must hold for the problem to make sense.
Origin precondition(Law law, const Span& span, const PartRef& subject, std::string message, std::string hint = {});

struct System;

/// "C", "its axle"
std::string describe(const System& system, const MomentCentre& centre);
/// Fills a pattern with the origin's {statement}, {complaint}, {subject}, {site} and {centre}.
std::string word_law(const System& system, const Origin& origin, std::string_view pattern);
/// "moments about C on lever", "belt friction at drum"
std::string describe(const System& system, const Origin& origin);

} // namespace mech
