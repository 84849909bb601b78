// What is given and what is asked. It is set from the script's own text, so nothing in it has been worked out.
#include "explain/working.hpp"
#include "figure/figures.hpp"
#include "mechanics/elements/spec.hpp"
#include "publish/worked_sheet.hpp"
#include "report/numbers.hpp"
#include "typeset/prose.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::publish {
namespace {

using explain::equals;
using explain::Typesetter;
using typeset::row;
using typeset::sign;

constexpr std::size_t most_givens = 60;

/// Whether its value follows from the givens alone, by way of nothing that is asked.
bool is_given(const Item& item, const System& system, const std::set<std::string>& asked) {
    const auto is_bare = [&](SymbolId id) {
        return system.symbols[id].written != nullptr && explain::is_bare_value(*system.symbols[id].written);
    };
    const bool is_one_given = item.shape.value.is(Op::symbol) && is_bare(item.shape.value.id());
    const std::vector<SymbolId> ids = system.reach(symbols_in(expressions_of(item)));
    return (is_one_given || !asked.contains(item.name)) && std::all_of(ids.begin(), ids.end(), [&](SymbolId id) {
               const Symbol& symbol = system.symbols[id];
               const std::string vector(symbol.whole_name());
               return symbol.value && symbol.role == Role::named &&
                      (is_bare(id) || !(asked.contains(symbol.name) || asked.contains(vector)));
           });
}

/// With the instance, where there are several to mistake it for.
Text meaning_in_context(const Typesetter& type, const std::string& path, Text meaning) {
    const auto field = type.names.field_at(path);
    const std::vector<PartId>& parts = type.elaborated.outline.parts;
    const auto is_instance = [&](PartId id) { return type.system.parts[id].model != nullptr; };
    if (field && field->owner->model != nullptr && std::count_if(parts.begin(), parts.end(), is_instance) > 1) {
        meaning.emplace_back(fmt::format("{}({})", meaning.empty() ? "" : " ", explain::in_words(field->owner->name)));
    }
    return meaning;
}

std::string direction_in_words(const System& system, const Vec& direction) {
    const explain::Scenario givens(system, nullptr);
    std::array<Number, 3> way;
    std::transform(direction.begin(), direction.end(), way.begin(),
                   [&](const Expr& e) { return givens.value(e).value_or(0); });
    return Narrator::direction(way);
}

/// `motion: cw` and its kin are sentences, and an empty one is for what only the figure shows. Nothing for a quantity.
std::optional<std::string> sentence_for(const Field& field, const Typesetter& type) {
    if (field.spec == nullptr) {
        return std::nullopt;
    }
    const PropertySpec* property = type.system.parts[field.owner.value()].element->property(field.spec->name);
    if (property != nullptr && field.spec->dimension != nullptr) {
        return std::nullopt;
    }
    if (property == nullptr || property->tell == nullptr) {
        return "";
    }
    return property->tell({type.elaborated.structure, type.system, *field.owner,
                           [&](const Vec& direction) { return direction_in_words(type.system, direction); }});
}

std::optional<Line> line_for(const Outline::Given& given, const Typesetter& type, Show show) {
    if (const auto sentence = sentence_for(given.field, type)) {
        return sentence->empty() ? std::nullopt : std::optional(Line{{*sentence}});
    }
    const auto id = type.names.symbol(given.path);
    const Symbol* symbol = id ? &type.system.symbols[*id] : nullptr;
    const bool is_constant = symbol != nullptr && symbol->value && !symbol->definition.value().has_symbols();
    if ((id && type.names.resolved(*id) != *id) || (given.is_in_loop && !is_constant)) {
        return std::nullopt;
    }
    Line line{meaning_in_context(type, given.path, type.names.meaning(given.path)), {type.names(given.path)}};
    if (!given.is_in_loop) {
        line.pieces.push_back(equals(type.written(*given.value)));
    }
    if (is_constant && (given.is_in_loop || (show != Show::statement && !explain::is_bare_value(*given.value)))) {
        line.pieces.push_back(equals(type.quantity(*symbol->value, type.unit_for(*id, *symbol->value)).math));
    }
    return line.pieces.size() > 1 && line.pieces[1] == equals(line.pieces[0]) ? std::nullopt : std::optional(line);
}

Line question_line(const Question& question, const Item& item, const Typesetter& type, Show show) {
    using Kind = Question::Kind;
    // The answers say what each symbol means.
    Line line{show == Show::statement ? meaning_in_context(type, item.name, type.meaning(item)) : Text{},
              {type.item(item)}};
    const bool is_extreme = question.kind == Kind::min || question.kind == Kind::max || question.kind == Kind::range;
    const auto add = [&](const std::string& words) {
        line.words.emplace_back((line.words.empty() ? "" : ", ") + words);
    };
    if (is_extreme) {
        add(&item != question.items.data()
                ? "in that state"
                : (question.kind == Kind::range
                       ? "its range"
                       : (question.kind == Kind::max ? "its greatest value" : "its least value")));
    }
    for (const SymbolId id : question.in_terms_of.value_or(std::vector<SymbolId>{})) {
        add(id == question.in_terms_of->front() ? "in terms of " : "");
        line.words.emplace_back(type.names(id));
    }
    for (const ast::Expression* equation :
         &item == &question.items.back() ? question.written_equations : std::vector<const ast::Expression*>{}) {
        add(equation == question.written_equations.front() ? "from " : "");
        line.words.emplace_back(type.written(*equation));
    }
    return line;
}

} // namespace

