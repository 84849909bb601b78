#include "grammar/lower.hpp"
#include "grammar/names.hpp"
#include "grammar/syntax_errors.hpp"
#include "grammar/unicode.hpp"

#include <algorithm>

namespace mech::grammar {
namespace {

using ast::Expression;
using ast::Operator;

constexpr std::size_t max_name_bytes = 1000;

ast::Child boxed(Expression expression) {
    return std::make_unique<Expression>(std::move(expression));
}

Expression with_unit(Expression value, const Branch& run) {
    const Span span = value.span.through(run.span());
    return {span, ast::Quantity{boxed(std::move(value)), lower_unit(run)}};
}

Expression raised(Expression base, const Branch& superscript) {
    const std::string text = plain_digits(superscript.text());
    Expression exponent{superscript.span(), ast::NumberLiteral{text.substr(text.find_first_not_of("+-"))}};
    if (text[0] == '-') {
        exponent = {superscript.span(), ast::Prefix{Operator::minus, boxed(std::move(exponent))}};
    }
    const Span span = base.span.through(superscript.span());
    return {span, ast::Power{boxed(std::move(base)), boxed(std::move(exponent))}};
}

Expression lower_literal(const Branch& literal) {
    Expression value{literal.span(), ast::NumberLiteral{}};
    for (const Branch& part : literal.children()) {
        if (part.is_unit()) {
            return with_unit(std::move(value), part);
        }
        value.span.end = part.span().end;
        if (part.tag() == Tag::superscript) {
            value = raised(std::move(value), part);
            continue;
        }
        auto& number = std::get<ast::NumberLiteral>(value.form);
        if (part.tag() != Tag::number && !number.fraction) {
            number.fraction = std::make_unique<ast::NumberLiteral::Fraction>();
        }
        if (part.tag() == Tag::vulgar_fraction) {
            const std::size_t place = std::u32string_view(U"½⅓⅔¼¾⅛⅜⅝⅞").find(first_character(part.text()).code);
            number.digits = std::string_view("112131357").substr(place, 1);
            number.fraction->denominator = std::string_view("233448888").substr(place, 1);
        } else if (part.tag() == Tag::whole) {
            number.fraction->whole = part.text();
        } else {
            (part.tag() == Tag::number ? number.digits : number.fraction->denominator) = plain_digits(part.text());
        }
    }
    return value;
}

/// The children that are expressions, without the unit or filter that may follow them.
std::vector<Expression> lower_all(const std::vector<Branch>& branches) {
    std::vector<Expression> expressions;
    expressions.reserve(branches.size());
    for (const Branch& branch : branches) {
        if (!branch.is_unit() && branch.tag() != Tag::filter) {
            expressions.push_back(lower_expression(branch));
        }
    }
    return expressions;
}

/// The span of brackets that a unit may follow, up to the closing one.
Span without_unit(const Branch& brackets, const std::vector<Branch>& parts) {
    Span span = brackets.span();
    if (!parts.empty() && parts.back().is_unit()) {
        span.end = static_cast<std::uint32_t>(span.source->text().find_last_of(")]", parts.back().span().begin)) + 1;
    }
    return span;
}

Expression lower_brackets(const Branch& brackets) {
    const std::vector<Branch> parts = brackets.children();
    std::vector<Expression> inside = lower_all(parts);
    Expression value = inside.size() == 1 ? std::move(inside[0]) : Expression{{}, ast::Vector{std::move(inside)}};
    value.span = without_unit(brackets, parts);
    return parts.back().is_unit() ? with_unit(std::move(value), parts.back()) : std::move(value);
}

Expression lower_items(const Span& span, const std::vector<Branch>& parts) {
    std::vector<Expression> items = lower_all(parts);
    if (parts.empty() || parts.back().tag() != Tag::filter) {
        return {span, ast::List{std::move(items)}};
    }
    if (items.size() != 1) {
        fail(Code::syntax, parts.back().span(), "one expression goes before `for`", "as in [k^2 for k in 1..10]");
    }
    const std::vector<Branch> filter = parts.back().children();
    return {span, ast::Comprehension{boxed(std::move(items[0])), canonical_name(filter[0].text()),
                                     boxed(lower_expression(filter[1])),
                                     filter.size() > 2 ? boxed(lower_expression(filter[2])) : nullptr}};
}

Expression lower_list(const Branch& list) {
    const std::vector<Branch> parts = list.children();
    if (parts.empty() || !parts.back().is_unit()) {
        return lower_items(list.span(), parts);
    }
    return with_unit(lower_items(without_unit(list, parts), {parts.begin(), parts.end() - 1}), parts.back());
}

ast::Call lower_call(Expression callee, const std::vector<Branch>& parts) {
    ast::Call call{boxed(std::move(callee))};
    call.arguments.reserve(parts.size());
    bool is_named = false;
    for (const Branch& part : parts) {
        if (part.tag() == Tag::label) {
            call.labels.push_back({canonical_name(part.text()), part.span()});
            is_named = true;
        } else if (!part.is_unit()) {
            if (!is_named && !call.labels.empty()) {
                fail(Code::syntax, part.span(), "an argument without a name cannot follow one with a name",
                     "put it first, or give it its name too");
            }
            call.arguments.push_back(lower_expression(part));
            is_named = false;
        }
    }
    return call;
}

Expression lower_postfix(const Branch& postfix) {
    const std::vector<Branch> parts = postfix.children();
    if (parts.size() > max_nesting) {
        fail(Code::limit, postfix.span(), "this chain of fields and indices is too long");
    }
    Expression value = lower_expression(parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i) {
        const std::vector<Branch> inner = parts[i].children();
        const Span span = value.span.through(without_unit(parts[i], inner));
        if (parts[i].tag() == Tag::field) {
            value = {span, ast::Field{boxed(std::move(value)), canonical_name(inner[0].text()), inner[0].span()}};
        } else if (parts[i].tag() == Tag::index) {
            value = {span, ast::Index{boxed(std::move(value)), lower_all(inner)}};
        } else if (value.span.text().ends_with(')')) {
            fail(Code::syntax, parts[i].span(), "mech does not multiply without a sign",
                 "put `*` between the brackets");
        } else {
            value = {span, lower_call(std::move(value), inner)};
            if (!inner.empty() && inner.back().is_unit()) {
                value = with_unit(std::move(value), inner.back());
            }
        }
    }
    return value;
}

Expression lower_power(const Branch& power) {
    const std::vector<Branch> parts = power.children();
    Expression base = lower_expression(parts[0]);
    if (parts[1].tag() == Tag::superscript) {
        return raised(std::move(base), parts[1]);
    }
    Expression exponent = lower_expression(parts[1]);
    // In `10^6 psi` and `10^-3 m` the unit belongs to the whole power.
    auto* prefix = std::get_if<ast::Prefix>(&exponent.form);
    Expression& inner = prefix != nullptr ? *prefix->operand : exponent;
    auto* quantity = std::get_if<ast::Quantity>(&inner.form);
    const auto* number = quantity != nullptr ? quantity->value->as<ast::NumberLiteral>() : nullptr;
    if (base.as<ast::NumberLiteral>() == nullptr || quantity == nullptr ||
        quantity->unit.span.end != power.span().end || (number != nullptr && number->fraction)) {
        return {power.span(), ast::Power{boxed(std::move(base)), boxed(std::move(exponent))}};
    }
    ast::Quantity whole = std::move(*quantity);
    inner = std::move(*whole.value);
    const Span span = base.span.through(inner.span);
    whole.value = boxed({span, ast::Power{boxed(std::move(base)), boxed(std::move(exponent))}});
    return {power.span(), std::move(whole)};
}

template <typename Form>
Expression lower_chain(const Branch& chain) {
    Form form;
    for (const Branch& part : chain.children()) {
        if (part.tag() == Tag::op) {
            form.operators.push_back(operator_of(part.text()));
        } else {
            form.operands.push_back(lower_expression(part));
        }
    }
    return {chain.span(), std::move(form)};
}

} // namespace

std::vector<Branch> Branch::children() const {
    constexpr std::size_t usual = 4;
    std::vector<Branch> result;
    result.reserve(node().next > index_ + 1 ? usual : 0);
    std::vector<std::uint32_t> commas;
    for (std::uint32_t child = index_ + 1; child < node().next; child = tree_->nodes[child].next) {
        if (tree_->nodes[child].tag == Tag::comma) {
            commas.push_back(tree_->nodes[child].begin);
        } else {
            result.emplace_back(*tree_, child);
        }
    }
    if (!commas.empty()) {
        refuse_commas_in_numbers(tree_->source, commas, tag() >= Tag::item);
    }
    return result;
}

std::string plain_digits(std::string_view text) {
    std::string plain;
    for (Character c = first_character(text); c.size > 0; text.remove_prefix(c.size), c = first_character(text)) {
        if (c.code < 0x80) {
            plain += static_cast<char>(c.code);
        } else {
            const std::size_t place = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺").find(c.code);
            plain += place == std::u32string_view::npos ? '-' : std::string_view("0123456789+")[place];
        }
    }
    return plain;
}

Operator operator_of(std::string_view sign) {
    struct Spelled {
        std::string_view signs;
        Operator op;
    };
    constexpr std::array<Spelled, 13> spellings{{{" + ", Operator::plus},
                                                 {" * × · ⋅ ∙ ∗ ", Operator::times},
                                                 {" / ÷ ∕ ⁄ ", Operator::divide},
                                                 {" = ", Operator::equal},
                                                 {" != <> ≠ ", Operator::unequal},
                                                 {" < ", Operator::less},
                                                 {" <= ≤ ⩽ ", Operator::less_equal},
                                                 {" > ", Operator::greater},
                                                 {" >= ≥ ⩾ ", Operator::greater_equal},
                                                 {" and ", Operator::both},
                                                 {" or ", Operator::either},
                                                 {" not ", Operator::negate},
                                                 {" √ ", Operator::root}}};
    if (sign == "-") {
        return Operator::minus;
    }
    const std::string word = " " + std::string(sign) + " ";
    for (const Spelled& spelled : spellings) {
        if (spelled.signs.find(word) != std::string_view::npos) {
            return spelled.op;
        }
    }
    return Operator::minus;
}

std::string lower_text(const Branch& text) {
    std::string result(text.text().substr(first_character(text.text()).size));
    result.resize(result.size() - (result.ends_with('"') ? 1 : std::string_view("”").size()));
    for (std::size_t at = result.find("\\\""); at != std::string::npos; at = result.find("\\\"", at + 1)) {
        result.erase(at, 1);
    }
    return result;
}

Expression lower_expression(Branch branch) {
    const auto passes_through = [](Tag tag) {
        return tag == Tag::postfix || tag == Tag::power || (tag >= Tag::product && tag <= Tag::logic);
    };
    while (passes_through(branch.tag()) && branch.has_one_child()) {
        branch = branch.first();
    }
    const Span span = branch.span();
    switch (branch.tag()) {
    case Tag::name:
        if (branch.text().size() > max_name_bytes) {
            fail(Code::limit, span, "this name is too long");
        }
        return {span, ast::Name{canonical_name(branch.text())}};
    case Tag::word:
        return {span, ast::Word{std::string(branch.text())}};
    case Tag::text:
        return {span, ast::Text{lower_text(branch)}};
    case Tag::literal:
        return lower_literal(branch);
    case Tag::brackets:
        return lower_brackets(branch);
    case Tag::list:
        return lower_list(branch);
    case Tag::set:
        return {span, ast::Set{lower_all(branch.children())}};
    case Tag::postfix:
        return lower_postfix(branch);
    case Tag::power:
        return lower_power(branch);
    case Tag::prefix:
        return {span, ast::Prefix{operator_of(branch.first().text()), boxed(lower_expression(branch.children()[1]))}};
    case Tag::product:
        return lower_chain<ast::Product>(branch);
    case Tag::sum:
        return lower_chain<ast::Sum>(branch);
    case Tag::comparison:
        return lower_chain<ast::Comparison>(branch);
    case Tag::logic:
        return lower_chain<ast::Logic>(branch);
    default:
        break;
    }
    std::vector<Expression> parts = lower_all(branch.children());
    if (branch.tag() == Tag::range) {
        return {span, ast::Range{boxed(std::move(parts[0])), boxed(std::move(parts[1]))}};
    }
    return {span, ast::Conditional{boxed(std::move(parts[0])), boxed(std::move(parts[1])), boxed(std::move(parts[2]))}};
}

} // namespace mech::grammar
