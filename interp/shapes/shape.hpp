// A shape is a signed sum of simple parts, each with one closed boundary. What is an integral over the area is then a
// sum over the parts, and needs no boundary of the whole, which could not be traced while a size is unknown.
//
// Nothing here throws for a shape that cannot exist. The shape carries the conditions under which it does, and whoever
// uses it must enforce them.
#pragma once

#include "math/expr.hpp"

#include <optional>
#include <stdexcept>
#include <variant>

namespace mech::shapes {

struct Point {
    Expr x;
    Expr y;

    friend Point operator+(const Point& a, const Point& b) { return {a.x + b.x, a.y + b.y}; }
    friend Point operator-(const Point& a, const Point& b) { return {a.x - b.x, a.y - b.y}; }
    friend Point operator*(const Expr& scale, const Point& a) { return {scale * a.x, scale * a.y}; }
    friend Expr dot(const Point& a, const Point& b) { return a.x * b.x + a.y * b.y; }
    friend Expr cross(const Point& a, const Point& b) { return a.x * b.y - a.y * b.x; }
    friend bool operator==(const Point&, const Point&) = default;

    static Point at_angle(const Expr& angle) { return {cos(angle), sin(angle)}; }
};

/// `to` is `from + run * axis`. Keeping the unit axis spares every later step a square root.
struct Line {
    Point from;
    Point to;
    Point axis;
    Expr run; ///< It may be negative.
};

/// It runs counter-clockwise.
struct Arc {
    Point centre;
    Expr radius;
    Expr start;
    Expr sweep;

    [[nodiscard]] bool is_whole() const { return sweep == 2 * Expr::pi(); }
    [[nodiscard]] Point at(const Expr& angle) const { return centre + radius * Point::at_angle(angle); }
};

/// The graph of a function, wherever it has been moved to. Its parameter runs from 0 to 1.
struct Graph {
    Point point;
    SymbolId parameter = 0;

    [[nodiscard]] Point at(const Expr& value) const;
};

struct Edge {
    std::variant<Line, Arc, Graph> curve;
    int way = 1; ///< 1 if its part lies to the left of it, and -1 if to the right.

    template <typename Curve>
    [[nodiscard]] const Curve* as() const {
        return std::get_if<Curve>(&curve);
    }
    [[nodiscard]] Point start() const;
    [[nodiscard]] Point end() const;
};

/// The integrals of y^2, x^2 and x y.
struct SecondMoments {
    Expr I_x;
    Expr I_y;
    Expr I_xy;
};

struct Material {
    std::optional<Expr> modulus;
    std::optional<Expr> density;

    friend bool operator==(const Material&, const Material&) = default;
};

using Place = std::array<Expr, 3>;

/// The point (x, y) of a part lies at `origin + x u + y v` in space.
struct Plane {
    Place origin;
    Place u{1, 0, 0};
    Place v{0, 1, 0};

    friend bool operator==(const Plane&, const Plane&) = default;
    [[nodiscard]] Place place_of(const Point& point) const;
};

struct Part {
    enum class Form : std::uint8_t { rectangle, polygon, circle, sector, under };

    Form form = Form::polygon;
    std::vector<Edge> edges; ///< In order round it.
    Expr area;
    Point centroid;
    SecondMoments own; ///< About its centroid.
    int sign = 1;      ///< -1 for a hole.
    Material material;
    Plane plane;

    [[nodiscard]] bool is_hole() const { return sign < 0; }
    [[nodiscard]] bool is_straight_sided() const { return form == Form::rectangle || form == Form::polygon; }
    /// Null unless it is a circle or a sector.
    [[nodiscard]] const Arc* arc() const { return edges.front().as<Arc>(); }
};

struct Condition {
    Expr holds;
    std::string complaint;
    std::string hint;
};

struct Shape {
    std::vector<Part> parts;
    /// It exists only where all of these hold.
    std::vector<Condition> conditions;
    /// What could not be put as a condition, and must be said with every answer that the shape bears on.
    std::vector<std::string> notes;
    /// Its points were given with three coordinates.
    bool is_in_space = false;
    /// It stands for the solid that its area sweeps round the x axis.
    bool is_revolved = false;

    [[nodiscard]] bool has_holes() const;
    /// Whether a condition is false whatever the sizes are.
    [[nodiscard]] bool is_impossible() const;
    /// Whether all of it lies in one plane that is parallel to x and y, so that it can be a section.
    [[nodiscard]] bool is_section() const;
    /// Adds a condition, unless it always holds or is there already.
    void require(Condition condition);
    void note(std::string sentence);
};

/// The parts of each material, with the holes that are cut in it.
std::vector<Shape> by_material(const Shape& shape);
/// The parts that lie in each plane.
std::vector<Shape> by_plane(const Shape& shape);
/// Every expression that a part is made of, but for the parameter of a graph.
std::vector<Expr> sizes_of(const Part& part);

/// The shape may be sound, but what is asked of it cannot be worked out soundly.
class Unsupported : public std::runtime_error {
public:
    Unsupported(const std::string& cause, std::string remedy) : std::runtime_error(cause), hint(std::move(remedy)) {}

    std::string hint;
};

} // namespace mech::shapes
