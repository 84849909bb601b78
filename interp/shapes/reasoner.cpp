#include "shapes/reasoner.hpp"

#include "math/calculus_log.hpp"
#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

constexpr std::size_t most_terms = 60;
constexpr std::uint32_t longest_to_prove = 300;
/// How many facts one proof may add up.
constexpr int longest_proof = 3;

/// From 0.03 to 3, and the same on every run.
Number drawn_for(SymbolId id, std::uint32_t draw) {
    std::uint32_t bits = (id + 1) * 2'654'435'761U + (draw + 1) * 40'503U;
    bits = (bits ^ (bits >> 15U)) * 2'246'822'519U;
    bits ^= bits >> 13U;
    const std::int64_t root = 1733 + bits % 15'500;
    return Number::ratio(root * root, 100'000'007);
}

std::optional<Number> evaluated(const Expr& e, Evaluator::Lookup lookup) {
    try {
        return Evaluator(std::move(lookup))(e);
    } catch (const DomainError&) {
        return std::nullopt;
    }
}

Expr constant_or_number(const Expr& e, std::uint32_t longest) {
    if (e.is_number()) {
        return e.value().is_zero() ? Expr(0) : e;
    }
    // An integral that was only sampled stays one, so that the answer can say so.
    std::set<SymbolId> unproved;
    const CalculusLog log(unproved);
    const auto value = evaluated(e, {});
    if (!value || !unproved.empty()) {
        return e;
    }
    if (value->is_zero()) {
        return 0;
    }
    return value->is_exact() || e.size() > longest || has_binder(e) ? Expr(*value) : e;
}

Expr extreme(const Reasoner& reasoner, Op op, const std::vector<Expr>& rivals) {
    const auto beats = [&](const Expr& a, const Expr& b) {
        return a == b || reasoner.proves_non_negative(op == Op::max ? a - b : b - a);
    };
    std::vector<Expr> kept;
    for (const Expr& rival : rivals) {
        if (std::none_of(kept.begin(), kept.end(), [&](const Expr& other) { return beats(other, rival); })) {
            std::erase_if(kept, [&](const Expr& other) { return beats(rival, other); });
            kept.push_back(rival);
        }
    }
    return kept.size() == 1 ? kept[0] : apply(op, std::move(kept));
}

} // namespace

bool is_constant(const Expr& e) {
    return !e.has_symbols() || (!e.is(Op::symbol) && symbols_of(e).empty());
}

Expr settled(const Expr& e) {
    constexpr std::uint32_t longest = 16;
    return is_constant(e) ? constant_or_number(e, longest) : e;
}

Point settled(const Point& point) {
    return {settled(point.x), settled(point.y)};
}

Expr reduced(const Expr& e) {
    if (is_constant(e) || e.size() > 2 * longest_to_prove || e.is(Op::symbol)) {
        return settled(e);
    }
    const auto form = factored(e);
    return form && written_length(*form) < written_length(e) ? *form : e;
}

void Reasoner::assume(const Expr& condition) {
    if (condition.is(Op::all)) {
        for (const Expr& each : condition.operands()) {
            assume(each);
        }
    } else if ((condition.is(Op::positive) || condition.is(Op::non_negative)) && condition.size() <= longest_to_prove) {
        facts_.push_back({sum_of(condition[0]), condition.is(Op::positive)});
    }
}

void Reasoner::assume(const Shape& shape) {
    for (const Condition& condition : shape.conditions) {
        assume(condition.holds);
    }
}

std::optional<Number> Reasoner::value(const Expr& e) const {
    if (e.is_number()) {
        return e.value();
    }
    const std::vector<SymbolId> ids = symbols_of(e);
    if (!std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return givens.value(id).has_value(); })) {
        return std::nullopt;
    }
    return evaluated(e, [&](SymbolId id) { return givens.value(id).value(); });
}

bool Reasoner::is_known(const Part& part) const {
    const std::vector<SymbolId> ids = symbols_in(sizes_of(part));
    return std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return givens.value(id).has_value(); });
}

