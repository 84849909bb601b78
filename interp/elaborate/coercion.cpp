// Reading a value as the kind that its place needs, and saying what is wrong when it is not.
#include "elaborate/elements.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/turns.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

[[noreturn]] void refuse_kind(const Argument& argument, std::string_view wanted, std::string hint = {}) {
    fail(Code::type, argument.span,
         fmt::format("`{}` is {}, where {} is needed", argument.span.quoted(), kind_of(argument.value), wanted),
         std::move(hint));
}

/// The unknowns that would make `e` a vector if they were: one in each term.
bool vector_unknowns(const System& system, const Expr& e, std::vector<SymbolId>& found, int depth) {
    for (const Expr& term : e.terms()) {
        std::vector<Expr> open;
        std::copy_if(term.factors().begin(), term.factors().end(), std::back_inserter(open),
                     [&](const Expr& factor) { return !system.constant(factor); });
        if (open.size() != 1 || depth > max_call_depth || !(open[0].is(Op::symbol) || open[0].is(Op::sum))) {
            return false;
        }
        const auto inner = open[0].is(Op::sum) ? open[0] : system.symbols[open[0].id()].definition;
        if (!inner) {
            found.push_back(open[0].id());
        } else if (!vector_unknowns(system, *inner, found, depth + 1)) {
            return false;
        }
    }
    return true;
}

Dim dim_of(const Value& value) {
    const auto* vector = value.as<Vector>();
    if (vector == nullptr) {
        return value.as<Scalar>()->dim;
    }
    const auto definite =
        std::find_if(vector->parts.begin(), vector->parts.end(), [](const Scalar& part) { return !part.dim.any; });
    return (definite != vector->parts.end() ? *definite : vector->parts[0]).dim;
}

std::string label_of(const Context& context, const Argument& argument, const Dimension& dimension) {
    std::string label = context.units.describe(dimension);
    const auto* scalar = argument.value.as<Scalar>();
    if (scalar == nullptr || !scalar->value.is(Op::symbol)) {
        return label;
    }
    const Symbol& symbol = context.system.symbols[scalar->value.id()];
    const Binding* binding = context.scope.find(symbol.name);
    if (binding != nullptr && binding->expression != nullptr && binding->span.in_script()) {
        return fmt::format("{} ({} := {}, line {})", label, symbol.name, binding->expression->span.quoted(),
                           binding->span.line());
    }
    return symbol.role == Role::named && symbol.span != argument.span && symbol.span.in_script()
               ? fmt::format("{} (from line {})", label, symbol.span.line())
               : label;
}

/// What most often lies behind a mismatch of these two dimensions.
std::string likely_cause(const Context& context, const Dimension& a, const Dimension& b) {
    const auto differ_by = [&](const Dimension& factor) { return a / b == factor || b / a == factor; };
    if (a.is_plain() || b.is_plain()) {
        return "is a unit missing after a number?";
    }
    if (differ_by(dimensions::acceleration())) {
        return "a mass is not a force: its weight is the mass times `g`; `lb` is a force and `lbm` a mass";
    }
    if (differ_by(dimensions::length())) {
        return "the two differ by a length: is a radius or a lever arm missing?";
    }
    const Dimension ratio = (a / b).exponent(BaseDimension::length).numerator() < 0 ? b / a : a / b;
    return fmt::format("the two differ by {}", context.units.describe_one(ratio));
}

std::vector<std::string> hints_for(const Context& context, const Argument& argument, const Dimension& given,
                                   const Dimension& wanted) {
    if (wanted.is_plain()) {
        return {"divide it by a quantity of the same kind"};
    }
    std::vector<std::string> hints{likely_cause(context, given, wanted)};
    if (wanted == given * dimensions::acceleration()) {
        hints.push_back(fmt::format("write `{} * g`", as_factor(argument.span)));
    } else if (given == wanted * dimensions::acceleration()) {
        hints.push_back(fmt::format("write `{} / g`", as_factor(argument.span)));
    }
    return hints;
}

} // namespace

Scalar as_scalar(Context& /*context*/, const Argument& argument) {
    if (const auto* scalar = argument.value.as<Scalar>()) {
        return *scalar;
    }
    const std::string name = argument.span.quoted();
    if (argument.value.as<Vector>() != nullptr) {
        refuse_kind(argument, "a number",
                    fmt::format("its size is norm({0}), and its parts are {0}.x and {0}.y", name));
    }
    if (argument.value.as<Callable>() != nullptr) {
        refuse_kind(argument, "a number", fmt::format("call it, as in {}(...)", name));
    }
    if (argument.value.as<Area>() != nullptr) {
        refuse_kind(argument, "a number", "use one of its fields, such as `.area`, `.centroid` or `.I_x`");
    }
    if (const auto* thing = argument.value.as<Thing>(); thing != nullptr && thing->instance != nullptr) {
        refuse_kind(argument, "a number",
                    fmt::format("use one of its fields: {}", fmt::join(field_names(*thing->instance), ", ")));
    }
    refuse_kind(argument, "a number",
                argument.value.as<List>() != nullptr
                    ? fmt::format("pick an item, as in {0}[1], or work on each with [2 * x for x in {0}]", name)
                    : "");
}

