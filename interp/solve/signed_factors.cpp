#include "solve/signed_factors.hpp"

#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/scaling.hpp"

#include <algorithm>

namespace mech {
namespace {

/// The margin without the power of `x` that all its terms share, if there is one.
std::optional<Expr> without_factor(const Expr& margin, SymbolId x) {
    constexpr std::size_t max_degree = 8;
    auto powers = coefficients(margin, x, max_degree);
    if (!powers || powers->size() < 2 || !powers->front().is_zero()) {
        return std::nullopt;
    }
    powers->erase(powers->begin(),
                  std::find_if(powers->begin(), powers->end(), [](const Expr& c) { return !c.is_zero(); }));
    return from_coefficients(*powers, Expr::symbol(x));
}

} // namespace

Successors cancel_positive_factors(const State& state) {
    std::vector<SymbolId> positive;
    for (const Row& row : state.constraints) {
        if (const auto id = kept_positive(row.expression)) {
            positive.push_back(*id);
        }
    }
    std::sort(positive.begin(), positive.end());
    std::optional<State> next;
    for (std::size_t i = 0; i < state.constraints.size() && !positive.empty(); ++i) {
        const Expr& condition = state.constraints[i].expression;
        if (!is_inequality(condition) || is_linear(condition[0])) {
            continue;
        }
        for (const SymbolId id : symbols_of(condition)) {
            const auto margin = std::binary_search(positive.begin(), positive.end(), id)
                                    ? without_factor(condition[0], id)
                                    : std::nullopt;
            if (margin) {
                (next ? *next : next.emplace(state)).constraints[i].expression = apply(condition.op(), {*margin});
                break;
            }
        }
    }
    return next ? Successors({std::move(*next)}) : std::nullopt;
}

} // namespace mech
