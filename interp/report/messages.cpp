// A diagnostic with its source lines, and carets under what it is about.
#include "report/messages.hpp"

#include "grammar/unicode.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>

namespace mech {
namespace {

constexpr std::size_t most_lines = 8;
/// A longer line is shown only round its first mark.
constexpr std::size_t longest_line = 160;

/// Tabs become spaces, so that carets line up whatever the terminal does with them.
std::string shown(std::string_view text) {
    std::string result;
    for (const char c : text) {
        result += c == '\t' ? "    " : std::string(1, c);
    }
    return result;
}

std::size_t character_start(std::string_view text, std::size_t at) {
    while (at > 0 && at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80) {
        --at;
    }
    return std::min(at, text.size());
}

void pad_to(std::string& row, std::size_t column) {
    row.append(column - std::min(column, display_width(row)), ' ');
}

std::string excerpt(const Source& source, int line, std::vector<Mark> marks, std::size_t gutter) {
    std::stable_sort(marks.begin(), marks.end(),
                     [](const Mark& a, const Mark& b) { return a.span.begin < b.span.begin; });
    const std::string_view whole = source.line(line);
    const std::size_t first = marks[0].span.begin - source.line_start(line);
    const std::size_t from =
        whole.size() > longest_line && first > longest_line / 2 ? character_start(whole, first - longest_line / 2) : 0;
    const std::string_view text = whole.substr(from, character_start(whole, from + longest_line) - from);
    const std::string lead = from > 0 ? "..." : "";
    const auto column_of = [&](std::uint32_t offset) {
        return lead.size() + display_width(shown(text.substr(0, offset - source.line_start(line) - from)));
    };

    std::string carets;
    std::vector<std::string> labels;
    for (const Mark& mark : marks) {
        const std::size_t column = column_of(mark.span.begin);
        pad_to(carets, column);
        carets.append(std::max(column_of(mark.span.end), column + 1) -
                          std::min(carets.size(), std::max(column_of(mark.span.end), column + 1)),
                      '^');
        if (!mark.label.empty() && &mark == &marks.back()) {
            carets += " " + mark.label;
        } else if (!mark.label.empty()) {
            labels.insert(labels.begin(), std::string(column, ' ') + mark.label);
        }
    }
    std::string result = fmt::format("{:>{}} | {}{}{}\n", line, gutter, lead, shown(text),
                                     from + text.size() < whole.size() ? "..." : "");
    labels.insert(labels.begin(), carets);
    for (const std::string& row : labels) {
        result += fmt::format("{:{}} | {}\n", "", gutter, row);
    }
    return result;
}

std::string render(const Diagnostic& diagnostic, const Message& message) {
    std::string text = fmt::format("{}: {}\n", message.is_error ? "error" : "warning", message.message);
    std::vector<Mark> marks = diagnostic.marks;
    if (std::none_of(marks.begin(), marks.end(), [&](const Mark& mark) {
            return mark.span.begin == diagnostic.span.begin && mark.span.source == diagnostic.span.source;
        })) {
        marks.insert(marks.begin(), {diagnostic.span, ""});
    }
    // The diagnostic's own file comes first, and its own line is never the one left out.
    std::map<std::tuple<bool, std::string, int>, std::vector<Mark>> lines;
    std::stable_partition(marks.begin(), marks.end(),
                          [&](const Mark& mark) { return mark.span.begin == diagnostic.span.begin; });
    std::size_t gutter = 1;
    for (const Mark& mark : marks) {
        if (mark.span.source != nullptr && !mark.span.source->text().empty() && lines.size() < most_lines) {
            const int line = mark.span.line();
            lines[{mark.span.source != diagnostic.span.source, mark.span.source->name(), line}].push_back(mark);
            gutter = std::max(gutter, std::to_string(line).size());
        }
    }
    text += fmt::format("{:{}}--> {}:{}:{}\n", "", gutter, message.file, message.line, message.column);
    const Source* current = diagnostic.span.source;
    for (const auto& [key, on_line] : lines) {
        if (on_line[0].span.source != current) {
            current = on_line[0].span.source;
            text += fmt::format("{:{}}--> {}{}\n", "", gutter, current->is_library() ? "the library's " : "",
                                current->name());
        }
        text += excerpt(*current, std::get<2>(key), on_line, gutter);
    }
    for (const std::string& hint : message.hints) {
        text += fmt::format("{:{}} = {}\n", "", gutter, hint);
    }
    return text;
}

} // namespace

Message to_message(const Diagnostic& diagnostic) {
    const Position position = diagnostic.span.position();
    Message message{diagnostic.is_error(),
                    std::string(name_of(diagnostic.code)),
                    diagnostic.span.source != nullptr ? diagnostic.span.source->name() : "",
                    position.line,
                    position.column,
                    diagnostic.message,
                    diagnostic.hints};
    std::erase(message.hints, "");
    message.rendered = render(diagnostic, message);
    return message;
}

} // namespace mech
