// The solver's main loop: from a state to the branches of its solution.
#pragma once

#include "math/flat_map.hpp"
#include "solve/region.hpp"

namespace mech {

struct Branch {
    State state;
    /// Each solved unknown, in terms of the free ones.
    FlatMap<SymbolId, Expr> values;
    std::vector<Region> regions;
    /// Its witnesses are all that is known of it: the state does not describe it fully.
    bool is_sampled = false;

    [[nodiscard]] Expr resolve(const Expr& e) const;
    [[nodiscard]] std::size_t witness_count() const;
    /// An expression that is already resolved, at one witness. It may come out undefined.
    [[nodiscard]] Expr at_witness(const Expr& resolved, std::size_t turn) const;
};

std::vector<Branch> reduce(State start, Effort& effort);

} // namespace mech
