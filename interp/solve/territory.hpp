// The values that the parameters of a formula may take, and points among them at which to test it. Points are drawn at
// many sizes and with every sign that is allowed. Chance could miss a narrow case, so more are placed on each side of
// every root that the conditions of the formula have along lines through those.
#pragma once

#include "math/roots.hpp"
#include "solve/draws.hpp"
#include "system/system.hpp"

#include <map>

namespace mech {

/// A value for each parameter.
using Assignment = std::map<SymbolId, Number>;

/// Nothing where it has none, or it is out of reach.
std::optional<Number> value_at(const Expr& e, const Assignment& point);

class Territory {
public:
    /// `limits` are conditions on the parameters alone.
    Territory(const System& system, std::vector<SymbolId> parameters, std::vector<Expr> limits)
        : system_(&system), parameters_(std::move(parameters)), limits_(std::move(limits)) {}

    /// The part in which a parameter has a sign, 1 or -1.
    [[nodiscard]] Territory with_sign(SymbolId id, int sign) const;
    /// The sign that a limit on it alone gives a parameter, or 0.
    [[nodiscard]] int sign_of(SymbolId id) const;
    [[nodiscard]] bool holds(const Assignment& point) const;

    struct Spread {
        double decades = 0;    ///< How far from their usual sizes the values may be.
        bool any_sign = false; ///< Otherwise each is positive unless its limits say not.
    };
    /// The parameters that are not in `start`, one after another, each within what the limits leave it. A limit that
    /// is not linear may be broken.
    [[nodiscard]] Assignment draw(std::uint32_t seed, Spread spread, Assignment start = {}) const;
    /// So many, or fewer if they are hard to find.
    [[nodiscard]] std::vector<Assignment> scatter(std::size_t count) const;
    /// On each stretch between the roots of the deciders, along each parameter from some of `bases`. With `on_roots`,
    /// at the roots too.
    [[nodiscard]] std::vector<Assignment> crossings(const std::vector<Assignment>& bases,
                                                    const std::vector<Expr>& deciders, bool on_roots) const;

private:
    [[nodiscard]] Bounds bounds_of(SymbolId id, const Assignment& others) const;
    [[nodiscard]] Number size_for(SymbolId id, const Assignment& others, Spread spread, Draws& draws) const;

    const System* system_;
    std::vector<SymbolId> parameters_;
    std::vector<Expr> limits_;
};

} // namespace mech
