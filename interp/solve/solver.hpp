// The way into solve/. A question needs only the relations that are connected to it, so a fault in one part
// of a worksheet leaves the other parts their answers.
#pragma once

#include "solve/solution.hpp"

#include <set>

namespace mech {

class Solver {
public:
    /// `pins` gives some symbols other values.
    Solver(const System& problem, Budget& allowance, const Pins& pins = {});

    /// The relations that bear on some expressions, in the order stated.
    [[nodiscard]] Relations relations_for(const std::vector<Expr>& expressions) const;
    /// Whether a statement that was refused might have borne on them.
    [[nodiscard]] bool is_spoiled(const std::vector<Expr>& expressions) const;
    /// Solved once for each set of relations.
    Solution& solve(const Relations& relations);
    /// Relations without unknowns that do not hold exactly.
    [[nodiscard]] const Relations& false_statements() const { return false_statements_; }

    const System& system;
    Budget& budget;
    Inliner inliner;

private:
    [[nodiscard]] std::set<std::size_t> groups_for(const std::vector<SymbolId>& reached) const;

    Relations relations_;
    Relations false_statements_;
    std::vector<Block> groups_;
    std::vector<bool> spoiled_;
    FlatMap<SymbolId, std::size_t> group_of_;
    std::map<Relations, std::unique_ptr<Solution>> solutions_;
};

} // namespace mech
