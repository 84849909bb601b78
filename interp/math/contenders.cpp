#include "math/contenders.hpp"

#include "math/tape.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace mech {
namespace {

constexpr int max_halvings = 1200;
constexpr std::size_t series_order = 6;
/// As in the search for roots.
constexpr double farthest = 1e150;

/// An endless stretch is cut ever further out.
double cut_of(const Interval& stretch) {
    if (std::isinf(stretch.low) && std::isinf(stretch.high)) {
        return 0;
    }
    if (std::isinf(stretch.high)) {
        return stretch.low < 0 ? 0 : std::max(4 * stretch.low, 1.0);
    }
    if (std::isinf(stretch.low)) {
        return stretch.high > 0 ? 0 : std::min(4 * stretch.high, -1.0);
    }
    return stretch.middle();
}

/// Bounds on a function and on its slope, from its series at a point and the last coefficient over the whole stretch.
/// Unlike plain intervals, they stay close where terms cancel, as those of sin(x)/x do near 0.
std::pair<Interval, Interval> taylor_form(const Series& series, const Interval& remainder, const Interval& offset) {
    Interval value = remainder;
    Interval slope = Interval{series_order, series_order} * remainder;
    for (std::size_t k = series_order; k-- > 0;) {
        const auto degree = static_cast<double>(k);
        value = value * offset + series[k];
        slope = k > 0 ? slope * offset + Interval{degree, degree} * series[k] : slope;
    }
    return {value, slope};
}

} // namespace

std::vector<Contender> contenders_of(const Expr& e, SymbolId x, const Interval& range, double floor) {
    const Tape tape({e}, {x});
    const auto is_lower = [](const Contender& a, const Contender& b) { return a.ceiling < b.ceiling; };
    std::priority_queue<Contender, std::vector<Contender>, decltype(is_lower)> open(is_lower);
    const auto admit = [&](const Interval& stretch) {
        const Series everywhere = tape.expand(stretch, series_order);
        Interval height = everywhere[0];
        Interval slope = everywhere[1];
        const Interval cut{cut_of(stretch), cut_of(stretch)};
        const Series there = height.high >= floor ? tape.expand(cut, series_order - 1) : Series{Interval::empty()};
        if (!there[0].broken && cut.low > range.low && cut.low < range.high) {
            floor = std::max(floor, there[0].low);
            if (!height.broken && !everywhere[series_order].is_empty()) {
                const auto [by_series, its_slope] = taylor_form(there, everywhere[series_order], stretch - cut);
                height = intersection(height, by_series);
                slope = intersection(slope, its_slope);
            }
        }
        const bool is_monotonic = !slope.is_empty() && !slope.holds(0) && !height.broken;
        if (!height.is_empty() && !is_monotonic && std::min(std::abs(stretch.low), std::abs(stretch.high)) < farthest) {
            open.push({stretch, height.high});
        }
    };
    std::vector<Contender> left;
    admit(range);
    for (int halvings = 0; !open.empty() && open.top().ceiling >= floor;) {
        const Contender best = open.top();
        open.pop();
        const Interval& stretch = best.stretch;
        const double cut = cut_of(stretch);
        const bool is_narrow =
            stretch.width() < 0x1p-16 * std::abs(cut) || stretch.width() < 0x1p-24 * std::min(range.width(), 1.0);
        if (is_narrow || ++halvings > max_halvings) {
            left.push_back(best);
        } else {
            admit({stretch.low, cut});
            admit({cut, stretch.high});
        }
    }
    std::erase_if(left, [&](const Contender& contender) { return contender.ceiling < floor; });
    std::sort(left.begin(), left.end(),
              [](const Contender& a, const Contender& b) { return a.stretch.low < b.stretch.low; });
    std::vector<Contender> joined;
    for (const Contender& next : left) {
        if (!joined.empty() && joined.back().stretch.high >= next.stretch.low) {
            joined.back() = {{joined.back().stretch.low, next.stretch.high},
                             std::max(joined.back().ceiling, next.ceiling)};
        } else {
            joined.push_back(next);
        }
    }
    return joined;
}

} // namespace mech
