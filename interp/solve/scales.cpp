// A least-squares fit in logarithms: the size of a product is linear in the logarithms of its factors.
#include "math/primitive.hpp"
#include "math/work.hpp"
#include "solve/dense.hpp"
#include "solve/landscape.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

class Balance {
public:
    explicit Balance(const std::vector<SymbolId>& unknowns)
        : unknowns_(unknowns), normal_(unknowns.size(), Point(unknowns.size())), right_(unknowns.size()) {}

    /// log2 of the size of `e`: a coefficient for each unknown, then a constant.
    Point size_of(const Expr& e) {
        Allowance::spend(100 + 4 * right_.size());
        if (const auto found = seen_.find(e); found != seen_.end()) {
            return found->second;
        }
        return seen_.emplace(e, measure(e)).first->second;
    }

    /// Asks for `size` to be zero.
    void want(const Point& size, double weight) {
        Allowance::spend(right_.size() *
                         (right_.size() - static_cast<std::size_t>(std::count(size.begin(), size.end() - 1, 0.0)) + 2));
        for (std::size_t i = 0; i < right_.size(); ++i) {
            for (std::size_t j = 0; size[i] != 0 && j < right_.size(); ++j) {
                normal_[i][j] += weight * size[i] * size[j];
            }
            right_[i] -= weight * size[i] * size.back();
        }
    }

    [[nodiscard]] Point fit() const { return LeastSquares(normal_).solve(right_); }

private:
    static void add(Point& total, double factor, const Point& part) {
        for (std::size_t i = 0; i < total.size(); ++i) {
            total[i] += factor * part[i];
        }
    }

    Point measure(const Expr& e) {
        Point size(unknowns_.size() + 1);
        if (e.is(Op::symbol)) {
            const auto place = std::find(unknowns_.begin(), unknowns_.end(), e.id());
            size[static_cast<std::size_t>(place - unknowns_.begin())] = place != unknowns_.end() ? 1 : 0;
        } else if (e.is(Op::product) || e.is_number()) {
            size.back() = e.value().is_zero() ? 0 : e.value().log2_size();
            for (const Expr& factor : e.operands()) {
                add(size, 1, size_of(factor));
            }
        } else if (e.is(Op::power) && e[1].is_number()) {
            add(size, e[1].value().to_double(), size_of(e[0]));
        } else if (e.is(Op::sum) || e.is(Op::min) || e.is(Op::max) || e.is(Op::abs) || e.is(Op::atan2)) {
            size = level(e.is(Op::sum) ? e.terms() : e.copy_of_operands());
            return e.is(Op::atan2) ? Point(size.size()) : size;
        } else if (e.is(Op::conditional)) {
            return size_of(e[1]);
        } else if (!e.is_binder()) {
            // What must be a plain number is likely to be near 1.
            const Primitive* function = primitive_of(e.op());
            const bool takes_plain_numbers = e.is(Op::power) || (function != nullptr && function->root_degree == 0);
            for (const Expr& operand : e.operands()) {
                want(size_of(operand), takes_plain_numbers ? 1 : 0);
            }
        }
        return size;
    }

    /// Asks for the terms to be of one size, and returns it.
    Point level(const std::vector<Expr>& terms) {
        Point mean(unknowns_.size() + 1);
        for (const Expr& term : terms) {
            add(mean, 1.0 / static_cast<double>(terms.size()), size_of(term));
        }
        for (const Expr& term : terms) {
            Point excess = size_of(term);
            add(excess, -1, mean);
            want(excess, 1);
        }
        return mean;
    }

    const std::vector<SymbolId>& unknowns_;
    Matrix normal_;
    Point right_;
    std::unordered_map<Expr, Point, ExprHash> seen_;
};

} // namespace

Point natural_scales(const std::vector<Expr>& functions, const std::vector<SymbolId>& unknowns,
                     const std::vector<std::optional<double>>& hints) {
    Balance balance(unknowns);
    for (const Expr& function : functions) {
        balance.size_of(function);
    }
    // A faint pull toward the guess, or toward 1, settles what the data leave open.
    constexpr double faint = 1e-6;
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
        Point size(unknowns.size() + 1);
        size[i] = 1;
        size.back() = hints[i].value_or(0) != 0 ? -std::log2(std::abs(*hints[i])) : 0;
        balance.want(size, faint);
    }
    Point scales = balance.fit();
    constexpr double most_bits = 400;
    for (double& scale : scales) {
        scale = std::exp2(std::clamp(scale, -most_bits, most_bits));
    }
    return scales;
}

} // namespace mech
