#include "solve/simplex.hpp"

#include "solve/large_program.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace mech {
namespace {

int sign_of(const Number& x) {
    return x.sign();
}

/// The search scales its rows to about 1.
int sign_of(double x) {
    constexpr double noise = 1e-11;
    return static_cast<int>(x > noise) - static_cast<int>(x < -noise);
}

/// A dictionary: each basic variable as a function of the others. Variables are numbered: first the
/// unknowns, which are free; then an artificial one; then the slack of each row.
template <typename T>
class Dictionary {
public:
    using Status = typename LinearOptimum<T>::Status;

    Dictionary(const LinearProgram<T>& program, Budget& budget)
        : budget_(budget), artificial_(program.gain.size()), constant_(artificial_ + 1), table_(program.rows),
          basic_(table_.size()), nonbasic_(constant_) {
        std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
        std::iota(basic_.begin(), basic_.end(), constant_);
        for (std::vector<T>& row : table_) {
            row.insert(row.end() - 1, T(sign_of(row.back()) < 0 ? 1 : 0));
        }
        table_.push_back(program.gain);
        table_.back().resize(constant_ + 1);
        table_.emplace_back(constant_ + 1);
        table_.back()[artificial_] = T(-1);
    }

    LinearOptimum<T> run() {
        LinearOptimum<T> optimum;
        if (!become_feasible()) {
            return optimum;
        }
        const std::size_t goal = basic_.size();
        optimum.status = climb(goal, false) ? Status::optimal : Status::unbounded;
        optimum.value = table_[goal][constant_];
        optimum.point.resize(artificial_);
        optimum.prices.resize(basic_.size());
        for (std::size_t row = 0; row < basic_.size(); ++row) {
            if (basic_[row] < artificial_) {
                optimum.point[basic_[row]] = table_[row][constant_];
            }
        }
        for (std::size_t column = 0; column < constant_; ++column) {
            if (nonbasic_[column] > artificial_) {
                optimum.prices[nonbasic_[column] - constant_] = -table_[goal][column];
            }
        }
        return optimum;
    }

private:
    bool become_feasible() {
        std::optional<std::size_t> worst;
        for (std::size_t row = 0; row < basic_.size(); ++row) {
            if (sign_of(table_[row][constant_]) < 0 && (!worst || table_[row][constant_] < table_[*worst][constant_])) {
                worst = row;
            }
        }
        if (!worst) {
            return true;
        }
        pivot(*worst, artificial_);
        climb(basic_.size() + 1, true);
        if (sign_of(table_.back()[constant_]) < 0) {
            return false;
        }
        const auto row =
            static_cast<std::size_t>(std::find(basic_.begin(), basic_.end(), artificial_) - basic_.begin());
        for (std::size_t column = 0; row < basic_.size() && column < constant_; ++column) {
            if (sign_of(table_[row][column]) != 0) {
                pivot(row, column);
                break;
            }
        }
        return true;
    }

    /// Bland's rule, which cannot cycle. False if the goal has no bound.
    bool climb(std::size_t goal, bool artificial_may_enter) {
        // Rounding can defeat the rule, so a search in doubles is cut off.
        const std::size_t most =
            std::is_same_v<T, double> ? 20 * (constant_ + basic_.size()) : static_cast<std::size_t>(-1);
        for (std::size_t step = 0; step < most; ++step) {
            std::optional<std::size_t> entering;
            for (std::size_t column = 0; column < constant_; ++column) {
                const std::size_t variable = nonbasic_[column];
                const int gain = sign_of(table_[goal][column]);
                const bool helps =
                    variable < artificial_ ? gain != 0 : gain > 0 && (variable != artificial_ || artificial_may_enter);
                entering = helps && (!entering || variable < nonbasic_[*entering]) ? column : entering;
            }
            if (!entering) {
                return true;
            }
            const auto leaving = first_to_block(*entering, sign_of(table_[goal][*entering]));
            if (!leaving) {
                return false;
            }
            pivot(*leaving, *entering);
        }
        return true;
    }

    [[nodiscard]] std::optional<std::size_t> first_to_block(std::size_t column, int way) const {
        std::optional<std::size_t> leaving;
        T nearest{};
        for (std::size_t row = 0; row < basic_.size(); ++row) {
            if (basic_[row] >= artificial_ && sign_of(table_[row][column]) == -way) {
                const T room = table_[row][constant_] / table_[row][column] * T(-way);
                if (!leaving || room < nearest || (room == nearest && basic_[row] < basic_[*leaving])) {
                    leaving = row;
                    nearest = room;
                }
            }
        }
        return leaving;
    }

    void pivot(std::size_t row, std::size_t column) {
        std::vector<T>& source = table_[row];
        const T inverse = T(1) / source[column];
        source[column] = T(-1);
        std::vector<std::size_t> filled;
        for (std::size_t k = 0; k < source.size(); ++k) {
            if (source[k] != T(0)) {
                source[k] = source[k] * -inverse;
                filled.push_back(k);
            } else {
                source[k] = T(0);
            }
        }
        for (std::vector<T>& target : table_) {
            if (&target == &source || target[column] == T(0)) {
                continue;
            }
            budget_.spend(std::is_same_v<T, double> ? source.size() / 200 : filled.size() / 4);
            Allowance::spend((std::is_same_v<T, double> ? 1 : 10) * filled.size());
            const T factor = std::exchange(target[column], T(0));
            for (const std::size_t k : filled) {
                target[k] += factor * source[k];
                if constexpr (std::is_same_v<T, Number>) {
                    if (target[k].is_doubtful()) {
                        refuse_close_limits();
                    }
                    target[k] = target[k].is_zero() ? Number() : target[k];
                }
            }
        }
        budget_.spend(1 + table_.size() / 8);
        Allowance::spend(10 * (table_.size() + source.size()));
        std::swap(basic_[row], nonbasic_[column]);
    }

    Budget& budget_;
    std::size_t artificial_;
    std::size_t constant_;              ///< The column of the constants.
    std::vector<std::vector<T>> table_; ///< The rows, then the goal, then the goal of finding a feasible point.
    std::vector<std::size_t> basic_;
    std::vector<std::size_t> nonbasic_;
};

} // namespace

void refuse_close_limits() {
    throw LimitError("the limits here lie too close together for the 100 digits that mech carries");
}

template <typename T>
LinearOptimum<T> maximise(const LinearProgram<T>& program, Budget& budget) {
    if constexpr (std::is_same_v<T, Number>) {
        if (auto optimum = is_large(program) ? maximise_large(program, budget) : std::nullopt) {
            return std::move(*optimum);
        }
    }
    return Dictionary<T>(program, budget).run();
}

template LinearOptimum<double> maximise(const LinearProgram<double>&, Budget&);
template LinearOptimum<Number> maximise(const LinearProgram<Number>&, Budget&);

} // namespace mech
