// Where every load is a multiple of one weight, doubling that weight doubles every force and changes nothing else.
// Such a symbol can be set to 1 and put back afterwards. That proves that it cancels, keeps it from being zero, and
// often leaves a linear problem.
#pragma once

#include "solve/linear.hpp"

#include <map>

namespace mech {

/// The power of the factor that each unknown is multiplied by; those that are not listed stay as they are.
using Degrees = std::map<SymbolId, Number>;

/// The unknown that a condition such as `2 x > 0` keeps positive.
std::optional<SymbolId> kept_positive(const Expr& condition);

/// The ways to scale the unknowns that leave some equations and conditions as they are.
class Scalings {
public:
    /// Each row must be homogeneous, and each invariant must not change at all.
    Scalings(const std::vector<Expr>& rows, const std::vector<Expr>& invariants, Budget& budget);

    /// One in which `scale` has the degree 1.
    [[nodiscard]] std::optional<Degrees> of(SymbolId scale) const;
    /// Keeps only those that leave `scale` alone.
    void fix(SymbolId scale);

private:
    std::vector<LinearForm> rules_; ///< On the degrees; each is zero.
    std::map<SymbolId, LinearForm> solved_;
    Budget& budget_;
};

} // namespace mech
