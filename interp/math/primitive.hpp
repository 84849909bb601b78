// What the passes need to know of a smooth function of one argument. They ask its row, and name a function only to use
// an identity that is its own, such as sin^2 + cos^2 = 1. So a new function is an Op and a row of primitives.cpp.
#pragma once

#include "math/limit.hpp"
#include "math/series.hpp"

namespace mech {

/// The arguments at which a function has a value, but for any poles between them. A missing end is infinite.
struct Domain {
    struct End {
        int at = 0;
        /// The function grows without bound towards this end. Otherwise the end is in the domain.
        bool is_pole = false;
    };

    std::optional<End> low;
    std::optional<End> high;
    /// What an argument outside it is told. `{}` stands for the function.
    std::string_view rule;

    [[nodiscard]] bool has_pole() const { return (low && low->is_pole) || (high && high->is_pole); }
    [[nodiscard]] std::string complaint(std::string_view function) const;
};

enum class Parity : std::uint8_t { neither, odd, even };

/// Throughout the domain, or for an even function, from zero up.
enum class Monotony : std::uint8_t { neither, rising, falling };

/// How a typeset formula shows a call.
enum class Print : std::uint8_t {
    bracketed,  ///< sinh(x)
    bare,       ///< sin θ, if the argument is simple.
    by_alias,   ///< arcsin(x)
    power_of_e, ///< If the argument is short.
    radical,
};

struct Primitive {
    Op op;
    std::string_view name;
    /// A second name in scripts.
    std::string_view alias;
    Print print = Print::bracketed;

    bool takes_angle = false;
    bool gives_angle = false;
    /// Of a root, which takes a quantity and passes on its dimension. Zero for the rest, which take a plain number.
    int root_degree = 0;

    Domain domain;
    Parity parity = Parity::neither;
    Monotony monotony = Monotony::neither;
    /// In half turns; zero if it does not repeat.
    int period = 0;

    /// To 100 digits, of an argument in the domain.
    Number (*value)(const Number& x) = nullptr;
    /// Within four units of the last place, and NaN outside the domain.
    double (*in_double)(double x) = nullptr;
    /// Only where the domain, the monotony and `in_double` do not give it.
    Interval (*enclosure)(const Interval& x) = nullptr;
    Series (*series)(const Expansion& f) = nullptr;

    /// The derivative at `u`, where the function is `f`.
    Expr (*slope)(const Expr& u, const Expr& f) = nullptr;
    /// If one holds throughout the domain. Without it, integrals come by quadrature.
    Expr (*antiderivative)(const Expr& u) = nullptr;

    /// Every argument in one period at which it may be `y`.
    std::vector<Expr> (*inverse)(const Expr& y) = nullptr;
    /// The bounds of its values, where `inverse` would also undo a value beyond them.
    Expr (*least)() = nullptr;
    Expr (*greatest)() = nullptr;

    /// These are zero where, between the ends of its domain, it is infinite, or is finite but not analytic.
    Expr (*pole)(const Expr& u) = nullptr;
    Expr (*cusp)(const Expr& u) = nullptr;
    /// As the argument grows with this sign. Without it, the limit is unknown.
    Limit (*at_infinity)(int sign) = nullptr;

    /// f(u) has the sign of u.
    [[nodiscard]] bool keeps_sign() const { return parity == Parity::odd && monotony == Monotony::rising; }
};

std::span<const Primitive> primitives();
/// By its name or its alias; null if there is none.
const Primitive* primitive_named(std::string_view name);

/// An entry for every value that an Op can hold, so that the inner loops reach a row in one step.
using PrimitiveIndex = std::array<const Primitive*, std::numeric_limits<std::uint8_t>::max() + 1>;
extern const PrimitiveIndex primitive_index;

/// Null for an operation of another category.
inline const Primitive* primitive_of(Op op) {
    return primitive_index[static_cast<std::size_t>(op)];
}

} // namespace mech
