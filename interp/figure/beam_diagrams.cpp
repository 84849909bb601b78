// Shear, moment, axial force and torque along a beam. The loads drawn above them are read back from their steps
// and slopes, so the pictures of one set always agree.
#include "figure/marks.hpp"
#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/segments.hpp"
#include "mechanics/internal_forces.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::figure {
namespace {

using typeset::hairline;
using typeset::Ink;

constexpr double width = 300;
constexpr double panel_height = 42;
constexpr double panel_gap = 30;
constexpr int samples = 24;

/// Each smooth piece as points (distance, value), in SI units.
struct Curve {
    std::vector<std::vector<Point>> pieces;
    /// The ends of the pieces, and the peaks between.
    std::vector<Point> keys;
    std::vector<std::vector<Point>> slopes;

    [[nodiscard]] double greatest() const {
        double size = 0;
        std::for_each(keys.begin(), keys.end(), [&](Point key) { size = std::max(size, std::abs(key.y)); });
        return size;
    }
};

struct Panel {
    Internal which;
    Plane plane;
    Curve curve;
};

double value_of(const Expr& e, const Number& at) {
    const Number value = try_evaluate_at(e, at).value_or(0);
    return value.is_zero() ? 0 : value.to_double();
}

void add_piece(Curve& curve, const Segment& segment, SymbolId s) {
    const Expr slope = differentiate(segment.form, s);
    const int steps = slope.has_symbols() ? samples : 1;
    const auto place = [&](int i) { return segment.from + (segment.to - segment.from) * Number::ratio(i, steps); };
    std::vector<Point>& points = curve.pieces.emplace_back();
    std::vector<Point>& slopes = curve.slopes.emplace_back();
    curve.keys.push_back({segment.from.to_double(), value_of(segment.form, segment.from)});
    for (int i = 0; i <= steps; ++i) {
        points.push_back({place(i).to_double(), value_of(segment.form, place(i))});
        slopes.push_back({points.back().x, value_of(slope, place(i))});
        const double before = i > 0 ? slopes[slopes.size() - 2].y : 0;
        if (before != 0 && before * slopes.back().y <= 0 && (i < steps || slopes.back().y != 0)) {
            Number low = place(i - 1);
            Number high = place(i);
            for (int halving = 0; halving < 50; ++halving) {
                const Number middle = (low + high) / 2;
                (value_of(slope, middle) * before > 0 ? low : high) = middle;
            }
            curve.keys.push_back({high.to_double(), value_of(segment.form, high)});
        }
    }
    curve.keys.push_back(points.back());
}

/// A problem in plain numbers has no unit to put in brackets.
typeset::Math axis_title(const typeset::Math& letter, const Unit& unit) {
    return unit.text.empty() ? letter : typeset::row({letter, typeset::gap(), fence(typeset::unit(unit.text))});
}

class Painter {
public:
    Painter(const Body& beam, const Typesetter& type, double length) : beam_(beam), type_(type), length_(length) {}

    Drawing run(const std::vector<Panel>& panels, const std::string& name, const std::string& plane) {
        if (panels[0].which == Internal::shear) {
            draw_loads(panels[0].curve, panels[1].curve);
        }
        std::vector<std::string> words;
        words.reserve(panels.size());
        for (const Panel& panel : panels) {
            words.push_back(draw_panel(panel));
        }
        draw_stations(panels);
        return canvas_.finish(name, fmt::format("Diagrams of {}{}: {}.", beam_.name,
                                                plane.empty() ? "" : " in the " + plane + " plane", listed(words)));
    }

private:
    [[nodiscard]] double x_of(double distance) const { return width * distance / length_; }
    [[nodiscard]] Math number(double value, const Unit& unit) const {
        return typeset::quantity(short_number(value / evaluate(unit.factor).to_double(), type_.digits));
    }
    [[nodiscard]] Unit unit_of(const Dimension& dimension, double size) const {
        return type_.elaborated.style.choose(dimension, Flavour::plain, size);
    }

    /// The steps of a curve, from nothing before the beam to nothing after it.
    static std::vector<Point> steps_of(const Curve& curve) {
        std::vector<Point> steps;
        for (std::size_t i = 0; i <= curve.pieces.size(); ++i) {
            const Point before = i > 0 ? curve.pieces[i - 1].back() : Point{};
            const Point after = i < curve.pieces.size() ? curve.pieces[i].front() : Point{before.x, 0};
            if (std::abs(after.y - before.y) > 1e-9 * curve.greatest()) {
                steps.push_back({after.x, after.y - before.y});
            }
        }
        return steps;
    }

