// From element statements to the structure.
#include "elaborate/elements.hpp"

#include "elaborate/element_reader.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "grammar/names.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

constexpr std::array<std::string_view, 4> body_kinds{"particle", "body", "beam", "pulley"};
constexpr std::array<std::string_view, 6> support_kinds{"pin", "roller", "fixed", "slider", "hinge", "bearing"};

template <typename Kind, std::size_t size>
std::optional<Kind> kind_among(std::string_view word, const std::array<std::string_view, size>& words) {
    const auto* found = std::find(words.begin(), words.end(), word);
    return found != words.end() ? std::optional(static_cast<Kind>(found - words.begin())) : std::nullopt;
}

std::optional<Body::Kind> body_kind(const Instance& instance) {
    return kind_among<Body::Kind>(instance.kind() == "shaft" ? "beam" : std::string_view(instance.kind()), body_kinds);
}

Instance* carrier_of(Context& context, const Instance& instance) {
    const ast::Clause* on = find_clause(instance, "on");
    return on != nullptr ? read_body(context, instance.env, on->operands[0]) : nullptr;
}

/// The axis that a pulley states, or takes from the shaft or the pulley that carries it.
std::optional<Vec> axis_of(Context& context, Instance* instance, int depth = 0) {
    if (is_beam(instance) && (instance->kind() == "shaft" || depth == 0)) {
        const auto [start, end] = ends_of(context, *instance);
        return normalised(end - start);
    }
    if (instance == nullptr || instance->kind() != "pulley" || depth > max_model_depth) {
        return std::nullopt;
    }
    if (const auto stated = property_of(context, *instance, "axis")) {
        context.discoveries.spatial = true;
        return as_direction(context, *stated).unit;
    }
    return axis_of(context, carrier_of(context, *instance), depth + 1);
}

Wheel read_wheel(ElementReader& reader) {
    Wheel wheel;
    if (const ast::Clause* on = reader.take("on")) {
        if (on->operands.size() > 1) {
            fail(Code::syntax, on->span, "a pulley has one carrier");
        }
        const Instance* carrier = carrier_of(reader.context, reader.instance);
        wheel.carrier = carrier != nullptr ? carrier->body : std::nullopt;
    }
    const auto axis = axis_of(reader.context, &reader.instance);
    wheel.axis = axis.value_or(z_axis());
    wheel.has_own_axis = axis.has_value();
    wheel.radius = reader.amount("radius");
    wheel.motion = static_cast<Motion>(reader.choice("motion", {"free", "locked", "cw", "ccw"}).value_or(0));
    wheel.friction = reader.friction();
    wheel.groove = reader.amount("groove");
    wheel.axle_radius = reader.amount("axle_radius");
    wheel.axle_mu = reader.amount("axle_mu");
    wheel.slipping = reader.flag("slipping");
    if (wheel.groove) {
        reader.context.require(
            apply(Op::all, {is_positive(*wheel.groove), is_non_negative(Expr::pi() - *wheel.groove)}), reader.span,
            "`groove` is the full angle of the V, between 0 and 180 deg");
    }
    return wheel;
}

void read_body_itself(ElementReader& reader, Body& body) {
    Context& context = reader.context;
    if (body.kind == Body::Kind::beam) {
        reader.take("from");
        reader.take("to");
        body.ends = ends_of(context, reader.instance);
        body.is_shaft = reader.instance.kind() == "shaft";
        body.centre = Expr(Number::ratio(1, 2)) * ((*body.ends)[0] + (*body.ends)[1]);
    } else if (const auto position = position_of(context, reader.instance)) {
        reader.take("at");
        body.centre = to_vec(context, *position);
    }
    if (body.kind == Body::Kind::pulley) {
        body.wheel = read_wheel(reader);
    }
    body.weight = reader.amount("weight");
    const auto mass = reader.amount("mass");
    if (mass && body.weight) {
        fail(Code::duplicate, reader.span, fmt::format("`{}` has both a weight and a mass", body.name),
             "give one: the other follows from `g`");
    }
    body.weight = mass ? *mass * gravity(context, reader.span) : body.weight;
    if (const auto acceleration = property_of(context, reader.instance, "acceleration")) {
        if (!body.weight) {
            reader.refuse_missing("a `mass` or a `weight`, for its acceleration to matter");
        }
        body.inertia = (mass ? *mass : *body.weight / gravity(context, reader.span)) *
                       as_vec(context, *acceleration, dimensions::acceleration(), "an acceleration");
    }
}

