// The range is cut where the integrand is not analytic. On each piece, intervals prove the first digits of the
// integral, and the tanh-sinh rule supplies the rest. Where the rule disagrees with them, it is given shorter ranges.
#include "math/quadrature.hpp"

#include "math/calculus.hpp"
#include "math/calculus_log.hpp"
#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/improper.hpp"
#include "math/panels.hpp"
#include "math/rewrite.hpp"
#include "math/segments.hpp"
#include "math/stationary.hpp"
#include "math/tanh_sinh.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

constexpr double wanted_bits = 210;
/// The rule has converged with this many, where something other than its step holds it back.
constexpr double settled_bits = 100;
constexpr double rough_bits = 36;
constexpr double least_rough_bits = 28;
/// With fewer, there is no answer.
constexpr double least_bits = 17;
constexpr double work_for_more_digits = 1e6;
/// A Number counts as zero within this many bits of its noise, which allows for errors that are only estimated.
constexpr int margin_bits = 32;

/// In operations on 100 digits, of which a function takes about a hundred.
double work_for_node(const Expr& integrand) {
    double work = 10;
    walk(integrand, [&](const Expr& node) {
        const bool is_function =
            !is_algebraic(node.op()) || (node.is(Op::power) && !(node[1] * 2).coefficient().is_integer());
        work += is_function ? 100 : 2;
        return true;
    });
    return work;
}

/// The integral over a piece on which the integrand is analytic.
class Piece {
public:
    Piece(Expr integrand, SymbolId x, Number from, Number to, Care care)
        : integrand_(std::move(integrand)), x_(x), from_(std::move(from)), to_(std::move(to)), care_(care) {}

    Area integrate() {
        // It has a value everywhere between the ends, or nowhere.
        require_value_at(point_inside({from_, to_}));
        if (has_binder(integrand_) || !enclose()) {
            return unproved(by_halving(from_, to_, 0));
        }
        const Interval whole = enclosure(0, panels_.size());
        const Area by_intervals =
            std::isfinite(whole.width()) ? area_of(whole, Number::from_double(scale_)) : Area{{}, 1, 1};
        if (by_intervals.bits() >= least_bits) {
            const bool is_enough = by_intervals.bits() >= rough_bits;
            // Where the intervals have a dozen digits, the other fifty are worth only so much work.
            nodes_left_ = work_for_more_digits * Allowance::effort() * (is_enough ? 1 : 2) / work_for_node(integrand_);
            const bool will_do = care_ == Care::rough && by_intervals.bits() >= least_rough_bits;
            return will_do ? by_intervals : by_rule(0, panels_.size()).value_or(by_intervals);
        }
        // The far tail of a pulse is too small for doubles, and is proved to be so.
        if (std::abs(whole.low) + std::abs(whole.high) < 1e-250) {
            return care_ == Care::rough ? Area{} : by_halving(from_, to_, 0);
        }
        const Area sampled = by_halving(from_, to_, 0);
        const bool is_believed = sampled.bits() > by_intervals.bits() && agrees(sampled.value, whole, 0);
        return unproved(is_believed ? sampled : by_intervals);
    }

    bool is_proved = true;

private:
    void require_value_at(const Number& at) const {
        try {
            Evaluator([&](SymbolId) { return at; }, Care::rough)(integrand_);
        } catch (const DomainError& error) {
            throw DomainError(std::string("the integrand is not defined over the whole range: ") + error.what());
        }
    }

    Area unproved(const Area& area) {
        is_proved = false;
        return area;
    }

    /// False if doubles cannot tell the ends apart.
    bool enclose() {
        const Interval range{from_.to_double(), to_.to_double()};
        const double rounding = 0x1p-51 * std::max(std::abs(range.low), std::abs(range.high)) / range.width();
        if (!(rounding < std::exp2(-least_bits)) || !std::isfinite(range.width())) {
            return false;
        }
        constexpr double tolerance = 1e-13;
        constexpr std::size_t most_panels = 16'000;
        panels_ = panels_of(integrand_, x_, range.low, range.high, tolerance,
                            care_ == Care::full ? most_panels : most_panels / 20);
        for (const Panel& panel : panels_) {
            scale_ += panel.is_sliver ? 0 : least_magnitude(panel.integral);
        }
        for (const std::size_t i : {std::size_t{0}, panels_.size() - 1}) {
            if (panels_[i].is_sliver) {
                panels_[i].integral = enclosure_of_sliver(i);
                scale_ += least_magnitude(panels_[i].integral);
            }
        }
        slack_ = rounding * scale_;
        return true;
    }

