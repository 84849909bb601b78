#include "figure/arrows.hpp"

#include "figure/marks.hpp"
#include "math/calculus.hpp"

#include <algorithm>
#include <climits>
#include <fmt/format.h>

namespace mech::figure {
namespace {

using Kind = Arrow::Kind;
using Source = Load::Source;

class Gatherer {
public:
    Gatherer(const Scene& scene, std::size_t body) : scene_(scene), index_(body), body_(scene.structure.bodies[body]) {}

    std::vector<Arrow> run() {
        for (const Load& load : body_.loads) {
            source_ = load.source;
            at_ = scene_.place(load.point).value_or(scene_.solids[index_].centre);
            if (load.source == Source::weight) {
                add(Kind::pull, body_.weight.value(), scene_.structure.gravity);
            } else if (load.source == Source::applied || load.source == Source::inertia) {
                add_applied(load);
            } else if (load.source != Source::rope && load.source != Source::contact) {
                add_unknowns(load.force, dimensions::force(), load.source == Source::member ? Kind::pull : Kind::push);
                add_unknowns(load.couple, dimensions::moment(), Kind::couple);
            }
        }
        if (body_.weight && body_.ends) {
            source_ = Source::weight;
            at_ = scene_.solids[index_].centre;
            add(Kind::pull, *body_.weight, scene_.structure.gravity);
        }
        source_ = Source::contact;
        for (const Contact& contact : scene_.structure.contacts) {
            if (contact.on.body == index_ || contact.other == index_) {
                add_contact(contact);
            }
        }
        source_ = Source::rope;
        for (std::size_t i = 0; i < scene_.structure.ropes.size(); ++i) {
            add_rope(scene_.structure.ropes[i], scene_.spans[i]);
        }
        return std::move(arrows_);
    }

private:
    void add(Kind kind, const Expr& size, const Vec& way, Place outward = {}, bool has_angle = false) {
        // Friction is turned round here if it acts the other way.
        const bool is_reversed = scene_.tidy(size).op() != Op::sum && looks_negative(scene_.tidy(size));
        const Math label =
            scene_.label(is_reversed ? -size : size, kind == Kind::couple ? dimensions::moment() : dimensions::force());
        const Place unit = (is_reversed ? -1 : 1) * scene_.direction(way);
        if (!scene_.tidy(size).is_zero() && unit.length() > 0) {
            arrows_.push_back({kind, source_, label, at_, unit, outward, has_angle ? std::optional(way) : std::nullopt,
                               scene_.tidy(is_reversed ? -size : size)});
        }
    }

    void add_applied(const Load& load) {
        const bool is_couple = load.force == Vec{};
        const Vec& whole = is_couple ? load.couple : load.force;
        if (load.size && !load.size->is_zero()) {
            return add(is_couple ? Kind::couple : Kind::push, *load.size, (1 / *load.size) * whole, {}, !is_couple);
        }
        for (std::size_t i = 0; i < 3; ++i) {
            Vec axis;
            axis.at(i) = 1;
            add(is_couple ? Kind::couple : Kind::push, whole.at(i), axis);
        }
    }

    void add_unknowns(const Vec& vector, const Dimension& dimension, Kind kind) {
        const std::vector<SymbolId> ids = symbols_in(vector);
        for (const SymbolId id : std::set(ids.begin(), ids.end())) {
            const Symbol& symbol = scene_.type.system.symbols[id];
            if (symbol.role == Role::result && symbol.field.spec != nullptr &&
                symbol.field.spec->dimension() == dimension) {
                add(kind, Expr::symbol(id),
                    {differentiate(vector[0], id), differentiate(vector[1], id), differentiate(vector[2], id)});
            }
        }
    }

    void add_contact(const Contact& contact) {
        const Expr side = contact.on.body == index_ ? 1 : -1;
        const Vec inward = side * contact.normal;
        const Place outward = -scene_.direction(inward);
        const Expr& normal = contact.normal_force;
        const Expr& far = contact.far_share;
        const bool is_block = scene_.solids[index_].form == Solid::Form::block && !contact.far_edge;
        const Place near = is_block ? scene_.rim(index_, outward) : scene_.place(contact);
        at_ = near;
        add(Kind::push, normal - far, inward, outward, true);
        at_ = scene_.place(contact.far_edge).value_or(near);
        add(Kind::push, far, inward, outward);
        at_ = 0.5 * (near + at_);
        const auto load = std::find_if(body_.loads.begin(), body_.loads.end(), [&](const Load& l) {
            return l.source == Source::contact && l.part == contact.part;
        });
        if (load == body_.loads.end() || !contact.friction.is_stated()) {
            return;
        }
        const Vec friction = load->force - normal * inward;
        if (contact.sliding) {
            add(Kind::shear, contact.friction.mu_k.value_or(0) * normal, (1 / normal) * friction, outward);
        } else if (scene_.structure.spatial) {
            add_unknowns(side * contact.traction, dimensions::force(), Kind::pull);
        } else {
            add(Kind::shear, contact.traction[0], side * cross(contact.normal, z_axis()), outward);
        }
    }

