#include "mechanics/stray_digits.hpp"

#include "math/errors.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mech {
namespace {

/// A spreadsheet shows fifteen digits, and two coordinates may each be out in the last.
constexpr double stray_share = 2e-14;
/// Not even the square of a double's rounding is smaller, so such a part is there on purpose.
constexpr double deliberate_share = 1e-36;

using Point = std::array<double, 3>;

std::optional<Number> value_of(const System& system, const Expr& e) {
    try {
        return system.constant(e);
    } catch (const DomainError&) {
        // Whoever needs the value reports it.
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::optional<Point> point_of(const System& system, const Vec& vector) {
    Point point{};
    for (std::size_t i = 0; i < point.size(); ++i) {
        const std::optional<Number> value = value_of(system, vector.at(i));
        if (!value) {
            return std::nullopt;
        }
        point.at(i) = value->to_double();
    }
    return point;
}

double size_of(const Point& point) {
    return std::max({std::abs(point[0]), std::abs(point[1]), std::abs(point[2])});
}

/// Whether it has more digits than anyone types. An offset of just 1e-15 has one, and is meant.
bool is_pasted(const System& system, const Expr& e) {
    constexpr int typed_digits = 12;
    constexpr int pasted_digits = 20;
    const Number value = value_of(system, e).value_or(0);
    if (value.is_exact()) {
        return !value.is_zero() && value.numerator().log2_size() > typed_digits * std::log2(10);
    }
    return value.to_decimal(pasted_digits).digits.find_first_not_of('0', typed_digits) != std::string::npos;
}

bool is_pasted(const System& system, const Vec& vector) {
    return std::any_of(vector.begin(), vector.end(), [&](const Expr& e) { return is_pasted(system, e); });
}

bool is_stray(const System& system, const Expr& part, double scale) {
    const double size = std::abs(value_of(system, part).value_or(0).to_double());
    return std::isfinite(scale) && size < stray_share * scale && size > deliberate_share * scale;
}

Expr stays_stray(const Expr& part, double scale) {
    const Number bound = pow(10, static_cast<int>(std::ceil(std::log10(stray_share * scale))));
    return is_positive(bound - abs(part));
}

bool is_slanting(const Vec& vector) {
    return std::count_if(vector.begin(), vector.end(), [](const Expr& e) { return !e.is_zero(); }) > 1;
}

bool is_whole(const Vec& vector) {
    return std::all_of(vector.begin(), vector.end(),
                       [](const Expr& e) { return e.is_number() && e.value().is_integer(); });
}

/// Of a slanting vector: a multiple of it from which a size that is unknown has cancelled.
Vec direction_of(const System& system, const Vec& vector) {
    return point_of(system, vector) ? vector : (1 / vector[vector[0].is_zero() ? 1 : 0]) * vector;
}

double scale_of(const System& system, const Segment& line) {
    return std::max(size_of(point_of(system, line[0]).value_or(Point{})),
                    size_of(point_of(system, line[1]).value_or(Point{})));
}

/// A member whose ends are known, in doubles.
struct Bar {
    std::size_t member = 0;
    Point reach{};
    /// The angle by which stray digits in its ends could turn it, over stray_share.
    double play = 0;
};

bool seem_in_line(const Bar& a, const Bar& b) {
    const Point across{a.reach[1] * b.reach[2] - a.reach[2] * b.reach[1],
                       a.reach[2] * b.reach[0] - a.reach[0] * b.reach[2],
                       a.reach[0] * b.reach[1] - a.reach[1] * b.reach[0]};
    return size_of(across) < stray_share * (a.play + b.play) * size_of(a.reach) * size_of(b.reach);
}

/// For each bar, the first of those that are in line with it through the bodies at which they meet.
std::vector<std::size_t> leaders_of(const Structure& structure, const std::vector<Bar>& bars) {
    constexpr std::size_t most_compared = 16;
    std::vector<std::size_t> leaders(bars.size());
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto find = [&](std::size_t at) {
        while (leaders[at] != at) {
            at = leaders[at] = leaders[leaders[at]];
        }
        return at;
    };
    std::vector<std::vector<std::size_t>> meeting(structure.bodies.size());
    for (std::size_t i = 0; i < bars.size(); ++i) {
        for (const Attachment& end : structure.members[bars[i].member].ends) {
            if (!end.body || meeting[*end.body].size() == most_compared) {
                continue;
            }
            Allowance::spend(50 + 10 * meeting[*end.body].size());
            for (const std::size_t other : meeting[*end.body]) {
                if (seem_in_line(bars[i], bars[other])) {
                    const std::size_t first = std::min(find(i), find(other));
                    leaders[find(i)] = first;
                    leaders[find(other)] = first;
                }
            }
            meeting[*end.body].push_back(i);
        }
    }
    for (std::size_t i = 0; i < bars.size(); ++i) {
        leaders[i] = find(i);
    }
    return leaders;
}

} // namespace

Vec choose(const Expr& condition, const Vec& then, const Vec& otherwise) {
    return {conditional(condition, then[0], otherwise[0]), conditional(condition, then[1], otherwise[1]),
            conditional(condition, then[2], otherwise[2])};
}

Vec reach_between(const System& system, const Vec& from, const Vec& to) {
    Vec reach = to - from;
    const double scale = is_whole(reach) ? 0 : scale_of(system, {from, to});
    for (std::size_t i = 0; i < reach.size() && scale > 0; ++i) {
        Expr& part = reach.at(i);
        if (is_stray(system, part, scale) && (is_pasted(system, from.at(i)) || is_pasted(system, to.at(i)))) {
            part = conditional(stays_stray(part, scale), 0, part);
        }
    }
    return reach;
}

Vec squared_up(const System& system, const Vec& vector) {
    if (!is_slanting(vector)) {
        return vector;
    }
    const Vec direction = direction_of(system, vector);
    const double scale = size_of(point_of(system, direction).value_or(Point{}));
    Vec result = vector;
    for (std::size_t i = 0; i < vector.size(); ++i) {
        if (is_stray(system, direction.at(i), scale) && is_pasted(system, direction)) {
            result.at(i) = conditional(stays_stray(direction.at(i), scale), 0, vector.at(i));
        }
    }
    return result;
}

Vec moment_about(const System& system, const Vec& pivot, const Vec& point, const Vec& force) {
    const Vec arm = reach_between(system, pivot, point);
    Vec moment = cross(arm, force);
    if (!is_slanting(arm) || !is_slanting(force)) {
        return moment;
    }
    const Vec direction = direction_of(system, force);
    const std::optional<Point> known = point_of(system, direction);
    if (!known) {
        return moment;
    }
    const double scale = scale_of(system, {pivot, point}) * size_of(*known);
    const Vec lever = cross(arm, direction);
    for (std::size_t i = 0; i < moment.size(); ++i) {
        if (is_stray(system, lever.at(i), scale) &&
            (is_pasted(system, pivot) || is_pasted(system, point) || is_pasted(system, direction))) {
            moment.at(i) = conditional(stays_stray(lever.at(i), scale), 0, moment.at(i));
        }
    }
    return moment;
}

Expr kept_to_ends(const System& system, const Expr& distance, const Expr& length) {
    const double scale = value_of(system, length).value_or(0).to_double();
    const Expr beyond = distance - length;
    if (is_stray(system, beyond, scale) && (is_pasted(system, distance) || is_pasted(system, length))) {
        return conditional(stays_stray(beyond, scale), length, distance);
    }
    if (is_stray(system, distance, scale) && is_pasted(system, distance)) {
        return conditional(stays_stray(distance, scale), 0, distance);
    }
    return distance;
}

std::vector<std::optional<Vec>> shared_directions(const System& system, const Structure& structure,
                                                  const std::function<std::optional<Segment>(std::size_t)>& line_of) {
    const auto has_pasted_end = [&](std::size_t member) {
        const std::optional<Segment> line = line_of(member);
        return line && std::any_of(line->begin(), line->end(),
                                   [&](const Vec& end) { return !is_whole(end) && is_pasted(system, end); });
    };
    std::size_t first = 0;
    while (first < structure.members.size() && !has_pasted_end(first)) {
        ++first;
    }
    if (first == structure.members.size()) {
        return {};
    }
    std::vector<Bar> bars;
    for (std::size_t member = 0; member < structure.members.size(); ++member) {
        const std::optional<Segment> line = line_of(member);
        const auto from = line ? point_of(system, (*line)[0]) : std::nullopt;
        const auto to = line ? point_of(system, (*line)[1]) : std::nullopt;
        if (from && to && *from != *to) {
            const Point reach{(*to)[0] - (*from)[0], (*to)[1] - (*from)[1], (*to)[2] - (*from)[2]};
            bars.push_back({member, reach, std::max(size_of(*from), size_of(*to)) / size_of(reach)});
        }
    }
    const auto unit_of = [&](const Bar& bar) {
        const Segment line = line_of(bar.member).value_or(Segment{});
        return normalised(reach_between(system, line[0], line[1]));
    };
    std::vector<std::optional<Vec>> directions(structure.members.size());
    const std::vector<std::size_t> leaders = leaders_of(structure, bars);
    for (std::size_t i = 0; i < bars.size(); ++i) {
        const Bar& leader = bars[leaders[i]];
        if (leaders[i] == i || !(has_pasted_end(bars[i].member) || has_pasted_end(leader.member))) {
            continue;
        }
        const bool is_reversed =
            std::inner_product(leader.reach.begin(), leader.reach.end(), bars[i].reach.begin(), 0.0) < 0;
        const Vec own = unit_of(bars[i]);
        const Vec shared = Expr(is_reversed ? -1 : 1) * unit_of(leader);
        const Vec across = cross(own, shared);
        const Expr kink = abs(across[0]) + abs(across[1]) + abs(across[2]);
        if (const double scale = 3 * (bars[i].play + leader.play); is_stray(system, kink, scale)) {
            directions[bars[i].member] = choose(stays_stray(kink, scale), shared, own);
        }
    }
    return directions;
}

void gather_stations(const System& system, Body& beam) {
    if (!beam.ends) {
        return;
    }
    const Vec start = (*beam.ends)[0];
    Vec& end = (*beam.ends)[1];
    const Vec reach = reach_between(system, start, end);
    if (reach != end - start) {
        end = start + reach;
    }
    const std::optional<Point> known = point_of(system, reach);
    const std::optional<Point> origin = point_of(system, start);
    if (!known || !origin) {
        return;
    }
    struct Station {
        double distance = 0;
        Vec* point = nullptr;
    };
    const double length = std::hypot((*known)[0], (*known)[1], (*known)[2]);
    const double scale = scale_of(system, *beam.ends);
    std::vector<Station> stations;
    const auto add = [&](Vec& point) {
        Allowance::spend(200);
        if (const std::optional<Point> place = point_of(system, point)) {
            Station& station = stations.emplace_back(Station{0, &point});
            for (std::size_t i = 0; i < place->size(); ++i) {
                station.distance += (place->at(i) - origin->at(i)) * known->at(i) / length;
            }
        }
    };
    for (Load& load : beam.loads) {
        if (load.point) {
            add(*load.point);
        }
    }
    for (LineLoad& load : beam.line_loads) {
        add(load.from);
        add(load.to);
    }
    std::erase_if(stations, [](const Station& station) { return !std::isfinite(station.distance); });
    std::stable_sort(stations.begin(), stations.end(),
                     [](const Station& a, const Station& b) { return a.distance < b.distance; });
    const Vec axis = normalised(reach);
    const auto move_to = [&](Vec& point, const Vec& target) {
        const Expr gap = point == target ? 0 : dot(target - point, axis);
        if (is_stray(system, gap, scale) && (is_pasted(system, point) || is_pasted(system, target))) {
            point = point + conditional(stays_stray(gap, scale), gap, 0) * axis;
        }
    };
    const auto are_close = [&](double a, double b) { return std::abs(a - b) < stray_share * scale; };
    const Station* leader = nullptr;
    for (const Station& station : stations) {
        if (are_close(station.distance, 0) || are_close(station.distance, length)) {
            move_to(*station.point, station.distance < length / 2 ? start : end);
        } else if (leader != nullptr && are_close(station.distance, leader->distance)) {
            move_to(*station.point, *leader->point);
        } else {
            leader = &station;
        }
    }
}

} // namespace mech
