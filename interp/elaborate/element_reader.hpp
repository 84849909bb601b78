// The clauses and properties of one element. Whatever is not asked for is a mistake, not ignored.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

class ElementReader {
public:
    ElementReader(Context& owner, Instance& element)
        : context(owner), instance(element), span(element.statement->span), used_(element.element().clauses.size(), 0) {
    }

    /// The first unread clause with that word.
    const ast::Clause* take(std::string_view word);
    const ast::Clause& need(std::string_view word, std::string_view what);
    std::optional<Direction> take_direction();
    Direction need_direction(std::string_view what);
    /// The next clause in the order written, for a path. Null at the end.
    [[nodiscard]] const ast::Clause* peek() const;
    const ast::Clause* next_if(std::string_view word);
    std::optional<Direction> next_direction();
    /// Throws if a clause was never read.
    void finish() const;

    /// `on A [and B] [at point]`
    std::pair<Attachment, BodyRef> attachment(bool needs_point);
    /// `from B [at point]` or `to B [at point]`, as the next clauses.
    Attachment next_end(std::string_view word);

    /// A property that cannot be negative.
    std::optional<Expr> amount(const std::string& name);
    bool flag(const std::string& name);
    /// The index of a property's word among `words`.
    std::optional<std::size_t> choice(const std::string& name, const std::vector<std::string>& words);
    Friction friction();

    [[noreturn]] void refuse_missing(std::string_view what) const;
    /// Throws for `at 150 deg`.
    void refuse_angle_as_place() const;
    /// Throws if the size, written with its unit, is that of another kind of load.
    void refuse_other_load(const Argument& size, const Dimension& wanted) const;

    Context& context;
    Instance& instance;
    const Span span;

private:
    [[nodiscard]] std::string title() const;
    [[nodiscard]] Attachment attach(Instance* body, const ast::Clause* at, bool needs_point) const;

    /// A string, since a short one needs no memory of its own.
    std::string used_;
    std::size_t read_ = 0;
};

Rope read_rope(ElementReader& reader);

} // namespace mech
