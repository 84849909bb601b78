#include "solve/coupled.hpp"

#include "solve/refinement.hpp"

#include <algorithm>
#include <set>

namespace mech {
namespace {

class CoupledSystem {
public:
    CoupledSystem(const std::vector<LinearForm>& equations, const std::function<bool(SymbolId)>& is_awkward,
                  const FreeValue& free_value, Budget& budget)
        : equations_(equations), free_value_(free_value), budget_(budget), unknowns_(unknowns_of(equations)) {
        FlatMap<SymbolId, std::uint32_t> column_of;
        column_of.reserve(unknowns_.size());
        for (std::uint32_t column = 0; column < unknowns_.size(); ++column) {
            column_of.add(unknowns_[column], column);
        }
        rows_.reserve(equations.size());
        for (const LinearForm& equation : equations) {
            budget_.spend(1 + 2 * equation.terms.size());
            entry_count_ += equation.terms.size();
            SparseRow<Traced>& row = rows_.emplace_back();
            row.reserve(equation.terms.size());
            for (const auto& [id, coefficient] : equation.terms) {
                row.push_back({*column_of.find(id), Traced(coefficient)});
            }
        }
        scaling_ = scaling_of(rows_, unknowns_.size());
        for (std::size_t column = 0; column < unknowns_.size(); ++column) {
            columns_.push_back({scaling_.columns[column], is_awkward(unknowns_[column])});
        }
    }

    Elimination solve() {
        if (!solve_by_refinement() || !check_equations()) {
            solve_in_full();
            if (!check_equations()) {
                throw LimitError("these equations lose more than the 100 digits that mech carries");
            }
        }
        return std::move(result_);
    }

private:
    /// Notes the pivots, and gives each unknown that has none its value. Returns the symbols in those values.
    template <typename Pivots>
    std::set<SymbolId> adopt(const Pivots& pivots) {
        result_ = {};
        values_.assign(unknowns_.size(), {});
        std::vector<bool> is_solved(unknowns_.size());
        for (const auto& pivot : pivots) {
            is_solved[pivot.column] = true;
            result_.pivot_order.push_back(pivot.row);
            result_.solved.emplace_back(unknowns_[pivot.column], LinearForm{});
        }
        std::set<SymbolId> parameters;
        for (std::size_t column = 0; column < unknowns_.size(); ++column) {
            if (!is_solved[column]) {
                values_[column] = free_value_(unknowns_[column]);
                for (const auto& term : values_[column].terms) {
                    parameters.insert(term.first);
                }
            }
        }
        return parameters;
    }

    [[nodiscard]] bool has_delicate_numbers() const {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (is_delicate(equations_[i].constant) ||
                std::any_of(rows_[i].begin(), rows_[i].end(),
                            [](const SparseEntry<Traced>& entry) { return is_delicate(entry.value.value); })) {
                return true;
            }
        }
        return false;
    }

    /// False where that is not sound, or costs more than factors of 100 digits.
    bool solve_by_refinement() {
        constexpr std::size_t least_rows = 100;
        constexpr std::size_t passes_per_solution = 7;
        if (rows_.size() < least_rows || has_delicate_numbers()) {
            return false;
        }
        const Refinement refinement(rows_, scaling_, columns_, budget_);
        const auto& pivots = refinement.factors.pivots;
        // Doubles can show that rank is full, but not that it falls short.
        if (pivots.size() < std::min(rows_.size(), unknowns_.size())) {
            return false;
        }
        const std::set<SymbolId> parameters = adopt(pivots);
        if (refinement.factors.operations < (1 + parameters.size()) * passes_per_solution * entry_count_ ||
            !refinement.converges()) {
            return false;
        }
        std::vector<Number> constants;
        constants.reserve(equations_.size());
        for (const LinearForm& equation : equations_) {
            constants.push_back(Traced(equation.constant).value);
        }
        const auto particular = refinement.solve(std::move(constants));
        for (std::size_t i = 0; particular && i < pivots.size(); ++i) {
            const Number& value = (*particular)[pivots[i].column];
            result_.solved[i].second.constant = value.is_surely_zero() ? Number() : value;
        }
        const auto add_slopes = [&](SymbolId parameter) {
            const auto slopes = refinement.solve(slopes_of_rows(parameter));
            for (std::size_t i = 0; slopes && i < pivots.size(); ++i) {
                if (const Number& slope = (*slopes)[pivots[i].column]; !slope.is_surely_zero()) {
                    result_.solved[i].second.terms.emplace_back(parameter, slope);
                }
            }
            return slopes.has_value();
        };
        return particular && std::all_of(parameters.begin(), parameters.end(), add_slopes);
    }

