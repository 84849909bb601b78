// A shape in doubles, for what needs no digits: whether parts overlap, and what a figure draws.
//
// Each part counts 1 over its area and each hole -1. A shape is sound where the count is 0 or 1 everywhere, and that
// is tested on one level line between each two heights at which edges end or cross.
#pragma once

#include "shapes/shape.hpp"

#include <functional>

namespace mech::shapes {

struct Dot {
    double x = 0;
    double y = 0;
};

/// Nothing where an expression has no value.
using Measure = std::function<std::optional<double>(const Expr&)>;

/// An edge with numbers: a straight step, or an arc that only rises or only falls.
struct Stroke {
    Dot from;
    Dot to;
    int weight = 1; ///< What the count gains to the left of it.
    Dot centre;
    double radius = 0; ///< Zero for a straight one.
    double start = 0;
    double sweep = 0;

    [[nodiscard]] Dot at(double share) const;
    /// Where it is at a height between its ends.
    [[nodiscard]] double x_at(double y) const;
};

struct Bounding {
    Dot low;
    Dot high;

    [[nodiscard]] double size() const;
};

class Sketch {
public:
    /// Nothing if some size has no value.
    static std::optional<Sketch> of(const std::vector<Part>& parts, const Measure& measure);
    static std::optional<Sketch> of(const Edge& edge, const Measure& measure);

    /// Adds the other's count to its own, times `sign`.
    void add(const Sketch& other, int sign);
    [[nodiscard]] Bounding bounds() const;
    [[nodiscard]] int count_at(Dot point) const;

    struct Misfit {
        bool has_overlap = false;    ///< The count is above 1 over some area.
        bool has_stray_hole = false; ///< It is below 0.
    };
    /// Within a box.
    [[nodiscard]] Misfit misfit(const Bounding& box) const;
    /// Whether more than a point or two of it lies on the other.
    [[nodiscard]] bool runs_along(const Sketch& other) const;
    /// The closed outlines of the whole, without the edges that parts share. Each comes after those that enclose it,
    /// and a hole runs clockwise.
    [[nodiscard]] std::vector<std::vector<Dot>> outlines() const;

private:
    bool add_edge(const Edge& edge, int weight, const Measure& measure);
    bool add_graph(const Graph& graph, int weight, const Measure& measure);
    [[nodiscard]] std::vector<double> levels_within(const Bounding& box) const;

    std::vector<Stroke> strokes_;
    /// The area that may be lost between graphs and their chords.
    double slack_ = 0;
};

/// Positive if the points run counter-clockwise.
double signed_area(const std::vector<Dot>& loop);
/// Whether two sides that are not neighbours cross or touch.
bool crosses_itself(const std::vector<Dot>& corners);

} // namespace mech::shapes
