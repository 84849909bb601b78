// A structure with a number for every place. What the script leaves unknown or unplaced gets a plausible one.
#pragma once

#include "figure/figures.hpp"
#include "typeset/canvas.hpp"

#include <numbers>

namespace mech::figure {

using typeset::Box;
using typeset::Canvas;
using typeset::Math;
using typeset::Point;
using typeset::row;

constexpr double pi = std::numbers::pi;

struct Place {
    double x = 0;
    double y = 0;
    double z = 0;

    friend Place operator+(Place a, Place b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Place operator-(Place a, Place b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Place operator*(double k, Place a) { return {k * a.x, k * a.y, k * a.z}; }
    friend Place operator-(Place a) { return -1 * a; }
    friend double dot(Place a, Place b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend Place cross(Place a, Place b) {
        return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    }

    [[nodiscard]] double length() const { return std::sqrt(dot(*this, *this)); }
    [[nodiscard]] Place unit() const { return length() > 0 ? (1 / length()) * *this : *this; }
};

using Bar = std::array<Place, 2>;

/// A closed outline of a shape. Each comes after those that enclose it.
struct Loop {
    std::vector<Place> places;
    bool is_hole = false;
};

struct Solid {
    enum class Form : std::uint8_t {
        joint,
        block, ///< It has no size of its own, so forces meet at its centre.
        wheel,
        disc,
        plate,
        frame,  ///< Of bars.
        shaped, ///< The script gives its outline.
    };

    Form form = Form::joint;
    Place centre;
    double radius = 0;
    Place axis{0, 0, 1};
    std::vector<Place> outline;
    std::vector<Loop> loops;
    std::vector<Bar> bars;
    std::vector<Bar> arms; ///< From a beam to a point off its axis.
};

class Scene {
public:
    Scene(const Tidier& tidier, const Typesetter& typesetter);

    [[nodiscard]] std::optional<double> number(const Expr& e) const;
    [[nodiscard]] std::optional<Place> place(const std::optional<Vec>& point) const;
    [[nodiscard]] Place direction(const Vec& vector) const { return place(vector).value_or(Place{}).unit(); }
    /// On the ground, nothing if no point is stated.
    [[nodiscard]] std::optional<Place> place(const Attachment& attachment) const;
    /// Where a contact touches.
    [[nodiscard]] Place place(const Contact& contact) const;
    /// The stated points of a body, each once.
    [[nodiscard]] std::vector<Place> points_of(std::size_t index) const;
    /// Where a ray from the centre leaves a block.
    [[nodiscard]] Place rim(std::size_t body, Place way) const;
    [[nodiscard]] Math label(const Expr& e, const Dimension& dimension) const;
    /// The name of an element, if it has one.
    [[nodiscard]] Math label(PartId part) const { return explain::typeset_part(type.system.parts[part]); }

    const Tidier& tidy;
    const Typesetter& type;
    const Structure& structure;
    /// The length of a span of rope that has none of its own.
    double unit = 1;
    std::vector<Solid> solids;
    std::vector<std::vector<Bar>> spans; ///< Of each rope.
    std::vector<Bar> members;

    /// Half the height of a block.
    [[nodiscard]] double block_size() const { return 0.14 * unit; }

private:
    void guess_directions();
    [[nodiscard]] std::optional<Expr> stand_in(SymbolId id) const;

    std::map<SymbolId, double> guesses_;
    bool may_guess_ = false;
    mutable std::optional<Inliner> numbers_;
};

/// Whether there is something to draw, and not too much.
bool is_drawable(const Structure& structure);
/// Places what has no coordinates, and lays the ropes and members.
void lay_out(Scene& scene);
void shape_solids(Scene& scene);
/// None if some size has no value.
std::vector<Loop> loops_of(const Scene& scene, const shapes::Shape& shape);

/// From the scene to the page: the plane itself, or an oblique view of space.
class View {
public:
    /// Fits the places into a size, magnified no more than `largest`.
    View(const Scene& scene, const std::vector<Place>& places, Point size, double largest);

    [[nodiscard]] Point operator()(Place place) const { return scale * projected(place - origin_); }
    [[nodiscard]] Point way(Place direction) const { return projected(direction).unit(); }

    double scale = 1;

private:
    [[nodiscard]] Point projected(Place place) const;

    std::array<Point, 3> axes_{{{1, 0}, {0, 1}, {0, 0}}};
    Place origin_;
};

/// On the rim of a wheel, from the way `start` through an angle.
std::vector<Place> round_wheel(const Solid& wheel, Place start, double angle);
/// Enough of its points to frame it.
std::vector<Place> extent_of(const Solid& solid);
void draw_loops(Canvas& canvas, const View& view, const std::vector<Loop>& loops);
void draw_solid(Canvas& canvas, const View& view, const Solid& solid);

} // namespace mech::figure
