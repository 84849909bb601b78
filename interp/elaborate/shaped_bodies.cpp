#include "elaborate/shaped_bodies.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/shape_fields.hpp"
#include "elaborate/shape_use.hpp"
#include "elaborate/shape_values.hpp"
#include "mechanics/elements/fields.hpp"
#include "shapes/moments.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

bool may_have_shape(const Instance& body) {
    return body.spec != nullptr && body.spec->body == Body::Kind::rigid;
}

std::optional<Expr> number_of(Context& context, const Instance& body, const FieldSpec& field) {
    const auto given = property_of(context, body, field);
    return given ? std::optional(as_scalar(context, *given).value) : std::nullopt;
}

bool has_densities(const shapes::Shape& shape) {
    return std::any_of(shape.parts.begin(), shape.parts.end(),
                       [](const shapes::Part& part) { return part.material.density.has_value(); });
}

/// The body's own density is that of the parts that have none.
shapes::Weighting densities_of(Context& context, const Instance& body) {
    return [&body, own = number_of(context, body, fields::density)](const shapes::Material& material) {
        if (!material.density && !own) {
            fail(Code::missing, body.statement->span, fmt::format("some parts of `{}` have no density", body.name),
                 "give each a `density` with `made_of`, or give the body one for the rest");
        }
        return material.density ? *material.density : *own;
    };
}

std::optional<Expr> mass_of(Context& context, const Instance& body) {
    const auto given = property_of(context, body, fields::shape);
    const auto density = number_of(context, body, fields::density);
    const auto thickness = number_of(context, body, fields::thickness);
    const Span& span = body.statement->span;
    if (!given) {
        if (density || thickness) {
            fail(Code::missing, span,
                 fmt::format("`{}` has a {} but no shape", body.name, density ? "density" : "thickness"),
                 "add one, as in `shape: rectangle((0, 0), (2, 1) m)`");
        }
        return std::nullopt;
    }
    const Area& area = as_area(*given);
    const bool is_solid = area.shape->is_revolved;
    if (is_solid && thickness) {
        fail(Code::duplicate, span, "a solid of revolution has no `thickness`", "leave it out");
    }
    const bool is_weighed = property_of(context, body, fields::weight) || property_of(context, body, fields::mass);
    if (!density && (!has_densities(*area.shape) || is_weighed)) {
        return std::nullopt;
    }
    if (!is_solid && !thickness) {
        fail(Code::missing, span, fmt::format("`{}` needs a `thickness`, for its density to give it a mass", body.name),
             "add one, as in `thickness: 10 mm`; to solve for it, give it a name");
    }
    if (!has_densities(*area.shape)) {
        const Value bulk = shape_field(context, area, is_solid ? "volume" : "area", given->span).value();
        return density.value() * thickness.value_or(1) * bulk.as<Scalar>()->value;
    }
    ShapeUse use(context, area, given->span);
    const shapes::Weighting weight = densities_of(context, body);
    const Expr mass = is_solid ? volume_of(use.reasoner, use.shape, weight) : *thickness * area_of(use.shape, weight);
    return use.enforce() * mass;
}

} // namespace

std::optional<Vec> centre_from_shape(Context& context, const Instance& body) {
    const auto given = may_have_shape(body) ? property_of(context, body, fields::shape) : std::nullopt;
    if (!given) {
        return std::nullopt;
    }
    const Scoped in_branch(context.in_branch, false);
    ShapeUse use(context, as_area(*given), given->span);
    const shapes::Shape& shape = use.shape;
    const shapes::Weighting weight = has_densities(shape) ? densities_of(context, body) : shapes::Weighting{};
    const Vec centre = shape.is_revolved ? centre_of_volume(shape, weight) : centre_of(shape, weight);
    context.discoveries.spatial = context.discoveries.spatial || shape.is_in_space;
    return use.enforce() * centre;
}

std::optional<Expr> from_density(Context& context, const Instance& body, const FieldSpec& field) {
    if (!may_have_shape(body) || (&field != &fields::mass && &field != &fields::weight)) {
        return std::nullopt;
    }
    const std::string path = fmt::format("{}.{}", body.name, field.name);
    if (const auto known = context.shapes.from_density.find(path); known != context.shapes.from_density.end()) {
        return known->second;
    }
    const Scoped in_branch(context.in_branch, false);
    auto value = &field == &fields::mass ? mass_of(context, body) : from_density(context, body, fields::mass);
    if (!value) {
        return std::nullopt;
    }
    if (&field == &fields::weight) {
        value = *value * gravity(context, body.statement->span);
    }
    // One that the script states too has its symbol already.
    if (!property_of(context, body, field)) {
        Symbol symbol{path, body.statement->span};
        symbol.field = {body.part, &field};
        const Expr named = context.new_symbol(std::move(symbol), {field.dimension()}).value;
        context.system.define(named.id(), *value);
        value = named;
    }
    return context.shapes.from_density.emplace(path, *value).first->second;
}

} // namespace mech
