#include "solve/basis_search.hpp"

#include "solve/draws.hpp"
#include "solve/sparse_lu.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

// The program is scaled to entries of about 1.
constexpr double least_pivot = 1e-8;
constexpr double noise = 1e-10;
constexpr double dust = 1e-14;
/// Each limit is loosened by about this, which breaks the ties that would make the search stall.
constexpr double perturbation = 1e-7;

/// The values, each times 2^scale, and all times a factor that makes the worst about -1 or else the largest 1.
std::vector<double> magnified(const std::vector<Number>& values, const std::vector<int>& scales, int way) {
    constexpr double no_size = -std::numeric_limits<double>::infinity();
    constexpr double far_bits = 16;
    std::vector<double> sizes;
    double worst = no_size;
    double largest = no_size;
    for (std::size_t i = 0; i < values.size(); ++i) {
        sizes.push_back(values[i].is_zero() ? no_size : values[i].log2_size() + way * scales[i]);
        largest = std::max(largest, sizes[i]);
        worst = values[i].sign() < 0 ? std::max(worst, sizes[i]) : worst;
    }
    const double unit = worst > no_size ? worst : largest - far_bits;
    std::vector<double> result;
    result.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        result.push_back(values[i].is_zero() ? 0 : values[i].sign() * std::exp2(std::min(sizes[i] - unit, far_bits)));
    }
    return result;
}

} // namespace

/// Each slack that is basic, as a function of the variables that are not. An unknown never leaves the basis, so its
/// row is dropped when it enters.
class BasisSearch::Tableau {
public:
    Tableau(const LinearProgram<Number>& program, Budget& budget)
        : budget_(budget), width_(program.gain.size()), tight_(width_), decoy_(width_ + 2) {
        std::vector<SparseRow<Traced>> sparse;
        sparse.reserve(program.rows.size());
        for (const std::vector<Number>& row : program.rows) {
            sparse.push_back(nonzeros_of(row));
        }
        sparse.push_back(nonzeros_of(program.gain));
        const Scaling scaling = scaling_of(sparse, width_ + 1);
        row_scales_ = scaling.rows;
        for (std::size_t i = 0; i < sparse.size(); ++i) {
            Slack& slack = slacks_.emplace_back(Slack{i, std::vector<double>(width_ + 2)});
            for (const auto& [column, entry] : sparse[i]) {
                slack.entries[column] = to_scaled_double(entry.value, scaling.rows[i] + scaling.columns[column]);
            }
        }
        gain_ = std::move(slacks_.back().entries);
        slacks_.pop_back();
        steps_left_ = 20 * (width_ + slacks_.size());
    }

    std::optional<Basis> start() {
        for (std::size_t column = 0; column < width_; ++column) {
            bring_in_unknown(column);
        }
        return search();
    }

    std::optional<Basis> resume(const std::vector<Number>& slacks, const std::vector<Number>& prices) {
        const std::vector<double> rooms = magnified(slacks, row_scales_, 1);
        const std::vector<double> costs = magnified(prices, row_scales_, -1);
        for (Slack& slack : slacks_) {
            slack.entries[constant()] = rooms[slack.row];
        }
        for (std::size_t column = 0; column < width_; ++column) {
            const std::optional<std::size_t>& row = tight_[column];
            gain_[column] = row ? -costs[*row] : 0;
        }
        return search();
    }

private:
    struct Slack {
        std::size_t row = 0;
        std::vector<double> entries;
    };

    std::optional<Basis> search() {
        Draws draws(1);
        for (Slack& slack : slacks_) {
            slack.entries[loosened()] = slack.entries[constant()] + perturbation * draws.between(1, 2);
        }
        // Any gain for which this vertex is the best will lead the dual method to a feasible one.
        for (std::size_t column = 0; column < width_; ++column) {
            decoy_[column] = std::min(gain_[column], 0.0) - perturbation * draws.between(1, 2);
        }
        if (!become_feasible(decoy_, loosened())) {
            return std::nullopt;
        }
        Basis basis;
        if (const auto endless = climb()) {
            basis.released_row = tight_[*endless];
        }
        // Where the limits leave no room, rounding can stop this short of a vertex that refinement will reach.
        become_feasible(basis.released_row ? decoy_ : gain_, constant());
        if (steps_left_ == 0) {
            return std::nullopt;
        }
        for (std::size_t column = 0; column < width_; ++column) {
            if (const std::optional<std::size_t>& row = tight_[column]) {
                basis.tight_rows.push_back(*row);
                basis.unknowns.push_back(column);
            }
        }
        return basis;
    }

    static SparseRow<Traced> nonzeros_of(const std::vector<Number>& dense) {
        Allowance::spend(3 * dense.size());
        SparseRow<Traced> row;
        for (std::uint32_t column = 0; column < dense.size(); ++column) {
            if (!dense[column].is_zero()) {
                row.push_back({column, {dense[column], {}}});
            }
        }
        return row;
    }

