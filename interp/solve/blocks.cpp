// Coupled nonlinear equations. Substitution and resultants reduce them to one unknown, where every root can
// be found; only what resists both goes to the numerical search.
#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/root_search.hpp"
#include "solve/state.hpp"

#include <algorithm>
#include <utility>

namespace mech {
namespace {

constexpr std::size_t max_torn_unknowns = 16;
constexpr std::uint32_t max_torn_size = 2500;
constexpr std::uint32_t max_cleared_size = 60;
constexpr std::size_t max_degree = 8;
constexpr std::size_t max_terms = 600;

/// An equation read as coefficient * unknown + rest = 0.
struct Pivot {
    std::size_t equation;
    SymbolId unknown;
    Expr coefficient;
    Expr rest;
};

std::optional<Pivot> best_pivot(const std::vector<Expr>& equations, bool constant_only) {
    std::optional<Pivot> best;
    const auto cost = [&](const Pivot& pivot) {
        // Replacing an unknown is cheap where it occurs only linearly.
        const auto buried = std::count_if(equations.begin(), equations.end(),
                                          [&](const Expr& e) { return !coefficients(e, pivot.unknown, 1); });
        return std::tuple(buried > 0, !pivot.coefficient.is_number(), pivot.coefficient.size() + pivot.rest.size());
    };
    for (std::size_t i = 0; i < equations.size(); ++i) {
        for (const SymbolId unknown : symbols_of(equations[i])) {
            auto line = coefficients(equations[i], unknown, 1);
            if (!line && !constant_only && equations[i].size() < max_cleared_size) {
                // 1/E = a + b is linear in E once it is cleared.
                line = coefficients(as_quotient(equations[i]).numerator, unknown, 1);
            }
            if (line && line->size() == 2 && (!constant_only || line->back().is_number())) {
                const Pivot pivot{i, unknown, line->back(), line->front()};
                best = !best || cost(pivot) < cost(*best) ? pivot : best;
            }
        }
    }
    return best;
}

/// Another equation with the pivot's unknown put in, and its denominator cleared if that is easy.
Expr torn(const Expr& e, const Pivot& pivot) {
    const auto powers = pivot.coefficient.is_number() ? std::nullopt : coefficients(e, pivot.unknown, 4);
    if (!powers) {
        return substitute(e, pivot.unknown, -pivot.rest / pivot.coefficient);
    }
    std::vector<Expr> terms;
    const int degree = static_cast<int>(powers->size()) - 1;
    for (int k = 0; k <= degree; ++k) {
        terms.push_back((*powers)[static_cast<std::size_t>(k)] * power(-pivot.rest, k) *
                        power(pivot.coefficient, degree - k));
    }
    return sum(terms);
}

/// A trial run: whether substitution gets down to `left` equations without swelling.
bool can_tear(std::vector<Expr> equations, std::size_t left) {
    while (equations.size() > left) {
        const auto pivot = best_pivot(equations, false);
        if (!pivot) {
            return false;
        }
        equations.erase(equations.begin() + static_cast<std::ptrdiff_t>(pivot->equation));
        for (Expr& e : equations) {
            if ((e = torn(e, *pivot)).size() > max_torn_size) {
                return false;
            }
        }
    }
    return true;
}

/// Dividing by the coefficient loses the solutions where it is zero, so those are a second case.
std::vector<State> tear(const State& state, std::size_t row, const Pivot& pivot) {
    std::vector<State> cases{state};
    cases[0].equations.erase(cases[0].equations.begin() + static_cast<std::ptrdiff_t>(row));
    for (Row& other : cases[0].equations) {
        other.expression = fold_constants(torn(other.expression, pivot));
    }
    cases[0].assign({{pivot.unknown, -pivot.rest / pivot.coefficient}});
    if (state.enclosure_of(pivot.coefficient).holds(0)) {
        cases[0].constraints.push_back({negation(equals_zero(pivot.coefficient))});
        cases.push_back(state);
        cases[1].equations[row] = {pivot.coefficient};
        cases[1].equations.push_back({pivot.rest});
        cases[1].may_round = false;
    }
    return cases;
}

/// A polynomial without `x` that vanishes wherever both do: the end of their pseudo-remainder sequence.
std::optional<Expr> without(Expr a, Expr b, SymbolId x) {
    for (;;) {
        auto first = coefficients(a, x, 2 * max_degree);
        auto second = coefficients(b, x, 2 * max_degree);
        if (!first || !second) {
            return std::nullopt;
        }
        if (first->size() < second->size()) {
            std::swap(first, second);
            std::swap(a, b);
        }
        if (second->size() == 1) {
            return b.is_zero() ? std::nullopt : std::optional(b);
        }
        const Expr lead = std::exchange(first->back(), 0);
        const Expr other_lead = std::exchange(second->back(), 0);
        const Expr unknown = Expr::symbol(x);
        const auto rest = expand(other_lead * from_coefficients(*first, unknown) -
                                     lead * power(unknown, static_cast<int>(first->size() - second->size())) *
                                         from_coefficients(*second, unknown),
                                 max_terms);
        if (!rest) {
            return std::nullopt;
        }
        a = *rest;
    }
}

/// A polynomial in the first unknown alone that holds at every solution, and perhaps elsewhere.
std::optional<Expr> resultant(std::vector<Expr> equations, const std::vector<SymbolId>& unknowns) {
    for (Expr& e : equations) {
        const auto expanded = expand(as_quotient(e).numerator, max_terms);
        if (!expanded || std::any_of(unknowns.begin(), unknowns.end(),
                                     [&](SymbolId x) { return !coefficients(*expanded, x, max_degree); })) {
            return std::nullopt;
        }
        e = *expanded;
    }
    for (std::size_t k = unknowns.size(); k-- > 1;) {
        const auto degree = [&](const Expr& e) {
            return contains(e, unknowns[k]) ? coefficients(e, unknowns[k], max_terms).value().size() : max_terms;
        };
        std::iter_swap(std::min_element(equations.begin(), equations.end(),
                                        [&](const Expr& a, const Expr& b) { return degree(a) < degree(b); }),
                       equations.end() - 1);
        const Expr simplest = equations.back();
        equations.pop_back();
        for (Expr& e : equations) {
            const auto reduced = contains(e, unknowns[k]) ? without(e, simplest, unknowns[k]) : e;
            if (!reduced) {
                return std::nullopt;
            }
            e = *reduced;
        }
    }
    constexpr std::size_t highest = 40;
    return coefficients(equations[0], unknowns[0], highest) ? std::optional(equations[0]) : std::nullopt;
}

Successors search(State& state, const Block& block, Effort& effort) {
    const auto inside = [&](const Row& row) {
        const std::vector<SymbolId> ids = symbols_of(row.expression);
        return std::includes(block.unknowns.begin(), block.unknowns.end(), ids.begin(), ids.end());
    };
    State part;
    std::copy_if(state.equations.begin(), state.equations.end(), std::back_inserter(part.equations), inside);
    std::copy_if(state.constraints.begin(), state.constraints.end(), std::back_inserter(part.constraints), inside);
    FoundRoots found = search_for_roots(part, block.unknowns, effort);
    if (found.points.empty() && !found.continuum && part.equations.size() > block.equations.size()) {
        // The surplus equations may only be rounded, which is judged when the rest is solved.
        part.equations.clear();
        for (const std::size_t i : block.equations) {
            part.equations.push_back(state.equations[i]);
        }
        found = search_for_roots(part, block.unknowns, effort);
    }
    effort.incomplete = true;
    std::vector<State> successors;
    if (found.continuum) {
        for (Row& row : successors.emplace_back(state).equations) {
            row.stuck = row.stuck || inside(row);
        }
    }
    state.may_tear = true;
    state.untorn = nullptr;
    for (const std::size_t i : block.equations) {
        state.equations[i].expression = 0;
    }
    for (const Values& point : found.points) {
        successors.push_back(state.with(point));
    }
    return successors;
}

std::vector<Expr> expressions_of(const State& state, const std::vector<std::size_t>& rows) {
    std::vector<Expr> equations;
    equations.reserve(rows.size());
    for (const std::size_t i : rows) {
        equations.push_back(state.equations[i].expression);
    }
    return equations;
}

} // namespace

Successors solve_block(State& state, Effort& effort) {
    Incidence incidence = incidence_of(state.equations);
    for (std::size_t i = 0; i < incidence.size(); ++i) {
        if (state.equations[i].stuck) {
            incidence[i].clear();
        }
    }
    const std::vector<Block> blocks = square_blocks(incidence);
    if (blocks.empty()) {
        return std::nullopt;
    }
    const Block& block = blocks[0];
    const std::vector<Expr> equations = expressions_of(state, block.equations);
    if (state.may_tear && equations.size() > 1 && equations.size() <= max_torn_unknowns) {
        effort.budget.spend(equations.size() * equations.size() * 500);
        const std::size_t left = can_tear(equations, 1) ? 1 : 0;
        if (left == 0 && equations.size() <= 3) {
            if (const auto polynomial = resultant(equations, block.unknowns)) {
                state.equations.push_back({*polynomial});
                state.may_round = false;
                return std::vector{state};
            }
        }
        if (left == 1) {
            if (!state.untorn) {
                State whole = state;
                whole.may_tear = false;
                state.untorn = std::make_shared<const State>(std::move(whole));
            }
            const Pivot pivot = best_pivot(equations, false).value();
            return tear(state, block.equations[pivot.equation], pivot);
        }
    }
    return search(state, block, effort);
}

Successors solve_round_peaks(const State& state) {
    for (Block& group : connected_groups(incidence_of(state.equations))) {
        const std::size_t peaks =
            std::erase_if(group.equations, [&](std::size_t i) { return has_binder(state.equations[i].expression); });
        const std::vector<Expr> equations = expressions_of(state, group.equations);
        if (peaks > 0 && !equations.empty() && equations.size() <= max_torn_unknowns && can_tear(equations, 0)) {
            const Pivot pivot = best_pivot(equations, false).value();
            return tear(state, group.equations[pivot.equation], pivot);
        }
    }
    return std::nullopt;
}

Successors solve_loose(const State& state) {
    std::vector<Row> rows = state.equations;
    rows.insert(rows.end(), state.constraints.begin(), state.constraints.end());
    for (Block& group : connected_groups(incidence_of(rows))) {
        std::erase_if(group.equations, [&](std::size_t i) { return i >= state.equations.size(); });
        const std::vector<Expr> equations = expressions_of(state, group.equations);
        // A division brings poles, which pay only if they leave one unknown, where the search is complete.
        const bool leaves_one = group.unknowns.size() == equations.size() + 1;
        const bool may_divide = leaves_one && equations.size() <= max_torn_unknowns && can_tear(equations, 0);
        const auto pivot = best_pivot(equations, !may_divide);
        if (pivot && pivot->rest.size() <= max_torn_size) {
            return tear(state, group.equations[pivot->equation], *pivot);
        }
    }
    return std::nullopt;
}

} // namespace mech
