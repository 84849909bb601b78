#include "elaborate/places.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/shaped_bodies.hpp"
#include "grammar/suggestions.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

bool is_body(const Instance& instance) {
    return instance.spec != nullptr && instance.spec->body;
}

[[noreturn]] void refuse_body(const Context& context, const Span& span) {
    std::vector<std::string> names{"ground"};
    for (const Instance& instance : context.scope.instances) {
        if (is_body(instance)) {
            names.push_back(instance.name);
        }
    }
    const std::string name = span.quoted();
    const std::string declare = fmt::format("declare it with `body {0}` or `particle {0}`", name);
    const std::string meant = did_you_mean(name, names);
    std::vector<std::string> hints{declare + ", or write `ground` if it does not move"};
    if (means_ground(name)) {
        hints = {"write `ground`, for anything that does not move"};
    } else if (!meant.empty()) {
        hints = {meant};
    }
    throw ScriptError({Code::unknown_name, span, fmt::format("there is no body called `{}`", name), hints});
}

[[noreturn]] void refuse_point(const Context& context, const Span& span) {
    const std::string meant = did_you_mean(span.text(), context.scope.names_under(""));
    fail(Code::unknown_name, span, fmt::format("there is no point called `{}`", span.quoted()),
         meant.empty() ? "for an unknown position, write its coordinates: (x, y)" : meant);
}

void require_geometry(Context& context, const Expr& condition, const Span& span, const std::string& complaint) {
    if (const auto holds = context.system.constant(condition); holds && holds->is_zero()) {
        fail(Code::geometry, span, complaint);
    }
    context.system.constrain(condition, precondition(Law::geometry, span, std::nullopt, complaint));
}

/// Guards against a position that is given by itself.
template <typename Work>
auto while_placing(Instance& instance, const Work& work) {
    if (instance.placing) {
        fail(Code::cycle, instance.statement->span, fmt::format("`{}` is placed by itself", instance.name));
    }
    const Scoped placing(instance.placing, true);
    return work();
}

/// Whether it says `at` its own name, or is a support that could not be read without a place.
bool needs_outer_place(Context& context, const Instance& instance) {
    const ast::Element& statement = instance.element();
    if (position_definition(context, instance) != nullptr) {
        return false;
    }
    if (const ast::Clause* at = find_clause(statement, "at")) {
        return at->operands[0].span.text() == statement.head.value().span.text();
    }
    // Bodies and contacts can do without a place, and so can a support that a particle or a pulley gives one to.
    const ast::Clause* on = find_clause(statement, "on");
    if (on == nullptr || instance.spec->body || instance.spec->takes("from")) {
        return false;
    }
    return std::all_of(on->operands.begin(), on->operands.end(), [&](const ast::Expression& written) {
        const Instance* body = read_body(context, instance.env, written);
        return body == nullptr || body->spec->body == Body::Kind::rigid || is_beam(body);
    });
}

/// What `at` says of an element must be what its name says.
void require_at_namesake(Context& context, const Instance& instance, const Vec& stated, const Span& span) {
    const auto namesake = namesake_of(context, instance);
    if (!namesake) {
        return;
    }
    const Vec gap = stated - to_vec(context, *namesake);
    for (const Expr& part : gap) {
        const std::string complaint = fmt::format("`{0}` is not at the point `{0}`, whose name it has", instance.name);
        const std::string hint = "leave out `at`, or give one of them another name";
        if (const auto known = context.system.constant(part); known && !known->is_zero()) {
            fail(Code::geometry, span, complaint, hint);
        } else if (!known) {
            context.system.constrain(equals_zero(part),
                                     precondition(Law::geometry, span, std::nullopt, complaint, hint));
        }
    }
}

} // namespace

