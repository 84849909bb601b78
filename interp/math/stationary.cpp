#include "math/stationary.hpp"

#include "math/calculus.hpp"
#include "math/calculus_log.hpp"
#include "math/collect.hpp"
#include "math/contenders.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/limit.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/rolle.hpp"
#include "math/segments.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

constexpr std::size_t max_degree = 64;
constexpr std::size_t max_terms = 200;
/// What may be higher by less than this share is within the rounding of the intervals that say so.
constexpr double same_height = 1e-12;
constexpr double widest_sliver = 0x1p-12;

/// A resultant peaks where its square does, and the square is often a polynomial.
Expr without_outer_root(const Expr& e) {
    const Expr& f = e.factors().size() == 1 ? e.factors()[0] : e;
    return f.is(Op::power) && f[1].is_number() && f[1].value().sign() > 0 && !f[1].value().is_integer() ? f[0] : e;
}

/// Whether it may have a value at a point, and yet tend to another.
bool may_jump(const Expr& form) {
    return find_node(
               form,
               [](const Expr& node) { return node.is(Op::atan2) || (node.is(Op::power) && node[1].has_symbols()); })
        .has_value();
}

/// A range with the form that the function has on it.
struct Piece {
    Expr form;
    Bounds range;
    bool holds_low = true;
    bool holds_high = true;

    [[nodiscard]] bool holds(const Number& x) const {
        return (holds_low || x != range.low) && (holds_high || x != range.high);
    }
};

class Climb {
public:
    explicit Climb(SymbolId x) : x_(x) {}

    /// The cuts come first: the higher they are, the less of the rest has to be searched.
    void look_at_cuts(const Piece& piece) {
        if (piece.range.low && piece.range.low == piece.range.high) {
            look_at(piece, *piece.range.low);
            return;
        }
        if (look_at_polynomial(piece)) {
            return;
        }
        Roots cuts = singular_points(piece.form, x_, piece.range);
        best_.is_proved = best_.is_proved && cuts.complete;
        std::vector<std::optional<Number>> fences{piece.range.low};
        std::copy_if(cuts.values.begin(), cuts.values.end(), std::back_inserter(fences),
                     [&](const Number& cut) { return cut != piece.range.low && cut != piece.range.high; });
        fences.push_back(piece.range.high);
        const bool jumps = may_jump(piece.form);
        std::vector<bool> is_continuous;
        is_continuous.reserve(fences.size());
        for (const auto& fence : fences) {
            is_continuous.push_back(fence && (!jumps || piece.holds(*fence)) && look_at(piece, *fence) && !jumps);
        }
        for (std::size_t i = 1; i < fences.size(); ++i) {
            const Bounds between{fences[i - 1], fences[i]};
            if (!has_value_on(piece.form, between)) {
                continue;
            }
            for (const int side : {-1, 1}) {
                if (!is_continuous[side < 0 ? i - 1 : i]) {
                    look_toward_end(piece.form, between, side);
                }
            }
            analytic_.push_back({piece.form, between});
        }
    }

    Summits finish() {
        for (const Piece& piece : analytic_) {
            if (!best_.is_unbounded) {
                look_between_cuts(piece);
            }
        }
        if (best_.is_unbounded) {
            return {std::nullopt, true};
        }
        const double height = best_.height ? best_.height->to_double() : -infinity;
        if (unsearched_ > height + same_height * std::abs(height)) {
            if (std::isinf(unsearched_) && is_lost_) {
                throw LimitError("mech cannot tell where this quantity is heading at the end of its range");
            }
            best_.is_proved = false;
        }
        sort_distinct(best_.reached_at);
        sort_distinct(best_.approached_at);
        return std::move(best_);
    }

private:
    /// Whether it is as high as the best so far, which it may replace.
    bool contends(const Number& height) {
        if (!best_.height || height > *best_.height) {
            best_.height = height;
            best_.reached_at.clear();
            best_.approached_at.clear();
            best_.is_level = false;
        }
        return height == *best_.height;
    }

    void record(const Piece& piece, const Number& at, const Number& height) {
        if (contends(height)) {
            (piece.holds(at) ? best_.reached_at : best_.approached_at).push_back(at);
        }
    }

    /// False if it has no value there.
    bool look_at(const Piece& piece, const Number& at) {
        const auto height = try_evaluate_at(piece.form, at);
        if (height) {
            record(piece, at, *height);
        }
        return height.has_value();
    }

    /// False if the form is no polynomial, nor the root of one that has a value throughout.
    bool look_at_polynomial(const Piece& piece) {
        const Expr inner = without_outer_root(piece.form);
        if (!piece.range.low || !piece.range.high || !coefficients(inner, x_, max_degree)) {
            return false;
        }
        const Roots flat = real_roots(differentiate(inner, x_), x_, piece.range);
        std::vector<Number> places{*piece.range.low};
        places.insert(places.end(), flat.values.begin(), flat.values.end());
        places.push_back(*piece.range.high);
        if (!std::all_of(places.begin(), places.end(), [&](const Number& at) { return look_at(piece, at); })) {
            return false;
        }
        if (flat.continuum) {
            look_at_level(piece);
        }
        return true;
    }

    void look_at_level(const Piece& piece) {
        const Number inside = point_inside(piece.range);
        if (contends(evaluate_at(piece.form, inside))) {
            best_.is_level = true;
            best_.reached_at.push_back(inside);
        }
    }

