#include "solve/large_program.hpp"

#include "math/number_error.hpp"
#include "solve/basis_search.hpp"
#include "solve/coupled.hpp"

#include <algorithm>

namespace mech {
namespace {

/// The values of the unknowns up to `count`, of which those that are left free are zero.
std::optional<std::vector<Number>> solution_of(const std::vector<LinearForm>& equations, std::size_t count,
                                               Budget& budget) {
    const Elimination elimination = eliminate_coupled(
        equations, [](SymbolId) { return false; }, [](SymbolId) { return LinearForm(); }, budget);
    if (!elimination.contradictions.empty()) {
        return std::nullopt;
    }
    std::vector<Number> values(count);
    for (const auto& [unknown, value] : elimination.solved) {
        values[unknown] = value.constant;
    }
    return values;
}

bool has_no_negative(const std::vector<Number>& values) {
    return std::all_of(values.begin(), values.end(),
                       [](const Number& x) { return x.sign() > 0 || x.is_surely_zero(); });
}

/// Over the entries that both have.
Number dot(const std::vector<Number>& row, const std::vector<Number>& point) {
    Allowance::spend(3 * point.size());
    Number total;
    for (std::size_t j = 0; j < point.size(); ++j) {
        if (!row[j].is_surely_zero()) {
            total += row[j] * point[j];
        }
    }
    return total;
}

struct Vertex {
    std::vector<Number> point;
    std::vector<Number> slacks;
};

/// Where the tight rows are zero, if the rows have these constants.
std::optional<Vertex> vertex_of(const LinearProgram<Number>& program, const Basis& basis,
                                const std::vector<Number>& constants, Budget& budget) {
    std::vector<LinearForm> equations;
    std::vector<bool> is_tight(program.rows.size());
    for (const std::size_t row : basis.tight_rows) {
        Allowance::spend(3 * basis.unknowns.size());
        is_tight[row] = true;
        LinearForm& form = equations.emplace_back(LinearForm{{}, constants[row]});
        for (const std::size_t unknown : basis.unknowns) {
            if (const Number& slope = program.rows[row][unknown]; !slope.is_surely_zero()) {
                form.terms.emplace_back(static_cast<SymbolId>(unknown), slope);
            }
        }
    }
    auto point = solution_of(equations, program.gain.size(), budget);
    if (!point) {
        return std::nullopt;
    }
    Vertex vertex{std::move(*point)};
    for (std::size_t row = 0; row < program.rows.size(); ++row) {
        vertex.slacks.push_back(is_tight[row] ? Number() : constants[row] + dot(program.rows[row], vertex.point));
    }
    return vertex;
}

/// The multiples of the tight rows that cancel the gain.
std::optional<std::vector<Number>> prices_of(const LinearProgram<Number>& program, const Basis& basis, Budget& budget) {
    std::vector<std::size_t> rows = basis.tight_rows;
    std::sort(rows.begin(), rows.end());
    std::vector<LinearForm> equations;
    for (std::size_t unknown = 0; unknown < program.gain.size(); ++unknown) {
        Allowance::spend(5 * rows.size());
        LinearForm& form = equations.emplace_back(LinearForm{{}, program.gain[unknown]});
        for (const std::size_t row : rows) {
            if (const Number& slope = program.rows[row][unknown]; !slope.is_surely_zero()) {
                form.terms.emplace_back(static_cast<SymbolId>(row), slope);
            }
        }
    }
    return solution_of(equations, program.rows.size(), budget);
}

/// Whether the gain grows along an edge that meets no row.
bool has_endless_edge(const LinearProgram<Number>& program, const Basis& basis, Budget& budget) {
    if (!basis.released_row) {
        return false;
    }
    std::vector<Number> constants(program.rows.size());
    constants[*basis.released_row] = -1;
    const std::optional<Vertex> edge = vertex_of(program, basis, constants, budget);
    return edge && has_no_negative(edge->slacks) && dot(program.gain, edge->point).sign() > 0;
}

std::optional<LinearOptimum<Number>> maximise_feasible(const LinearProgram<Number>& program, Budget& budget) {
    using Status = LinearOptimum<Number>::Status;
    constexpr int most_rounds = 20;
    std::vector<Number> constants;
    constants.reserve(program.rows.size());
    for (const std::vector<Number>& row : program.rows) {
        constants.push_back(row.back());
    }
    BasisSearch search(program, budget);
    std::optional<Basis> basis = search.start();
    for (int round = 0; basis && round < most_rounds; ++round) {
        auto vertex = vertex_of(program, *basis, constants, budget);
        auto prices = prices_of(program, *basis, budget);
        if (!vertex || !prices) {
            break;
        }
        const bool is_best = has_no_negative(*prices);
        if (has_no_negative(vertex->slacks) && (is_best || has_endless_edge(program, *basis, budget))) {
            return {{is_best ? Status::optimal : Status::unbounded, dot(program.gain, vertex->point),
                     std::move(vertex->point), std::move(*prices)}};
        }
        const std::vector<std::size_t> last_rows = basis->tight_rows;
        basis = search.resume(vertex->slacks, *prices);
        if (basis && basis->tight_rows == last_rows) {
            break;
        }
    }
    return std::nullopt;
}

} // namespace

bool is_large(const LinearProgram<Number>& program) {
    // Each pivot adds the length of an entry to that of the fractions.
    constexpr std::size_t most_unknowns = 30;
    constexpr std::size_t most_unknowns_if_long = 8;
    const auto is_long = [](const Number& x) { return x.is_exact() && !x.is_zero() && exact_length(x) > 48; };
    const auto has_long = [&](const std::vector<Number>& row) { return std::any_of(row.begin(), row.end(), is_long); };
    const std::size_t count = program.gain.size();
    return count > most_unknowns ||
           (count > most_unknowns_if_long && std::any_of(program.rows.begin(), program.rows.end(), has_long));
}

std::optional<LinearOptimum<Number>> maximise_large(const LinearProgram<Number>& program, Budget& budget) {
    if (auto optimum = maximise_feasible(program, budget)) {
        return optimum;
    }
    // It is infeasible if its rows can be met only by loosening them all.
    LinearProgram<Number> loosened{std::vector<Number>(program.gain.size()), program.rows};
    for (std::vector<Number>& row : loosened.rows) {
        row.insert(row.end() - 1, -1);
    }
    loosened.gain.emplace_back(1);
    const auto least = maximise_feasible(loosened, budget);
    if (least && least->status == LinearOptimum<Number>::Status::optimal && least->value.sign() < 0) {
        return LinearOptimum<Number>{};
    }
    return std::nullopt;
}

} // namespace mech
