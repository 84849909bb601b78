#include "solve/trials.hpp"

#include "solve/extreme.hpp"
#include "solve/linear.hpp"

#include <algorithm>

namespace mech {
namespace {

using Status = ClosedForm::Status;

/// Whether the equations outnumber what they have to fix besides the parameters, and so may tie those.
bool may_tie_parameters(const System& system, const std::vector<SymbolId>& open, Budget& budget) {
    Solver solver(system, budget);
    std::vector<Expr> parameters;
    std::transform(open.begin(), open.end(), std::back_inserter(parameters), Expr::symbol);
    // With coefficients drawn at random, linear equations of the same pattern contradict each other just then.
    Draws draws(1);
    const auto any_number = [&] { return Number::from_double(draws.between(1, 2)); };
    std::vector<LinearForm> pattern;
    for (const Relation* relation : solver.relations_for(parameters)) {
        if (!relation->is_equation) {
            continue;
        }
        LinearForm& row = pattern.emplace_back(LinearForm{{}, any_number()});
        for (const SymbolId id : symbols_of(solver.inliner(*relation))) {
            if (std::count(open.begin(), open.end(), id) == 0) {
                row.terms.emplace_back(id, any_number());
            }
        }
    }
    return !eliminate(
                std::move(pattern), [](SymbolId) { return false; }, budget)
                .contradictions.empty();
}

} // namespace

bool Trial::is_covered_by(const std::vector<Expr>& formulas) const {
    return std::all_of(samples.begin(), samples.end(), [&](const Sample& sample) {
        return std::any_of(formulas.begin(), formulas.end(), [&](const Expr& formula) { return sample.fits(formula); });
    });
}

Trials::Trials(const System& system, const FormulaRequest& request, const Territory& territory, Budget& budget)
    : system_(system), request_(request), territory_(territory),
      budget_(budget), asked_{request.target, request.objective.value_or(0)} {
    std::vector<SymbolId> open;
    for (const SymbolId id : request.parameters) {
        asked_.push_back(Expr::symbol(id));
        if (const Symbol& symbol = system.symbols[id]; !symbol.value) {
            is_independent = is_independent && !symbol.definition;
            open.push_back(id);
        }
    }
    is_independent = is_independent && (open.empty() || !may_tie_parameters(system, open, budget));
    is_drawn = is_independent && !open.empty();
}

/// The first are plain, and the later ones look further afield for a solution.
Assignment Trials::drawn(std::uint32_t turn, const Assignment& start) const {
    constexpr std::uint32_t turns_for_each_widening = 16;
    const std::uint32_t widenings = turn / turns_for_each_widening;
    const Territory::Spread spread{turn < 3 ? 0.0 : 2.0 + 4.0 * widenings, widenings > 1};
    constexpr std::uint32_t most_tries = 40;
    Assignment point;
    for (std::uint32_t tries = 0; tries < most_tries; ++tries) {
        point = territory_.draw(turn * most_tries + tries, {spread.decades + tries / 8.0, spread.any_sign}, start);
        if (territory_.holds(point)) {
            break;
        }
    }
    return point;
}

Pins Trials::pins_for(std::uint32_t turn) const {
    Assignment point;
    for (const SymbolId id : request_.parameters) {
        if (const auto& value = system_.symbols[id].value) {
            const auto share = static_cast<std::int64_t>(Draws(id + 97 * turn).between(9000, 11000));
            point.emplace(id, turn == 0 ? *value : *value * Number::ratio(share, 10007));
        }
    }
    if (is_independent && is_drawn) {
        point = drawn(turn, point);
    }
    Pins pins(point.begin(), point.end());
    std::erase_if(pins, [&](const auto& pin) { return turn == 0 && system_.symbols[pin.first].value; });
    return pins;
}

std::vector<Trial> Trials::at_home() {
    const Trial first = at(pins_for(0));
    if (first.status == Status::underdetermined || (first.status != Status::found && !is_drawn)) {
        return {first};
    }
    const std::uint32_t most_attempts = is_drawn ? 48 : 3;
    const std::size_t wanted = is_drawn ? 6 : 3;
    std::vector<Trial> found;
    for (std::uint32_t turn = 0; turn < most_attempts && found.size() < wanted; ++turn) {
        Trial trial = turn == 0 ? first : at(pins_for(turn), turn);
        if (trial.status == Status::found) {
            found.push_back(std::move(trial));
        } else if (trial.status == Status::underdetermined && found.empty()) {
            return {trial};
        }
    }
    if (found.empty() && is_independent) {
        // Equations that only seem independent may tie the parameters after all.
        is_independent = false;
        is_drawn = false;
        return at_home();
    }
    return found.empty() ? std::vector{first} : found;
}

Trial Trials::at(Pins pins, std::uint32_t turn) {
    Trial trial{Status::no_solution, std::move(pins)};
    try {
        for (bool pinned = true; pinned;) {
            Solver solver(system_, budget_, trial.pins);
            pinned = pin_a_free_parameter(solver, trial, turn);
            if (!pinned) {
                take_samples(solver, trial);
            }
        }
    } catch (const DomainError&) {
        trial.samples.clear();
    }
    return trial;
}

bool Trials::pin_a_free_parameter(Solver& solver, Trial& trial, std::uint32_t turn) {
    Assignment known;
    for (const SymbolId id : request_.parameters) {
        if (const Expr value = solver.inliner(Expr::symbol(id)); value.is_number()) {
            known.emplace(id, value.value());
        }
    }
    for (const SymbolId id : request_.parameters) {
        if (known.contains(id)) {
            continue;
        }
        // Only the equations can tie it, and without the constraints they need no search for witnesses.
        Relations equations = solver.relations_for({Expr::symbol(id)});
        std::erase_if(equations, [](const Relation* relation) { return !relation->is_equation; });
        Solution& solution = solver.solve(equations);
        const auto reading_of = [&](const Branch& branch) { return solution.read(branch, Expr::symbol(id)); };
        const auto free = std::find_if(solution.branches.begin(), solution.branches.end(),
                                       [&](const Branch& branch) { return !reading_of(branch).loose.empty(); });
        if (free == solution.branches.end()) {
            continue;
        }
        // A defined parameter is moved by way of an unknown beneath it, so that its definition still holds.
        const SymbolId pinned = system_.symbols[id].definition ? reading_of(*free).loose[0] : id;
        const Territory::Spread spread{turn < 3 ? 0.0 : 2.0};
        trial.pins.emplace(pinned, pinned == id
                                       ? drawn(turn, known).at(id)
                                       : Territory(system_, {pinned}, {}).draw(turn + pinned, spread).at(pinned));
        is_drawn = true;
        return true;
    }
    return false;
}

bool Trials::read(Solution& solution, const std::vector<Branch>& states, Trial& trial) const {
    trial.samples.clear();
    for (const Branch& state : states) {
        const Reading reading = solution.read(state, request_.target);
        if (!reading.value) {
            trial.status = reading.loose.empty() ? Status::no_solution : Status::underdetermined;
            trial.samples.clear();
            return false;
        }
        Sample& sample = trial.samples.emplace_back(Sample{{}, *reading.value});
        for (const SymbolId id : request_.parameters) {
            sample.parameters.emplace(id, solution.read(state, Expr::symbol(id)).value.value_or(0));
        }
        for (const SymbolId id : solution.unknowns()) {
            if (const Expr value = solution.resolve(state, Expr::symbol(id)); value.is_number()) {
                sample.unknowns.emplace(id, value.value());
            }
        }
        trial.status = Status::found;
    }
    std::stable_sort(trial.samples.begin(), trial.samples.end(),
                     [](const Sample& a, const Sample& b) { return a.value < b.value; });
    trial.scales = solution.scales;
    return true;
}

void Trials::take_samples(Solver& solver, Trial& trial) const {
    if (request_.objective) {
        Relations relations = solver.relations_for(asked_);
        for (const Relation& condition : request_.domain) {
            relations.push_back(&condition);
        }
        const auto solution = solver.optimisation(relations, *request_.objective);
        if (!solution->branches.empty()) {
            const Extreme extreme = best_of(extremes_of(*solution, request_.way), request_.way);
            for (const Relation* limit : binding_at(*solution, extreme)) {
                trial.binding.push_back(limit->expression[0]);
            }
            read(*solution, extreme.states, trial);
            trial.assumed = solver.sizes.assumed_in(solution->relations);
        }
        return;
    }
    const auto read_within_domain = [&](Solution& whole) {
        Relations relations = whole.relations;
        for (const Relation& condition : request_.domain) {
            relations.push_back(&condition);
        }
        Solution& solution = request_.domain.empty() ? whole : solver.solve(relations);
        trial.assumed = solver.sizes.assumed_in(solution.relations);
        return read(solution, solution.branches, trial);
    };
    if (!read_within_domain(solver.solution_for(asked_)) && trial.status == Status::underdetermined) {
        if (Solution* at_scale = solver.solution_at_scale(asked_)) {
            read_within_domain(*at_scale);
        }
    }
}

} // namespace mech
