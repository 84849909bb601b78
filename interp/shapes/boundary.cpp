#include "shapes/boundary.hpp"

#include "math/calculus.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "shapes/graphs.hpp"
#include "shapes/sketch.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

Expr reach_of_edge(Reasoner& reasoner, const Edge& edge, const Point& direction) {
    if (const auto* graph = edge.as<Graph>()) {
        return peak_along(reasoner, dot(direction, graph->point), graph->parameter);
    }
    const auto* arc = edge.as<Arc>();
    const auto by_ends = [&] {
        return reasoner.greatest({settled(dot(direction, edge.start())), settled(dot(direction, edge.end()))});
    };
    if (arc == nullptr) {
        return by_ends();
    }
    Expr crown = settled(dot(direction, arc->centre) + arc->radius);
    if (arc->is_whole()) {
        return crown;
    }
    const Expr faces_it =
        reasoner.non_negative(dot(direction, Point::at_angle(arc->start + arc->sweep / 2)) - cos(arc->sweep / 2));
    return faces_it.is_one() ? crown : conditional(faces_it, crown, by_ends());
}

} // namespace

Expr reach_of(Reasoner& reasoner, const Part& part, const Point& direction) {
    std::vector<Expr> rivals;
    for (const Edge& edge : part.edges) {
        if (const auto* line = edge.as<Line>()) {
            rivals.insert(rivals.end(), {settled(dot(direction, line->from)), settled(dot(direction, line->to))});
        } else {
            rivals.push_back(reach_of_edge(reasoner, edge, direction));
        }
    }
    return reasoner.greatest(rivals);
}

Expr reach_of_solids(Reasoner& reasoner, const Shape& shape, const Point& direction) {
    std::vector<Expr> rivals;
    for (const Part& part : shape.parts) {
        if (!part.is_hole()) {
            rivals.push_back(reach_of(reasoner, part, direction));
        }
    }
    return reasoner.greatest(rivals);
}

std::vector<Side> sides_of(const Reasoner& reasoner, const Part& part) {
    std::vector<Side> sides;
    for (const Edge& edge : part.edges) {
        const Line& line = *edge.as<Line>();
        const Expr length = reasoner.size_of(line.run);
        const Point direction = (edge.way * line.run / length) * line.axis;
        sides.push_back(edge.way > 0 ? Side{line.from, line.to, direction, length}
                                     : Side{line.to, line.from, direction, length});
    }
    if (part.edges.front().way < 0) {
        std::reverse(sides.begin(), sides.end());
    }
    return sides;
}

bool are_in_line(Reasoner& reasoner, const Line& a, const Line& b) {
    const Expr turn = cross(a.axis, b.axis);
    return reasoner.value(turn).value_or(0).is_zero() && reasoner.coincide({turn, cross(a.axis, b.from - a.from)});
}

Expr shared_run(const Reasoner& reasoner, const Line& a, const Line& b) {
    const Expr start = reduced(dot(a.axis, b.from - a.from));
    const Expr end = reduced(dot(a.axis, b.to - a.from));
    // The integral of the product of two boxcars, whichever way each runs.
    const auto size = [&](const Expr& e) { return reasoner.size_of(settled(e)); };
    return settled((size(end) + size(a.run - start) - size(start) - size(a.run - end)) / 2);
}

void require_smooth_graphs(const Shape& shape) {
    for (const Part& part : shape.parts) {
        for (const Edge& edge : part.edges) {
            const auto* graph = edge.as<Graph>();
            const auto is_kink = [&](const Expr& node) { return is_switch(node) && contains(node, graph->parameter); };
            if (graph != nullptr && (find_node(graph->point.x, is_kink) || find_node(graph->point.y, is_kink))) {
                throw Unsupported(
                    "mech cannot trace the edge of an area under a function with `if`, `abs`, `min` or `max`",
                    "add an `under` for each smooth piece");
            }
        }
    }
}

