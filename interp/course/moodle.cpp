// Moodle XML: a category for each problem, and in it a cloze question for each variant.
#include "course/variants.hpp"
#include "typeset/symbols.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::course {
namespace {

using typeset::escape_xml;

std::string replaced(const std::string& text, char which, std::string_view with) {
    std::string out;
    for (const char c : text) {
        c == which ? out += with : out += c;
    }
    return out;
}

/// A text of a question, with its figures as files beside it. A brace of the script must not open a gap.
std::string field(std::string_view tag, const typeset::Block& page, const std::string& more) {
    std::string files;
    const std::string html = to_html(page, [&](const typeset::Drawing& drawing) {
        files += fmt::format("<file name=\"{}.svg\" path=\"/\" encoding=\"base64\">{}</file>\n", drawing.name,
                             typeset::base64(to_svg(drawing)));
        return fmt::format(R"(<img src="@@PLUGINFILE@@/{}.svg" alt="{}">)", drawing.name, escape_xml(drawing.alt));
    });
    const std::string whole = fmt::format("<style>{}</style>\n<div class=\"mech\">\n{}{}</div>", typeset::html_style(),
                                          replaced(html, '{', "&#123;"), more);
    // Nothing in it holds `]]>`, since `>` is escaped in text.
    return fmt::format("<{0} format=\"html\">\n<text><![CDATA[{1}]]></text>\n{2}</{0}>\n", tag, whole, files);
}

/// Nothing for a formula, or for an end that is not there.
std::string cloze_of(const Gap& gap, double margin) {
    const Datum& value = gap.value;
    if (value.kind == Datum::Kind::number) {
        const bool has_sign = std::abs(value.number) > margin;
        return fmt::format("{{1:NUMERICAL:={:.10g}:{:.6g}{}}}", value.number, margin,
                           has_sign ? fmt::format("~%0%{:.10g}:{:.6g}#Check the sign.", -value.number, margin) : "");
    }
    if (value.kind == Datum::Kind::boolean) {
        return value.boolean ? "{1:MULTICHOICE:=true~false}" : "{1:MULTICHOICE:true~=false}";
    }
    if (!gap.is_for_typing()) {
        return "";
    }
    std::string text = escape_xml(value.text);
    for (const char special : std::string_view("}#~*")) {
        text = replaced(text, special, std::string{'\\', special});
    }
    return "{1:SHORTANSWER:=" + text + "}";
}

std::string question_of(const Variants& variants, std::size_t index, std::uint32_t problem, const std::string& title,
                        double tolerance) {
    std::vector<publish::Label> labels;
    publish::Composition how{Show::statement, 3};
    how.only = problem;
    how.labels = &labels;
    std::vector<TypedAnswer> answers;
    how.answers = &answers;
    Result solved;
    const typeset::Block statement = variants.page(variants.all[index], how, solved);
    const std::vector<Gap> gaps = gaps_of(answers);
    std::string form;
    for (const Gap& gap : gaps) {
        if (const std::string cloze = cloze_of(gap, margin_of(gap, gaps, tolerance)); !cloze.empty()) {
            form +=
                fmt::format("<p>{} {} {}</p>\n", replaced(to_html(label_of(gap, labels)), '{', "&#123;"), cloze,
                            gap.answer->unit.empty() ? "" : to_html(typeset::Text{typeset::unit(gap.answer->unit)}));
        }
    }
    if (form.empty()) {
        return "";
    }
    how.show = Show::solution;
    how.omits_statement = true;
    how.answers = nullptr;
    Result again;
    return fmt::format("<question type=\"cloze\">\n<name><text>{}, variant {}</text></name>\n{}{}</question>\n",
                       escape_xml(title), index + 1, field("questiontext", statement, form),
                       field("generalfeedback", variants.page(variants.all[index], how, again), ""));
}

} // namespace

std::string to_moodle(const Variants& variants, double tolerance) {
    const std::string& path = variants.document.source().name();
    const std::string file = path.substr(path.rfind('/') + 1);
    const std::string stem = file.starts_with('<') ? "mech" : file.substr(0, file.rfind('.'));
    std::vector<std::pair<std::uint32_t, std::string>> problems{{0, stem}};
    for (const ast::Statement& statement : variants.document.statements()) {
        if (const auto* problem = statement.as<ast::Problem>()) {
            problems.emplace_back(statement.span.begin + 1, problem->title);
        }
    }
    std::string out;
    for (const auto& [problem, title] : problems) {
        std::string questions;
        for (std::size_t i = 0; i < variants.all.size(); ++i) {
            questions += question_of(variants, i, problem, title, tolerance);
        }
        if (!questions.empty()) {
            out += fmt::format(
                "<question type=\"category\">\n<category><text>$course$/top/{}</text></category>\n</question>\n{}",
                escape_xml(replaced(title, '/', "//")), questions);
        }
    }
    if (out.empty() && !variants.all.empty()) {
        throw UsageError("a quiz needs a `find` whose answer is a number, a text or a truth");
    }
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n" + out + "</quiz>\n";
}

} // namespace mech::course
