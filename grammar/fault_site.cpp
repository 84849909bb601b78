#include "grammar/fault_site.hpp"

#include "grammar/names.hpp"
#include "grammar/recovery.hpp"
#include "grammar/unicode.hpp"

namespace mech::grammar {

FaultSite::FaultSite(const Fault& stop, const Span& whole, const IsUnit& units)
    : fault(stop), statement(whole), is_unit(units), text(whole.source->text()), at(skip_spaces(text, stop.at)),
      rest(text.substr(at)), word(leading_name(rest)), before(text.substr(whole.begin, at - whole.begin)) {
    before = before.substr(0, before.find_last_not_of(" \t\n") + 1);
}

Span FaultSite::span(std::size_t begin, std::size_t size) const {
    return {statement.source, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(begin + size)};
}

Span FaultSite::token() const {
    return span(at, word.empty() ? first_character(rest).size : word.size());
}

Diagnostic FaultSite::here(std::string message, std::string hint) const {
    return {Code::syntax, token(), std::move(message), {std::move(hint)}};
}

bool FaultSite::at_end() const {
    return rest.empty() || std::string_view("\n;#").find(rest[0]) != std::string_view::npos;
}

bool FaultSite::after_value() const {
    return fault.expected == Expected::end_of_statement || fault.expected == Expected::closing_bracket;
}

bool FaultSite::after_digit() const {
    return !before.empty() && digit_at(before, before.size() - 1);
}

std::string_view FaultSite::previous() const {
    const std::size_t cut = before.find_last_of(" \t\n()[]{}+-*/^=<>,:");
    return cut == std::string_view::npos ? before : before.substr(cut + 1);
}

std::string FaultSite::value_from(std::size_t place) const {
    const std::size_t start = std::min(text.find_first_not_of(" \t=", place), text.size());
    std::size_t end = start;
    for (int depth = 0; end < statement.end && text[end] != '#' && text[end] != '\n';) {
        const std::string_view name = leading_name(text.substr(end));
        const bool is_clause = end > start && (is_among(name, clause_words) || is_among(name, direction_words));
        if (depth == 0 && (text[end] == ',' || is_clause)) {
            break;
        }
        depth += static_cast<int>(text[end] == '(' || text[end] == '[');
        depth -= static_cast<int>(text[end] == ')' || text[end] == ']');
        end += std::max<std::size_t>(name.size(), 1);
    }
    const std::string_view value = text.substr(start, end - start);
    return value.empty() ? "..." : span(start, value.find_last_not_of(" \t") + 1).quoted();
}

bool digit_at(std::string_view text, std::size_t at) {
    return at < text.size() && is_digit(static_cast<unsigned char>(text[at]));
}

bool is_common_function(std::string_view name) {
    constexpr std::array<std::string_view, 12> common{"sin",  "cos", "tan", "asin", "acos", "atan",
                                                      "sqrt", "exp", "ln",  "log",  "abs",  "norm"};
    return is_among(name, common);
}

} // namespace mech::grammar
