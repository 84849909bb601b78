// Shapes: the outline of a body, and a section by itself.
#include "figure/marks.hpp"
#include "grammar/diagnostic.hpp"
#include "shapes/boundary.hpp"
#include "shapes/moments.hpp"
#include "shapes/sketch.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::figure {
namespace {

using typeset::Ink;

std::optional<Place> place_of(const shapes::Place& place, const shapes::Measure& measure) {
    const auto x = measure(place[0]);
    const auto y = measure(place[1]);
    const auto z = measure(place[2]);
    return x && y && z ? std::optional(Place{*x, *y, *z}) : std::nullopt;
}

/// False if some size has no value.
bool add_loops(const shapes::Shape& face, const shapes::Measure& measure, std::vector<Loop>& loops) {
    const shapes::Plane& plane = face.parts[0].plane;
    const auto sketch = shapes::Sketch::of(face.parts, measure);
    const auto origin = place_of(plane.origin, measure);
    const auto u = place_of(plane.u, measure);
    const auto v = place_of(plane.v, measure);
    if (!sketch || !origin || !u || !v) {
        return false;
    }
    for (const std::vector<shapes::Dot>& dots : sketch->outlines()) {
        // A solid of revolution is shown cut through its axis.
        for (const double side : face.is_revolved ? std::vector{1.0, -1.0} : std::vector{1.0}) {
            Loop& loop = loops.emplace_back(Loop{{}, shapes::signed_area(dots) < 0});
            for (const shapes::Dot dot : dots) {
                loop.places.push_back(*origin + dot.x * *u + side * dot.y * *v);
            }
        }
    }
    return true;
}

double size_of(const Loop& loop) {
    Place twice;
    for (std::size_t i = 2; i < loop.places.size(); ++i) {
        twice = twice + cross(loop.places[i - 1] - loop.places[0], loop.places[i] - loop.places[0]);
    }
    return twice.length();
}

std::vector<Loop> measured_loops(const shapes::Shape& shape, const shapes::Measure& measure) {
    std::vector<Loop> loops;
    for (const shapes::Shape& face : by_plane(shape)) {
        for (const shapes::Shape& material : by_material(face)) {
            if (!add_loops(material, measure, loops)) {
                return {};
            }
        }
    }
    // One material may fill a hole in another, and is then drawn after it.
    const auto rank = [](const Loop& loop) { return size_of(loop) * (loop.is_hole ? 1.001 : 1); };
    std::stable_sort(loops.begin(), loops.end(), [&](const Loop& a, const Loop& b) { return rank(a) > rank(b); });
    return loops;
}

using Projection = std::function<Point(Place)>;

void paint(Canvas& canvas, const Projection& view, const std::vector<Loop>& loops) {
    for (const Loop& loop : loops) {
        std::vector<Point> points;
        points.reserve(loop.places.size());
        for (const Place place : loop.places) {
            points.push_back(view(place));
        }
        canvas.polygon(std::move(points), {0.8, loop.is_hole ? Ink::white : Ink::grey});
    }
}

/// An outline loses the thin tip of a cusp, so its sizes are worked out wherever they can be.
Box extent_of(const shapes::Shape& shape, const std::vector<Loop>& loops, const Scenario& scenario) {
    Box box;
    for (const Loop& loop : loops) {
        for (const Place place : loop.places) {
            box.add({place.x, place.y});
        }
    }
    const std::vector<Symbol>& symbols = scenario.system->symbols;
    auto next = static_cast<SymbolId>(symbols.size());
    shapes::Reasoner reasoner({[&](SymbolId id) {
                                   const bool is_free = id < symbols.size() && symbols[id].role != Role::bound;
                                   return is_free ? scenario.value(id) : std::nullopt;
                               },
                               [](SymbolId) { return std::nullopt; }, [&] { return Expr::symbol(next++); }});
    try {
        const shapes::Boundary boundary(reasoner, shape);
        const auto reach = [&](int x, int y, double otherwise) {
            const auto exact = reasoner.value(boundary.reach({x, y}));
            return exact ? std::max(otherwise, exact->to_double()) : otherwise;
        };
        return {{-reach(-1, 0, -box.low.x), -reach(0, -1, -box.low.y)},
                {reach(1, 0, box.high.x), reach(0, 1, box.high.y)}};
    } catch (const shapes::Unsupported&) {
        return box;
    }
}

/// The overall width and height, and where the centroid is from the left and from the bottom.
void draw_sizes(Canvas& canvas, const Typesetter& type, const Projection& view, const Box& box, Place centroid) {
    const Point low = view({box.low.x, box.low.y, 0});
    const Point high = view({box.high.x, box.high.y, 0});
    const Point centre = view(centroid);
    const double scale = std::max(box.size().x, box.size().y);
    const auto measure = [&](Point from, Point to, Point outward, double length) {
        constexpr double clearance = 14;
        for (const Point end : {from, to}) {
            canvas.line({end + 3 * outward, end + (clearance + 3) * outward}, {0.25});
        }
        draw_measure(canvas, from + clearance * outward, to + clearance * outward, outward,
                     type.quantity(length, dimensions::length(), Flavour::plain));
    };
    measure(low, {high.x, low.y}, {0, -1}, box.size().x);
    measure({high.x, low.y}, high, {1, 0}, box.size().y);
    if (std::abs(centroid.x - box.middle().x) > 1e-6 * scale) {
        measure({low.x, high.y}, {centre.x, high.y}, {0, 1}, centroid.x - box.low.x);
    }
    if (std::abs(centroid.y - box.middle().y) > 1e-6 * scale) {
        measure(low, {low.x, centre.y}, {-1, 0}, centroid.y - box.low.y);
    }
    const typeset::Pen axis{0.4, Ink::none, Ink::black, true};
    canvas.line({{low.x - 3, centre.y}, {high.x + 3, centre.y}}, axis);
    canvas.line({{centre.x, low.y - 3}, {centre.x, high.y + 3}}, axis);
}

} // namespace

