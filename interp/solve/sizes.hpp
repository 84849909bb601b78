// What a script means and does not say: a body weighs something. Equilibrium alone is glad to let a symbolic weight be
// zero, and then anything stands on any slope.
#pragma once

#include "solve/solution.hpp"

namespace mech {

/// Makes the constraints that say so, and owns them.
class Sizes {
public:
    Sizes(const System& system, Inliner& inliner, Budget& budget)
        : system_(system), inliner_(inliner), budget_(budget) {}

    /// Whether a relation says that a weight, a mass or a size, which is not known, cannot be negative.
    [[nodiscard]] bool is_open_size(const Relation& relation) const;
    /// `size > 0` for each open size among the relations, unless it is asked for or the script's own equations fix it.
    Relations strict_limits(const Relations& relations, const std::vector<Expr>& asked);
    /// `name > 0` for loads and lengths that do nothing but set the scale of a structure, on which `invariants` do not
    /// depend. Any that the relations already make positive go first.
    Relations scale_limits(const Relations& relations, const std::vector<Expr>& invariants);
    /// Whether the relations would hold just as well with one of these unknowns, and what follows from it, doubled.
    [[nodiscard]] bool is_scale(const Relations& relations, const std::vector<SymbolId>& ids) const;
    /// The same for the unknowns of some strict limits. Each question asks, so the verdict is kept.
    bool limit_a_scale(const Relations& relations, const Relations& limits);
    /// Whether it is one of the strict limits.
    [[nodiscard]] static bool owns(const Relation& relation) {
        return relation.origin.law == Law::non_negative && relation.expression.is(Op::positive);
    }
    /// Whether it is one of scale_limits().
    [[nodiscard]] static bool is_assumed(const Relation& relation) {
        return owns(relation) && !relation.origin.subject;
    }
    /// Those of scale_limits() among some relations.
    [[nodiscard]] std::vector<SymbolId> assumed_in(const Relations& relations) const;

private:
    /// Those that the script's own equations do not fix.
    const Relations& open_sizes(const Relations& relations);
    [[nodiscard]] std::vector<Expr> written(const Relations& relations) const;
    [[nodiscard]] std::vector<SymbolId> scale_candidates(const Relations& relations,
                                                         const std::vector<Expr>& invariants) const;

    const System& system_;
    Inliner& inliner_;
    Budget& budget_;
    std::map<Relations, Relations> open_sizes_;
    std::map<std::pair<Relations, Relations>, bool> scale_verdicts_;
    std::map<const Relation*, Relation> strict_;
    std::map<SymbolId, Relation> scales_;
};

} // namespace mech
