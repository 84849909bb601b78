// The whole problem, as its statement would show it.
#include "figure/arrows.hpp"
#include "figure/marks.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/spec.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::figure {
namespace {

using typeset::Ink;
using Form = Solid::Form;

/// Past this many, the names of members would hide the structure.
constexpr std::size_t most_named = 16;

std::span<const Outline::Point> named_points(const Scene& scene) {
    constexpr std::size_t most_points = 40;
    const std::vector<Outline::Point>& points = scene.type.elaborated.outline.points;
    return std::span(points).first(points.size() <= most_points ? points.size() : 0);
}

View view_of(const Scene& scene) {
    std::vector<Place> places;
    for (const Solid& solid : scene.solids) {
        const std::vector<Place> own = extent_of(solid);
        places.insert(places.end(), own.begin(), own.end());
    }
    std::vector<Bar> bars = scene.members;
    for (const std::vector<Bar>& spans : scene.spans) {
        bars.insert(bars.end(), spans.begin(), spans.end());
    }
    for (const Bar& bar : bars) {
        places.insert(places.end(), bar.begin(), bar.end());
    }
    for (const Outline::Point& point : named_points(scene)) {
        if (const auto place = scene.place(point.place)) {
            places.push_back(*place);
        }
    }
    const bool has_blocks =
        std::any_of(scene.solids.begin(), scene.solids.end(), [](const Solid& s) { return s.form == Form::block; });
    const double room =
        std::clamp(std::sqrt(static_cast<double>(scene.solids.size()) / 2), scene.structure.spatial ? 1.4 : 1.0, 1.7);
    return {scene, places, Point{scene.structure.spatial ? 280 : 170 + 40 * room, 115 * room},
            (has_blocks ? 110 : 170 * room) / scene.unit};
}

class Painter {
public:
    explicit Painter(const Scene& scene) : scene_(scene), structure_(scene.structure), view_(view_of(scene)) {}

    Drawing run() {
        for (std::size_t i = 0; i < structure_.members.size(); ++i) {
            draw_member(structure_.members[i], scene_.members[i]);
        }
        std::vector<std::size_t> order;
        order.reserve(structure_.bodies.size());
        for (std::size_t i = 0; i < structure_.bodies.size(); ++i) {
            order.push_back(i);
        }
        // Bars lie behind wheels, and a small wheel before a large one.
        std::stable_sort(order.begin(), order.end(),
                         [&](std::size_t a, std::size_t b) { return depth_of(a) > depth_of(b); });
        for (const std::size_t i : order) {
            draw_solid(canvas_, view_, scene_.solids[i]);
        }
        for (std::size_t i = 0; i < structure_.ropes.size(); ++i) {
            draw_rope(structure_.ropes[i], scene_.spans[i]);
        }
        for (const Contact& contact : structure_.contacts) {
            draw_contact(contact);
        }
        for (const Support& support : structure_.supports) {
            draw_support(support);
        }
        for (std::size_t i = 0; i < structure_.bodies.size(); ++i) {
            draw_details(i);
        }
        draw_points();
        draw_dimensions(canvas_, scene_, view_);
        if (structure_.spatial) {
            draw_axes(canvas_, view_, true);
        }
        return canvas_.finish("situation", alt());
    }

private:
    void draw_points() {
        const Point middle = canvas_.bounds().middle();
        for (const Outline::Point& point : named_points(scene_)) {
            if (const auto place = scene_.place(point.place)) {
                canvas_.circle(view_(*place), 1.3, {0.3, Ink::black});
                canvas_.label(explain::typeset_name(point.name), view_(*place), (view_(*place) - middle).unit());
            }
        }
    }

    [[nodiscard]] double depth_of(std::size_t body) const {
        const Solid& solid = scene_.solids[body];
        return solid.form == Form::wheel ? solid.radius : (solid.form == Form::joint ? -1 : HUGE_VAL);
    }

    /// A line that ends on a block stops at its edge.
    [[nodiscard]] Point end_of(const Attachment& end, Place at, Place toward) const {
        const bool is_central = end.body && scene_.solids[*end.body].form == Form::block &&
                                (at - scene_.solids[*end.body].centre).length() < 1e-6 * scene_.unit;
        return view_(is_central ? scene_.rim(*end.body, (toward - at).unit()) : at);
    }

