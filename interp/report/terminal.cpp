// Answers aligned under their problem and case.
#include "grammar/unicode.hpp"
#include "report/typed_answer.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// A longer name does not push every other answer to the right.
constexpr std::size_t widest_name = 32;

class Ink {
public:
    explicit Ink(bool colour) : colour_(colour) {}

    [[nodiscard]] std::string operator()(const char* code, std::string_view text) const {
        return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
    }

    static constexpr const char* bold = "1";
    static constexpr const char* faint = "2";
    static constexpr const char* red = "1;31";
    static constexpr const char* green = "32";
    static constexpr const char* yellow = "1;33";
    static constexpr const char* blue = "34";

private:
    bool colour_;
};

struct Line {
    const Place* place;
    const Answer* answer;
    const Verdict* check;
    const Note* note = nullptr;
};

bool in_one_scope(const Place& a, const Place& b) {
    return a.file == b.file && a.problem == b.problem && a.case_title == b.case_title;
}

std::string label_of(const Answer& answer) {
    return answer.goal.empty()
               ? answer.name
               : fmt::format("{}{} {}", answer.goal == name_of(Goal::with) ? "  " : "", answer.goal, answer.name);
}

std::string headings(const Place& place, const Place* before, bool names_files, const Ink& ink) {
    const bool new_file = before == nullptr || before->file != place.file;
    const bool new_problem = new_file || before->problem != place.problem;
    std::string text = before != nullptr && new_problem ? "\n" : "";
    if (new_file && names_files) {
        text += ink(Ink::blue, place.file + ":") + "\n";
    }
    if (new_problem && !place.problem.value_or("").empty()) {
        text += ink(Ink::bold, *place.problem) + "\n";
    }
    if (place.case_title) {
        text +=
            (place.problem ? "  " : "") + ink(Ink::blue, place.case_title->empty() ? "case" : *place.case_title) + "\n";
    }
    return text;
}

/// The items of one `find` that have the same caveats show them once, after the last.
std::string body(const Line& line, const std::string& indent, std::size_t width, bool with_caveats, const Ink& ink) {
    if (line.note != nullptr) {
        return indent + ink(Ink::faint, line.note->text) + "\n";
    }
    if (const Verdict* check = line.check) {
        const std::string detail =
            check->passed || check->detail.empty() ? "" : fmt::format("{}  {}\n", indent, check->detail);
        return fmt::format("{}check {}: {}\n{}", indent, check->text,
                           check->passed ? ink(Ink::green, "passed") : ink(Ink::red, "FAILED"), detail);
    }
    const Answer& answer = *line.answer;
    const std::string label = label_of(answer);
    std::string text = fmt::format("{}{}{:{}} = {}\n", indent, label, "", width - std::min(width, display_width(label)),
                                   ink(Ink::bold, answer.text));
    for (const std::string& sentence : answer.governs) {
        text += fmt::format("{}    {}\n", indent, ink(Ink::faint, sentence));
    }
    for (const std::string& sentence : with_caveats ? answer.caveats : std::vector<std::string>{}) {
        text += fmt::format("{}    {} {}\n", indent, ink(Ink::yellow, "note:"), sentence);
    }
    return text;
}

} // namespace

std::string answers_to_text(const Result& result, bool colour) {
    std::vector<Line> lines;
    lines.reserve(result.answers.size());
    for (const Answer& answer : result.answers) {
        lines.push_back({&answer.place, &answer, nullptr});
    }
    for (const Verdict& check : result.checks) {
        if (!check.passed || !check.of_model) {
            lines.push_back({&check.place, nullptr, &check});
        }
    }
    for (const Note& note : result.notes) {
        lines.push_back({&note.place, nullptr, nullptr, &note});
    }
    std::stable_sort(lines.begin(), lines.end(),
                     [](const Line& a, const Line& b) { return a.place->sequence < b.place->sequence; });
    const bool names_files = !lines.empty() && lines.front().place->file != lines.back().place->file;
    const Ink ink(colour);
    std::string text;
    for (auto first = lines.begin(); first != lines.end();) {
        const Place& place = *first->place;
        const auto last =
            std::find_if(first, lines.end(), [&](const Line& line) { return !in_one_scope(place, *line.place); });
        std::size_t width = 0;
        for (auto line = first; line != last; ++line) {
            const std::size_t own = line->answer != nullptr ? display_width(label_of(*line->answer)) : 0;
            width = own <= widest_name ? std::max(width, own) : width;
        }
        text += headings(place, first != lines.begin() ? (first - 1)->place : nullptr, names_files, ink);
        const std::string indent((place.problem ? 2U : 0U) + (place.case_title ? 2U : 0U), ' ');
        for (; first != last; ++first) {
            const bool is_followed = first + 1 != last && first->answer != nullptr && first[1].answer != nullptr &&
                                     first[1].place->line == first->place->line &&
                                     first[1].answer->caveats == first->answer->caveats;
            text += body(*first, indent, width, !is_followed, ink);
        }
    }
    return text;
}

std::string diagnostics_to_text(const Result& result, bool colour) {
    const Ink ink(colour);
    std::string text;
    for (const Message& message : result.diagnostics) {
        const char* severity = message.is_error ? Ink::red : Ink::yellow;
        text += text.empty() ? "" : "\n";
        for (std::size_t at = 0; at < message.rendered.size();) {
            const std::string_view line =
                std::string_view(message.rendered).substr(at, message.rendered.find('\n', at) - at);
            const std::size_t cut = line.find_first_of(at == 0 ? ":" : "|>=") + 1;
            const bool is_marks = at > 0 && line.starts_with(' ') && line.find_first_not_of(' ') == line.find('|');
            text += ink(at == 0 ? severity : Ink::blue, line.substr(0, cut)) +
                    (at == 0 || is_marks ? ink(at == 0 ? Ink::bold : severity, line.substr(cut))
                                         : std::string(line.substr(cut))) +
                    "\n";
            at += line.size() + 1;
        }
    }
    return text;
}

std::string diagnostics_to_lines(const Result& result) {
    std::string text;
    for (const Message& message : result.diagnostics) {
        text += fmt::format("{}:{}:{}: {}: {}{}{} [{}]\n", message.file, std::max(message.line, 1),
                            std::max(message.column, 1), message.is_error ? "error" : "warning", message.message,
                            message.hints.empty() ? "" : "; ", fmt::join(message.hints, "; "), message.code);
    }
    for (const Verdict& check : result.checks) {
        if (!check.passed) {
            text += fmt::format("{}:{}:1: error: the check `{}` fails{}{} [check]\n", check.place.file,
                                check.place.line, check.text, check.detail.empty() ? "" : ": ", check.detail);
        }
    }
    return text;
}

bool Result::succeeded() const {
    return std::none_of(diagnostics.begin(), diagnostics.end(),
                        [](const Message& message) { return message.is_error; }) &&
           std::all_of(checks.begin(), checks.end(), [](const Verdict& check) { return check.passed; });
}

} // namespace mech