    [[nodiscard]] std::size_t constant() const { return width_; }
    [[nodiscard]] std::size_t loosened() const { return width_ + 1; }

    void bring_in_unknown(std::size_t column) {
        const auto best = std::max_element(slacks_.begin(), slacks_.end(), [&](const Slack& a, const Slack& b) {
            return std::abs(a.entries[column]) < std::abs(b.entries[column]);
        });
        if (best != slacks_.end() && std::abs(best->entries[column]) > least_pivot) {
            pivot(*best, column);
            slacks_.erase(best);
        }
    }

    /// The dual method, for a goal that nothing would raise.
    bool become_feasible(const std::vector<double>& goal, std::size_t constants) {
        for (; steps_left_ > 0; --steps_left_) {
            const auto worst = std::min_element(slacks_.begin(), slacks_.end(), [&](const Slack& a, const Slack& b) {
                return a.entries[constants] < b.entries[constants];
            });
            if (worst == slacks_.end() || worst->entries[constants] > -noise) {
                return true;
            }
            const auto entering = first_to_block(
                width_, [&](std::size_t column) { return -goal[column]; },
                [&](std::size_t column) { return tight_[column] ? worst->entries[column] : 0; });
            if (!entering) {
                return false;
            }
            pivot(*worst, *entering);
        }
        return false;
    }

    /// The primal method. Returns a column along which the gain has no bound, if there is one.
    std::optional<std::size_t> climb() {
        for (; steps_left_ > 0; --steps_left_) {
            std::optional<std::size_t> entering;
            for (std::size_t column = 0; column < width_; ++column) {
                if (tight_[column] && gain_[column] > (entering ? gain_[*entering] : noise)) {
                    entering = column;
                }
            }
            if (!entering) {
                break;
            }
            const std::size_t column = *entering;
            const auto leaving = first_to_block(
                slacks_.size(), [&](std::size_t i) { return slacks_[i].entries[loosened()]; },
                [&](std::size_t i) { return -slacks_[i].entries[column]; });
            if (!leaving) {
                return column;
            }
            pivot(slacks_[*leaving], column);
        }
        return std::nullopt;
    }

    /// Harris's ratio test: of those whose room is used up about as soon as any, the one with the largest pivot.
    template <typename Room, typename Rate>
    static std::optional<std::size_t> first_to_block(std::size_t count, const Room& room, const Rate& rate) {
        Allowance::spend(10 * count);
        double reach = std::numeric_limits<double>::infinity();
        for (std::size_t i = 0; i < count; ++i) {
            if (rate(i) > least_pivot) {
                reach = std::min(reach, (std::max(room(i), 0.0) + noise / 10) / rate(i));
            }
        }
        std::optional<std::size_t> best;
        for (std::size_t i = 0; i < count; ++i) {
            if (rate(i) > (best ? rate(*best) : least_pivot) && room(i) / rate(i) <= reach) {
                best = i;
            }
        }
        return best;
    }

    void pivot(Slack& leaving, std::size_t column) {
        std::vector<double>& source = leaving.entries;
        const double divisor = -std::exchange(source[column], -1);
        std::vector<std::size_t> filled;
        for (std::size_t k = 0; k < source.size(); ++k) {
            source[k] = std::abs(source[k]) > dust ? source[k] / divisor : 0;
            if (source[k] != 0) {
                filled.push_back(k);
            }
        }
        std::size_t work = 3 * (source.size() + slacks_.size());
        const auto substitute = [&](std::vector<double>& target) {
            const double factor = std::exchange(target[column], 0);
            if (std::abs(factor) > dust) {
                work += filled.size();
                for (const std::size_t k : filled) {
                    target[k] += factor * source[k];
                }
            }
        };
        for (Slack& slack : slacks_) {
            if (&slack != &leaving) {
                substitute(slack.entries);
            }
        }
        substitute(gain_);
        substitute(decoy_);
        Allowance::spend(work / 2);
        budget_.spend(1 + work / 200);
        leaving.row = std::exchange(tight_[column], leaving.row).value_or(0);
    }

    Budget& budget_;
    std::size_t width_;
    std::vector<int> row_scales_;
    std::vector<Slack> slacks_;
    /// For each column, the row whose slack it stands for; nothing while it is still its unknown.
    std::vector<std::optional<std::size_t>> tight_;
    std::vector<double> gain_;
    std::vector<double> decoy_;
    std::size_t steps_left_ = 0;
};

BasisSearch::BasisSearch(const LinearProgram<Number>& program, Budget& budget)
    : tableau_(std::make_unique<Tableau>(program, budget)) {}

BasisSearch::~BasisSearch() = default;

std::optional<Basis> BasisSearch::start() {
    return tableau_->start();
}

std::optional<Basis> BasisSearch::resume(const std::vector<Number>& slacks, const std::vector<Number>& prices) {
    return tableau_->resume(slacks, prices);
}

} // namespace mech
