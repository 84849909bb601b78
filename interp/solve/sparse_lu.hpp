// Sparse LU factors of a matrix of any shape and rank, with Markowitz's choice among pivots that pass a threshold.
// Eigen's sparse LU needs a square matrix of full rank, and cannot tell a zero from the error that a number carries.
#pragma once

#include "math/number_error.hpp"
#include "solve/budget.hpp"

#include <vector>

namespace mech {

template <typename T>
struct SparseEntry {
    std::uint32_t column = 0;
    T value{};
};

/// By ascending column.
template <typename T>
using SparseRow = std::vector<SparseEntry<T>>;

/// Powers of two for the rows and the columns that bring the entries near 1, whatever their units.
struct Scaling {
    std::vector<int> rows;
    std::vector<int> columns;
};

Scaling scaling_of(const std::vector<SparseRow<Traced>>& rows, std::size_t column_count);

/// What the choice of a pivot must know of a column.
struct Column {
    int scale = 0;           ///< log2 of the factor by which its entries are judged.
    bool is_awkward = false; ///< It is better left free.
};

template <typename T>
struct SparseLu {
    struct Pivot {
        std::uint32_t row = 0;
        std::uint32_t column = 0;
        T value{};
    };

    /// In doubles, the rows must be scaled already, and rank is only a guess. In Traced numbers, it throws LimitError
    /// if rank depends on digits that are lost.
    SparseLu(std::vector<SparseRow<T>> rows, const std::vector<Column>& columns, Budget& budget);

    /// Does to a right-hand side what was done to the rows that have a pivot.
    void eliminate_forward(std::vector<T>& right) const;

    std::vector<Pivot> pivots;
    /// What is left of each row beside its pivot.
    std::vector<SparseRow<T>> upper;
    /// For each row, the multiples of others that were added to it; `column` is the other row.
    std::vector<std::vector<SparseEntry<T>>> lower;
    std::size_t operations = 0;
};

/// target + factor * source
SparseRow<Traced> multiply_add(SparseRow<Traced> target, const Traced& factor, const SparseRow<Traced>& source);

} // namespace mech
