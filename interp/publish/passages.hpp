// The prose of a block of statements, and the `{{ expressions }}` in it.
#pragma once

#include "worksheet/document.hpp"

namespace mech::publish {

struct Passage {
    const ast::Statement* statement = nullptr;
    /// With a placeholder for each expression.
    std::string markdown;
    /// A `find` for each; null where it cannot be read.
    std::vector<const ast::Statement*> finds;
};

class Passages {
public:
    /// Prose that documents a model, a function or a table is left out.
    /// The names of the statements `beside` an expression keep a spelling such as `m2` from being a unit in it.
    Passages(const std::vector<const ast::Statement*>& statements, const std::vector<const ast::Statement*>& beside);

    /// One expression, with no prose round it.
    Passages(const Span& expression, const std::vector<const ast::Statement*>& beside) {
        all.push_back({nullptr, "", {read(expression, beside)}});
    }

    /// Whether a question is one of the expressions.
    [[nodiscard]] bool asks(const Span& span) const;

    std::vector<Passage> all;
    std::vector<Diagnostic> diagnostics;

private:
    const ast::Statement* read(const Span& expression, const std::vector<const ast::Statement*>& beside);

    std::deque<Source> sources_;
    std::deque<ast::Statements> parsed_;
};

} // namespace mech::publish
