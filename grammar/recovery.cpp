#include "grammar/recovery.hpp"

#include "grammar/names.hpp"
#include "grammar/unicode.hpp"

#include <algorithm>

namespace mech::grammar {
namespace {

std::uint32_t end_of_line(std::string_view text, std::uint32_t at) {
    return static_cast<std::uint32_t>(std::min(text.find('\n', at), text.size()));
}

/// Past spaces, comments and line ends.
std::uint32_t next_token(std::string_view text, std::uint32_t at) {
    for (at = skip_spaces(text, at); at < text.size() && (text[at] == '\n' || text[at] == '#');
         at = skip_spaces(text, at)) {
        at = text[at] == '#' ? end_of_line(text, at) : at + 1;
    }
    return at;
}

std::uint32_t start_of_line(std::string_view text, std::uint32_t at) {
    return at == 0 ? 0 : static_cast<std::uint32_t>(text.rfind('\n', at - 1) + 1);
}

/// Of the line that `at` is in. A tab counts for more than any usual run of spaces does.
std::size_t indentation(std::string_view text, std::uint32_t at) {
    constexpr std::size_t tab_width = 8;
    const std::uint32_t start = start_of_line(text, at);
    const std::string_view margin = text.substr(start, skip_spaces(text, start) - start);
    return margin.size() + (tab_width - 1) * static_cast<std::size_t>(std::count(margin.begin(), margin.end(), '\t'));
}

bool starts_line(std::string_view text, std::uint32_t at) {
    return skip_spaces(text, start_of_line(text, at)) == at;
}

/// The first token of a later line than `heading`'s that is indented no deeper.
std::uint32_t end_of_indented_lines(std::string_view text, std::uint32_t heading) {
    const std::size_t margin = indentation(text, heading);
    std::uint32_t at = heading;
    do {
        at = next_token(text, end_of_line(text, at));
    } while (at < text.size() && indentation(text, at) > margin);
    return at;
}

bool continues_statement(std::string_view text, std::uint32_t at, char last) {
    const std::string_view word = leading_name(text.substr(at));
    return std::string_view("+-*/^=<>,").find(last) != std::string_view::npos || is_among(word, clause_words) ||
           is_among(word, direction_words) || word == "then" || word == "else";
}

} // namespace

std::uint32_t step_over(std::string_view text, std::uint32_t at) {
    if (text[at] == '#') {
        return end_of_line(text, at);
    }
    if (text[at] != '"') {
        return at + 1;
    }
    const std::size_t close = text.find_first_of("\"\n", at + 1);
    return close != std::string_view::npos && text[close] == '"' ? static_cast<std::uint32_t>(close + 1) : at + 1;
}

std::uint32_t skip_spaces(std::string_view text, std::uint32_t at) {
    for (Character c = first_character(text.substr(at)); c.size > 0 && is_space(c.code);
         c = first_character(text.substr(at))) {
        at += static_cast<std::uint32_t>(c.size);
    }
    return at;
}

bool surely_starts_statement(std::string_view text, std::uint32_t at) {
    const std::string_view line = text.substr(at, end_of_line(text, at) - at);
    const std::string_view word = leading_name(line);
    const std::string_view after = line.substr(skip_spaces(line, static_cast<std::uint32_t>(word.size())));
    const bool has_operand = !after.empty() && (starts_name(first_character(after).code) ||
                                                is_digit(first_character(after).code) || after[0] == '"');
    return line.substr(0, line.find('#')).find(":=") != std::string_view::npos ||
           (is_keyword(word) && word != "for" && has_operand);
}

std::uint32_t end_of_broken_statement(std::string_view text, std::uint32_t start, std::uint32_t fault) {
    int brackets = 0;
    int sets = 0;
    int blocks = 0;
    char last = ' ';
    for (std::uint32_t at = start; at < text.size(); at = step_over(text, at)) {
        const char c = text[at];
        if (c == '{') {
            ++(brackets > 0 ? sets : blocks);
        } else if (c == '}' && at > start) {
            if (sets + blocks == 0) {
                return at;
            }
            --(sets > 0 ? sets : blocks);
        } else if (blocks > 0) {
            continue;
        } else if (c == '(' || c == '[') {
            ++brackets;
        } else if (c == ')' || c == ']') {
            brackets = std::max(brackets - 1, 0);
            sets = brackets > 0 ? sets : 0;
        } else if (c == ';' && at >= fault && (brackets == 0 || at == fault)) {
            return at;
        } else if (c == '\n') {
            const std::uint32_t next = next_token(text, at);
            if (surely_starts_statement(text, next) ||
                (at >= fault && brackets == 0 && !continues_statement(text, next, last))) {
                return at;
            }
            at = std::max(at, next - 1);
        }
        last = c == ' ' || c == '\t' || c == '\n' || c == '#' ? last : c;
    }
    return static_cast<std::uint32_t>(text.size());
}

std::optional<std::uint32_t> start_of_body(std::string_view text, std::uint32_t heading) {
    const std::uint32_t end = end_of_line(text, heading);
    std::uint32_t at = heading;
    while (at < end && text[at] != '{' && text[at] != ';' && text[at] != '}') {
        at = step_over(text, at);
    }
    if (at < end) {
        return text[at] == '{' ? std::optional(at + 1) : std::nullopt;
    }
    const std::uint32_t next = next_token(text, end);
    if (text.substr(next).starts_with('{')) {
        return next + 1;
    }
    // Without its `{`, a block is known by its indented lines and the `}` below its heading.
    const std::uint32_t after = end_of_indented_lines(text, heading);
    const bool is_block = starts_line(text, heading) && after != next && text.substr(after).starts_with('}') &&
                          indentation(text, after) == indentation(text, heading);
    return is_block ? std::optional(end) : std::nullopt;
}

std::optional<std::uint32_t> end_of_unopened_block(std::string_view text, std::uint32_t heading) {
    if (start_of_body(text, heading) != end_of_line(text, heading) || text[end_of_line(text, heading) - 1] == '{') {
        return std::nullopt;
    }
    return end_of_indented_lines(text, heading) + 1;
}

bool is_indented_as_one_block(std::string_view text, std::uint32_t heading, std::uint32_t end) {
    std::uint32_t after = end_of_indented_lines(text, heading);
    if (text.substr(after).starts_with('}')) {
        // Its own brace is there, so one inside it is the missing one.
        after = next_token(text, after + 1);
    }
    return starts_line(text, heading) && after == end;
}

} // namespace mech::grammar
