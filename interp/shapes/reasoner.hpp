// Geometry is full of comparisons, and sizes are symbols. A comparison is settled only where it follows from what is
// known to be positive; otherwise it stays in the result, as a `max` or an `if`. So a result is right for every value
// that a name may take, in a formula or a plot as well as today.
//
// The exception is whether two things coincide, on which the arrangement of a shape depends. That is decided, and what
// the decision rests on is kept among the premises.
#pragma once

#include "shapes/shape.hpp"

#include <functional>

namespace mech::shapes {

/// What the problem says of its symbols.
struct Givens {
    std::function<std::optional<Number>(SymbolId)> value;
    std::function<std::optional<Expr>(SymbolId)> definition;
    /// A new symbol for an integral or a peak to bind.
    std::function<Expr()> new_variable;
};

/// What a result rests on, beyond the conditions of its shape. The caller must enforce them.
struct Premises {
    std::vector<Condition> conditions;
    /// The result holds only while these keep their present values.
    std::vector<Expr> frozen;
    std::vector<std::string> notes;
};

class Reasoner {
public:
    explicit Reasoner(Givens problem) : givens(std::move(problem)) {}

    /// Takes an inequality as true from now on. Any other condition is passed over.
    void assume(const Expr& condition);
    void assume(const Shape& shape);

    /// What is assumed while it lives is forgotten after.
    class Supposition {
    public:
        explicit Supposition(Reasoner& reasoner) : reasoner_(reasoner), count_(reasoner.facts_.size()) {}
        ~Supposition() { reasoner_.facts_.resize(count_); }
        Supposition(const Supposition&) = delete;
        Supposition& operator=(const Supposition&) = delete;

    private:
        Reasoner& reasoner_;
        std::size_t count_;
    };

    /// Its present value; nothing if it needs an unknown.
    [[nodiscard]] std::optional<Number> value(const Expr& e) const;
    [[nodiscard]] bool is_known(const Part& part) const;
    /// Its value with a positive number, of no special size, for each unknown. Each `draw` gives other numbers.
    [[nodiscard]] std::optional<Number> sample(const Expr& e, std::uint32_t draw) const;

    [[nodiscard]] bool proves_positive(const Expr& e) const { return proves(e, true); }
    [[nodiscard]] bool proves_non_negative(const Expr& e) const { return proves(e, false); }
    /// The condition `e > 0` or `e >= 0`, which is 1 or 0 where that can be proved.
    Expr positive(const Expr& e);
    Expr non_negative(const Expr& e);
    [[nodiscard]] Expr greatest(const std::vector<Expr>& rivals) const;
    [[nodiscard]] Expr least(const std::vector<Expr>& rivals) const;
    [[nodiscard]] Expr size_of(const Expr& e) const;

    /// Whether it is zero whatever the unknowns are. If only the present values of names make it so, they are frozen.
    bool vanishes(const Expr& e);
    /// The same for all of them. If some values of the unknowns might make them vanish, those are ruled out.
    bool coincide(const std::vector<Expr>& differences);

    const Givens givens;
    Premises premises;

private:
    struct Term {
        Expr monomial;
        Number coefficient;
    };
    using Sum = std::vector<Term>;
    struct Fact {
        Sum sum;
        bool is_strict = false;
    };
    enum class Least : std::uint8_t { unknown, zero, above_zero };

    static Sum sum_of(const Expr& e);
    [[nodiscard]] bool proves(const Expr& e, bool is_strict) const;
    [[nodiscard]] bool follows(const Sum& sum, bool is_strict, int depth) const;
    [[nodiscard]] Least least_of(const Expr& monomial, int depth) const;
    [[nodiscard]] Expr written_out(const Expr& e, bool with_values) const;
    [[nodiscard]] bool is_identically_zero(const Expr& e) const;
    [[nodiscard]] bool is_tie(const Expr& e);

    std::vector<Fact> facts_;
};

bool is_constant(const Expr& e);
/// A constant that is zero becomes 0, and a long one becomes one number. Anything else stays as it is.
Expr settled(const Expr& e);
Point settled(const Point& point);
/// With what cancels taken out, where that makes it shorter.
Expr reduced(const Expr& e);

} // namespace mech::shapes
