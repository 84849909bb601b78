// Markdown as cmark reads it, with tables and `$` math, and with no raw HTML.
#pragma once

#include <cmark-gfm.h>
#include <memory_resource>
#include <string>

namespace mech::typeset {

/// A thread may have one at a time.
class CommonMark {
public:
    /// The kind of node whose literal is `$...$` or `$$...$$`. Prose has no other use for it.
    static constexpr cmark_node_type math = CMARK_NODE_HTML_INLINE;

    /// Throws std::bad_alloc for a tree that is out of all proportion, as a short text can be.
    explicit CommonMark(std::string_view markdown);

    [[nodiscard]] cmark_node* root() const { return root_; }
    /// A node's literal or address, without the control characters that an entity such as `&#27;` can stand for.
    static std::string text(const char* literal, bool has_lines = false);

private:
    std::pmr::monotonic_buffer_resource memory_;
    cmark_node* root_ = nullptr;
};

} // namespace mech::typeset
