// What a script asks of its system.
#pragma once

#include "system/system.hpp"

namespace mech {

namespace shapes {
struct Shape;
}

/// The form of a value, with an expression at each leaf.
struct Shape {
    enum class Kind : std::uint8_t { number, boolean, text, vector, list };

    Kind kind = Kind::number;
    Expr value; ///< For text, an index into Question::texts.
    std::vector<Shape> parts;
    /// Whether it is in the list above it; a filter may depend on an unknown.
    Expr present = 1;
};

struct Item {
    std::string name;
    Span span;
    Shape shape;
    Dimension dimension;
    Flavour flavour = Flavour::plain;
    std::optional<Unit> unit; ///< If the script chose it.
    /// It has a value only where these hold.
    std::vector<Relation> domain;
    /// Null where its text would not say which it is, as inside a loop.
    const ast::Expression* written = nullptr;
    /// For a document: the fields that it was written with, which its shape may no longer show.
    std::vector<Field> fields;
};

struct Question {
    enum class Kind : std::uint8_t { find, min, max, range, solve, check, plot };

    Kind kind = Kind::find;
    Span span;
    /// For an extreme, its subject and then its companions. For a check, the condition and then its sides.
    /// For the plot of a curve, the subject and then the variable, its start and its end.
    std::vector<Item> items;
    std::optional<std::vector<SymbolId>> in_terms_of;
    std::optional<int> digits;
    std::vector<Relation> relations;          ///< The equations of a `solve`.
    std::map<SymbolId, Dimension> dimensions; ///< What those equations imply, for that `solve` alone.
    std::vector<std::string> texts;
    /// For a model's own check: the statement that made the instance, and what the check guards.
    std::optional<Span> instance;
    std::string note;
    /// The text of the equations of a `solve`.
    std::vector<const ast::Expression*> written_equations;
    /// For a plot that is no curve: the beam whose diagrams are asked for, which its one item names.
    PartRef beam;
    /// Or the shape that is to be drawn.
    std::shared_ptr<const shapes::Shape> section;
};

/// Overworked, with the statement or the question that the allowance ran out in.
struct Abandoned {
    Span span;
};

} // namespace mech
