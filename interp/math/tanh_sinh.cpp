#include "math/tanh_sinh.hpp"

#include "math/errors.hpp"
#include "math/work.hpp"

#include <algorithm>

namespace mech {
namespace {

/// Nodes come this close to the ends, in bits: near enough for 1/sqrt(x), and still distinct from them.
constexpr double closest_bits = 280;
constexpr double rough_closest_bits = 90;
/// Closer than this, a node without a value is put down to rounding.
constexpr double at_end_bits = 20;

struct Node {
    double closeness; ///< To an end, in bits.
    Number offset;    ///< From the end, as a share of half the range.
    Number weight;
};

/// The nodes that a level adds to those before it. They are the same for every integral.
const std::vector<Node>& nodes_of(int level) {
    thread_local std::array<std::vector<Node>, TanhSinh::max_level + 1> levels;
    std::vector<Node>& nodes = levels.at(static_cast<std::size_t>(level));
    // Only the first integral of a thread would pay for them.
    const Allowance apart(1);
    for (int k = 1; nodes.empty() || nodes.back().closeness < closest_bits; k += level == 0 ? 1 : 2) {
        const Number grown = exp(pow(2, -level) * k);
        const Number decay = exp(Number::pi() * (1 / grown - grown) / 2);
        nodes.push_back({-decay.log2_size(), decay * 2 / (1 + decay),
                         Number::pi() * (grown + 1 / grown) * decay / ((1 + decay) * (1 + decay))});
    }
    return nodes;
}

/// An inner integral is worked out at every node, so it can only be rough.
Number value_at_node(const Expr& integrand, const Number& place) {
    return Evaluator([&](SymbolId) { return place; }, Care::rough)(integrand);
}

} // namespace

TanhSinh::TanhSinh(Expr integrand, const Number& from, const Number& to, Care care)
    : integrand_(std::move(integrand)),
      half_((to - from) / 2), ends_{End{from, 1, care == Care::full ? closest_bits : rough_closest_bits},
                                    End{to, -1, care == Care::full ? closest_bits : rough_closest_bits}} {
    add(Number::pi() / 2, value_at_node(integrand_, (from + half_).midpoint()));
}

void TanhSinh::add(const Number& weight, const Number& value) {
    const Number term = (weight * value).midpoint();
    total_ = (total_ + term).midpoint();
    ++nodes_;
    magnitude_ += abs(term);
    noise_ += weight * value.noise();
}

void TanhSinh::add_nodes(End& end) {
    for (const Node& node : nodes_of(level_)) {
        if (node.closeness >= end.closest_bits) {
            return;
        }
        const Number place = (end.place + half_ * node.offset * end.way).midpoint();
        const bool is_at_end = node.closeness > at_end_bits;
        const auto value =
            is_at_end ? try_evaluate_at(integrand_, place, Care::rough) : value_at_node(integrand_, place);
        // Near 0, (1 - cos(x))/x^2 is all noise, and the noise grows faster than the weights fall.
        if (!value || (is_at_end && value->is_zero() && node.weight * value->noise() > end.tail * pow(2, -32))) {
            end.closest_bits = node.closeness;
            return;
        }
        add(node.weight, *value);
        if (node.closeness > end.reached_bits) {
            end.reached_bits = node.closeness;
            end.tail = abs((node.weight * *value).midpoint());
        }
    }
}

Number TanhSinh::floor() const {
    return ((ends_[0].tail + ends_[1].tail) * half_ + noise_ * step()).midpoint();
}

void TanhSinh::refine() {
    ++level_;
    for (End& end : ends_) {
        add_nodes(end);
    }
    const Number before = std::exchange(value_, (total_ * step()).midpoint());
    const Number earlier = std::exchange(change_, abs((value_ - before).midpoint()));
    // Once the digits double with each level, the next change gains at least as many as this one did.
    const double bits = scale().log2_size() - change_.log2_size();
    const double earlier_bits = scale().log2_size() - earlier.log2_size();
    const bool doubles = level_ > 2 && !change_.is_zero() && earlier_bits > 16 && bits > 1.7 * earlier_bits;
    forecast_ = doubles ? (change_ * change_ / earlier).midpoint() : change_;
}

void TanhSinh::converge(double log2_share, const Number& least_scale, int last_level) {
    constexpr int least_level = 3;
    const auto is_done = [&] {
        // The last node of a coarse level stops well short of the end, so its term says little.
        return error().log2_size() <= std::max(scale(), least_scale).log2_size() + log2_share ||
               (level_ > least_level + 1 && is_settled());
    };
    while (level_ < least_level || (level_ < last_level && !is_done())) {
        refine();
    }
}

} // namespace mech
