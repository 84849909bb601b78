#include "solve/root_search.hpp"

#include "math/rewrite.hpp"
#include "solve/landscape.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

/// Units of the budget: after the first, a search that has a root stops; after the second, any search does.
constexpr std::int64_t work_with_a_root = 400'000;
constexpr std::int64_t work_without = 2'400'000;
constexpr int starts_after_last_find = 64;
constexpr int max_starts = 1500;
/// In all, over the unknowns: a long list of roots of a large system helps nobody.
constexpr std::size_t max_values = 240;

class Search {
public:
    Search(const State& state, const std::vector<SymbolId>& unknowns, Effort& effort)
        : state_(state), effort_(effort), landscape_(equations_of(state), unknowns, state, effort) {}

    FoundRoots run() {
        const std::int64_t budget_at_start = effort_.budget.left();
        const auto has_time = [&] {
            return budget_at_start - effort_.budget.left() < (has_found() ? work_with_a_root : work_without);
        };
        int last_find = 0;
        for (int attempt = 0;
             attempt < max_starts && has_time() && found_.points.size() * landscape_.unknowns.size() < max_values;
             ++attempt) {
            if (has_found() && attempt > last_find + starts_after_last_find) {
                break;
            }
            if (const auto rough = descend(landscape_, landscape_.start(attempt));
                rough && admit(landscape_.in_one_turn(*rough))) {
                last_find = attempt;
            }
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] bool has_found() const { return !found_.points.empty() || found_.continuum; }

    static std::vector<Expr> equations_of(const State& state) {
        std::vector<Expr> equations;
        equations.reserve(state.equations.size());
        for (const Row& row : state.equations) {
            equations.push_back(row.expression);
        }
        return equations;
    }

    bool admit(const Point& rough) {
        const Point reach = landscape_.reach(rough);
        for (std::size_t j = 0; j < rough.size(); ++j) {
            const double slack = 1e-4 * reach[j];
            if (rough[j] < landscape_.bounds[j].low - slack || rough[j] > landscape_.bounds[j].high + slack) {
                return false;
            }
        }
        const auto is_known = [&](const Point& x, double tolerance) {
            return std::any_of(tried_.begin(), tried_.end(),
                               [&](const Point& other) { return landscape_.are_close(x, other, tolerance); });
        };
        if (is_known(rough, 1e-7) || near_singular_root(rough, reach)) {
            return false;
        }
        const auto root = polish(landscape_, rough);
        const bool is_new = root && !is_known(to_doubles(*root), 1e-12);
        tried_.push_back(rough);
        if (!is_new) {
            return false;
        }
        tried_.push_back(to_doubles(*root));
        if (!landscape_.are_close(rough, tried_.back(), 1e-9)) {
            singular_.push_back(tried_.back());
        }
        Values point = values_at(landscape_.unknowns, *root);
        const State checked = state_.with(point);
        if (std::any_of(checked.constraints.begin(), checked.constraints.end(),
                        [](const Row& row) { return !row.expression.is_one(); })) {
            return false;
        }
        if (!neighbours_of(landscape_, *root, root->size()).empty()) {
            return !std::exchange(found_.continuum, true);
        }
        found_.points.push_back(std::move(point));
        return true;
    }

    /// Doubles stop well short of a singular root, and each time somewhere else.
    [[nodiscard]] bool near_singular_root(const Point& rough, const Point& reach) const {
        return std::any_of(singular_.begin(), singular_.end(), [&](const Point& root) {
            for (std::size_t j = 0; j < root.size(); ++j) {
                if (std::abs(root[j] - rough[j]) > 1e-5 * reach[j]) {
                    return false;
                }
            }
            return true;
        });
    }

    const State& state_;
    Effort& effort_;
    Landscape landscape_;
    std::vector<Point> tried_;
    std::vector<Point> singular_;
    FoundRoots found_;
};

} // namespace

FoundRoots search_for_roots(const State& state, const std::vector<SymbolId>& unknowns, Effort& effort) {
    return Search(state, unknowns, effort).run();
}

} // namespace mech
