// The functions that are part of the language: the primitives of math/primitives.cpp, and those of the table here.
#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/shape_values.hpp"
#include "elaborate/turns.hpp"
#include "math/primitive.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

struct Call {
    Context& context;
    const std::string& name;
    const std::vector<Argument>& arguments;
    const Span& span;

    [[nodiscard]] Scalar scalar() const { return as_scalar(context, arguments[0]); }
    [[nodiscard]] Expr plain(std::size_t i = 0) const {
        return as_quantity(context, arguments[i], {}, fmt::format("the argument of `{}`", name)).value;
    }
    [[nodiscard]] Expr angle() const { return as_angle(context, arguments[0]).value; }
    [[nodiscard]] Vector vector(std::size_t i = 0) const {
        return as_vector(context, arguments[i], context.discoveries.spatial ? 3 : 2);
    }
    [[nodiscard]] std::string text(std::size_t i = 0) const { return arguments[i].span.quoted(); }
    void require(const Expr& condition, const std::string& complaint) const {
        context.require(condition, span, complaint);
    }
};

Value angle_of(const Expr& value) {
    return quantity(value, {}, Flavour::angle);
}

void require_no_pole(const Call& call, const Expr& divisor) {
    call.require(negation(equals_zero(divisor)), fmt::format("{}({}) is infinite", call.name, call.text()));
}

void require_in_domain(const Call& call, const Domain& domain, const Expr& x) {
    const auto require_inside = [&](const Domain::End& end, const Expr& margin) {
        call.require(end.is_pole ? is_positive(margin) : is_non_negative(margin),
                     fmt::format("{}, and `{}` is not", domain.complaint("`" + call.name + "`"), call.text()));
    };
    if (domain.high) {
        require_inside(*domain.high, domain.high->at - x);
    }
    if (domain.low) {
        require_inside(*domain.low, x - domain.low->at);
    }
}

Scalar argument_of(const Call& call, const Primitive& function) {
    if (function.root_degree != 0) {
        return call.scalar();
    }
    return {function.takes_angle ? call.angle() : call.plain()};
}

Value of_primitive(const Call& call, const Primitive& function) {
    const Scalar x = argument_of(call, function);
    require_in_domain(call, function.domain, x.value);
    if (function.pole != nullptr) {
        require_no_pole(call, function.pole(x.value));
    }
    const Expr value = apply(function.op, {x.value});
    if (function.root_degree != 0) {
        return Scalar{value, x.dim.raised({1, function.root_degree})};
    }
    return function.gives_angle ? angle_of(value) : quantity(value);
}

/// sec, csc and cot: `above` over `below`, where a number stands for 1.
template <Op above, Op below>
Value quotient_of_angle(const Call& call) {
    const Expr angle = call.angle();
    const Expr divisor = apply(below, {angle});
    require_no_pole(call, divisor);
    return quantity((above == Op::number ? 1 : apply(above, {angle})) / divisor);
}

Value common_logarithm(const Call& call) {
    const Expr x = call.plain();
    require_in_domain(call, primitive_of(Op::ln)->domain, x);
    return quantity(ln(x) / ln(10));
}

Value two_argument_arctangent(const Call& call) {
    const Scalar y = call.scalar();
    const Scalar x = as_scalar(call.context, call.arguments[1]);
    agree(call.context, call.arguments[0], call.arguments[1], "make an angle with");
    return angle_of(apply(Op::atan2, {y.value, x.value}));
}

Expr to_round(const Call& call) {
    const Scalar x = call.scalar();
    if (!call.context.inference.unify(x.dim, {})) {
        const std::string unit =
            call.context.out.style.choose(call.context.inference.settle(x.dim), Flavour::plain).text;
        fail(Code::dimension, call.span,
             fmt::format("`{}` of {} depends on its unit", call.name,
                         call.context.units.describe_one(call.context.inference.settle(x.dim))),
             fmt::format("write {0}({1} / (1 {2})) * 1 {2}", call.name, as_factor(call.arguments[0].span), unit));
    }
    if (x.tone.flavour == Flavour::angle && call.span.in_script()) {
        call.context.report({Code::suspicious_angle,
                             call.span,
                             "this rounds an angle to whole radians",
                             {fmt::format("for whole degrees, write {}({} / (1 deg)) * 1 deg", call.name,
                                          as_factor(call.arguments[0].span))}},
                            {});
    }
    return x.value;
}

