// The parse tree of one statement: tagged ranges of text in one reused array, parents before children.
// The rules record into it and lower.cpp turns it into the AST, so backtracking is only a truncation.
#pragma once

#include "grammar/parser.hpp"

namespace mech::grammar {

enum class Tag : std::uint8_t {
    // Tokens
    name,
    word,
    text,
    number,
    whole,
    denominator,
    vulgar_fraction,
    superscript,
    op,
    comma,
    label,
    // Units
    unit_run,
    bracketed_run,
    unit_factor,
    unit_group,
    unit_name,
    unit_power,
    // Expressions
    literal,
    brackets,
    list,
    set,
    filter,
    conditional,
    postfix,
    call,
    index,
    field,
    power,
    prefix,
    product,
    sum,
    range,
    comparison,
    logic,
    // Statements
    item,
    goal,
    companions,
    terms,
    find,
    check,
    unknown,
    guess,
    plot,
    vary,
    use,
    point,
    problem,
    loop,
    model,
    table,
    column,
    row,
    element,
    clause,
    property,
    prose,

    assigned,
    formula,
};

struct Node {
    Tag tag;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t next; ///< The index just after this node's descendants.
};

/// What the grammar wanted where it stopped.
enum class Expected : std::uint8_t {
    value,
    name,
    unit,
    title,
    closing_bracket,
    closing_quote,
    opening_brace,
    colon,
    equals,
    then,
    otherwise,
    in,
    to,
    from,
    vary_range,
    terms_of,
    end_of_statement,
    less_nesting,
};

struct Fault {
    Expected expected;
    std::uint32_t at;
    std::vector<std::uint32_t> open_brackets;
};

struct TooLong {
    std::uint32_t at;
};

struct Tree {
    const Source& source;
    const IsUnit& is_unit;
    const char* start = source.text().data();
    std::vector<Node> nodes;
    std::uint32_t count = 0; ///< Of the nodes in use.
    std::vector<std::uint32_t> open_brackets;
    int nesting = 0;

    [[gnu::always_inline]] void record(Tag tag, std::uint32_t begin) {
        if (count == nodes.size()) {
            grow(begin);
        }
        nodes[count++] = {tag, begin, 0, 0};
    }
    /// Throws TooLong.
    void grow(std::uint32_t at);
};

/// Matches one statement, or the head of a block, and returns where it ends. Throws Fault.
std::uint32_t match_statement(Tree& tree, std::uint32_t start);

/// The statement that was just matched. A block's body is left empty. Throws ScriptError.
ast::Statement lower_statement(const Tree& tree);

} // namespace mech::grammar
