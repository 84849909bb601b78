// Branch and bound over the doubles. Intervals discard every stretch that cannot hold a root; what they
// cannot settle (a double root, a pole, cancellation) is looked at again with 100 digits.
//
// Stretches are halved by their bit patterns, which halves the orders of magnitude first, so that a
// root at 1e-12 costs what one at 1 does.
#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/limit.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"
#include "math/tape.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <queue>

namespace mech {
namespace {

constexpr double farthest = 1e150;
constexpr std::size_t max_work = 2'000'000;
/// In a range that the script gives, and in one that it leaves open.
constexpr std::size_t max_roots = 2000;
constexpr std::size_t max_roots_unbounded = 24;
/// In units of the last place: about 1e-11 and 1e-3 of the value.
constexpr std::uint64_t narrow = 1ULL << 16U;
constexpr std::uint64_t local = 1ULL << 43U;

std::int64_t rank_of(double x) {
    std::int64_t bits = 0;
    const double size = std::abs(x);
    std::memcpy(&bits, &size, sizeof bits);
    return x < 0 ? -bits : bits;
}

double at_rank(std::int64_t rank) {
    const std::int64_t bits = std::abs(rank);
    double size = 0;
    std::memcpy(&size, &bits, sizeof size);
    return rank < 0 ? -size : size;
}

/// Never straddles zero.
struct Stretch {
    double low;
    double high;

    [[nodiscard]] std::uint64_t width() const { return static_cast<std::uint64_t>(rank_of(high) - rank_of(low)); }
    [[nodiscard]] double at(std::uint64_t part, std::uint64_t parts) const {
        return part == parts ? high : at_rank(rank_of(low) + static_cast<std::int64_t>(width() / parts * part));
    }
    [[nodiscard]] double nearest_zero() const { return std::min(std::abs(low), std::abs(high)); }
    /// How far from 1 the stretch is, in orders of magnitude: the likely places are searched first.
    [[nodiscard]] double remoteness() const {
        const double far = std::max(std::abs(low), std::abs(high));
        return nearest_zero() > 1 ? std::log(nearest_zero()) : std::max(0.0, -std::log(far));
    }
    friend bool operator<(const Stretch& a, const Stretch& b) { return a.remoteness() > b.remoteness(); }
};

class Search {
public:
    Search(const Expr& e, SymbolId x)
        : e_(e), x_(x), slope_(differentiate(e, x)), tape_({e, slope_}, {x}), value_({e}, {x}) {}

    Roots run(const Bounds& bounds) {
        const Interval range = bounds.enclosure();
        const double low = std::max(range.low, -farthest);
        const double high = std::min(range.high, farthest);
        for (const auto& end : {bounds.low, bounds.high, std::optional(Number())}) {
            if (end) {
                roots_.values.push_back(*end);
            }
        }
        if (low < -1 / farthest) {
            open_.push({low, std::min(high, -1 / farthest)});
        }
        if (high > 1 / farthest) {
            open_.push({std::max(low, 1 / farthest), high});
        }
        const std::size_t most = bounds.low && bounds.high ? max_roots : max_roots_unbounded;
        if (tape_.is_opaque()) {
            for (; !open_.empty(); open_.pop()) {
                sample_blind(open_.top());
            }
            return roots_;
        }
        for (std::size_t work = 0; !open_.empty() && work < max_work && roots_.values.size() < most;
             work += 3 * tape_.cost()) {
            const Stretch stretch = open_.top();
            open_.pop();
            examine(stretch);
        }
        roots_.complete = open_.empty();
        for (; !open_.empty() && roots_.values.size() < most; open_.pop()) {
            unsettled_.push_back(open_.top());
        }
        look_closely();
        return roots_;
    }

private:
    [[nodiscard]] Interval value_at(double x) const { return value_.enclose(std::vector<Interval>{{x, x}})[0]; }