std::optional<Number> Reasoner::sample(const Expr& e, std::uint32_t draw) const {
    return evaluated(written_out(e, true), [&](SymbolId id) { return drawn_for(id, draw); });
}

/// Down to the unknowns, and to the names that are given as numbers or else to those numbers.
Expr Reasoner::written_out(const Expr& e, bool with_values) const {
    constexpr int longest_chain = 200;
    const auto meaning = [&](SymbolId id) -> std::optional<Expr> {
        if (const auto known = with_values ? givens.value(id) : std::nullopt) {
            return *known;
        }
        const auto definition = givens.definition(id);
        return definition && definition->has_symbols() ? definition : std::nullopt;
    };
    Expr open = e;
    for (int link = 0; link < longest_chain; ++link) {
        const Expr next = Substitution(meaning, Substitution::Constants::exact)(open);
        if (next == open) {
            return open;
        }
        open = next;
    }
    throw LimitError("the sizes of this shape are defined through too long a chain of names");
}

Reasoner::Sum Reasoner::sum_of(const Expr& e) {
    Sum sum;
    for (const Expr& term : expand(e, most_terms).value_or(e).terms()) {
        Number coefficient = term.coefficient();
        std::vector<Expr> factors;
        for (const Expr& factor : term.factors()) {
            if (const auto number = factor.has_symbols() ? std::nullopt : evaluated(factor, {})) {
                coefficient *= *number;
            } else {
                factors.push_back(factor);
            }
        }
        const Expr monomial = product(factors);
        const auto like = std::find_if(sum.begin(), sum.end(), [&](const Term& t) { return t.monomial == monomial; });
        if (like == sum.end()) {
            sum.push_back({monomial, coefficient});
        } else {
            like->coefficient += coefficient;
        }
    }
    std::erase_if(sum, [](const Term& term) { return term.coefficient.is_zero(); });
    return sum;
}

Reasoner::Least Reasoner::least_of(const Expr& monomial, int depth) const {
    Least least = Least::above_zero;
    for (const Expr& factor : monomial.factors()) {
        Allowance::spend(20 + 10 * facts_.size());
        const Expr& base = factor.base();
        const bool is_fact = std::any_of(facts_.begin(), facts_.end(), [&](const Fact& fact) {
            return fact.is_strict && fact.sum.size() == 1 && fact.sum[0].monomial == base &&
                   fact.sum[0].coefficient.sign() > 0;
        });
        if (is_fact || (base != monomial && depth > 0 && follows(sum_of(base), true, depth - 1))) {
            continue;
        }
        const Expr exponent = factor.exponent();
        const bool is_odd =
            exponent.is_number() && exponent.value().is_integer() && !(exponent.value() / 2).is_integer();
        if (!base.is(Op::abs) && (is_odd || !exponent.is_number())) {
            return Least::unknown;
        }
        least = Least::zero;
    }
    return least;
}

/// Takes away multiples of the facts, until no term is left that could be negative.
bool Reasoner::follows(const Sum& sum, bool is_strict, int depth) const {
    const Term* doubtful = nullptr;
    for (const Term& term : sum) {
        const Least least = term.coefficient.sign() < 0 ? Least::unknown : least_of(term.monomial, depth);
        doubtful = least == Least::unknown && doubtful == nullptr ? &term : doubtful;
    }
    if (doubtful == nullptr) {
        return !is_strict || std::any_of(sum.begin(), sum.end(), [&](const Term& term) {
            return least_of(term.monomial, depth) == Least::above_zero;
        });
    }
    for (const Fact& fact : std::span(facts_).first(depth > 0 ? facts_.size() : 0)) {
        Allowance::spend(10 * fact.sum.size());
        const auto like = std::find_if(fact.sum.begin(), fact.sum.end(), [&](const Term& term) {
            return term.monomial == doubtful->monomial && term.coefficient.sign() == doubtful->coefficient.sign();
        });
        if (like == fact.sum.end()) {
            continue;
        }
        const Number multiple = doubtful->coefficient / like->coefficient;
        Sum rest = sum;
        for (const Term& term : fact.sum) {
            auto own =
                std::find_if(rest.begin(), rest.end(), [&](const Term& t) { return t.monomial == term.monomial; });
            own = own != rest.end() ? own : rest.insert(own, {term.monomial, 0});
            own->coefficient -= multiple * term.coefficient;
        }
        std::erase_if(rest, [](const Term& term) { return term.coefficient.is_zero(); });
        if (follows(rest, is_strict && !fact.is_strict, depth - 1)) {
            return true;
        }
    }
    return false;
}

