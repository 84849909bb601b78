#include "solve/linear.hpp"

#include "math/number_error.hpp"
#include "solve/coupled.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <queue>
#include <random>

namespace mech {
namespace {

/// The fewest certain digits among its numbers.
int digits_of(const LinearForm& form) {
    int least = form.constant.reliable_digits();
    for (const auto& term : form.terms) {
        least = std::min(least, term.second.reliable_digits());
    }
    return least;
}

/// Numbers that have lost a third of the digits of the equations are worn.
int digits_to_keep(const std::vector<LinearForm>& equations) {
    constexpr int digits_of_float = 90;
    int least = digits_of_float;
    for (const LinearForm& equation : equations) {
        const int digits = digits_of(equation);
        least = digits > 0 ? std::min(least, digits) : least;
    }
    return std::max(1, least * 2 / 3);
}

/// The work of adding a multiple of one term, in operations on floats. Exact answers are worth some waiting, so
/// fractions are counted at half of what they cost.
std::size_t cost_of(const Number& factor) {
    if (factor.is_short() || !factor.is_exact()) {
        return factor.is_short() ? 0 : 1;
    }
    const std::size_t words = 1 + exact_length(factor) / 64;
    return 4 * words + words * words;
}

/// The shortest equation goes first, and in it the rarest unknown: the method of joints, and little fill. The size of a
/// pivot plays no part, so it watches for the digits wearing out.
class Eliminator {
public:
    enum class Outcome : std::uint8_t { finished, worn, slow };

    Eliminator(std::vector<LinearForm> equations, const std::function<bool(SymbolId)>& is_awkward,
               const FreeValue& free_value, Budget& budget)
        : least_digits(digits_to_keep(equations)), rows_(std::move(equations)), is_awkward_(is_awkward),
          free_value_(free_value), budget_(budget), done_(rows_.size()) {
        constexpr std::size_t patience_per_term = 4;
        result.solved.reserve(rows_.size());
        users_.reserve(rows_.size());
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            enqueue(row);
            patience_ += patience_per_term * rows_[row].terms.size();
            for (const auto& term : rows_[row].terms) {
                users_.add(term.first).push_back(static_cast<std::uint32_t>(row));
            }
        }
    }

    /// It says `slow` only once, and then goes on from there if it is run again.
    Outcome run() {
        while (!queue_.empty() && !is_worn_) {
            if (runs_out_of_patience()) {
                return Outcome::slow;
            }
            const auto shortest = queue_.begin();
            const std::size_t size = shortest->first;
            const std::size_t row = shortest->second.top();
            if (shortest->second.pop(); shortest->second.empty()) {
                queue_.erase(shortest);
            }
            if (done_[row] || size != rows_[row].terms.size()) {
                continue;
            }
            done_[row] = true;
            if (digits_of(rows_[row]) < least_digits) {
                is_worn_ = true;
            } else if (size > 0) {
                pivot_on(row);
            } else if (!rows_[row].constant.is_zero()) {
                result.contradictions.push_back(row);
            }
        }
        known_.reserve(result.solved.size());
        while (known_.size() < result.solved.size() && !is_worn_) {
            if (runs_out_of_patience()) {
                return Outcome::slow;
            }
            substitute_back(result.solved.size() - 1 - known_.size());
        }
        return is_worn_ ? Outcome::worn : Outcome::finished;
    }

    const int least_digits;
    Elimination result;

private:
    void enqueue(std::size_t row) { queue_[rows_[row].terms.size()].push(static_cast<std::uint32_t>(row)); }

    bool runs_out_of_patience() { return cost_ > patience_ && !std::exchange(has_said_slow_, true); }

    /// Whoever gets the solution of a large system would be slowed as much by fractions far longer than a float.
    void note_length(const Number& x) {
        constexpr std::size_t fewest_rows = 12;
        constexpr std::size_t longest_bits = 600;
        if (x.is_exact() && !x.is_short() && rows_.size() >= fewest_rows && exact_length(x) > longest_bits) {
            patience_ = 0;
            ++cost_;
        }
    }

    void add(LinearForm& form, const Number& factor, const LinearForm& other, std::optional<SymbolId> cancelled) {
        is_worn_ = !form.add_except(factor, other, cancelled) || is_worn_;
    }

    void pivot_on(std::size_t row) {
        const LinearForm& source = rows_[row];
        const auto cost = [&](const auto& term) {
            return std::pair(is_awkward_(term.first), users_.find(term.first)->size());
        };
        // Of equals, the newest name goes: results are made after the names that the author thinks in.
        const auto& [unknown, pivot] =
            *std::min_element(source.terms.rbegin(), source.terms.rend(),
                              [&](const auto& a, const auto& b) { return cost(a) < cost(b); });
        for (const std::uint32_t other : std::exchange(users_.add(unknown), {})) {
            LinearForm& target = rows_[other];
            if (done_[other] || !target.holds(unknown)) {
                continue;
            }
            for (const auto& gained : source.terms) {
                if (!target.holds(gained.first)) {
                    users_.add(gained.first).push_back(other);
                }
            }
            budget_.spend(source.terms.size() + target.terms.size() / 8);
            const Number factor = -target.coefficient(unknown) / pivot;
            cost_ += source.terms.size() * cost_of(factor);
            note_length(factor);
            add(target, factor, source, unknown);
            enqueue(other);
        }
        result.pivot_order.push_back(row);
        result.solved.emplace_back(unknown, LinearForm{});
    }