    void examine(const Stretch& stretch) {
        const std::vector<Interval> bounds = tape_.enclose(std::vector<Interval>{{stretch.low, stretch.high}});
        if (!bounds[0].holds(0)) {
            return;
        }
        const double middle = stretch.at(1, 2);
        const Interval at_middle = value_at(middle);
        const Interval at_low = value_at(stretch.low);
        const Interval at_high = value_at(stretch.high);
        if (!bounds[0].broken && !bounds[1].is_empty()) {
            const Interval offset = Interval{stretch.low, stretch.high} + Interval{-middle, -middle};
            if (!(at_middle + bounds[1] * offset).holds(0)) {
                return;
            }
            if (!bounds[1].holds(0) && !at_low.holds(0) && !at_high.holds(0)) {
                if ((at_low.low > 0) != (at_high.low > 0)) {
                    bisect(stretch, at_low.low > 0);
                }
                return;
            }
        }
        if (stretch.width() <= narrow ||
            (at_low.holds(0) && at_middle.holds(0) && at_high.holds(0) && value_at(stretch.at(3, 7)).holds(0))) {
            unsettled_.push_back(stretch);
            return;
        }
        open_.push({stretch.low, middle});
        open_.push({middle, stretch.high});
    }

    /// The stretch holds exactly one root. Doubles narrow it first, because they are cheap.
    void bisect(Stretch stretch, bool positive_at_low) {
        while (stretch.width() > narrow) {
            const double middle = stretch.at(1, 2);
            const Interval value = value_at(middle);
            if (value.holds(0)) {
                break;
            }
            ((value.low > 0) == positive_at_low ? stretch.low : stretch.high) = middle;
        }
        refine(e_, Number::from_double(stretch.low), Number::from_double(stretch.high));
    }

    std::optional<Number> refine(const Expr& e, const Number& a, const Number& b) {
        auto root = refine_bracket([&](const Number& x) { return try_evaluate_at(e, x); }, a, b);
        if (root) {
            roots_.values.push_back(*root);
        }
        return root;
    }

    void look_closely() {
        std::sort(unsettled_.begin(), unsettled_.end(),
                  [](const Stretch& a, const Stretch& b) { return a.low < b.low; });
        std::vector<Stretch> clusters;
        for (const Stretch& stretch : unsettled_) {
            if (!clusters.empty() && (clusters.back().high < 0) == (stretch.low < 0) &&
                Stretch{clusters.back().high, stretch.low}.width() <= 4 * narrow) {
                clusters.back().high = stretch.high;
            } else {
                clusters.push_back(stretch);
            }
        }
        std::sort(clusters.begin(), clusters.end(), [](const Stretch& a, const Stretch& b) { return b < a; });
        constexpr std::size_t max_clusters = 200;
        roots_.complete = roots_.complete && clusters.size() <= max_clusters;
        clusters.resize(std::min(clusters.size(), max_clusters));
        for (const Stretch& cluster : clusters) {
            const bool is_local = cluster.width() <= local;
            // Doubles cannot follow a function into a root at the origin, but 100 digits can.
            const bool is_origin = cluster.nearest_zero() <= 1 / farthest && cluster.remoteness() > 5;
            roots_.complete = roots_.complete && (is_local || is_origin);
            sample(cluster, is_local ? 2 : 24);
            if (is_local) {
                add_domain_edges(cluster);
            }
        }
    }

    struct Sample {
        Number x;
        int sign;
        int slope;
    };

    void sample(const Stretch& stretch, std::uint64_t parts) {
        std::optional<Sample> before;
        std::optional<Number> flat_at;
        for (std::uint64_t part = 0; part <= parts; ++part) {
            const Number x = Number::from_double(stretch.at(part, parts));
            const auto y = try_evaluate_at(e_, x);
            if (!y || y->is_zero()) {
                const bool vanishes = y && !y->is_doubtful();
                if (vanishes && flat_at) {
                    roots_.continuum = flat_at;
                    return;
                }
                if (vanishes && stretch.width() <= local) {
                    roots_.values.push_back(x);
                }
                flat_at = vanishes ? std::optional(x) : std::nullopt;
                continue;
            }
            flat_at.reset();
            const Sample here{x, y->sign(), try_evaluate_at(slope_, x).value_or(0).sign()};
            if (before) {
                look_between(*before, here);
            }
            before = here;
        }
    }

