// Closed forms for what statics meets: polynomials, powers, and sines and exponentials of a linear
// argument, alone or times a polynomial. A rule is used only where it is valid over the whole range.
#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/piecewise.hpp"
#include "math/primitive.hpp"
#include "math/rewrite.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t max_degree = 40;
constexpr std::size_t max_terms = 400;
constexpr const char* pole_in_range = "the integral is infinite: its range holds a pole";

struct Range {
    SymbolId x;
    Expr from;
    Expr to;

    [[nodiscard]] Expr at_start(const Expr& e) const { return substitute(e, x, from); }
    [[nodiscard]] Expr at_end(const Expr& e) const { return substitute(e, x, to); }
    [[nodiscard]] Expr across(const Expr& antiderivative) const {
        return at_end(antiderivative) - at_start(antiderivative);
    }
};

std::optional<Expr> slope_of(const Expr& e, SymbolId x) {
    const auto line = coefficients(e, x, 1);
    return line && line->size() == 2 ? std::optional((*line)[1]) : std::nullopt;
}

/// One integration of a multiple of a primitive, with respect to its argument.
std::optional<Expr> antiderivative_of(const Expr& term) {
    const Primitive* function = term.factors().size() == 1 ? primitive_of(term.factors()[0].op()) : nullptr;
    if (function == nullptr || function->antiderivative == nullptr) {
        return std::nullopt;
    }
    return Expr(term.coefficient()) * function->antiderivative(term.factors()[0][0]);
}

/// Nothing unless the function can be integrated as often as the polynomial can be differentiated.
std::optional<Expr> by_parts(Expr polynomial, const Expr& function, const Range& range) {
    std::optional<Expr> integrated = antiderivative_of(function);
    const auto slope = integrated ? slope_of(function[0], range.x) : std::nullopt;
    if (!slope) {
        return std::nullopt;
    }
    std::vector<Expr> terms;
    for (Expr scale = 1 / *slope; !polynomial.is_zero() && integrated; scale = -scale / *slope) {
        terms.push_back(scale * polynomial * *integrated);
        polynomial = differentiate(polynomial, range.x);
        integrated = antiderivative_of(*integrated);
    }
    return polynomial.is_zero() ? std::optional(range.across(sum(terms))) : std::nullopt;
}

/// The rules divide by the slope of the factor's argument. Where that is zero the integral is left open, and not given
/// its plain value, so that it can still be differentiated.
Expr unless_level(const Expr& value, const Expr& polynomial, const Expr& factor, const Range& range) {
    const Expr above = as_quotient(slope_of(factor[0], range.x).value()).numerator;
    if (!above.has_symbols()) {
        return value;
    }
    return conditional(equals_zero(above),
                       apply(Op::integral, {polynomial * factor, Expr::symbol(range.x), range.from, range.to}), value);
}

/// A polynomial times (a x + b)^n, by changing the variable to a x + b.
std::optional<Expr> of_power(const Expr& polynomial, const Expr& factor, const Range& range) {
    const Expr& inner = factor.base();
    const auto slope = slope_of(inner, range.x);
    if (!slope || !factor.exponent().is_number()) {
        return std::nullopt;
    }
    const Expr x = Expr::symbol(range.x);
    const auto shifted = coefficients(substitute(polynomial, range.x, (x - substitute(inner, range.x, 0)) / *slope),
                                      range.x, max_degree);
    if (!shifted) {
        return std::nullopt;
    }
    const Expr start = range.at_start(inner);
    const Expr end = range.at_end(inner);
    std::vector<Expr> terms;
    Number raised = factor.exponent().value();
    bool has_pole = false;
    for (const Expr& coefficient : *shifted) {
        raised += 1;
        if (!coefficient.is_zero()) {
            has_pole = has_pole || raised.sign() <= 0;
            terms.push_back(coefficient * (raised.is_zero() ? ln(end / start)
                                                            : (power(end, raised) - power(start, raised)) / raised));
        }
    }
    const Expr value = sum(terms) / *slope;
    return has_pole ? conditional(is_positive(start * end), value, Expr::undefined(pole_in_range)) : value;
}

/// Turns one product of sines and cosines into a sum, or one of exponentials into a single one.
std::optional<Expr> reduce_waves(const std::vector<Expr>& factors) {
    std::vector<Expr> waves;
    std::vector<Expr> rest;
    for (const Expr& factor : factors) {
        const Expr& base = factor.base();
        const Expr exponent = factor.exponent();
        if (base.is(Op::exp) && exponent.is_number() &&
            (!exponent.is_one() || (!rest.empty() && rest.back().is(Op::exp)))) {
            const Expr earlier = !rest.empty() && rest.back().is(Op::exp) ? rest.back() : Expr(1);
            return product(factors) / (factor * earlier) * exp(base[0] * exponent + ln(earlier));
        }
        Expr left = factor;
        while ((base.is(Op::sin) || base.is(Op::cos)) && waves.size() < 2 && left.base() == base &&
               left.exponent().is_number() && left.exponent().value() >= 1) {
            waves.push_back(base);
            left = left / base;
        }
        rest.push_back(left);
    }
    if (waves.size() < 2) {
        return std::nullopt;
    }
    // Every wave is a cosine with a phase, and cos a cos b = (cos(a - b) + cos(a + b)) / 2.
    const auto phase = [](const Expr& wave) { return wave.is(Op::cos) ? wave[0] : wave[0] - Expr::pi() / 2; };
    return product(rest) * (cos(phase(waves[0]) - phase(waves[1])) + cos(phase(waves[0]) + phase(waves[1]))) / 2;
}

