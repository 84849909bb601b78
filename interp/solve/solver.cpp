#include "solve/solver.hpp"

#include <algorithm>

namespace mech {

Solver::Solver(const System& problem, Budget& allowance, const Pins& pins)
    : system(problem), budget(allowance), inliner(problem, pins, Substitution::Constants::numeric) {
    Allowance::spend(20 * system.symbols.size() + 300 * system.relations.size());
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
    bearings_.resize(system.symbols.size());
    const bool any_default = std::any_of(system.symbols.begin(), system.symbols.end(),
                                         [](const Symbol& symbol) { return symbol.is_default; });
    for (std::uint32_t group = 0; group < groups_.size(); ++group) {
        const Block& block = groups_[group];
        const bool is_spoiled =
            std::any_of(block.equations.begin(), block.equations.end(), [&](std::size_t i) { return is_tainted[i]; });
        for (const SymbolId id : block.unknowns) {
            group_of_.add(id, group);
            bearings_.at(id) = {Bearing::Count::one, is_spoiled, group};
        }
        for (std::size_t i = 0; i < block.equations.size() && any_default; ++i) {
            groups_by_subject_[relations_[block.equations[i]]->origin.subject].insert(group);
        }
    }
    find_bearings();
}

void Solver::Bearing::add(const Bearing& other) {
    is_spoiled = is_spoiled || other.is_spoiled;
    if (groups == Count::none) {
        groups = other.groups;
        group = other.group;
    } else if (other.groups == Count::several || (other.groups == Count::one && other.group != group)) {
        groups = Count::several;
    }
}

void Solver::find_bearings() {
    for (SymbolId id = 0; id < system.symbols.size(); ++id) {
        bearings_[id].is_spoiled = bearings_[id].is_spoiled || system.symbols[id].spoiled;
    }
    for (const SymbolId id : system.definition_order) {
        for (const SymbolId used : symbols_of(system.symbols[id].definition.value_or(0))) {
            bearings_[id].add(bearings_[used]);
        }
    }
}

Solver::Groups Solver::groups_for(const std::vector<Expr>& expressions) const {
    Groups groups;
    std::vector<SymbolId> open = symbols_in(expressions);
    // Whoever asks for a default has overlooked it, unless the rest of the instance agrees with it.
    for (const SymbolId id : open) {
        const std::string_view name = system.symbols[id].is_default ? system.symbols[id].name : std::string_view();
        for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1)) {
            if (const auto own = groups_by_subject_.find(name.substr(0, dot)); own != groups_by_subject_.end()) {
                groups.insert(own->second.begin(), own->second.end());
            }
        }
    }
    for (std::set<SymbolId> followed; !open.empty();) {
        const SymbolId id = open.back();
        open.pop_back();
        Allowance::spend(100);
        if (bearings_[id].groups == Bearing::Count::one) {
            groups.insert(bearings_[id].group);
        } else if (bearings_[id].groups == Bearing::Count::several && followed.insert(id).second) {
            if (const std::size_t* own = group_of_.find(id)) {
                groups.insert(*own);
            }
            const std::vector<SymbolId> used = symbols_of(system.symbols[id].definition.value_or(0));
            open.insert(open.end(), used.begin(), used.end());
        }
    }
    return groups;
}

Relations Solver::relations_of(const Groups& groups) const {
    Relations found;
    for (const std::size_t group : groups) {
        for (const std::size_t i : groups_[group].equations) {
            found.push_back(relations_[i]);
        }
    }
    Allowance::spend(found.size() * (groups.size() > 1 ? 50 : 5));
    if (groups.size() > 1) {
        std::sort(found.begin(), found.end());
    }
    return found;
}

Relations Solver::relations_for(const std::vector<Expr>& expressions) const {
    return relations_of(groups_for(expressions));
}

bool Solver::is_spoiled(const std::vector<Expr>& expressions) const {
    const std::vector<SymbolId> mentioned = symbols_in(expressions);
    return std::any_of(mentioned.begin(), mentioned.end(), [&](SymbolId id) { return bearings_[id].is_spoiled; });
}

Solution& Solver::solution_for(const std::vector<Expr>& expressions) {
    const Groups groups = groups_for(expressions);
    Solution*& solution = solutions_by_groups_[groups];
    if (solution == nullptr) {
        solution = &solve(relations_of(groups));
    }
    return *solution;
}

Solution& Solver::solve(const Relations& relations) {
    std::unique_ptr<Solution>& solution = solutions_[relations];
    if (!solution) {
        solution = std::make_unique<Solution>(system, inliner, relations, budget);
    }
    return *solution;
}

} // namespace mech
