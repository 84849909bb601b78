// Expressions flattened to a list of steps, for the searches that evaluate them thousands of times
// in doubles or intervals. Common parts are computed once.
#pragma once

#include "math/expr.hpp"
#include "math/series.hpp"

#include <unordered_map>

namespace mech {

class Tape {
public:
    /// `inputs` must hold every free symbol of `outputs`.
    Tape(const std::vector<Expr>& outputs, std::vector<SymbolId> inputs);

    /// NaN where an output is undefined.
    [[nodiscard]] std::vector<double> run(std::span<const double> point) const;
    [[nodiscard]] std::vector<Interval> enclose(std::span<const Interval> box) const;
    /// Of a tape with one input and one output: its Taylor coefficients about every point of `x`, up to an order.
    [[nodiscard]] Series expand(const Interval& x, std::size_t order) const;
    /// An integral or a peak is slow to evaluate and cannot be enclosed.
    [[nodiscard]] bool is_opaque() const { return !binders_.empty(); }
    /// The work of one run, in steps.
    [[nodiscard]] std::size_t cost() const;

private:
    using Slot = std::uint32_t;
    struct Step {
        Op op;
        Slot a = 0;
        Slot b = 0;
        Slot c = 0;
    };
    using Slots = std::unordered_map<Expr, Slot, ExprHash>;

    Slot record(const Expr& e, Slots& slots);
    Slot push(Step step);
    [[nodiscard]] double run_binder(const Expr& binder, std::span<const double> point) const;

    std::vector<SymbolId> inputs_;
    std::vector<Step> steps_;
    std::vector<Slot> outputs_;
    std::vector<double> constants_;
    std::vector<Interval> constant_bounds_;
    std::vector<Expr> binders_;
};

} // namespace mech
