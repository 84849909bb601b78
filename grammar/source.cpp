#include "grammar/source.hpp"

#include "grammar/unicode.hpp"

#include <algorithm>

namespace mech {

Source::Source(std::string name, std::string text, bool is_library)
    : name_(std::move(name)), text_(std::move(text)), is_library_(is_library), line_starts_{0} {
    for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
        line_starts_.push_back(static_cast<std::uint32_t>(at + 1));
    }
}

int Source::line_at(std::uint32_t offset) const {
    return static_cast<int>(std::upper_bound(line_starts_.begin(), line_starts_.end(), offset) - line_starts_.begin());
}

Position Source::position(std::uint32_t offset) const {
    const int line = line_at(offset);
    return {line, static_cast<int>(character_count(text().substr(line_start(line), offset - line_start(line)))) + 1};
}

std::string_view Source::line(int line) const {
    const std::string_view rest = text().substr(line_start(line));
    return rest.substr(0, rest.find('\n'));
}

std::string Span::quoted() const {
    std::string result;
    bool in_comment = false;
    bool in_string = false;
    for (const char c : text()) {
        in_string = in_string != (c == '"' && !in_comment);
        in_comment = c != '\n' && (in_comment || (c == '#' && !in_string));
        const bool is_space = c == ' ' || c == '\t' || c == '\n';
        if (!in_comment && !(is_space && (result.empty() || result.back() == ' '))) {
            result += is_space ? ' ' : c;
        }
    }
    if (!result.empty() && result.back() == ' ') {
        result.pop_back();
    }
    return result;
}

} // namespace mech
