// From the parse tree to the AST.
#pragma once

#include "grammar/tree.hpp"

namespace mech::grammar {

/// One node of a Tree.
class Branch {
public:
    Branch(const Tree& tree, std::uint32_t index) : tree_(&tree), index_(index) {}

    [[nodiscard]] Tag tag() const { return node().tag; }
    [[nodiscard]] Span span() const { return {&tree_->source, node().begin, node().end}; }
    [[nodiscard]] std::string_view text() const { return span().text(); }
    [[nodiscard]] Branch first() const { return {*tree_, index_ + 1}; }
    [[nodiscard]] bool has_one_child() const { return node().next > index_ + 1 && first().node().next == node().next; }
    [[nodiscard]] bool is_unit() const { return tag() == Tag::unit_run || tag() == Tag::bracketed_run; }
    [[nodiscard]] bool names_unit() const { return tree_->is_unit(text()); }
    /// Without the commas. Throws where one of them may be part of a number.
    [[nodiscard]] std::vector<Branch> children() const;

private:
    [[nodiscard]] const Node& node() const { return tree_->nodes[index_]; }

    const Tree* tree_;
    std::uint32_t index_;
};

ast::Expression lower_expression(Branch branch);
ast::UnitRun lower_unit(const Branch& run);
std::string lower_text(const Branch& text);
/// Digits and signs as ASCII, whether they were superscripts or a typographic minus.
std::string plain_digits(std::string_view text);
ast::Operator operator_of(std::string_view sign);

} // namespace mech::grammar
