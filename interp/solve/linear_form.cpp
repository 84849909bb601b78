// The arithmetic of linear forms.
#include "solve/linear.hpp"

#include <algorithm>

namespace mech {
namespace {

template <typename Form>
auto find_term(Form& form, SymbolId id) {
    const auto place = std::lower_bound(form.terms.begin(), form.terms.end(), id,
                                        [](const auto& term, SymbolId key) { return term.first < key; });
    return place != form.terms.end() && place->first == id ? place : form.terms.end();
}

} // namespace

LinearForm LinearForm::of(const Expr& e) {
    if (e.is(Op::product) && !e[0].is(Op::symbol)) {
        return of(sum({e}));
    }
    LinearForm form{{}, e.is(Op::sum) || e.is_number() ? e.value() : Number()};
    const std::span<const Expr> terms = e.is(Op::sum) || e.is_number() ? e.operands() : std::span(&e, 1);
    form.terms.reserve(terms.size());
    for (const Expr& term : terms) {
        form.terms.emplace_back(term.factors()[0].id(), term.coefficient());
    }
    return form;
}

Expr LinearForm::expression() const {
    if (terms.empty()) {
        return constant;
    }
    std::vector<Expr> parts;
    parts.reserve(terms.size() + 1);
    parts.emplace_back(constant);
    for (const auto& [id, coefficient] : terms) {
        parts.push_back(Expr(coefficient) * Expr::symbol(id));
    }
    return sum(parts);
}

void LinearForm::add(const Number& factor, const LinearForm& other) {
    add_except(factor, other, std::nullopt);
}

const Number& LinearForm::coefficient(SymbolId unknown) const {
    return find_term(*this, unknown)->second;
}

std::vector<Number> LinearForm::dense(const std::vector<SymbolId>& unknowns) const {
    Allowance::spend(2 * unknowns.size());
    std::vector<Number> row(unknowns.size() + 1);
    for (const auto& [id, slope] : terms) {
        row[static_cast<std::size_t>(std::lower_bound(unknowns.begin(), unknowns.end(), id) - unknowns.begin())] =
            slope;
    }
    row.back() = constant;
    return row;
}

Number LinearForm::linear_part(const Coordinates& point) const {
    Number total;
    for (const auto& [id, slope] : terms) {
        total += slope * *point.find(id);
    }
    return total;
}

Number LinearForm::cancel(SymbolId unknown, const LinearForm& other) {
    Number factor = -coefficient(unknown) / other.coefficient(unknown);
    add_except(factor, other, unknown);
    return factor;
}

bool LinearForm::solve_for(SymbolId unknown) {
    const auto term = find_term(*this, unknown);
    if (term == terms.end()) {
        return false;
    }
    const Number divisor = -term->second;
    terms.erase(term);
    divide(divisor);
    return true;
}

bool LinearForm::add_except(const Number& factor, const LinearForm& other, std::optional<SymbolId> cancelled) {
    if (cancelled) {
        terms.erase(find_term(*this, *cancelled));
    }
    constant += factor * other.constant;
    if (constant.is_surely_zero()) {
        constant = {};
    }
    if (other.terms.size() == (cancelled ? 1 : 0)) {
        return true;
    }
    bool is_sure = true;
    std::vector<std::pair<SymbolId, Number>> merged;
    merged.reserve(terms.size() + other.terms.size());
    auto own = terms.begin();
    for (const auto& [id, coefficient] : other.terms) {
        if (id == cancelled) {
            continue;
        }
        for (; own != terms.end() && own->first < id; ++own) {
            merged.push_back(std::move(*own));
        }
        Number total =
            own != terms.end() && own->first == id ? (own++)->second + factor * coefficient : factor * coefficient;
        is_sure = is_sure && !total.is_doubtful();
        if (!total.is_zero()) {
            merged.emplace_back(id, std::move(total));
        }
    }
    std::move(own, terms.end(), std::back_inserter(merged));
    terms = std::move(merged);
    return is_sure;
}

void LinearForm::divide(const Number& divisor) {
    constant /= divisor;
    for (auto& term : terms) {
        term.second /= divisor;
    }
}

bool LinearForm::holds(SymbolId unknown) const {
    return find_term(*this, unknown) != terms.end();
}

std::vector<SymbolId> unknowns_of(const std::vector<LinearForm>& forms) {
    FlatMap<SymbolId, bool> seen;
    std::vector<SymbolId> unknowns;
    for (const LinearForm& form : forms) {
        Allowance::spend(30 * form.terms.size());
        for (const auto& term : form.terms) {
            if (!std::exchange(seen.add(term.first), true)) {
                unknowns.push_back(term.first);
            }
        }
    }
    std::sort(unknowns.begin(), unknowns.end());
    return unknowns;
}

} // namespace mech