Support read_support(ElementReader& reader, Support::Kind kind) {
    using Kind = Support::Kind;
    Context& context = reader.context;
    const auto [on, other] = reader.attachment(true);
    Support support{kind, reader.instance.name, reader.span, on, other};
    if (kind == Kind::roller) {
        support.direction = reader.take_direction().value_or(Direction{{0, 1, 0}}).unit;
    } else if (kind == Kind::slider) {
        support.direction = reader.need_direction("the direction in which it is free").unit;
    } else if (kind == Kind::hinge) {
        context.discoveries.spatial = true;
        support.direction =
            read_direction(context, reader.instance.env,
                           reader.need("about", "which axis it turns about (in the plane, a hinge is a `pin`)"))
                .unit;
    } else if (kind == Kind::bearing) {
        const auto stated = reader.take_direction();
        const auto axis = stated ? stated->unit : axis_of(context, carrier_of(context, reader.instance));
        support.direction = axis ? *axis : reader.need_direction("its axis").unit;
        support.thrust = reader.flag("thrust");
    }
    return support;
}

Member read_member(ElementReader& reader) {
    Member member{reader.instance.name, reader.span};
    member.ends[0] = reader.next_end("from");
    member.direction = reader.next_direction();
    member.ends[1] = reader.next_end("to");
    member.is_spring = reader.instance.kind() == "spring";
    if (member.is_spring) {
        member.stiffness = reader.amount("stiffness");
        member.free_length = reader.amount("free_length");
    }
    return member;
}

Contact read_contact(ElementReader& reader) {
    Context& context = reader.context;
    const auto [on, other] = reader.attachment(false);
    Contact contact{reader.instance.name, reader.span, on, other};
    if (const ast::Clause* from = find_clause(reader.instance, "at") == nullptr ? reader.take("from") : nullptr) {
        Instance* body = carrier_of(context, reader.instance);
        contact.on.point = read_point(context, reader.instance.env, from->operands[0], body);
        contact.far_edge =
            read_point(context, reader.instance.env, reader.need("to", "where its face ends").operands[0], body);
        if (context.out.structure.spatial) {
            fail(Code::unsupported, reader.span, "a flat face is for plane problems",
                 "in space, put a contact at each corner");
        }
    }
    contact.normal = reader.need_direction("its normal, pointing into the body").unit;
    contact.friction = reader.friction();
    if (const auto sliding = property_of(context, reader.instance, "sliding")) {
        contact.sliding = as_direction(context, *sliding).unit;
    }
    return contact;
}

Argument magnitude_of(const ElementReader& reader, const Dimension& wanted) {
    const auto& head = reader.instance.element().head;
    if (!head) {
        reader.refuse_missing("its size");
    }
    Argument size = evaluate_expecting(reader.context, reader.instance.env, *head, wanted);
    reader.refuse_other_load(size, wanted);
    return size;
}

/// The size of a load. For a document, one that has no name gets a symbol.
Expr named_size(const ElementReader& reader, const Expr& size, const Dimension& dimension) {
    System& system = reader.context.system;
    if (reader.context.purpose != Purpose::document || size.has_symbols() || size.is_zero()) {
        return size;
    }
    const ast::Expression& written = reader.instance.element().head.value();
    const Expr symbol = system.add({written.span.quoted(), written.span, Role::named, dimension});
    const int sign = looks_negative(size) ? -1 : 1;
    system.define(symbol.id(), sign * size);
    system.symbols.back().is_literal = true;
    system.symbols.back().written = &written;
    return sign * symbol;
}

Vec named_parts(const ElementReader& reader, const Vec& load, const Dimension& dimension) {
    return {named_size(reader, load[0], dimension), named_size(reader, load[1], dimension),
            named_size(reader, load[2], dimension)};
}

