// The script's own expressions, laid out as they were written.
#include "elaborate/shape_fields.hpp"
#include "explain/typesetter.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::explain {
namespace {

using namespace typeset;
using ast::Operator;
using Binding = Phrase::Binding;

std::string unit_text(const ast::UnitRun& run) {
    std::string text;
    for (const ast::UnitFactor& factor : run.factors) {
        const int size = std::abs(factor.numerator);
        text += (factor.numerator < 0 ? (text.empty() ? "1/" : "/") : (text.empty() ? "" : "*")) + factor.name +
                (factor.denominator != 1 ? fmt::format("^({}/{})", size, factor.denominator)
                                         : (size != 1 ? fmt::format("^{}", size) : ""));
    }
    return text;
}

class Transcriber {
public:
    explicit Transcriber(const Names& names, std::string local = {}) : names_(names), local_(std::move(local)) {}

    [[nodiscard]] Phrase of(const ast::Expression& e) const {
        if (const auto path = path_of(e)) {
            return {path->substr(0, path->find_first_of(".[")) == local_ ? primed(*path) : names_(*path)};
        }
        return std::visit([&](const auto& form) { return this->form_of(form, e); }, e.form);
    }

private:
    /// The variable of a list may be spelled like the letter of some field.
    static Math primed(const std::string& name) { return superscript(typeset_name(name), sign("′")); }

    [[nodiscard]] std::vector<Phrase> all_of(const std::vector<ast::Expression>& items) const {
        std::vector<Phrase> phrases;
        std::transform(items.begin(), items.end(), std::back_inserter(phrases),
                       [&](const ast::Expression& e) { return of(e); });
        return phrases;
    }

    [[nodiscard]] Math atom_of(const ast::Expression& e) const {
        const Phrase phrase = of(e);
        return phrase.binding < Binding::power ? fence(phrase.math) : phrase.math;
    }

    static Phrase form_of(const ast::NumberLiteral& literal, const ast::Expression& /*whole*/) {
        if (literal.fraction) {
            return {row({literal.fraction->whole.empty() ? Math{} : number(literal.fraction->whole),
                         fraction(number(literal.digits), number(literal.fraction->denominator))}),
                    Binding::quantity};
        }
        const std::string& digits = literal.digits;
        return quantity_phrase((digits.starts_with('.') ? "0" : "") +
                                   digits.substr(0, digits.size() - (digits.ends_with('.') ? 1 : 0)),
                               "");
    }

    [[nodiscard]] Phrase form_of(const ast::Quantity& written, const ast::Expression& /*whole*/) const {
        const Phrase size = of(*written.value);
        Math named = quantity("1", unit_text(written.unit));
        named.parts[0] = size.binding < Binding::quantity ? fence(size.math) : size.math;
        return {row(named.parts), Binding::quantity};
    }

    [[nodiscard]] Phrase form_of(const ast::Prefix& prefix, const ast::Expression& /*whole*/) const {
        if (prefix.op == Operator::negate) {
            return applied(word("not"), {of(*prefix.operand)});
        }
        return prefix.op == Operator::minus
                   ? negated(of(*prefix.operand))
                   : (prefix.op == Operator::root ? call_of(Op::power, {of(*prefix.operand)}) : of(*prefix.operand));
    }

    [[nodiscard]] Phrase form_of(const ast::Sum& chain, const ast::Expression& /*whole*/) const {
        std::vector<std::pair<Phrase, bool>> terms;
        terms.reserve(chain.operands.size());
        for (std::size_t i = 0; i < chain.operands.size(); ++i) {
            terms.emplace_back(of(chain.operands[i]), i > 0 && chain.operators[i - 1] == Operator::minus);
        }
        return sum_of(terms);
    }

    [[nodiscard]] Phrase form_of(const ast::Product& chain, const ast::Expression& /*whole*/) const {
        const auto* prefix = chain.operands[0].as<ast::Prefix>();
        const bool is_negative = prefix != nullptr && prefix->op == Operator::minus;
        std::array<std::vector<Phrase>, 2> sides{{{of(is_negative ? *prefix->operand : chain.operands[0])}}};
        for (std::size_t i = 1; i < chain.operands.size(); ++i) {
            sides.at(chain.operators[i - 1] == Operator::divide ? 1 : 0).push_back(of(chain.operands[i]));
        }
        const Phrase size =
            sides[1].empty() ? product_of(sides[0]) : fraction_of(product_of(sides[0]), product_of(sides[1]));
        return is_negative ? negated(size) : size;
    }

    [[nodiscard]] Phrase relation_of(const ast::Chain& chain) const {
        constexpr std::array signs{"=", "!=", "<", "<=", ">", ">=", "and", "or"};
        Phrase whole = of(chain.operands[0]);
        for (std::size_t i = 0; i < chain.operators.size(); ++i) {
            whole.binding = i > 0 ? Binding::relation : whole.binding;
            whole = related(
                whole,
                signs.at(static_cast<std::size_t>(chain.operators[i]) - static_cast<std::size_t>(Operator::equal)),
                of(chain.operands[i + 1]));
        }
        return whole;
    }

