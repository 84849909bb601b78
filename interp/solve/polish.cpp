#include "math/evaluate.hpp"
#include "solve/dense.hpp"
#include "solve/scaled.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mech {
namespace {

using Numbers = std::vector<Number>;

/// In bits of the scaled step: where to stop, and the least that counts as converged. A double root
/// can only be had to half the digits, and a triple one to a third.
constexpr double finest_bits = -310;
constexpr double coarsest_bits = -72;
constexpr int max_steps = 120;

double bits_of(const Numbers& v) {
    double bits = -infinity;
    for (const Number& n : v) {
        bits = std::max(bits, n.log2_size());
    }
    return bits;
}

/// Solves the symmetric positive system whose lower triangle is given, in place.
Numbers solve_normal_equations(std::vector<Numbers> a, Numbers b) {
    const std::size_t n = b.size();
    for (std::size_t k = 0; k < n; ++k) {
        for (std::size_t i = n; i-- > k + 1;) {
            if (a[i][k].is_zero()) {
                continue;
            }
            const Number factor = (a[i][k] / a[k][k]).midpoint();
            for (std::size_t j = k + 1; j <= i; ++j) {
                a[i][j] = a[j][k].is_zero() ? a[i][j] : (a[i][j] - factor * a[j][k]).midpoint();
            }
            b[i] = (b[i] - factor * b[k]).midpoint();
        }
    }
    for (std::size_t k = n; k-- > 0;) {
        for (std::size_t i = k + 1; i < n; ++i) {
            b[k] -= a[i][k] * b[i];
        }
        b[k] = (b[k].midpoint() / a[k][k]).midpoint();
    }
    return b;
}

class Polisher {
public:
    Polisher(const Landscape& landscape, const Point& rough, const Scaled& model)
        : landscape_(landscape), factors_(model.slopes) {
        std::transform(rough.begin(), rough.end(), std::back_inserter(x_), Number::from_double);
        std::transform(model.reach.begin(), model.reach.end(), std::back_inserter(reach_), Number::from_double);
        // A function that is flat at its zero has no magnitude there, so it is measured a little way off.
        Point aside = rough;
        for (std::size_t j = 0; j < aside.size(); ++j) {
            aside[j] += model.reach[j] * 1e-3 * std::cos(static_cast<double>(j * j + 1));
        }
        const auto nearby = Scaled::at(landscape, aside);
        is_regular_ = factors_.conditioning() > 1e-6;
        for (std::size_t i = 0; i < model.magnitudes.size(); ++i) {
            const bool is_flat = nearby && nearby->magnitudes[i] > 30 * model.magnitudes[i];
            is_regular_ = is_regular_ && !is_flat;
            weights_.push_back(1 / Number::from_double(is_flat ? nearby->magnitudes[i] : model.magnitudes[i]));
        }
    }

    std::optional<Numbers> run() {
        double bits = 0;
        double best = 0;
        Numbers last_step;
        int idle = 0;
        for (int iteration = 0; iteration < max_steps && idle < 5 && bits > finest_bits; ++iteration) {
            Evaluator value_of = evaluator();
            Numbers deficits;
            bool is_noise = true;
            for (std::size_t i = 0; i < weights_.size(); ++i) {
                const Number value = value_of(landscape_.functions[i]);
                is_noise = is_noise && value.is_zero();
                deficits.push_back((-value.midpoint() * weights_[i]).midpoint());
                landscape_.budget.spend(std::min<std::size_t>(landscape_.functions[i].size(), 1000));
            }
            if (bits_of(deficits) == -infinity) {
                bits = is_regular_ ? finest_bits : finest_bits / 2;
                break;
            }
            const Numbers step = is_regular_ ? cheap_step(deficits) : full_step(deficits, value_of);
            const double before = std::exchange(bits, bits_of(step));
            is_regular_ = is_regular_ && (iteration == 0 || bits < before - 10 || is_noise);
            move(step, extrapolation(step, last_step));
            idle = bits < best - 0.05 ? 0 : idle + 1;
            best = std::min(best, bits);
            if (is_noise && bits < coarsest_bits) {
                break;
            }
        }
        if (bits >= coarsest_bits) {
            return std::nullopt;
        }
        // An unknown that nothing fixes drifts off zero by a hair, which would later pass for a real quantity.
        const Numbers found = x_;
        for (std::size_t j = 0; j < x_.size(); ++j) {
            x_[j] = x_[j].log2_size() < reach_[j].log2_size() + coarsest_bits ? Number() : x_[j];
        }
        if (auto clean = verified(std::max(bits + 2, finest_bits))) {
            return clean;
        }
        x_ = found;
        return verified(std::max(bits + 2, finest_bits));
    }

private:
    [[nodiscard]] Evaluator evaluator() const {
        return Evaluator([this](SymbolId id) {
            return x_[static_cast<std::size_t>(std::find(landscape_.unknowns.begin(), landscape_.unknowns.end(), id) -
                                               landscape_.unknowns.begin())];
        });
    }

    /// The Jacobian in doubles gains a dozen digits a step, for the price of one residual.
    [[nodiscard]] Numbers cheap_step(const Numbers& deficits) const {
        const Number size = pow(2, static_cast<int>(bits_of(deficits))).midpoint();
        Point right;
        for (const Number& deficit : deficits) {
            right.push_back((deficit / size).to_double());
        }
        Numbers step;
        for (const double part : factors_.solve(right)) {
            step.push_back(Number::from_double(part) * size);
        }
        return step;
    }