void read_force(ElementReader& reader, const Argument& size, Load& load) {
    Context& context = reader.context;
    const auto direction = size.value.as<Vector>() == nullptr ? reader.take_direction() : std::nullopt;
    const auto* scalar = size.value.as<Scalar>();
    if (!direction && (scalar == nullptr ||
                       (scalar->value.is(Op::symbol) && !context.system.symbols[scalar->value.id()].definition))) {
        load.force = named_parts(reader, as_vec(context, size, dimensions::force(), "a force"), dimensions::force());
        return;
    }
    load.size = named_size(reader, as_quantity(context, size, {dimensions::force()}, "the size of a force").value,
                           dimensions::force());
    load.force = *load.size * (direction ? *direction : reader.need_direction("a direction")).unit;
}

void read_couple(ElementReader& reader, const Argument& size, Load& load) {
    const Dimension moment = dimensions::moment();
    if (size.value.as<Vector>() != nullptr) {
        load.couple = named_parts(reader, as_vec(reader.context, size, moment, "a couple"), moment);
        return;
    }
    load.size = named_size(reader, as_quantity(reader.context, size, {moment}, "the size of a couple").value, moment);
    const bool is_cw = reader.take("cw") != nullptr;
    const bool has_sense = is_cw || reader.take("ccw") != nullptr;
    const ast::Clause* about = reader.take("about");
    if (about == nullptr && !has_sense) {
        reader.refuse_missing("its sense: `cw`, `ccw`, or `about` an axis");
    }
    reader.context.discoveries.spatial = reader.context.discoveries.spatial || about != nullptr;
    load.couple = (is_cw ? -*load.size : *load.size) *
                  (about != nullptr ? read_direction(reader.context, reader.instance.env, *about).unit : z_axis());
}

void read_load(ElementReader& reader) {
    std::vector<Body>& bodies = reader.context.out.structure.bodies;
    const bool is_force = reader.instance.kind() == "force";
    const Argument size = magnitude_of(reader, is_force ? dimensions::force() : dimensions::moment());
    Load load{Load::Source::applied, size.span.quoted()};
    is_force ? read_force(reader, size, load) : read_couple(reader, size, load);
    const auto [on, other] = reader.attachment(is_force);
    load.point = on.point;
    for (const auto& [body, sign] : {std::pair(on.body, 1), std::pair(other, -1)}) {
        if (!body) {
            continue;
        }
        if (!is_force && bodies[*body].kind == Body::Kind::particle) {
            fail(Code::type, reader.span,
                 fmt::format("`{}` is a particle, which has no balance of moments for a couple to enter",
                             bodies[*body].name),
                 "make it a `body`");
        }
        bodies[*body].loads.push_back({load.source, load.label, load.point, Expr(sign) * load.force,
                                       Expr(sign) * load.couple, 0, std::nullopt, load.size});
    }
}

Expr read_intensity(ElementReader& reader, const Scalar& distance, const Expr& extent) {
    Context& context = reader.context;
    const Argument given = magnitude_of(reader, dimensions::force() / dimensions::length());
    const auto per_length = [&](const Value& value) {
        const Dimension dimension = dimensions::force() / dimensions::length();
        return named_size(reader, as_quantity(context, {value, given.span}, {dimension}, "a distributed load").value,
                          dimension);
    };
    if (const auto* function = given.value.as<Callable>()) {
        const Scoped in_branch(context.in_branch, true);
        return per_length(function->call({{distance, given.span}}, given.span));
    }
    if (given.value.as<List>() == nullptr) {
        return per_length(given.value);
    }
    const std::vector<Value> ends = as_fixed_list(context, given);
    if (ends.size() != 2) {
        fail(Code::type, given.span, "a linear load has two values: [at its start, at its end]");
    }
    const Expr first = per_length(ends[0]);
    return first + (per_length(ends[1]) - first) * distance.value / extent;
}

