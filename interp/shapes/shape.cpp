#include "shapes/shape.hpp"

#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

template <typename Key>
std::vector<Shape> grouped(const Shape& shape, Key Part::*key) {
    std::vector<Shape> groups;
    for (const Part& part : shape.parts) {
        Allowance::spend(200 + 50 * groups.size());
        auto group = std::find_if(groups.begin(), groups.end(),
                                  [&](const Shape& other) { return other.parts.front().*key == part.*key; });
        if (group == groups.end()) {
            group = groups.insert(group, {{}, shape.conditions, shape.notes, shape.is_in_space, shape.is_revolved});
        }
        group->parts.push_back(part);
    }
    return groups;
}

} // namespace

Point Graph::at(const Expr& value) const {
    return {substitute(point.x, parameter, value), substitute(point.y, parameter, value)};
}

Point Edge::start() const {
    if (const auto* arc = as<Arc>()) {
        return arc->at(arc->start);
    }
    return as<Line>() != nullptr ? as<Line>()->from : as<Graph>()->at(0);
}

Point Edge::end() const {
    if (const auto* arc = as<Arc>()) {
        return arc->at(arc->start + arc->sweep);
    }
    return as<Line>() != nullptr ? as<Line>()->to : as<Graph>()->at(1);
}

Place Plane::place_of(const Point& point) const {
    Place place;
    for (std::size_t i = 0; i < place.size(); ++i) {
        place.at(i) = origin.at(i) + point.x * u.at(i) + point.y * v.at(i);
    }
    return place;
}

bool Shape::has_holes() const {
    return std::any_of(parts.begin(), parts.end(), [](const Part& part) { return part.is_hole(); });
}

bool Shape::is_impossible() const {
    return std::any_of(conditions.begin(), conditions.end(), [](const Condition& c) { return c.holds.is_zero(); });
}

bool Shape::is_section() const {
    const Plane level{parts.front().plane.origin};
    return std::all_of(parts.begin(), parts.end(), [&](const Part& part) { return part.plane == level; });
}

void Shape::require(Condition condition) {
    if (condition.holds.is(Op::all)) {
        for (const Expr& each : condition.holds.operands()) {
            require({each, condition.complaint, condition.hint});
        }
        return;
    }
    Allowance::spend(50 + 10 * conditions.size());
    const auto is_same = [&](const Condition& other) { return other.holds == condition.holds; };
    if (!condition.holds.is_one() && std::none_of(conditions.begin(), conditions.end(), is_same)) {
        conditions.push_back(std::move(condition));
    }
}

void Shape::note(std::string sentence) {
    Allowance::spend(50 + 10 * notes.size());
    if (std::find(notes.begin(), notes.end(), sentence) == notes.end()) {
        notes.push_back(std::move(sentence));
    }
}

std::vector<Shape> by_material(const Shape& shape) {
    return grouped(shape, &Part::material);
}

std::vector<Shape> by_plane(const Shape& shape) {
    return grouped(shape, &Part::plane);
}

std::vector<Expr> sizes_of(const Part& part) {
    std::vector<Expr> sizes(part.plane.origin.begin(), part.plane.origin.end());
    for (const Edge& edge : part.edges) {
        Allowance::spend(50);
        if (const auto* arc = edge.as<Arc>()) {
            sizes.insert(sizes.end(), {arc->centre.x, arc->centre.y, arc->radius, arc->start, arc->sweep});
            continue;
        }
        const Point point = edge.as<Line>() != nullptr ? edge.start() : edge.as<Graph>()->at(Number::ratio(37, 101));
        sizes.insert(sizes.end(), {point.x, point.y});
    }
    return sizes;
}

} // namespace mech::shapes
