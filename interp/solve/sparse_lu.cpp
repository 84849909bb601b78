#include "solve/sparse_lu.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <queue>

namespace mech {
namespace {

constexpr double no_size = -std::numeric_limits<double>::infinity();
/// A pivot is at least a hundredth of the largest entry of its row.
constexpr double threshold_bits = 6.64;
/// An awkward unknown stays free unless the others in its row are smaller by this much.
constexpr double awkward_bits = 20;

/// What is left when two doubles cancel is taken for zero. Refinement makes up for it if it was not.
double multiply_add(double sum, double a, double b) {
    constexpr double noise = 0x1p-48;
    const double total = sum + a * b;
    return std::abs(total) < noise * std::abs(sum) ? 0 : total;
}

bool is_nothing(double x) {
    return x == 0;
}

bool is_nothing(const Traced& x) {
    return x.value.is_surely_zero();
}

/// log2 of the magnitude of an entry that may be a pivot.
double pivot_size(double x) {
    constexpr double least_pivot = 0x1p-40;
    return std::abs(x) > least_pivot ? std::log2(std::abs(x)) : no_size;
}

double pivot_size(const Traced& x) {
    return x.value.is_zero() ? no_size : x.value.log2_size();
}

/// Adds factor * source to `target`, and reports each column that it gains (1) or loses (-1).
template <typename T, typename Report>
void merge(SparseRow<T>& target, const T& factor, const SparseRow<T>& source, const Report& report) {
    SparseRow<T> gained;
    bool has_lost = false;
    auto own = target.begin();
    for (const auto& [column, value] : source) {
        while (own != target.end() && own->column < column) {
            ++own;
        }
        if (own != target.end() && own->column == column) {
            own->value = multiply_add(own->value, factor, value);
            if (is_nothing((own++)->value)) {
                has_lost = true;
                report(column, -1);
            }
        } else if (T product = multiply_add(T{}, factor, value); !is_nothing(product)) {
            gained.reserve(source.size());
            gained.push_back({column, std::move(product)});
            report(column, 1);
        }
    }
    if (has_lost) {
        std::erase_if(target, [](const SparseEntry<T>& entry) { return is_nothing(entry.value); });
    }
    std::size_t kept = target.size();
    target.resize(kept + gained.size());
    for (std::size_t left = gained.size(); left > 0;) {
        const std::size_t place = kept + left - 1;
        const bool is_later = kept > 0 && target[kept - 1].column > gained[left - 1].column;
        target[place] = std::move(is_later ? target[--kept] : gained[--left]);
    }
}

template <typename T>
class Factoriser {
public:
    Factoriser(SparseLu<T>& factors, const std::vector<Column>& columns, Budget& budget)
        : factors_(factors), rows_(factors.upper), columns_(columns), budget_(budget), is_done_(rows_.size()),
          users_(columns.size()), live_users_(columns.size()), queued_length_(rows_.size()) {
        for (std::uint32_t row = 0; row < rows_.size(); ++row) {
            enqueue(row);
            for (const SparseEntry<T>& entry : rows_[row]) {
                users_[entry.column].push_back(row);
                ++live_users_[entry.column];
            }
        }
    }

    void run() {
        while (!shortest_.empty()) {
            const auto [length, row] = shortest_.top();
            shortest_.pop();
            if (is_done_[row] || length != queued_length_[row]) {
                continue;
            }
            if (length < rows_[row].size()) {
                enqueue(row);
                continue;
            }
            is_done_[row] = true;
            Allowance::spend(100 + 40 * length);
            for (const SparseEntry<T>& entry : rows_[row]) {
                --live_users_[entry.column];
            }
            if (const auto place = choose_pivot(rows_[row])) {
                pivot_on(row, *place);
            } else if (std::is_same_v<T, Traced> && length > 0) {
                throw LimitError("the 100 digits that mech carries cannot tell whether these equations are "
                                 "independent");
            }
        }
    }

private:
    /// Of the entries that are large enough, that of the rarest unknown.
    [[nodiscard]] std::optional<std::size_t> choose_pivot(const SparseRow<T>& row) const {
        std::vector<double> sizes;
        sizes.reserve(row.size());
        double largest = no_size;
        for (const auto& [column, value] : row) {
            const double handicap = columns_[column].is_awkward ? awkward_bits : 0;
            sizes.push_back(pivot_size(value) + columns_[column].scale - handicap);
            largest = std::max(largest, sizes.back());
        }
        if (largest == no_size) {
            return std::nullopt;
        }
        const auto cost = [&](std::size_t i) { return std::pair(live_users_[row[i].column], -sizes[i]); };
        std::optional<std::size_t> best;
        for (std::size_t i = 0; i < row.size(); ++i) {
            if (sizes[i] >= largest - threshold_bits && (!best || cost(i) <= cost(*best))) {
                best = i;
            }
        }
        return best;
    }