Value nearest_whole(const Call& call) {
    const Expr x = to_round(call);
    const Expr half = Number::ratio(1, 2);
    return quantity(conditional(is_non_negative(x), apply(Op::floor, {x + half}), -apply(Op::floor, {half - x})));
}

Scalar dot_product(Vector a, Vector b) {
    match_sizes(a, b);
    std::vector<Expr> terms;
    terms.reserve(a.parts.size());
    for (std::size_t i = 0; i < a.parts.size(); ++i) {
        terms.push_back(a.parts[i].value * b.parts[i].value);
    }
    return {sum(terms), a.parts[0].dim * b.parts[0].dim};
}

Vec components(const Vector& v) {
    return {v.parts[0].value, v.parts[1].value, v.parts.size() > 2 ? v.parts[2].value : 0};
}

Value magnitude(const Call& call) {
    if (const auto* x = call.arguments[0].value.as<Scalar>()) {
        return Scalar{abs(x->value), x->dim, {x->tone.flavour}};
    }
    const Vector v = call.vector();
    return Scalar{norm(components(v)), v.parts[0].dim};
}

/// Of two vectors in the plane, the moment about z.
Value cross_product(const Call& call) {
    const Vector a = call.vector(0);
    const Vector b = call.vector(1);
    const Vec result = cross(components(a), components(b));
    const Dim dim = a.parts[0].dim * b.parts[0].dim;
    const auto is_planar = [](const Vector& v) { return v.parts.size() == 2 || v.is_flat; };
    if (is_planar(a) && is_planar(b) && !(a.is_flat && b.is_flat)) {
        return Scalar{result[2], dim};
    }
    return Vector{{{result[0], dim}, {result[1], dim}, {result[2], dim}},
                  result[2].is_zero() && (a.parts.size() == 2 || b.parts.size() == 2)};
}

Value unit_vector(const Call& call) {
    const Vector v = call.vector();
    const Expr length = norm(components(v));
    call.require(negation(equals_zero(dot(components(v), components(v)))),
                 fmt::format("`{}` has no length, so it has no direction", call.text()));
    return map_scalars(v, [&](const Scalar& part) { return quantity(part.value / length); });
}

Value polar_vector(const Call& call) {
    const Scalar radius = call.scalar();
    const Expr angle = as_angle(call.context, call.arguments[1]).value;
    return Vector{{{radius.value * cos(angle), radius.dim}, {radius.value * sin(angle), radius.dim}}};
}

/// Of one vector from the x axis, or between two.
Value angle_of_vector(const Call& call) {
    const Vector v = call.vector();
    const Vec a = components(v);
    if (call.arguments.size() == 2) {
        const Vec b = components(call.vector(1));
        return angle_of(apply(Op::atan2, {norm(cross(a, b)), dot(a, b)}));
    }
    if (!a[2].is_zero()) {
        fail(Code::type, call.span, "a vector in space has no one angle",
             "for the angle between two vectors, write angle(v, x_axis)");
    }
    return angle_of(apply(Op::atan2, {a[1], a[0]}));
}

/// The entries of a list argument, or the arguments themselves.
std::vector<Entry> entries_of(const Call& call) {
    if (call.arguments.size() == 1) {
        return as_list(call.arguments[0]);
    }
    std::vector<Entry> entries;
    entries.reserve(call.arguments.size());
    for (const Argument& argument : call.arguments) {
        entries.push_back({argument.value});
    }
    return entries;
}

Value first_of(const Call& call, std::vector<Entry> entries) {
    const std::string complaint = fmt::format("the list is empty, so it has no {} item", call.name);
    if (entries.empty()) {
        fail(Code::domain, call.span, complaint);
    }
    const auto certain =
        std::find_if(entries.begin(), entries.end(), [](const Entry& entry) { return entry.present.is_one(); });
    Value result = certain != entries.end() ? certain->value : undefined_like(entries[0].value, complaint);
    for (auto entry = std::make_reverse_iterator(certain); entry != entries.rend(); ++entry) {
        result = select(call.context, entry->present, {entry->value, call.span}, {result, call.span});
    }
    return result;
}

