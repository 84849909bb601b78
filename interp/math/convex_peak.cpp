#include "math/convex_peak.hpp"

#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"

#include <algorithm>

namespace mech {
namespace {

const Expr& term_of(const Expr& e) {
    return e.is(Op::sum) && e.operands().size() == 1 ? e[0] : e;
}

bool is_affine(const Expr& e, SymbolId x) {
    const auto bends = [&](const Expr& node) { return (is_switch(node) || node.is_binder()) && contains(node, x); };
    return !find_node(e, bends) && !contains(differentiate(e, x), x);
}

/// A magnitude or a resultant of what is linear in `x`.
bool is_norm(const Expr& body, SymbolId x) {
    if (body.factors().size() != 1 || looks_negative(body)) {
        return false;
    }
    const Expr& f = body.factors()[0];
    if (f.is(Op::abs)) {
        return is_affine(f[0], x);
    }
    const std::vector<Expr> squares =
        f.is(Op::power) && f[1] == Number::ratio(1, 2) ? f[0].terms() : std::vector<Expr>{};
    return !squares.empty() && std::all_of(squares.begin(), squares.end(), [&](const Expr& square) {
        return square.factors().size() == 1 && !looks_negative(square) && square.factors()[0].exponent() == 2 &&
               is_affine(square.factors()[0].base(), x);
    });
}

/// A secant through two points beyond a root of a convex function meets zero short of that root, so the steps close in
/// from outside. If the function turns up again first, it has no root.
std::optional<Number> outermost_root(const Expr& convex, int side) {
    constexpr int most_steps = 60;
    Number before = (pow(10, 30) * 2 * side).midpoint();
    Number x = (before / 2).midpoint();
    Number height_before = evaluate_at(convex, before);
    for (int step = 0; step < most_steps; ++step) {
        const Number height = evaluate_at(convex, x);
        const Number slope = ((height.midpoint() - height_before.midpoint()) / (x - before)).midpoint();
        if (height.is_zero()) {
            return (x - height.midpoint() / slope).with_noise(height.noise() / abs(slope));
        }
        if (height >= height_before) {
            return std::nullopt;
        }
        // Rounding at the far start can carry the first step just past the root, which is then bracketed.
        if (height.sign() < 0) {
            return refine_bracket([&](const Number& at) { return try_evaluate_at(convex, at); }, x, before);
        }
        before = std::exchange(x, (x - height.midpoint() / slope).midpoint());
        height_before = height;
    }
    throw LimitError("this limit on a greatest value is only just met, and mech cannot tell where");
}

} // namespace

bool is_convex_peak(const Expr& e, SymbolId x) {
    const Expr flat = sum({e});
    const Expr& term = term_of(flat);
    if (term.factors().size() != 1 || !term.factors()[0].is(Op::maximum)) {
        return false;
    }
    const Expr& peak = term.factors()[0];
    return !contains(peak[2], x) && !contains(peak[3], x) && is_norm(peak[0], x);
}

std::vector<Number> roots_of_convex_peak(const Expr& e) {
    const Expr flat = sum({e});
    const Expr convex = looks_negative(term_of(flat)) ? -flat : flat;
    std::vector<Number> roots;
    for (const int side : {-1, 1}) {
        if (const auto root = outermost_root(convex, side)) {
            roots.push_back(root->is_zero() ? Number() : nearby_fraction(*root, 1'000'000).value_or(*root));
        }
    }
    return roots;
}

} // namespace mech