bool Boundary::share_carrier(const Stretch& a, const Stretch& b) const {
    if (a.edge->curve.index() != b.edge->curve.index() || a.edge->as<Graph>() != nullptr) {
        return false;
    }
    if (const auto* arc = a.edge->as<Arc>()) {
        const Arc& other = *b.edge->as<Arc>();
        const Point apart = other.centre - arc->centre;
        return reasoner_.coincide({other.radius - arc->radius, apart.x, apart.y});
    }
    if (a.part != b.part) {
        return are_in_line(reasoner_, *a.edge->as<Line>(), *b.edge->as<Line>());
    }
    // The sides of one part do not overlap, so it does no harm if an unknown brings them into line.
    const Line& line = *a.edge->as<Line>();
    const Line& other = *b.edge->as<Line>();
    const std::array offsets{cross(line.axis, other.axis), cross(line.axis, other.from - line.from)};
    return std::all_of(offsets.begin(), offsets.end(),
                       [&](const Expr& e) { return reasoner_.sample(e, 0) == Number(); }) &&
           reasoner_.vanishes(offsets[0]) && reasoner_.vanishes(offsets[1]);
}

void Boundary::require_graphs_apart() const {
    const auto is_under = [](const Part& part) { return part.form == Part::Form::under; };
    if (shape_.parts.size() == 1 || std::none_of(shape_.parts.begin(), shape_.parts.end(), is_under)) {
        return;
    }
    const Measure measure = [&](const Expr& e) -> std::optional<double> {
        const auto value = reasoner_.sample(e, 0);
        return value ? std::optional(value->to_double()) : std::nullopt;
    };
    std::vector<Sketch> graphs;
    std::vector<Sketch> arcs;
    for (const Part& part : shape_.parts) {
        for (const Edge& edge : part.edges) {
            if (auto sketch = edge.as<Line>() == nullptr ? Sketch::of(edge, measure) : std::nullopt) {
                (edge.as<Graph>() != nullptr ? graphs : arcs).push_back(std::move(*sketch));
            }
        }
    }
    for (const Sketch& graph : graphs) {
        const auto is_shared = [&](const Sketch& other) { return &other != &graph && graph.runs_along(other); };
        if (std::any_of(graphs.begin(), graphs.end(), is_shared) || std::any_of(arcs.begin(), arcs.end(), is_shared)) {
            throw Unsupported("mech cannot trace the edge of this shape, because the graph of a function runs along "
                              "another curved edge",
                              "build it so that its parts meet only along straight edges or arcs");
        }
    }
}

const std::vector<Boundary::Carrier>& Boundary::carriers() const {
    if (carriers_) {
        return *carriers_;
    }
    require_smooth_graphs(shape_);
    require_graphs_apart();
    std::vector<Carrier> all;
    for (const Part& part : shape_.parts) {
        for (const Edge& edge : part.edges) {
            const Stretch stretch{&edge, &part};
            const auto own = std::find_if(all.begin(), all.end(), [&](const Carrier& carrier) {
                const auto is_foreign = [&](const Stretch& other) { return other.part != &part; };
                const auto foreign = std::find_if(carrier.begin(), carrier.end(), is_foreign);
                return shape_.parts.size() > 1 &&
                       share_carrier(foreign != carrier.end() ? *foreign : carrier[0], stretch);
            });
            (own != all.end() ? *own : all.emplace_back()).push_back(stretch);
        }
    }
    return carriers_.emplace(std::move(all));
}

Expr Boundary::length_of(const Edge& edge) const {
    if (const auto* arc = edge.as<Arc>()) {
        return arc->radius * arc->sweep;
    }
    if (const auto* graph = edge.as<Graph>()) {
        const Point slope{differentiate(graph->point.x, graph->parameter),
                          differentiate(graph->point.y, graph->parameter)};
        return integral_along(reasoner_, sqrt(dot(slope, slope)), graph->parameter);
    }
    return reasoner_.size_of(edge.as<Line>()->run);
}

Expr Boundary::overlap(const Edge& a, const Edge& b) const {
    if (const auto* line = a.as<Line>()) {
        return shared_run(reasoner_, *line, *b.as<Line>());
    }
    const Arc& first = *a.as<Arc>();
    const Arc& second = *b.as<Arc>();
    if (first.is_whole() || second.is_whole()) {
        return first.radius * (first.is_whole() ? second.sweep : first.sweep);
    }
    const Expr start = apply(Op::turn, {second.start - first.start});
    const auto within_first = [&](const Expr& from, const Expr& to) {
        return reasoner_.greatest({0, reasoner_.least({first.sweep, to}) - from});
    };
    return first.radius *
           (within_first(start, start + second.sweep) + within_first(0, start + second.sweep - 2 * Expr::pi()));
}

