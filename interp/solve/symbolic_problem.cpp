#include "solve/symbolic_problem.hpp"

#include "math/piecewise.hpp"

#include <algorithm>

namespace mech {
namespace {

Inliner keeping(const System& system, const std::vector<SymbolId>& parameters,
                const std::vector<SymbolId>& scales = {}) {
    Pins pins;
    for (const SymbolId id : parameters) {
        pins.emplace(id, Expr::symbol(id));
    }
    for (const SymbolId id : scales) {
        pins.emplace(id, 1);
    }
    return {system, pins, Substitution::Constants::exact};
}

std::vector<Expr> constraints_of(const System& system, const FormulaRequest& request, Inliner write_out) {
    std::vector<Expr> constraints;
    for (const std::vector<Relation>* relations : {&system.relations, &request.domain}) {
        for (const Relation& relation : *relations) {
            if (const Expr condition = relation.is_equation ? 1 : write_out(relation.expression);
                condition.has_symbols()) {
                constraints.push_back(condition);
            }
        }
    }
    return constraints;
}

void keep_connected(SymbolicProblem& problem) {
    std::vector<Expr> rows{apply(Op::max, {problem.target, problem.objective.value_or(problem.target)})};
    rows.insert(rows.end(), problem.equations.begin(), problem.equations.end());
    Incidence incidence;
    for (const Expr& row : rows) {
        std::erase_if(incidence.emplace_back(symbols_of(row)),
                      [&](SymbolId id) { return problem.parameters.contains(id); });
    }
    problem.equations.clear();
    const std::vector<Block> groups = connected_groups(incidence);
    for (const std::size_t i : groups[0].equations) {
        if (i > 0) {
            problem.equations.push_back(rows[i]);
        }
    }
}

} // namespace

SymbolicProblem symbolic_problem(const System& system, const FormulaRequest& request, const std::vector<Expr>& binding,
                                 const std::vector<SymbolId>& scales) {
    Inliner write_out = keeping(system, request.parameters, scales);
    SymbolicProblem problem{{}, {request.parameters.begin(), request.parameters.end()}, write_out(request.target)};
    if (request.objective) {
        problem.objective = write_out(*request.objective);
    }
    for (const Relation& relation : system.relations) {
        if (relation.is_equation) {
            problem.equations.push_back(write_out(relation.expression));
        }
    }
    for (const Expr& margin : binding) {
        problem.equations.push_back(write_out(margin));
    }
    for (const SymbolId id : request.parameters) {
        if (const Symbol& symbol = system.symbols[id]; symbol.definition && !symbol.value) {
            problem.equations.push_back(Expr::symbol(id) - write_out(*symbol.definition));
        }
    }
    keep_connected(problem);
    problem.constraints = constraints_of(system, request, write_out);
    return problem;
}

Territory territory_of(const System& system, const FormulaRequest& request) {
    const std::vector<SymbolId>& parameters = request.parameters;
    std::vector<Expr> limits = constraints_of(system, request, keeping(system, parameters));
    std::erase_if(limits, [&](const Expr& limit) {
        const std::vector<SymbolId> ids = symbols_of(limit);
        return std::any_of(ids.begin(), ids.end(),
                           [&](SymbolId id) { return std::count(parameters.begin(), parameters.end(), id) == 0; });
    });
    return {system, parameters, std::move(limits)};
}

std::vector<SymbolId> likely_sizes(const System& system, const FormulaRequest& request) {
    Inliner write_out = keeping(system, request.parameters);
    bool is_structure = false;
    bool writes_switch = first_switch(write_out(request.target)).has_value();
    for (const Relation& relation : system.relations) {
        is_structure = is_structure || relation.origin.is_balance();
        const bool is_own_equation = relation.is_equation && relation.origin.span.in_script();
        writes_switch = writes_switch || (is_own_equation && first_switch(write_out(relation.expression)));
    }
    // A script that writes abs(x) itself expects both signs, of anything but a length.
    const bool only_lengths = writes_switch && !is_structure;
    std::vector<SymbolId> ids = request.parameters;
    std::erase_if(ids, [&](SymbolId id) {
        const Symbol& symbol = system.symbols[id];
        return symbol.value ||
               (only_lengths ? symbol.dimension != dimensions::length() : symbol.flavour != Flavour::plain);
    });
    return ids;
}

} // namespace mech
