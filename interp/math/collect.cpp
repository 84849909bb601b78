#include "math/collect.hpp"

#include "math/rewrite.hpp"

#include <algorithm>
#include <utility>

namespace mech {
namespace {

using Coefficients = std::vector<Expr>;

Coefficients add_up(const std::vector<std::vector<Expr>>& columns) {
    Coefficients result;
    result.reserve(columns.size());
    for (const auto& column : columns) {
        result.push_back(sum(column));
    }
    while (result.size() > 1 && result.back().is_zero()) {
        result.pop_back();
    }
    return result;
}

std::optional<Coefficients> multiply(const Coefficients& a, const Coefficients& b, std::size_t max_degree) {
    if (a.size() + b.size() - 2 > max_degree) {
        return std::nullopt;
    }
    std::vector<std::vector<Expr>> columns(a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) {
            columns[i + j].push_back(a[i] * b[j]);
        }
    }
    return add_up(columns);
}

/// The exponent of a factor, if it is a whole number from 1 to `largest`.
std::optional<std::size_t> repeat_count(const Expr& factor, std::size_t largest) {
    const Expr exponent = factor.exponent();
    const auto count = exponent.is_number() ? exponent.value().to_integer() : std::nullopt;
    if (!count || *count < 1 || std::cmp_greater(*count, largest)) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(*count);
}

Quotient sum_as_quotient(const Expr& e) {
    std::vector<Quotient> parts;
    std::vector<Expr> common;
    for (const Expr& term : e.terms()) {
        parts.push_back(as_quotient(term));
        for (const Expr& factor : parts.back().denominator.factors()) {
            const auto same = std::find_if(common.begin(), common.end(), [&](const Expr& other) {
                return other.base() == factor.base() && (other.exponent() - factor.exponent()).is_number();
            });
            if (same == common.end()) {
                common.push_back(factor);
            } else if (looks_negative(same->exponent() - factor.exponent())) {
                *same = factor;
            }
        }
    }
    if (common.empty()) {
        return {e, 1};
    }
    const Expr denominator = product(common);
    std::vector<Expr> terms;
    terms.reserve(parts.size());
    for (const Quotient& part : parts) {
        terms.push_back(part.numerator * (denominator / part.denominator));
    }
    return {sum(terms), denominator};
}

} // namespace

std::optional<std::vector<Expr>> coefficients(const Expr& e, SymbolId x, std::size_t max_degree) {
    if (!contains(e, x)) {
        return Coefficients{e};
    }
    if (e.is(Op::symbol)) {
        return max_degree > 0 ? std::optional(Coefficients{0, 1}) : std::nullopt;
    }
    if (e.is(Op::sum)) {
        std::vector<std::vector<Expr>> columns{{e.value()}};
        for (const Expr& term : e.operands()) {
            const auto part = coefficients(term, x, max_degree);
            if (!part) {
                return std::nullopt;
            }
            columns.resize(std::max(columns.size(), part->size()));
            for (std::size_t i = 0; i < part->size(); ++i) {
                columns[i].push_back((*part)[i]);
            }
        }
        return add_up(columns);
    }
    if (!e.is(Op::product) && !e.is(Op::power)) {
        return std::nullopt;
    }
    std::optional<Coefficients> result = Coefficients{e.coefficient()};
    for (const Expr& factor : e.factors()) {
        const bool varies = contains(factor, x);
        const auto count = varies ? repeat_count(factor, max_degree) : 1;
        const auto part = count ? coefficients(varies ? factor.base() : factor, x, max_degree) : std::nullopt;
        if (!part) {
            return std::nullopt;
        }
        for (std::size_t i = 0; i < *count; ++i) {
            result = multiply(*result, *part, max_degree);
            if (!result) {
                return std::nullopt;
            }
        }
    }
    return result;
}

Expr from_coefficients(const std::vector<Expr>& coefficients, const Expr& x) {
    std::vector<Expr> terms;
    terms.reserve(coefficients.size());
    int degree = 0;
    for (const Expr& coefficient : coefficients) {
        terms.push_back(coefficient * power(x, degree++));
    }
    return sum(terms);
}

Quotient as_quotient(const Expr& e) {
    if (e.is(Op::sum)) {
        return sum_as_quotient(e);
    }
    if (e.is(Op::product)) {
        std::vector<Expr> above{e.value()};
        std::vector<Expr> below;
        for (const Expr& factor : e.operands()) {
            Quotient part = as_quotient(factor);
            above.push_back(std::move(part.numerator));
            below.push_back(std::move(part.denominator));
        }
        return {product(above), product(below)};
    }
    if (e.is(Op::power) && e[1].is_number()) {
        Quotient part = e[1].value().is_integer() ? as_quotient(e[0]) : Quotient{e[0], 1};
        if (e[1].value().sign() < 0) {
            std::swap(part.numerator, part.denominator);
        }
        const Expr exponent = abs(e[1].value());
        return {power(part.numerator, exponent), power(part.denominator, exponent)};
    }
    return {e, 1};
}

std::optional<Expr> expand(const Expr& e, std::size_t max_terms) {
    if (e.is(Op::sum)) {
        std::vector<Expr> terms{e.value()};
        for (const Expr& term : e.operands()) {
            const auto part = expand(term, max_terms);
            if (!part) {
                return std::nullopt;
            }
            terms.push_back(*part);
        }
        const Expr result = sum(terms);
        return result.operands().size() <= max_terms ? std::optional(result) : std::nullopt;
    }
    constexpr std::size_t largest_power = 64;
    Expr result = e.coefficient();
    for (const Expr& factor : e.factors()) {
        const auto count = factor.base().is(Op::sum) ? repeat_count(factor, largest_power) : std::nullopt;
        const auto part = count ? expand(factor.base(), max_terms) : factor;
        if (!part) {
            return std::nullopt;
        }
        const std::vector<Expr> right = part->terms();
        for (std::size_t i = 0; i < count.value_or(1); ++i) {
            const std::vector<Expr> left = result.terms();
            if (left.size() * right.size() > max_terms * 8) {
                return std::nullopt;
            }
            std::vector<Expr> terms;
            for (const Expr& a : left) {
                for (const Expr& b : right) {
                    terms.push_back(a * b);
                }
            }
            result = sum(terms);
        }
    }
    return result;
}

bool is_linear(const Expr& e) {
    if (e.is(Op::sum)) {
        return std::all_of(e.operands().begin(), e.operands().end(), is_linear);
    }
    return e.is_number() || e.is(Op::symbol) || (e.is(Op::product) && e.operands().size() == 1 && is_linear(e[0]));
}

} // namespace mech
