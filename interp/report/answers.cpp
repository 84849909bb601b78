#include "report/answers.hpp"

#include "math/errors.hpp"
#include "report/notation.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace mech {
namespace {

using Kind = Shape::Kind;

Number largest_in(const Figure& figure) {
    Number largest = figure.kind == Kind::number ? abs(figure.value) : Number();
    for (const Figure& part : figure.parts) {
        largest = std::max(largest, largest_in(part));
    }
    return largest;
}

Datum text_datum(std::string text) {
    return {Datum::Kind::text, 0, false, std::move(text)};
}

Datum number_datum(const Number& value) {
    // A double would turn 1e400 into infinity and 1e-400 into zero.
    constexpr int double_digits = 17;
    return value.is_zero() || std::isnormal(value.to_double()) ? Datum{Datum::Kind::number, value.to_double()}
                                                               : text_datum(format_number(value, double_digits));
}

std::string literal_of(const Number& value, const Unit& unit) {
    const auto fraction = nearby_fraction(value, value.is_exact() ? 1'000'000'000 : 10'000);
    std::string number = format_number(fraction.value_or(value), std::min(most_digits, value.reliable_digits()));
    if (fraction && Number::parse(number.substr(fraction->sign() < 0 ? 1 : 0)) != abs(*fraction)) {
        number = fmt::format("({}/{})", format_number(fraction->numerator(), most_digits),
                             format_number(fraction->denominator(), most_digits));
    }
    return unit.text.empty() ? number : fmt::format("{} [{}]", number, unit.text);
}

Shown collection(Kind kind) {
    return {kind == Kind::vector ? Shown::Kind::vector : Shown::Kind::list};
}

/// Takes a formula from `next` for each number of the shape.
Shown shown_formulas(const Shape& shape, std::vector<Expr>::const_iterator& next, const Dimension& dimension,
                     const NotationContext& context) {
    if (shape.kind != Kind::vector && shape.kind != Kind::list) {
        Notation formula = notation_of(*next++, dimension, context);
        const std::string text = to_source(formula);
        return {Shown::Kind::formula, text, text, {}, std::move(formula)};
    }
    Shown whole = collection(shape.kind);
    for (const Shape& part : shape.parts) {
        whole.parts.push_back(shown_formulas(part, next, dimension, context));
    }
    return whole;
}

} // namespace

int compare(const Figure& a, const Figure& b) {
    for (std::size_t i = 0; i < a.parts.size() && i < b.parts.size(); ++i) {
        if (const int result = compare(a.parts[i], b.parts[i])) {
            return result;
        }
    }
    return a.parts.size() != b.parts.size() ? (a.parts.size() < b.parts.size() ? -1 : 1) : (a.value - b.value).sign();
}

Unit AnswerWriter::unit_for(const Item& item, const Number& size) const {
    return item.unit ? *item.unit : style_.choose(item.dimension, item.flavour, size.to_double());
}

TypedAnswer AnswerWriter::answer_for(const Item& item) const {
    const std::vector<Item>& items = question_.items;
    const auto own =
        std::find_if(items.begin(), items.end(), [&](const Item& other) { return other.span == item.span; });
    return {.name = item.name, .item = own != items.end() ? static_cast<std::size_t>(own - items.begin()) : 0};
}

Shown AnswerWriter::shown(const Figure& figure, const Unit& unit) const {
    switch (figure.kind) {
    case Kind::number: {
        const Number value = in_unit(figure.value, unit);
        Datum datum = number_datum(value);
        return {Shown::Kind::number, format_number(value, digits_), literal_of(value, unit), std::move(datum)};
    }
    case Kind::boolean: {
        const bool holds = !figure.value.is_zero();
        const char* word = holds ? "true" : "false";
        return {Shown::Kind::boolean, word, word, {Datum::Kind::boolean, 0, holds}};
    }
    case Kind::text: {
        const std::string& text = question_.texts.at(static_cast<std::size_t>(figure.value.to_integer().value()));
        return {Shown::Kind::text, text, '"' + text + '"', text_datum(text)};
    }
    case Kind::vector:
    case Kind::list:
        break;
    }
    Shown whole = collection(figure.kind);
    whole.parts.reserve(figure.parts.size());
    for (const Figure& part : figure.parts) {
        whole.parts.push_back(shown(part, unit));
    }
    return whole;
}

TypedAnswer AnswerWriter::values(const Item& item, const std::vector<Figure>& figures) const {
    const Unit unit = unit_for(item, largest_in({Kind::list, {}, figures}));
    const bool are_alike = std::all_of(figures.begin(), figures.end(),
                                       [&](const Figure& figure) { return compare(figure, figures[0]) == 0; });
    TypedAnswer answer = answer_for(item);
    answer.unit = unit.text;
    for (std::size_t i = 0; i < (are_alike ? 1 : figures.size()); ++i) {
        answer.roots.push_back(shown(figures[i], unit));
    }
    return answer;
}

TypedAnswer AnswerWriter::range(const Item& item, const std::optional<Number>& low,
                                const std::optional<Number>& high) const {
    const Unit unit = unit_for(item, std::max(abs(low.value_or(0)), abs(high.value_or(0))));
    const auto end = [&](const std::optional<Number>& value) {
        return value ? std::optional(shown({Kind::number, *value}, unit)) : std::nullopt;
    };
    TypedAnswer answer = answer_for(item);
    answer.unit = unit.text;
    answer.range = {end(low), end(high), low && low == high};
    return answer;
}

TypedAnswer AnswerWriter::formulas(const Item& item, const std::vector<std::vector<Expr>>& roots,
                                   const System& system) const {
    const NotationContext context{system, style_, question_.in_terms_of.value_or(std::vector<SymbolId>{})};
    TypedAnswer answer = answer_for(item);
    for (const std::vector<Expr>& root : roots) {
        auto next = root.begin();
        answer.roots.push_back(shown_formulas(item.shape, next, item.dimension, context));
    }
    constexpr std::size_t longest = 20000;
    if (answer.text().size() > longest * roots.size()) {
        throw LimitError("this formula is too long to write out");
    }
    return answer;
}

} // namespace mech
