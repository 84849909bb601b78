// The tanh-sinh rule. Boost.Math has one, but it cannot carry a Number's error estimate through.
#include "math/quadrature.hpp"

#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <array>

namespace mech {
namespace {

constexpr int max_levels = 9;
constexpr int max_halvings = 6;
/// Nodes come this close to the ends, in bits: near enough for 1/sqrt(x), and still distinct from them.
constexpr double closest_bits = 280;
constexpr double wanted_bits = 210;
constexpr double least_bits = 70;
constexpr double rough_bits = 24;

struct Estimate {
    Number value;
    Number error;
    Number scale; ///< The integral of the magnitude.
};

struct Node {
    Number decay; ///< Its distance from an end, as a share of the rest of the range.
    Number offset;
    Number weight;
};

/// The nodes that a level adds to those before it. They are the same for every integral.
const std::vector<Node>& nodes_of(int level) {
    thread_local std::array<std::vector<Node>, max_levels + 1> levels;
    std::vector<Node>& nodes = levels.at(static_cast<std::size_t>(level));
    // Only the first integral of a thread would pay for them.
    const Allowance apart(1);
    for (int k = 1; nodes.empty() || nodes.back().decay.log2_size() > -closest_bits; k += level == 0 ? 1 : 2) {
        const Number grown = exp(pow(2, -level) * k);
        const Number decay = exp(Number::pi() * (1 / grown - grown) / 2);
        nodes.push_back(
            {decay, decay * 2 / (1 + decay), Number::pi() * (grown + 1 / grown) * decay / ((1 + decay) * (1 + decay))});
    }
    return nodes;
}

Estimate tanh_sinh(const Expr& e, const Number& from, const Number& to, Care care) {
    const Number half = (to - from) / 2;
    const double bits = care == Care::full ? wanted_bits : rough_bits;
    Number total = evaluate_at(e, from + half) * Number::pi() / 2;
    Number magnitude = abs(total);
    Number tail;
    Estimate estimate;
    for (int level = 0; level <= max_levels; ++level) {
        for (const Node& node : nodes_of(level)) {
            if (node.decay.log2_size() < -(care == Care::full ? closest_bits : 3 * rough_bits)) {
                break;
            }
            const auto left = try_evaluate_at(e, (from + half * node.offset).midpoint(), care);
            const auto right = try_evaluate_at(e, (to - half * node.offset).midpoint(), care);
            if (!left || !right) {
                if (node.decay.log2_size() > -least_bits) {
                    throw DomainError("the integrand is not defined over the whole range");
                }
                break;
            }
            tail = (node.weight * (abs(*left) + abs(*right))).midpoint();
            total = (total + (node.weight * (*left + *right)).midpoint()).midpoint();
            magnitude += tail;
        }
        const Number width = half * pow(2, -level);
        const Number value = (total * width).midpoint();
        estimate = {value, std::max(abs((value - estimate.value).midpoint()), tail * half),
                    (magnitude * width).midpoint()};
        if (level > (care == Care::full ? 3 : 2) &&
            (estimate.error.is_zero() || estimate.error.log2_size() < estimate.scale.log2_size() - bits)) {
            break;
        }
    }
    return estimate;
}

Number adaptive(const Expr& e, const Number& from, const Number& to, Care care, int halvings) {
    const Estimate estimate = tanh_sinh(e, from, to, care);
    if (estimate.scale.is_zero()) {
        return {};
    }
    if (estimate.error.is_zero() ||
        estimate.error.log2_size() < estimate.scale.log2_size() - (care == Care::full ? least_bits : rough_bits)) {
        return care == Care::full ? estimate.value.with_noise(std::max(estimate.error, estimate.scale.noise()))
                                  : estimate.value;
    }
    if (halvings == max_halvings) {
        throw DomainError("the integral does not converge");
    }
    const Number middle = (from + to) / 2;
    const Number left = adaptive(e, from, middle, care, halvings + 1);
    return left + adaptive(e, middle, to, care, halvings + 1);
}

/// The rule copes with a singularity only at an end, so the range is cut at each.
std::vector<Number> singular_points(const Segment& segment, SymbolId x) {
    std::vector<Number> cuts{segment.from, segment.to};
    walk(segment.form, [&](const Expr& node) {
        const bool is_pole =
            node.is(Op::power) && !(node[1].is_number() && node[1].value().is_integer() && node[1].value().sign() > 0);
        if ((is_pole || node.is(Op::ln) || node.is(Op::cbrt) || node.is(Op::tan)) && contains(node[0], x)) {
            const Roots roots = real_roots(node.is(Op::tan) ? cos(node[0]) : node[0], x, {segment.from, segment.to});
            cuts.insert(cuts.end(), roots.values.begin(), roots.values.end());
        }
        return !node.is_binder();
    });
    sort_distinct(cuts);
    return cuts;
}

} // namespace

Number quadrature(const Expr& e, SymbolId x, const Number& from, const Number& to, Care care) {
    if (to <= from) {
        return to == from ? Number() : -quadrature(e, x, to, from, care);
    }
    Number total;
    for (const Segment& segment : smooth_segments(e, x, from, to)) {
        if (const Expr closed = integrate(segment.form, x, segment.from, segment.to); !closed.is(Op::integral)) {
            total += evaluate(closed);
            continue;
        }
        const std::vector<Number> cuts = singular_points(segment, x);
        for (std::size_t i = 1; i < cuts.size(); ++i) {
            total += adaptive(segment.form, cuts[i - 1], cuts[i], care, 0);
        }
    }
    return total;
}

} // namespace mech