    void draw_member(const Member& member, const Bar& bar) {
        const Point from = end_of(member.ends[0], bar[0], bar[1]);
        const Point to = end_of(member.ends[1], bar[1], bar[0]);
        member.is_spring ? draw_spring(canvas_, from, to) : canvas_.line({from, to}, {2});
        for (const auto& [end, at, other] :
             {std::tuple(member.ends[0], from, to), std::tuple(member.ends[1], to, from)}) {
            if (!end.body) {
                member.is_spring ? draw_wall(canvas_, at, (at - other).unit(), 8)
                                 : draw_pin(canvas_, at, (at - other).unit(), 8);
            }
        }
        if (member.direction) {
            mark_direction(canvas_, scene_, member.direction->unit, from, (to - from).unit());
        }
        if (structure_.members.size() <= most_named) {
            canvas_.label(scene_.label(member.part),
                          0.5 * (from + to) + (member.is_spring ? 4 : 0) * (to - from).unit().left(),
                          (to - from).left());
        }
    }

    void draw_wrap(const Rope& rope, const std::vector<Bar>& spans, std::size_t i) {
        const Rope::Wrap& wrap = rope.wraps[i];
        const Solid& wheel = scene_.solids[wrap.pulley];
        const Place on = (spans[i][1] - wheel.centre).unit();
        const Place off = (spans[(i + 1) % spans.size()][0] - wheel.centre).unit();
        double angle =
            std::fmod(wrap.sense * std::atan2(dot(cross(on, off), wheel.axis), dot(on, off)) + 2 * pi + 1e-9, 2 * pi);
        angle += wrap.by && scene_.number(*wrap.by).value_or(0) >= 2 * pi ? 2 * pi : 0;
        std::vector<Point> points;
        for (const Place place : round_wheel(wheel, on, wrap.sense * angle)) {
            points.push_back(view_(place));
        }
        const Point middle = points[points.size() / 2];
        canvas_.line(std::move(points), {1.5});
        if (wrap.by) {
            const Expr by = scene_.tidy(*wrap.by);
            canvas_.label(
                row({by.is(Op::symbol) ? Math{} : typeset::word("wrap "), scene_.type.expression(by, {}, {}, true)}),
                middle, middle - view_(wheel.centre));
        }
    }

    void draw_rope(const Rope& rope, const std::vector<Bar>& spans) {
        std::array<Point, 2> longest;
        for (std::size_t i = 0; i < spans.size(); ++i) {
            std::array<Point, 2> ends{view_(spans[i][0]), view_(spans[i][1])};
            const Point way = (ends[1] - ends[0]).unit();
            for (std::size_t side = 0; rope.ends && side < 2; ++side) {
                const Attachment& end = rope.ends->at(side);
                if (i == (side == 0 ? 0 : spans.size() - 1)) {
                    ends.at(side) = end_of(end, spans[i].at(side), spans[i].at(1 - side));
                    end.body ? canvas_.circle(ends.at(side), 1.2, {0.5, Ink::black})
                             : draw_wall(canvas_, ends.at(side), side == 0 ? -way : way, 7);
                }
            }
            canvas_.line({ends[0], ends[1]}, {1.5});
            if (rope.spans[i].is_stated_by_angle && !rope.is_fastened(i)) {
                mark_direction(canvas_, scene_, rope.spans[i].direction.value().unit,
                               ends[0] + 0.2 * (ends[1] - ends[0]), way);
            }
            longest = (ends[1] - ends[0]).length() > (longest[1] - longest[0]).length() + 1e-6 ? ends : longest;
        }
        for (std::size_t i = 0; i < rope.wraps.size(); ++i) {
            draw_wrap(rope, spans, i);
        }
        const Point middle = 0.5 * (longest[0] + longest[1]);
        const Point way = (longest[1] - longest[0]).unit();
        const Point side = dot(way.left(), middle - canvas_.bounds().middle()) >= 0 ? way.left() : -way.left();
        if (rope.motion != 0) {
            canvas_.arrow({middle + 5 * side - 9 * rope.motion * way, middle + 5 * side + 9 * rope.motion * way}, 0.5);
        }
        canvas_.label(scene_.label(rope.part), middle + (rope.motion != 0 ? 6 : 0) * side, side);
    }

