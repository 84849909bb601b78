#include "shapes/sketch.hpp"

#include "math/errors.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mech::shapes {
namespace {

constexpr double pi = std::numbers::pi;
/// A share of a shape's size that is only rounding.
constexpr double tolerance = 1e-9;

Dot operator-(Dot a, Dot b) {
    return {a.x - b.x, a.y - b.y};
}
double dot(Dot a, Dot b) {
    return a.x * b.x + a.y * b.y;
}
double cross(Dot a, Dot b) {
    return a.x * b.y - a.y * b.x;
}
double length(Dot a) {
    return std::hypot(a.x, a.y);
}

/// Areas and their products must fit a double.
void require_in_range(double size) {
    if (!(size > 1e-70 && size < 1e70)) {
        throw LimitError("this shape is too large or too small for mech to check");
    }
}

std::optional<Dot> dot_of(const Point& point, const Measure& measure) {
    const auto x = measure(point.x);
    const auto y = measure(point.y);
    return x && y ? std::optional(Dot{*x, *y}) : std::nullopt;
}

/// How far along a stroke its nearest point to another is, from 0 to 1.
double nearest_share(const Stroke& stroke, Dot point) {
    if (stroke.radius > 0) {
        const Dot spoke = point - stroke.centre;
        const double middle = stroke.start + stroke.sweep / 2;
        return std::clamp(0.5 + std::remainder(std::atan2(spoke.y, spoke.x) - middle, 2 * pi) / stroke.sweep, 0.0, 1.0);
    }
    const Dot step = stroke.to - stroke.from;
    return dot(step, step) > 0 ? std::clamp(dot(point - stroke.from, step) / dot(step, step), 0.0, 1.0) : 0;
}

double distance(const Stroke& stroke, Dot point) {
    return length(stroke.at(nearest_share(stroke, point)) - point);
}

/// The heights at which the whole line or circle of one stroke meets that of another.
void add_meetings(const Stroke& a, const Stroke& b, std::vector<double>& levels) {
    if (a.radius == 0 && b.radius > 0) {
        return add_meetings(b, a, levels);
    }
    Dot through = b.from;
    Dot way = b.to - b.from;
    if (a.radius == 0) {
        if (const double turn = cross(a.to - a.from, way); turn != 0) {
            levels.push_back(a.from.y + (a.to.y - a.from.y) * cross(through - a.from, way) / turn);
        }
        return;
    }
    if (b.radius > 0) {
        // Two circles meet on their radical axis.
        const Dot apart = b.centre - a.centre;
        if (dot(apart, apart) == 0) {
            return;
        }
        const double share = 0.5 + (a.radius * a.radius - b.radius * b.radius) / (2 * dot(apart, apart));
        through = {a.centre.x + share * apart.x, a.centre.y + share * apart.y};
        way = {-apart.y, apart.x};
    }
    const double size = length(way);
    const double offset = cross(way, a.centre - through) / size;
    if (std::abs(offset) < a.radius) {
        const double foot = dot(way, a.centre - through) / size;
        const double half_chord = std::sqrt(a.radius * a.radius - offset * offset);
        levels.push_back(through.y + (foot - half_chord) * way.y / size);
        levels.push_back(through.y + (foot + half_chord) * way.y / size);
    }
}

/// What the count gains where a level line passes the stroke from left to right.
int gain_across(const Stroke& stroke, double y) {
    if ((stroke.from.y <= y) == (stroke.to.y <= y)) {
        return 0;
    }
    return stroke.to.y < stroke.from.y ? stroke.weight : -stroke.weight;
}

/// Joins runs of points end to start.
std::vector<std::vector<Dot>> chained(std::vector<std::vector<Dot>> runs, double gap) {
    std::vector<std::vector<Dot>> loops;
    while (!runs.empty()) {
        std::vector<Dot>& loop = loops.emplace_back(std::move(runs.back()));
        runs.pop_back();
        while (!runs.empty() && length(loop.back() - loop.front()) > gap) {
            Allowance::spend(40 * runs.size());
            const auto next = std::min_element(runs.begin(), runs.end(), [&](const auto& a, const auto& b) {
                return length(a.front() - loop.back()) < length(b.front() - loop.back());
            });
            loop.insert(loop.end(), next->begin() + 1, next->end());
            runs.erase(next);
        }
        loop.pop_back();
    }
    return loops;
}

} // namespace

