// What is there: the elements of one problem, with every quantity an expression. Each family's reader fills in
// what the script states; write_equations() adds what follows from it, which figures are drawn from.
#pragma once

#include "mechanics/vector.hpp"
#include "system/system.hpp"

#include <algorithm>

namespace mech {

namespace shapes {
struct Shape;
}

/// An index into Structure::bodies; nothing is the ground.
using BodyRef = std::optional<std::size_t>;

/// What every element has.
struct Element {
    PartId part = 0;
    std::string name;
    Span span;
};

/// A place on a body. Only particles, pulleys and the ground can do without the point.
struct Attachment {
    BodyRef body;
    std::optional<Vec> point;
};

/// One thing that acts on a body: an arrow of its free-body diagram.
struct Load {
    enum class Source : std::uint8_t { applied, weight, inertia, support, member, contact, rope, axle };

    Source source = Source::applied;
    PartId part = 0;          ///< The element that it comes from.
    std::optional<Vec> point; ///< Nothing is the body's own centre.
    Vec force;
    Vec couple;
    int unknowns = 0; ///< Of the force: moments are taken where they remove the most.
    /// For a flat face that starts at `point`. How it presses in between, statics cannot say.
    std::optional<Vec> far_edge;
    /// Of an applied load that is given by a size and a direction.
    std::optional<Expr> size;
};

/// A force per length along a straight line.
struct LineLoad {
    Vec from;
    Vec to;
    Vec direction;
    Expr intensity;
    SymbolId distance = 0; ///< The variable of `intensity`, measured from `from`.
};

enum class Motion : std::uint8_t { free, locked, cw, ccw };

struct Friction {
    std::optional<Expr> mu_s;
    std::optional<Expr> mu_k;

    [[nodiscard]] bool is_stated() const { return mu_s || mu_k; }
};

struct Wheel {
    BodyRef carrier;
    std::optional<Expr> radius;
    Vec axis = z_axis();
    bool has_own_axis = false;
    Motion motion = Motion::free;
    Friction friction;
    std::optional<Expr> groove;
    std::optional<Expr> axle_radius;
    std::optional<Expr> axle_mu;
    bool slipping = false;
};

struct Body : Element {
    enum class Kind : std::uint8_t { particle, rigid, beam, pulley };

    Kind kind = Kind::particle;
    bool is_shaft = false;
    std::optional<Vec> centre;
    std::optional<Expr> weight;
    std::optional<Vec> inertia; ///< Mass times acceleration.
    std::optional<std::array<Vec, 2>> ends;
    std::optional<Wheel> wheel;
    std::vector<Load> loads;
    std::vector<LineLoad> line_loads;
    std::shared_ptr<const shapes::Shape> outline; ///< Null unless the script gives it a shape.

    /// Whether what acts on it must say where.
    [[nodiscard]] bool has_extent() const { return kind == Kind::rigid || kind == Kind::beam; }
};

/// The directions in which a support stops a body from moving, or the axes about which it stops it from turning.
enum class Restraint : std::uint8_t { none, along_axis, square_to_axis, all };

struct Support : Element {
    /// What a figure draws for it.
    enum class Sign : std::uint8_t { pin, roller, wall, slider, bearing };

    Attachment on;
    BodyRef other;
    Restraint translation = Restraint::all;
    Restraint rotation = Restraint::none;
    Vec axis; ///< Of a roller's push, a slider's travel, or a hinge's or bearing's turning.
    Sign sign = Sign::pin;
};

/// A link, or a spring.
struct Member : Element {
    std::array<Attachment, 2> ends;
    std::optional<Direction> direction; ///< For a schematic with no coordinates.
    bool is_spring = false;
    std::optional<Expr> stiffness;
    std::optional<Expr> free_length;
};

struct Contact : Element {
    Attachment on;
    BodyRef other;
    std::optional<Vec> far_edge; ///< Of a flat face that starts at `on.point`.
    Vec normal;
    Friction friction;
    std::optional<Vec> sliding;

    // Worked out: the push of the whole face, the part of it at the far edge, and friction at rest.
    Expr normal_force;
    Expr far_share;
    Vec traction; ///< In the plane, only its first part, which acts along normal x z.
};

struct Rope : Element {
    /// The rope's way round one pulley.
    struct Wrap {
        std::size_t pulley = 0;
        Span span;
        int sense = 1; ///< 1 is counter-clockwise.
        std::optional<Expr> by;
    };
    /// A straight part. Span i runs onto wrap i.
    struct Straight {
        std::optional<Direction> direction;
        Span stated_at;
        bool is_stated_by_angle = false; ///< With `along`, and not with a word such as `up`.
        // Worked out:
        std::optional<std::array<Vec, 2>> ends; ///< Where both are placed.
        Expr tension;
    };

    std::optional<std::array<Attachment, 2>> ends; ///< Nothing for an endless belt.
    std::vector<Wrap> wraps;
    std::vector<Straight> spans;
    int motion = 0; ///< 1 is forward along the path.
    std::optional<Expr> centrifugal;

    /// Whether a span is no span at all, because that end is made fast to the very drum that it is wound on.
    [[nodiscard]] bool is_fastened(std::size_t index) const {
        const auto on_own_drum = [&](std::size_t side) {
            return !ends->at(side).point && ends->at(side).body == (side == 0 ? wraps.front() : wraps.back()).pulley;
        };
        return ends && !wraps.empty() && ((index == 0 && on_own_drum(0)) || (index == wraps.size() && on_own_drum(1)));
    }
};

struct Structure {
    bool spatial = false;
    Vec gravity{0, -1, 0};
    std::vector<Body> bodies;
    std::vector<Support> supports;
    std::vector<Member> members;
    std::vector<Contact> contacts;
    std::vector<Rope> ropes;

    [[nodiscard]] PartRef part_of(const BodyRef& body) const {
        return body ? PartRef(bodies[*body].part) : std::nullopt;
    }
    /// Whether what acts on it must say where.
    [[nodiscard]] bool needs_point(const BodyRef& body) const { return body && bodies[*body].has_extent(); }
};

/// Null if none of the elements is that part.
template <typename Kind>
const Kind* find_part(const std::vector<Kind>& elements, const PartRef& part) {
    const auto found =
        std::find_if(elements.begin(), elements.end(), [&](const Kind& element) { return element.part == part; });
    return found != elements.end() ? &*found : nullptr;
}

} // namespace mech
