#include "math/roots.hpp"

#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/interval.hpp"
#include "math/isolate.hpp"
#include "math/piecewise.hpp"
#include "math/primitive.hpp"
#include "math/rewrite.hpp"
#include "math/rolle.hpp"
#include "math/segments.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

constexpr std::size_t max_polynomial_degree = 64;
constexpr double max_periods = 5000;

/// Zero for an operation that does not repeat.
int half_turns_in_period(Op op) {
    if (const Primitive* function = primitive_of(op)) {
        return function->period;
    }
    return op == Op::turn ? 2 : 0;
}

/// Gathers candidates; real_roots verifies them.
class RootFinder {
public:
    RootFinder(SymbolId x, Bounds bounds) : x_(x), bounds_(std::move(bounds)) {}

    void solve(const Expr& e, const Expr& value) {
        if (value.is(Op::undefined)) {
            return;
        }
        if (e.is(Op::symbol)) {
            found.values.push_back(evaluate(value));
        } else if (value.is_zero() && e.is(Op::product) && e.operands().size() > 1) {
            for (const Expr& factor : e.operands()) {
                solve(factor, 0);
            }
        } else if (!undo(e, value) && !solve_polynomial(e - value) && !solve_segments(e - value)) {
            const auto bracketed = roots_by_slope(e - value, x_, bounds_);
            add(bracketed ? *bracketed : search_roots(e - value, x_, bounds_));
        }
    }

    Roots found;

private:
    void add(const Roots& more) {
        found.values.insert(found.values.end(), more.values.begin(), more.values.end());
        found.complete = found.complete && more.complete;
        found.continuum = found.continuum ? found.continuum : more.continuum;
    }

    bool solve_segments(const Expr& e) {
        const auto is_step = [](const Expr& node) {
            return node.is(Op::floor) || node.is(Op::turn) || node.is_binder();
        };
        if (!bounds_.low || !bounds_.high || *bounds_.low >= *bounds_.high || !first_switch(e) ||
            find_node(e, is_step)) {
            return false;
        }
        const Survey survey = smooth_segments(e, x_, *bounds_.low, *bounds_.high);
        found.complete = found.complete && survey.is_complete;
        for (const Segment& segment : survey.segments) {
            found.values.insert(found.values.end(), {segment.from, segment.to});
            if (!segment.is_point()) {
                add(real_roots(segment.form, x_, {segment.from, segment.to}));
            }
        }
        return true;
    }

    bool undo(const Expr& e, const Expr& value) {
        const auto undone = undo_outer(e, value, x_);
        if (!undone) {
            return false;
        }
        std::vector<Expr> values;
        for (const Expr& candidate : undone->values) {
            values.push_back(fold_constants(candidate));
        }
        if (undone->period && !add_turns(undone->inner, evaluate(*undone->period), values)) {
            return false;
        }
        for (const Expr& candidate : values) {
            solve(undone->inner, candidate);
        }
        return true;
    }

    /// Replaces each value by all its repeats within reach of `inner`.
    bool add_turns(const Expr& inner, const Number& period, std::vector<Expr>& values) const {
        const Interval turns = enclose(inner / period, x_, bounds_.enclosure());
        if (!(turns.high - turns.low < 2 * max_periods && std::abs(turns.low) < 0x1p50)) {
            return false;
        }
        std::vector<Expr> repeats;
        const auto last = static_cast<std::int64_t>(std::ceil(turns.high)) + 1;
        for (auto k = static_cast<std::int64_t>(std::floor(turns.low)) - 1; k <= last; ++k) {
            for (const Expr& value : values) {
                repeats.push_back(value + period * Number::integer(k));
            }
        }
        values = std::move(repeats);
        return true;
    }

    bool solve_polynomial(const Expr& e) {
        const auto powers = coefficients(as_quotient(e).numerator, x_, max_polynomial_degree);
        if (!powers) {
            return false;
        }
        std::vector<Number> numbers;
        for (const Expr& coefficient : *powers) {
            numbers.push_back(evaluate(coefficient));
        }
        if (std::all_of(numbers.begin(), numbers.end(), [](const Number& n) { return n.is_zero(); })) {
            found.continuum = bounds_.low.value_or(bounds_.high.value_or(1));
            return true;
        }
        const std::vector<Number> roots = polynomial_roots(std::move(numbers));
        found.values.insert(found.values.end(), roots.begin(), roots.end());
        return true;
    }

    SymbolId x_;
    Bounds bounds_;
};

} // namespace

Interval Bounds::enclosure() const {
    return {low ? Interval::around(*low).low : -infinity, high ? Interval::around(*high).high : infinity};
}

void sort_distinct(std::vector<Number>& values) {
    // Of equal values the first is kept, so the exact and the most precise go first.
    std::stable_sort(values.begin(), values.end(),
                     [](const Number& a, const Number& b) { return a.noise().order(b.noise()) < 0; });
    std::stable_sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

std::optional<Number> period_of(const Expr& e, SymbolId x) {
    std::optional<Number> frequency;
    bool periodic = true;
    walk(e, [&](const Expr& node) {
        const int half_turns = half_turns_in_period(node.op());
        const auto line = half_turns != 0 ? coefficients(node[0], x, 1) : std::nullopt;
        if (line && line->size() == 2 && !line->back().has_symbols()) {
            const Number own = abs(evaluate(line->back())) * Number::ratio(2, half_turns);
            const auto ratio = frequency ? nearby_fraction(own / *frequency, 100) : Number(1);
            periodic = periodic && ratio;
            frequency = frequency && ratio ? *frequency / ratio->denominator() : own;
            return false;
        }
        periodic = periodic && !(node.is(Op::symbol) && node.id() == x);
        return periodic && node.may_contain(x);
    });
    return periodic && frequency ? std::optional(Number::pi() * 2 / *frequency) : std::nullopt;
}

Bounds one_period(const Bounds& bounds, const Number& period) {
    Number low = -period / 2;
    if (bounds.low && *bounds.low > low) {
        low = *bounds.low;
    } else if (bounds.high && *bounds.high < low + period) {
        low = *bounds.high - period;
    }
    return {low, low + period};
}

Roots real_roots(const Expr& e, SymbolId x, const Bounds& bounds) {
    if (!contains(e, x)) {
        return {{}, true, {}, e.is_zero() ? std::optional(bounds.low.value_or(0)) : std::nullopt};
    }
    const auto period = bounds.low && bounds.high ? std::nullopt : period_of(e, x);
    const Bounds range = period ? one_period(bounds, *period) : bounds;
    RootFinder finder(x, range);
    finder.solve(e, 0);

    Roots roots = std::move(finder.found);
    for (Number& root : roots.values) {
        root = root.is_zero() && !root.is_doubtful() ? Number() : root;
    }
    std::erase_if(roots.values, [&](const Number& root) {
        if (!range.holds(root)) {
            return true;
        }
        try {
            return !evaluate_at(e, root).is_zero();
        } catch (const DomainError&) {
            return true;
        }
    });
    sort_distinct(roots.values);
    if (period && !roots.values.empty()) {
        roots.period = period;
        if (roots.values.size() > 1 && roots.values.front() + *period == roots.values.back()) {
            roots.values.erase(bounds.low ? roots.values.end() - 1 : roots.values.begin());
        }
    }
    return roots;
}

} // namespace mech
