// The builders of sums, products and powers.
#include "math/errors.hpp"
#include "math/expr.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>

namespace mech {
namespace {

template <typename T>
using Few = boost::container::small_vector<T, 8>;

std::span<const Expr> span_of(const Few<Expr>& few) {
    return {few.data(), few.size()};
}

/// std::stable_sort allocates, even for a few.
template <typename T, typename Before>
void sort_stably(Few<T>& items, const Before& before) {
    Allowance::spend(20 * items.size());
    if (items.size() <= Few<T>::static_capacity) {
        for (std::size_t i = 1; i < items.size(); ++i) {
            for (std::size_t j = i; j > 0 && before(items[j], items[j - 1]); --j) {
                std::swap(items[j], items[j - 1]);
            }
        }
    } else if (!std::is_sorted(items.begin(), items.end(), before)) {
        Allowance::spend(100 * items.size());
        std::stable_sort(items.begin(), items.end(), before);
    }
}

bool counts_as_one(const Number& x) {
    // A float that is far from 1 needs no subtraction to show it.
    return x.is_exact() ? x.is_one()
                        : x.sign() > 0 && (std::abs(x.log2_size()) < 0.01 || x.reliable_digits() < 5) &&
                              (x - 1).is_surely_zero();
}

Expr scaled(const Number& coefficient, std::span<const Expr> factors) {
    if (factors.empty() || coefficient.is_surely_zero()) {
        return coefficient;
    }
    const bool is_one = counts_as_one(coefficient);
    if (is_one && factors.size() == 1) {
        return factors[0];
    }
    return Expr::make(Op::product, factors, is_one ? Number(1) : coefficient);
}

struct Term {
    Number coefficient;
    const Expr* source; ///< Only its factors count.
    bool rescaled;
};

void gather_terms(const Expr& e, const Number& scale, Number& constant, Few<Term>& terms) {
    if (e.is_number()) {
        constant += scale * e.value();
    } else if (e.is(Op::sum)) {
        constant += scale * e.value();
        for (const Expr& term : e.operands()) {
            gather_terms(term, scale, constant, terms);
        }
    } else if (e.is(Op::product) && e.operands().size() == 1 && e[0].is(Op::sum)) {
        gather_terms(e[0], scale * e.value(), constant, terms);
    } else {
        terms.push_back({scale * e.coefficient(), &e, !scale.is_one()});
    }
}

const Expr* first_undefined(std::span<const Expr> operands) {
    const auto found =
        std::find_if(operands.begin(), operands.end(), [](const Expr& e) { return e.is(Op::undefined); });
    return found == operands.end() ? nullptr : &*found;
}

bool is_even(const Expr& e) {
    return e.is_number() && e.value().is_integer() && (e.value() / 2).is_integer();
}

Expr numeric_power(const Expr& base, const Expr& exponent) {
    const Number& b = base.value();
    const Number& x = exponent.value();
    if (auto exact = exact_pow(b, x)) {
        return *exact;
    }
    if (b.is_exact() && x.is_exact() && b.sign() > 0 && !x.is_integer()) {
        // A surd stays exact, with its whole powers taken out: 2^(3/2) is 2 sqrt(2).
        const Number whole = floor(x);
        if (b.numerator().is_one()) {
            return power(b.denominator(), -x);
        }
        return whole.is_zero() ? Expr::make(Op::power, {base, exponent}) : Expr(pow(b, whole)) * power(base, x - whole);
    }
    try {
        return pow(b, x);
    } catch (const DomainError& error) {
        return Expr::undefined(error.what());
    }
}

} // namespace

Expr sum(std::span<const Expr> terms) {
    if (const Expr* undefined = first_undefined(terms)) {
        return *undefined;
    }
    Number constant;
    Few<Term> gathered;
    gathered.reserve(terms.size());
    for (const Expr& term : terms) {
        gather_terms(term, 1, constant, gathered);
    }
    const auto before = [](const Term& a, const Term& b) {
        return order(a.source->factors(), b.source->factors()) < 0;
    };
    sort_stably(gathered, before);
    Few<Expr> merged;
    merged.reserve(gathered.size());
    for (std::size_t i = 0; i < gathered.size();) {
        Term term = gathered[i];
        for (++i; i < gathered.size() && !before(term, gathered[i]); ++i) {
            term.coefficient += gathered[i].coefficient;
            term.rescaled = true;
        }
        Expr whole = term.rescaled ? scaled(term.coefficient, term.source->factors()) : *term.source;
        if (!whole.is_zero()) {
            merged.push_back(std::move(whole));
        }
    }
    if (merged.empty()) {
        return constant;
    }
    if (constant.is_surely_zero()) {
        return merged.size() == 1 ? merged[0] : Expr::make(Op::sum, span_of(merged));
    }
    return Expr::make(Op::sum, span_of(merged), constant);
}

Expr product(std::span<const Expr> factors) {
    if (const Expr* undefined = first_undefined(factors)) {
        return *undefined;
    }
    Number coefficient = 1;
    Few<Expr> gathered;
    for (const Expr& factor : factors) {
        coefficient *= factor.coefficient();
        gathered.insert(gathered.end(), factor.factors().begin(), factor.factors().end());
    }
    const auto before = [](const Expr& a, const Expr& b) { return order(a.base(), b.base()) < 0; };
    sort_stably(gathered, before);
    Few<Expr> merged;
    bool settled = true;
    for (std::size_t i = 0; i < gathered.size();) {
        Expr factor = gathered[i];
        ++i;
        if (i < gathered.size() && !before(factor, gathered[i])) {
            std::vector<Expr> exponents{factor.exponent()};
            for (; i < gathered.size() && !before(factor, gathered[i]); ++i) {
                exponents.push_back(gathered[i].exponent());
            }
            factor = power(factor.base(), sum(exponents));
            settled = false;
        }
        merged.push_back(std::move(factor));
    }
    if (settled) {
        return scaled(coefficient, span_of(merged));
    }
    merged.emplace_back(coefficient);
    return product(span_of(merged));
}

Expr power(const Expr& base, const Expr& exponent) {
    if (base.is(Op::undefined) || exponent.is_one()) {
        return base;
    }
    if (exponent.is(Op::undefined)) {
        return exponent;
    }
    if (exponent.is_zero() || base.is_one()) {
        return 1;
    }
    if (!exponent.is_number()) {
        return Expr::make(Op::power, {base, exponent});
    }
    if (base.is_number()) {
        return numeric_power(base, exponent);
    }
    const bool whole = exponent.value().is_integer();
    if (base.is(Op::power) && (whole || base[1].is_number())) {
        return power(!whole && is_even(base[1]) ? abs(base[0]) : base[0], base[1] * exponent);
    }
    if (base.is(Op::product) && whole) {
        std::vector<Expr> factors{power(base.value(), exponent)};
        for (const Expr& factor : base.operands()) {
            factors.push_back(power(factor, exponent));
        }
        return product(factors);
    }
    if (base.is(Op::abs) && is_even(exponent)) {
        return power(base[0], exponent);
    }
    return Expr::make(Op::power, {base, exponent});
}

Expr operator+(const Expr& a, const Expr& b) {
    if (a.is_zero() || b.is_zero()) {
        return a.is_zero() ? b : a;
    }
    return a.is_number() && b.is_number() ? Expr(a.value() + b.value()) : sum({a, b});
}

Expr operator-(const Expr& a, const Expr& b) {
    return a.is_number() && b.is_number() ? Expr(a.value() - b.value()) : a + -b;
}

Expr operator*(const Expr& a, const Expr& b) {
    if (a.is_one() || b.is_one()) {
        return a.is_one() ? b : a;
    }
    if (a.is_number() && !b.is(Op::undefined)) {
        return scaled(a.value() * b.coefficient(), b.factors());
    }
    return b.is_number() && !a.is(Op::undefined) ? b * a : product({a, b});
}

} // namespace mech
