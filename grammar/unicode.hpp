// The little of Unicode that scripts need. No locale is consulted.
#pragma once

#include <string>
#include <string_view>

namespace mech {

struct Character {
    char32_t code = 0;
    std::size_t size = 0; ///< In bytes; 0 at the end of the text or where it is not UTF-8.
};

Character first_long_character(std::string_view text);
inline Character first_character(std::string_view text) {
    if (text.empty()) {
        return {};
    }
    const auto lead = static_cast<unsigned char>(text[0]);
    return lead < 0x80 ? Character{lead, 1} : first_long_character(text);
}
void append_utf8(std::string& text, char32_t code);
std::size_t character_count(std::string_view text);
/// The columns that the text takes in a terminal.
std::size_t display_width(std::string_view text);

inline bool is_digit(char32_t c) {
    return c >= '0' && c <= '9';
}
// The parser asks these of nearly every character, so ASCII is answered without a call.
bool is_long_letter(char32_t c);
bool is_accent_or_subscript(char32_t c);
bool is_long_space(char32_t c);

inline bool starts_name(char32_t c) {
    return c < 0x80 ? (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' : is_long_letter(c);
}
inline bool continues_name(char32_t c) {
    return starts_name(c) || is_digit(c) || (c >= 0x80 && is_accent_or_subscript(c));
}
/// Any space within a line, visible or not.
inline bool is_space(char32_t c) {
    return c < 0x80 ? c == ' ' || c == '\t' || c == '\f' : is_long_space(c);
}

} // namespace mech
