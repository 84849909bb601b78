#include "explain/typesetter.hpp"

#include "report/numbers.hpp"

#include <algorithm>
#include <numeric>

namespace mech::explain {
namespace {

using typeset::gap;
using typeset::row;
using typeset::sign;
using typeset::word;

/// Sets the signs and numbers of a value one after another.
void add_value(const Shown& value, std::vector<Math>& parts) {
    if (value.is_leaf()) {
        parts.push_back(value.kind == Shown::Kind::number ? typeset::quantity(value.text) : word(value.text));
        return;
    }
    const bool is_vector = value.kind == Shown::Kind::vector;
    parts.push_back(sign(is_vector ? "(" : "["));
    for (const Shown& part : value.parts) {
        if (&part != value.parts.data()) {
            parts.push_back(sign(","));
        }
        add_value(part, parts);
    }
    parts.push_back(sign(is_vector ? ")" : "]"));
}

/// Each of some values with the unit, and "or" between them.
Math with_units(const std::vector<Shown>& values, const std::string& unit) {
    std::vector<Math> parts;
    for (const Shown& value : values) {
        if (!parts.empty()) {
            parts.push_back(row({word(" or ")}));
        }
        add_value(value, parts);
        if (!unit.empty()) {
            // A quantity knows the gap before its unit.
            parts.push_back(typeset::quantity("1", unit));
            parts.back().parts.erase(parts.back().parts.begin());
        }
    }
    return row(std::move(parts));
}

std::vector<Math> range_of(const TypedAnswer& answer, const Math& name) {
    const TypedAnswer::Range& range = answer.range.value();
    const auto end = [&](const std::optional<Shown>& value) { return with_units({value.value()}, answer.unit); };
    if (!range.low && !range.high) {
        return {name, row({sign("="), word(answer.text())})};
    }
    if (!range.low || !range.high) {
        return {name, range.low ? row({sign("≥"), end(range.low)}) : row({sign("≤"), end(range.high)})};
    }
    if (range.is_one_value) {
        return {name, row({sign("="), end(range.low)})};
    }
    return {end(range.low), row({sign("≤"), name}), row({sign("≤"), end(range.high)})};
}

/// `P_max`, `max (a + b)`
Math with_goal(const Math& name, Goal goal) {
    if (goal == Goal::value || goal == Goal::with) {
        return name;
    }
    const Math which = word(std::string(name_of(goal)));
    if (name.kind == Math::Kind::row) {
        return row({which, gap(), fence(name)});
    }
    return goal == Goal::range ? row({which, gap(), name}) : subscript(name, which);
}

} // namespace

Typesetter::Typesetter(const Elaborated& problem, int figures)
    : elaborated(problem), system(problem.system), names(problem), digits(figures), order_(system.symbols.size()) {
    // As in a textbook: a coefficient, then an arm, then a force.
    const auto rank = [&](SymbolId id) {
        const Dimension& dimension = system.symbols[id].dimension;
        if (dimension.is_plain()) {
            return 0;
        }
        if (dimension == dimensions::length()) {
            return 1;
        }
        return dimension.involves(BaseDimension::time) ? 3 : 2;
    };
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](SymbolId a, SymbolId b) { return rank(a) < rank(b); });
    for (const Question& question : problem.questions) {
        for (const Item& asked : question.items) {
            for (const Shape& leaf : asked.shape.parts.empty() ? std::vector{asked.shape} : asked.shape.parts) {
                if (asked.unit && !asked.dimension.is_plain() && asked.unit->flavour == Flavour::plain) {
                    units_asked_for_.emplace(asked.dimension, *asked.unit);
                }
                if (asked.unit && leaf.value.is(Op::symbol)) {
                    asked_units_.emplace(names.resolved(leaf.value.id()), *asked.unit);
                }
            }
        }
    }
}

Phrase Typesetter::phrase_of(const Notation& notation, const Replace& replace, bool is_angle) const {
    using Kind = Notation::Kind;
    if (notation.kind == Kind::call) {
        is_angle = notation.takes_angle();
    }
    std::vector<Phrase> parts;
    std::vector<std::pair<Phrase, bool>> terms;
    for (const Notation& part : notation.parts) {
        const bool is_taken = notation.kind == Kind::sum && part.kind == Kind::negative;
        parts.push_back(phrase_of(is_taken ? part.parts[0] : part, replace, is_angle));
        terms.emplace_back(notation.kind == Kind::sum ? parts.back() : Phrase{}, is_taken);
    }
    switch (notation.kind) {
    case Kind::number:
        return quantity_phrase(notation.text, notation.unit);
    case Kind::name:
        if (!notation.symbol) {
            return {typeset_name(notation.text)};
        }
        if (const Symbol& own = system.symbols[*notation.symbol]; own.is_literal) {
            return quantity(own.value.value(), unit_for(*notation.symbol, *own.value));
        }
        return (replace ? replace(*notation.symbol, is_angle) : std::nullopt).value_or(Phrase{names(*notation.symbol)});
    case Kind::sum:
        return sum_of(terms);
    case Kind::negative:
        return negated(parts[0]);
    case Kind::product:
        return product_of(parts);
    case Kind::fraction:
        return fraction_of(parts[0], parts[1]);
    case Kind::power:
        return power_of(parts[0], parts[1]);
    case Kind::call:
        return call_of(notation.function.value(), parts);
    case Kind::relation:
        return std::accumulate(parts.begin() + 1, parts.end(), parts[0], [&](const Phrase& left, const Phrase& right) {
            return related(left, notation.text, right);
        });
    case Kind::choice:
        break;
    }
    return choice_of(parts[0], parts[1], parts[2]);
}