std::vector<Loop> loops_of(const Scene& scene, const shapes::Shape& shape) {
    return measured_loops(shape, [&](const Expr& e) { return scene.number(e); });
}

void draw_loops(Canvas& canvas, const View& view, const std::vector<Loop>& loops) {
    paint(canvas, view, loops);
}

Drawing section(const Question& question, const Scenario& scenario, const Typesetter& type) {
    const shapes::Shape& shape = *question.section;
    const std::string& name = question.items[0].name;
    if (!shape.is_section()) {
        fail(Code::unsupported, question.span, "only a shape in the plane of x and y is drawn by itself",
             "give it to a body, whose figure shows it");
    }
    // Unlike a scene, it stands no guess in for an unknown, since these sizes are printed.
    const shapes::Measure measure = [&](const Expr& e) -> std::optional<double> {
        const auto value = scenario.value(e);
        return value ? std::optional(value->to_double()) : std::nullopt;
    };
    const std::vector<Loop> loops = measured_loops(shape, measure);
    const auto centroid = place_of(shape.is_revolved ? centre_of_volume(shape) : centre_of(shape), measure);
    if (loops.empty() || !centroid) {
        fail(Code::underdetermined, question.span,
             fmt::format("`{}` cannot be drawn, since a size is not determined", name));
    }
    const Box box = extent_of(shape, loops, scenario);
    const double scale = std::min(190 / box.size().x, 130 / box.size().y);
    const Projection view = [&](Place place) { return scale * (Point{place.x, place.y} - box.low); };
    Canvas canvas;
    paint(canvas, view, loops);
    draw_sizes(canvas, type, view, box, *centroid);
    canvas.circle(view(*centroid), 1.6, {0.3, Ink::black});
    canvas.label(typeset::variable("C"), view(*centroid), {1, 1});
    return canvas.finish("shape", fmt::format("The shape {}, with its overall sizes and its centroid.", name));
}

} // namespace mech::figure