Dot Stroke::at(double share) const {
    if (radius > 0) {
        return {centre.x + radius * std::cos(start + share * sweep),
                centre.y + radius * std::sin(start + share * sweep)};
    }
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

double Stroke::x_at(double y) const {
    if (radius > 0) {
        const double rise = y - centre.y;
        const double half_chord = std::sqrt(std::max(0.0, (radius - rise) * (radius + rise)));
        return centre.x + (to.y > from.y ? half_chord : -half_chord);
    }
    return from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
}

double Bounding::size() const {
    return length(high - low);
}

std::optional<Sketch> Sketch::of(const std::vector<Part>& parts, const Measure& measure) {
    Sketch sketch;
    for (const Part& part : parts) {
        for (const Edge& edge : part.edges) {
            if (!sketch.add_edge(edge, part.sign * edge.way, measure)) {
                return std::nullopt;
            }
        }
    }
    return sketch;
}

std::optional<Sketch> Sketch::of(const Edge& edge, const Measure& measure) {
    Sketch sketch;
    return sketch.add_edge(edge, edge.way, measure) ? std::optional(sketch) : std::nullopt;
}

bool Sketch::add_edge(const Edge& edge, int weight, const Measure& measure) {
    Allowance::spend(200);
    if (const auto* graph = edge.as<Graph>()) {
        return add_graph(*graph, weight, measure);
    }
    if (const auto* line = edge.as<Line>()) {
        const auto from = dot_of(line->from, measure);
        const auto to = dot_of(line->to, measure);
        if (from && to && length(*to - *from) > 0) {
            strokes_.push_back({*from, *to, weight});
        }
        return from && to;
    }
    const Arc& arc = *edge.as<Arc>();
    const auto centre = dot_of(arc.centre, measure);
    const auto radius = measure(arc.radius);
    const auto start = measure(arc.start);
    const auto sweep = measure(arc.sweep);
    if (!centre || !radius || !start || !sweep || *radius <= 0 || *sweep > 2 * pi + tolerance) {
        return false;
    }
    // Cut at each quarter turn, so that the ends of a stroke bound it.
    double angle = std::remainder(*start, 2 * pi);
    for (const double last = angle + *sweep; angle < last - tolerance;) {
        const double next = std::min(last, (std::floor(angle / (pi / 2) + tolerance) + 1) * pi / 2);
        Stroke& stroke = strokes_.emplace_back(Stroke{{}, {}, weight, *centre, *radius, angle, next - angle});
        stroke.from = stroke.at(0);
        stroke.to = stroke.at(1);
        angle = next;
    }
    return true;
}

bool Sketch::add_graph(const Graph& graph, int weight, const Measure& measure) {
    constexpr int chords = 200;
    constexpr std::int64_t scale = 1'000'000'000'000;
    std::vector<Dot> points;
    for (int i = 0; i <= chords; ++i) {
        // Closer together at the ends, where a graph is often steep.
        const double share = (1 - std::cos(pi * i / chords)) / 2;
        const auto point = dot_of(graph.at(Number::ratio(std::llround(share * scale), scale)), measure);
        if (!point) {
            return false;
        }
        points.push_back(*point);
    }
    for (std::size_t i = 1; i < points.size(); ++i) {
        strokes_.push_back({points[i - 1], points[i], weight});
        slack_ += i > 1 ? std::abs(cross(points[i] - points[i - 1], points[i - 1] - points[i - 2])) / 4 : 0;
    }
    return true;
}

void Sketch::add(const Sketch& other, int sign) {
    Allowance::spend(20 * other.strokes_.size());
    for (Stroke stroke : other.strokes_) {
        stroke.weight *= sign;
        strokes_.push_back(stroke);
    }
    slack_ += other.slack_;
}

Bounding Sketch::bounds() const {
    Allowance::spend(10 * strokes_.size());
    Bounding box{{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (const Stroke& stroke : strokes_) {
        for (const Dot end : {stroke.from, stroke.to}) {
            box = {{std::min(box.low.x, end.x), std::min(box.low.y, end.y)},
                   {std::max(box.high.x, end.x), std::max(box.high.y, end.y)}};
        }
    }
    return box;
}

int Sketch::count_at(Dot point) const {
    Allowance::spend(5 * strokes_.size());
    int count = 0;
    for (const Stroke& stroke : strokes_) {
        if (const int gain = gain_across(stroke, point.y); gain != 0 && stroke.x_at(point.y) < point.x) {
            count += gain;
        }
    }
    return count;
}

std::vector<double> Sketch::levels_within(const Bounding& box) const {
    const auto bounds_of = [](const Stroke& s) {
        return Bounding{{std::min(s.from.x, s.to.x), std::min(s.from.y, s.to.y)},
                        {std::max(s.from.x, s.to.x), std::max(s.from.y, s.to.y)}};
    };
    const auto meet = [](const Bounding& a, const Bounding& b) {
        return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
    };
    std::vector<double> levels{box.low.y, box.high.y};
    std::vector<const Stroke*> near;
    for (const Stroke& stroke : strokes_) {
        const Bounding own = bounds_of(stroke);
        if (!meet(own, box)) {
            continue;
        }
        levels.insert(levels.end(), {own.low.y, own.high.y});
        Allowance::spend(10 + 10 * near.size());
        for (const Stroke* other : near) {
            if (meet(own, bounds_of(*other))) {
                add_meetings(stroke, *other, levels);
            }
        }
        near.push_back(&stroke);
    }
    std::erase_if(levels, [&](double y) { return !(y >= box.low.y && y <= box.high.y); });
    Allowance::spend(100 * levels.size());
    std::sort(levels.begin(), levels.end());
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    return levels;
}

Sketch::Misfit Sketch::misfit(const Bounding& box) const {
    require_in_range(box.size());
    require_in_range(bounds().size());
    const std::vector<double> levels = levels_within(box);
    double excess = 0;
    double shortfall = 0;
    for (std::size_t i = 1; i < levels.size(); ++i) {
        Allowance::spend(10 * strokes_.size());
        // Off the middle, where a circle that only touches a side would seem to meet it.
        const double y = levels[i - 1] + 0.4371 * (levels[i] - levels[i - 1]);
        std::vector<std::pair<double, int>> crossings;
        for (const Stroke& stroke : strokes_) {
            if (const int gain = gain_across(stroke, y); gain != 0) {
                crossings.emplace_back(std::clamp(stroke.x_at(y), box.low.x, box.high.x), gain);
            }
        }
        std::sort(crossings.begin(), crossings.end());
        int count = 0;
        for (std::size_t k = 1; k < crossings.size(); ++k) {
            count += crossings[k - 1].second;
            const double area = (crossings[k].first - crossings[k - 1].first) * (levels[i] - levels[i - 1]);
            excess += count > 1 ? area : 0;
            shortfall += count < 0 ? area : 0;
        }
    }
    const Bounding whole = bounds();
    const double farthest = std::max(length(whole.low), length(whole.high));
    const double rounding = (1e-12 * box.size() + 1e-14 * farthest) * box.size() + slack_;
    return {excess > rounding, shortfall > rounding};
}

bool Sketch::runs_along(const Sketch& other) const {
    // Two curves that only touch are this near for a few chords, and no more.
    constexpr std::size_t most_near = 8;
    const double near = 5e-5 * std::max(bounds().size(), other.bounds().size());
    Allowance::spend(50 * strokes_.size() * other.strokes_.size());
    double shared = 0;
    double total = 0;
    for (const Stroke& own : strokes_) {
        const double step = length(own.to - own.from);
        const auto holds_it = [&](const Stroke& stroke) { return distance(stroke, own.from) < near; };
        total += step;
        shared += std::any_of(other.strokes_.begin(), other.strokes_.end(), holds_it) ? step : 0;
    }
    return shared > total * most_near / static_cast<double>(strokes_.size());
}

std::vector<std::vector<Dot>> Sketch::outlines() const {
    const double gap = 1e-6 * bounds().size();
    std::vector<std::vector<Dot>> runs;
    std::vector<Dot> middles;
    for (const Stroke& stroke : strokes_) {
        Allowance::spend(100 * strokes_.size());
        std::vector<double> cuts{0, 1};
        for (const Stroke& other : strokes_) {
            for (const Dot end : {other.from, other.to}) {
                if (distance(stroke, end) < gap / 10) {
                    cuts.push_back(nearest_share(stroke, end));
                }
            }
        }
        std::sort(cuts.begin(), cuts.end());
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            const Dot chord = stroke.at(cuts[i]) - stroke.at(cuts[i - 1]);
            const Dot middle = stroke.at(cuts[i - 1] + 0.5 * (cuts[i] - cuts[i - 1]));
            const auto is_drawn = [&](Dot other) { return length(other - middle) < gap; };
            if (length(chord) < gap || std::any_of(middles.begin(), middles.end(), is_drawn)) {
                continue;
            }
            // A little along it too, so as not to probe at the very height of a corner.
            const Dot aside{gap * (0.001 * chord.x - chord.y) / length(chord),
                            gap * (0.001 * chord.y + chord.x) / length(chord)};
            const bool is_left_solid = count_at({middle.x + aside.x, middle.y + aside.y}) > 0;
            if (is_left_solid == (count_at(middle - aside) > 0)) {
                continue;
            }
            middles.push_back(middle);
            const int steps = 1 + static_cast<int>((cuts[i] - cuts[i - 1]) * stroke.sweep / 0.09);
            std::vector<Dot>& run = runs.emplace_back();
            for (int k = 0; k <= steps; ++k) {
                run.push_back(
                    stroke.at(cuts[i - 1] + (cuts[i] - cuts[i - 1]) * (is_left_solid ? k : steps - k) / steps));
            }
        }
    }
    std::vector<std::vector<Dot>> loops = chained(std::move(runs), gap);
    std::stable_sort(loops.begin(), loops.end(),
                     [](const auto& a, const auto& b) { return std::abs(signed_area(a)) > std::abs(signed_area(b)); });
    return loops;
}

double signed_area(const std::vector<Dot>& loop) {
    Allowance::spend(5 * loop.size());
    double twice = 0;
    for (std::size_t i = 2; i < loop.size(); ++i) {
        twice += cross(loop[i - 1] - loop[0], loop[i] - loop[0]);
    }
    return twice / 2;
}

bool crosses_itself(const std::vector<Dot>& corners) {
    const std::size_t count = corners.size();
    double size = 0;
    for (const Dot corner : corners) {
        size = std::max(size, length(corner - corners[0]));
    }
    if (count > 3) {
        require_in_range(size);
    }
    const auto straddles = [](const Stroke& a, const Stroke& b) {
        const double before = cross(a.to - a.from, b.from - a.from);
        const double after = cross(a.to - a.from, b.to - a.from);
        const double rounding = 1e-12 * length(a.to - a.from) * (length(b.from - a.from) + length(b.to - a.from));
        return std::min(before, after) < -rounding && std::max(before, after) > rounding;
    };
    for (std::size_t i = 0; i < count; ++i) {
        Allowance::spend(60 * count);
        const Stroke a{corners[i], corners[(i + 1) % count]};
        for (std::size_t k = i + 2; k < (i == 0 ? count - 1 : count); ++k) {
            const Stroke b{corners[k], corners[(k + 1) % count]};
            const double gap =
                std::min({distance(a, b.from), distance(a, b.to), distance(b, a.from), distance(b, a.to)});
            if (gap < 1e-12 * size || (straddles(a, b) && straddles(b, a))) {
                return true;
            }
        }
    }
    return false;
}

} // namespace mech::shapes
