// The syntax of a script. Every node knows its place; names are already canonical.
// Chains of one precedence are flat, so a long sum is no deep tree.
#pragma once

#include "grammar/source.hpp"

#include <memory>
#include <optional>
#include <variant>

namespace mech::ast {

struct Expression;
using Child = std::unique_ptr<Expression>;

struct UnitFactor {
    std::string name;
    Span span;
    int numerator = 1; ///< Of the exponent.
    int denominator = 1;
    /// It is multiplied on after a `/`, like the `s` of `kg/m*s`, which people read in two ways.
    bool trails_divisor = false;
};

/// `kg/m^3`
struct UnitRun {
    Span span;
    std::vector<UnitFactor> factors;
    bool bracketed = false;
};

/// `whole + digits / denominator`
struct NumberLiteral {
    struct Fraction {
        std::string whole; ///< May be empty.
        std::string denominator;
    };

    std::string digits;
    std::unique_ptr<Fraction> fraction;
};
struct Quantity {
    Child value;
    UnitRun unit;
};
struct Name {
    std::string name;
};
struct Text {
    std::string text;
};
/// `up`, `cw`
struct Word {
    std::string word;
};

enum class Operator : std::uint8_t {
    plus,
    minus,
    times,
    divide,
    equal,
    unequal,
    less,
    less_equal,
    greater,
    greater_equal,
    both,
    either,
    negate,
    root
};

struct Prefix {
    Operator op;
    Child operand;
};
/// `operators[i]` stands between `operands[i]` and `operands[i + 1]`.
struct Chain {
    std::vector<Expression> operands;
    std::vector<Operator> operators;
};
struct Sum : Chain {};
struct Product : Chain {};
struct Comparison : Chain {};
struct Logic : Chain {};
struct Power {
    Child base;
    Child exponent;
};
struct Call {
    /// The `radius` of `circle(radius: r)`.
    struct Label {
        std::string name;
        Span span;
    };

    Child callee;
    std::vector<Expression> arguments;
    /// Of the last arguments, since those with no name come first.
    std::vector<Label> labels;

    [[nodiscard]] std::size_t unnamed() const;
};
struct Index {
    Child owner;
    std::vector<Expression> indices;
};
struct Field {
    Child owner;
    std::string name;
    Span name_span;
};
struct Vector {
    std::vector<Expression> components;
};
struct List {
    std::vector<Expression> items;
};
/// The braces of Maple's `solve`.
struct Set {
    std::vector<Expression> items;
};
struct Range {
    Child first;
    Child last;
};
struct Comprehension {
    Child item;
    std::string variable;
    Child list;
    Child condition; ///< May be null.
};
struct Conditional {
    Child condition;
    Child then;
    Child otherwise;
};

struct Expression {
    Span span;
    std::variant<NumberLiteral, Quantity, Name, Text, Word, Prefix, Sum, Product, Comparison, Logic, Power, Call, Index,
                 Field, Vector, List, Set, Range, Comprehension, Conditional>
        form;

    template <typename Form>
    [[nodiscard]] const Form* as() const {
        return std::get_if<Form>(&form);
    }
};

/// The expressions directly inside one.
std::vector<const Expression*> children_of(const Expression& expression);

struct Statement;
using Statements = std::vector<Statement>;

struct Definition {
    Expression target;
    Expression value;
    bool is_point = false; ///< It is written `point A at p`.
};
struct Function {
    std::string name;
    Span name_span;
    std::vector<std::string> parameters;
    Expression body;
};
/// An expression with the unit that its answer is wanted in.
struct Item {
    Expression expression;
    std::optional<UnitRun> unit;
};
/// An equation, a constraint, or something to report.
struct Bare {
    Item item;
};
struct Unknown {
    std::vector<Expression> targets;
    std::optional<UnitRun> dimension;
};
struct Guess {
    Expression target;
    Expression value;
};

enum class Goal : std::uint8_t { value, min, max, range };

struct Find {
    Goal goal = Goal::value;
    std::vector<Item> items;
    std::vector<Item> companions; ///< After `with`.
    std::vector<Expression> in_terms_of;
};
struct Check {
    Expression condition;
    std::optional<Expression> tolerance;
};
struct Plot {
    Item subject;
    std::vector<Expression> sweep; ///< Nothing, or the variable, its start and its end.
};
struct Vary {
    Expression target;
    std::vector<Expression> choices; ///< One list; or a start, an end and perhaps a step.
};
struct Problem {
    std::string title;
    Statements body;
};
struct Case {
    std::string title;
    Statements body;
};
struct Loop {
    std::string variable;
    Expression list;
    Statements body;
};
struct Model {
    std::string name;
    Span name_span;
    Statements body;
};
struct Column {
    std::string name;
    std::optional<UnitRun> unit;
};
struct Table {
    std::string name;
    Span name_span;
    std::vector<Column> columns;
    std::vector<std::vector<Expression>> rows;
};
struct Use {
    std::string path;
};

/// `at (0, 1) m` has one operand, `on A and B` two, `up` none.
struct Clause {
    std::string word;
    Span span;
    std::vector<Expression> operands;
};
struct Property {
    std::string name;
    Span name_span;
    Expression value;
};
/// A part of a mechanism, or an instance of a model.
struct Element {
    std::string kind;
    Span kind_span;
    std::optional<Expression> head; ///< Its name, or the magnitude of a load.
    std::vector<Clause> clauses;
    std::vector<Property> properties;
};
struct Prose {
    std::string markdown;
};
/// What could not be parsed, or a brace that is out of place. Nothing is answered that it might have changed.
struct Broken {
    enum class Reach : std::uint8_t {
        nothing,  ///< It is plainly a question.
        own_name, ///< It is plainly the definition of one name.
        scope,    ///< It may have been anything.
    };

    Reach reach = Reach::scope;
    std::string defines; ///< As far as can be seen; perhaps nothing.
    /// Its error, for a report to show in its place.
    Span fault;
    std::string message;
};

struct Statement {
    Span span;
    std::variant<Broken, Definition, Function, Bare, Unknown, Guess, Find, Check, Plot, Vary, Problem, Case, Loop,
                 Model, Table, Use, Element, Prose>
        form;
    /// Where it ends with its body. The span of a block is only its heading.
    std::uint32_t extent_end = 0;

    template <typename Form>
    [[nodiscard]] const Form* as() const {
        return std::get_if<Form>(&form);
    }
};

/// The expressions that a statement holds itself, not those of its body.
std::vector<const Expression*> expressions_of(const Statement& statement);

} // namespace mech::ast
