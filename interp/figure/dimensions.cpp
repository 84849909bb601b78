// Dimension lines: a chain along each beam that is aslant or in space, and one along each axis for the rest.
#include "figure/marks.hpp"
#include "math/simplify.hpp"
#include "mechanics/elements/reader.hpp"
#include "report/numbers.hpp"

#include <algorithm>

namespace mech::figure {
namespace {

/// More than this cannot be read.
constexpr std::size_t most_stations = 12;

struct Station {
    Expr distance;
    double at = 0;
    Point point;
};

class Surveyor {
public:
    Surveyor(Canvas& canvas, const Scene& scene, const View& view, BodyRef only)
        : canvas_(canvas), scene_(scene), view_(view), frame_(canvas.bounds()) {
        const Structure& structure = scene.structure;
        for (std::size_t i = 0; i < structure.bodies.size(); ++i) {
            if (!only || only == i) {
                add_body(structure.bodies[i]);
            }
        }
        for (const Member& member : only ? std::vector<Member>{} : structure.members) {
            add(member.ends[0].point, points_);
            add(member.ends[1].point, points_);
        }
        for (const Rope& rope : structure.ropes) {
            for (std::size_t side = 0; rope.ends && !only && side < 2; ++side) {
                add(rope.ends->at(side).body ? std::nullopt : rope.ends->at(side).point, points_);
            }
        }
    }

    void draw() {
        if (scene_.structure.spatial) {
            for (const Vec& point : points_.size() > most_stations ? std::vector<Vec>{} : points_) {
                label_coordinates(point);
            }
            return;
        }
        for (const std::size_t axis : {0U, 1U}) {
            std::vector<Station> stations;
            stations.reserve(points_.size());
            for (const Vec& point : points_) {
                stations.push_back({point.at(axis), 0, view_(scene_.place(point).value())});
            }
            const Point outward = axis == 0 ? Point{0, -1} : Point{1, 0};
            chain(stations, outward, axis == 0 ? 9 - frame_.low.y : 9 + frame_.high.x);
        }
    }

private:
    void add(const std::optional<Vec>& point, std::vector<Vec>& points) const {
        if (point && scene_.place(point) && std::count(points.begin(), points.end(), *point) == 0) {
            points.push_back(*point);
        }
    }

    void add_body(const Body& body) {
        std::vector<Vec> own;
        for (std::size_t side = 0; body.ends && side < 2; ++side) {
            add(body.ends->at(side), own);
        }
        bool has_ends = own.size() == 2;
        // The centroid of a shape is not stated, and may be what is asked.
        const bool is_centre_stated =
            !body.outline || find_clause(*scene_.type.system.parts[body.part].statement, "at") != nullptr;
        for (const Load& load : body.loads) {
            const bool is_central = load.source == Load::Source::weight || load.source == Load::Source::inertia;
            add(is_central && !is_centre_stated ? std::nullopt : load.point, own);
            add(load.far_edge, own);
        }
        for (const LineLoad& load : body.line_loads) {
            add(load.from, own);
            add(load.to, own);
        }
        add(body.ends || !is_centre_stated ? std::nullopt : body.centre, own);
        has_ends = has_ends || is_leaning_bar(own);
        const Place axis = has_ends ? scene_.direction(own[1] - own[0]) : Place{};
        if (has_ends && (scene_.structure.spatial || std::abs(axis.x * axis.y) > 1e-4)) {
            own = along_beam(own, axis);
        } else if (body.wheel && body.wheel->carrier && scene_.structure.bodies[*body.wheel->carrier].ends) {
            return;
        }
        for (const Vec& point : own) {
            add(point, points_);
        }
    }

    /// Points in one line, given by an angle. Its two ends are put first, the lower one before.
    bool is_leaning_bar(std::vector<Vec>& points) const {
        const auto has_angle = [&](const Vec& point) {
            return find_node(point[0] + point[1], [](const Expr& e) { return e.is(Op::sin) && e.has_symbols(); })
                .has_value();
        };
        if (points.size() < 2 || scene_.structure.spatial || std::none_of(points.begin(), points.end(), has_angle)) {
            return false;
        }
        std::stable_sort(points.begin(), points.end(),
                         [&](const Vec& a, const Vec& b) { return scene_.number(a[1]) < scene_.number(b[1]); });
        std::swap(points[1], points.back());
        const Place axis = scene_.direction(points[1] - points[0]);
        return std::all_of(points.begin(), points.end(), [&](const Vec& point) {
            return cross(scene_.direction(point - points[0]), axis).length() < 1e-6;
        });
    }

