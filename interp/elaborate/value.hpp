// What an expression of the script stands for while it is being elaborated. The structure of a value is
// known; its numbers are symbolic.
#pragma once

#include "elaborate/inference.hpp"
#include "system/units.hpp"

#include <functional>

namespace mech {

namespace shapes {
struct Shape;
}

struct Instance;
struct NamedArea;
struct Value;

/// What the making of a quantity says about turns, which its dimension does not. Only warnings depend on it.
struct Turning {
    std::int8_t pi_power = 0;    ///< Of a written `pi` or `3.14` that may belong to a circumference.
    std::int8_t turns = 0;       ///< The power of `rev`, `rpm` and `rps` in it.
    std::int8_t cycles = 0;      ///< The power of `Hz`, `1/min` and their like, until a 2 pi makes radians of them.
    bool has_power : 1 = false;  ///< Then a `pi` in it belongs to an area or a section.
    bool is_count : 1 = false;   ///< A bare number, like the `500e6` cycles of a life.
    bool is_angular : 1 = false; ///< Radians in a time, though no unit says so: `sqrt(k/m)`, `2 * pi * f`.
    bool is_advance : 1 = false; ///< The way gone in one turn: `teeth * pitch`.
    bool in_degrees : 1 = false; ///< An angle that was written with `deg`.
    bool holds_pi_squared : 1 = false; ///< Anywhere among its factors, as in `k / (4 * pi^2 * m)`.
    bool is_turn_count : 1 = false;    ///< `way / (pi * d)`
    bool is_rpm_count : 1 = false;     ///< `60 * f`, `9550 * P / T`
    bool is_degree_count : 1 = false;  ///< `a * 180 / pi`
};

/// How a quantity was written, which picks the unit that it is shown in and the slips that it is watched for.
struct Tone {
    Flavour flavour = Flavour::plain;
    int pi_power = 0; ///< Of a written `pi` among its factors.
    bool is_literal = false;
    Turning turning;
};

struct Scalar {
    Expr value;
    Dim dim;
    Tone tone;
};
struct Truth {
    Expr condition;
};
/// An index into the context's texts, so that a choice between texts is an expression too.
struct Text {
    Expr index;
};
/// `up`, `cw`, `locked`
struct Word {
    std::string word;
};
struct Vector {
    std::vector<Scalar> parts;
    /// Its z is only the padding of `x_axis` or `y_axis`, and does not make a problem spatial.
    bool is_flat = false;
};
struct Entry;
struct List {
    std::shared_ptr<const std::vector<Entry>> entries;
    /// With those of the lists inside it, which may be shared.
    std::uint32_t size = 0;
    std::uint16_t depth = 1;
    bool is_all_present = true;
};
/// A row of a table.
struct Record {
    std::shared_ptr<const std::vector<std::pair<std::string, Value>>> fields;
};
/// An element, or an instance of a model. Null is the ground.
struct Thing {
    Instance* instance = nullptr;
};
struct Argument;
struct Callable {
    std::function<Value(const std::vector<Argument>&, const Span&)> call;
    /// Their names, if arguments may be given by name.
    std::span<const std::string> parameters;
};
/// What a script calls a shape.
struct Area {
    std::shared_ptr<const shapes::Shape> shape;
    std::shared_ptr<NamedArea> name; ///< Null unless a definition has given it one.
};

struct Value : std::variant<Scalar, Truth, Text, Word, Vector, List, Record, Thing, Callable, Area> {
    using variant::variant;

    template <typename Form>
    [[nodiscard]] const Form* as() const {
        return std::get_if<Form>(this);
    }
};

struct Entry {
    Value value;
    Expr present = 1; ///< A filter may depend on an unknown.
};

/// A value and the text that it came from.
struct Argument {
    Value value;
    Span span;
};

/// Throws LimitError, so that every walk over a list may recurse.
List make_list(std::vector<Entry> entries);
inline Scalar quantity(const Expr& value, const Dimension& dimension = {}, Flavour flavour = Flavour::plain) {
    return {value, {dimension}, {flavour}};
}
/// "a vector", "text"
std::string kind_of(const Value& value);
/// Every expression in it.
std::vector<Expr> leaves_of(const Value& value);

} // namespace mech
