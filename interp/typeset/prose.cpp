#include "typeset/prose.hpp"

#include "typeset/commonmark.hpp"

#include <algorithm>
#include <cctype>

namespace mech::typeset {
namespace {

using Kind = Block::Kind;
using Node = MarkdownNode;

/// Deeper lists, quotes and emphasis are flattened, so that the writers may recurse.
constexpr int max_depth = 20;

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

/// A node's text or address, without the control characters that an entity such as `&#27;` can stand for.
std::string literal_of(const Node& node) {
    std::string plain;
    for (std::string_view rest = node.text; !rest.empty();) {
        const std::size_t at = std::min(rest.size(), rest.find(tag_breaker));
        plain += rest.substr(0, at);
        rest.remove_prefix(std::min(rest.size(), at + tag_breaker.size()));
    }
    const bool has_lines = node.kind == Node::Kind::code_block;
    std::replace_if(
        plain.begin(), plain.end(), [&](unsigned char c) { return c < ' ' && c != '\t' && (c != '\n' || !has_lines); },
        '?');
    return plain;
}

bool holds_text(const Node& node) {
    return node.kind == Node::Kind::paragraph || node.kind == Node::Kind::heading ||
           node.kind == Node::Kind::code_block || node.kind == Node::Kind::table;
}

class Reader {
public:
    Reader(std::string_view markdown, const std::vector<Inline>& values, int level)
        : nodes_(parse_markdown(with_tags_broken(markdown))), values_(values), level_(level) {}

    [[nodiscard]] Block read() const {
        Block prose;
        add_parts(prose, nodes_.front(), 1);
        return prose;
    }

private:
    /// Whether `node`, which comes after `outer` or after one inside it, is inside it too.
    [[nodiscard]] bool is_inside(const Node* node, const Node& outer) const {
        return node != nodes_.data() + nodes_.size() && node->depth > outer.depth;
    }

    /// The outermost nodes inside one that are kept, in order.
    template <typename Test>
    [[nodiscard]] std::vector<const Node*> find_in(const Node& outer, const Test& is_kept) const {
        std::vector<const Node*> kept;
        for (const Node* node = &outer + 1; is_inside(node, outer);) {
            const Node& found = *node++;
            if (is_kept(found)) {
                kept.push_back(&found);
                while (is_inside(node, found)) {
                    ++node;
                }
            }
        }
        return kept;
    }

    [[nodiscard]] std::vector<const Node*> children_of(const Node& node) const {
        return find_in(node, [](const Node& /*child*/) { return true; });
    }

    void add_parts(Block& block, const Node& node, int depth) const {
        for (const Node* part : depth < max_depth ? children_of(node) : find_in(node, holds_text)) {
            add_block(block, *part, depth + 1);
        }
    }

    void add_block(Block& around, const Node& node, int depth) const {
        Block block;
        switch (node.kind) {
        case Node::Kind::paragraph:
            add_paragraph(around, node);
            return;
        case Node::Kind::heading:
            block = heading(level_ + node.number, text_of(node, 0));
            break;
        case Node::Kind::rule:
            block.kind = Kind::rule;
            break;
        case Node::Kind::code_block:
            block.kind = Kind::code;
            append_text(block.text, literal_of(node), values_);
            break;
        case Node::Kind::bullets:
        case Node::Kind::numbers:
            block.kind = node.kind == Node::Kind::numbers ? Kind::numbers : Kind::bullets;
            block.level = node.number;
            add_parts(block, node, depth);
            break;
        case Node::Kind::table:
            add_rows(block, node);
            break;
        case Node::Kind::quote:
            block.kind = Kind::quote;
            [[fallthrough]];
        default:
            add_parts(block, node, depth);
        }
        around.parts.push_back(std::move(block));
    }

    void add_rows(Block& table, const Node& node) const {
        table.kind = Kind::table;
        for (const Node* row : children_of(node)) {
            Block& cells = table.parts.emplace_back();
            for (const Node* cell : children_of(*row)) {
                cells.parts.push_back(paragraph(text_of(*cell, 0)));
            }
        }
    }

    /// A displayed formula cuts its paragraph in two.
    void add_paragraph(Block& around, const Node& node) const {
        Text text;
        const auto end_paragraph = [&] {
            if (to_plain(text).find_first_not_of(' ') != std::string::npos) {
                around.parts.push_back(paragraph(std::move(text)));
            }
            text = {};
        };
        for (const Node* span : children_of(node)) {
            if (span->kind == Node::Kind::math && span->text.starts_with("$$")) {
                end_paragraph();
                around.parts.push_back({Kind::formula, {math_of(*span)}});
            } else {
                add_span(text, *span, 0);
            }
        }
        end_paragraph();
    }

    [[nodiscard]] Math math_of(const Node& node) const {
        const std::string marked = literal_of(node);
        const std::size_t marks = marked.starts_with("$$") ? 2 : 1;
        return read_math(std::string_view(marked).substr(marks, marked.size() - 2 * marks), values_);
    }

    [[nodiscard]] Text text_of(const Node& node, int depth) const {
        const auto is_leaf = [&](const Node& part) { return !is_inside(&part + 1, part); };
        Text text;
        for (const Node* span : depth < max_depth ? children_of(node) : find_in(node, is_leaf)) {
            add_span(text, *span, depth + 1);
        }
        return text;
    }

    void add_span(Text& text, const Node& node, int depth) const {
        switch (node.kind) {
        case Node::Kind::text:
            append_text(text, literal_of(node), values_);
            break;
        case Node::Kind::soft_break:
            append_text(text, " ", values_);
            break;
        case Node::Kind::line_break:
            text.emplace_back(Inline::Kind::line_break, "");
            break;
        case Node::Kind::math:
            text.emplace_back(math_of(node));
            break;
        case Node::Kind::emphasis:
            text.emplace_back(Inline::Kind::emphasis, "", text_of(node, depth));
            break;
        case Node::Kind::strong:
            text.emplace_back(Inline::Kind::strong, "", text_of(node, depth));
            break;
        case Node::Kind::code: {
            Text code;
            append_text(code, literal_of(node), values_);
            text.emplace_back(Inline::Kind::code, to_plain(code));
            break;
        }
        default: {
            const std::string address = node.kind == Node::Kind::link ? literal_of(node) : "";
            const Text inner = text_of(node, depth);
            if (address.starts_with("https://") || address.starts_with("http://") || address.starts_with("mailto:")) {
                text.emplace_back(Inline::Kind::link, address, inner);
            } else {
                text.insert(text.end(), inner.begin(), inner.end());
            }
        }
        }
    }

    std::vector<Node> nodes_;
    const std::vector<Inline>& values_;
    int level_;
};

} // namespace

Block read_prose(std::string_view markdown, const std::vector<Inline>& values, int level) {
    return Reader(markdown, values, level).read();
}

} // namespace mech::typeset
