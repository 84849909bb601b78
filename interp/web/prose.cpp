// Prose in the browser, where cmark is not to be had: paragraphs, bullets, `code`, *emphasis* and $math$.
#include "typeset/prose.hpp"

#include <algorithm>

namespace mech::typeset {
namespace {

constexpr auto none = std::string_view::npos;

Text read_spans(std::string_view words, const std::vector<Inline>& values, bool is_inner) {
    Text text;
    while (!words.empty()) {
        const std::size_t open = std::min(words.size(), words.find_first_of(is_inner ? "`$\\" : "`$\\*"));
        append_text(text, words.substr(0, open), values);
        words.remove_prefix(open);
        const bool is_double = words.size() > 1 && words[1] == words[0];
        const std::string_view mark = words.substr(0, is_double ? 2 : 1);
        const std::size_t close = words.starts_with('\\') || words.substr(mark.size()).starts_with(' ')
                                      ? none
                                      : words.find(mark, mark.size() + 1);
        if (close == none) {
            const std::size_t skip = words.starts_with('\\') && words.find_first_of("`$\\*_#", 1) == 1 ? 1 : 0;
            append_text(text, words.substr(skip, 1), values);
            words.remove_prefix(std::min(words.size(), skip + 1));
            continue;
        }
        const std::string_view inside = words.substr(mark.size(), close - mark.size());
        if (mark[0] == '*') {
            text.emplace_back(is_double ? Inline::Kind::strong : Inline::Kind::emphasis, "",
                              read_spans(inside, values, true));
        } else {
            text.push_back(mark[0] == '$' ? Inline(read_math(inside, values))
                                          : Inline(Inline::Kind::code, std::string(inside)));
        }
        words.remove_prefix(close + mark.size());
    }
    return text;
}

} // namespace

Block read_prose(std::string_view markdown, const std::vector<Inline>& values, int /*level*/) {
    Block prose;
    while (!markdown.empty()) {
        const std::size_t end = std::min({markdown.size(), markdown.find("\n\n"), markdown.find("\n- ")});
        const bool is_item = markdown.starts_with("- ");
        Block part = paragraph(read_spans(markdown.substr(0, end).substr(is_item ? 2 : 0), values, false));
        if (is_item && (prose.parts.empty() || prose.parts.back().kind != Block::Kind::bullets)) {
            prose.parts.push_back({Block::Kind::bullets});
        }
        (is_item ? prose.parts.back() : prose).parts.push_back(std::move(part));
        markdown.remove_prefix(std::min(markdown.size(), markdown.find_first_not_of('\n', end)));
    }
    return prose;
}

} // namespace mech::typeset
