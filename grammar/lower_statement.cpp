#include "grammar/lower.hpp"
#include "grammar/names.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::grammar {
namespace {

using Parts = std::vector<Branch>;

constexpr std::size_t max_names_in_a_row = 200;

std::vector<ast::Expression> lower_from(const Parts& parts, std::size_t first) {
    std::vector<ast::Expression> expressions;
    expressions.reserve(parts.size() - first);
    for (std::size_t i = first; i < parts.size() && !parts[i].is_unit(); ++i) {
        expressions.push_back(lower_expression(parts[i]));
    }
    return expressions;
}

std::optional<ast::UnitRun> trailing_unit(const Parts& parts) {
    return parts.back().is_unit() ? std::optional(lower_unit(parts.back())) : std::nullopt;
}

std::optional<ast::Expression> optional_part(const Parts& parts, std::size_t index) {
    return index < parts.size() ? std::optional(lower_expression(parts[index])) : std::nullopt;
}

ast::Item lower_item(const Branch& item) {
    return {lower_expression(item.first()), trailing_unit(item.children())};
}

ast::Find lower_find(const Parts& parts) {
    ast::Find find;
    std::optional<ast::UnitRun> unit;
    for (const Branch& part : parts) {
        if (part.tag() == Tag::goal) {
            find.goal =
                part.text() == "range" ? ast::Goal::range : (part.text() == "min" ? ast::Goal::min : ast::Goal::max);
        } else if (part.tag() == Tag::item) {
            find.items.push_back(lower_item(part));
        } else if (part.tag() == Tag::terms) {
            find.in_terms_of = lower_from(part.children(), 0);
            unit = trailing_unit(part.children());
        } else {
            for (const Branch& companion : part.children()) {
                find.companions.push_back(lower_item(companion));
            }
        }
    }
    // An arrow covers the items before it, back to the arrow before that.
    for (auto item = find.items.rbegin(); item != find.items.rend(); ++item) {
        unit = item->unit ? item->unit : unit;
        item->unit = unit;
    }
    return find;
}

ast::Table lower_table(const Parts& parts) {
    ast::Table table{canonical_name(parts[0].text()), parts[0].span()};
    for (const Branch& part : parts) {
        if (part.tag() == Tag::column) {
            if (table.columns.size() == max_names_in_a_row) {
                fail(Code::limit, part.span(), fmt::format("a table may have {} columns", max_names_in_a_row));
            }
            table.columns.push_back({canonical_name(part.first().text()), trailing_unit(part.children())});
            if (std::count_if(table.columns.begin(), table.columns.end(),
                              [&](const ast::Column& c) { return c.name == table.columns.back().name; }) > 1) {
                fail(Code::duplicate, part.span(),
                     fmt::format("the table has two columns called `{}`", table.columns.back().name));
            }
        } else if (part.tag() == Tag::row) {
            table.rows.push_back(lower_from(part.children(), 0));
            if (table.rows.back().size() != table.columns.size()) {
                fail(Code::syntax, part.span(),
                     fmt::format("this row has {} cells, but the table has {} columns", table.rows.back().size(),
                                 table.columns.size()),
                     "cells are separated by `|`");
            }
        }
    }
    return table;
}

ast::Property lower_property(const Parts& parts) {
    const Span name_span = parts[0].span().through(parts[parts.size() - 2].span());
    return {canonical_name(name_span.text()), name_span, lower_expression(parts.back())};
}

ast::Element lower_element(const Parts& parts) {
    ast::Element element{canonical_name(parts[0].text()), parts[0].span()};
    element.clauses.reserve(static_cast<std::size_t>(
        std::count_if(parts.begin(), parts.end(), [](const Branch& part) { return part.tag() == Tag::clause; })));
    for (std::size_t i = 1; i < parts.size(); ++i) {
        if (parts[i].tag() == Tag::clause) {
            element.clauses.push_back(
                {std::string(parts[i].first().text()), parts[i].span(), lower_from(parts[i].children(), 1)});
        } else if (parts[i].tag() == Tag::property) {
            element.properties.push_back(lower_property(parts[i].children()));
        } else {
            element.head = lower_expression(parts[i]);
        }
    }
    return element;
}

ast::Prose lower_prose(std::string_view text) {
    ast::Prose prose;
    for (std::size_t at = 0; (at = text.find("##", at)) != std::string_view::npos;) {
        at += text.substr(at).starts_with("## ") ? 3U : 2U;
        const std::size_t end = std::min(text.find('\n', at), text.size());
        prose.markdown.append(text.substr(at, end - at)).push_back('\n');
        at = end;
    }
    prose.markdown.pop_back();
    return prose;
}

bool is_target(const ast::Expression& e) {
    if (const auto* field = e.as<ast::Field>()) {
        return is_target(*field->owner);
    }
    if (const auto* index = e.as<ast::Index>()) {
        return is_target(*index->owner);
    }
    return e.as<ast::Name>() != nullptr;
}

ast::Function lower_function(const ast::Call& call, ast::Expression body) {
    ast::Function function{call.callee->as<ast::Name>()->name, call.callee->span, {}, std::move(body)};
    if (call.arguments.size() > max_names_in_a_row) {
        fail(Code::limit, call.callee->span, fmt::format("a function may have {} parameters", max_names_in_a_row));
    }
    if (!call.labels.empty()) {
        fail(Code::syntax, call.labels[0].span, "a function's parameters are plain names, with no type or default",
             "as in area(d) := pi * d^2 / 4");
    }
    for (const ast::Expression& argument : call.arguments) {
        const auto* name = argument.as<ast::Name>();
        if (name == nullptr || std::count(function.parameters.begin(), function.parameters.end(), name->name) > 0) {
            fail(Code::syntax, argument.span, "a function's parameters are plain names, each used once",
                 "as in area(d) := pi * d^2 / 4");
        }
        function.parameters.push_back(name->name);
    }
    return function;
}

ast::Statement lower_formula(const Span& span, const Parts& parts) {
    ast::Item item = lower_item(parts[0]);
    if (parts.size() == 1) {
        return {span, ast::Bare{std::move(item)}};
    }
    const ast::Expression& target = item.expression;
    ast::Expression value = lower_expression(parts[1].first());
    const auto* call = target.as<ast::Call>();
    if (call != nullptr && call->callee->as<ast::Name>() != nullptr && !item.unit) {
        return {span, lower_function(*call, std::move(value))};
    }
    if (target.as<ast::Word>() != nullptr) {
        fail(Code::syntax, target.span,
             fmt::format("`{}` is a reserved word, so it cannot be a name", target.span.text()),
             fmt::format("choose another, such as `{}_`", target.span.text()));
    }
    if (!is_target(target) || item.unit) {
        fail(Code::syntax, parts[0].span(), "only a name can be defined with `:=`", "for an equation, write `=`");
    }
    return {span, ast::Definition{std::move(item.expression), std::move(value)}};
}

} // namespace

