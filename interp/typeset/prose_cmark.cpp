#include "typeset/commonmark.hpp"
#include "typeset/prose.hpp"

#include <algorithm>

namespace mech::typeset {
namespace {

using Kind = Block::Kind;

/// Deeper lists, quotes and emphasis are flattened, so that the writers may recurse.
constexpr int max_depth = 20;

std::vector<cmark_node*> children_of(cmark_node* node) {
    std::vector<cmark_node*> children;
    for (cmark_node* child = cmark_node_first_child(node); child != nullptr; child = cmark_node_next(child)) {
        children.push_back(child);
    }
    return children;
}

/// Its children or, at the greatest depth, all below it that `is_kept`, in order.
template <typename Test>
std::vector<cmark_node*> parts_of(cmark_node* node, int depth, const Test& is_kept) {
    std::vector<cmark_node*> pending = children_of(node);
    if (depth < max_depth) {
        return pending;
    }
    std::vector<cmark_node*> kept;
    std::reverse(pending.begin(), pending.end());
    while (!pending.empty()) {
        cmark_node* next = pending.back();
        pending.pop_back();
        if (is_kept(next)) {
            kept.push_back(next);
        } else {
            const std::vector<cmark_node*> below = children_of(next);
            pending.insert(pending.end(), below.rbegin(), below.rend());
        }
    }
    return kept;
}

class Reader {
public:
    Reader(const std::vector<Inline>& values, int level) : values_(values), level_(level) {}

    void add_parts(Block& block, cmark_node* node, int depth) const {
        const auto holds_text = [](cmark_node* part) {
            const cmark_node_type type = cmark_node_get_type(part);
            return type == CMARK_NODE_PARAGRAPH || type == CMARK_NODE_HEADING || type == CMARK_NODE_CODE_BLOCK ||
                   is_table(part);
        };
        for (cmark_node* part : parts_of(node, depth, holds_text)) {
            add_block(block, part, depth + 1);
        }
    }

private:
    static bool is_table(cmark_node* node) { return cmark_node_get_type_string(node) == std::string_view("table"); }

    void add_block(Block& around, cmark_node* node, int depth) const {
        Block block;
        switch (cmark_node_get_type(node)) {
        case CMARK_NODE_PARAGRAPH:
            return add_paragraph(around, node);
        case CMARK_NODE_HEADING:
            block = heading(level_ + cmark_node_get_heading_level(node), text_of(node, 0));
            break;
        case CMARK_NODE_THEMATIC_BREAK:
            block.kind = Kind::rule;
            break;
        case CMARK_NODE_CODE_BLOCK:
            block.kind = Kind::code;
            append_text(block.text, CommonMark::text(cmark_node_get_literal(node), true), values_);
            break;
        case CMARK_NODE_LIST:
            block.kind = cmark_node_get_list_type(node) == CMARK_ORDERED_LIST ? Kind::numbers : Kind::bullets;
            block.level = block.kind == Kind::numbers ? cmark_node_get_list_start(node) : 1;
            add_parts(block, node, depth);
            break;
        case CMARK_NODE_BLOCK_QUOTE:
            block.kind = Kind::quote;
            [[fallthrough]];
        default:
            is_table(node) ? add_rows(block, node) : add_parts(block, node, depth);
        }
        around.parts.push_back(std::move(block));
    }

    void add_rows(Block& table, cmark_node* node) const {
        table.kind = Kind::table;
        for (cmark_node* row : children_of(node)) {
            Block& cells = table.parts.emplace_back();
            for (cmark_node* cell : children_of(row)) {
                cells.parts.push_back(paragraph(text_of(cell, 0)));
            }
        }
    }

    /// A displayed formula cuts its paragraph in two.
    void add_paragraph(Block& around, cmark_node* node) const {
        Text text;
        const auto end_paragraph = [&] {
            if (to_plain(text).find_first_not_of(' ') != std::string::npos) {
                around.parts.push_back(paragraph(std::move(text)));
            }
            text = {};
        };
        for (cmark_node* span : children_of(node)) {
            if (cmark_node_get_type(span) == CommonMark::math &&
                std::string_view(cmark_node_get_literal(span)).starts_with("$$")) {
                end_paragraph();
                around.parts.push_back({Kind::formula, {math_of(span)}});
            } else {
                add_span(text, span, 0);
            }
        }
        end_paragraph();
    }

    [[nodiscard]] Math math_of(cmark_node* node) const {
        const std::string marked = CommonMark::text(cmark_node_get_literal(node));
        const std::size_t marks = marked.starts_with("$$") ? 2 : 1;
        return read_math(std::string_view(marked).substr(marks, marked.size() - 2 * marks), values_);
    }

    [[nodiscard]] Text text_of(cmark_node* node, int depth) const {
        Text text;
        for (cmark_node* span :
             parts_of(node, depth, [](cmark_node* part) { return cmark_node_first_child(part) == nullptr; })) {
            add_span(text, span, depth + 1);
        }
        return text;
    }

    void add_span(Text& text, cmark_node* node, int depth) const {
        switch (const cmark_node_type type = cmark_node_get_type(node)) {
        case CMARK_NODE_TEXT:
            append_text(text, CommonMark::text(cmark_node_get_literal(node)), values_);
            break;
        case CMARK_NODE_SOFTBREAK:
            append_text(text, " ", values_);
            break;
        case CMARK_NODE_LINEBREAK:
            text.emplace_back(Inline::Kind::line_break, "");
            break;
        case CommonMark::math:
            text.emplace_back(math_of(node));
            break;
        case CMARK_NODE_EMPH:
            text.emplace_back(Inline::Kind::emphasis, "", text_of(node, depth));
            break;
        case CMARK_NODE_STRONG:
            text.emplace_back(Inline::Kind::strong, "", text_of(node, depth));
            break;
        case CMARK_NODE_CODE: {
            Text code;
            append_text(code, CommonMark::text(cmark_node_get_literal(node)), values_);
            text.emplace_back(Inline::Kind::code, to_plain(code));
            break;
        }
        default: {
            const std::string address = type == CMARK_NODE_LINK ? CommonMark::text(cmark_node_get_url(node)) : "";
            const Text inner = text_of(node, depth);
            if (address.starts_with("https://") || address.starts_with("http://") || address.starts_with("mailto:")) {
                text.emplace_back(Inline::Kind::link, address, inner);
            } else {
                text.insert(text.end(), inner.begin(), inner.end());
            }
        }
        }
    }

    const std::vector<Inline>& values_;
    int level_;
};

} // namespace

Block read_prose(std::string_view markdown, const std::vector<Inline>& values, int level) {
    Block prose;
    Reader(values, level).add_parts(prose, CommonMark(markdown).root(), 1);
    return prose;
}

} // namespace mech::typeset
