#include "grammar/ast.hpp"

namespace mech::ast {
namespace {

/// Collects expressions from any member of a node.
struct Gather {
    std::vector<const Expression*> found;

    void add(const Expression& expression) { found.push_back(&expression); }
    void add(const Item& item) { add(item.expression); }
    void add(const Clause& clause) { add(clause.operands); }
    void add(const Property& property) { add(property.value); }
    void add(const Child& child) {
        if (child) {
            add(*child);
        }
    }
    void add(const std::optional<Expression>& expression) {
        if (expression) {
            add(*expression);
        }
    }
    template <typename Part>
    void add(const std::vector<Part>& parts) {
        for (const Part& part : parts) {
            add(part);
        }
    }
    template <typename... Parts>
    void all(const Parts&... parts) {
        (add(parts), ...);
    }

    void operator()(const Quantity& e) { all(e.value); }
    void operator()(const Prefix& e) { all(e.operand); }
    void operator()(const Power& e) { all(e.base, e.exponent); }
    void operator()(const Call& e) { all(e.callee, e.arguments); }
    void operator()(const Index& e) { all(e.owner, e.indices); }
    void operator()(const Field& e) { all(e.owner); }
    void operator()(const Vector& e) { all(e.components); }
    void operator()(const List& e) { all(e.items); }
    void operator()(const Set& e) { all(e.items); }
    void operator()(const Range& e) { all(e.first, e.last); }
    void operator()(const Comprehension& e) { all(e.item, e.list, e.condition); }
    void operator()(const Conditional& e) { all(e.condition, e.then, e.otherwise); }

    void operator()(const Definition& s) { all(s.target, s.value); }
    void operator()(const Function& s) { all(s.body); }
    void operator()(const Bare& s) { all(s.item); }
    void operator()(const Unknown& s) { all(s.targets); }
    void operator()(const Guess& s) { all(s.target, s.value); }
    void operator()(const Find& s) { all(s.items, s.companions, s.in_terms_of); }
    void operator()(const Check& s) { all(s.condition, s.tolerance); }
    void operator()(const Plot& s) { all(s.subject, s.sweep); }
    void operator()(const Vary& s) { all(s.target, s.choices); }
    void operator()(const Loop& s) { all(s.list); }
    void operator()(const Table& s) { all(s.rows); }
    void operator()(const Element& s) { all(s.head, s.clauses, s.properties); }

    template <typename Form>
    void operator()(const Form& form) {
        if constexpr (std::is_base_of_v<Chain, Form>) {
            all(form.operands);
        }
    }
};

} // namespace

std::size_t Call::unnamed() const {
    return arguments.size() - labels.size();
}

std::vector<const Expression*> children_of(const Expression& expression) {
    Gather gather;
    std::visit(gather, expression.form);
    return std::move(gather.found);
}

std::vector<const Expression*> expressions_of(const Statement& statement) {
    Gather gather;
    std::visit(gather, statement.form);
    return std::move(gather.found);
}

} // namespace mech::ast
