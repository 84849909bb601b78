#include "solve/landscape.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/draws.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

using Slopes = std::vector<std::vector<std::pair<std::size_t, Expr>>>;

constexpr std::size_t max_unknowns = 400;
/// Steps of a tape for one unit of the budget.
constexpr std::size_t steps_per_unit = 60;

Slopes all_slopes(const std::vector<Expr>& functions, const std::vector<SymbolId>& unknowns, Budget& budget) {
    if (unknowns.size() > max_unknowns) {
        throw LimitError("more than 400 unknowns are coupled by nonlinear equations");
    }
    Slopes slopes(functions.size());
    for (std::size_t j = 0; j < unknowns.size(); ++j) {
        const std::vector<Expr> column = differentiate_all(functions, unknowns[j]);
        for (std::size_t i = 0; i < functions.size(); ++i) {
            if (!column[i].is_zero()) {
                slopes[i].emplace_back(j, column[i]);
                budget.spend(std::min<std::size_t>(column[i].size(), 500));
            }
        }
    }
    return slopes;
}

std::vector<Expr> flattened(const Slopes& slopes) {
    std::vector<Expr> entries;
    for (const auto& row : slopes) {
        for (const auto& entry : row) {
            entries.push_back(entry.second);
        }
    }
    return entries;
}

bool all_finite(const Point& values) {
    return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
}

} // namespace

Landscape::Landscape(std::vector<Expr> outputs, std::vector<SymbolId> inputs, const State& state, Effort& effort)
    : functions(std::move(outputs)), unknowns(std::move(inputs)), budget(effort.budget),
      slopes_(all_slopes(functions, unknowns, budget)), value_tape_(functions, unknowns),
      slope_tape_(flattened(slopes_), unknowns) {
    for (const SymbolId id : unknowns) {
        const auto guess = id < effort.system.symbols.size() ? effort.system.symbols[id].guess : std::nullopt;
        guesses_.push_back(guess ? std::optional(guess->to_double()) : std::nullopt);
        bounds.push_back(state.enclosure_of(Expr::symbol(id)));
    }
    scale = natural_scales(functions, unknowns, guesses_);
    for (std::size_t j = 0; j < scale.size(); ++j) {
        const double farthest = std::max(std::abs(bounds[j].low), std::abs(bounds[j].high));
        scale[j] = farthest > 0 ? std::min(scale[j], farthest) : scale[j];
    }
}

std::optional<Point> Landscape::values(const Point& x) const {
    budget.spend(1 + value_tape_.cost() / steps_per_unit);
    Point result = value_tape_.run(x);
    return all_finite(result) ? std::optional(std::move(result)) : std::nullopt;
}

std::optional<Matrix> Landscape::jacobian(const Point& x) const {
    // Whoever asks for the matrix goes on to factor it.
    budget.spend(5 + (slope_tape_.cost() + functions.size() * x.size() * x.size() / 8) / steps_per_unit);
    const Point entries = slope_tape_.run(x);
    Matrix matrix(functions.size(), Point(unknowns.size()));
    auto entry = entries.begin();
    for (std::size_t i = 0; i < slopes_.size(); ++i) {
        for (const auto& slope : slopes_[i]) {
            // At the tip of a cone, such as a norm at zero, any slope between the sides will do.
            matrix[i][slope.first] = std::isnan(*entry) ? 0 : *entry;
            ++entry;
        }
    }
    return std::all_of(matrix.begin(), matrix.end(), all_finite) ? std::optional(std::move(matrix)) : std::nullopt;
}

Point Landscape::reach(const Point& x) const {
    Point result(x.size());
    std::transform(x.begin(), x.end(), scale.begin(), result.begin(),
                   [](double at, double size) { return std::abs(at) + size; });
    return result;
}

Point Landscape::magnitudes(const Point& x, const Matrix& slopes) const {
    const Point steps = reach(x);
    Point result;
    for (const Point& row : slopes) {
        double total = 0;
        for (std::size_t j = 0; j < row.size(); ++j) {
            total += std::abs(row[j]) * steps[j];
        }
        result.push_back(total > 0 && std::isfinite(total) ? total : 1);
    }
    return result;
}

