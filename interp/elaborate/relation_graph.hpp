// Which unknowns each relation holds, and what follows from that alone. Nothing is solved.
#pragma once

#include "system/system.hpp"

#include <map>

namespace mech {

/// Relations are given by their places in the system, ascending.
class RelationGraph {
public:
    /// Without the relations that are `left_out`.
    explicit RelationGraph(const System& system, const std::set<std::size_t>& left_out = {});

    /// The unknowns that an expression needs, through definitions too.
    [[nodiscard]] std::vector<SymbolId> unknowns_in(const Expr& e) const;
    /// Equations and constraints that a chain of unknowns links to these symbols.
    [[nodiscard]] std::vector<std::size_t> relations_linked_to(const std::vector<SymbolId>& ids) const;
    /// The linked equations, less those that only give some further unknown its value.
    [[nodiscard]] std::vector<std::size_t> equations_behind(const std::vector<SymbolId>& ids) const;
    /// Whether one more equation in these unknowns would have one to settle, by a greatest matching.
    [[nodiscard]] bool has_room_for(const std::vector<SymbolId>& unknowns) const;

private:
    [[nodiscard]] std::vector<std::size_t> linked(const std::vector<SymbolId>& ids, bool only_equations) const;

    const System& system_;
    std::vector<std::vector<SymbolId>> unknowns_;
    std::map<SymbolId, std::vector<std::size_t>> relations_;
};

} // namespace mech
