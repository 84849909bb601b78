#include "figure/scene.hpp"

#include "math/errors.hpp"

#include <algorithm>

namespace mech::figure {

bool is_drawable(const Structure& structure) {
    constexpr std::size_t most_elements = 400;
    std::size_t count = structure.supports.size() + structure.members.size() + structure.contacts.size();
    for (const Body& body : structure.bodies) {
        count += 1 + static_cast<std::size_t>(std::count_if(body.loads.begin(), body.loads.end(), [](const Load& load) {
                     return load.source == Load::Source::applied;
                 }));
    }
    return !structure.bodies.empty() && count <= most_elements &&
           std::all_of(structure.ropes.begin(), structure.ropes.end(), [](const Rope& rope) {
               return std::all_of(rope.spans.begin(), rope.spans.end(),
                                  [](const Rope::Straight& span) { return span.direction.has_value(); });
           });
}

Scene::Scene(const Tidier& tidier, const Typesetter& typesetter)
    : tidy(tidier), type(typesetter), structure(typesetter.elaborated.structure), solids(structure.bodies.size()) {
    const auto start_afresh = [&] {
        numbers_.emplace([this](SymbolId id) { return stand_in(id); }, Substitution::Constants::numeric);
    };
    start_afresh();
    std::vector<Place> places;
    double largest_radius = 0;
    for (std::size_t i = 0; i < solids.size(); ++i) {
        const std::vector<Place> own = points_of(i);
        places.insert(places.end(), own.begin(), own.end());
        if (const auto& outline = structure.bodies[i].outline) {
            for (const Loop& loop : loops_of(*this, *outline)) {
                places.insert(places.end(), loop.places.begin(), loop.places.end());
            }
        }
        const std::optional<Wheel>& wheel = structure.bodies[i].wheel;
        largest_radius = std::max(largest_radius, number(wheel ? wheel->radius.value_or(0) : 0).value_or(0));
    }
    double extent = 0;
    for (const Place& a : places) {
        extent = std::max({extent, (a - places.front()).length(), (a - places.back()).length()});
    }
    unit = extent + largest_radius > 0 ? std::max(0.6 * extent, (extent > 0 ? 1.6 : 5) * largest_radius) : 1;
    may_guess_ = true;
    start_afresh();
    guess_directions();
    start_afresh();
    lay_out(*this);
    shape_solids(*this);
}

std::optional<Expr> Scene::stand_in(SymbolId id) const {
    if (id >= type.system.symbols.size()) {
        return std::nullopt;
    }
    const Symbol& symbol = type.system.symbols[id];
    if (const auto value = symbol.role != Role::bound ? tidy.scenario.value(id) : std::nullopt) {
        return *value;
    }
    if (symbol.definition || !may_guess_ || symbol.role == Role::bound) {
        return symbol.definition;
    }
    if (symbol.role == Role::omitted) {
        return guesses_.contains(id) ? std::optional<Expr>(Number::from_double(guesses_.at(id))) : std::nullopt;
    }
    const bool ends_a_beam = std::any_of(structure.bodies.begin(), structure.bodies.end(), [&](const Body& body) {
        return body.ends && std::any_of((*body.ends)[1].begin(), (*body.ends)[1].end(),
                                        [&](const Expr& e) { return contains(e, id); });
    });
    // No two alike, and none a round share of anything.
    const double share = 0.61 + 0.043 * (id % 5);
    return Number::from_double(symbol.dimension == dimensions::length() ? unit * (ends_a_beam ? 2 + share : share)
                                                                        : share);
}

void Scene::guess_directions() {
    const auto hangs = [&](const Attachment& end) {
        return end.body && structure.bodies[*end.body].weight && !structure.bodies[*end.body].wheel;
    };
    for (const Rope& rope : structure.ropes) {
        double angle = rope.ends && hangs((*rope.ends)[0]) ? pi / 2 : 0;
        for (std::size_t i = 0; i < rope.spans.size(); ++i) {
            const Direction& way = rope.spans[i].direction.value();
            if (i > 0) {
                angle +=
                    rope.wraps[i - 1].sense * (rope.ends ? pi / 2 : 2 * pi / static_cast<double>(rope.spans.size()));
            }
            angle = i + 1 == rope.spans.size() && rope.ends && hangs((*rope.ends)[1]) ? -pi / 2 : angle;
            if (const auto known = place(way.unit)) {
                angle = std::atan2(known->y, known->x);
            }
            for (const SymbolId id : symbols_of(way.unit[0])) {
                if (type.system.symbols[id].role == Role::omitted && type.system.symbols[id].dimension.is_plain()) {
                    guesses_.emplace(id, rope.is_fastened(i) ? pi : angle);
                }
            }
        }
    }
}

std::optional<double> Scene::number(const Expr& e) const {
    try {
        const Expr value = numbers_.value()(e);
        constexpr double largest = 1e100;
        if (value.is_number() && std::abs(value.value().to_double()) < largest) {
            return value.value().is_zero() ? 0 : value.value().to_double();
        }
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::optional<Place> Scene::place(const std::optional<Vec>& point) const {
    if (!point) {
        return std::nullopt;
    }
    const auto x = number((*point)[0]);
    const auto y = number((*point)[1]);
    const auto z = number((*point)[2]);
    return x && y && z ? std::optional(Place{*x, *y, *z}) : std::nullopt;
}

std::optional<Place> Scene::place(const Attachment& attachment) const {
    const auto stated = place(attachment.point);
    return stated || !attachment.body ? stated : solids[*attachment.body].centre;
}

Place Scene::place(const Contact& contact) const {
    const std::size_t body = contact.on.body ? *contact.on.body : contact.other.value_or(0);
    const Place at = place(contact.on.point).value_or(solids[body].centre);
    const bool is_at_centre = (at - solids[body].centre).length() < 1e-6 * unit && !contact.far_edge;
    return is_at_centre ? rim(body, (contact.on.body ? -1 : 1) * direction(contact.normal)) : at;
}

std::vector<Place> Scene::points_of(std::size_t index) const {
    const Body& body = structure.bodies[index];
    std::vector<Place> points;
    const auto add = [&](const std::optional<Vec>& point) {
        const auto at = place(point);
        if (at && std::none_of(points.begin(), points.end(),
                               [&](Place other) { return (other - *at).length() <= 1e-9 * at->length(); })) {
            points.push_back(*at);
        }
    };
    for (std::size_t side = 0; body.ends && side < 2; ++side) {
        add(body.ends->at(side));
    }
    for (const Load& load : body.loads) {
        add(load.point);
        add(load.far_edge);
    }
    for (const LineLoad& load : body.line_loads) {
        add(load.from);
        add(load.to);
    }
    add(body.centre);
    return points;
}

Place Scene::rim(std::size_t body, Place way) const {
    const Solid& solid = solids[body];
    double reach = solid.form == Solid::Form::block ? 3 * block_size() : solid.radius;
    for (std::size_t i = 0; solid.form == Solid::Form::block && i < solid.outline.size(); ++i) {
        const Place edge = solid.outline[(i + 1) % solid.outline.size()] - solid.outline[i];
        const Place outward = cross(edge, solid.axis).unit();
        if (dot(outward, way) > 1e-9) {
            reach = std::min(reach, dot(solid.outline[i] - solid.centre, outward) / dot(outward, way));
        }
    }
    return solid.centre + (reach < 3 * block_size() || solid.form != Solid::Form::block ? reach : 0) * way;
}

Math Scene::label(const Expr& e, const Dimension& dimension) const {
    constexpr std::uint32_t longest = 14;
    try {
        Expr shown = tidy.with_geometry_folded(e);
        shown = shown.size() > longest ? Expr(type.system.constant(e).value_or(0)) : shown;
        return shown.is_zero() ? Math{} : type.expression(shown, dimension);
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return {};
}

View::View(const Scene& scene, const std::vector<Place>& places, Point size, double largest) {
    if (scene.structure.spatial) {
        const Point toward{-0.55, -0.42};
        const bool is_z_up = std::abs(scene.direction(scene.structure.gravity).z) > 0.9;
        axes_ =
            is_z_up ? std::array<Point, 3>{{toward, {1, 0}, {0, 1}}} : std::array<Point, 3>{{{1, 0}, {0, 1}, toward}};
    }
    origin_ = places.empty() ? Place{} : places[0];
    Box box;
    for (const Place& place : places) {
        box.add(projected(place - origin_));
    }
    scale = std::min({largest, size.x / box.size().x, size.y / box.size().y});
}

Point View::projected(Place place) const {
    return place.x * axes_[0] + place.y * axes_[1] + place.z * axes_[2];
}

} // namespace mech::figure