    void draw_loads(const Curve& shear, const Curve& moment) {
        canvas_.polygon({{0, -2.5}, {width, -2.5}, {width, 2.5}, {0, 2.5}}, {0.7, Ink::grey});
        Point heaviest;
        for (const std::vector<Point>& piece : shear.slopes) {
            std::for_each(piece.begin(), piece.end(),
                          [&](Point p) { heaviest = std::abs(p.y) > std::abs(heaviest.y) ? p : heaviest; });
        }
        for (const std::vector<Point>& piece : heaviest.y != 0 ? shear.slopes : decltype(shear.slopes){}) {
            draw_line_load(piece, std::abs(heaviest.y));
        }
        for (const Point step : steps_of(shear)) {
            const Point tail{x_of(step.x), step.y > 0 ? -24.0 : (heaviest.y != 0 ? 32 : 24)};
            canvas_.arrow({tail, {tail.x, step.y > 0 ? -3.0 : 3.0}});
            canvas_.label(type_.quantity(std::abs(step.y), dimensions::force()), tail, {0, tail.y});
        }
        for (const Point step : steps_of(moment)) {
            draw_turn(canvas_, {x_of(step.x), 0}, 11, step.y > 0 ? -1 : 1, {step.x > length_ / 2 ? -1.0 : 1.0, 0});
            canvas_.label(type_.quantity(std::abs(step.y), dimensions::moment()), {x_of(step.x), 11},
                          {step.x > length_ / 2 ? 1.0 : -1.0, 1});
        }
        top_ = -24 - panel_gap;
    }

    void draw_line_load(const std::vector<Point>& piece, double heaviest) {
        const auto top_of = [&](Point p) { return Point{x_of(p.x), (p.y > 0 ? -2.5 : 2.5) - 16 * p.y / heaviest}; };
        if (std::all_of(piece.begin(), piece.end(), [](Point p) { return p.y == 0; })) {
            return;
        }
        std::vector<Point> profile;
        std::transform(piece.begin(), piece.end(), std::back_inserter(profile), top_of);
        canvas_.line(profile, {0.6});
        const int count = 1 + static_cast<int>(x_of(piece.back().x - piece.front().x) / 12);
        for (int i = 0; i <= count; ++i) {
            const double along = static_cast<double>(piece.size() - 1) * i / count;
            const std::size_t k = std::min(static_cast<std::size_t>(along), piece.size() - 2);
            const Point tail = top_of(piece[k] + (along - static_cast<double>(k)) * (piece[k + 1] - piece[k]));
            if (std::abs(tail.y) > 7) {
                canvas_.arrow({tail, {tail.x, tail.y > 0 ? 2.5 : -2.5}}, 0.5);
            }
        }
        const Point peak = piece.size() == 2 ? 0.5 * (piece[0] + piece[1])
                                             : *std::max_element(piece.begin(), piece.end(), [](Point a, Point b) {
                                                   return std::abs(a.y) < std::abs(b.y);
                                               });
        canvas_.label(type_.quantity(std::abs(peak.y), dimensions::force() / dimensions::length()), top_of(peak),
                      {0, -peak.y});
    }

    std::string draw_panel(const Panel& panel) {
        const auto which = static_cast<std::size_t>(panel.which);
        const Curve& curve = panel.curve;
        const Unit unit =
            unit_of(panel.which == Internal::shear || panel.which == Internal::axial ? dimensions::force()
                                                                                     : dimensions::moment(),
                    curve.greatest());
        Box range{{}, {}};
        std::for_each(curve.keys.begin(), curve.keys.end(), [&](Point key) { range.add(key); });
        const double scale = range.size().y > 0 ? panel_height / range.size().y : 0;
        const double zero = top_ - scale * range.high.y;
        const auto on_page = [&](Point p) { return Point{x_of(p.x), zero + scale * p.y}; };
        std::vector<Point> outline{{0, zero}};
        for (const std::vector<Point>& piece : curve.pieces) {
            std::transform(piece.begin(), piece.end(), std::back_inserter(outline), on_page);
        }
        outline.push_back({width, zero});
        canvas_.polygon(outline, {1, Ink::grey});

        constexpr std::size_t most_keys = 30;
        for (std::size_t i = 0; i < curve.keys.size(); ++i) {
            Point key = curve.keys[i];
            const double first = key.x;
            // A level stretch has one label.
            while (i + 1 < curve.keys.size() && std::abs(curve.keys[i + 1].y - key.y) <= 1e-9 * curve.greatest()) {
                key.x = (first + curve.keys[++i].x) / 2;
            }
            if (key.y != 0 && (curve.keys.size() <= most_keys || key.y == range.low.y || key.y == range.high.y)) {
                canvas_.label(number(key.y, unit), on_page(key), {0, key.y});
            }
        }
        const Math letter = subscript(
            typeset::variable(std::array{"V", "M", "N", "T"}.at(which)),
            panel.plane == Plane::whole
                ? Math{}
                : typeset::variable(std::array{"", "xy", "xz", "yz"}.at(static_cast<std::size_t>(panel.plane))));
        canvas_.label(axis_title(letter, unit), {-16, zero}, {-1, 0});
        top_ -= (scale > 0 ? panel_height : 0) + panel_gap;
        return fmt::format("{} from {} to {} {}",
                           std::array{"shear force", "bending moment", "axial force", "torque"}.at(which),
                           to_plain(number(range.low.y, unit)), to_plain(number(range.high.y, unit)), unit.text);
    }

