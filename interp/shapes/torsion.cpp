#include "shapes/torsion.hpp"

#include "shapes/boundary.hpp"
#include "shapes/moments.hpp"

#include <algorithm>

namespace mech::shapes {
namespace {

using Kind = Torsion::Kind;

/// The walls of an open section together are at least this many times as long as the thickest is thick. One strip of
/// these proportions is 9 % off.
constexpr int least_slenderness = 8;

[[noreturn]] void refuse(const std::string& cause) {
    throw Unsupported(
        "the torsion constant `J` of this shape is not known: " + cause,
        "`J` is known for a circle, a tube, a rectangle, thin rectangles joined by their ends, and a thin "
        "box; it is less than `I_polar` for all but round ones");
}

/// Of 1/n^5 over the odd numbers, which is 31/32 of zeta(5), by Ramanujan's series for that.
Number odd_fifth_powers() {
    constexpr int terms = 38;
    const Number step = exp(Number::pi() * 2);
    Number zeta = pow(Number::pi(), 5) / 294;
    Number grown = 1;
    for (int n = 1; n <= terms; ++n) {
        grown *= step;
        zeta -= (72 / (grown - 1) + 2 / (grown + 1)) / (35 * pow(n, 5));
    }
    return zeta * 31 / 32;
}

/// Saint-Venant's series, for a long side `aspect` times the short one.
Expr series_factor(const Expr& aspect) {
    // What tanh lacks of 1 falls by e^(2 pi) with each term: these give 100 digits, or the 50 that can be shown.
    const int last = is_constant(aspect) ? 73 : 37;
    std::vector<Expr> terms{odd_fifth_powers()};
    for (int n = 1; n <= last; n += 2) {
        terms.push_back((apply(Op::tanh, {n * Expr::pi() * aspect / 2}) - 1) / pow(n, 5));
    }
    return settled(Expr(Number::ratio(1, 3)) - 64 * sum(terms) / (power(Expr::pi(), 5) * aspect));
}

Expr of_rectangle(Reasoner& reasoner, const Expr& a, const Expr& b, RectangleRule rule) {
    Expr length = reasoner.greatest({a, b});
    Expr thickness = reasoner.least({a, b});
    if (rule == RectangleRule::series || is_constant(length / thickness)) {
        return series_factor(length / thickness) * length * power(thickness, 3);
    }
    std::string note = "`J` of a rectangle is given here by a fit, which is within 0.5 % of its series";
    if (const auto excess = length.is(Op::max) ? reasoner.value(a - b) : std::nullopt) {
        length = excess->sign() < 0 ? b : a;
        thickness = excess->sign() < 0 ? a : b;
        reasoner.premises.conditions.push_back({is_non_negative(length - thickness), "the other side is the longer"});
        note += " while the same side is the longer";
    }
    reasoner.premises.notes.push_back(note);
    const Expr ratio = thickness / length;
    return length * power(thickness, 3) *
           (Expr(Number::ratio(1, 3)) - Expr(Number::ratio(21, 100)) * ratio * (1 - power(ratio, 4) / 12));
}

bool is_rectangle(Reasoner& reasoner, const Part& part) {
    if (part.form != Part::Form::polygon || part.edges.size() != 4) {
        return part.form == Part::Form::rectangle;
    }
    for (std::size_t i = 1; i < part.edges.size(); ++i) {
        if (!reasoner.vanishes(dot(part.edges[i - 1].as<Line>()->axis, part.edges[i].as<Line>()->axis))) {
            return false;
        }
    }
    return true;
}

/// Where sizes are unknown, the note must do.
void require_thin(const Reasoner& reasoner, const Expr& margin) {
    if (reasoner.value(margin).value_or(0).sign() < 0) {
        refuse("its walls are too thick for the theory of thin walls");
    }
}

/// Bredt's formula, for a hole whose sides are parallel to those of the polygon round it.
Expr of_box(Reasoner& reasoner, const Part& outer, const Part& hole) {
    const std::vector<Side> outside = sides_of(reasoner, outer);
    std::vector<Side> inside = sides_of(reasoner, hole);
    const auto is_parallel = [&](const Side& a, const Side& b) {
        return reasoner.sample(dot(a.direction, b.direction), 0) == Number(1) &&
               reasoner.vanishes(cross(a.direction, b.direction));
    };
    for (std::size_t turn = 0;
         !std::equal(outside.begin(), outside.end(), inside.begin(), inside.end(), is_parallel);) {
        if (++turn == inside.size()) {
            refuse("the sides of its hole are not parallel to its own");
        }
        std::rotate(inside.begin(), inside.begin() + 1, inside.end());
    }
    Expr enclosed;
    Expr way_round;
    Expr flexibility;
    std::vector<Expr> walls;
    for (std::size_t i = 0; i < outside.size(); ++i) {
        const Expr wall = reduced(cross(outside[i].direction, inside[i].from - outside[i].from));
        if (reasoner.value(wall).value_or(1).sign() <= 0 || wall.is_zero()) {
            refuse("its hole is a notch; build an open section from rectangles instead");
        }
        reasoner.premises.conditions.push_back({reasoner.positive(wall), "a wall of this box has no thickness"});
        const Expr length = (outside[i].length + inside[i].length) / 2;
        enclosed = enclosed + cross(outside[i].from + inside[i].from, outside[i].to + inside[i].to) / 8;
        way_round = way_round + length;
        flexibility = flexibility + length / wall;
        walls.push_back(wall);
    }
    for (const Expr& wall : walls) {
        require_thin(reasoner, enclosed / way_round - wall);
    }
    return 4 * power(reduced(enclosed), 2) / reduced(flexibility);
}

/// Rectangles that are joined into a tree, each joint at the end of a wall.
class OpenSection {
public:
    OpenSection(Reasoner& reasoner, const Shape& shape) : reasoner_(reasoner), parts_(shape.parts) {}