    bool has_value_on(const Expr& form, const Bounds& range) {
        try {
            evaluate_at(form, point_inside(range));
        } catch (const DomainError& error) {
            best_.gap = error.what();
            return false;
        } catch (const LimitError&) {
            // It has one, which is out of reach here.
        }
        return true;
    }

    void look_toward_end(const Expr& form, const Bounds& range, int side) {
        const std::optional<Number>& end = side < 0 ? range.low : range.high;
        const Number inside = point_inside(range);
        const Approach approach = end ? Approach{end, -side, abs(inside - *end)}
                                      : Approach{std::nullopt, side, std::max(abs(inside) * 4, Number(1))};
        const Limit limit = limit_of(form, approach);
        if (limit.kind == Limit::Kind::infinite) {
            best_.is_unbounded = best_.is_unbounded || limit.value.sign() > 0;
        } else if (limit.kind == Limit::Kind::finite) {
            if (contends(limit.value) && end) {
                best_.approached_at.push_back(*end);
            }
        } else {
            const Number near = end ? *end - approach.scale * pow(10, -9) * side : approach.scale * pow(10, 9) * side;
            const Bounds beside = side < 0 ? Bounds{end, near} : Bounds{near, end};
            unsearched_ = std::max(unsearched_, enclose(form, x_, beside.enclosure()).high);
            is_lost_ = true;
        }
    }

    void look_between_cuts(const Piece& piece) {
        const Expr slope = fold_constants(differentiate(piece.form, x_));
        const Piece inside{piece.form, piece.range, false, false};
        const auto look_at_roots = [&](const Roots& flat, double ceiling) {
            for (const Number& at : flat.values) {
                if (inside.holds(at) && piece.range.holds(at)) {
                    look_at(inside, at);
                }
            }
            if (flat.continuum) {
                look_at_level(inside);
            } else if (!flat.complete || flat.period) {
                unsearched_ = std::max(unsearched_, ceiling);
            }
        };
        if (slope.is(Op::undefined)) {
            unsearched_ = infinity;
            return;
        }
        if (has_binder(slope)) {
            // Unverified, since the slope may change sign at a kink that could not be found beforehand.
            const auto bracketed = roots_by_slope(expand(slope, max_terms).value_or(slope), x_, piece.range);
            look_at_roots(bracketed ? *bracketed : search_roots(slope, x_, piece.range), infinity);
            return;
        }
        if (coefficients(as_quotient(slope).numerator, x_, max_degree)) {
            look_at_roots(real_roots(slope, x_, piece.range), infinity);
            return;
        }
        const double floor = best_.height ? Interval::around(*best_.height).low : -infinity;
        const Interval range = piece.range.enclosure();
        for (const Contender& contender : contenders_of(piece.form, x_, range, floor)) {
            // Beside a point without a value the intervals have no bounds, and it is the limit that tells.
            const Interval& stretch = contender.stretch;
            const bool is_sliver = std::isinf(contender.ceiling) &&
                                   (stretch.low == range.low || stretch.high == range.high) &&
                                   stretch.width() < widest_sliver * std::min(range.width(), 1.0);
            look_at_roots(real_roots(slope, x_, within(piece.range, stretch)),
                          is_sliver ? -infinity : contender.ceiling);
        }
    }

    static Bounds within(Bounds range, const Interval& stretch) {
        if (std::isfinite(stretch.low)) {
            range.low = std::max(range.low, std::optional(Number::from_double(stretch.low)));
        }
        if (std::isfinite(stretch.high)) {
            const Number high = Number::from_double(stretch.high);
            range.high = std::min(range.high.value_or(high), high);
        }
        return range;
    }

    SymbolId x_;
    Summits best_;
    std::vector<Piece> analytic_;
    /// How high the function may be where it could not be searched in full.
    double unsearched_ = -infinity;
    /// Some limit could not be found.
    bool is_lost_ = false;
};

} // namespace

Summits summits_of(const Expr& e, SymbolId x, const Bounds& range) {
    Climb climb(x);
    if (!range.low || !range.high) {
        climb.look_at_cuts({e, range});
        return climb.finish();
    }
    const Survey survey =
        smooth_segments(has_binder(e) ? fold_constants(open_peaks(e)) : e, x, *range.low, *range.high);
    for (const Segment& segment : survey.segments) {
        climb.look_at_cuts({segment.form, {segment.from, segment.to}, segment.holds_from, segment.holds_to});
    }
    Summits summits = climb.finish();
    summits.is_proved = summits.is_proved && survey.is_complete;
    return summits;
}

Peak highest_point(const Expr& e, SymbolId x, const Number& from, const Number& to) {
    if (to < from) {
        throw DomainError("the range ends before it starts");
    }
    if (to == from) {
        return {from, evaluate_at(e, from)};
    }
    const Summits summits = summits_of(e, x, {from, to});
    if (summits.is_unbounded) {
        throw DomainError("the function has a pole in this range");
    }
    if (!summits.gap.empty()) {
        throw DomainError(summits.gap);
    }
    if (!summits.height) {
        throw LimitError("this function is too large to work out anywhere in its range");
    }
    if (!summits.is_proved) {
        CalculusLog::add_unproved(x);
    }
    std::vector<Number> places = summits.reached_at;
    places.insert(places.end(), summits.approached_at.begin(), summits.approached_at.end());
    return {*std::min_element(places.begin(), places.end()), *summits.height};
}

} // namespace mech