template <Op op>
Value extreme(const Call& call) {
    refuse_table(call.arguments[0]);
    const std::vector<Entry> entries = entries_of(call);
    const auto span_of = [&](std::size_t i) { return call.arguments[call.arguments.size() == 1 ? 0 : i].span; };
    // An entry that a filter removes is stood in for by one that it keeps.
    Scalar result = as_scalar(call.context, {first_of(call, entries), span_of(0)});
    std::vector<Expr> rivals;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const Scalar rival = as_scalar(call.context, {entries[i].value, span_of(i)});
        result.dim = agree(call.context, {result, span_of(0)}, {rival, span_of(i)}, "be compared with");
        result.tone = {std::max(result.tone.flavour, rival.tone.flavour)};
        rivals.push_back(conditional(entries[i].present, rival.value, result.value));
    }
    result.value = apply(op, std::move(rivals));
    return result;
}

Value total(const Call& call) {
    refuse_table(call.arguments[0]);
    if (const auto* list = call.arguments[0].value.as<List>();
        list != nullptr && !list->entries->empty() && list->entries->front().value.as<Area>() != nullptr) {
        return sum_of_shapes(call.context, call.arguments[0]);
    }
    std::vector<Argument> terms{{Scalar{0, {{}, {}, true}}, call.span}};
    for (const Entry& entry : as_list(call.arguments[0])) {
        terms.push_back({map_scalars(entry.value,
                                     [&](const Scalar& part) {
                                         return Scalar{conditional(entry.present, part.value, 0), part.dim, part.tone};
                                     }),
                         call.arguments[0].span});
    }
    return add(call.context, terms);
}

Value count(const Call& call) {
    std::vector<Expr> present;
    for (const Entry& entry : as_list(call.arguments[0])) {
        present.push_back(entry.present);
    }
    return quantity(sum(present));
}

/// interpolate(x, xs, ys), or with x last: straight lines between the points, and nothing beyond them.
Value interpolation(const Call& call) {
    const bool x_first = call.arguments[0].value.as<List>() == nullptr;
    const Argument& at = call.arguments[x_first ? 0 : 2];
    const Argument& knots = call.arguments[x_first ? 1 : 0];
    const Argument& heights = call.arguments[x_first ? 2 : 1];
    const std::vector<Value> xs = as_fixed_list(call.context, knots);
    const std::vector<Value> ys = as_fixed_list(call.context, heights);
    if (xs.size() != ys.size() || xs.size() < 2) {
        fail(Code::type, call.span, "`interpolate` needs two lists of the same length, with at least two points");
    }
    const Expr x = as_scalar(call.context, at).value;
    const std::string complaint =
        fmt::format("`{}` lies outside the table, and mech does not extrapolate", at.span.quoted());
    Scalar result{0, {{}, {}, true}};
    std::vector<std::pair<Expr, Expr>> points;
    for (std::size_t i = 0; i < xs.size(); ++i) {
        const Scalar y = as_scalar(call.context, {ys[i], heights.span});
        points.emplace_back(as_scalar(call.context, {xs[i], knots.span}).value, y.value);
        agree(call.context, at, {xs[i], knots.span}, "be looked up beside");
        result = {
            0, agree(call.context, {result, heights.span}, {y, heights.span}, "share a column with"), {y.tone.flavour}};
        if (i > 0) {
            call.require(is_positive(points[i].first - points[i - 1].first),
                         "the points to interpolate between must ascend");
        }
    }
    call.require(is_non_negative(x - points.front().first), complaint);
    call.require(is_non_negative(points.back().first - x), complaint);
    result.value = Expr::undefined(complaint);
    for (std::size_t i = points.size(); i-- > 1;) {
        const auto& [x0, y0] = points[i - 1];
        const auto& [x1, y1] = points[i];
        result.value = conditional(is_non_negative(x1 - x), y0 + (y1 - y0) * (x - x0) / (x1 - x0), result.value);
    }
    result.value = conditional(is_non_negative(x - points[0].first), result.value, Expr::undefined(complaint));
    return result;
}

struct Builtin {
    std::string_view name;
    std::size_t least;
    std::size_t most;
    Value (*apply)(const Call&);
};

constexpr std::size_t many = 1'000'000;