Scalar as_quantity(Context& context, const Argument& argument, const Dim& dim, std::string_view what) {
    Scalar scalar = as_scalar(context, argument);
    if (!context.inference.unify(scalar.dim, dim)) {
        const Dimension given = context.inference.settle(scalar.dim);
        const Dimension wanted = context.inference.settle(dim);
        throw ScriptError({Code::dimension,
                           argument.span,
                           fmt::format("{} must be {}, not {}", what, context.units.describe_one(wanted),
                                       context.units.describe_one(given)),
                           hints_for(context, argument, given, wanted),
                           {{argument.span, label_of(context, argument, given)}}});
    }
    scalar.dim = dim;
    return scalar;
}

Vector as_vector(Context& context, const Argument& argument, std::size_t size) {
    if (const auto* vector = argument.value.as<Vector>()) {
        return *vector;
    }
    if (const auto* thing = argument.value.as<Thing>(); thing != nullptr && thing->instance != nullptr) {
        if (const auto place = namesake_of(context, *thing->instance)) {
            return *place;
        }
        if (const auto position = position_of(context, *thing->instance)) {
            return *position;
        }
        fail(Code::missing, argument.span, fmt::format("`{}` has no position", thing->instance->name),
             thing->instance->model == nullptr ? "place it with `at`" : "");
    }
    const auto* scalar = argument.value.as<Scalar>();
    if (scalar != nullptr && size > 0 && scalar->value.is_zero()) {
        return {std::vector<Scalar>(size, *scalar)};
    }
    std::vector<SymbolId> unknowns;
    if (scalar != nullptr && size > 0 && vector_unknowns(context.system, scalar->value, unknowns, 0)) {
        for (const SymbolId id : unknowns) {
            if (const Symbol& symbol = context.system.symbols[id];
                symbol.role == Role::named && context.scope.find(symbol.name) != nullptr) {
                context.discoveries.vectors.emplace(symbol.name, size);
            }
        }
    }
    refuse_kind(argument, "a vector", "a vector is written (x, y) or (x, y, z)");
}

Expr as_condition(const Argument& argument) {
    if (const auto* truth = argument.value.as<Truth>()) {
        return truth->condition;
    }
    refuse_kind(argument, "a condition", "write `true`, `false`, or a comparison such as x > 0");
}

const std::vector<Entry>& as_list(const Argument& argument) {
    if (const auto* list = argument.value.as<List>()) {
        Allowance::spend(100 * list->entries->size());
        return *list->entries;
    }
    refuse_kind(argument, "a list", "a list is written [a, b, c], or 1..n");
}

std::vector<Value> as_fixed_list(Context& context, const Argument& argument) {
    std::vector<Value> values;
    for (const Entry& entry : as_list(argument)) {
        if (entry.present.is_one() ||
            !context.fixed_value(quantity(entry.present), argument.span, "the length of this list").is_zero()) {
            values.push_back(entry.value);
        }
    }
    return values;
}

std::string column_hint(const Argument& argument, const std::string& column) {
    const auto* list = argument.value.as<List>();
    const auto* row = list != nullptr && !list->entries->empty() ? list->entries->front().value.as<Record>() : nullptr;
    if (row == nullptr) {
        return "";
    }
    const auto& fields = *row->fields;
    auto chosen = std::find_if(fields.begin(), fields.end(), [&](const auto& field) { return field.first == column; });
    if (chosen == fields.end()) {
        chosen = std::find_if(fields.begin(), fields.end(),
                              [](const auto& field) { return field.second.template as<Scalar>() != nullptr; });
    }
    return fmt::format("for one column, write `[row.{} for row in {}]`",
                       (chosen != fields.end() ? *chosen : fields.front()).first, argument.span.quoted());
}

void refuse_table(const Argument& argument) {
    if (const std::string hint = column_hint(argument); !hint.empty()) {
        fail(Code::type, argument.span,
             fmt::format("`{}` is a table, whose rows have several columns", argument.span.quoted()), hint);
    }
}

Dim agree(Context& context, const Argument& a, const Argument& b, std::string_view verb) {
    const Dim first = dim_of(a.value);
    const Dim second = dim_of(b.value);
    if (context.inference.unify(first, second)) {
        return first.any ? second : first;
    }
    const Dimension left = context.inference.settle(first);
    const Dimension right = context.inference.settle(second);
    const std::string message =
        fmt::format("{} cannot {} {}", context.units.describe_one(left), verb, context.units.describe_one(right));
    throw ScriptError({Code::dimension,
                       a.span,
                       message,
                       {likely_cause(context, left, right)},
                       {{a.span, label_of(context, a, left)}, {b.span, label_of(context, b, right)}}});
}

void learn_flavour(Context& context, const Expr& e, Flavour flavour) {
    if (flavour == Flavour::plain || flavour == Flavour::share) {
        return;
    }
    for (const Expr& term : e.terms()) {
        if (term.factors().size() == 1 && term.factors()[0].is(Op::symbol)) {
            const Symbol& symbol = context.system.symbols[term.factors()[0].id()];
            if (symbol.role == Role::named && !symbol.definition && symbol.flavour == Flavour::plain) {
                context.discoveries.flavours.emplace(symbol.name, flavour);
            }
        }
    }
}

void match_sizes(Vector& a, Vector& b) {
    if (a.parts.size() == b.parts.size()) {
        a.is_flat = b.is_flat = a.is_flat && b.is_flat;
        return;
    }
    Vector& longer = a.parts.size() > b.parts.size() ? a : b;
    if (longer.is_flat) {
        longer.parts.pop_back();
        longer.is_flat = false;
    } else {
        (&longer == &a ? b : a).parts.push_back({0, {{}, {}, true}});
    }
}

} // namespace mech
