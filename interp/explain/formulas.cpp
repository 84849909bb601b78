#include "explain/formulas.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/rearrange.hpp"
#include "math/simplify.hpp"

#include <algorithm>

namespace mech::explain {
namespace {

/// Past this, a formula teaches nothing.
constexpr std::uint32_t longest_formula = 70;
constexpr std::uint32_t longest_residual = 400;

/// With a general number for whatever has no value.
std::optional<Number> sample(const Expr& e, const Tidier& tidy) {
    try {
        return Evaluator([&](SymbolId id) { return tidy.value(id).value_or(Number::ratio(311 + id * 37 % 211, 977)); })(
            e);
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::optional<Expr> linear_root(SymbolId x, const Expr& residual, const Tidier& tidy) {
    const auto line = coefficients(residual, x, 1);
    return line && line->size() == 2 && !sample(line->back(), tidy).value_or(0).is_zero()
               ? std::optional(-line->front() / line->back())
               : std::nullopt;
}

Expr tidiest(const Expr& formula, const Tidier& tidy) {
    const Expr simple = simplify(formula, [&](SymbolId id) { return tidy.value(id).value_or(0).sign(); });
    const bool has_root = find_node(formula, [](const Expr& e) {
                              return e.is(Op::power) && e[1].is_number() && !e[1].value().is_integer();
                          }).has_value();
    const bool is_better =
        simple.size() <= formula.size() * (has_root ? 2 : 1) || symbols_of(simple).size() < symbols_of(formula).size();
    return is_better && sample(simple, tidy) == sample(formula, tidy) ? simple : formula;
}

} // namespace

std::optional<Expr> formula_for(SymbolId x, const Expr& residual, const Tidier& tidy) {
    if (residual.size() > longest_residual || has_binder(residual)) {
        return std::nullopt;
    }
    try {
        const auto value = tidy.value(x);
        const auto linear = linear_root(x, residual, tidy);
        for (const Expr& root : linear
                                    ? std::vector{*linear}
                                    : (value ? rearrange(residual, x) : std::nullopt).value_or(std::vector<Expr>{})) {
            if (!value || sample(root, tidy) == value) {
                const Expr formula = root.size() <= longest_residual ? tidiest(root, tidy) : root;
                return formula.size() <= longest_formula ? std::optional(formula) : std::nullopt;
            }
        }
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::optional<Elimination> eliminate_for(SymbolId x, const std::vector<Expr>& residuals,
                                         const std::vector<SymbolId>& unknowns, const Tidier& tidy) {
    std::vector<Elimination> rows;
    rows.reserve(residuals.size());
    for (std::size_t i = 0; i < residuals.size(); ++i) {
        rows.push_back({residuals[i], {i}});
    }
    const auto others_in = [&](const Expr& e) {
        return std::count_if(unknowns.begin(), unknowns.end(), [&](SymbolId id) { return id != x && contains(e, id); });
    };
    while (true) {
        for (const Elimination& row : rows) {
            // An unknown that nothing fixes, such as a weight, may cancel.
            const auto formula = contains(row.formula, x) && others_in(row.formula) <= (rows.size() == 1 ? 2 : 0)
                                     ? formula_for(x, row.formula, tidy)
                                     : std::nullopt;
            if (formula && others_in(*formula) == 0) {
                return Elimination{*formula, row.used};
            }
        }
        std::optional<std::tuple<std::size_t, SymbolId, Expr>> best;
        for (std::size_t i = 0; i < rows.size() && rows.size() > 1; ++i) {
            for (const SymbolId id : unknowns) {
                const auto root = id != x && rows[i].formula.size() <= longest_residual
                                      ? linear_root(id, rows[i].formula, tidy)
                                      : std::nullopt;
                if (root && (!best || root->size() < std::get<2>(*best).size())) {
                    best = {i, id, *root};
                }
            }
        }
        if (!best) {
            return std::nullopt;
        }
        const auto& [pivot, id, root] = *best;
        const std::vector<std::size_t> used = rows[pivot].used;
        rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(pivot));
        for (Elimination& row : rows) {
            if (contains(row.formula, id)) {
                row.formula = substitute(row.formula, id, root);
                row.used.insert(row.used.end(), used.begin(), used.end());
            }
        }
    }
}

std::vector<std::size_t> independent(const std::vector<Expr>& residuals, const Incidence& unknowns,
                                     const Tidier& tidy) {
    using Slopes = std::map<SymbolId, Number>;
    std::map<SymbolId, Slopes> pivots;
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
        Slopes slopes;
        for (const SymbolId id : unknowns[i]) {
            slopes[id] = has_binder(residuals[i]) ? Number::ratio(id + 7, 11)
                                                  : sample(differentiate(residuals[i], id), tidy).value_or(1);
        }
        for (; !slopes.empty(); slopes.erase(slopes.begin())) {
            const auto [id, slope] = *slopes.begin();
            if (slope.is_zero()) {
                continue;
            }
            const auto [pivot, is_new] = pivots.try_emplace(id, slopes);
            if (is_new) {
                kept.push_back(i);
                break;
            }
            for (const auto& [other, part] : pivot->second) {
                slopes[other] -= part * slope / pivot->second.begin()->second;
            }
        }
    }
    return kept;
}

} // namespace mech::explain