    void substitute_back(std::size_t step) {
        auto& [unknown, value] = result.solved[step];
        const LinearForm row = std::move(rows_[result.pivot_order[step]]);
        value.constant = row.constant;
        for (const auto& [other, coefficient] : row.terms) {
            if (other != unknown) {
                if (const auto* found = known_.find(other)) {
                    add(value, coefficient, **found, std::nullopt);
                } else {
                    add(value, coefficient, free_value_(other), std::nullopt);
                }
                budget_.spend(1 + value.terms.size() / 4);
            }
        }
        value.divide(-row.coefficient(unknown));
        note_length(value.terms.empty() ? value.constant : value.terms[0].second);
        is_worn_ = is_worn_ || digits_of(value) < least_digits;
        known_.add(unknown, &value);
    }

    std::vector<LinearForm> rows_;
    const std::function<bool(SymbolId)>& is_awkward_;
    const FreeValue& free_value_;
    Budget& budget_;
    std::vector<bool> done_;
    FlatMap<SymbolId, std::vector<std::uint32_t>> users_;
    /// The rows by their length, each with the first on top.
    std::map<std::size_t, std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>>> queue_;
    FlatMap<SymbolId, const LinearForm*> known_;
    bool is_worn_ = false;
    bool has_said_slow_ = false;
    std::size_t cost_ = 0;
    std::size_t patience_ = 200'000;
};

/// By the method of joints where that serves, since it keeps exact numbers exact.
Elimination eliminate_somehow(const std::vector<LinearForm>& equations, const std::function<bool(SymbolId)>& is_awkward,
                              const FreeValue& free_value, Budget& budget) {
    using Outcome = Eliminator::Outcome;
    Eliminator joints(equations, is_awkward, free_value, budget);
    const Outcome outcome = joints.run();
    if (outcome == Outcome::finished) {
        return std::move(joints.result);
    }
    const bool is_exact = std::all_of(equations.begin(), equations.end(), [](const LinearForm& equation) {
        return std::all_of(equation.terms.begin(), equation.terms.end(),
                           [](const auto& term) { return term.second.is_exact(); });
    });
    if (outcome == Outcome::worn || !is_exact) {
        return eliminate_coupled(equations, is_awkward, free_value, budget);
    }
    // Fractions are slow, but can solve what is too ill-conditioned for floats.
    std::optional<Elimination> rounded;
    try {
        rounded = eliminate_coupled(equations, is_awkward, free_value, budget);
    } catch (const LimitError&) {
        if (joints.run() == Outcome::finished) {
            return std::move(joints.result);
        }
        throw;
    }
    const auto is_worn = [&](const auto& entry) { return digits_of(entry.second) < joints.least_digits; };
    const auto worn_count = std::count_if(rounded->solved.begin(), rounded->solved.end(), is_worn);
    constexpr std::size_t most_retried = 200;
    if (worn_count > 0 && equations.size() <= most_retried && joints.run() == Outcome::finished) {
        return std::move(joints.result);
    }
    return std::move(*rounded);
}

bool is_never_awkward(SymbolId /*unknown*/) {
    return false;
}

} // namespace

/// Weighted so, the equations that gave pivots cancel every solved unknown from the contradiction.
std::vector<Number> Elimination::weights_of(std::size_t contradiction) const {
    FlatMap<SymbolId, std::size_t> place_of;
    for (const auto& entry : solved) {
        place_of.add(entry.first, place_of.size());
    }
    std::vector<LinearForm> transposed(solved.size());
    std::vector<std::size_t> rows = pivot_order;
    rows.push_back(contradiction);
    std::sort(rows.begin(), rows.end());
    for (const std::size_t row : rows) {
        for (const auto& [id, coefficient] : equations[row].terms) {
            const std::size_t* place = place_of.find(id);
            if (place != nullptr && row == contradiction) {
                transposed[*place].constant = coefficient;
            } else if (place != nullptr) {
                transposed[*place].terms.emplace_back(static_cast<SymbolId>(row), coefficient);
            }
        }
    }
    Budget budget;
    std::vector<Number> weights(equations.size());
    weights[contradiction] = 1;
    for (const auto& [row, weight] : eliminate(std::move(transposed), is_never_awkward, budget).solved) {
        weights[row] = weight.constant;
    }
    return weights;
}

Elimination eliminate(std::vector<LinearForm> equations, const std::function<bool(SymbolId)>& is_awkward,
                      Budget& budget, History history) {
    const auto itself = [](SymbolId id) { return LinearForm{{{id, 1}}, {}}; };
    Elimination elimination = eliminate_somehow(equations, is_awkward, itself, budget);
    if (history == History::kept) {
        elimination.equations = std::move(equations);
    }
    return elimination;
}

Elimination plane_of_solutions(const std::vector<LinearForm>& equations, Budget& budget) {
    const std::vector<SymbolId> unknowns = unknowns_of(equations);
    FlatMap<SymbolId, LinearForm> slopes;
    std::mt19937 engine;
    for (const SymbolId id : unknowns) {
        LinearForm& form = slopes.add(id);
        for (const SymbolId axis : axes_of_plane) {
            constexpr std::int64_t range = 1 << 20;
            form.terms.emplace_back(axis, Number::integer(2 * static_cast<std::int64_t>(engine() % range) - range + 1));
        }
    }
    Elimination plane = eliminate_somehow(
        equations, is_never_awkward, [&](SymbolId id) { return *slopes.find(id); }, budget);
    FlatMap<SymbolId, bool> has_pivot;
    for (const auto& entry : plane.solved) {
        has_pivot.add(entry.first);
    }
    std::copy_if(slopes.begin(), slopes.end(), std::back_inserter(plane.solved),
                 [&](const auto& entry) { return !has_pivot.contains(entry.first); });
    return plane;
}

} // namespace mech