    /// How each row changes with a parameter, through the unknowns that are free.
    [[nodiscard]] std::vector<Number> slopes_of_rows(SymbolId parameter) const {
        std::vector<Number> slopes(rows_.size());
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            Allowance::spend(10 * rows_[i].size());
            for (const auto& [column, entry] : rows_[i]) {
                for (const auto& [id, slope] : values_[column].terms) {
                    slopes[i] += id == parameter ? entry.value * slope : Number();
                }
            }
        }
        return slopes;
    }

    void solve_in_full() {
        const SparseLu<Traced> factors(std::move(rows_), columns_, budget_);
        adopt(factors.pivots);
        std::vector<Traced> constants;
        constants.reserve(equations_.size());
        for (const LinearForm& equation : equations_) {
            constants.emplace_back(equation.constant);
        }
        factors.eliminate_forward(constants);
        std::vector<Traced> particular(unknowns_.size());
        // The columns of these are symbols.
        std::vector<SparseRow<Traced>> slopes(unknowns_.size());
        for (std::size_t column = 0; column < unknowns_.size(); ++column) {
            for (const auto& [id, slope] : values_[column].terms) {
                slopes[column].push_back({id, Traced(slope)});
            }
        }
        for (std::size_t i = factors.pivots.size(); i-- > 0;) {
            const auto& pivot = factors.pivots[i];
            Traced constant = constants[pivot.row];
            SparseRow<Traced>& own = slopes[pivot.column];
            for (const auto& [column, entry] : factors.upper[pivot.row]) {
                budget_.spend(1 + slopes[column].size() / 2);
                constant = multiply_add(constant, entry, particular[column]);
                own = multiply_add(std::move(own), entry, slopes[column]);
            }
            LinearForm& value = result_.solved[i].second;
            particular[pivot.column] = constant / -pivot.value;
            value.constant = particular[pivot.column].value;
            for (auto& [id, slope] : own) {
                slope = slope / -pivot.value;
                value.terms.emplace_back(id, slope.value);
            }
        }
    }

    /// Finds the contradictions. False if an equation that was solved still misses.
    bool check_equations() {
        Coordinates point;
        point.reserve(unknowns_.size());
        for (const auto& [unknown, value] : result_.solved) {
            point.add(unknown, value.constant.is_surely_zero() ? Number() : value.constant);
        }
        for (const SymbolId unknown : unknowns_) {
            point.add(unknown);
        }
        std::vector<bool> has_pivot(equations_.size());
        for (const std::size_t row : result_.pivot_order) {
            has_pivot[row] = true;
        }
        for (std::size_t row = 0; row < equations_.size(); ++row) {
            if ((equations_[row].constant + equations_[row].linear_part(point)).is_zero()) {
                continue;
            }
            if (has_pivot[row]) {
                return false;
            }
            result_.contradictions.push_back(row);
        }
        return true;
    }

    const std::vector<LinearForm>& equations_;
    const FreeValue& free_value_;
    Budget& budget_;
    std::vector<SymbolId> unknowns_;
    std::vector<SparseRow<Traced>> rows_;
    std::size_t entry_count_ = 0;
    Scaling scaling_;
    std::vector<Column> columns_;
    /// Of the unknowns that are free, by column.
    std::vector<LinearForm> values_;
    Elimination result_;
};

} // namespace

Elimination eliminate_coupled(const std::vector<LinearForm>& equations, const std::function<bool(SymbolId)>& is_awkward,
                              const FreeValue& free_value, Budget& budget) {
    return CoupledSystem(equations, is_awkward, free_value, budget).solve();
}

} // namespace mech