std::optional<Vector> namesake_of(Context& context, const Instance& instance) {
    Binding* definition = instance.has_namesake ? context.scope.definition_of(instance.name) : nullptr;
    if (definition == nullptr) {
        return std::nullopt;
    }
    if (context.scope.is_shared(instance.name)) {
        const Value& value = value_of(context, *definition);
        if (value.as<Vector>() == nullptr && !is_lone_unknown(context, value)) {
            const Binding* element = context.scope.find(instance.name);
            const bool is_later = element->span.begin > definition->span.begin;
            refuse_second(instance.name, is_later ? *definition : *element, is_later ? *element : *definition);
        }
        const Argument place{value, definition->span};
        as_vec(context, place, dimensions::length(),
               fmt::format("`{0}`, which is the place of the {1} `{0}`,", instance.name, instance.spec->title()));
        return as_vector(context, place);
    }
    // A definition further out may have nothing to do with the element, which then hides it as it would any other.
    if (definition->kind != Binding::Kind::definition || definition->state == Binding::State::open ||
        !needs_outer_place(context, instance)) {
        return std::nullopt;
    }
    // Merely reading `A := 3 in^2` would give its unit a say in the answers.
    if (const auto* written = definition->expression->as<ast::Quantity>();
        written != nullptr && written->value->as<ast::Vector>() == nullptr) {
        return std::nullopt;
    }
    const auto* vector = value_of(context, *definition).as<Vector>();
    const auto is_length = [&](const Scalar& part) {
        return context.inference.unify(part.dim, {dimensions::length()});
    };
    return vector != nullptr && std::all_of(vector->parts.begin(), vector->parts.end(), is_length)
               ? std::optional(*vector)
               : std::nullopt;
}

bool is_lone_unknown(const Context& context, const Value& value) {
    const auto* scalar = value.as<Scalar>();
    return scalar != nullptr && scalar->value.is(Op::symbol) && !context.system.symbols[scalar->value.id()].definition;
}

bool is_beam(const Instance* instance) {
    return instance != nullptr && instance->spec != nullptr && instance->spec->body == Body::Kind::beam;
}

Instance* carrier_of(Context& context, const Instance& instance) {
    const ast::Clause* on = find_clause(instance.element(), "on");
    return on != nullptr ? read_body(context, instance.env, on->operands[0]) : nullptr;
}

const Binding* position_definition(const Context& context, const Instance& instance) {
    return context.scope.find(std::string(instance.name).append(".").append(fields::position.name));
}

Vec to_vec(Context& context, const Vector& vector) {
    const bool has_z = vector.parts.size() == 3 && !vector.is_flat;
    context.discoveries.spatial = context.discoveries.spatial || has_z;
    return {vector.parts[0].value, vector.parts[1].value, has_z ? vector.parts[2].value : 0};
}

Vector from_vec(const Context& context, const Vec& vec, const Dimension& dimension) {
    Vector vector{{quantity(vec[0], dimension), quantity(vec[1], dimension)}};
    if (context.discoveries.spatial) {
        vector.parts.push_back(quantity(vec[2], dimension));
    }
    return vector;
}

Vec as_vec(Context& context, const Argument& argument, const Dimension& dimension, std::string_view what) {
    const Vector vector = as_vector(context, argument, context.discoveries.spatial ? 3 : 2);
    for (const Scalar& part : vector.parts) {
        as_quantity(context, {part, argument.span}, {dimension}, what);
    }
    return to_vec(context, vector);
}

Instance* read_body(Context& context, const Env& env, const ast::Expression& written) {
    const Value value = evaluate(context, env, written);
    if (is_lone_unknown(context, value)) {
        refuse_body(context, written.span);
    }
    Instance* instance = value.as<Thing>() != nullptr ? value.as<Thing>()->instance : nullptr;
    if (value.as<Thing>() == nullptr || (instance != nullptr && !is_body(*instance))) {
        fail(Code::type, written.span,
             fmt::format("`{}` is {}, where a body is needed", written.span.quoted(), kind_of(value)),
             fmt::format("name the body or `ground` first, and then the point: `ground at {}`", written.span.quoted()));
    }
    if (instance != nullptr && instance->failed) {
        throw AlreadyReported{};
    }
    return instance;
}

Vec read_point(Context& context, const Env& env, const ast::Expression& written, Instance* on) {
    const Argument point = evaluate_expecting(context, env, written, dimensions::length());
    if (point.value.as<Scalar>() == nullptr) {
        return as_vec(context, point, dimensions::length(), "each coordinate");
    }
    if (!is_beam(on)) {
        if (is_lone_unknown(context, point.value)) {
            refuse_point(context, written.span);
        }
        fail(Code::type, written.span, "a point has two or three coordinates",
             fmt::format(
                 "for a point on the x axis, write `({}, 0)`; one distance is enough only for what is `on` a beam "
                 "or a shaft",
                 written.span.quoted()));
    }
    const Expr stated = as_quantity(context, point, {dimensions::length()}, "a distance along a beam").value;
    const auto [start, end] = ends_of(context, *on);
    const Expr length = norm(end - start);
    const Expr distance = kept_to_ends(context.system, stated, length);
    const std::string complaint = fmt::format("`{}` lies beyond the ends of `{}`", written.span.quoted(), on->name);
    require_geometry(context, is_non_negative(distance), written.span, complaint);
    require_geometry(context, is_non_negative(length - distance), written.span, complaint);
    return start + (distance / length) * (end - start);
}

