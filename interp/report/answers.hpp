// From values to the answers that are shown.
#pragma once

#include "report/typed_answer.hpp"
#include "system/question.hpp"
#include "system/unit_style.hpp"

namespace mech {

/// The value of an item at one solution: a number at each leaf of its shape.
struct Figure {
    Shape::Kind kind = Shape::Kind::number;
    Number value;
    std::vector<Figure> parts;
};

/// Negative, zero or positive; by the first number that differs.
int compare(const Figure& a, const Figure& b);

class AnswerWriter {
public:
    AnswerWriter(const Question& question, const UnitStyle& style, int digits)
        : question_(question), style_(style), digits_(question.digits.value_or(digits)) {}

    /// One value, or several roots.
    [[nodiscard]] TypedAnswer values(const Item& item, const std::vector<Figure>& figures) const;
    [[nodiscard]] TypedAnswer range(const Item& item, const std::optional<Number>& low,
                                    const std::optional<Number>& high) const;
    /// For each root, the formula of each part of the item.
    [[nodiscard]] TypedAnswer formulas(const Item& item, const std::vector<std::vector<Expr>>& roots,
                                       const System& system) const;
    [[nodiscard]] Unit unit_for(const Item& item, const Number& size) const;

private:
    [[nodiscard]] TypedAnswer answer_for(const Item& item) const;
    [[nodiscard]] Shown shown(const Figure& figure, const Unit& unit) const;

    const Question& question_;
    const UnitStyle& style_;
    int digits_;
};

} // namespace mech