constexpr auto builtins = std::to_array<Builtin>({
    {"sec", 1, 1, quotient_of_angle<Op::number, Op::cos>},
    {"csc", 1, 1, quotient_of_angle<Op::number, Op::sin>},
    {"cot", 1, 1, quotient_of_angle<Op::cos, Op::sin>},
    {"atan2", 2, 2, two_argument_arctangent},
    {"arctan2", 2, 2, two_argument_arctangent},
    {"log10", 1, 1, common_logarithm},
    {"sqrt", 1, 1,
     [](const Call& c) -> Value {
         return raise(c.context, c.arguments[0], {quantity(Number::ratio(1, 2)), c.span}, c.span);
     }},
    {"abs", 1, 1, magnitude},
    {"sign", 1, 1, [](const Call& c) -> Value { return quantity(apply(Op::sign, {c.scalar().value})); }},
    {"min", 1, many, extreme<Op::min>},
    {"max", 1, many, extreme<Op::max>},
    {"floor", 1, 1, [](const Call& c) -> Value { return quantity(apply(Op::floor, {to_round(c)})); }},
    {"ceil", 1, 1, [](const Call& c) -> Value { return quantity(-apply(Op::floor, {-to_round(c)})); }},
    {"round", 1, 1, nearest_whole},
    {"norm", 1, 1, magnitude},
    {"dot", 2, 2, [](const Call& c) -> Value { return dot_product(c.vector(0), c.vector(1)); }},
    {"cross", 2, 2, cross_product},
    {"unit", 1, 1, unit_vector},
    {"polar", 2, 2, polar_vector},
    {"angle", 1, 2, angle_of_vector},
    {"sum", 1, 1, total},
    {"len", 1, 1, count},
    {"first", 1, 1, [](const Call& c) { return first_of(c, entries_of(c)); }},
    {"last", 1, 1,
     [](const Call& c) {
         return first_of(c, {as_list(c.arguments[0]).rbegin(), as_list(c.arguments[0]).rend()});
     }},
    {"interpolate", 3, 3, interpolation},
    {"estimate", 1, 1, [](const Call& c) { return c.arguments[0].value; }},
    {"evalf", 1, 2, [](const Call& c) { return c.arguments[0].value; }},
});

/// None for a function whose arguments are all alike, or may be left out.
std::vector<std::string> parameters_of(const Builtin& builtin) {
    if (builtin.apply == two_argument_arctangent) {
        return {"y", "x"};
    }
    if (builtin.apply == polar_vector) {
        return {"radius", "angle"};
    }
    if (builtin.apply == interpolation) {
        return {"x", "xs", "ys"};
    }
    return builtin.most == 1 ? std::vector<std::string>{"x"} : std::vector<std::string>{};
}

} // namespace

std::optional<Value> call_builtin(Context& context, const std::string& name, const ast::Call& call,
                                  const std::function<std::vector<Argument>()>& evaluate_arguments, const Span& span) {
    if (const Primitive* function = primitive_named(name)) {
        const std::vector<Argument> arguments = evaluate_arguments();
        // With two arguments, atan is atan2.
        check_argument_count(name, arguments.size(), 1, function->op == Op::atan ? 2 : 1, span);
        const Call call{context, name, arguments, span};
        return arguments.size() == 2 ? two_argument_arctangent(call) : of_primitive(call, *function);
    }
    const auto* builtin =
        std::find_if(builtins.begin(), builtins.end(), [&](const Builtin& entry) { return entry.name == name; });
    if (builtin == builtins.end()) {
        return call_shape_function(context, name, call, evaluate_arguments, span);
    }
    std::vector<Argument> arguments = evaluate_arguments();
    if (!call.labels.empty()) {
        arguments = in_order(parameters_of(*builtin), call, std::move(arguments), span);
    }
    check_argument_count(name, arguments.size(), builtin->least, builtin->most, span);
    return builtin->apply({context, name, arguments, span});
}

std::vector<std::string> builtin_names() {
    std::vector<std::string> names{"diff", "integrate", "maximum", "minimum", "maximum_at", "minimum_at", "solve"};
    for (const Primitive& function : primitives()) {
        names.emplace_back(function.name);
        if (!function.alias.empty()) {
            names.emplace_back(function.alias);
        }
    }
    for (const Builtin& builtin : builtins) {
        names.emplace_back(builtin.name);
    }
    const std::vector<std::string> more = shape_function_names();
    names.insert(names.end(), more.begin(), more.end());
    return names;
}

} // namespace mech