Direction as_direction(Context& context, const Argument& argument) {
    if (const auto* word = argument.value.as<Word>()) {
        constexpr std::array<std::string_view, 4> quarters{"down", "right", "up", "left"};
        const auto* found = std::find(quarters.begin(), quarters.end(), word->word);
        if (found == quarters.end()) {
            fail(Code::type, argument.span, fmt::format("`{}` is not a direction of travel", word->word),
                 "write up, down, left, right, an angle or a vector");
        }
        const auto turns = static_cast<int>(found - quarters.begin()) - 1;
        return {{turns % 2 == 0 ? 1 - turns : 0, turns % 2 == 0 ? 0 : turns, 0},
                Expr(Number::ratio(turns, 2)) * Expr::pi()};
    }
    if (argument.value.as<Scalar>() != nullptr) {
        return Direction::at_angle(as_angle(context, argument).value);
    }
    const Vec along = to_vec(context, as_vector(context, argument));
    require_geometry(context, is_positive(dot(along, along)), argument.span,
                     fmt::format("`{}` has no length, so it gives no direction", argument.span.quoted()));
    return {normalised(along), std::nullopt};
}

Direction read_direction(Context& context, const Env& env, const ast::Clause& clause) {
    return as_direction(context, clause.operands.empty() ? Argument{Word{clause.word}, clause.span}
                                                         : evaluate_argument(context, env, clause.operands[0]));
}

std::array<Vec, 2> ends_of(Context& context, Instance& beam) {
    if (!beam.ends) {
        const ast::Clause* from = find_clause(beam.element(), "from");
        const ast::Clause* to = find_clause(beam.element(), "to");
        if (from == nullptr || to == nullptr) {
            fail(Code::missing, beam.statement->span, fmt::format("`{}` needs its two ends", beam.name),
                 fmt::format("write `{} {} from (0, 0) to (2, 0) m`", beam.kind(), beam.name));
        }
        const std::array ends = while_placing(beam, [&] {
            return std::array{read_point(context, beam.env, from->operands[0], nullptr),
                              read_point(context, beam.env, to->operands[0], nullptr)};
        });
        require_geometry(context, is_positive(dot(ends[1] - ends[0], ends[1] - ends[0])), beam.statement->span,
                         fmt::format("`{}` has no length", beam.name));
        beam.ends = ends;
    }
    return *beam.ends;
}

std::optional<Vector> position_of(Context& context, Instance& instance) {
    if (instance.failed) {
        throw AlreadyReported{};
    }
    if (!instance.position && instance.spec != nullptr && !instance.spec->has_two_ends) {
        const Scoped depth(context.depth, context.depth + 2);
        instance.position = while_placing(instance, [&]() -> std::optional<Vec> {
            Instance* carrier = carrier_of(context, instance);
            if (const Binding* moved = position_definition(context, instance);
                moved != nullptr && moved->expression != nullptr) {
                return read_point(context, moved->env, *moved->expression, carrier);
            }
            if (const ast::Clause* at = find_clause(instance.element(), "at")) {
                Vec stated = read_point(context, instance.env, at->operands[0], carrier);
                require_at_namesake(context, instance, stated, at->span);
                return stated;
            }
            if (const auto namesake = namesake_of(context, instance)) {
                return to_vec(context, *namesake);
            }
            if (auto centre = centre_from_shape(context, instance)) {
                return centre;
            }
            const auto inherited = carrier != nullptr && carrier->spec->body != Body::Kind::rigid
                                       ? position_of(context, *carrier)
                                       : std::nullopt;
            return inherited ? std::optional(to_vec(context, *inherited)) : std::nullopt;
        });
    }
    return instance.position ? std::optional(from_vec(context, *instance.position, dimensions::length()))
                             : std::nullopt;
}

} // namespace mech
