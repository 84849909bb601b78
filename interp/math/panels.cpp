#include "math/panels.hpp"

#include "math/tape.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace mech {
namespace {

/// Even, so that the power in the remainder keeps its sign.
constexpr std::size_t order = 12;
/// A sliver is this share of the range, or of its distance from zero, where doubles run out sooner.
constexpr double sliver_of_range = 0x1p-40;
constexpr double sliver_of_place = 0x1p-30;
/// Where cancellation leaves the integrand few digits, a sliver may be as wide as this.
constexpr double widest_sliver = 0x1p-12;

Interval point(double x) {
    return {x, x};
}

struct Estimate {
    Panel panel;
    double rounding = 0;      ///< The part of its width that no halving would remove.
    bool is_worn = false;     ///< Doubles keep few digits of the integrand at its middle.
    bool is_singular = false; ///< The integrand may have a pole or a cusp in it.

    [[nodiscard]] double error() const { return panel.integral.width(); }
    friend bool operator<(const Estimate& a, const Estimate& b) { return a.error() < b.error(); }
};

Estimate estimate(const Tape& tape, double from, double to) {
    const Interval middle = point(Interval{from, to}.middle());
    const Series about_middle = tape.expand(middle, order - 1);
    const Series everywhere = tape.expand({from, to}, order);
    const Interval left = point(from) - middle;
    const Interval right = point(to) - middle;
    Interval left_power = left;
    Interval right_power = right;
    Interval polynomial = point(0);
    for (std::size_t k = 0; k < order; ++k) {
        polynomial = polynomial + about_middle[k] * (right_power - left_power) / point(static_cast<double>(k + 1));
        left_power = left_power * left;
        right_power = right_power * right;
    }
    const Interval by_series = polynomial + everywhere[order] * (right_power - left_power) / point(order + 1);
    const Interval by_range = everywhere[0] * (point(to) - point(from));
    const Interval integral = everywhere[0].broken ? by_range : intersection(by_series, by_range);
    const Interval& value = about_middle[0];
    return {{from, to, integral.is_empty() ? Interval{} : integral},
            value.is_empty() ? 0 : value.width() * (to - from),
            !(value.width() <= 1e-7 * std::abs(value.middle())),
            everywhere[0].broken || everywhere[1].broken};
}

} // namespace

double least_magnitude(const Interval& integral) {
    return std::max({0.0, integral.low, -integral.high});
}

std::vector<Panel> panels_of(const Expr& integrand, SymbolId x, double from, double to, double tolerance,
                             std::size_t most) {
    const Tape tape({integrand}, {x});
    std::priority_queue<Estimate> open;
    std::vector<Panel> done;
    double scale = 0;
    const auto admit = [&](double a, double b) {
        const Estimate part = estimate(tape, a, b);
        scale += least_magnitude(part.panel.integral);
        open.push(part);
    };
    for (admit(from, to); !open.empty();) {
        Estimate worst = open.top();
        open.pop();
        Panel& panel = worst.panel;
        const double width = panel.to - panel.from;
        const double place = std::max(std::abs(panel.from), std::abs(panel.to));
        const bool is_known = worst.error() <= std::max(tolerance * scale, 1e-290) ||
                              (std::isfinite(worst.error()) && worst.error() <= 4 * worst.rounding);
        const double narrowest =
            std::max((worst.is_worn ? widest_sliver : sliver_of_range) * (to - from), sliver_of_place * place);
        panel.is_sliver =
            !is_known && (panel.from == from) != (panel.to == to) && width <= narrowest && worst.is_singular;
        if (is_known || panel.is_sliver || width <= 0x1p-48 * place || open.size() + done.size() >= most) {
            done.push_back(panel);
            continue;
        }
        scale -= least_magnitude(panel.integral);
        const double middle = Interval{panel.from, panel.to}.middle();
        admit(panel.from, middle);
        admit(middle, panel.to);
    }
    std::sort(done.begin(), done.end(), [](const Panel& a, const Panel& b) { return a.from < b.from; });
    return done;
}

} // namespace mech
