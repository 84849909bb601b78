#include "math/isolate.hpp"

#include "math/primitive.hpp"
#include "math/rewrite.hpp"

namespace mech {
namespace {

Undone undo_power(const Expr& e, const Expr& value, bool in_base) {
    if (!in_base) {
        return {e[1], {ln(value) / ln(e[0])}, {}};
    }
    const Expr root = power(value, 1 / e[1]);
    if (!e[1].is_number() || !e[1].value().is_integer()) {
        return {e[0], {root}, {}};
    }
    if (abs(e[1].value()).is_one()) {
        return {e[0], {root}, {}};
    }
    if ((e[1].value() / 2).is_integer()) {
        return {e[0], {-root, root}, {}};
    }
    if (abs(e[1].value()) == 3) {
        return {e[0], {apply(Op::cbrt, {power(value, e[1].value().sign())})}, {}};
    }
    return {e[0], {root, -power(-value, 1 / e[1])}, {}};
}

} // namespace

std::optional<Undone> undo_outer(const Expr& e, const Expr& value, SymbolId x) {
    std::vector<Expr> varying;
    std::vector<Expr> fixed{e.value()};
    for (const Expr& operand : e.operands()) {
        (contains(operand, x) ? varying : fixed).push_back(operand);
    }
    if (varying.size() != 1) {
        return std::nullopt;
    }
    const Expr& inner = varying[0];
    if (const Primitive* function = primitive_of(e.op())) {
        Undone undone{inner, function->inverse(value), {}};
        if (function->period != 0) {
            undone.period = function->period * Expr::pi();
        }
        return undone;
    }
    switch (e.op()) {
    case Op::sum:
        return Undone{inner, {value - sum(fixed)}, {}};
    case Op::product:
        return Undone{inner, {value / product(fixed)}, {}};
    case Op::power:
        return undo_power(e, value, inner == e[0]);
    case Op::abs:
        return Undone{inner, {-value, value}, {}};
    default:
        return std::nullopt;
    }
}

} // namespace mech
