// Linear equations that are too closely coupled for the method of joints, whose pivots would wear out every digit or
// whose fractions would grow too long. Rows and columns are scaled, and pivots are chosen for their size.
#pragma once

#include "solve/linear.hpp"

namespace mech {

/// What an unknown that stays free is taken to be.
using FreeValue = std::function<LinearForm(SymbolId)>;

/// Throws LimitError where the digits do not settle the rank.
Elimination eliminate_coupled(const std::vector<LinearForm>& equations, const std::function<bool(SymbolId)>& is_awkward,
                              const FreeValue& free_value, Budget& budget);

} // namespace mech
