#include "solve/solution.hpp"

#include "math/collect.hpp"
#include "math/piecewise.hpp"
#include "math/stationary.hpp"
#include "solve/scaling.hpp"

#include <algorithm>
#include <set>

namespace mech {
namespace {

/// For an unknown that is a term of its own in a sum and occurs nowhere else in it: its value.
std::optional<Expr> solved_for(const Expr& equation, SymbolId id) {
    if (equation.is(Op::undefined)) {
        return equation;
    }
    if (is_linear(equation)) {
        LinearForm rest = LinearForm::of(equation);
        return rest.solve_for(id) ? std::optional(rest.expression()) : std::nullopt;
    }
    const auto line = coefficients(equation, id, 1);
    return line && line->size() == 2 && line->back().is_number() ? std::optional(sum({-line->front() / line->back()}))
                                                                 : std::nullopt;
}

/// Whether a zero of `divisor` leaves the equation undefined by itself: it may have cancelled out.
bool still_divides(const Expr& divisor, const Expr& equation) {
    const Expr below = as_quotient(equation).denominator;
    return std::all_of(divisor.factors().begin(), divisor.factors().end(), [&](const Expr& factor) {
        return std::any_of(below.factors().begin(), below.factors().end(),
                           [&](const Expr& other) { return other.base() == factor.base(); });
    });
}

template <typename Test>
void keep_if_any(std::vector<Branch>& branches, const Test& test) {
    if (branches.size() > 1 && std::any_of(branches.begin(), branches.end(), test)) {
        std::erase_if(branches, [&](const Branch& branch) { return !test(branch); });
    }
}

} // namespace

Solution::Solution(const System& system, Inliner& inliner, Relations stated, Budget& budget,
                   const std::optional<Expr>& objective)
    : relations(std::move(stated)), effort{system, budget}, inliner_(inliner),
      through_outputs_([this](SymbolId id) { return outputs_.copy_of(id); }, Substitution::Constants::numeric) {
    for (const Relation* relation : relations) {
        (relation->is_equation ? core.equations : core.constraints).push_back({inliner(*relation), relation});
    }
    set_outputs_aside(objective);
    core.objective = through_outputs_(inliner(objective.value_or(0)));
    take_out_scales();

    branches = refine(core);
    // A root a period on counts in its own right where a strict bound took the first one away.
    std::set<int> surviving;
    for (const Branch& branch : branches) {
        if (!branch.state.echo_of) {
            surviving.insert(branch.state.periodic_roots.begin(), branch.state.periodic_roots.end());
        }
    }
    const auto first_echo = std::stable_partition(branches.begin(), branches.end(), [&](const Branch& branch) {
        return !branch.state.echo_of || !surviving.contains(*branch.state.echo_of);
    });
    std::move(first_echo, branches.end(), std::back_inserter(echoes));
    branches.erase(first_echo, branches.end());

    keep_if_any(branches, [](const Branch& branch) { return branch.state.misses.empty(); });
    keep_if_any(branches, [&](const Branch& branch) {
        return std::none_of(outputs_.begin(), outputs_.end(), [&](const auto& output) {
            return branch.resolve(through_outputs_(output.second)).is(Op::undefined);
        });
    });
}

void Solution::set_outputs_aside(const std::optional<Expr>& objective) {
    // A divisor of an equation that is set aside may be zero: then only that output is undefined.
    std::map<const Relation*, const Relation*> owner;
    const Relation* last = nullptr;
    for (const Relation* relation : relations) {
        if (relation->origin.law != Law::domain) {
            last = relation;
        } else if (last != nullptr && last->is_equation && is_exclusion(relation->expression) &&
                   last->origin.brought_in_by == relation->origin.brought_in_by &&
                   still_divides(inliner_(relation->expression[0][0]), inliner_(*last))) {
            owner.emplace(relation, last);
        }
    }
    Incidence incidence = incidence_of(core.equations);
    for (std::size_t i = 0; i < incidence.size(); ++i) {
        // `angle = atan2(0, 0)` has lost its unknown, which is all that it leaves undefined.
        const Relation& stated = *core.equations[i].source;
        if (core.equations[i].expression.is(Op::undefined) && !stated.terms.empty() &&
            inliner_(stated.terms[0]).is(Op::symbol)) {
            incidence[i] = {inliner_(stated.terms[0]).id()};
        }
    }
    struct Users {
        std::size_t count = 0;
        std::size_t rows = 0; ///< Added up, which is the row itself when there is one.
    };
    FlatMap<SymbolId, Users> users;
    users.reserve(incidence.size());
    for (std::size_t i = 0; i < incidence.size(); ++i) {
        for (const SymbolId id : incidence[i]) {
            Users& own = users.add(id);
            own = {own.count + 1, own.rows + i};
        }
    }
    for (const Row& row : core.constraints) {
        for (const SymbolId id : owner.contains(row.source) ? std::vector<SymbolId>{} : symbols_of(row.expression)) {
            users.add(id).count += 2;
        }
    }
    std::vector<SymbolId> lone;
    for (const auto& [id, own] : users) {
        if (own.count == 1) {
            lone.push_back(id);
        }
    }
    // What the script left out must not soak up an equation where anything else can, nor in an extreme at all.
    const auto is_omitted = [&](SymbolId id) { return effort.system.symbols[id].role == Role::omitted; };
    const auto later = [&](SymbolId a, SymbolId b) {
        return std::pair(!is_omitted(a), a) < std::pair(!is_omitted(b), b);
    };
    FlatMap<const Relation*, bool> aside;
    for (std::make_heap(lone.begin(), lone.end(), later); !lone.empty();) {
        std::pop_heap(lone.begin(), lone.end(), later);
        const SymbolId id = lone.back();
        lone.pop_back();
        const auto [count, row] = *users.find(id);
        const auto value = count == 1 && !(objective && is_omitted(id)) ? solved_for(core.equations[row].expression, id)
                                                                        : std::nullopt;
        if (!value) {
            continue;
        }
        outputs_.add(id, *value);
        aside.add(core.equations[row].source);
        for (const SymbolId other : incidence[row]) {
            Users& own = users.add(other);
            own = {own.count - 1, own.rows - row};
            if (own.count == 1) {
                lone.push_back(other);
                std::push_heap(lone.begin(), lone.end(), later);
            }
        }
    }
    std::erase_if(core.equations, [&](const Row& row) { return aside.contains(row.source); });
    std::erase_if(core.constraints,
                  [&](const Row& row) { return owner.contains(row.source) && aside.contains(owner.at(row.source)); });
}

void Solution::take_out_scales() {
    std::vector<SymbolId> positive;
    for (const Row& row : core.constraints) {
        if (const auto id = kept_positive(row.expression)) {
            positive.push_back(*id);
        }
    }
    if (positive.empty()) {
        return;
    }
    std::vector<Expr> rows;
    bool is_flat = is_linear(core.objective);
    for (const std::vector<Row>* some : {&core.equations, &core.constraints}) {
        for (const Row& row : *some) {
            rows.push_back(row.expression);
            is_flat = is_flat && is_linear(is_inequality(row.expression) ? row.expression[0] : row.expression);
        }
    }
    if (is_flat) {
        return;
    }
    Scalings scalings(rows, {core.objective}, effort.budget);
    Values ones;
    for (const SymbolId scale : positive) {
        if (const auto degrees = scalings.of(scale)) {
            scalings.fix(scale);
            scales.push_back(scale);
            ones.emplace(scale, 1);
            for (const auto& [id, degree] : *degrees) {
                Expr& value = rescaled_.try_emplace(id, Expr::symbol(id)).first->second;
                value = id == scale ? value : value * power(Expr::symbol(scale), degree);
            }
        }
    }
    core.assign(ones);
    core.solved.clear();
    for (const SymbolId scale : scales) {
        core.constraints.push_back({is_positive(Expr::symbol(scale))});
    }
}

std::vector<Branch> Solution::refine(State state) {
    std::vector<Branch> found = reduce(std::move(state), effort);
    std::erase_if(found, [&](const Branch& branch) { return !holds_on(branch); });
    return found;
}

bool Solution::holds_on(const Branch& branch) {
    const auto& misses = branch.state.misses;
    const auto value_of = [&](const Row& row) {
        effort.budget.spend(std::min<std::size_t>(row.expression.size(), 200) / 2);
        const Expr resolved = branch.resolve(row.expression);
        return resolved.is_number() ? resolved : branch.at_witness(resolved, 0);
    };
    const auto is_met = [&](const Row& row) {
        if (std::find(misses.begin(), misses.end(), row.source) != misses.end()) {
            return share_missed(branch, *row.source) < rounding_allowance;
        }
        const Expr value = value_of(row);
        return value.is_number() && value.value().is_zero();
    };
    return std::all_of(core.equations.begin(), core.equations.end(), is_met) &&
           std::all_of(core.constraints.begin(), core.constraints.end(),
                       [&](const Row& row) { return value_of(row).is_one(); });
}

double Solution::share_missed(const Branch& branch, const Relation& relation) {
    const Expr residual = branch.at_witness(resolve(branch, relation.expression), 0);
    Number largest;
    for (const Expr& term : relation.terms) {
        // A term that is free could be made as large as any excuse needs.
        if (const Expr size = resolve(branch, term); size.is_number()) {
            largest = std::max(largest, abs(size.value()));
        }
    }
    return residual.is_number() && !largest.is_zero() ? (abs(residual.value()) / largest).to_double() : infinity;
}

std::optional<Miss> Solution::rounding() {
    std::optional<Miss> worst;
    for (const Branch& branch : branches) {
        for (const Relation* relation : branch.state.misses) {
            const double share = share_missed(branch, *relation);
            // The last of a spreadsheet's seventeen digits is not worth a warning.
            constexpr double stray_digit = 1e-12;
            worst = share > (worst ? worst->share : stray_digit) ? Miss{relation, share} : worst;
        }
    }
    return worst;
}

std::vector<SymbolId> Solution::unknowns() const {
    std::set<SymbolId> ids;
    for (const Relation* relation : relations) {
        const std::vector<SymbolId> more = symbols_of(inliner_(*relation));
        ids.insert(more.begin(), more.end());
    }
    return {ids.begin(), ids.end()};
}

Expr Solution::resolve(const Branch& branch, const Expr& e) {
    const Expr written = inliner_(e);
    if (!scales.empty()) {
        const Expr open = through_outputs_(written);
        const std::vector<SymbolId> free = symbols_of(open);
        // The variable of an integral has a degree too, but its limits see to that.
        const auto rescaled = [&](SymbolId id) {
            const bool changes = rescaled_.contains(id) && std::binary_search(free.begin(), free.end(), id);
            return changes ? std::optional(rescaled_.at(id)) : std::nullopt;
        };
        return branch.resolve(Substitution(rescaled, Substitution::Constants::numeric)(open));
    }
    // Numbers go in at each output, so that a long chain of them never becomes one deep expression.
    Inliner on_branch(
        [this, &branch](SymbolId id) -> std::optional<Expr> {
            const Expr* output = outputs_.find(id);
            return output != nullptr ? *output : branch.values.copy_of(id);
        },
        Substitution::Constants::numeric);
    const bool is_own =
        !branches.empty() && !std::less{}(&branch, &branches.front()) && !std::less{}(&branches.back(), &branch);
    return is_own ? readers_.try_emplace(&branch, std::move(on_branch)).first->second(written) : on_branch(written);
}

Reading Solution::read_at_witnesses(const Branch& branch, const Expr& resolved) const {
    if (resolved.is_number() || resolved.is(Op::undefined)) {
        return resolved.is_number() ? Reading{resolved.value()} : Reading{std::nullopt, {}, resolved.reason()};
    }
    Reading loose{std::nullopt, symbols_of(resolved)};
    const Expr first = branch.at_witness(resolved, 0);
    for (std::size_t turn = 1; turn < branch.witness_count(); ++turn) {
        const Expr other = branch.at_witness(resolved, turn);
        if (!first.is_number() || !other.is_number() || first.value() != other.value()) {
            return loose;
        }
    }
    // Witnesses that a search found agree to no purpose if they are all the same point.
    for (const Region& region : branch.regions) {
        const bool is_used = std::any_of(loose.loose.begin(), loose.loose.end(),
                                         [&](SymbolId id) { return region.witnesses[0].contains(id); });
        if (is_used && !branch.is_sampled && !region.is_polyhedron() && region.witnesses.size() < 2) {
            return loose;
        }
    }
    return {first.value()};
}

Reading Solution::read(const Branch& branch, const Expr& e) {
    const Expr resolved = resolve(branch, e);
    Reading reading = read_at_witnesses(branch, resolved);
    if (!reading.value || branch.is_sampled || !first_switch(open_peaks(resolved))) {
        return reading;
    }
    // A step is flat wherever it is sampled, so each side of it is looked at.
    State split = branch.state;
    split.objective = resolved;
    for (const Branch& side : refine(std::move(split))) {
        if (first_switch(side.state.objective) ||
            read_at_witnesses(side, side.state.objective).value != reading.value) {
            return {std::nullopt, symbols_of(resolved)};
        }
    }
    return reading;
}

} // namespace mech