    /// Returns the points that are off its axis.
    std::vector<Vec> along_beam(const std::vector<Vec>& points, Place axis) {
        const Vec unit = normalised(points[1] - points[0]);
        const Place start = scene_.place(points[0]).value();
        const Point way = view_.way(axis);
        const Point outward = way.x >= 0 ? -way.left() : way.left();
        std::vector<Station> stations;
        std::vector<Vec> aside;
        for (const Vec& point : points) {
            const Place offset = scene_.place(point).value() - start;
            stations.push_back({simplified(dot(point - points[0], unit)), 0, view_(start + dot(offset, axis) * axis)});
            if (cross(offset, axis).length() > 1e-6 * scene_.unit) {
                aside.push_back(point);
            }
        }
        const bool is_level = std::abs(way.y) < 1e-6;
        chain(stations, outward, is_level ? 9 - frame_.low.y : dot(view_(start), outward) + 24);
        mark_direction(canvas_, scene_, unit, view_(start), way);
        return aside;
    }

    [[nodiscard]] Expr simplified(const Expr& e) const {
        constexpr std::uint32_t longest = 200;
        return e.size() > longest
                   ? e
                   : simplify(e, [&](SymbolId id) { return scene_.number(Expr::symbol(id)).value_or(0) < 0 ? -1 : 1; });
    }

    /// On the line of the points that lie `level` along `outward`.
    void chain(std::vector<Station> stations, Point outward, double level) {
        for (Station& station : stations) {
            station.at = scene_.number(station.distance).value_or(0);
        }
        const auto is_level_with = [&](const Station& a, const Station& b) {
            return std::abs(a.at - b.at) < 1e-6 * scene_.unit;
        };
        // Of two at one station, the nearer to the line has the shorter extension.
        std::stable_sort(stations.begin(), stations.end(), [&](const Station& a, const Station& b) {
            return dot(a.point, outward) > dot(b.point, outward);
        });
        std::vector<Station> kept;
        for (const Station& station : stations) {
            if (std::none_of(kept.begin(), kept.end(),
                             [&](const Station& other) { return is_level_with(station, other); })) {
                kept.push_back(station);
            }
        }
        std::sort(kept.begin(), kept.end(), [](const Station& a, const Station& b) { return a.at < b.at; });
        const auto foot = [&](const Station& station) {
            return station.point + (level - dot(station.point, outward)) * outward;
        };
        for (std::size_t i = 0; i < kept.size() && kept.size() > 1 && kept.size() <= most_stations; ++i) {
            canvas_.line({kept[i].point + 5 * outward, foot(kept[i]) + 3 * outward}, {0.25});
            if (i > 0) {
                draw_measure(canvas_, foot(kept[i - 1]), foot(kept[i]), outward,
                             scene_.label(simplified(kept[i].distance - kept[i - 1].distance), dimensions::length()));
            }
        }
    }

    void label_coordinates(const Vec& point) {
        const Unit unit = scene_.type.elaborated.style.choose(dimensions::length(), Flavour::plain, scene_.unit);
        const bool is_known = std::all_of(point.begin(), point.end(),
                                          [&](const Expr& e) { return scene_.type.system.constant(e).has_value(); });
        std::vector<Math> parts;
        for (const Expr& part : point) {
            const Math own =
                is_known ? typeset::quantity(short_number(in_unit(*scene_.type.system.constant(part), unit).to_double(),
                                                          scene_.type.digits))
                         : scene_.label(part, dimensions::length());
            parts.push_back(own.empty() ? typeset::number("0") : own);
        }
        const Point at = view_(scene_.place(point).value());
        canvas_.label(typeset::row({fence(joined(parts, typeset::row({typeset::sign(","), typeset::gap()}))),
                                    is_known ? typeset::row({typeset::gap(), typeset::unit(unit.text)}) : Math{}}),
                      at, at - frame_.middle());
    }

    Canvas& canvas_;
    const Scene& scene_;
    const View& view_;
    Box frame_;
    std::vector<Vec> points_;
};

} // namespace

void draw_dimensions(Canvas& canvas, const Scene& scene, const View& view, BodyRef only) {
    Surveyor(canvas, scene, view, only).draw();
}

} // namespace mech::figure