    [[nodiscard]] Phrase form_of(const ast::Call& call, const ast::Expression& /*whole*/) const {
        const auto* name = call.callee->as<ast::Name>();
        std::vector<Phrase> arguments = all_of(call.arguments);
        for (std::size_t i = 0; i < call.labels.size(); ++i) {
            Math& argument = arguments[call.unnamed() + i].math;
            argument = row({word(in_words(call.labels[i].name) + ": "), argument});
        }
        if (name != nullptr && !call.labels.empty()) {
            return applied(word(in_words(name->name)), arguments);
        }
        if (name != nullptr && name->name == "diff" && arguments.size() == 2) {
            return fraction_of({row({word("d"), atom_of(call.arguments[0])})}, {row({word("d"), arguments[1].math})});
        }
        if (name != nullptr && name->name == "evalf" && !arguments.empty()) {
            return arguments[0];
        }
        const Math callee = atom_of(*call.callee);
        return name != nullptr && (callee == word(name->name) || function_named(name->name) || name->name == "log10")
                   ? call_of(name->name, arguments)
                   : applied(callee, arguments);
    }

    [[nodiscard]] Phrase form_of(const ast::Comprehension& list, const ast::Expression& /*whole*/) const {
        const Transcriber inner(names_, list.variable);
        return {fence(
            row({inner.of(*list.item).math, word(" for "), primed(list.variable), word(" in "), of(*list.list).math,
                 list.condition ? row({word(" if "), inner.of(*list.condition).math}) : Math{}}),
            "[", "]")};
    }

    template <typename Form>
    [[nodiscard]] Phrase form_of(const Form& form, const ast::Expression& whole) const {
        if constexpr (std::is_base_of_v<ast::Chain, Form>) {
            return relation_of(form);
        } else if constexpr (std::is_same_v<Form, ast::Power>) {
            return power_of(of(*form.base), of(*form.exponent));
        } else if constexpr (std::is_same_v<Form, ast::Vector>) {
            return list_of(all_of(form.components), "(", ")");
        } else if constexpr (std::is_same_v<Form, ast::List> || std::is_same_v<Form, ast::Set>) {
            return list_of(all_of(form.items), "[", "]");
        } else if constexpr (std::is_same_v<Form, ast::Index>) {
            return {subscript(atom_of(*form.owner), list_of(all_of(form.indices), "", "").math.parts[1])};
        } else if constexpr (std::is_same_v<Form, ast::Field>) {
            // `area` may be a column of any table.
            if (const FieldSpec* field = form.name != "area" ? shape_field_spec(form.name) : nullptr) {
                return applied(read_tex(std::string(field->letter)), {of(*form.owner)});
            }
            return {subscript(atom_of(*form.owner), word(form.name))};
        } else if constexpr (std::is_same_v<Form, ast::Range>) {
            return {row({of(*form.first).math, sign("…"), of(*form.last).math}), Binding::relation};
        } else if constexpr (std::is_same_v<Form, ast::Conditional>) {
            return choice_of(of(*form.condition), of(*form.then), of(*form.otherwise));
        } else if constexpr (std::is_same_v<Form, ast::Text>) {
            return {word(form.text)};
        } else {
            return {word(whole.span.quoted())};
        }
    }

    const Names& names_;
    std::string local_;
};

} // namespace

std::optional<std::string> path_of(const ast::Expression& expression) {
    if (const auto* name = expression.as<ast::Name>()) {
        return name->name;
    }
    const auto* field = expression.as<ast::Field>();
    const auto* index = expression.as<ast::Index>();
    auto path = field != nullptr ? path_of(*field->owner) : (index != nullptr ? path_of(*index->owner) : std::nullopt);
    if (!path || field != nullptr) {
        return path ? std::optional(*path + "." + field->name) : std::nullopt;
    }
    for (const ast::Expression& part : index->indices) {
        const auto* literal = part.as<ast::NumberLiteral>();
        if (literal == nullptr && part.as<ast::Name>() == nullptr) {
            return std::nullopt;
        }
        *path += (&part == index->indices.data() ? "[" : ", ") +
                 (literal != nullptr ? literal->digits : part.as<ast::Name>()->name);
    }
    return *path + "]";
}

const ast::Quantity* bare_quantity(const ast::Expression* expression) {
    const auto* prefix = expression != nullptr ? expression->as<ast::Prefix>() : nullptr;
    return prefix != nullptr && prefix->op == Operator::minus
               ? bare_quantity(prefix->operand.get())
               : (expression != nullptr ? expression->as<ast::Quantity>() : nullptr);
}

bool is_bare_value(const ast::Expression& expression) {
    const auto* prefix = expression.as<ast::Prefix>();
    const auto* product = expression.as<ast::Product>();
    if (product != nullptr && product->operands.size() == 2 && product->operands[1].as<ast::Quantity>() != nullptr) {
        // 10.4*10^6 psi
        return product->operands[0].as<ast::NumberLiteral>() != nullptr &&
               product->operands[1].span.text().starts_with("10^");
    }
    return prefix != nullptr && prefix->op == Operator::minus
               ? is_bare_value(*prefix->operand)
               : expression.as<ast::NumberLiteral>() != nullptr || expression.as<ast::Quantity>() != nullptr;
}

Math Typesetter::written(const ast::Expression& expression) const {
    return Transcriber(names).of(expression).math;
}

} // namespace mech::explain
