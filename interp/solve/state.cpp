#include "solve/state.hpp"

#include "math/collect.hpp"
#include "math/rewrite.hpp"
#include "solve/linear.hpp"

#include <algorithm>
#include <unordered_set>

namespace mech {

void State::assign(const Values& values) {
    assign_sorted({values.begin(), values.end()});
}

void State::assign_sorted(const std::vector<std::pair<SymbolId, Expr>>& values) {
    Substitution put(
        [&](SymbolId id) {
            const auto found = std::lower_bound(values.begin(), values.end(), id,
                                                [](const auto& entry, SymbolId key) { return entry.first < key; });
            return found != values.end() && found->first == id ? std::optional(found->second) : std::nullopt;
        },
        Substitution::Constants::numeric);
    for (std::vector<Row>* rows : {&equations, &constraints}) {
        for (Row& row : *rows) {
            const Expr changed = put(row.expression);
            row.stuck = row.stuck && changed == row.expression;
            row.expression = changed;
        }
    }
    objective = put(objective);
    solved.insert(solved.end(), values.begin(), values.end());
}

State State::with(const Values& values) const {
    State next = *this;
    next.assign(values);
    return next;
}

Bounds State::bounds_of(SymbolId x) const {
    Allowance::spend(3 * constraints.size());
    Bounds bounds;
    for (const Row& row : constraints) {
        if (!is_inequality(row.expression) || !row.expression.may_contain(x) || !is_linear(row.expression[0])) {
            continue;
        }
        const LinearForm form = LinearForm::of(row.expression[0]);
        if (form.terms.size() == 1 && form.terms[0].first == x) {
            const Number edge = -form.constant / form.terms[0].second;
            if (form.terms[0].second.sign() > 0) {
                bounds.low = std::max(bounds.low.value_or(edge), edge);
            } else {
                bounds.high = std::min(bounds.high.value_or(edge), edge);
            }
        }
    }
    return bounds;
}

Interval State::enclosure_of(const Expr& e) const {
    return enclose(e, [&](SymbolId id) { return bounds_of(id).enclosure(); });
}

Incidence incidence_of(const std::vector<Row>& rows) {
    Incidence incidence;
    incidence.reserve(rows.size());
    for (const Row& row : rows) {
        incidence.push_back(symbols_of(row.expression));
    }
    return incidence;
}

bool solve_linear(State& state, Effort& effort) {
    std::vector<LinearForm> forms;
    std::vector<const Relation*> sources;
    forms.reserve(state.equations.size());
    std::erase_if(state.equations, [&](const Row& row) {
        if (!is_linear(row.expression)) {
            return false;
        }
        forms.push_back(LinearForm::of(row.expression));
        sources.push_back(row.source);
        return true;
    });
    if (forms.empty()) {
        return false;
    }
    // An unknown inside a nonlinear term is better left as it is than replaced by a sum.
    std::unordered_set<SymbolId> awkward;
    const auto note = [&](const Expr& e) {
        for (const Expr& term : e.terms()) {
            if (!is_linear(term)) {
                const std::vector<SymbolId> ids = symbols_of(term);
                awkward.insert(ids.begin(), ids.end());
            }
        }
    };
    for (const std::vector<Row>* rows : {&state.equations, &state.constraints}) {
        for (const Row& row : *rows) {
            note(is_inequality(row.expression) ? row.expression[0] : row.expression);
        }
    }
    note(state.objective);
    const Elimination elimination = eliminate(
        std::move(forms), [&](SymbolId id) { return awkward.contains(id); }, effort.budget);
    std::vector<std::pair<SymbolId, Expr>> values;
    values.reserve(elimination.solved.size());
    for (const auto& [unknown, value] : elimination.solved) {
        values.emplace_back(unknown, value.expression());
    }
    std::sort(values.begin(), values.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    state.assign_sorted(values);
    for (const std::size_t row : elimination.contradictions) {
        state.equations.push_back({1, sources[row]});
    }
    return true;
}

} // namespace mech
