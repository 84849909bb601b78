// Iterative refinement: a large matrix is factored in doubles, and each correction for the residual, which is worked
// out in full, gains a dozen digits.
#pragma once

#include "solve/sparse_lu.hpp"

#include <optional>

namespace mech {

class Refinement {
public:
    Refinement(const std::vector<SparseRow<Traced>>& rows, const Scaling& scaling, std::vector<Column> columns,
               Budget& budget);

    /// Whether the pivots are sound. A singular matrix converges too, but not for a random right-hand side.
    [[nodiscard]] bool converges() const;
    /// The x for which row . x + constant is zero in every row that has a pivot, with an error that is measured. It is
    /// zero in the columns that have none. Nothing if doubles are too coarse.
    [[nodiscard]] std::optional<std::vector<Number>> solve(std::vector<Number> constants) const;

    const SparseLu<double> factors;

private:
    /// Until the corrections have shrunk by `bits`. It leaves the last residuals in place of the constants.
    [[nodiscard]] std::optional<std::vector<Number>> refine(std::vector<Number>& residuals, double bits) const;
    [[nodiscard]] std::vector<double> solve_scaled(std::vector<double> constants) const;
    /// log2 of what the errors of the residuals come to in each unknown.
    [[nodiscard]] std::vector<double> errors_from(const std::vector<Number>& residuals) const;

    std::vector<SparseRow<Number>> rows_;
    const Scaling& scaling_;
    Budget& budget_;
};

} // namespace mech