typeset::Inline value_in_prose(const WorkedSheet& sheet, const ast::Statement* find, Show show,
                               const std::set<std::string>& asked) {
    const std::vector<Question>& questions = sheet.elaborated.questions;
    const auto question = std::find_if(questions.begin(), questions.end(),
                                       [&](const Question& q) { return find != nullptr && q.span == find->span; });
    if (question == questions.end()) {
        return find != nullptr ? sheet.type.written(find->as<ast::Find>()->items[0].expression) : typeset::word("?");
    }
    const Item& item = question->items[0];
    const std::vector<TypedAnswer>& answers =
        sheet.findings[static_cast<std::size_t>(question - questions.begin())].answers;
    const System& system = sheet.type.system;
    if (answers.empty() || (show == Show::statement && (question->in_terms_of || !is_given(item, system, asked)))) {
        return sheet.type.item(item);
    }
    const std::vector<Shown>& roots = answers[0].roots;
    const auto* own = item.shape.value.is(Op::symbol) && !item.unit
                          ? &system.symbols[sheet.type.names.resolved(item.shape.value.id())]
                          : nullptr;
    if (own != nullptr && own->value && own->written != nullptr && explain::is_bare_value(*own->written) &&
        roots.size() == 1 && !roots[0].formula) {
        return sheet.type.written(*own->written);
    }
    const bool is_one_text = roots.size() == 1 && roots[0].kind == Shown::Kind::text;
    return is_one_text ? typeset::Inline(roots[0].text) : sheet.type.value(answers[0]);
}

Block prose_of(const WorkedSheet& sheet, const Passage& passage, Show show, const std::set<std::string>& asked,
               int level) {
    std::vector<typeset::Inline> values;
    values.reserve(passage.finds.size());
    for (const ast::Statement* find : passage.finds) {
        values.push_back(value_in_prose(sheet, find, show, asked));
    }
    constexpr std::size_t steps_per_byte = 300;
    Allowance::spend(steps_per_byte * passage.markdown.size());
    return typeset::read_prose(passage.markdown, values, level);
}

std::optional<Drawing> situation_of(WorkedSheet& sheet, Show show) {
    const explain::Scenario givens(sheet.elaborated.system, nullptr);
    const explain::Scenario* scenario = &givens;
    if (!sheet.elaborated.outline.is_assembled) {
        return std::nullopt;
    }
    // A place that was unknown is drawn where it turned out to be, if that is one place.
    if (show != Show::statement && sheet.asks_anything()) {
        const std::vector<explain::Scenario>& all = sheet.scenarios();
        scenario = all.size() == 2 && all[1].system == &sheet.elaborated.system ? &all[1] : all.data();
    }
    return figure::situation(explain::Tidier(*scenario, sheet.type.names), sheet.type);
}

std::vector<Given> givens_of(const WorkedSheet& sheet, Show show) {
    const Typesetter& type = sheet.type;
    std::vector<Given> givens;
    std::vector<Outline::Given> stated = sheet.elaborated.outline.givens;
    std::stable_sort(stated.begin(), stated.end(),
                     [](const Outline::Given& a, const Outline::Given& b) { return a.span.begin < b.span.begin; });
    for (const Outline::Given& given : stated) {
        if (givens.size() == most_givens) {
            givens.push_back({"", {{"and more, as in the script"}}});
            break;
        }
        if (auto line = line_for(given, type, show)) {
            givens.push_back({given.path, std::move(*line)});
        }
    }
    if (const auto g = type.names.symbol("g");
        g && !type.system.symbols[*g].span.in_script() && type.system.symbols[*g].written != nullptr) {
        givens.push_back(
            {"", {{"standard gravity"}, {type.names(*g), equals(type.written(*type.system.symbols[*g].written))}}});
    }
    for (const ast::Expression* condition : sheet.elaborated.outline.conditions) {
        const auto* comparison = condition->as<ast::Comparison>();
        const auto path = comparison != nullptr ? explain::path_of(comparison->operands[0]) : std::nullopt;
        givens.push_back(
            {"",
             {path ? meaning_in_context(type, *path, type.names.meaning(*path)) : Text{}, {type.written(*condition)}}});
    }
    return givens;
}

std::vector<Line> questions_of(const WorkedSheet& sheet, Show show) {
    const Typesetter& type = sheet.type;
    std::vector<Line> lines;
    for (const Question& question : sheet.elaborated.questions) {
        const std::vector<Item>& items = question.items;
        if (!sheet.is_asked(question)) {
            continue;
        }
        if (question.section) {
            lines.push_back({{"a drawing of ", type.item(items[0]), ", with its centroid"}});
        } else if (question.kind == Question::Kind::plot) {
            lines.push_back({question.beam
                                 ? Text{"the diagrams of the forces inside ",
                                        explain::typeset_part(type.system.parts[*question.beam])}
                                 : Text{"a plot of ", type.item(items[0]), " against ", type.item(items[1])}});
        } else if (question.kind == Question::Kind::check) {
            // `check x = 3.2 mm` is an answer.
            const auto* comparison = items[0].written != nullptr ? items[0].written->as<ast::Comparison>() : nullptr;
            if (items[0].written != nullptr &&
                (comparison == nullptr || comparison->operators[0] != ast::Operator::equal)) {
                lines.push_back({{"whether ", type.item(items[0])}});
            }
        } else {
            for (const Item& item : items) {
                Line line = question_line(question, item, type, show);
                if (line.words.empty() && !lines.empty() && lines.back().words.empty()) {
                    lines.back().pieces.back() = row({lines.back().pieces.back(), sign(","), typeset::word("  ")});
                    lines.back().pieces.push_back(line.pieces[0]);
                } else {
                    lines.push_back(std::move(line));
                }
            }
        }
    }
    return lines;
}

} // namespace mech::publish
