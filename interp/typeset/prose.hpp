// The Markdown of `##` lines. Raw HTML stays text, and only web and mail addresses become links.
#pragma once

#include "typeset/page.hpp"

namespace mech::typeset {

/// Marks the place of value number `index` in prose, where no Markdown can change it.
std::string placeholder(std::size_t index);

/// Its headings come below `level`.
Block read_prose(std::string_view markdown, const std::vector<Inline>& values, int level);

/// Text, or TeX, with the values put in.
void append_text(Text& text, std::string_view words, const std::vector<Inline>& values);
Math read_math(std::string_view tex, const std::vector<Inline>& values);

} // namespace mech::typeset
