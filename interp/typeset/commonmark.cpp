#include "typeset/commonmark.hpp"

#include <algorithm>
#include <cmark-gfm-core-extensions.h>
#include <cmark-gfm.h>
#include <cstring>
#include <memory_resource>
#include <mutex>

namespace mech::typeset {
namespace {

using Kind = MarkdownNode::Kind;

/// The type of node whose literal is `$...$` or `$$...$$`. Prose has no other use for it.
constexpr cmark_node_type math_type = CMARK_NODE_HTML_INLINE;

/// cmark aborts when it runs out of memory, so it gets ours, which throws. All of it is freed with the tree.
thread_local struct {
    std::pmr::memory_resource* memory = nullptr;
    std::size_t left = 0;
} arena;

void* allocate(std::size_t count, std::size_t each) {
    constexpr std::size_t header = alignof(std::max_align_t);
    const std::size_t size = count * each;
    if (size + header > arena.left) {
        throw std::bad_alloc();
    }
    arena.left -= size + header;
    char* block = static_cast<char*>(arena.memory->allocate(size + header)) + header;
    std::memcpy(block - sizeof size, &size, sizeof size);
    return std::memset(block, 0, size);
}

void* reallocate(void* old, std::size_t size) {
    void* block = allocate(1, size);
    if (old != nullptr) {
        std::size_t old_size = 0;
        std::memcpy(&old_size, static_cast<char*>(old) - sizeof old_size, sizeof old_size);
        std::memcpy(block, old, std::min(size, old_size));
    }
    return block;
}

cmark_mem allocator{allocate, reallocate, [](void* /*block*/) {}};

/// web/markdown.js has the same rule.
cmark_node* match_math(cmark_syntax_extension* /*self*/, cmark_parser* /*parser*/, cmark_node* /*parent*/,
                       unsigned char character, cmark_inline_parser* input) {
    if (character != '$') {
        return nullptr;
    }
    const auto peek = [&](int at) { return static_cast<char>(cmark_inline_parser_peek_at(input, at)); };
    const int start = cmark_inline_parser_get_offset(input);
    const auto is_over = [&](int at) {
        cmark_inline_parser_set_offset(input, at);
        return cmark_inline_parser_is_eof(input) != 0;
    };
    const auto dollars_at = [&](int at) {
        int count = 0;
        while (!is_over(at + count) && peek(at + count) == '$') {
            ++count;
        }
        return count;
    };
    const int marks = dollars_at(start);
    int end = start + marks;
    // Code binds more tightly than math.
    for (int at = end; marks <= 2 && !is_over(at) && peek(at) != '`';) {
        const int dollars = dollars_at(at);
        if (dollars >= marks) {
            end = at + marks;
            break;
        }
        at += peek(at) == '\\' ? 2 : std::max(dollars, 1);
    }
    std::string literal;
    for (int at = start; at < end; ++at) {
        literal += peek(at) == '\n' ? ' ' : peek(at);
    }
    cmark_inline_parser_set_offset(input, end);
    cmark_node* node = cmark_node_new_with_mem(end > start + marks ? math_type : CMARK_NODE_TEXT, &allocator);
    cmark_node_set_literal(node, literal.c_str());
    return node;
}

cmark_syntax_extension* make_math_extension() {
    cmark_syntax_extension* extension = cmark_syntax_extension_new("math");
    cmark_syntax_extension_set_match_inline_func(extension, match_math);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the list holds characters as pointers.
    void* const dollar = reinterpret_cast<void*>(std::uintptr_t{'$'});
    cmark_syntax_extension_set_special_inline_chars(
        extension, cmark_llist_append(cmark_get_default_mem_allocator(), nullptr, dollar));
    return extension;
}

cmark_node* parse(const std::string& markdown) {
    // cmark keeps the characters that extensions claim in one table for the process.
    static std::mutex turn;
    const std::scoped_lock lock(turn);
    static cmark_syntax_extension* const math_extension = make_math_extension();
    cmark_gfm_core_extensions_ensure_registered();
    cmark_parser* parser = cmark_parser_new_with_mem(CMARK_OPT_DEFAULT, &allocator);
    cmark_parser_attach_syntax_extension(parser, cmark_find_syntax_extension("table"));
    cmark_parser_attach_syntax_extension(parser, math_extension);
    cmark_parser_feed(parser, markdown.data(), markdown.size());
    return cmark_parser_finish(parser);
}

Kind kind_of(cmark_node* node) {
    switch (cmark_node_get_type(node)) {
    case CMARK_NODE_PARAGRAPH:
        return Kind::paragraph;
    case CMARK_NODE_HEADING:
        return Kind::heading;
    case CMARK_NODE_THEMATIC_BREAK:
        return Kind::rule;
    case CMARK_NODE_CODE_BLOCK:
        return Kind::code_block;
    case CMARK_NODE_BLOCK_QUOTE:
        return Kind::quote;
    case CMARK_NODE_LIST:
        return cmark_node_get_list_type(node) == CMARK_ORDERED_LIST ? Kind::numbers : Kind::bullets;
    case CMARK_NODE_TEXT:
        return Kind::text;
    case CMARK_NODE_SOFTBREAK:
        return Kind::soft_break;
    case CMARK_NODE_LINEBREAK:
        return Kind::line_break;
    case math_type:
        return Kind::math;
    case CMARK_NODE_CODE:
        return Kind::code;
    case CMARK_NODE_EMPH:
        return Kind::emphasis;
    case CMARK_NODE_STRONG:
        return Kind::strong;
    case CMARK_NODE_LINK:
        return Kind::link;
    default:
        return cmark_node_get_type_string(node) == std::string_view("table") ? Kind::table : Kind::group;
    }
}

MarkdownNode copy_of(cmark_node* node, int depth) {
    MarkdownNode copy{kind_of(node), depth};
    if (const char* text = copy.kind == Kind::link ? cmark_node_get_url(node) : cmark_node_get_literal(node)) {
        copy.text = text;
    }
    if (copy.kind == Kind::heading) {
        copy.number = cmark_node_get_heading_level(node);
    } else if (copy.kind == Kind::numbers) {
        copy.number = cmark_node_get_list_start(node);
    }
    return copy;
}

} // namespace

std::vector<MarkdownNode> parse_markdown(const std::string& markdown) {
    constexpr std::size_t most_bytes = std::size_t{128} << 20U;
    std::pmr::monotonic_buffer_resource memory;
    arena = {&memory, most_bytes};
    std::vector<MarkdownNode> nodes;
    int depth = 0;
    for (cmark_node* node = parse(markdown); node != nullptr;) {
        nodes.push_back(copy_of(node, depth));
        if (cmark_node* child = cmark_node_first_child(node)) {
            node = child;
            ++depth;
            continue;
        }
        while (depth > 0 && cmark_node_next(node) == nullptr) {
            node = cmark_node_parent(node);
            --depth;
        }
        node = cmark_node_next(node);
    }
    return nodes;
}

} // namespace mech::typeset
