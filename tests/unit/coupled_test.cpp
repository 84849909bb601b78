// Linear equations that are made from their solution.
#include "solve/draws.hpp"
#include "solve/linear.hpp"
#include "support/catch.hpp"

#include <map>

using namespace mech;

namespace {

LinearForm equation_for(const std::map<SymbolId, Number>& row, const std::vector<Number>& solution) {
    LinearForm form{{row.begin(), row.end()}, {}};
    for (const auto& [id, coefficient] : row) {
        form.constant -= coefficient * solution[id];
    }
    return form;
}

Elimination solve(const std::vector<LinearForm>& equations) {
    Budget budget;
    return eliminate(
        equations, [](SymbolId) { return false; }, budget);
}

} // namespace

TEST_CASE("a coupled system keeps its digits, however its rows and columns are scaled") {
    const SymbolId width = GENERATE(3U, 25U);
    constexpr SymbolId count = 600;
    Draws draws(width);
    const auto scale = [&] { return mech::pow(10, static_cast<int>(draws.between(-40, 40))); };
    std::vector<Number> units(count);
    std::generate(units.begin(), units.end(), scale);
    std::vector<Number> solution;
    solution.reserve(count);
    for (const Number& unit : units) {
        solution.push_back(Number::from_double(draws.between(1, 2)) / unit);
    }
    std::vector<LinearForm> equations;
    for (SymbolId i = 0; i < count; ++i) {
        // A mesh whose diagonal is dominant, so that it is well conditioned but for its scales.
        const Number weight = scale();
        std::map<SymbolId, Number> row{{i, weight * units[i] * 5}};
        for (const SymbolId j : {i - width, i - 1, i + 1, i + width}) {
            if (j < count) {
                row[j] = weight * units[j] * Number::from_double(draws.between(-1, 1));
            }
        }
        equations.push_back(equation_for(row, solution));
    }
    const Elimination found = solve(equations);
    REQUIRE(found.solved.size() == count);
    CHECK(std::all_of(found.solved.begin(), found.solved.end(), [&](const auto& entry) {
        return entry.second.constant == solution[entry.first] && entry.second.constant.reliable_digits() >= 60;
    }));
}

TEST_CASE("exact equations that are too ill-conditioned for floats are still solved exactly") {
    constexpr SymbolId count = 70;
    const std::vector<Number> ones(count, 1);
    std::vector<LinearForm> hilbert;
    for (SymbolId i = 0; i < count; ++i) {
        std::map<SymbolId, Number> row;
        for (SymbolId j = 0; j < count; ++j) {
            row[j] = Number::ratio(1, i + j + 1);
        }
        hilbert.push_back(equation_for(row, ones));
    }
    const Elimination found = solve(hilbert);
    REQUIRE(found.solved.size() == count);
    CHECK(std::all_of(found.solved.begin(), found.solved.end(),
                      [](const auto& entry) { return entry.second.constant.is_one(); }));
}
