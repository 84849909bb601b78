#include "elaborate/relation_graph.hpp"

#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t steps_per_link = 100;

/// Pairs equations with unknowns of their own, by augmenting paths.
class Matching {
public:
    /// Whether the equation in these unknowns gets one. They must outlive the matching.
    bool add(const std::vector<SymbolId>& unknowns) {
        // Each unknown that is reached, with the one that its seeker would give up for it.
        std::map<SymbolId, std::optional<SymbolId>> instead_of;
        std::vector<SymbolId> queue;
        const auto reach = [&](const std::vector<SymbolId>& ids, std::optional<SymbolId> from) {
            Allowance::spend(steps_per_link * ids.size());
            std::copy_if(ids.begin(), ids.end(), std::back_inserter(queue),
                         [&](SymbolId id) { return instead_of.emplace(id, from).second; });
        };
        reach(unknowns, std::nullopt);
        for (std::size_t next = 0; next < queue.size(); ++next) { // NOLINT(modernize-loop-convert): it grows
            SymbolId id = queue[next];
            if (const auto holder = holders_.find(id); holder != holders_.end()) {
                reach(*holder->second, id);
                continue;
            }
            for (auto earlier = instead_of.at(id); earlier; earlier = instead_of.at(id)) {
                holders_[id] = holders_.at(*earlier);
                id = *earlier;
            }
            holders_[id] = &unknowns;
            return true;
        }
        return false;
    }

private:
    std::map<SymbolId, const std::vector<SymbolId>*> holders_;
};

} // namespace

RelationGraph::RelationGraph(const System& system, const std::set<std::size_t>& left_out) : system_(system) {
    for (std::size_t i = 0; i < system.relations.size(); ++i) {
        unknowns_.push_back(left_out.contains(i) ? std::vector<SymbolId>{}
                                                 : unknowns_in(system.relations[i].expression));
        for (const SymbolId id : unknowns_.back()) {
            relations_[id].push_back(i);
        }
    }
}

std::vector<SymbolId> RelationGraph::unknowns_in(const Expr& e) const {
    std::vector<SymbolId> ids = system_.reach(symbols_of(e));
    std::erase_if(
        ids, [&](SymbolId id) { return system_.symbols[id].definition || system_.symbols[id].role == Role::bound; });
    return ids;
}

std::vector<std::size_t> RelationGraph::linked(const std::vector<SymbolId>& ids, bool only_equations) const {
    std::set<std::size_t> found;
    std::set<SymbolId> seen(ids.begin(), ids.end());
    for (std::vector<SymbolId> open = ids; !open.empty();) {
        const auto own = relations_.find(open.back());
        open.pop_back();
        if (own == relations_.end()) {
            continue;
        }
        for (const std::size_t i : own->second) {
            Allowance::spend(steps_per_link);
            if ((!only_equations || system_.relations[i].is_equation) && found.insert(i).second) {
                std::copy_if(unknowns_[i].begin(), unknowns_[i].end(), std::back_inserter(open),
                             [&](SymbolId id) { return seen.insert(id).second; });
            }
        }
    }
    return {found.begin(), found.end()};
}

std::vector<std::size_t> RelationGraph::relations_linked_to(const std::vector<SymbolId>& ids) const {
    return linked(ids, false);
}

std::vector<std::size_t> RelationGraph::equations_behind(const std::vector<SymbolId>& ids) const {
    const std::vector<std::size_t> all = linked(ids, true);
    std::set<std::size_t> kept(all.begin(), all.end());
    std::map<SymbolId, std::size_t> uses;
    for (const std::size_t i : all) {
        for (const SymbolId id : unknowns_[i]) {
            ++uses[id];
        }
    }
    for (const SymbolId id : ids) {
        ++uses[id];
    }
    for (std::vector<std::size_t> open = all; !open.empty();) {
        const std::size_t i = open.back();
        open.pop_back();
        Allowance::spend(steps_per_link * unknowns_[i].size());
        const bool has_own =
            std::any_of(unknowns_[i].begin(), unknowns_[i].end(), [&](SymbolId id) { return uses[id] == 1; });
        if (!has_own || kept.erase(i) == 0) {
            continue;
        }
        for (const SymbolId id : unknowns_[i]) {
            if (--uses[id] == 1) {
                open.insert(open.end(), relations_.at(id).begin(), relations_.at(id).end());
            }
        }
    }
    return {kept.begin(), kept.end()};
}

bool RelationGraph::has_room_for(const std::vector<SymbolId>& unknowns) const {
    Matching matching;
    for (const std::size_t i : linked(unknowns, true)) {
        matching.add(unknowns_[i]);
    }
    return matching.add(unknowns);
}

} // namespace mech
