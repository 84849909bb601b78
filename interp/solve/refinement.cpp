#include "solve/refinement.hpp"

#include "solve/draws.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mech {
namespace {

constexpr double no_size = -std::numeric_limits<double>::infinity();

SparseLu<double> factors_in_doubles(const std::vector<SparseRow<Traced>>& rows, const Scaling& scaling,
                                    std::vector<Column> columns, Budget& budget) {
    std::vector<SparseRow<double>> scaled(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        scaled[i].reserve(rows[i].size());
        for (const auto& [column, entry] : rows[i]) {
            scaled[i].push_back({column, to_scaled_double(entry.value, scaling.rows[i] + scaling.columns[column])});
        }
    }
    for (Column& column : columns) {
        column.scale = 0;
    }
    return {std::move(scaled), columns, budget};
}

/// log2 of the largest magnitude; infinite if one is not finite.
double largest_size(const std::vector<double>& values) {
    double largest = 0;
    for (const double value : values) {
        largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : -no_size;
    }
    return std::log2(largest);
}

} // namespace

Refinement::Refinement(const std::vector<SparseRow<Traced>>& rows, const Scaling& scaling, std::vector<Column> columns,
                       Budget& budget)
    : factors(factors_in_doubles(rows, scaling, std::move(columns), budget)), rows_(rows.size()), scaling_(scaling),
      budget_(budget) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows_[i].reserve(rows[i].size());
        for (const auto& [column, entry] : rows[i]) {
            // A fraction would become a float again at every use.
            const bool is_fraction = entry.value.is_exact() && !entry.value.is_integer();
            rows_[i].push_back({column, is_fraction ? entry.value.midpoint() : entry.value});
        }
    }
}

bool Refinement::converges() const {
    constexpr double convincing_bits = 24;
    Draws draws(1);
    std::vector<Number> constants;
    constants.reserve(rows_.size());
    for (const int scale : scaling_.rows) {
        constants.push_back(from_scaled_double(draws.between(-1, 1), -scale));
    }
    return refine(constants, convincing_bits).has_value();
}

std::optional<std::vector<Number>> Refinement::solve(std::vector<Number> constants) const {
    constexpr double all_bits = 332;
    auto solution = refine(constants, all_bits);
    if (solution) {
        constexpr int faded_digits = 30;
        bool fades = false;
        const std::vector<double> errors = errors_from(constants);
        for (const auto& pivot : factors.pivots) {
            Number& x = (*solution)[pivot.column];
            x = with_log2_error(x, errors[pivot.column]);
            fades = fades || (!x.is_surely_zero() && x.reliable_digits() < faded_digits);
        }
        // Values that fade into the noise go on below it, so only an equation of its own shows that one is zero.
        for (const auto& pivot : factors.pivots) {
            Number& x = (*solution)[pivot.column];
            if (fades && x.is_surely_zero() && !(rows_[pivot.row].size() == 1 && constants[pivot.row].is_exact())) {
                x = doubtful_zero(errors[pivot.column], pivot.column);
            }
        }
    }
    return solution;
}

std::optional<std::vector<Number>> Refinement::refine(std::vector<Number>& residuals, double bits) const {
    constexpr double least_gain = 10;
    std::vector<Number> solution(scaling_.columns.size());
    std::optional<double> first_size;
    for (double last_size = -no_size;;) {
        double largest = no_size;
        for (const auto& pivot : factors.pivots) {
            largest = std::max(largest, residuals[pivot.row].log2_size() + scaling_.rows[pivot.row]);
        }
        if (largest == no_size) {
            return solution;
        }
        const auto shift = static_cast<int>(largest);
        std::vector<double> scaled(rows_.size());
        for (const auto& pivot : factors.pivots) {
            scaled[pivot.row] = to_scaled_double(residuals[pivot.row], scaling_.rows[pivot.row] - shift);
        }
        const std::vector<double> step = solve_scaled(std::move(scaled));
        const double size = largest_size(step) + shift;
        if (!std::isfinite(size) || size > last_size - least_gain) {
            return std::nullopt;
        }
        first_size = first_size.value_or(size);
        if (size < *first_size - bits) {
            return solution;
        }
        last_size = size;
        std::vector<Number> correction(step.size());
        for (std::size_t j = 0; j < step.size(); ++j) {
            correction[j] = from_scaled_double(step[j], scaling_.columns[j] + shift);
            solution[j] += correction[j];
        }
        for (const auto& pivot : factors.pivots) {
            budget_.spend(rows_[pivot.row].size() / 2);
            for (const auto& [column, entry] : rows_[pivot.row]) {
                residuals[pivot.row] += entry * correction[column];
            }
        }
    }
}

std::vector<double> Refinement::solve_scaled(std::vector<double> constants) const {
    factors.eliminate_forward(constants);
    std::vector<double> x(scaling_.columns.size());
    for (auto pivot = factors.pivots.rbegin(); pivot != factors.pivots.rend(); ++pivot) {
        Allowance::spend(10 + 2 * factors.upper[pivot->row].size());
        double total = constants[pivot->row];
        for (const auto& [column, value] : factors.upper[pivot->row]) {
            total += value * x[column];
        }
        x[pivot->column] = -total / pivot->value;
    }
    return x;
}

std::vector<double> Refinement::errors_from(const std::vector<Number>& residuals) const {
    std::vector<double> sizes(rows_.size(), no_size);
    for (const auto& pivot : factors.pivots) {
        const Number& residual = residuals[pivot.row];
        sizes[pivot.row] = std::max(residual.log2_size(), log2_error(residual)) + scaling_.rows[pivot.row];
    }
    const double largest = *std::max_element(sizes.begin(), sizes.end());
    std::vector<double> errors(scaling_.columns.size(), no_size);
    if (largest == no_size) {
        return errors;
    }
    constexpr int samples = 3;
    Draws draws(2);
    for (int sample = 0; sample < samples; ++sample) {
        std::vector<double> noise;
        noise.reserve(sizes.size());
        for (const double size : sizes) {
            noise.push_back(draws.between(-2, 2) * std::exp2(size - largest));
        }
        const std::vector<double> effect = solve_scaled(std::move(noise));
        // Doubles do not resolve an effect that is much smaller than the largest.
        constexpr double resolved_bits = 40;
        const double least = largest_size(effect) - resolved_bits;
        for (std::size_t j = 0; j < errors.size(); ++j) {
            const double size = std::max(std::log2(std::abs(effect[j])), least);
            errors[j] = std::max(errors[j], size + largest + scaling_.columns[j]);
        }
    }
    return errors;
}

} // namespace mech
