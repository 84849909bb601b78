#pragma once

#include "math/expr.hpp"

#include <optional>

namespace mech {

/// The partial derivative. Steps count as flat, and a kink takes the slope of the branch in force.
Expr differentiate(const Expr& e, SymbolId x);
/// Of several at once, so that what they share is done once.
std::vector<Expr> differentiate_all(const std::vector<Expr>& expressions, SymbolId x);

/// The definite integral: in closed form where a rule applies, and otherwise as an Op::integral,
/// whose value comes by quadrature. `x` must not occur in the limits.
Expr integrate(const Expr& e, SymbolId x, const Expr& from, const Expr& to);
/// An Op::integral as a choice among integrals without the first switch of its integrand, by where its limits lie.
/// Nothing unless that switch changes over at one known place, as abs(x - a) does.
std::optional<Expr> split_at_switch(const Expr& integral);

} // namespace mech