    void draw_contact(const Contact& contact) {
        const Point near = view_(scene_.place(contact));
        const Point far =
            contact.far_edge ? view_(scene_.place(contact.far_edge).value_or(scene_.place(contact))) : near;
        const Point down = (contact.on.body ? -1 : 1) * view_.way(scene_.direction(contact.normal));
        const Point uphill = down.left().y >= 0 ? down.left() : -down.left();
        const Solid& solid = scene_.solids[contact.on.body ? *contact.on.body : contact.other.value_or(0)];
        const Point middle = 0.5 * (near + far) + (solid.form == Form::frame ? 3.2 : 0) * down;
        // A wall stops short of whatever else the block rests on.
        const bool is_hemmed =
            std::abs(down.y) < 0.1 &&
            std::any_of(structure_.contacts.begin(), structure_.contacts.end(), [&](const Contact& other) {
                return other.on.body && other.other &&
                       (other.on.body == contact.on.body || other.other == contact.on.body);
            });
        const double size = view_.scale * scene_.block_size();
        const double half = 0.5 * (far - near).length() +
                            (solid.form != Form::block ? 18 : (is_hemmed ? 0.75 * size : 2.1 * size + 12));
        const bool is_on_ground = !contact.on.body || !contact.other;
        if (is_on_ground) {
            canvas_.hatch(middle - half * uphill, middle + half * uphill, down);
        }
        // The angle of an incline is at its foot.
        mark_direction(canvas_, scene_, contact.normal, is_on_ground ? middle - half * uphill : middle, uphill);
        canvas_.label(scene_.label(contact.part), middle + (is_on_ground ? 4 * down + 0.4 * half * uphill : Point{}),
                      is_on_ground ? down : uphill);
    }

    [[nodiscard]] Point clearest(Point at, std::initializer_list<Point> ways) const {
        return *std::min_element(ways.begin(), ways.end(), [&](Point a, Point b) {
            return canvas_.clutter(at + 6 * a, at + 20 * a) < canvas_.clutter(at + 6 * b, at + 20 * b);
        });
    }

    /// The way to the wall that a body is built into: on from the bar that ends there.
    [[nodiscard]] Point way_to_wall(const Support& support, Point at, Point otherwise) const {
        for (const Bar& bar : scene_.solids[support.on.body.value_or(0)].bars) {
            for (std::size_t side = 0; side < 2; ++side) {
                if ((view_(bar.at(side)) - at).length() < 1e-3) {
                    otherwise = (at - view_(bar.at(1 - side))).unit();
                }
            }
        }
        return otherwise;
    }

    /// Returns the way to the ground that it stands on.
    Point draw_sign(const Support& support, Point at) {
        using Sign = Support::Sign;
        const Point way = view_.way(scene_.direction(support.axis));
        Point down = clearest(at, {{0, -1}, {-1, 0}, {0, 1}, {1, 0}});
        switch (support.sign) {
        case Sign::pin:
            support.other ? canvas_.circle(at, 2.2, {0.8, Ink::white}) : draw_pin(canvas_, at, down);
            break;
        case Sign::roller:
            down = -way;
            support.other ? canvas_.circle(at, 3, {0.8, Ink::white}) : draw_roller(canvas_, at, down);
            mark_direction(canvas_, scene_, support.axis, at, way);
            break;
        case Sign::slider:
            draw_slider(canvas_, at, way);
            mark_direction(canvas_, scene_, support.axis, at, way);
            break;
        case Sign::bearing:
            draw_bearing(canvas_, at, way);
            break;
        case Sign::wall:
            if (support.other) {
                canvas_.circle(at, 2.2, {0.8, Ink::black});
                break;
            }
            down = way_to_wall(support, at, down);
            canvas_.polygon({at + 4 * down.left(), at + 4 * (down + down.left()), at + 4 * (down - down.left()),
                             at - 4 * down.left()},
                            {0.1, Ink::white, Ink::white});
            draw_wall(canvas_, at, down);
            break;
        }
        return down;
    }

    void draw_support(const Support& support) {
        const Point at = view_(scene_.place(support.on).value_or(Place{}));
        const Point down = draw_sign(support, at);
        canvas_.label(scene_.label(support.part), at, -down - 0.6 * down.left());
    }

