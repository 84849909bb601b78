// A small dense simplex: in Numbers for friction problems, and in doubles for the steps of a nonlinear search.
#pragma once

#include "math/number.hpp"
#include "solve/budget.hpp"

#include <vector>

namespace mech {

/// Maximise gain . x, where every row . (x, 1) is at least zero and x has any sign.
template <typename T>
struct LinearProgram {
    std::vector<T> gain;
    std::vector<std::vector<T>> rows;
};

template <typename T>
struct LinearOptimum {
    enum class Status : std::uint8_t { optimal, unbounded, infeasible };

    Status status = Status::infeasible;
    T value{};
    /// A variable that gains nothing stays at zero, if zero is feasible.
    std::vector<T> point;
    /// For each row, what loosening it would gain. A row with a price is tight at every optimum.
    std::vector<T> prices;
};

[[noreturn]] void refuse_close_limits();

/// In Numbers, it refuses rather than take for zero what may be hiding a value.
template <typename T>
LinearOptimum<T> maximise(const LinearProgram<T>& program, Budget& budget);

} // namespace mech
