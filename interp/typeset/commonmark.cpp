#include "typeset/commonmark.hpp"

#include <algorithm>
#include <cctype>
#include <cmark-gfm-core-extensions.h>
#include <cstring>
#include <mutex>

namespace mech::typeset {
namespace {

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

/// cmark has no switch for raw HTML, so this noncharacter goes after each `<` that could open a tag.
constexpr std::string_view tag_breaker = "\uFDD0";

std::string with_tags_broken(std::string_view markdown) {
    const auto is_in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
    std::string text;
    for (std::size_t at = 0; at < markdown.size(); ++at) {
        text += markdown[at];
        if (markdown[at] == '<') {
            const std::string_view rest = markdown.substr(at + 1);
            const auto* const after = std::find_if_not(rest.begin(), rest.end(), is_in_name);
            const auto is_among = [&](const char* place, std::string_view signs) {
                return place != rest.end() && signs.find(*place) != std::string_view::npos;
            };
            // A name that goes on in one of these ways is an address, as in <https://example.org>.
            const bool is_tag = after == rest.begin() ? is_among(after, "/!?") : !is_among(after, ":@._+");
            text += is_tag ? tag_breaker : "";
        }
    }
    return text;
}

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
    cmark_node* node = cmark_node_new_with_mem(end > start + marks ? CommonMark::math : CMARK_NODE_TEXT, &allocator);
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

} // namespace

CommonMark::CommonMark(std::string_view markdown) {
    constexpr std::size_t most_bytes = std::size_t{128} << 20U;
    arena = {&memory_, most_bytes};
    // cmark keeps the characters that extensions claim in one table for the process.
    static std::mutex turn;
    const std::lock_guard lock(turn);
    static cmark_syntax_extension* const math_extension = make_math_extension();
    cmark_gfm_core_extensions_ensure_registered();
    cmark_parser* parser = cmark_parser_new_with_mem(CMARK_OPT_DEFAULT, &allocator);
    cmark_parser_attach_syntax_extension(parser, cmark_find_syntax_extension("table"));
    cmark_parser_attach_syntax_extension(parser, math_extension);
    const std::string source = with_tags_broken(markdown);
    cmark_parser_feed(parser, source.data(), source.size());
    root_ = cmark_parser_finish(parser);
}

std::string CommonMark::text(const char* literal, bool has_lines) {
    std::string plain;
    for (std::string_view rest = literal != nullptr ? literal : ""; !rest.empty();) {
        const std::size_t at = std::min(rest.size(), rest.find(tag_breaker));
        plain += rest.substr(0, at);
        rest.remove_prefix(std::min(rest.size(), at + tag_breaker.size()));
    }
    std::replace_if(
        plain.begin(), plain.end(), [&](unsigned char c) { return c < ' ' && c != '\t' && (c != '\n' || !has_lines); },
        '?');
    return plain;
}

} // namespace mech::typeset
