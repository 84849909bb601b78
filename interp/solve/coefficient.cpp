#include "solve/coefficient.hpp"

#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/linear.hpp"
#include "solve/simplex.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace mech {
namespace {

/// The search does as well with fewer.
constexpr std::size_t least_limits = 20;
constexpr std::size_t least_unknowns = 10;

/// The margin `rest` + coefficient * `normal`. That of a limit without friction has no normal.
struct Limit {
    std::size_t row = 0;
    LinearForm rest;
    std::optional<LinearForm> normal;

    [[nodiscard]] LinearForm at(const Number& coefficient) const {
        LinearForm margin = rest;
        margin.add(coefficient, normal.value_or(LinearForm()));
        return margin;
    }
};

/// Without the bounds on the coefficient alone. Nothing if some constraint has another form.
std::optional<std::vector<Limit>> limits_of(const State& state, SymbolId coefficient) {
    std::vector<Limit> limits;
    for (std::size_t row = 0; row < state.constraints.size(); ++row) {
        const Expr& condition = state.constraints[row].expression;
        const auto line = is_inequality(condition) ? coefficients(condition[0], coefficient, 1) : std::nullopt;
        if (!line || line->empty() || !std::all_of(line->begin(), line->end(), is_linear)) {
            return std::nullopt;
        }
        if (line->size() == 1) {
            limits.push_back({row, LinearForm::of(line->front())});
        } else if (line->front().has_symbols() || line->back().has_symbols()) {
            limits.push_back({row, LinearForm::of(line->front()), LinearForm::of(line->back())});
        }
    }
    return limits;
}

/// Whether no normal can be negative: each is a constant, or a multiple of a margin that has no friction in it.
bool widens_with_coefficient(const std::vector<Limit>& limits) {
    std::map<std::vector<SymbolId>, std::vector<const LinearForm*>> margins;
    for (const Limit& limit : limits) {
        if (!limit.normal) {
            margins[unknowns_of({limit.rest})].push_back(&limit.rest);
        }
    }
    return std::all_of(limits.begin(), limits.end(), [&](const Limit& limit) {
        const LinearForm normal = limit.normal.value_or(LinearForm());
        if (normal.terms.empty()) {
            return normal.constant.sign() >= 0;
        }
        const std::vector<const LinearForm*>& alike = margins[unknowns_of({normal})];
        return std::any_of(alike.begin(), alike.end(), [&](const LinearForm* margin) {
            LinearForm excess = normal;
            return excess.cancel(normal.terms[0].first, *margin).sign() < 0 && excess.terms.empty() &&
                   excess.constant.sign() >= 0;
        });
    });
}

class Reserve {
public:
    Reserve(const std::vector<Limit>& limits, std::vector<SymbolId> unknowns, Budget& budget)
        : limits_(limits), unknowns_(std::move(unknowns)), budget_(budget) {}

    /// The least coefficient from `low` up at which the reserve is not negative: Newton's method, kept in a bracket.
    [[nodiscard]] std::optional<Number> root_from(Number low) const {
        constexpr int most_steps = 40;
        constexpr int beyond_friction = 1000;
        Sample below = at(low);
        if (below.value.sign() >= 0) {
            return low;
        }
        std::optional<Number> high;
        for (int step = 0; step < most_steps; ++step) {
            Number next = next_trial(low, below, high);
            if (next > beyond_friction) {
                break;
            }
            const Sample sample = at(next);
            if (sample.value.sign() < 0) {
                low = next;
                below = sample;
                continue;
            }
            // A contact that must be open keeps the reserve at zero past the root, so a zero alone is not proof.
            constexpr int certain_digits = 65;
            if (sample.value.is_zero() && at(next * (1 - pow(10, -certain_digits))).value.sign() < 0) {
                return next;
            }
            high = next;
        }
        return std::nullopt;
    }

private:
    struct Sample {
        Number value;
        Number slope;
    };

