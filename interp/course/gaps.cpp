#include "course/gaps.hpp"

#include "grammar/decode.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::course {
namespace {

/// `are_components` calls the parts x, y and z.
void add_gaps(std::vector<Gap>& gaps, const TypedAnswer& answer, const Shown& value, const std::string& part,
              bool are_components) {
    if (value.is_leaf() || value.has(Shown::Kind::formula)) {
        gaps.push_back({&answer, part, datum_of(value), value.kind == Shown::Kind::text});
        return;
    }
    for (std::size_t i = 0; i < value.parts.size(); ++i) {
        const std::string own = are_components ? std::string(name_of(axes.at(i))) : std::to_string(i + 1);
        add_gaps(gaps, answer, value.parts[i], part.empty() ? own : fmt::format("{} {}", part, own), false);
    }
}

void add_gaps(std::vector<Gap>& gaps, const TypedAnswer& answer) {
    if (const auto& range = answer.range) {
        gaps.push_back({&answer, "least", range->low ? range->low->datum : Datum{}});
        gaps.push_back({&answer, "greatest", range->high ? range->high->datum : Datum{}});
    }
    for (std::size_t i = 0; i < answer.roots.size(); ++i) {
        const Shown& root = answer.roots[i];
        add_gaps(gaps, answer, root, answer.roots.size() > 1 ? fmt::format("root {}", i + 1) : "",
                 root.kind == Shown::Kind::vector);
    }
}

/// "the least "
std::string_view words_for(Goal goal) {
    if (goal == Goal::min) {
        return "the least ";
    }
    return goal == Goal::max ? "the greatest " : "";
}

bool has_unit(const ast::Expression& expression) {
    const std::vector<const ast::Expression*> parts = ast::children_of(expression);
    return expression.as<ast::Quantity>() != nullptr ||
           std::any_of(parts.begin(), parts.end(), [](const ast::Expression* part) { return has_unit(*part); });
}

std::string folded(std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '"'; });
    std::transform(text.begin(), text.end(), text.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    return text;
}

} // namespace

std::vector<Gap> gaps_of(const std::vector<TypedAnswer>& answers) {
    std::vector<Gap> gaps;
    for (const TypedAnswer& answer : answers) {
        add_gaps(gaps, answer);
    }
    return gaps;
}

typeset::Text label_of(const Gap& gap, const std::vector<publish::Label>& labels) {
    const TypedAnswer& answer = *gap.answer;
    const auto label = std::find_if(labels.begin(), labels.end(), [&](const publish::Label& l) {
        return l.name == answer.name && l.problem == answer.place.problem && l.case_title == answer.place.case_title;
    });
    typeset::Text text{answer.place.case_title ? *answer.place.case_title + ": " : "",
                       std::string(words_for(answer.goal))};
    if (label == labels.end()) {
        text.emplace_back(answer.name);
    } else {
        text.insert(text.end(), label->text.begin(), label->text.end());
    }
    text.emplace_back(gap.part.empty() ? "" : " (" + gap.part + ")");
    return text;
}

double margin_of(const Gap& gap, const std::vector<Gap>& all, double tolerance) {
    double size = std::abs(gap.value.number);
    for (const Gap& other : size == 0 ? all : std::vector<Gap>{}) {
        size = other.answer->unit == gap.answer->unit ? std::max(size, std::abs(other.value.number) / 10) : size;
    }
    return tolerance * (size > 0 ? size : 0.1);
}

Conversion convert(const std::string& typed, const std::string& unit) {
    const std::string text = "find " + decode(typed).text;
    const Source source("", text);
    const Parsed parsed = standard_library().parse_script(source);
    const auto* find = parsed.statements.size() == 1 ? parsed.statements[0].as<ast::Find>() : nullptr;
    if (find == nullptr || find->goal != ast::Goal::value || find->items.size() != 1 || !find->in_terms_of.empty()) {
        return {Conversion::Fault::unreadable};
    }
    // Dividing shows a plain number in no unit, whatever it was typed in.
    const std::string value = find->items[0].expression.span.quoted();
    const Result result = run({{"", fmt::format("find ({}) / (1 [{}]) -> rad", value, unit.empty() ? "rad" : unit)}});
    const bool is_stated = has_unit(find->items[0].expression);
    if (!result.succeeded() || result.answers.at(0).value.kind != Datum::Kind::number) {
        const bool is_dimension = !result.diagnostics.empty() && result.diagnostics[0].code == name_of(Code::dimension);
        return {is_dimension ? Conversion::Fault::dimension : Conversion::Fault::unreadable, 0, is_stated};
    }
    return {Conversion::Fault::none, result.answers[0].value.number, is_stated};
}

Grade grade(const std::string& typed, const Gap& gap, double margin) {
    if (gap.value.kind != Datum::Kind::number) {
        const std::string given = folded(typed);
        const bool is_right = gap.value.kind == Datum::Kind::text ? given == folded(gap.value.text)
                                                                  : given == (gap.value.boolean ? "true" : "false") ||
                                                                        given == (gap.value.boolean ? "yes" : "no");
        return is_right ? Grade::right : Grade::wrong;
    }
    const Conversion given = convert(typed, gap.answer->unit);
    if (given.fault != Conversion::Fault::none) {
        return given.fault == Conversion::Fault::unreadable
                   ? Grade::unreadable
                   : (given.has_unit ? Grade::wrong_dimension : Grade::no_unit);
    }
    if (std::abs(given.value - gap.value.number) <= margin || std::abs(given.value + gap.value.number) <= margin) {
        return std::abs(given.value - gap.value.number) <= margin ? Grade::right : Grade::wrong_sign;
    }
    // "270" for 270 deg
    const bool forgot_unit = !given.has_unit && std::abs(convert(typed, "").value - gap.value.number) <= margin;
    return forgot_unit ? Grade::no_unit : Grade::wrong;
}

} // namespace mech::course