std::optional<Expr> closed_form(const Expr& e, const Range& range, int depth);

std::optional<Expr> of_term(const Expr& term, const Range& range, int depth) {
    Expr polynomial = term.coefficient();
    std::vector<Expr> others;
    for (const Expr& factor : term.factors()) {
        if (coefficients(factor, range.x, max_degree)) {
            polynomial = polynomial * factor;
        } else {
            others.push_back(factor);
        }
    }
    auto powers = coefficients(polynomial, range.x, max_degree);
    if (!powers) {
        return std::nullopt;
    }
    if (others.empty()) {
        powers->insert(powers->begin(), 0);
        for (std::size_t i = 1; i < powers->size(); ++i) {
            (*powers)[i] = (*powers)[i] / static_cast<int>(i);
        }
        return range.across(from_coefficients(*powers, Expr::symbol(range.x)));
    }
    if (const auto reduced = reduce_waves(others)) {
        return closed_form(polynomial * *reduced, range, depth + 1);
    }
    if (others.size() > 1) {
        return std::nullopt;
    }
    const Expr& factor = others[0];
    const auto value = factor.is(Op::power) ? of_power(polynomial, factor, range) : by_parts(polynomial, factor, range);
    return value ? std::optional(unless_level(*value, polynomial, factor, range)) : std::nullopt;
}

std::optional<Expr> closed_form(const Expr& e, const Range& range, int depth) {
    constexpr int max_reductions = 8;
    const auto expanded = coefficients(e, range.x, max_degree) ? e : expand(e, max_terms);
    if (!expanded || depth > max_reductions) {
        return std::nullopt;
    }
    std::vector<Expr> terms;
    for (const Expr& term : expanded->terms()) {
        const auto part = of_term(term, range, depth);
        if (!part) {
            return std::nullopt;
        }
        terms.push_back(*part);
    }
    return sum(terms);
}

/// A switch where its argument has a sign. That of a `min` or a `max` is its first rival less its second.
Expr branch_for(const Expr& node, int sign) {
    if (node.is(Op::min) || node.is(Op::max)) {
        std::vector<Expr> rivals = node.copy_of_operands();
        rivals.erase(rivals.begin() + (node.is(Op::max) == (sign > 0) ? 1 : 0));
        return apply(node.op(), std::move(rivals));
    }
    return node.is(Op::abs) ? sign * node[0] : apply(node.op(), {sign});
}

} // namespace

Expr integrate(const Expr& e, SymbolId x, const Expr& from, const Expr& to) {
    Expr open = apply(Op::integral, {e, Expr::symbol(x), from, to});
    const auto closed = closed_form(e, {x, from, to}, 0);
    if (!closed || closed->is(Op::undefined)) {
        return open;
    }
    // Terms may be infinite where their sum is not, as in x^2/(x - 1) - 1/(x - 1).
    std::vector<Expr> without_poles;
    walk(*closed, [&](const Expr& node) {
        if (node.is(Op::conditional) && node[2].is(Op::undefined) && node[2].reason() == pole_in_range) {
            without_poles.push_back(node[0]);
        }
        return true;
    });
    return without_poles.size() > 1 ? conditional(apply(Op::all, without_poles), *closed, open) : *closed;
}

std::optional<Expr> split_at_switch(const Expr& integral) {
    const SymbolId x = integral[1].id();
    const auto node = find_node(integral[0], [&](const Expr& part) { return is_switch(part) && contains(part, x); });
    if (!node || step_length(*node)) {
        return std::nullopt;
    }
    const bool is_rivalry = node->is(Op::min) || node->is(Op::max);
    const Expr argument = is_rivalry ? (*node)[0] - (*node)[1] : (*node)[0];
    const auto line = coefficients(argument, x, 1);
    const std::vector<SymbolId> outer = symbols_of(integral);
    const std::vector<SymbolId> used = symbols_of(argument);
    const auto is_outside = [&](SymbolId id) { return id == x || std::binary_search(outer.begin(), outer.end(), id); };
    if (!line || line->size() != 2 || !line->back().is_number() || line->back().value().is_zero() ||
        !std::all_of(used.begin(), used.end(), is_outside)) {
        return std::nullopt;
    }
    const Expr place = -line->front() / line->back();
    const auto side = [&](int way) {
        return replace(integral[0], *node, branch_for(*node, way * line->back().value().sign()));
    };
    const Expr below = side(-1);
    const Expr above = side(1);
    const Expr& from = integral[2];
    const Expr& to = integral[3];
    const Expr ends_above = is_non_negative(to - place);
    return conditional(is_non_negative(from - place),
                       conditional(ends_above, integrate(above, x, from, to),
                                   integrate(above, x, from, place) + integrate(below, x, place, to)),
                       conditional(ends_above, integrate(below, x, from, place) + integrate(above, x, place, to),
                                   integrate(below, x, from, to)));
}

} // namespace mech