    Expr constant() {
        find_joints();
        std::vector<Wall> walls;
        Expr total;
        Expr developed;
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            const Wall& wall = walls.emplace_back(wall_of(i));
            total = total + wall.length * power(wall.thickness, 3) / 3;
            developed = developed + wall.length;
        }
        for (const Joint& joint : joints_) {
            const Expr is_at_end = apply(Op::any, {walls[joint.parts[0]].is_end.at(joint.edges[0] % 2),
                                                   walls[joint.parts[1]].is_end.at(joint.edges[1] % 2)});
            if (is_at_end.is_zero()) {
                refuse("two of its rectangles lie face to face");
            }
            reasoner_.premises.conditions.push_back(
                {is_at_end, "two rectangles of this section lie face to face, so `J` is not known"});
        }
        for (const Wall& wall : walls) {
            require_thin(reasoner_, developed - least_slenderness * wall.thickness);
        }
        return total;
    }

private:
    struct Wall {
        Expr length;
        Expr thickness;
        /// For its first two edges, the condition that the edge is an end and not a face.
        std::array<Expr, 2> is_end;
    };
    struct Joint {
        std::array<std::size_t, 2> parts;
        std::array<std::size_t, 2> edges;
        Expr length;
    };

    [[nodiscard]] const Line& line(std::size_t part, std::size_t edge) const {
        return *parts_[part].edges[edge].as<Line>();
    }
    [[nodiscard]] Expr side(std::size_t part, std::size_t edge) const {
        return reasoner_.size_of(line(part, edge).run);
    }

    [[nodiscard]] std::optional<Joint> joint_between(std::size_t a, std::size_t b) const {
        for (std::size_t i = 0; i < 4; ++i) {
            for (std::size_t k = 0; k < 4; ++k) {
                if (!are_in_line(reasoner_, line(a, i), line(b, k))) {
                    continue;
                }
                const Expr shared =
                    -parts_[a].edges[i].way * parts_[b].edges[k].way * shared_run(reasoner_, line(a, i), line(b, k));
                const auto present = reasoner_.value(shared);
                // Edges that run the same way cannot touch, since the parts do not overlap.
                if (present ? present->sign() > 0 : reasoner_.sample(shared, 0).value_or(0).sign() > 0) {
                    reasoner_.premises.conditions.push_back(
                        {reasoner_.positive(shared), "the walls of this section are not joined, so `J` is not known"});
                    return Joint{{a, b}, {i, k}, shared};
                }
            }
        }
        return std::nullopt;
    }

    void find_joints() {
        std::vector<std::size_t> piece;
        for (std::size_t b = 0; b < parts_.size(); ++b) {
            piece.push_back(b);
            for (std::size_t a = 0; a < b; ++a) {
                if (auto joint = joint_between(a, b)) {
                    if (piece[a] == piece[b]) {
                        refuse("its rectangles close a cell; write a box as one shape less another");
                    }
                    std::replace(piece.begin(), piece.end(), std::size_t{piece[b]}, std::size_t{piece[a]});
                    joints_.push_back(std::move(*joint));
                }
            }
        }
        if (joints_.size() + 1 < parts_.size()) {
            refuse("its parts are not all joined");
        }
    }