    void add_rope(const Rope& rope, const std::vector<Bar>& spans) {
        const auto pull = [&](std::size_t span, std::size_t side, const Expr& less) {
            at_ = spans[span].at(side);
            if (!rope.is_fastened(span)) {
                add(Kind::pull, rope.spans[span].tension - less,
                    Expr(side == 0 ? 1 : -1) * rope.spans[span].direction.value().unit, {}, true);
            }
        };
        for (std::size_t side = 0; rope.ends && side < 2; ++side) {
            if (rope.ends->at(side).body == index_) {
                pull(side == 0 ? 0 : spans.size() - 1, side, 0);
            }
        }
        for (std::size_t i = 0; i < rope.wraps.size(); ++i) {
            if (rope.wraps[i].pulley == index_) {
                pull(i, 1, rope.centrifugal.value_or(0));
                pull((i + 1) % spans.size(), 0, rope.centrifugal.value_or(0));
            }
        }
    }

    const Scene& scene_;
    std::size_t index_;
    const Body& body_;
    Source source_ = Source::applied;
    Place at_;
    std::vector<Arrow> arrows_;
};

void draw_couple(Canvas& canvas, const Scene& scene, const View& view, const Solid& solid, const Arrow& arrow) {
    const Point at = view(arrow.at);
    if (scene.structure.spatial) {
        // A moment in space is a vector with two heads, clear of the force that may lie along it.
        const Point way = view.way(arrow.way);
        const Point tail = at + (canvas.clutter(at + 8 * way, at + 30 * way) > 1 ? 9 : 0) * way.left() + 5 * way;
        canvas.arrow({tail, tail + 24 * way});
        canvas.arrow({tail + 18 * way, tail + 29 * way});
        return canvas.label(arrow.label, tail + 29 * way, way);
    }
    const double radius = solid.radius > 0 ? std::clamp(0.6 * view.scale * solid.radius, 11.0, 30.0) : 12;
    Point best{0, 1};
    int least = INT_MAX;
    for (const Point side : {Point{0, 1}, Point{1, 1}.unit(), Point{-1, 0}, Point{1, 0}, Point{0, -1}}) {
        const int clutter = canvas.clutter(at + 0.6 * radius * side, at + (radius + 6) * side);
        std::tie(least, best) = clutter < least ? std::pair(clutter, side) : std::pair(least, best);
    }
    draw_turn(canvas, at, radius, arrow.way.z > 0 ? 1 : -1, -best);
    canvas.label(arrow.label, at + radius * best, best);
}

} // namespace

std::vector<Arrow> arrows_on(const Scene& scene, std::size_t body) {
    std::vector<Arrow> arrows = Gatherer(scene, body).run();
    // Those that have no choice of place go first.
    std::stable_sort(arrows.begin(), arrows.end(), [](const Arrow& a, const Arrow& b) {
        const auto rank = [](const Arrow& arrow) {
            return arrow.kind == Kind::couple
                       ? 2
                       : static_cast<int>(arrow.kind == Kind::push && arrow.source != Source::contact);
        };
        return rank(a) < rank(b);
    });
    return arrows;
}

std::span<const LineLoad> line_loads_on(const Body& body) {
    return std::span(body.line_loads)
        .first(body.line_loads.size() - (body.weight && body.ends && !body.line_loads.empty() ? 1 : 0));
}

void draw_arrow(Canvas& canvas, const Scene& scene, const View& view, std::size_t body, const Arrow& arrow) {
    const Solid& solid = scene.solids[body];
    if (arrow.kind == Kind::couple) {
        return draw_couple(canvas, scene, view, solid, arrow);
    }
    const Point way = view.way(arrow.way);
    if (arrow.kind == Kind::shear) {
        const Point tail =
            view(arrow.at) + (solid.form == Solid::Form::frame ? 6 : 3.5) * view.way(arrow.outward) + 3 * way;
        canvas.arrow({tail, tail + 22 * way});
        return canvas.label(arrow.label, tail + 22 * way, way + view.way(arrow.outward));
    }
    const bool is_central = solid.form == Solid::Form::block && arrow.source != Source::weight &&
                            (arrow.at - solid.centre).length() < 1e-6 * scene.unit;
    const double gap = solid.form == Solid::Form::frame || solid.form == Solid::Form::joint ? 3.2 : 0;
    const auto start = [&](double side) {
        return view(is_central ? scene.rim(body, side * arrow.way) : arrow.at) + side * gap * way;
    };
    const bool is_buried = (arrow.at - solid.centre).length() < 1e-6 * scene.unit && !is_central &&
                           (solid.form == Solid::Form::wheel || solid.form == Solid::Form::block);
    const bool has_line_loads = !line_loads_on(scene.structure.bodies[body]).empty();
    const double length =
        is_buried ? std::clamp(view.scale * (scene.rim(body, arrow.way) - solid.centre).length() + 12, 26.0, 40.0)
                  : (has_line_loads || solid.form == Solid::Form::wheel ? 35 : 28);
    const auto clutter = [&](double side) {
        return canvas.clutter(start(side) + 4 * side * way, start(side) + side * length * way);
    };
    const bool is_ahead =
        arrow.kind == Kind::pull ||
        (arrow.source != Source::contact &&
         (is_buried ? clutter(1) <= clutter(-1) + 2 : clutter(1) + (has_line_loads ? 8 : 3) < clutter(-1)));
    const double side = is_ahead ? 1 : -1;
    // Two arrows along one line are set side by side.
    const bool is_doubled = clutter(side) >= 8 && solid.form != Solid::Form::frame;
    const Point near = start(side) + (is_doubled ? 6 : 0) * way.left();
    const Point far = near + side * length * way;
    canvas.arrow(is_ahead ? std::vector{near, far} : std::vector{far, near});
    canvas.label(arrow.label, far, side * way);
    if (arrow.stated && !(arrow.source == Source::rope && solid.form == Solid::Form::wheel)) {
        mark_direction(canvas, scene, *arrow.stated, near + (arrow.source == Source::contact ? 10 : 0) * side * way,
                       side * way);
    }
}

void draw_line_loads(Canvas& canvas, const Scene& scene, const View& view, const Body& body) {
    const Dimension dimension = dimensions::force() / dimensions::length();
    std::vector<Box> taken;
    for (const LineLoad& load : line_loads_on(body)) {
        const Point from = view(scene.place(load.from).value_or(Place{}));
        const Point to = view(scene.place(load.to).value_or(Place{}));
        const int steps = 2 * std::clamp(static_cast<int>((to - from).length() / 22), 1, 20);
        const auto intensity = [&](int step) {
            return substitute(load.intensity, load.distance, norm(load.to - load.from) * Number::ratio(step, steps));
        };
        std::vector<double> values;
        int peak = 0;
        for (int i = 0; i <= steps; ++i) {
            values.push_back(scene.number(intensity(i)).value_or(0));
            peak = std::abs(values.back()) > std::abs(values[static_cast<std::size_t>(peak)]) ? i : peak;
        }
        const double greatest = std::abs(values[static_cast<std::size_t>(peak)]);
        const Point way = view.way(scene.direction(load.direction));
        const bool is_axial = std::abs(cross(way, (to - from).unit())) < 0.1;
        Box stretch;
        stretch.add(from + 0.02 * (to - from));
        stretch.add(to - 0.02 * (to - from));
        const auto storey = static_cast<double>(
            std::count_if(taken.begin(), taken.end(), [&](const Box& other) { return other.overlaps(stretch); }));
        taken.push_back(stretch);
        const Point lift = (3.2 + 24 * storey + (is_axial ? 4 : 0)) * (is_axial ? (to - from).unit().left() : -way);
        std::vector<Point> profile;
        for (int i = 0; i <= steps && greatest > 0; ++i) {
            const Point foot = from + (1.0 * i / steps) * (to - from) + lift;
            const double height = (is_axial ? 8 : 18) * values[static_cast<std::size_t>(i)] / greatest;
            profile.push_back(foot - height * way);
            if (std::abs(height) > 4) {
                canvas.arrow({profile.back(), foot}, 0.5);
            }
        }
        canvas.line(is_axial ? std::vector<Point>{} : profile, {0.6});
        const bool is_uniform = !contains(load.intensity, load.distance);
        for (const int step :
             profile.empty() ? std::set<int>{} : (is_uniform ? std::set{steps / 2} : std::set{0, peak, steps})) {
            canvas.label(scene.label(intensity(step), dimension), profile[static_cast<std::size_t>(step)], lift);
        }
    }
}

std::string in_words(const Arrow& arrow) {
    const auto rounded = [](double part) { return Number::ratio(std::lround(part * 100), 100); };
    const std::string way = Narrator::direction({rounded(arrow.way.x), rounded(arrow.way.y), rounded(arrow.way.z)});
    if (arrow.kind != Kind::couple) {
        return to_plain(arrow.label) + " " + way;
    }
    return fmt::format("the couple {} {}", to_plain(arrow.label),
                       std::abs(arrow.way.z) < 0.999 ? "with its vector " + way
                                                     : (arrow.way.z > 0 ? "counter-clockwise" : "clockwise"));
}

} // namespace mech::figure