bool Reasoner::proves(const Expr& e, bool is_strict) const {
    if (e.is(Op::undefined)) {
        return false;
    }
    if (const auto present = value(e)) {
        const bool holds_now = present->sign() > 0 || (present->is_zero() && !is_strict);
        if (!holds_now || is_constant(e)) {
            return holds_now;
        }
    }
    return e.size() <= longest_to_prove && follows(sum_of(e), is_strict, longest_proof);
}

/// Rounding keeps such a comparison from being made later: the sines of a turned shape never quite cancel.
bool Reasoner::is_tie(const Expr& e) {
    const auto present = value(e);
    return present && present->is_doubtful() && vanishes(e);
}

Expr Reasoner::positive(const Expr& e) {
    if (proves_positive(e)) {
        return 1;
    }
    return proves_non_negative(-e) || is_tie(e) ? Expr(0) : is_positive(e);
}

Expr Reasoner::non_negative(const Expr& e) {
    if (proves_non_negative(e) || is_tie(e)) {
        return 1;
    }
    return proves_positive(-e) ? Expr(0) : is_non_negative(e);
}

Expr Reasoner::greatest(const std::vector<Expr>& rivals) const {
    return extreme(*this, Op::max, rivals);
}

Expr Reasoner::least(const std::vector<Expr>& rivals) const {
    return extreme(*this, Op::min, rivals);
}

Expr Reasoner::size_of(const Expr& e) const {
    if (proves_non_negative(e)) {
        return e;
    }
    return proves_non_negative(-e) ? -e : abs(e);
}

/// An analytic function that is zero at points of no special kind is zero everywhere.
bool Reasoner::is_identically_zero(const Expr& e) const {
    if (expand(e, most_terms).value_or(e).is_zero()) {
        return true;
    }
    const auto is_zero_at = [&](std::uint32_t draw) {
        return evaluated(e, [&](SymbolId id) { return drawn_for(id, draw); }).value_or(1).is_zero();
    };
    return is_zero_at(0) && is_zero_at(1) && !first_switch(e);
}

bool Reasoner::vanishes(const Expr& e) {
    const auto present = value(e);
    if (present && (!present->is_zero() || is_constant(e))) {
        return present->is_zero();
    }
    if (is_identically_zero(written_out(e, false))) {
        return true;
    }
    if (!present && !is_identically_zero(written_out(e, true))) {
        return false;
    }
    premises.frozen.push_back(e);
    if (!present || !present->is_doubtful()) {
        premises.conditions.push_back({present ? equals_zero(e) : Expr(1), "parts that touched no longer do",
                                       "place the parts by the same names that give their sizes"});
    }
    return true;
}

bool Reasoner::coincide(const std::vector<Expr>& differences) {
    const auto cannot_vanish = [&](const Expr& e) {
        const auto present = value(e);
        return present ? !present->is_zero() : proves_positive(e) || proves_positive(-e);
    };
    if (std::any_of(differences.begin(), differences.end(), cannot_vanish)) {
        return false;
    }
    std::vector<Expr> open;
    std::copy_if(differences.begin(), differences.end(), std::back_inserter(open),
                 [&](const Expr& e) { return !vanishes(e); });
    if (open.empty()) {
        return true;
    }
    Expr distance = open[0];
    if (open.size() > 1) {
        distance = 0;
        for (const Expr& e : open) {
            distance = distance + power(e, 2);
        }
    }
    premises.conditions.push_back(
        {negation(equals_zero(looks_negative(distance) ? sum({-distance}) : distance)),
         "two edges of the shape turn out to lie in line, which mech could not foresee while a size was unknown",
         "where edges are meant to meet, place them by the same names"});
    return false;
}

} // namespace mech::shapes