    static Number next_trial(const Number& low, const Sample& below, const std::optional<Number>& high) {
        if (below.slope.sign() <= 0) {
            return high ? (low + *high) / 2 : 2 * low + 1;
        }
        Number newton = (low - below.value / below.slope).midpoint();
        if (!high || newton < *high) {
            return newton;
        }
        // It has overshot. Falling short by a share that shrinks with the step keeps the convergence fast.
        const Number width = *high - low;
        const Number share =
            newton == *high ? std::min(sqrt(width / abs(*high)), Number::ratio(1, 2)) : Number::ratio(1, 2);
        return (*high - share * width).midpoint();
    }

    /// The most that every limit of friction can have to spare, up to 1.
    [[nodiscard]] Sample at(const Number& coefficient) const {
        LinearProgram<Number> program{std::vector<Number>(unknowns_.size() + 1)};
        program.gain.back() = 1;
        for (const Limit& limit : limits_) {
            std::vector<Number>& row = program.rows.emplace_back(limit.at(coefficient).dense(unknowns_));
            row.insert(row.end() - 1, limit.normal ? -1 : 0);
        }
        std::vector<Number>& cap = program.rows.emplace_back(unknowns_.size());
        cap.insert(cap.end(), {-1, 1});
        const LinearOptimum<Number> optimum = maximise(program, budget_);
        if (optimum.status != LinearOptimum<Number>::Status::optimal) {
            refuse_close_limits();
        }
        Coordinates point;
        for (std::size_t j = 0; j < unknowns_.size(); ++j) {
            point.add(unknowns_[j], optimum.point[j]);
        }
        Sample sample{optimum.value};
        for (std::size_t i = 0; i < limits_.size(); ++i) {
            if (const std::optional<LinearForm>& normal = limits_[i].normal; normal && !optimum.prices[i].is_zero()) {
                sample.slope += optimum.prices[i] * (normal->constant + normal->linear_part(point));
            }
        }
        return sample;
    }

    const std::vector<Limit>& limits_;
    std::vector<SymbolId> unknowns_;
    Budget& budget_;
};

} // namespace

Successors bound_coefficient(const State& state, Budget& budget) {
    const std::vector<SymbolId> sought = symbols_of(state.objective);
    if (!state.equations.empty() || state.constraints.size() < least_limits || sought.size() != 1 ||
        !is_linear(state.objective)) {
        return std::nullopt;
    }
    const SymbolId coefficient = sought[0];
    const auto is_bilinear = [](const Row& row) {
        return is_inequality(row.expression) && !is_linear(row.expression[0]);
    };
    const auto bilinear_count = std::count_if(state.constraints.begin(), state.constraints.end(), is_bilinear);
    const auto limits =
        std::cmp_greater_equal(bilinear_count, least_limits) ? limits_of(state, coefficient) : std::nullopt;
    if (!limits || !widens_with_coefficient(*limits)) {
        return std::nullopt;
    }
    std::vector<LinearForm> forms;
    for (const Limit& limit : *limits) {
        forms.insert(forms.end(), {limit.rest, limit.normal.value_or(LinearForm())});
    }
    const std::vector<SymbolId> unknowns = unknowns_of(forms);
    const Bounds bounds = state.bounds_of(coefficient);
    const auto least = bounds.low && unknowns.size() >= least_unknowns
                           ? Reserve(*limits, unknowns, budget).root_from(*bounds.low)
                           : std::nullopt;
    if (!least) {
        return std::nullopt;
    }
    std::vector<State> successors{state};
    std::vector<Row>& constraints = successors[0].constraints;
    for (const Limit& limit : *limits) {
        Expr& condition = constraints[limit.row].expression;
        // A strict limit has no room at the least coefficient, though it has just above it.
        if (condition.is(Op::positive)) {
            return std::nullopt;
        }
        condition = limit.normal ? is_non_negative(limit.at(*least).expression()) : condition;
    }
    constraints.push_back({is_non_negative(Expr::symbol(coefficient) - *least)});
    if (bounds.high) {
        constraints.push_back({is_positive(*bounds.high - Expr::symbol(coefficient))});
        successors.push_back(state.with({{coefficient, *bounds.high}}));
    }
    return successors;
}

} // namespace mech
