// Markdown as a tree: CommonMark, with GitHub's tables and `$` math.
// A library reads it: cmark-gfm (commonmark.cpp), or in the browser markdown-it (web/markdown.js).
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mech::typeset {

struct MarkdownNode {
    enum class Kind : std::uint8_t {
        group, ///< The document, an item of a list, a row, a cell, or an image with its description.
        paragraph,
        heading,
        rule,
        code_block,
        quote,
        bullets,
        numbers,
        table,
        text,
        soft_break,
        line_break,
        math,
        code,
        emphasis,
        strong,
        link,
    };

    Kind kind = Kind::group;
    int depth = 0;
    std::string text; ///< Of math, with its dollars; of a link, its address.
    int number = 1;   ///< The level of a heading; the first number of a list.
};

/// The document first, and each node before those inside it. The list is flat because a short text can nest deeply.
/// The text must have no raw HTML. Throws std::bad_alloc for a tree that is out of all proportion to it.
std::vector<MarkdownNode> parse_markdown(const std::string& markdown);

} // namespace mech::typeset