void read_line_load(ElementReader& reader) {
    Context& context = reader.context;
    const ast::Clause& on = reader.need("on", "what it acts on");
    Instance* body = read_body(context, reader.instance.env, on.operands[0]);
    if (body == nullptr || body->kind() == "particle" || on.operands.size() > 1) {
        fail(Code::type, on.span, "a distributed load acts on one beam or body");
    }
    const auto end = [&](std::string_view word, std::size_t side) {
        const ast::Clause* clause = is_beam(body) ? reader.take(word) : &reader.need(word, "where on the body it lies");
        return clause != nullptr ? read_point(context, reader.instance.env, clause->operands[0], body)
                                 : ends_of(context, *body).at(side);
    };
    LineLoad load{end("from", 0), end("to", 1), reader.need_direction("a direction").unit};
    const Expr extent = norm(load.to - load.from);
    if (const auto known = context.system.constant(extent); known && known->is_zero()) {
        fail(Code::geometry, reader.span, "this load starts and ends at the same point");
    }
    const Scalar distance = context.new_symbol({"s", reader.span, Role::bound}, {dimensions::length()});
    load.distance = distance.value.id();
    load.intensity = read_intensity(reader, distance, extent);
    context.out.structure.bodies[body->body.value()].line_loads.push_back(std::move(load));
}

void read_element(Context& context, Instance& instance, const Instance*& gravity_source) {
    Structure& structure = context.out.structure;
    ElementReader reader(context, instance);
    const std::string_view kind = instance.kind();
    reader.refuse_angle_as_place();
    if (instance.body) {
        read_body_itself(reader, structure.bodies[*instance.body]);
    } else if (const auto support = kind_among<Support::Kind>(kind, support_kinds)) {
        structure.supports.push_back(read_support(reader, *support));
    } else if (kind == "link" || kind == "spring") {
        structure.members.push_back(read_member(reader));
    } else if (kind == "contact") {
        structure.contacts.push_back(read_contact(reader));
    } else if (kind == "rope") {
        structure.ropes.push_back(read_rope(reader));
    } else if (kind == "distributed") {
        read_line_load(reader);
    } else if (kind == "gravity") {
        if (gravity_source != nullptr && gravity_source->env.layer == instance.env.layer) {
            fail(Code::duplicate, reader.span, "the direction of gravity is stated twice");
        }
        gravity_source = &instance;
        structure.gravity = reader.need_direction("a direction").unit;
    } else {
        read_load(reader);
    }
    reader.finish();
}

/// Gives each body its place in the structure.
std::vector<Instance*> list_elements(Context& context) {
    std::vector<Instance*> elements;
    std::vector<std::pair<Instance*, Body::Kind>> bodies;
    std::size_t links = 0;
    for (Instance& instance : context.scope.instances) {
        if (instance.model == nullptr && instance.is_live()) {
            elements.push_back(&instance);
            links += instance.kind() == std::string_view("link") ? 1U : 0U;
            if (const auto kind = body_kind(instance)) {
                bodies.emplace_back(&instance, *kind);
            }
        }
    }
    // A large truss would spend much of its time moving these as they grow.
    Structure& structure = context.out.structure;
    structure.bodies.reserve(bodies.size());
    structure.members.reserve(links);
    context.system.symbols.reserve(context.system.symbols.size() + context.scope.bindings().size() + elements.size());
    for (const auto& [instance, kind] : bodies) {
        instance->body = structure.bodies.size();
        structure.bodies.push_back({kind, instance->name, script_span(instance->statement->span, instance->env)});
    }
    return elements;
}

} // namespace

void build_mechanics(Context& context) {
    const std::vector<Instance*> elements = list_elements(context);
    bool sound = context.mechanics != Context::Mechanics::failed;
    const Instance* gravity_source = nullptr;
    for (Instance* instance : elements) {
        const Scoped domain(context.domain, {});
        instance->failed = instance->failed || !context.attempt(instance->statement->span, instance->env, [&] {
            read_element(context, *instance, gravity_source);
        });
        context.system.relations.insert(context.system.relations.end(), context.domain.begin(), context.domain.end());
        sound = sound && !instance->failed;
    }
    if (context.discoveries.spatial != context.out.structure.spatial) {
        sound = false;
    }
    sound = sound && (elements.empty() || context.attempt(elements[0]->statement->span, {}, [&] {
                write_equations(context.out.structure, context.results);
                context.mechanics = Context::Mechanics::written;
                for (const auto& work : context.after_mechanics) {
                    work();
                }
            }));
    if (!sound) {
        context.mechanics = Context::Mechanics::failed;
        for (const Instance* instance : elements) {
            spoil(context, *instance->statement, instance->env);
        }
    }
}

} // namespace mech