Expr Boundary::length() const {
    // The weights on any stretch add up to -1, 0 or 1, so the size of their sum is its square.
    std::vector<Expr> terms;
    for (const Carrier& carrier : carriers()) {
        for (auto own = carrier.begin(); own != carrier.end(); ++own) {
            terms.push_back(length_of(*own->edge));
            for (auto other = carrier.begin(); other != own; ++other) {
                if (other->part != own->part) {
                    terms.push_back(2 * own->weight() * other->weight() * overlap(*other->edge, *own->edge));
                }
            }
        }
    }
    return settled(sum(terms));
}

bool Boundary::has_notch() const {
    return shape_.has_holes() && std::any_of(carriers().begin(), carriers().end(), [](const Carrier& carrier) {
               const auto is_hole = [](const Stretch& stretch) { return stretch.part->is_hole(); };
               return std::any_of(carrier.begin(), carrier.end(), is_hole) &&
                      !std::all_of(carrier.begin(), carrier.end(), is_hole);
           });
}

std::vector<Point> Boundary::corners_on(const Carrier& carrier) const {
    struct End {
        Point point;
        int jump = 0;
    };
    const auto* line = carrier[0].edge->as<Line>();
    std::vector<End> ends;
    const auto add = [&](const Point& point, int jump) {
        const auto same = std::find_if(ends.begin(), ends.end(), [&](const End& other) {
            const Point apart = point - other.point;
            return line != nullptr ? reasoner_.coincide({dot(line->axis, apart)})
                                   : reasoner_.coincide({apart.x, apart.y});
        });
        (same != ends.end() ? *same : ends.emplace_back(End{point})).jump += jump;
    };
    for (const Stretch& stretch : carrier) {
        if (const auto* arc = stretch.edge->as<Arc>(); arc == nullptr || !arc->is_whole()) {
            add(stretch.edge->start(), stretch.weight());
            add(stretch.edge->end(), -stretch.weight());
        }
    }
    std::vector<Point> corners;
    for (const End& end : ends) {
        if (end.jump != 0) {
            corners.push_back(end.point);
        }
    }
    return corners;
}

/// Whether the point of the circle that lies farthest in a direction is on the outside of the shape.
bool Boundary::keeps_crown(const Carrier& circle, const Point& direction) const {
    int count = 0;
    for (const Stretch& stretch : circle) {
        const Arc& arc = *stretch.edge->as<Arc>();
        const Expr margin = arc.sweep - apply(Op::turn, {apply(Op::atan2, {direction.y, direction.x}) - arc.start});
        const auto present = arc.is_whole() ? std::optional(Number(1)) : reasoner_.value(margin);
        if (!present) {
            throw Unsupported(
                "mech cannot tell how far a shape reaches while the angle of a notch in its rim is unknown",
                "build it from the sectors that are left");
        }
        if (!arc.is_whole()) {
            reasoner_.premises.frozen.push_back(margin);
        }
        count += present->sign() > 0 ? stretch.weight() : 0;
    }
    return count > 0;
}

Expr Boundary::reach(const Point& direction) const {
    require_smooth_graphs(shape_);
    if (!has_notch()) {
        return reach_of_solids(reasoner_, shape_, direction);
    }
    std::vector<Expr> rivals;
    for (const Carrier& carrier : carriers()) {
        if (carrier.size() == 1) {
            rivals.push_back(reach_of_edge(reasoner_, *carrier[0].edge, direction));
            continue;
        }
        for (const Point& corner : corners_on(carrier)) {
            rivals.push_back(settled(dot(direction, corner)));
        }
        if (const auto* arc = carrier[0].edge->as<Arc>(); arc != nullptr && keeps_crown(carrier, direction)) {
            rivals.push_back(settled(dot(direction, arc->centre) + arc->radius));
        }
    }
    return reasoner_.greatest(rivals);
}

} // namespace mech::shapes
