// Giving a binding its value: a symbol for each number in it, so that formulas can keep the name.
#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/shape_values.hpp"
#include "elaborate/turns.hpp"
#include "elaborate/written_units.hpp"
#include "grammar/names.hpp"
#include "math/work.hpp"
#include "mechanics/elements/catalogue.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using Kind = Binding::Kind;
using State = Binding::State;

/// A chain of definitions may be longer than the stack is deep. At this depth the chain is abandoned,
/// its far part is evaluated first, and the chain is begun again.
constexpr std::size_t longest_chain = 40;
struct Postponed {
    Binding* binding;
};

struct Stated {
    Field field;
    std::optional<Dimension> dimension;
    std::optional<Unit> unit;
    Flavour flavour = Flavour::plain;
};

/// What `unknown` statements and an element's specification say about a path.
Stated stated_for(Context& context, const Binding& binding) {
    Stated stated{field_at(context, binding.path)};
    const FieldSpec* spec = stated.field.spec;
    const PropertySpec* property =
        spec != nullptr ? context.system.parts[stated.field.owner.value()].element->property(spec->name) : nullptr;
    if (property != nullptr && spec->dimension != nullptr && !property->is_shape) {
        stated.dimension = spec->dimension();
    } else if (binding.is_point()) {
        stated.dimension = dimensions::length();
    }
    for (const Binding* rival : context.scope.all(binding.path)) {
        const auto* declaration =
            rival->statement != nullptr && rival->is_live() ? rival->statement->as<ast::Unknown>() : nullptr;
        if (declaration == nullptr || !declaration->dimension) {
            continue;
        }
        auto [dimension, unit] = stated_dimension(context, *declaration->dimension);
        if (unit) {
            read_shown_unit(context, *declaration->dimension, {});
        }
        if (stated.dimension && *stated.dimension != dimension) {
            fail(Code::dimension, declaration->dimension->span,
                 fmt::format("`{}` is {}, not {}", binding.path, context.units.describe_one(*stated.dimension),
                             context.units.describe_one(dimension)));
        }
        const std::string& word = declaration->dimension->factors[0].name;
        stated.flavour = unit ? unit->flavour : (word.starts_with("ang") ? Flavour::angle : stated.flavour);
        stated.dimension = dimension;
        stated.unit = unit ? unit : stated.unit;
    }
    return stated;
}

/// For a binding's number, or for one component of its vector.
Scalar new_symbol_for(Context& context, const Binding& binding, const Stated& stated, std::optional<Axis> component,
                      Flavour flavour, const Dim& dim) {
    Symbol symbol{shown_name(binding), binding.span, Role::named, {}, flavour};
    symbol.field = stated.field;
    symbol.field.component = component;
    if (component) {
        symbol.name.append(".").append(name_of(*component));
    }
    Scalar scalar = context.new_symbol(std::move(symbol), dim);
    if (stated.unit) {
        context.display_units.emplace(scalar.value.id(), *stated.unit);
    }
    return scalar;
}

Value make_unknown(Context& context, const Binding& binding) {
    Stated stated = stated_for(context, binding);
    // A released `d := 10 mm` is still a length, and still speaks for the script's units.
    for (const Binding* released : context.scope.all(binding.path)) {
        const auto* literal = released->expression != nullptr ? released->expression->as<ast::Quantity>() : nullptr;
        if (literal != nullptr && binding.env.layer == Layer::variation) {
            const Unit& unit = read_unit(context, literal->unit);
            stated.dimension = stated.dimension.value_or(unit.dimension);
            stated.flavour = unit.flavour;
        }
    }
    const Dim dim = stated.dimension ? Dim{*stated.dimension} : context.inference.fresh();
    const auto flavour = context.discoveries.flavours.find(binding.path);
    const auto part = [&](std::optional<Axis> component) {
        return new_symbol_for(context, binding, stated, component,
                              flavour != context.discoveries.flavours.end() ? flavour->second : stated.flavour, dim);
    };
    const auto size = context.discoveries.vectors.find(binding.path);
    if (size == context.discoveries.vectors.end()) {
        return part(std::nullopt);
    }
    Vector vector{{part(Axis::x), part(Axis::y)}};
    if (size->second == 3) {
        vector.parts.push_back(part(Axis::z));
    }
    return vector;
}

Scalar name_scalar(Context& context, const Binding& binding, std::optional<Axis> component, const Scalar& scalar,
                   const Stated& stated) {
    const Flavour flavour = scalar.tone.flavour == Flavour::plain ? stated.flavour : scalar.tone.flavour;
    Scalar named = new_symbol_for(context, binding, stated, component, flavour, scalar.dim);
    context.system.define(named.value.id(), scalar.value);
    context.system.symbols.back().is_default =
        binding.env.instance != nullptr && binding.instance == nullptr && !scalar.value.has_symbols();
    context.system.symbols.back().written = binding.expression;
    named.tone = {named.tone.flavour, scalar.tone.pi_power, scalar.tone.is_literal, scalar.tone.turning};
    return named;
}

