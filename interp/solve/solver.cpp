#include "solve/solver.hpp"

#include <algorithm>

namespace mech {

Solver::Solver(const System& problem, Budget& allowance, const Pins& pins)
    : system(problem), budget(allowance), inliner(problem, pins, Substitution::Constants::numeric) {
    Incidence incidence;
    incidence.reserve(system.relations.size());
 std::set<SymbolId> doubted;
    for (const Relation& relation : system.relations) {
        std::vector<SymbolId> links;
        try {
            const Expr written = inliner(relation);
            if (written.is_number() && written.value().is_zero() == relation.is_equation) {
                continue;
            }
            links = symbols_of(written);
            if (written.is(Op::undefined) && relation.is_equation) {
                links = symbols_of(relation.expression);
                std::erase_if(links, [&](SymbolId id) { return system.symbols[id].definition.has_value(); });
            }
        } catch (const LimitError&) {
            // It is met again, and reported, by the questions that need it.
            links = system.reach(symbols_of(relation.expression));
        }
        if (links.empty()) {
            // With no unknown to link it to anything, it casts doubt on the names that it mentions.
            false_statements_.push_back(&relation);
            links = symbols_in(relation.terms.empty() ? std::vector{relation.expression} : relation.terms);
            doubted.insert(links.begin(), links.end());
        }
        links.insert(links.end(), relation.ties.begin(), relation.ties.end());
        relations_.push_back(&relation);
        incidence.push_back(std::move(links));
    }
    const bool any_spoiled =
        std::any_of(system.symbols.begin(), system.symbols.end(), [](const Symbol& symbol) { return symbol.spoiled; });
    std::vector<bool> is_tainted(relations_.size());
    for (std::size_t i = 0; i < relations_.size() && (any_spoiled || !doubted.empty()); ++i) {
        for (const SymbolId id : system.reach(symbols_of(relations_[i]->expression))) {
            is_tainted[i] = is_tainted[i] || system.symbols[id].spoiled;
            if (doubted.contains(id)) {
                incidence[i].push_back(id);
            }
        }
    }
    groups_ = connected_groups(incidence);
    for (std::size_t group = 0; group < groups_.size(); ++group) {
        const Block& block = groups_[group];
        spoiled_.push_back(
            std::any_of(block.equations.begin(), block.equations.end(), [&](std::size_t i) { return is_tainted[i]; }));
        for (const SymbolId id : block.unknowns) {
            group_of_.add(id, group);
        }
    }
}

std::set<std::size_t> Solver::groups_for(const std::vector<SymbolId>& reached) const {
    std::set<std::size_t> groups;
    for (const SymbolId id : reached) {
        if (const std::size_t* group = group_of_.find(id)) {
 groups.insert(*group);
        }
    }
    return groups;
}

Relations Solver::relations_for(const std::vector<Expr>& expressions) const {
    const std::vector<SymbolId> mentioned = symbols_in(expressions);
    std::set<std::size_t> groups = groups_for(system.reach(mentioned));
    // Whoever asks for a default has overlooked it, unless the rest of the instance agrees with it.
    for (const SymbolId id : mentioned) {
        for (std::size_t group = 0; system.symbols[id].is_default && group < groups_.size(); ++group) {
            const std::vector<std::size_t>& rows = groups_[group].equations;
            if (std::any_of(rows.begin(), rows.end(), [&](std::size_t i) {
                    return system.symbols[id].name.starts_with(relations_[i]->origin.subject + ".");
                })) {
                groups.insert(group);
            }
        }
    }
    Relations found;
    for (const std::size_t group : groups) {
        for (const std::size_t i : groups_[group].equations) {
            found.push_back(relations_[i]);
        }
    }
    Allowance::spend(found.size() * 5);
 if (groups.size() > 1) {
 std::sort(found.begin(), found.end());
 }
    return found;
}

bool Solver::is_spoiled(const std::vector<Expr>& expressions) const {
    const std::vector<SymbolId> reached = system.reach(symbols_in(expressions));
    const std::set<std::size_t> groups = groups_for(reached);
    return std::any_of(reached.begin(), reached.end(), [&](SymbolId id) { return system.symbols[id].spoiled; }) ||
           std::any_of(groups.begin(), groups.end(), [&](std::size_t group) { return spoiled_[group]; });
}

Solution& Solver::solve(const Relations& relations) {
    std::unique_ptr<Solution>& solution = solutions_[relations];
    if (!solution) {
        solution = std::make_unique<Solution>(system, inliner, relations, budget);
    }
    return *solution;
}

} // namespace mech