ast::Statement lower_statement(const Tree& tree) {
    const Branch root(tree, 0);
    const Span span = root.span();
    const Parts parts = root.children();
    switch (root.tag()) {
    case Tag::find:
        return {span, lower_find(parts)};
    case Tag::check:
        return {span, ast::Check{lower_expression(parts[0]), optional_part(parts, 1)}};
    case Tag::unknown:
        return {span, ast::Unknown{lower_from(parts, 0), trailing_unit(parts)}};
    case Tag::guess:
        return {span, ast::Guess{lower_expression(parts[0]), lower_expression(parts[1])}};
    case Tag::plot:
        return {span, ast::Plot{lower_item(parts[0]), lower_from(parts, 1)}};
    case Tag::vary:
        return {span, ast::Vary{lower_expression(parts[0]), lower_from(parts, 1)}};
    case Tag::use:
        return {span, ast::Use{lower_text(parts[0])}};
    case Tag::point:
        return {span, ast::Definition{lower_expression(parts[0]), lower_expression(parts[1]), true}};
    case Tag::problem: {
        std::string title = parts.size() > 1 ? lower_text(parts[1]) : "";
        return parts[0].text() == "case" ? ast::Statement{span, ast::Case{std::move(title)}}
                                         : ast::Statement{span, ast::Problem{std::move(title)}};
    }
    case Tag::loop:
        return {span, ast::Loop{canonical_name(parts[0].text()), lower_expression(parts[1])}};
    case Tag::model:
        return {span, ast::Model{canonical_name(parts[0].text()), parts[0].span()}};
    case Tag::table:
        return {span, lower_table(parts)};
    case Tag::element:
        return {span, lower_element(parts)};
    case Tag::prose:
        return {span, lower_prose(root.text())};

    default:
        return lower_formula(span, parts);
    }
}

} // namespace mech::grammar
