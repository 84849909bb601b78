// One use of a shape by the script: the geometry is worked out, and what it rests on becomes errors, constraints and
// notes.
#pragma once

#include "elaborate/context.hpp"
#include "shapes/reasoner.hpp"

namespace mech {

/// The fields of a named shape are symbols, so that a worked solution shows each once.
struct NamedArea {
    struct Field {
        Value value;
        shapes::Premises premises;
    };

    std::string path;
    Span span;
    std::map<const FieldSpec*, Field> fields;
};

/// Throws a `geometry` error for a condition that is known to fail, unless this is a branch that may not be taken.
void refuse_if_false(Context& context, const std::vector<shapes::Condition>& conditions, const Span& span);

class ShapeUse {
public:
    ShapeUse(Context& context, const Area& area, const Span& span);

    /// Why it cannot exist, in a branch that may not be taken. Anywhere else that is an error.
    [[nodiscard]] const std::optional<std::string>& fault() const { return fault_; }
    /// Makes the statement in hand depend on the shape's conditions and the reasoner's premises. A result must be
    /// multiplied by what this returns, which is worth 1 and carries the notes.
    Expr enforce();

    const shapes::Shape& shape;
    shapes::Reasoner reasoner;

private:
    Context& context_;
    bool is_named_;
    Span span_;
    std::optional<std::string> fault_;
};

} // namespace mech
