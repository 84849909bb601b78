#include "math/rolle.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/segments.hpp"

namespace mech {
namespace {

/// Multiplied out, since the terms that the two integrals of a bending moment give then cancel.
Expr slope_of(const Expr& e, SymbolId x) {
    constexpr std::size_t max_terms = 200;
    const Expr slope = fold_constants(differentiate(e, x));
    return expand(slope, max_terms).value_or(slope);
}

bool loses_its_integrals(Expr e, SymbolId x) {
    constexpr int most_derivatives = 4;
    for (int order = 0; order < most_derivatives && has_binder(e); ++order) {
        if (first_switch(e) ||
            find_node(e, [](const Expr& node) { return node.is_binder() && !node.is(Op::integral); })) {
            return false;
        }
        const Expr slope = slope_of(e, x);
        if (slope.is(Op::undefined) || (has_binder(slope) && slope.size() > 2 * e.size())) {
            return false;
        }
        e = slope;
    }
    return !has_binder(e);
}

/// A rough integral is far cheaper, so only the last steps take the full one.
std::optional<Number> root_between(const Expr& e, const Number& a, const Number& b) {
    const auto rough = refine_bracket([&](const Number& at) { return try_evaluate_at(e, at, Care::rough); }, a, b);
    const auto full = [&](const Number& at) { return try_evaluate_at(e, at); };
    if (rough) {
        const Number reach = (rough->noise() * pow(2, 36) + abs(*rough) * pow(2, -36)).midpoint();
        const Number low = std::max(a, (*rough - reach).midpoint());
        const Number high = std::min(b, (*rough + reach).midpoint());
        const auto at = [&](const Number& end) { return try_evaluate_at(e, end, Care::rough).value_or(0).sign(); };
        if (at(low) * at(high) < 0) {
            return refine_bracket(full, low, high);
        }
    }
    return refine_bracket(full, a, b);
}

} // namespace

std::optional<Roots> roots_by_slope(const Expr& e, SymbolId x, const Bounds& range) {
    if (!range.low || !range.high || !has_binder(e) || !loses_its_integrals(e, x)) {
        return std::nullopt;
    }
    const Roots flat = real_roots(slope_of(e, x), x, range);
    Roots fences = singular_points(e, x, range);
    fences.values.insert(fences.values.end(), flat.values.begin(), flat.values.end());
    fences.values.insert(fences.values.end(), {*range.low, *range.high});
    sort_distinct(fences.values);
    Roots roots{{}, fences.complete && (flat.complete || flat.continuum)};
    int sign_before = 0;
    for (std::size_t i = 0; i < fences.values.size(); ++i) {
        const Number& fence = fences.values[i];
        auto value = try_evaluate_at(e, fence, Care::rough);
        value = value && value->is_zero() ? try_evaluate_at(e, fence) : value;
        if (!value) {
            return std::nullopt;
        }
        if (value->is_zero()) {
            roots.values.push_back(fence);
            roots.continuum = i > 0 && sign_before == 0 ? std::optional(fence) : roots.continuum;
        } else if (value->sign() == -sign_before) {
            const auto root = root_between(e, fences.values[i - 1], fence);
            roots.complete = roots.complete && root;
            roots.values.insert(roots.values.end(), root ? 1 : 0, root.value_or(0));
        }
        sign_before = value->sign();
    }
    return roots;
}

} // namespace mech
