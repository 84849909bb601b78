#include "solve/structure.hpp"
#include "math/flat_map.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <unordered_map>

namespace mech {
namespace {

constexpr std::size_t none = static_cast<std::size_t>(-1);

class Matching {
public:
    explicit Matching(const Incidence& incidence) : incidence_(incidence), unknown_of_(incidence.size()) {
        for (std::size_t equation = 0; equation < incidence.size(); ++equation) {
            augment(equation);
        }
    }

    [[nodiscard]] std::size_t equation_of(SymbolId unknown) const {
        const auto found = equation_of_.find(unknown);
        return found != equation_of_.end() ? found->second : none;
    }
    [[nodiscard]] const std::optional<SymbolId>& unknown_of(std::size_t equation) const {
        return unknown_of_[equation];
    }

private:
    /// Breadth first along alternating paths, to an unknown that is still free.
    void augment(std::size_t start) {
        std::unordered_map<SymbolId, std::size_t> reached_from;
        std::vector<std::size_t> queue{start};
        for (std::size_t next = 0; next < queue.size(); ++next) {
            Allowance::spend(60 * incidence_[queue[next]].size());
            for (const SymbolId unknown : incidence_[queue[next]]) {
                if (!reached_from.emplace(unknown, queue[next]).second) {
                    continue;
                }
                if (equation_of(unknown) != none) {
                    queue.push_back(equation_of(unknown));
                    continue;
                }
                for (std::optional<SymbolId> free = unknown; free;) {
                    const std::size_t equation = reached_from[*free];
                    equation_of_[*free] = equation;
                    std::swap(free, unknown_of_[equation]);
                }
                return;
            }
        }
    }

    const Incidence& incidence_;
    std::vector<std::optional<SymbolId>> unknown_of_;
    std::unordered_map<SymbolId, std::size_t> equation_of_;
};

/// Tarjan's algorithm, with a stack of its own. A component comes out after those that it needs.
class Components {
public:
    Components(const Incidence& incidence, const Matching& matching)
        : incidence_(incidence), matching_(matching), number_(incidence.size(), none), lowest_(incidence.size()),
          state_(incidence.size()) {}

    std::vector<Block> run() {
        for (std::size_t root = 0; root < incidence_.size(); ++root) {
            if (number_[root] == none && matching_.unknown_of(root)) {
                for (enter(root); !path_.empty();) {
                    advance();
                }
            }
        }
        return std::move(blocks_);
    }

private:
    enum class State : std::uint8_t { open, determined, loose };

    void enter(std::size_t equation) {
        number_[equation] = lowest_[equation] = count_++;
        path_.emplace_back(equation, 0);
        open_.push_back(equation);
    }

    void advance() {
        auto& [equation, next] = path_.back();
        if (next == incidence_[equation].size()) {
            if (lowest_[equation] == number_[equation]) {
                close(equation);
            }
            path_.pop_back();
            return;
        }
        const std::size_t needed = matching_.equation_of(incidence_[equation][next]);
        if (needed != none && number_[needed] == none) {
            enter(needed);
            return;
        }
        if (needed != none && state_[needed] == State::open) {
            lowest_[equation] = std::min(lowest_[equation], lowest_[needed]);
        }
        ++next;
    }

    void close(std::size_t root) {
        Block block;
        bool loose = false;
        do {
            block.equations.push_back(open_.back());
            open_.pop_back();
            block.unknowns.push_back(matching_.unknown_of(block.equations.back()).value());
            for (const SymbolId unknown : incidence_[block.equations.back()]) {
                loose = loose || matching_.equation_of(unknown) == none ||
                        state_[matching_.equation_of(unknown)] == State::loose;
            }
        } while (block.equations.back() != root);
        for (const std::size_t equation : block.equations) {
            state_[equation] = loose ? State::loose : State::determined;
        }
        if (!loose) {
            std::sort(block.equations.begin(), block.equations.end());
            std::sort(block.unknowns.begin(), block.unknowns.end());
            blocks_.push_back(std::move(block));
        }
    }

    const Incidence& incidence_;
    const Matching& matching_;
    std::vector<std::size_t> number_;
    std::vector<std::size_t> lowest_;
    std::vector<State> state_;
    std::vector<std::pair<std::size_t, std::size_t>> path_;
    std::vector<std::size_t> open_;
    std::size_t count_ = 0;
    std::vector<Block> blocks_;
};

} // namespace

std::vector<Block> square_blocks(const Incidence& incidence) {
    const Matching matching(incidence);
    return Components(incidence, matching).run();
}

std::vector<Block> connected_groups(const Incidence& incidence) {
    std::vector<std::size_t> leader(incidence.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto find = [&](std::size_t at) {
        while (leader[at] != at) {
            at = leader[at] = leader[leader[at]];
        }
        return at;
    };
    FlatMap<SymbolId, std::size_t> first_use;
    first_use.reserve(incidence.size());
    for (std::size_t equation = 0; equation < incidence.size(); ++equation) {
        for (const SymbolId unknown : incidence[equation]) {
            const std::size_t a = find(first_use.add(unknown, equation));
            const std::size_t b = find(equation);
            leader[std::max(a, b)] = std::min(a, b);
        }
    }
    std::vector<Block> groups;
    std::vector<std::size_t> place(incidence.size());
    for (std::size_t equation = 0; equation < incidence.size(); ++equation) {
        if (find(equation) == equation) {
            place[equation] = groups.size();
            groups.emplace_back();
        }
        groups[place[find(equation)]].equations.push_back(equation);
    }
    for (const auto& [unknown, equation] : first_use) {
        groups[place[find(equation)]].unknowns.push_back(unknown);
    }
    for (Block& group : groups) {
        std::sort(group.unknowns.begin(), group.unknowns.end());
    }
    return groups;
}

} // namespace mech
