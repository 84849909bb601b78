// What the laws of the several kinds of element share while they are being written.
#pragma once

#include "grammar/diagnostic.hpp"
#include "mechanics/results.hpp"

#include <functional>

namespace mech {

struct Assembly {
    Structure& structure;
    Results& results;
    System& system;

    [[nodiscard]] std::string name_of(const BodyRef& body) const {
        return body ? structure.bodies[*body].name : "ground";
    }
    /// The attachment's own point, or the centre of its particle or pulley.
    [[nodiscard]] std::optional<Vec> place_of(const Attachment& attachment) const;
    [[nodiscard]] Vec omitted_point(const Element& element) const;

    void act(const BodyRef& body, Load load) const;
    /// Puts `load` on one body and its opposite on the other.
    void act_between(const BodyRef& on, const BodyRef& other, Load load) const;

    /// A condition on the geometry. It is an error now if it is known to fail, and a constraint if it is open.
    void require(const Expr& condition, const Origin& origin, const std::vector<SymbolId>& ties = {}) const;
    /// An equation on the geometry, which rounded data may miss by 0.1 % of `scale`.
    void align(const Expr& residual, const Expr& scale, Origin origin, std::vector<SymbolId> ties) const;
    /// A limit of friction: `limit(coefficient)` must not be negative.
    void grip(const std::function<Expr(const Expr&)>& limit, const Expr& coefficient, Origin origin,
              Yielding yielding) const;
    /// Something that is allowed but is more often a mistake. It is shown with the answers that `result` bears on.
    void doubt(const Expr& result, std::string text) const { system.symbols[result.id()].remedy = std::move(text); }
    /// The coefficient that a law needs, or an error that names it.
    [[nodiscard]] static Expr coefficient(const Friction& friction, bool sliding, const Element& element);
};

/// Of a condition on the geometry of an element.
inline Origin misfit_of(const Element& element, std::string message, std::string hint = {}) {
    return precondition(Law::geometry, element.span, element.part, std::move(message), std::move(hint));
}

} // namespace mech