    void pivot_on(std::uint32_t row, std::size_t place) {
        SparseRow<T>& source = rows_[row];
        const SparseEntry<T> pivot = std::move(source[place]);
        source.erase(source.begin() + static_cast<std::ptrdiff_t>(place));
        factors_.pivots.push_back({row, pivot.column, pivot.value});
        for (const std::uint32_t other : std::exchange(users_[pivot.column], {})) {
            if (is_done_[other]) {
                continue;
            }
            SparseRow<T>& target = rows_[other];
            const auto entry = std::partition_point(target.begin(), target.end(),
                                                    [&](const SparseEntry<T>& e) { return e.column < pivot.column; });
            if (entry == target.end() || entry->column != pivot.column) {
                continue;
            }
            const T factor = -(entry->value / pivot.value);
            target.erase(entry);
            count_work(source.size(), target.size());
            merge(target, factor, source, [&](std::uint32_t column, int change) {
                live_users_[column] += change;
                if (change > 0) {
                    users_[column].push_back(other);
                }
            });
            factors_.lower[other].push_back({row, factor});
            if (target.size() < queued_length_[other]) {
                enqueue(other);
            }
        }
    }

    /// A row that grows is moved back only when its turn comes.
    void enqueue(std::uint32_t row) {
        queued_length_[row] = rows_[row].size();
        shortest_.emplace(queued_length_[row], row);
    }

    void count_work(std::size_t products, std::size_t copies) {
        factors_.operations += products + 1;
        if constexpr (std::is_same_v<T, double>) {
            budget_.spend(1 + products / 100);
            Allowance::spend(100 + 2 * products + copies);
        } else {
            budget_.spend(1 + products / 2 + copies / 8);
        }
    }

    SparseLu<T>& factors_;
    std::vector<SparseRow<T>>& rows_;
    const std::vector<Column>& columns_;
    Budget& budget_;
    std::vector<bool> is_done_;
    /// The rows that have held each column, and how many of those that are not done still do.
    std::vector<std::vector<std::uint32_t>> users_;
    std::vector<int> live_users_;
    using Candidate = std::pair<std::size_t, std::uint32_t>;
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> shortest_;
    std::vector<std::size_t> queued_length_;
};

} // namespace

/// Rows and columns are brought in turn to a geometric mean of 1 (Curtis and Reid). Their largest entries alone would
/// not show that a compliance of 1e-9 beside a cosine is an ordinary size.
Scaling scaling_of(const std::vector<SparseRow<Traced>>& rows, std::size_t column_count) {
    std::vector<SparseRow<double>> sizes(rows.size());
    std::vector<double> counts(column_count);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (const auto& [column, entry] : rows[i]) {
            if (!entry.value.is_zero()) {
                sizes[i].push_back({column, entry.value.log2_size()});
                ++counts[column];
            }
        }
    }
    constexpr int most_sweeps = 50;
    constexpr double settled_bits = 0.5;
    std::vector<double> columns(column_count);
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        std::vector<double> excess(column_count);
        for (const SparseRow<double>& row : sizes) {
            Allowance::spend(5 + 3 * row.size());
            double mean = 0;
            for (const auto& [column, size] : row) {
                mean += (size + columns[column]) / static_cast<double>(row.size());
            }
            for (const auto& [column, size] : row) {
                excess[column] += (size + columns[column] - mean) / counts[column];
            }
        }
        double change = 0;
        for (std::size_t j = 0; j < column_count; ++j) {
            columns[j] -= excess[j];
            change = std::max(change, std::abs(excess[j]));
        }
        if (change < settled_bits) {
            break;
        }
    }
    Scaling scaling;
    for (const double scale : columns) {
        scaling.columns.push_back(static_cast<int>(std::lround(scale)));
    }
    for (const SparseRow<double>& row : sizes) {
        double largest = row.empty() ? 0 : no_size;
        for (const auto& [column, size] : row) {
            largest = std::max(largest, size + scaling.columns[column]);
        }
        scaling.rows.push_back(-static_cast<int>(std::lround(largest)));
    }
    return scaling;
}

template <typename T>
SparseLu<T>::SparseLu(std::vector<SparseRow<T>> rows, const std::vector<Column>& columns, Budget& budget)
    : upper(std::move(rows)), lower(upper.size()) {
    Factoriser<T>(*this, columns, budget).run();
}

template <typename T>
void SparseLu<T>::eliminate_forward(std::vector<T>& right) const {
    for (const Pivot& pivot : pivots) {
        Allowance::spend(10 + 3 * lower[pivot.row].size());
        for (const auto& [source, factor] : lower[pivot.row]) {
            right[pivot.row] = multiply_add(right[pivot.row], factor, right[source]);
        }
    }
}

SparseRow<Traced> multiply_add(SparseRow<Traced> target, const Traced& factor, const SparseRow<Traced>& source) {
    merge(target, factor, source, [](std::uint32_t, int) {});
    return target;
}

template struct SparseLu<double>;
template struct SparseLu<Traced>;

} // namespace mech