    void draw_stations(const std::vector<Panel>& panels) {
        const Unit unit = unit_of(dimensions::length(), length_);
        const double level = top_ + panel_gap / 2 - 2;
        std::map<long, double> stations;
        for (const Panel& panel : panels) {
            for (const Point key : panel.curve.keys) {
                stations.emplace(std::lround(1e6 * key.x / length_), key.x);
            }
        }
        canvas_.line({{0, level}, {width, level}}, hairline);
        constexpr std::size_t most_stations = 16;
        for (const auto& [key, distance] : stations) {
            if (stations.size() <= most_stations || key == stations.begin()->first || key == stations.rbegin()->first) {
                canvas_.line(
                    {{x_of(distance), panels[0].which == Internal::shear ? -40.0 : 0.0}, {x_of(distance), level - 2}},
                    {0.25, Ink::none, Ink::black, true});
                canvas_.label(number(distance, unit), {x_of(distance), level - 2}, {0, -1});
            }
        }
        canvas_.label(axis_title(typeset::variable("s"), unit), {-16, level - 6}, {-1, 0});
    }

    const Body& beam_;
    const Typesetter& type_;
    double length_;
    double top_ = 0;
    Canvas canvas_;
};

} // namespace

BeamDiagrams beam_diagrams(const Body& beam, const Scenario& scenario, const Typesetter& type) {
    const Structure& structure = type.elaborated.structure;
    BeamDiagrams diagrams;
    const auto s = static_cast<SymbolId>(type.system.symbols.size());
    Inliner numbers(
        [&](SymbolId id) -> std::optional<Expr> {
            const auto value = id != s ? scenario.value(id) : std::nullopt;
            return value || id == s ? std::optional<Expr>(value) : type.system.symbols[id].definition;
        },
        Substitution::Constants::numeric);
    const auto determined = [&](const Expr& e) {
        const Expr known = numbers(e);
        const std::vector<SymbolId> open = symbols_of(known);
        const bool is_open = !open.empty() && open[0] != s;
        diagrams.missing = is_open ? open[0] : diagrams.missing;
        return is_open ? std::nullopt : std::optional(known);
    };
    const Vec reach = beam.ends.value()[1] - beam.ends.value()[0];
    const auto length = determined(norm(reach));
    if (!length) {
        return diagrams;
    }
    const auto add_panel = [&](std::vector<Panel>& panels, Internal which, Plane plane) {
        const auto form = determined(internal_force(structure, type.system, beam, which, plane, Expr::symbol(s)));
        Curve curve;
        const Survey survey = form ? smooth_segments(*form, s, 0, evaluate(*length)) : Survey{};
        for (const Segment& segment : survey.segments) {
            if (segment.is_point()) {
                continue;
            }
            if (segment.form.is(Op::undefined)) {
                throw DomainError(segment.form.reason());
            }
            add_piece(curve, segment, s);
        }
        if (form && (which == Internal::shear || which == Internal::moment || curve.greatest() > 0)) {
            panels.push_back({which, plane, std::move(curve)});
        }
    };
    const auto lies_along = [&](std::size_t axis) {
        return numbers(power(reach.at(axis), 2) - dot(reach, reach)).is_zero();
    };
    std::vector<std::vector<Panel>> sets;
    for (const Plane plane : !structure.spatial ? std::vector{Plane::whole}
                                                : std::vector{lies_along(2) ? Plane::yz : Plane::xy,
                                                              lies_along(1) ? Plane::yz : Plane::xz}) {
        std::vector<Panel> panels;
        add_panel(panels, Internal::shear, plane);
        add_panel(panels, Internal::moment, plane);
        if (panels.size() == 2 && (!structure.spatial || panels[1].curve.greatest() > 0)) {
            sets.push_back(std::move(panels));
        }
    }
    // What belongs to neither of two planes is a set of its own.
    std::vector<Panel>& rest = sets.size() == 1 ? sets[0] : sets.emplace_back();
    if (sets.size() > 2) {
        add_panel(rest, Internal::moment, Plane::whole);
    }
    add_panel(rest, Internal::torque, Plane::whole);
    add_panel(rest, Internal::axial, Plane::whole);
    for (const std::vector<Panel>& panels : sets) {
        if (!panels.empty()) {
            const std::string plane = std::array{"", "xy", "xz", "yz"}.at(static_cast<std::size_t>(panels[0].plane));
            diagrams.drawings.push_back(
                Painter(beam, type, evaluate(*length).to_double())
                    .run(panels, "diagrams-" + beam.name + (plane.empty() ? "" : "-" + plane), plane));
        }
    }
    return diagrams;
}

} // namespace mech::figure
