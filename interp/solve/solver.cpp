#include "solve/solver.hpp"

#include "math/calculus_log.hpp"

#include <algorithm>

namespace mech {
namespace {

Relations joined(Relations relations, const Relations& more) {
    relations.insert(relations.end(), more.begin(), more.end());
    return relations;
}

} // namespace

Solver::Solver(const System& problem, Budget& allowance, const Pins& pins)
    : system(problem), budget(allowance), inliner(problem, pins, Substitution::Constants::numeric),
      sizes(problem, inliner, allowance) {
    Allowance::spend(20 * system.symbols.size() + 300 * system.relations.size());
    const CalculusLog log(system.unproved);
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
        if (std::any_of(block.equations.begin(), block.equations.end(),
                        [&](std::size_t i) { return sizes.is_open_size(*relations_[i]); })) {
            groups_with_open_sizes_.insert(group);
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
        const Symbol& symbol = system.symbols[id];
        for (PartRef part = symbol.is_default ? symbol.field.owner : std::nullopt; part;
             part = system.parts[*part].holder) {
            if (const auto own = groups_by_subject_.find(part); own != groups_by_subject_.end()) {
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

std::vector<std::size_t> Solver::structures_apart_from(const std::vector<Expr>& asked) const {
    const Groups involved = groups_for(asked);
    std::vector<std::size_t> found;
    for (std::size_t group = 0; group < groups_.size(); ++group) {
        const Block& block = groups_[group];
        if (!involved.contains(group) &&
            std::any_of(block.equations.begin(), block.equations.end(),
                        [&](std::size_t i) { return relations_[i]->origin.is_balance(); }) &&
            !bearings_[block.unknowns[0]].is_spoiled) {
            found.push_back(group);
        }
    }
    return found;
}

Solution& Solver::solution_for(const std::vector<Expr>& expressions) {
    const Groups groups = groups_for(expressions);
    const bool has_open_size = std::any_of(groups.begin(), groups.end(),
                                           [&](std::size_t group) { return groups_with_open_sizes_.contains(group); });
    return has_open_size ? solution_with_sizes(groups, expressions) : solution_as_stated(groups);
}

Solution& Solver::solution_of(std::size_t structure) {
    return solution_with_sizes({structure}, {});
}

Solution& Solver::solution_as_stated(const Groups& groups) {
    Solution*& solution = solutions_by_groups_[groups];
    if (solution == nullptr) {
        Solution& whole = solve(relations_of(groups));
        Solution* rest = whole.branches.empty() ? solution_without_undefined(whole.relations) : nullptr;
        solution = rest != nullptr ? rest : &whole;
    }
    return *solution;
}

/// If no stock size fits, the equations about the size that was chosen say nothing, and the loads are still known.
Solution* Solver::solution_without_undefined(const Relations& relations) {
    Relations sure = relations;
    std::erase_if(sure, [&](const Relation* relation) {
        return find_node(inliner(*relation), [](const Expr& node) { return node.is(Op::undefined); }).has_value();
    });
    if (sure.size() == relations.size()) {
        return nullptr;
    }
    Solution& known = solve(sure);
    std::string reason;
    Relations kept = relations;
    std::erase_if(kept, [&](const Relation* relation) {
        const auto is_undefined = [&](const Branch& branch) {
            const Expr value = known.resolve(branch, relation->expression);
            reason = value.is(Op::undefined) ? value.reason() : reason;
            return value.is(Op::undefined);
        };
        // What has no value as it is written is a fault of the script, not an outcome of solving.
        return !known.branches.empty() && !inliner(*relation).is(Op::undefined) &&
               std::all_of(known.branches.begin(), known.branches.end(), is_undefined);
    });
    if (kept.size() == relations.size()) {
        return nullptr;
    }
    Solution& rest = solve(kept);
    rest.undefined_part = reason;
    return &rest;
}

Solution& Solver::solution_with_sizes(const Groups& groups, const std::vector<Expr>& asked) {
    const Relations relations = relations_of(groups);
    Relations limits = sizes.strict_limits(relations, asked);
    if (!limits.empty() && sizes.limit_a_scale(relations, limits)) {
        return solve(joined(relations, limits));
    }
    // Most often the other givens fix the sizes, and every question shares the one solution.
    Solution& stated = solution_as_stated(groups);
    std::erase_if(limits, [&](const Relation* limit) {
        std::set<std::optional<int>> signs;
        for (const Branch& branch : stated.branches) {
            const Expr size = stated.resolve(branch, limit->expression[0]);
            signs.insert(size.is_number() ? std::optional(size.value().sign()) : std::nullopt);
        }
        return signs.empty() || (signs.size() == 1 && *signs.begin());
    });
    if (limits.empty()) {
        return stated;
    }
    Solution& strict = solve(joined(stated.relations, limits));
    strict.undefined_part = stated.undefined_part;
    return strict.branches.empty() ? stated : strict;
}

Solution* Solver::solution_at_scale(const std::vector<Expr>& expressions) {
    const Relations& relations = solution_for(expressions).relations;
    const Relations limits = sizes.scale_limits(relations, expressions);
    Solution* solution = limits.empty() ? nullptr : &solve(joined(relations, limits));
    return solution != nullptr && !solution->branches.empty() ? solution : nullptr;
}

std::shared_ptr<Solution> Solver::optimisation(const Relations& relations, const Expr& objective) {
    const auto solved = [&](const Relations& all) {
        return std::make_shared<Solution>(system, inliner, all, budget, objective);
    };
    const Relations limits = sizes.strict_limits(relations, {objective});
    const Relations strict = joined(relations, limits);
    if (const Relations scales = sizes.scale_limits(strict, {objective}); !scales.empty()) {
        if (auto solution = solved(joined(strict, scales)); !solution->branches.empty()) {
            return solution;
        }
    }
    auto solution = solved(strict);
    const bool may_be_zero = solution->branches.empty() && !limits.empty() && !sizes.limit_a_scale(relations, limits);
    return may_be_zero ? solved(relations) : solution;
}

Solution& Solver::solve(const Relations& relations) {
    std::unique_ptr<Solution>& solution = solutions_[relations];
    if (!solution) {
        solution = std::make_unique<Solution>(system, inliner, relations, budget);
    }
    return *solution;
}

} // namespace mech