Point Landscape::in_one_turn(Point x) const {
    if (periods_.empty()) {
        // A plain bound on an angle only says which turn is meant.
        std::vector<Expr> users;
        for (const Expr& e : functions) {
            if (!is_linear(e) || symbols_of(e).size() > 1 || &e == &functions.back()) {
                users.push_back(equals_zero(e));
            }
        }
        for (const SymbolId id : unknowns) {
            periods_.push_back(period_of(apply(Op::all, users), id).value_or(0).to_double());
        }
    }
    for (std::size_t j = 0; j < x.size(); ++j) {
        const Interval& range = bounds[j];
        if (periods_[j] > 0 && !(range.holds(x[j]) && std::isfinite(range.width()))) {
            const double low = std::max(range.low, std::min(-periods_[j] / 2, range.high - periods_[j]));
            x[j] -= periods_[j] * std::floor((x[j] - low) / periods_[j] + (std::isfinite(range.low) ? 1e-6 : -1e-6));
        }
    }
    return x;
}

bool Landscape::are_close(const Point& a, const Point& b, double tolerance) const {
    for (std::size_t j = 0; j < a.size() && j < b.size(); ++j) {
        if (std::abs(a[j] - b[j]) > tolerance * (std::abs(a[j]) + std::abs(b[j]) + scale[j] * 1e-3)) {
            return false;
        }
    }
    return true;
}

Point Landscape::start(int attempt) const {
    Draws draws(static_cast<std::uint32_t>(attempt));
    const double shared = draws.between(-1, 1);
    const auto count = static_cast<double>(unknowns.size());
    Point x(unknowns.size());
    for (std::size_t j = 0; j < x.size(); ++j) {
        const double ramp = (static_cast<double>(j) + 1) / (count + 1);
        const double guess = guesses_[j].value_or(scale[j]);
        // Never exactly symmetric: a Jacobian is often singular there, and a search cannot leave.
        const double jitter = 1 + 0.02 * draws.between(-1, 1);
        const double sign = draws.unit() < 0.5 ? -1 : 1;
        const std::array plain{guesses_[j] ? guess : guess * jitter,
                               guess * jitter / 10,
                               guess * jitter / 100,
                               scale[j] * jitter,
                               -scale[j] * jitter,
                               ramp,
                               scale[j] * ramp,
                               scale[j] * (jitter - 1)};
        const std::array scattered{scale[j] * draws.between(0, 2),
                                   scale[j] * draws.between(-2, 2),
                                   sign * scale[j] * std::pow(10, draws.between(-1.5, 1.5)),
                                   scale[j] * std::pow(10, draws.between(-2, 2)),
                                   guess * jitter * std::pow(10, 2 * shared - 1),
                                   scale[j] * (3 * shared + draws.between(-0.3, 0.3)),
                                   sign * scale[j] * std::pow(10, draws.between(-4, 4)),
                                   draws.between(-1.5, 1.5)};
        const auto turn = static_cast<std::size_t>(attempt);
        x[j] = turn < plain.size() ? plain.at(turn) : scattered.at(turn % scattered.size());
        const Interval& range = bounds[j];
        if (std::isfinite(range.high - range.low) && (!range.holds(x[j]) || (turn >= plain.size() && turn % 2 == 0))) {
            x[j] = draws.between(range.low, range.high);
        } else if (!range.holds(x[j])) {
            x[j] = std::isfinite(range.low) ? range.low + std::abs(x[j]) : range.high - std::abs(x[j]);
        }
    }
    return x;
}

Point to_doubles(const std::vector<Number>& numbers) {
    Point point(numbers.size());
    std::transform(numbers.begin(), numbers.end(), point.begin(), [](const Number& n) { return n.to_double(); });
    return point;
}

Values values_at(const std::vector<SymbolId>& unknowns, const std::vector<Number>& point) {
    Values values;
    for (std::size_t j = 0; j < unknowns.size(); ++j) {
        values.emplace(unknowns[j], point[j]);
    }
    return values;
}

} // namespace mech
