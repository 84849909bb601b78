// The one place where bytes become text.
#pragma once

#include "grammar/source.hpp"

#include <cstddef>
#include <string>
#include <string_view>

namespace mech {

constexpr std::size_t max_script_bytes = 64U << 20U;

struct Decoded {
    /// UTF-8 with LF line ends. If it is refused, it ends with its first control character, so that whatever it is made
    /// a part of is refused too, and never runs without it.
    std::string text;
    std::string refusal; ///< Why the bytes are no script; empty if they are one.

    /// Takes the text, less the control character, which no message may show.
    [[nodiscard]] std::string take_readable();
};

/// Where the source of a refused text was refused.
Span end_of(const Source& source);

/// Reads UTF-8 and UTF-16, with or without a mark, and Windows-1252; LF, CRLF and CR.
Decoded decode(std::string_view bytes);

} // namespace mech
