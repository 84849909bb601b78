#include "grammar/decode.hpp"

#include "grammar/unicode.hpp"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <optional>

namespace mech {
namespace {

std::optional<std::string> from_utf16(std::string_view bytes, bool big_endian) {
    if (bytes.size() % 2 != 0) {
        return std::nullopt;
    }
    const auto unit = [&](std::size_t at) -> char32_t {
        return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)])) << 8U |
               static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]);
    };
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if (code >= 0xD800 && code <= 0xDFFF) {
            at += 2;
            if (code > 0xDBFF || at >= bytes.size() || (unit(at) & 0xFC00U) != 0xDC00) {
                return std::nullopt;
            }
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
        }
        append_utf8(text, code);
    }
    return text;
}

char32_t from_windows_1252(unsigned char byte) {
    // The code page differs from Latin-1 in these 32 places; the five unassigned ones map to NUL.
    constexpr std::array<char32_t, 32> upper{0x20AC, 0,      0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                             0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0,      0x17D,  0,
                                             0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                             0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0,      0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? upper.at(byte - 0x80U) : byte;
}

bool is_utf8(std::string_view bytes) {
    for (std::size_t at = 0; at < bytes.size();) {
        const std::size_t size =
            static_cast<unsigned char>(bytes[at]) < 0x80 ? 1 : first_character(bytes.substr(at)).size;
        if (size == 0) {
            return false;
        }
        at += size;
    }
    return true;
}

/// A script is mostly ASCII, so in UTF-16 without a mark every other byte is mostly zero.
bool mostly_zero(std::string_view bytes, std::size_t first) {
    std::size_t zeros = 0;
    for (std::size_t at = first; at < bytes.size(); at += 2) {
        zeros += bytes[at] == '\0' ? 1U : 0U;
    }
    return zeros * 4 > bytes.size();
}

std::optional<std::string> to_utf8(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return from_utf16(bytes.substr(2), bytes[0] == '\xFE');
    }
    if (bytes.find('\0') != std::string_view::npos) {
        return mostly_zero(bytes, 0) != mostly_zero(bytes, 1) ? from_utf16(bytes, mostly_zero(bytes, 0)) : std::nullopt;
    }
    if (bytes.starts_with("\xEF\xBB\xBF")) {
        bytes.remove_prefix(3);
    }
    if (is_utf8(bytes)) {
        return std::string(bytes);
    }
    std::string text;
    for (const char byte : bytes) {
        append_utf8(text, from_windows_1252(static_cast<unsigned char>(byte)));
    }
    return text;
}

bool is_control(char c) {
    return static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n' && c != '\r' && c != '\f';
}

std::string with_plain_line_ends(std::string text) {
    if (text.find('\r') == std::string::npos) {
        return text;
    }
    std::string lines;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '\r') {
            lines += text[at];
        } else if (text[at + 1] != '\n') {
            lines += '\n';
        }
    }
    return lines;
}

} // namespace

std::string Decoded::take_readable() {
    if (!text.empty() && is_control(text.back())) {
        text.pop_back();
    }
    return std::move(text);
}

Span end_of(const Source& source) {
    const auto end = static_cast<std::uint32_t>(source.text().size());
    return {&source, end, end};
}

Decoded decode(std::string_view bytes) {
    std::optional<std::string> text = to_utf8(bytes);
    // DOS ends a text file with Ctrl-Z.
    if (text && text->ends_with('\x1A')) {
        text->pop_back();
    }
    std::string lines = text ? with_plain_line_ends(std::move(*text)) : std::string(1, '\0');
    const auto control = std::find_if(lines.begin(), lines.end(), is_control);
    if (control == lines.end()) {
        return {std::move(lines), {}};
    }
    // Text can pick these up from a word processor or a terminal.
    const bool is_binary = std::string_view("\a\b\v\x1B").find(*control) == std::string_view::npos;
    return {{lines.begin(), control + 1},
            is_binary
                ? "this is a binary file, not a script"
                : fmt::format("there is an invisible control character here, U+{:04X}", static_cast<int>(*control))};
}

} // namespace mech