    /// 0 or 1: the edge that is an end of the wall. Where sizes do not tell, an end is what a joint covers wholly, and
    /// a face what the other wall's end covers in part.
    [[nodiscard]] std::optional<std::size_t> end_of(std::size_t part) const {
        if (const auto excess = reasoner_.value(side(part, 0) - side(part, 1)); excess && !excess->is_zero()) {
            return excess->sign() > 0 ? 1 : 0;
        }
        std::optional<std::size_t> end;
        for (const Joint& joint : joints_) {
            if (joint.parts[0] != part && joint.parts[1] != part) {
                continue;
            }
            const std::size_t own = joint.parts[0] == part ? 0 : 1;
            const std::size_t edge = joint.edges.at(own) % 2;
            const bool is_covered = reasoner_.vanishes(joint.length - side(part, edge));
            const bool covers_other =
                reasoner_.vanishes(joint.length - side(joint.parts.at(1 - own), joint.edges.at(1 - own)));
            if (covers_other && !is_covered) {
                return 1 - edge;
            }
            end = is_covered && !covers_other ? std::optional(edge) : end;
        }
        return end;
    }

    [[nodiscard]] Wall wall_of(std::size_t part) const {
        const std::vector<Expr> sides{side(part, 0), side(part, 1)};
        const auto end = end_of(part);
        if (!end) {
            return {reasoner_.greatest(sides),
                    reasoner_.least(sides),
                    {reasoner_.non_negative(sides[1] - sides[0]), reasoner_.non_negative(sides[0] - sides[1])}};
        }
        reasoner_.premises.conditions.push_back(
            {reasoner_.non_negative(sides[1 - *end] - sides[*end]),
             "a wall of this section is thicker than it is long, so `J` is not known"});
        return {sides[1 - *end], sides[*end], {*end == 0 ? 1 : 0, *end == 1 ? 1 : 0}};
    }

    Reasoner& reasoner_;
    const std::vector<Part>& parts_;
    std::vector<Joint> joints_;
};

bool are_concentric(Reasoner& reasoner, const Shape& shape) {
    return std::all_of(shape.parts.begin(), shape.parts.end(), [&](const Part& part) {
        return part.arc() != nullptr && reasoner.vanishes(part.arc()->centre.x - shape.parts[0].arc()->centre.x) &&
               reasoner.vanishes(part.arc()->centre.y - shape.parts[0].arc()->centre.y);
    });
}

/// Round, or a tube that is slit or cut to an arc. Nothing for any other.
std::optional<Torsion> of_arcs(Reasoner& reasoner, const Shape& shape) {
    const auto is_circle = [](const Part& part) { return part.form == Part::Form::circle; };
    const Arc& outer = *shape.parts[0].arc();
    if (std::all_of(shape.parts.begin(), shape.parts.end(), is_circle)) {
        return Torsion{Kind::round, 2 * second_moments_of(shape, outer.centre).I_x};
    }
    const Arc& inner = *shape.parts.back().arc();
    if (shape.parts.size() != 2 || !shape.parts[1].is_hole() || !reasoner.vanishes(inner.start - outer.start) ||
        !reasoner.vanishes(inner.sweep - outer.sweep)) {
        return std::nullopt;
    }
    const Expr thickness = outer.radius - inner.radius;
    const Expr length = outer.sweep * (outer.radius + inner.radius) / 2;
    require_thin(reasoner, length - least_slenderness * thickness);
    return Torsion{Kind::thin_open, length * power(thickness, 3) / 3};
}

Torsion recognised(Reasoner& reasoner, const Shape& shape, RectangleRule rule) {
    const std::vector<Part>& parts = shape.parts;
    if (const auto round = are_concentric(reasoner, shape) ? of_arcs(reasoner, shape) : std::nullopt) {
        return *round;
    }
    if (parts.size() == 2 && parts[1].is_hole() && parts[0].is_straight_sided() && parts[1].is_straight_sided()) {
        return {Kind::thin_closed, of_box(reasoner, parts[0], parts[1])};
    }
    const auto is_wall = [&](const Part& part) { return !part.is_hole() && is_rectangle(reasoner, part); };
    if (!std::all_of(parts.begin(), parts.end(), is_wall)) {
        refuse("it is not round, rectangular or built as a thin-walled section");
    }
    if (parts.size() > 1) {
        return {Kind::thin_open, OpenSection(reasoner, shape).constant()};
    }
    const std::vector<Side> sides = sides_of(reasoner, parts[0]);
    return {Kind::rectangle, of_rectangle(reasoner, sides[0].length, sides[1].length, rule)};
}

} // namespace

Torsion torsion_of(Reasoner& reasoner, const Shape& shape, RectangleRule rule) {
    const Torsion torsion = recognised(reasoner, shape, rule);
    if (torsion.kind == Kind::thin_open) {
        reasoner.premises.notes.emplace_back(
            "`J` is approximate: it is the sum of b t^3 / 3 over the walls, and holds while they are thin");
    } else if (torsion.kind == Kind::thin_closed) {
        reasoner.premises.notes.emplace_back(
            "`J` is approximate: it is Bredt's formula for a closed section, and holds while the walls are thin");
    }
    return torsion;
}

} // namespace mech::shapes
