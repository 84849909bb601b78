// Particles and rigid bodies, and the weight and inertia of every kind of body.
#include "mechanics/assembly.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"

namespace mech {
namespace {

constexpr FieldSpec acceleration{"acceleration", dimensions::acceleration, "a", "acceleration of {0}",
                                 "A vector. The body does not turn as it accelerates."};

void read_body(ElementReader& reader) {
    reader.own_body().centre = reader.position_of(reader.element.part);
    reader.take("at");
    reader.read_weight(&acceleration);
}

void read_rigid_body(ElementReader& reader) {
    reader.own_body().outline = reader.shape(fields::shape);
    reader.amount(fields::thickness);
    reader.amount(fields::density);
    read_body(reader);
}

void add_weight_and_inertia(const Assembly& assembly, Body& body) {
    std::optional<Vec> centre;
    if (body.has_extent()) {
        centre = body.centre ? *body.centre : assembly.omitted_point(body);
    }
    if (body.weight && body.ends) {
        const auto& [from, to] = *body.ends;
        const SymbolId distance = assembly.system.add({"s", body.span, Role::bound, dimensions::length()}).id();
        body.line_loads.push_back({from, to, assembly.structure.gravity, *body.weight / norm(to - from), distance});
    } else if (body.weight) {
        body.loads.push_back({Load::Source::weight, body.part, centre, *body.weight * assembly.structure.gravity});
    }
    if (body.inertia) {
        body.loads.push_back({Load::Source::inertia, body.part, centre, -*body.inertia});
    }
}

void add_weights(const Assembly& assembly) {
    for (Body& body : assembly.structure.bodies) {
        if (body.weight || body.inertia) {
            add_weight_and_inertia(assembly, body);
        }
    }
}

} // namespace

Family body_family() {
    ElementSpec particle{.keyword = "particle",
                         .pattern = "particle P [at p]",
                         .example = "particle P at (0, 0) with weight: 10 N",
                         .help = "A body whose size does not matter, so that all its forces meet.",
                         .clauses = {"at"},
                         .properties = weight_properties(),
                         .results = {{&fields::position, ResultSpec::Position{}}},
                         .read = read_body,
                         .body = Body::Kind::particle};
    particle.properties.push_back({&acceleration, PropertySpec::Form::vector});

    ElementSpec rigid = particle;
    rigid.keyword = "body";
    rigid.pattern = "body B [at centre_of_gravity]";
    rigid.example = "body B at (1, 2) m with weight: 10 N";
    rigid.help = "A rigid body. What acts on it says where.";
    rigid.properties.insert(rigid.properties.end(),
                            {{.field = &fields::shape, .is_shape = true}, {&fields::thickness}, {&fields::density}});
    rigid.read = read_rigid_body;
    rigid.body = Body::Kind::rigid;
    return {{std::move(particle), std::move(rigid)}, add_weights};
}

Family gravity_family() {
    return {
        {{.keyword = "gravity",
          .pattern = "gravity direction",
          .example = "gravity along -z_axis",
          .help = "The way that every weight acts, which is otherwise down.",
          .clauses = {"along"},
          .read = [](ElementReader& reader) { reader.structure.gravity = reader.need_direction("a direction").unit; },
          .sets = "the direction of gravity"}}};
}

} // namespace mech