    /// Damping by the square of the residual converges fast even onto a whole curve of zeros.
    [[nodiscard]] Numbers full_step(const Numbers& deficits, Evaluator& value_of) const {
        const std::size_t n = x_.size();
        std::vector<Numbers> normal(n, Numbers(n));
        Numbers right(n);
        for (std::size_t i = 0; i < deficits.size(); ++i) {
            std::vector<std::pair<std::size_t, Number>> row;
            for (const auto& [j, slope] : landscape_.slopes_of(i)) {
                row.emplace_back(j, (value_of(slope) * reach_[j] * weights_[i]).midpoint());
                right[j] += row.back().second * deficits[i];
                for (const auto& [k, other] : row) {
                    normal[j][k] += row.back().second * other;
                }
            }
            landscape_.budget.spend(row.size() * (row.size() + 20) / 2);
        }
        constexpr double least_damping_bits = -280;
        const Number damping = pow(2, static_cast<int>(std::max(2 * bits_of(deficits), least_damping_bits))).midpoint();
        for (std::size_t j = 0; j < n; ++j) {
            normal[j][j] += damping;
        }
        landscape_.budget.spend(n * n * n / 10);
        return solve_normal_equations(std::move(normal), std::move(right));
    }

    /// At a root of multiplicity m each step is (m - 1)/m of the last, and m steps at once land on it.
    static Number extrapolation(const Numbers& step, Numbers& last_step) {
        const Numbers before = std::exchange(last_step, step);
        const auto largest = std::max_element(
            step.begin(), step.end(), [](const Number& a, const Number& b) { return a.log2_size() < b.log2_size(); });
        if (before.empty() || before[static_cast<std::size_t>(largest - step.begin())].is_zero()) {
            return 1;
        }
        const double multiplicity =
            1 / (1 - (*largest / before[static_cast<std::size_t>(largest - step.begin())]).to_double());
        if (!(multiplicity > 1.5 && multiplicity < 6.5) || std::abs(multiplicity - std::round(multiplicity)) > 0.05) {
            return 1;
        }
        last_step.clear();
        return static_cast<int>(std::round(multiplicity));
    }

    void move(const Numbers& step, const Number& times) {
        for (std::size_t j = 0; j < x_.size(); ++j) {
            x_[j] = (x_[j] + step[j] * times * reach_[j]).midpoint();
        }
    }

    std::optional<Numbers> verified(double bits) {
        for (std::size_t j = 0; j < x_.size(); ++j) {
            x_[j] = x_[j].with_noise(reach_[j] * pow(2, static_cast<int>(bits)));
        }
        Evaluator value_of = evaluator();
        const bool holds = std::all_of(landscape_.functions.begin(), landscape_.functions.end(),
                                       [&](const Expr& f) { return value_of(f).is_zero(); });
        return holds ? std::optional(x_) : std::nullopt;
    }

    const Landscape& landscape_;
    LeastSquares factors_;
    bool is_regular_ = false;
    Numbers x_;
    Numbers reach_;
    Numbers weights_;
};

} // namespace

std::optional<std::vector<Number>> polish(const Landscape& landscape, const Point& rough) {
    if (landscape.functions.empty()) {
        Numbers point;
        std::transform(rough.begin(), rough.end(), std::back_inserter(point), Number::from_double);
        return point;
    }
    const auto model = Scaled::at(landscape, rough);
    try {
        return model ? Polisher(landscape, rough, *model).run() : std::nullopt;
    } catch (const DomainError&) {
        return std::nullopt;
    } catch (const LimitError&) {
        landscape.budget.spend(0);
        return std::nullopt;
    }
}

std::vector<std::vector<Number>> neighbours_of(const Landscape& landscape, const std::vector<Number>& zero,
                                               std::size_t moving) {
    const Point centre = to_doubles(zero);
    const auto model = Scaled::at(landscape, centre);
    std::vector<Numbers> found;
    if (!model) {
        return found;
    }
    const Matrix flat = null_space(model->slopes, centre.size(), 1e-7);
    const auto moves = [&](const Point& step) {
        return length_of({step.begin(), step.begin() + static_cast<std::ptrdiff_t>(moving)}) > 1e-4;
    };
    // A mixture of the flat directions moves everything that any of them does.
    for (int attempt = 0; attempt < 4 && std::any_of(flat.begin(), flat.end(), moves); ++attempt) {
        Point step(centre.size());
        for (std::size_t k = 0; k < flat.size(); ++k) {
            for (std::size_t j = 0; j < step.size(); ++j) {
                step[j] += flat[k][j] *
                           std::cos(static_cast<double>((k + 1) * (k + 2) * static_cast<std::size_t>(attempt / 2 + 1)));
            }
        }
        constexpr double distance = 1e-3;
        const Point aside = model->moved(centre, step, (attempt % 2 == 0 ? distance : -distance) / length_of(step));
        const auto rough = landscape.functions.empty() ? aside : settle_onto(landscape, aside);
        Point drift(moving);
        for (std::size_t j = 0; rough && j < moving; ++j) {
            drift[j] = ((*rough)[j] - centre[j]) / model->reach[j];
        }
        const auto other = length_of(drift) > distance / 20 ? polish(landscape, *rough) : std::nullopt;
        for (std::size_t j = 0; other && j < moving; ++j) {
            drift[j] = ((*other)[j].to_double() - centre[j]) / model->reach[j];
        }
        if (other && length_of(drift) > distance / 20 && length_of(drift) < distance * 3) {
            found.push_back(*other);
        }
    }
    return found;
}

} // namespace mech