/// `finish: machined`, where the default is a text.
void require_quotes(const Context& context, const Binding& binding, const Argument& given) {
    const auto* scalar = binding.expression->as<ast::Name>() != nullptr ? given.value.as<Scalar>() : nullptr;
    if (scalar == nullptr || !scalar->value.is(Op::symbol) || context.system.symbols[scalar->value.id()].definition) {
        return;
    }
    for (const Binding* rival : context.scope.all(binding.path)) {
        if (rival->expression != nullptr && rival->expression->as<ast::Text>() != nullptr && !rival->span.in_script()) {
            fail(Code::type, given.span, fmt::format("`{}` is text, which goes between double quotes", binding.path),
                 fmt::format("write `\"{}\"`", given.span.text()));
        }
    }
}

Value make_definition(Context& context, const Binding& binding) {
    // A model may pass such a word on to one of its elements, so the field's name is enough.
    const std::size_t dot = binding.path.rfind('.');
    const bool is_choice = dot != std::string::npos && !choices_for(binding.path.substr(dot + 1)).empty();
    const Scoped wants_choice(context.wants_choice, context.wants_choice || is_choice);
    const Stated stated = stated_for(context, binding);
    Argument given = evaluate_expecting(context, binding.env, *binding.expression, stated.dimension);
    require_quotes(context, binding, given);
    if (binding.is_point()) {
        given.value = as_vector(context, given, context.discoveries.spatial ? 3 : 2);
    }
    if (binding.original != nullptr && given.value.as<Scalar>() != nullptr) {
        if (const Value original = evaluate(context, binding.env, *binding.original);
            original.as<Scalar>() != nullptr) {
            given.value = as_quantity(context, given, original.as<Scalar>()->dim, fmt::format("`{}`", binding.path));
        }
    }
    if (stated.dimension) {
        const std::string what = fmt::format("`{}`", binding.path.substr(binding.path.rfind('.') + 1));
        const bool is_numeric = given.value.as<Vector>() != nullptr || given.value.as<List>() != nullptr ||
                                given.value.as<Thing>() != nullptr;
        if (given.value.as<Thing>() != nullptr) {
            given.value = as_vector(context, given);
        }
        given.value = map_scalars(is_numeric ? given.value : as_scalar(context, given), [&](const Scalar& part) {
            return as_quantity(context, {part, given.span}, {*stated.dimension}, what);
        });
        if (const auto* angle = given.value.as<Scalar>();
            angle != nullptr && stated.flavour == Flavour::angle && stated.dimension->is_plain()) {
            as_angle(context, given);
        } else if (angle != nullptr && (stated.flavour == Flavour::angle || stated.flavour == Flavour::turns)) {
            watch_radians(context, given);
        }
    }
    if (const auto* scalar = given.value.as<Scalar>()) {
        return name_scalar(context, binding, std::nullopt, *scalar, stated);
    }
    if (const auto* area = given.value.as<Area>()) {
        return name_shape(context, *area, binding);
    }
    if (auto* vector = std::get_if<Vector>(&given.value)) {
        const bool is_axis = binding.env.layer == Layer::library;
        vector->is_flat = vector->is_flat || (is_axis && vector->parts.size() == 3 && vector->parts[2].value.is_zero());
        for (std::size_t i = 0; i < vector->parts.size(); ++i) {
            // A bare direction and a zero part stay as they are, so that mechanics can see what drops out.
            Scalar& part = vector->parts[i];
            if (!part.value.is_zero() && (part.value.has_symbols() || !part.dim.known.is_plain())) {
                part = name_scalar(context, binding, axes.at(i), part, stated);
            }
        }
    }
    return given.value;
}

Value make_table(Context& context, const Binding& binding) {
    const ast::Table& table = *binding.statement->as<ast::Table>();
    std::vector<Entry> rows;
    for (const std::vector<ast::Expression>& cells : table.rows) {
        std::vector<std::pair<std::string, Value>> fields;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            Argument cell = evaluate_argument(context, binding.env, cells[i]);
            if (const auto& heading = table.columns[i].unit) {
                const auto [dimension, unit] = stated_dimension(context, *heading);
                const Scalar number = as_scalar(context, cell);
                if (unit && number.tone.flavour == Flavour::plain && context.inference.settle(number.dim).is_plain()) {
                    read_unit(context, *heading);
                    cell.value = in_unit(number, *unit, *heading, context.units);
                }
                cell.value = as_quantity(context, cell, {dimension}, fmt::format("`{}`", table.columns[i].name));
            }
            fields.emplace_back(table.columns[i].name, std::move(cell.value));
        }
        rows.push_back({Record{std::make_shared<const decltype(fields)>(std::move(fields))}});
    }
    return make_list(std::move(rows));
}