    void draw_axle(const Body& body, const Solid& solid) {
        const Wheel& wheel = body.wheel.value();
        const Point centre = view_(solid.centre);
        const double radius = view_.scale * solid.radius;
        if (!wheel.carrier && radius > 11) {
            draw_pin(canvas_, centre, {0, -1}, std::min(9.0, 0.36 * radius));
        } else if (!wheel.carrier) {
            canvas_.circle(centre, 1.6, {0.5, Ink::black});
        } else if (const Solid& carrier = scene_.solids[*wheel.carrier];
                   carrier.form == Form::block || carrier.form == Form::joint) {
            canvas_.line({centre, end_of({wheel.carrier}, carrier.centre, solid.centre)}, {2});
            canvas_.circle(centre, 1.5, {0.8, Ink::white});
        }
        if (wheel.motion == Motion::cw || wheel.motion == Motion::ccw) {
            const Point x = view_(solid.centre + cross({0.3, 0.5, 0.8}, solid.axis)) - centre;
            const Point y = view_(solid.centre + cross(solid.axis, cross({0.3, 0.5, 0.8}, solid.axis))) - centre;
            const int sense = (wheel.motion == Motion::ccw) == (cross(x, y) > 0) ? 1 : -1;
            draw_turn(canvas_, centre, radius > 14 ? 0.66 * radius : radius + 7, sense, {0, -1});
        }
    }

    /// "200 lb", or the name that the script gives it.
    [[nodiscard]] Math weight_of(const Body& body) const {
        for (const FieldSpec* field : {&fields::weight, &fields::mass}) {
            if (const auto id = scene_.type.names.symbol(body.part, *field)) {
                const Symbol& symbol = scene_.type.system.symbols[*id];
                return symbol.written != nullptr && explain::is_bare_value(*symbol.written)
                           ? scene_.type.written(*symbol.written)
                           : scene_.type.symbol(*id);
            }
        }
        return {};
    }

    void draw_details(std::size_t index) {
        const Body& body = structure_.bodies[index];
        const Solid& solid = scene_.solids[index];
        const Point centre = view_(solid.centre);
        if (body.wheel) {
            draw_axle(body, solid);
        }
        draw_line_loads(canvas_, scene_, view_, body);
        for (const Arrow& arrow : arrows_on(scene_, index)) {
            if (arrow.source == Load::Source::applied ||
                (arrow.source == Load::Source::weight && solid.form != Form::block)) {
                draw_arrow(canvas_, scene_, view_, index, arrow);
            }
        }
        const Math name = scene_.label(body.part);
        const Point away = centre - canvas_.bounds().middle();
        if (solid.form == Form::block) {
            const Math weight = weight_of(body);
            const bool fits = width_of(name) * typeset::label_size < 2 * view_.scale * scene_.block_size();
            const Point side = clearest(centre, {{away.x < 0 ? -1.0 : 1.0, 0}, {0, 1}, {0, -1}});
            canvas_.label_at(fits ? name : Math{}, centre);
            canvas_.label(fits ? weight : row({name, weight.empty() ? Math{} : typeset::word(", "), weight}),
                          view_(scene_.rim(index, {side.x, side.y, 0})), side);
        } else if (solid.form == Form::frame) {
            const Bar& bar = *std::max_element(solid.bars.begin(), solid.bars.end(), [](const Bar& a, const Bar& b) {
                return (a[1] - a[0]).length() < (b[1] - b[0]).length();
            });
            const Point along = view_.way(bar[1] - bar[0]);
            canvas_.label(name, view_(bar[0] + 0.55 * (bar[1] - bar[0])),
                          along.x + 0.5 * along.y > 0 ? along.left() : -along.left());
        } else if (solid.form == Form::plate || solid.form == Form::disc || solid.form == Form::shaped) {
            canvas_.label(name, centre, {0, 1});
        } else {
            const bool is_locked = body.wheel && body.wheel->motion == Motion::locked && !body.wheel->carrier;
            const Point way = (away.length() > 1 ? away.unit() + Point{0, 0.5} : Point{1, 1}).unit();
            canvas_.label(is_locked ? row({name, typeset::word(" (locked)")}) : name,
                          centre + (structure_.spatial ? 0.7 : 1) * view_.scale * solid.radius * way, way);
        }
    }

    [[nodiscard]] std::string alt() const {
        std::vector<std::string> parts;
        for (const PartId id : scene_.type.elaborated.outline.parts) {
            const Part& part = scene_.type.system.parts[id];
            if (part.element != nullptr && part.element->sets.empty()) {
                parts.push_back(part.is_named ? part.kind() + " " + part.name
                                              : fmt::format("a {}", part.element->title()));
            }
        }
        return fmt::format("The situation, with {}.", listed(parts, 14));
    }

    const Scene& scene_;
    const Structure& structure_;
    View view_;
    Canvas canvas_;
};

} // namespace

std::optional<Drawing> situation(const Tidier& tidy, const Typesetter& type) {
    if (!is_drawable(type.elaborated.structure)) {
        return std::nullopt;
    }
    const Scene scene(tidy, type);
    return Painter(scene).run();
}

} // namespace mech::figure