    [[nodiscard]] Number edge(std::size_t i) const {
        if (i == 0 || i == panels_.size()) {
            return i == 0 ? from_ : to_;
        }
        return Number::from_double(panels_[i].from);
    }

    [[nodiscard]] Interval enclosure(std::size_t first, std::size_t end) const {
        Interval total{0, 0};
        for (std::size_t i = first; i < end; ++i) {
            total = total + panels_[i].integral;
        }
        return total;
    }

    [[nodiscard]] bool agrees(const Number& value, const Interval& bounds, double share) const {
        const double slack = 8 * slack_ + (share + 1e-13) * scale_ + 1e-290;
        return Interval{bounds.low - slack, bounds.high + slack}.holds(value.to_double());
    }

    [[nodiscard]] Area of_sliver(std::size_t i, Care care) const {
        return area_beside(integrand_, x_, i == 0 ? from_ : to_, edge(i == 0 ? 1 : i), care,
                           Number::from_double(scale_));
    }

    [[nodiscard]] double wanted() const { return care_ == Care::full ? wanted_bits : rough_bits; }

    [[nodiscard]] Interval enclosure_of_sliver(std::size_t i) const {
        try {
            Area area = of_sliver(i, Care::rough);
            const double error = 4 * area.error.to_double();
            return {area.value.to_double() - error, area.value.to_double() + error};
        } catch (const LimitError&) {
            // One that swings without end, as sin(1/x) does, has its bounds all the same.
            if (!std::isfinite(panels_[i].integral.width())) {
                throw;
            }
            return panels_[i].integral;
        }
    }

    [[nodiscard]] Area area_of(const Interval& bounds, const Number& scale) const {
        return {Number::from_double(bounds.middle()), Number::from_double(bounds.width() + slack_), scale};
    }

    /// Over some of the panels: at one go if the rule can do it, and otherwise by halves. Nothing if the work runs out.
    std::optional<Area> by_rule(std::size_t first, std::size_t end) {
        if (nodes_left_ <= 0) {
            return std::nullopt;
        }
        // The tails of a pulse would only dilute the nodes.
        const auto is_negligible = [&](const Panel& panel) {
            return std::abs(panel.integral.low) + std::abs(panel.integral.high) <
                   scale_ * std::exp2(-wanted() - margin_bits);
        };
        while (end > first + 1 && (is_negligible(panels_[first]) || is_negligible(panels_[end - 1]))) {
            is_negligible(panels_[first]) ? ++first : --end;
        }
        const bool is_single = end == first + 1;
        if (is_single && panels_[first].is_sliver) {
            return of_sliver(first, care_);
        }
        const Interval expected = enclosure(first, end);
        const Number scale = Number::from_double(scale_);
        TanhSinh rule(integrand_, edge(first), edge(end), care_);
        constexpr int glance = 3;
        constexpr int patience = 6;
        rule.converge(-wanted(), scale, glance);
        if (is_single || agrees(rule.value(), expected, 1e-7)) {
            rule.converge(-wanted(), scale, is_single ? TanhSinh::max_level : patience);
        }
        nodes_left_ -= rule.nodes();
        const Area area{rule.value(), rule.error(), rule.scale()};
        const double bits = Area{{}, area.error, scale}.bits();
        const bool has_converged = bits >= wanted() || (bits >= settled_bits && rule.is_settled());
        if (agrees(area.value, expected, 0) && (has_converged || is_single)) {
            return area;
        }
        if (is_single) {
            return area_of(expected, rule.scale());
        }
        auto left = by_rule(first, (first + end) / 2);
        const auto right = left ? by_rule((first + end) / 2, end) : std::nullopt;
        return right ? std::optional(*left += *right) : std::nullopt;
    }

    /// With no intervals to guide it. The first part that fails ends it.
    [[nodiscard]] Area by_halving(const Number& from, const Number& to, int halvings) const {
        constexpr int max_halvings = 6;
        constexpr int last_level = 7;
        TanhSinh rule(integrand_, from, to, care_);
        rule.converge(-wanted(), {}, last_level);
        Area area{rule.value(), rule.error(), rule.scale()};
        if (area.bits() >= rough_bits || halvings == max_halvings) {
            return area;
        }
        const Number middle = (from + to) / 2;
        Area halves = by_halving(from, middle, halvings + 1);
        if (halves.bits() < least_bits) {
            return area;
        }
        halves += by_halving(middle, to, halvings + 1);
        return halves.bits() > area.bits() ? halves : area;
    }

