// The table of smooth functions of one argument. primitive.hpp says what each entry means.
#include "math/primitive.hpp"
#include "math/primitive_values.hpp"

#include <cmath>

namespace mech {
namespace {

constexpr Domain::End closed_at(int end) {
    return {end, false};
}

constexpr Domain::End pole_at(int end) {
    return {end, true};
}

constexpr Domain from_minus_one_to_one{closed_at(-1), closed_at(1), "{} needs a value between -1 and 1"};

Limit swinging(int /*sign*/) {
    return {Limit::Kind::bounded};
}

constexpr auto table = std::to_array<Primitive>({
    {
        .op = Op::cbrt,
        .name = "cbrt",
        .print = Print::radical,
        .root_degree = 3,
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = composed::cbrt,
        .in_double = [](double x) { return std::cbrt(x); },
        .series = [](const Expansion& f) { return f.as_odd_root(3); },
        .slope = [](const Expr& /*u*/, const Expr& f) { return 1 / (3 * power(f, 2)); },
        .inverse = [](const Expr& y) { return std::vector{power(y, 3)}; },
        .cusp = [](const Expr& u) { return u; },
        .at_infinity = Limit::infinite,
    },
    {
        .op = Op::exp,
        .name = "exp",
        .print = Print::power_of_e,
        .monotony = Monotony::rising,
        .value = exp,
        .in_double = [](double x) { return std::exp(x); },
        .enclosure = interval_exp,
        .series = [](const Expansion& f) { return f.with_partner(f.value, 1); },
        .slope = [](const Expr& /*u*/, const Expr& f) { return f; },
        .antiderivative = exp,
        .inverse = [](const Expr& y) { return std::vector{ln(y)}; },
        .at_infinity = [](int sign) { return sign > 0 ? Limit::infinite(1) : Limit::finite(0); },
    },
    {
        .op = Op::ln,
        .name = "ln",
        .alias = "log",
        .print = Print::bare,
        .domain = {.low = pole_at(0), .rule = "only a positive number has a logarithm"},
        .monotony = Monotony::rising,
        .value = log,
        .in_double = [](double x) { return std::log(x); },
        .series = [](const Expansion& f) { return f.with_slope_over(f.u); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return 1 / u; },
        .inverse = [](const Expr& y) { return std::vector{exp(y)}; },
        .at_infinity = [](int /*sign*/) { return Limit::infinite(1); },
    },
    {
        .op = Op::sin,
        .name = "sin",
        .print = Print::bare,
        .takes_angle = true,
        .parity = Parity::odd,
        .period = 2,
        .value = sin,
        .in_double = [](double x) { return std::sin(x); },
        .enclosure = interval_sin,
        .series = [](const Expansion& f) { return f.with_partner(interval_cos(f.u[0]), -1); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return cos(u); },
        .antiderivative = [](const Expr& u) { return -cos(u); },
        .inverse =
            [](const Expr& y) {
                return std::vector{apply(Op::asin, {y}), Expr::pi() - apply(Op::asin, {y})};
            },
        .at_infinity = swinging,
    },
    {
        .op = Op::cos,
        .name = "cos",
        .print = Print::bare,
        .takes_angle = true,
        .parity = Parity::even,
        .period = 2,
        .value = cos,
        .in_double = [](double x) { return std::cos(x); },
        .enclosure = interval_cos,
        .series =
            [](const Expansion& f) {
                return f.with_partner(Interval{0, 0} - interval_sin(f.u[0]), -1);
            },
        .slope = [](const Expr& u, const Expr& /*f*/) { return -sin(u); },
        .antiderivative = sin,
        .inverse =
            [](const Expr& y) {
                return std::vector{apply(Op::acos, {y}), -apply(Op::acos, {y})};
            },
        .at_infinity = swinging,
    },
    {
        .op = Op::tan,
        .name = "tan",
        .print = Print::bare,
        .takes_angle = true,
        .parity = Parity::odd,
        .period = 1,
        .value = composed::tan,
        .in_double = [](double x) { return std::tan(x); },
        .enclosure = interval_tan,
        .series = [](const Expansion& f) { return f.as_tangent(interval_cos(f.u[0]), 1); },
        .slope = [](const Expr& /*u*/, const Expr& f) { return 1 + power(f, 2); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::atan, {y})}; },
        .pole = cos,
    },
    {
        .op = Op::asin,
        .name = "asin",
        .alias = "arcsin",
        .print = Print::by_alias,
        .gives_angle = true,
        .domain = from_minus_one_to_one,
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = [](const Number& x) { return atan2(x, composed::other_leg(x)); },
        .in_double = [](double x) { return std::asin(x); },
        .series = [](const Expansion& f) { return f.with_slope_over_root(1, f.quadratic(1, -1)); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return 1 / sqrt(1 - power(u, 2)); },
        .inverse = [](const Expr& y) { return std::vector{sin(y)}; },
        .least = [] { return -Expr::pi() / 2; },
        .greatest = [] { return Expr::pi() / 2; },
    },
    {
        .op = Op::acos,
        .name = "acos",
        .alias = "arccos",
        .print = Print::by_alias,
        .gives_angle = true,
        .domain = from_minus_one_to_one,
        .monotony = Monotony::falling,
        .value = [](const Number& x) { return atan2(composed::other_leg(x), x); },
        .in_double = [](double x) { return std::acos(x); },
        .series = [](const Expansion& f) { return f.with_slope_over_root(-1, f.quadratic(1, -1)); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return -1 / sqrt(1 - power(u, 2)); },
        .inverse = [](const Expr& y) { return std::vector{cos(y)}; },
        .least = [] { return Expr(0); },
        .greatest = Expr::pi,
    },
    {
        .op = Op::atan,
        .name = "atan",
        .alias = "arctan",
        .print = Print::by_alias,
        .gives_angle = true,
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = [](const Number& x) { return atan2(x, 1); },
        .in_double = [](double x) { return std::atan(x); },
        .series = [](const Expansion& f) { return f.with_slope_over(f.quadratic(1, 1)); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return 1 / (1 + power(u, 2)); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::tan, {y})}; },
        .least = [] { return -Expr::pi() / 2; },
        .greatest = [] { return Expr::pi() / 2; },
        .at_infinity = [](int sign) { return Limit::finite(Number::pi() * sign / 2); },
    },
    {
        .op = Op::sinh,
        .name = "sinh",
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = composed::sinh,
        .in_double = [](double x) { return std::sinh(x); },
        .series = [](const Expansion& f) { return f.with_partner(interval_function(Op::cosh, f.u[0]), 1); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return apply(Op::cosh, {u}); },
        .antiderivative = [](const Expr& u) { return apply(Op::cosh, {u}); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::asinh, {y})}; },
        .at_infinity = Limit::infinite,
    },
    {
        .op = Op::cosh,
        .name = "cosh",
        .parity = Parity::even,
        .monotony = Monotony::rising,
        .value = composed::cosh,
        .in_double = [](double x) { return std::cosh(x); },
        .series = [](const Expansion& f) { return f.with_partner(interval_function(Op::sinh, f.u[0]), 1); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return apply(Op::sinh, {u}); },
        .antiderivative = [](const Expr& u) { return apply(Op::sinh, {u}); },
        .inverse =
            [](const Expr& y) {
                return std::vector{-apply(Op::acosh, {y}), apply(Op::acosh, {y})};
            },
        .at_infinity = [](int /*sign*/) { return Limit::infinite(1); },
    },
    {
        .op = Op::tanh,
        .name = "tanh",
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = composed::tanh,
        .in_double = [](double x) { return std::tanh(x); },
        .series = [](const Expansion& f) { return f.as_tangent(interval_function(Op::cosh, f.u[0]), -1); },
        .slope = [](const Expr& /*u*/, const Expr& f) { return 1 - power(f, 2); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::atanh, {y})}; },
        .at_infinity = [](int sign) { return Limit::finite(sign); },
    },
    {
        .op = Op::asinh,
        .name = "asinh",
        .alias = "arcsinh",
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = composed::asinh,
        .in_double = [](double x) { return std::asinh(x); },
        .series = [](const Expansion& f) { return f.with_slope_over_root(1, f.quadratic(1, 1)); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return 1 / sqrt(power(u, 2) + 1); },
        .antiderivative = [](const Expr& u) { return u * apply(Op::asinh, {u}) - sqrt(power(u, 2) + 1); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::sinh, {y})}; },
        .at_infinity = Limit::infinite,
    },
    {
        .op = Op::acosh,
        .name = "acosh",
        .alias = "arccosh",
        .domain = {.low = closed_at(1), .rule = "{} needs a value of 1 or more"},
        .monotony = Monotony::rising,
        .value = composed::acosh,
        .in_double = [](double x) { return std::acosh(x); },
        .series = [](const Expansion& f) { return f.with_slope_over_root(1, f.quadratic(-1, 1)); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return 1 / sqrt(power(u, 2) - 1); },
        .antiderivative = [](const Expr& u) { return u * apply(Op::acosh, {u}) - sqrt(power(u, 2) - 1); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::cosh, {y})}; },
        .least = [] { return Expr(0); },
        .at_infinity = [](int sign) { return sign > 0 ? Limit::infinite(1) : Limit{}; },
    },
    {
        .op = Op::atanh,
        .name = "atanh",
        .alias = "arctanh",
        .domain = {pole_at(-1), pole_at(1), "{} needs a value strictly between -1 and 1"},
        .parity = Parity::odd,
        .monotony = Monotony::rising,
        .value = composed::atanh,
        .in_double = [](double x) { return std::atanh(x); },
        .series = [](const Expansion& f) { return f.with_slope_over(f.quadratic(1, -1)); },
        .slope = [](const Expr& u, const Expr& /*f*/) { return 1 / (1 - power(u, 2)); },
        .inverse = [](const Expr& y) { return std::vector{apply(Op::tanh, {y})}; },
    },
});

constexpr PrimitiveIndex index_of_table() {
    PrimitiveIndex rows{};
    for (const Primitive& row : table) {
        rows.at(static_cast<std::size_t>(row.op)) = &row;
    }
    return rows;
}

constexpr bool has_one_row_for_each() {
    for (std::size_t i = 0; i < std::tuple_size_v<PrimitiveIndex>; ++i) {
        const auto op = static_cast<Op>(i);
        int rows = 0;
        for (const Primitive& row : table) {
            rows += row.op == op ? 1 : 0;
        }
        if (rows != (category_of(op) == OpCategory::primitive ? 1 : 0)) {
            return false;
        }
    }
    return true;
}

static_assert(has_one_row_for_each(), "the table and the category `primitive` of op.hpp must hold the same functions");

} // namespace

constinit const PrimitiveIndex primitive_index = index_of_table();

std::span<const Primitive> primitives() {
    return table;
}

} // namespace mech
