#include "math/contenders.hpp"

#include "math/tape.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace mech {
namespace {

constexpr int max_halvings = 1500;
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

} // namespace

std::vector<Contender> contenders_of(const Expr& e, SymbolId x, const Interval& range, double floor) {
    const Tape tape({e}, {x});
    const auto is_lower = [](const Contender& a, const Contender& b) { return a.ceiling < b.ceiling; };
    std::priority_queue<Contender, std::vector<Contender>, decltype(is_lower)> open(is_lower);
    const auto admit = [&](const Interval& stretch) {
        const Series everywhere = tape.expand(stretch, 1);
        const Interval& slope = everywhere[1];
        Interval height = everywhere[0];
        if (height.is_empty() || (!slope.is_empty() && !slope.holds(0) && !height.broken)) {
            return;
        }
        const Interval cut{cut_of(stretch), cut_of(stretch)};
        if (const Interval there = tape.enclose(std::vector{cut})[0]; !there.broken && cut.low > range.low && cut.low < range.high) {
            floor = std::max(floor, there.low);
            if (!height.broken && !slope.is_empty()) {
                height = intersection(height, there + slope * (stretch - cut));
            }
        }
        open.push({stretch, height.high});
    };
    std::vector<Contender> left;
    admit(range);
    for (int halvings = 0; !open.empty() && open.top().ceiling >= floor;) {
        const Contender best = open.top();
        open.pop();
        const Interval& stretch = best.stretch;
        const double cut = cut_of(stretch);
        const bool is_narrow = stretch.width() < 0x1p-16 * std::abs(cut) || stretch.width() < 0x1p-40 * std::min(range.width(), 1.0);
        if (is_narrow || std::abs(cut) > farthest || ++halvings > max_halvings) {
            left.push_back(best);
        } else {
            admit({stretch.low, cut});
            admit({cut, stretch.high});
        }
    }
    std::erase_if(left, [&](const Contender& contender) { return contender.ceiling < floor; });
    std::sort(left.begin(), left.end(), [](const Contender& a, const Contender& b) { return a.stretch.low < b.stretch.low; });
    std::vector<Contender> joined;
    for (const Contender& next : left) {
        if (!joined.empty() && joined.back().stretch.high >= next.stretch.low) {
            joined.back() = {{joined.back().stretch.low, next.stretch.high}, std::max(joined.back().ceiling, next.ceiling)};
        } else {
            joined.push_back(next);
        }
    }
    return joined;
}

} // namespace mech
