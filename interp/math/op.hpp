// The operations that an expression is made of, and the category of each. A pass asks for the category, and never where
// an operation stands in the list: that order only sorts terms and factors, and so decides how a formula reads.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace mech {

enum class Op : std::uint8_t {
    number,
    pi,
    symbol,
    power,   ///< base, exponent
    product, ///< value() times the operands
    sum,     ///< value() plus the operands
    exp,
    ln,
    sin,
    cos,
    tan,
    asin,
    acos,
    atan,
    atan2, ///< y, x
    sinh,
    cosh,
    tanh,
    asinh,
    acosh,
    atanh,
    cbrt,
    abs,
    sign,
    floor,
    turn, ///< An angle reduced to [0, 2 pi).
    min,
    max,
    positive,
    non_negative,
    zero,
    all,
    any,
    negation,
    conditional, ///< condition, then, else
    integral,
    maximum,
    maximum_at,
    undefined,
};

enum class OpCategory : std::uint8_t {
    leaf,
    arithmetic,
    primitive,   ///< A smooth function of one argument. All else about it is in its row of primitives.cpp.
    polar_angle, ///< Smooth, but for its cut, and of two arguments.
    piecewise,   ///< Smooth between the places where it switches.
    comparison,  ///< Of its one operand with zero. Like every condition, it is worth 1 or 0.
    logic,
    conditional,
    binder, ///< It binds a variable: body, variable, from, to.
    undefined,
};

constexpr OpCategory category_of(Op op) {
    switch (op) {
    case Op::number:
    case Op::pi:
    case Op::symbol:
        return OpCategory::leaf;
    case Op::power:
    case Op::product:
    case Op::sum:
        return OpCategory::arithmetic;
    case Op::exp:
    case Op::ln:
    case Op::sin:
    case Op::cos:
    case Op::tan:
    case Op::asin:
    case Op::acos:
    case Op::atan:
    case Op::sinh:
    case Op::cosh:
    case Op::tanh:
    case Op::asinh:
    case Op::acosh:
    case Op::atanh:
    case Op::cbrt:
        return OpCategory::primitive;
    case Op::atan2:
        return OpCategory::polar_angle;
    case Op::abs:
    case Op::sign:
    case Op::floor:
    case Op::turn:
    case Op::min:
    case Op::max:
        return OpCategory::piecewise;
    case Op::positive:
    case Op::non_negative:
    case Op::zero:
        return OpCategory::comparison;
    case Op::all:
    case Op::any:
    case Op::negation:
        return OpCategory::logic;
    case Op::conditional:
        return OpCategory::conditional;
    case Op::integral:
    case Op::maximum:
    case Op::maximum_at:
        return OpCategory::binder;
    case Op::undefined:
        break;
    }
    return OpCategory::undefined;
}

/// A number, a symbol, a sum, a product or a power: what is written without calling a function.
constexpr bool is_algebraic(Op op) {
    return category_of(op) == OpCategory::leaf || category_of(op) == OpCategory::arithmetic;
}

/// What a script calls to get this operation, which for a power is `sqrt`. Empty if there is no such function.
std::string_view function_name(Op op);
/// The reverse. It knows no aliases.
std::optional<Op> function_named(std::string_view name);

} // namespace mech
