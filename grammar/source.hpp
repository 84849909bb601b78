// A script's text, and places in it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mech {

struct Position {
    int line = 1;
    int column = 1; ///< In characters, not bytes.
};

class Source {
public:
    /// `text` is UTF-8 with LF line ends, as decode() returns it.
    Source(std::string name, std::string text, bool is_library = false);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::string_view text() const { return text_; }
    [[nodiscard]] bool is_library() const { return is_library_; }
    [[nodiscard]] Position position(std::uint32_t offset) const;
    [[nodiscard]] int line_at(std::uint32_t offset) const;
    [[nodiscard]] std::uint32_t line_start(int line) const { return line_starts_[static_cast<std::size_t>(line - 1)]; }
    [[nodiscard]] std::string_view line(int line) const;

private:
    std::string name_;
    std::string text_;
    bool is_library_;
    std::vector<std::uint32_t> line_starts_;
};

/// A range of bytes in a Source, which must outlive it.
struct Span {
    const Source* source = nullptr;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] std::string_view text() const {
        return source != nullptr ? source->text().substr(begin, end - begin) : "";
    }
    [[nodiscard]] Position position() const { return source != nullptr ? source->position(begin) : Position{}; }
    [[nodiscard]] int line() const { return source != nullptr ? source->line_at(begin) : 1; }
    [[nodiscard]] bool in_script() const { return source != nullptr && !source->is_library(); }
    [[nodiscard]] Span through(const Span& last) const { return {source, begin, last.end}; }
    /// The text on one line, without comments, for use in a message.
    [[nodiscard]] std::string quoted() const;

    friend bool operator==(const Span&, const Span&) = default;
};

} // namespace mech
