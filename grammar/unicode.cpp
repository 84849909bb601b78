#include "grammar/unicode.hpp"

#include <algorithm>
#include <initializer_list>

namespace mech {
namespace {

bool within(char32_t c, std::initializer_list<std::pair<char32_t, char32_t>> ranges) {
    return std::any_of(ranges.begin(), ranges.end(),
                       [c](const auto& range) { return range.first <= c && c <= range.second; });
}

bool is_combining(char32_t c) {
    return c >= 0x300 && c <= 0x36F;
}

bool is_invisible(char32_t c) {
    return within(c, {{0xAD, 0xAD}, {0x200B, 0x200F}, {0x2060, 0x2061}, {0xFEFF, 0xFEFF}});
}

} // namespace

Character first_long_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::size_t size = 2 + static_cast<std::size_t>(lead >= 0xE0) + static_cast<std::size_t>(lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || text.size() < size) {
        return {};
    }
    char32_t code = lead & (0x7FU >> size);
    for (std::size_t i = 1; i < size; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xC0U) != 0x80) {
            return {};
        }
        code = code << 6U | (next & 0x3FU);
    }
    const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
    return overlong || code > 0x10FFFF || within(code, {{0xD800, 0xDFFF}}) ? Character{} : Character{code, size};
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned trailing = 1 + static_cast<unsigned>(code >= 0x800) + static_cast<unsigned>(code >= 0x10000);
    text += static_cast<char>((0xFF80U >> trailing & 0xFFU) | code >> (6 * trailing));
    for (unsigned i = trailing; i-- > 0;) {
        text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
    }
}

std::size_t character_count(std::string_view text) {
    return static_cast<std::size_t>(std::count_if(
        text.begin(), text.end(), [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; }));
}

std::size_t display_width(std::string_view text) {
    std::size_t width = 0;
    while (!text.empty()) {
        const Character c = first_character(text);
        if (!is_combining(c.code) && !is_invisible(c.code)) {
            width +=
                within(c.code,
                       {{0x1100, 0x115F}, {0x2E80, 0xD7A3}, {0xF900, 0xFAFF}, {0xFF00, 0xFF60}, {0x1F300, 0x1FAFF}})
                    ? 2U
                    : 1U;
        }
        text.remove_prefix(std::max<std::size_t>(c.size, 1));
    }
    return width;
}

bool is_long_letter(char32_t c) {
    // The blocks of letters, less the signs that lie among them.
    return within(c, {{0xB5, 0xB5},
                      {0xC0, 0xD6},
                      {0xD8, 0xF6},
                      {0xF8, 0x2AF},
                      {0x386, 0x386},
                      {0x388, 0x167F},
                      {0x1D00, 0x1FFF},
                      {0x210A, 0x2113},
                      {0x2126, 0x2126},
                      {0x2206, 0x2206},
                      {0x3040, 0xD7A3},
                      {0x1D400, 0x1D7CB}});
}

bool is_accent_or_subscript(char32_t c) {
    return is_combining(c) || within(c, {{0x2080, 0x2089}, {0x2090, 0x209C}});
}

bool is_long_space(char32_t c) {
    return is_invisible(c) ||
           within(c, {{0xA0, 0xA0}, {0x2000, 0x200A}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}});
}

} // namespace mech