Math Typesetter::expression(const Expr& e, const Dimension& dimension, const Replace& replace, bool is_angle) const {
    return phrase_of(notation_of(e, dimension, {system, elaborated.style, order_, digits, is_angle}), replace, is_angle)
        .math;
}

Dimension Typesetter::dimension_of(const Expr& e) const {
    return natural_dimension(e, {system, elaborated.style});
}

Math Typesetter::item(const Item& item) const {
    if (item.written != nullptr) {
        return written(*item.written);
    }
    if (item.shape.kind == Shape::Kind::number && item.shape.value.is(Op::symbol)) {
        return names(item.shape.value.id());
    }
    return word(item.name);
}

Text Typesetter::meaning(const Item& item) const {
    const auto* call = item.written != nullptr ? item.written->as<ast::Call>() : nullptr;
    const bool is_size = call != nullptr && call->arguments.size() == 1 && path_of(*call->callee) == "norm";
    const auto path = item.written == nullptr
                          ? item.name
                          : path_of(is_size ? call->arguments[0] : (call != nullptr ? *call->callee : *item.written));
    return path ? names.meaning(*path) : Text{};
}

Phrase Typesetter::formula_of(const Shown& value) const {
    if (value.formula) {
        return phrase_of(*value.formula, {}, false);
    }
    std::vector<Phrase> parts;
    parts.reserve(value.parts.size());
    for (const Shown& part : value.parts) {
        parts.push_back(formula_of(part));
    }
    return value.kind == Shown::Kind::vector ? list_of(parts, "(", ")") : list_of(parts, "[", "]");
}

Math Typesetter::value(const TypedAnswer& answer) const {
    const auto has = [&](Shown::Kind kind) {
        return std::any_of(answer.roots.begin(), answer.roots.end(), [&](const Shown& root) { return root.has(kind); });
    };
    if (answer.range || has(Shown::Kind::text)) {
        return word(answer.text());
    }
    if (!has(Shown::Kind::formula)) {
        return with_units(answer.roots, answer.unit);
    }
    std::vector<Math> roots;
    roots.reserve(answer.roots.size());
    for (const Shown& root : answer.roots) {
        roots.push_back(formula_of(root).math);
    }
    return typeset::joined(roots, word(" or "));
}

std::vector<Math> Typesetter::answer(const TypedAnswer& answer, const Math& name) const {
    return answer.range ? range_of(answer, name)
                        : std::vector{with_goal(name, answer.goal), row({sign("="), value(answer)})};
}

Text Typesetter::sentence(const Sentence& sentence) const {
    Text text;
    for (const Sentence::Piece& piece : sentence.pieces) {
        if (piece.symbol) {
            text.emplace_back(names(*piece.symbol));
        } else if (!text.empty() && text.back().kind == typeset::Inline::Kind::text) {
            text.back().text += piece.text;
        } else {
            text.emplace_back(piece.text);
        }
    }
    return text;
}

Unit Typesetter::unit_for(SymbolId id, const Number& value) const {
    const Symbol& own = system.symbols[id];
    if (const ast::Quantity* given = bare_quantity(own.written)) {
        return elaborated.style.table().read(given->unit);
    }
    const auto asked = asked_units_.find(id);
    if (asked != asked_units_.end()) {
        return asked->second;
    }
    if (own.role == Role::result && own.flavour == Flavour::angle) {
        return elaborated.style.table().named("deg");
    }
    const auto alike = units_asked_for_.find(own.dimension);
    const bool fits = alike != units_asked_for_.end() && own.flavour == Flavour::plain &&
                      abs(in_unit(value, alike->second)) >= Number::ratio(1, 20);
    return fits ? alike->second : readable_unit(elaborated.style, own.dimension, own.flavour, value);
}

Phrase Typesetter::quantity(const Number& value, const Unit& unit, int extra_digits) const {
    const Number amount = in_unit(value, unit);
    // A given such as 9.80665 is not rounded.
    constexpr int longest_given = 7;
    const std::string full = amount.is_exact() ? format_number(amount, longest_given) : "";
    const bool is_short = !full.empty() && Number::parse(full.substr(full.starts_with('-') ? 1 : 0)) == abs(amount);
    return quantity_phrase(is_short && extra_digits >= 0
                               ? full
                               : format_number(amount, std::min(most_digits, digits + std::max(0, extra_digits))),
                           unit.text);
}

Math Typesetter::quantity(double value, const Dimension& dimension, Flavour flavour) const {
    const Unit unit = flavour == Flavour::angle ? elaborated.style.table().named("deg")
                                                : elaborated.style.choose(dimension, flavour, value);
    return typeset::quantity(short_number(in_unit(Number::from_double(value), unit).to_double(), digits), unit.text);
}

} // namespace mech::explain
