#include "solve/cone.hpp"

#include "math/collect.hpp"

#include <algorithm>

namespace mech {
namespace {

/// The vector of which `length` is the length.
std::optional<std::vector<LinearForm>> parts_of(const Expr& length) {
    if (length.is(Op::abs) && is_linear(length[0])) {
        return std::vector{LinearForm::of(length[0])};
    }
    if (!length.is(Op::power) || length[1] != Number::ratio(1, 2)) {
        return std::nullopt;
    }
    std::vector<LinearForm> parts;
    for (const Expr& term : length[0].terms()) {
        const bool is_square =
            term.factors().size() == 1 && term.factors()[0].exponent() == 2 && is_linear(term.factors()[0].base());
        if (term.coefficient().sign() <= 0 || !(is_square || term.is_number())) {
            return std::nullopt;
        }
        parts.emplace_back().add(sqrt(term.coefficient()), LinearForm::of(is_square ? term.factors()[0].base() : 1));
    }
    return parts;
}

Number slope_of(const LinearForm& form, SymbolId unknown) {
    return form.holds(unknown) ? form.coefficient(unknown) : Number();
}

bool have_same_tangent(const Cone::Direction& a, const Cone::Direction& b) {
    // The gap between a tangent and its cone is the square of that between the directions.
    constexpr double settled_bits = 170;
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Number& x, const Number& y) {
        const Number gap = x - y;
        return gap.is_zero() || gap.log2_size() < -settled_bits;
    });
}

} // namespace

std::optional<Cone> Cone::of(const Expr& e) {
    if (is_linear(e)) {
        return Cone{LinearForm::of(e)};
    }
    Cone cone;
    std::vector<Expr> linear_terms;
    for (const Expr& term : sum({e}).terms()) {
        if (is_linear(term)) {
            linear_terms.push_back(term);
            continue;
        }
        auto parts = cone.parts.empty() && term.factors().size() == 1 ? parts_of(term.factors()[0]) : std::nullopt;
        if (!parts) {
            return std::nullopt;
        }
        cone.weight = term.coefficient();
        cone.parts = std::move(*parts);
    }
    cone.rest = LinearForm::of(sum(linear_terms));
    return cone;
}

LinearForm Cone::tangent(const Direction& direction) const {
    LinearForm form = rest;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        form.add(weight * direction[i], parts[i]);
    }
    return form;
}

std::optional<Cone::Direction> Cone::direction_at(const Coordinates& point) const {
    Direction direction;
    for (const LinearForm& part : parts) {
        const Number value = part.constant + part.linear_part(point);
        // A tangent touches wherever it is taken, so the error of the point is no error of the tangent.
        direction.push_back(value.is_zero() ? Number() : value.midpoint());
    }
    const auto zero_count = std::count(direction.begin(), direction.end(), Number());
    if (zero_count == std::ssize(direction)) {
        return std::nullopt;
    }
    Number squares;
    for (const Number& component : direction) {
        squares += component * component;
    }
    const bool is_on_axis = zero_count + 1 == std::ssize(direction);
    const Number length = sqrt(squares);
    for (Number& component : direction) {
        component = is_on_axis ? Number(component.sign()) : component / length;
    }
    return direction;
}

std::vector<SymbolId> Cone::unknowns() const {
    std::vector<LinearForm> forms = parts;
    forms.push_back(rest);
    return unknowns_of(forms);
}

int Cone::trend_in(SymbolId unknown) const {
    Number squares;
    for (const LinearForm& part : parts) {
        const Number slope = weight * slope_of(part, unknown);
        squares += slope * slope;
    }
    const Number slope = slope_of(rest, unknown);
    return slope * slope > squares ? slope.sign() : 0;
}

bool Cone::is_homogeneous() const {
    return rest.constant.is_surely_zero() && std::all_of(parts.begin(), parts.end(), [](const LinearForm& part) {
               return part.constant.is_surely_zero();
           });
}

bool ConeRow::turn_to(const Coordinates& point) {
    const auto next = is_curved() ? cone.direction_at(point) : std::nullopt;
    return next && !have_same_tangent(std::exchange(direction, *next), *next);
}

bool turn_to(std::vector<ConeRow>& rows, const Coordinates& point) {
    return std::count_if(rows.begin(), rows.end(), [&](ConeRow& row) { return row.turn_to(point); }) > 0;
}

} // namespace mech