    void look_between(const Sample& a, const Sample& b) {
        if (a.sign != b.sign) {
            refine(e_, a.x, b.x);
        } else if (a.slope == -a.sign && b.slope == b.sign) {
            // It turns back towards where it came from: a double root, a close pair, or a near miss.
            const auto turn = refine(slope_, a.x, b.x);
            if (turn && try_evaluate_at(e_, *turn).value_or(0).sign() == -a.sign) {
                refine(e_, a.x, *turn);
                refine(e_, *turn, b.x);
            }
        }
    }

    /// sqrt(1 - x) + x - 1 has a root at the edge of its domain, with no change of sign.
    void add_domain_edges(const Stretch& cluster) {
        const Bounds around{Number::from_double(cluster.low), Number::from_double(cluster.high)};
        std::vector<Number> edges;
        walk(e_, [&](const Expr& node) {
            for (const Expr& edge : edges_of(node)) {
                const Roots found = real_roots(edge, x_, around);
                edges.insert(edges.end(), found.values.begin(), found.values.end());
            }
            return true;
        });
        roots_.values.insert(roots_.values.end(), edges.begin(), edges.end());
        sort_distinct(edges);
        for (const Number& edge : edges) {
            look_beside(edge, *around.low);
            look_beside(edge, *around.high);
        }
    }

    /// Coming from `outer`. Zero if it cannot be told.
    [[nodiscard]] int sign_of_limit(const Number& edge, const Number& outer) const {
        try {
            return limit_of(e_, {edge, (outer - edge).sign(), abs(outer - edge)}).value.sign();
        } catch (const LimitError&) {
            return 0;
        }
    }

    /// The root of ln(x - 1) + x + 60 is closer to the edge than any double. Only the limit there shows the change of
    /// sign.
    void look_beside(const Number& edge, Number outer) {
        const int sign = outer == edge ? 0 : try_evaluate_at(e_, outer).value_or(0).sign();
        if (sign == 0 || sign_of_limit(edge, outer) != -sign) {
            return;
        }
        constexpr int closer = 1 << 16;
        for (;;) {
            const Number inner = (edge + (outer - edge) / closer).midpoint();
            const auto y = inner == edge ? std::nullopt : try_evaluate_at(e_, inner);
            if (!y || y->sign() != sign) {
                const bool is_found = y && refine(e_, outer, inner);
                roots_.complete = roots_.complete && is_found;
                return;
            }
            outer = inner;
        }
    }

    /// With an integral or a peak inside there are no enclosures, only samples: even ones over a bounded
    /// range, and several in each decade over an open one.
    void sample_blind(const Stretch& stretch) {
        roots_.complete = false;
        constexpr int count = 60;
        constexpr double sensible = 1e15;
        const double far = std::max(std::abs(stretch.low), std::abs(stretch.high));
        const double near = stretch.nearest_zero();
        std::optional<Sample> before;
        for (int i = 0; i <= count; ++i) {
            const double part = static_cast<double>(i) / count;
            const double start = std::max(near, 1 / sensible);
            const double size = far < farthest ? std::max(near + (far - near) * part, far / sensible)
                                               : start * std::pow(sensible * std::max(1.0, 1 / start), part);
            const Number x = Number::from_double(std::copysign(size, stretch.high));
            auto y = try_evaluate_at(e_, x, Care::rough);
            y = y && y->is_zero() ? try_evaluate_at(e_, x) : y;
            if (y && y->is_zero()) {
                roots_.values.push_back(x);
            } else if (y && before && before->sign == -y->sign()) {
                refine(e_, before->x, x);
            }
            before = y ? std::optional(Sample{x, y->sign(), 0}) : std::nullopt;
        }
    }

    Expr e_;
    SymbolId x_;
    Expr slope_;
    Tape tape_;
    Tape value_;
    std::priority_queue<Stretch> open_;
    std::vector<Stretch> unsettled_;
    Roots roots_;
};

} // namespace

Roots search_roots(const Expr& e, SymbolId x, const Bounds& bounds) {
    Roots roots = Search(e, x).run(bounds);
    // A candidate at which the function overflows is no root.
    std::erase_if(roots.values, [&](const Number& root) { return !try_evaluate_at(e, root); });
    return roots;
}

} // namespace mech