    Expr integrand_;
    SymbolId x_;
    Number from_;
    Number to_;
    Care care_;
    std::vector<Panel> panels_;
    double nodes_left_ = 0;
    double scale_ = 0;
    double slack_ = 0; ///< What the rounding of the ends to doubles may change.
};

class Quadrature {
public:
    Quadrature(SymbolId x, Care care) : x_(x), care_(care) {}

    Number over(const Expr& e, const Number& from, const Number& to) {
        const Survey survey = smooth_segments(fold_constants(open_peaks(e)), x_, from, to);
        is_proved = is_proved && survey.is_complete;
        Number total;
        for (const Segment& segment : survey.segments) {
            total += segment.is_point() ? Number() : of_segment(segment);
        }
        return total;
    }

    bool is_proved = true;

private:
    Number of_segment(const Segment& segment) {
        if (const Expr closed = integrate(segment.form, x_, segment.from, segment.to); !closed.is(Op::integral)) {
            return evaluate(closed);
        }
        if (const auto total = has_binder(segment.form) ? by_parts(segment) : std::nullopt) {
            return *total;
        }
        Roots cuts = singular_points(segment.form, x_, {segment.from, segment.to});
        is_proved = is_proved && cuts.complete;
        cuts.values.insert(cuts.values.end(), {segment.from, segment.to});
        sort_distinct(cuts.values);
        Area area;
        for (std::size_t i = 1; i < cuts.values.size(); ++i) {
            Piece piece(segment.form, x_, cuts.values[i - 1], cuts.values[i], care_);
            area += piece.integrate();
            is_proved = is_proved && piece.is_proved;
        }
        return number_of(area);
    }

    static Number number_of(const Area& area) {
        // An integrand that is zero in disguise leaves nothing but its noise.
        if (area.error >= area.scale && area.error.log2_size() < -settled_bits) {
            return {};
        }
        if (area.bits() < least_bits) {
            throw LimitError("mech cannot work out this integral to enough digits");
        }
        // An error that is a bound, or that leaves few digits, has no need of the margin.
        const Number noise = area.bits() < settled_bits ? area.error * pow(2, 4 - margin_bits) : area.error;
        return area.value.with_noise(std::max(noise, area.scale.midpoint().noise()));
    }

    /// A polynomial times an integral up to the variable, as a deflection is, becomes a plain integral.
    std::optional<Number> by_parts(const Segment& segment) {
        const auto inner = find_node(segment.form, [&](const Expr& node) {
            return node.is(Op::integral) && symbols_of(node) == std::vector{x_};
        });
        constexpr std::size_t max_degree = 40;
        const SymbolId letter = inner ? (*inner)[1].id() : x_;
        const auto line = inner ? coefficients(replace(segment.form, *inner, (*inner)[1]), letter, 1) : std::nullopt;
        const auto kernels = line && line->size() == 2 ? coefficients((*inner)[0], x_, max_degree) : std::nullopt;
        if (!kernels || !coefficients(line->back(), x_, max_degree)) {
            return std::nullopt;
        }
        const Expr x = Expr::symbol(x_);
        Expr factor = line->back();
        Expr rest = line->front();
        Number at_ends;
        for (const Expr& kernel : *kernels) {
            std::vector<Expr> powers = coefficients(factor, x_, 2 * max_degree).value();
            for (std::size_t i = 0; i < powers.size(); ++i) {
                powers[i] = powers[i] / static_cast<int>(i + 1);
            }
            const Expr primitive = x * from_coefficients(powers, x);
            const Expr part = integrate(kernel, letter, (*inner)[2], (*inner)[3]);
            const auto at = [&](const Number& place) {
                return Evaluator([&](SymbolId) { return place; }, care_)(primitive * part);
            };
            at_ends += at(segment.to) - at(segment.from);
            rest = rest - primitive * differentiate(part, x_);
            factor = factor * x;
        }
        return at_ends + over(rest, segment.from, segment.to);
    }

    SymbolId x_;
    Care care_;
};

} // namespace

Number quadrature(const Expr& e, SymbolId x, const Number& from, const Number& to, Care care) {
    if (to <= from) {
        return to == from ? Number() : -quadrature(e, x, to, from, care);
    }
    Quadrature rule(x, care);
    Number total = rule.over(e, from, to);
    if (!rule.is_proved && care == Care::full) {
        CalculusLog::add_unproved(x);
    }
    return total;
}

} // namespace mech