Value make_value(Context& context, const Binding& binding) {
    switch (binding.kind) {
    case Kind::unknown:
        return make_unknown(context, binding);
    case Kind::definition:
        return make_definition(context, binding);
    case Kind::function:
        return make_function(context, binding.env, *binding.statement->as<ast::Function>());
    case Kind::table:
        return make_table(context, binding);
    case Kind::instance:
        if (binding.instance->has_namesake && context.scope.is_shared(binding.path)) {
            // It throws if the definition is no place, before the name can be taken for either.
            namesake_of(context, *binding.instance);
        }
        return Thing{binding.instance};
    case Kind::broken:
        break;
    }
    throw AlreadyReported{};
}

[[noreturn]] void refuse_cycle(const Binding& binding, const std::vector<Binding*>& open) {
    Diagnostic diagnostic{Code::cycle,
                          binding.span,
                          fmt::format("`{}` is defined by itself", binding.path),
                          {"to solve for it, write an equation with `=` in place of `:=`"}};
    std::vector<std::string> chain;
    constexpr std::size_t most_shown = 6;
    for (auto link = std::find(open.begin(), open.end(), &binding); link != open.end() && chain.size() < most_shown;
         ++link) {
        chain.push_back((*link)->path);
        diagnostic.marks.push_back({(*link)->span, ""});
    }
    if (chain.size() > 1) {
        diagnostic.message += fmt::format(": {} needs {}{}", fmt::join(chain, " needs "),
                                          chain.size() == most_shown ? "... " : "", binding.path);
    }
    throw ScriptError(diagnostic);
}

void compute(Context& context, Binding& binding) {
    const Scoped domain(context.domain, {});
    const Scoped in_branch(context.in_branch, false);
    const Scoped forgives(context.forgives_undefined, false);
    const Scoped keeps(context.keeps_met_conditions, false);
    const Scoped calls(context.open_calls, {});
    const Scoped callers(context.hiding.callers, {});
    const std::size_t fields_before = context.fields_used.mark();
    binding.state = State::open;
    context.open_definitions.push_back(&binding);
    bool sound = false;
    try {
        sound = context.attempt(binding.expression != nullptr ? binding.expression->span : binding.span, binding.env,
                                [&] { binding.value = make_value(context, binding); });
    } catch (const Postponed&) {
        binding.state = State::fresh;
        context.open_definitions.pop_back();
        throw;
    }
    context.open_definitions.pop_back();
    binding.state = sound ? State::done : State::failed;
    binding.fields_used = context.fields_used.take_since(fields_before);
    std::set<const void*> seen;
    std::copy_if(context.domain.begin(), context.domain.end(), std::back_inserter(binding.domain),
                 [&](const Relation& relation) { return seen.insert(relation.expression.identity()).second; });
    context.quota.spend(binding.span, std::ssize(binding.domain) / 8);
}

void compute_chain(Context& context, Binding& first) {
    for (std::vector<Binding*> waiting{&first}; !waiting.empty();) {
        try {
            compute(context, *waiting.back());
            waiting.pop_back();
        } catch (const Postponed& postponed) {
            Allowance::spend(15'000 * longest_chain);
            // Left open, so that a cycle through it is still seen.
            waiting.back()->state = State::open;
            waiting.push_back(postponed.binding);
        }
    }
}

} // namespace

std::pair<Dimension, std::optional<Unit>> stated_dimension(const Context& context, const ast::UnitRun& run) {
    const bool is_by_name = context.units.dimension_named(run.factors[0].name).has_value();
    if (!is_by_name && !context.units.find(run.factors[0].name)) {
        if (const std::string meant = did_you_mean(run.factors[0].name, context.units.dimension_names());
            !meant.empty()) {
            fail(Code::unknown_unit, run.factors[0].span,
                 fmt::format("`{}` is not a dimension or a unit", run.factors[0].name), meant);
        }
    }
    if (!is_by_name) {
        const Unit unit = context.units.read(run);
        return {unit.dimension, unit};
    }
    Dimension dimension;
    for (const ast::UnitFactor& factor : run.factors) {
        const auto named = context.units.dimension_named(factor.name);
        if (!named) {
            fail(Code::unknown_unit, factor.span, fmt::format("`{}` is not a dimension", factor.name),
                 did_you_mean(factor.name, context.units.dimension_names()));
        }
        dimension = dimension * named->raised({factor.numerator, factor.denominator});
    }
    return {dimension, std::nullopt};
}

const Value& value_of(Context& context, Binding& binding) {
    if (binding.state == State::open) {
        refuse_cycle(binding, context.open_definitions);
    }
    if (binding.state == State::fresh) {
        if (context.open_definitions.size() >= longest_chain) {
            throw Postponed{&binding};
        }
        context.open_definitions.empty() ? compute_chain(context, binding) : compute(context, binding);
    }
    if (binding.state == State::failed) {
        throw AlreadyReported{};
    }
    if (!context.in_branch) {
        context.domain.insert(context.domain.end(), binding.domain.begin(), binding.domain.end());
    }
    context.fields_used.note_all(binding.fields_used);
    return binding.value;
}

} // namespace mech
