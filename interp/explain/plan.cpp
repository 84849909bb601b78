#include "explain/plan.hpp"

#include "explain/formulas.hpp"

#include <algorithm>
#include <utility>

namespace mech::explain {
namespace {

constexpr std::size_t most_equations = 400;
constexpr std::size_t most_eliminated = 10;

void add_leaves(const Shape& shape, const Tidier& tidy, std::vector<Expr>& leaves) {
    if (shape.parts.empty() && shape.kind != Shape::Kind::list) {
        leaves.push_back(tidy(shape.value));
        // What a beam's function comes to is written by mechanics, not by the script.
        constexpr std::uint32_t longest_written = 24;
        leaves.back() = leaves.back().size() > longest_written ? tidy.with_geometry_folded(shape.value) : leaves.back();
    }
    for (const Shape& part : shape.parts) {
        if (!tidy.scenario.value(part.present).value_or(1).is_zero()) {
            add_leaves(part, tidy, leaves);
        }
    }
}

class Planner {
public:
    Planner(const Tidier& tidy, const Names& names)
        : tidy_(tidy), names_(names), scenario_(tidy.scenario), system_(*scenario_.system) {}

    Plan run() {
        for (const Item& item : scenario_.items) {
            wanted_.push_back(symbols_for(item));
        }
        gather();
        if (plan_.equations.size() > most_equations) {
            return {{}, {}, std::vector<std::size_t>(wanted_.size()), true};
        }
        while (!unsolved_targets().empty() && (solve_one(false) || solve_one(true) || solve_block() || solve_rest())) {
        }
        for (const std::vector<SymbolId>& ids : wanted_) {
            for (const SymbolId id : ids) {
                if (const auto step = step_of_.find(id); step != step_of_.end()) {
                    emit(step->second);
                }
            }
            plan_.steps_before.push_back(plan_.steps.size());
        }
        return std::move(plan_);
    }

private:
    [[nodiscard]] std::vector<SymbolId> symbols_for(const Item& item) const {
        std::vector<SymbolId> ids = symbols_in(leaves_of(item, tidy_));
        // A choice from a table is a constant once it is made, but it was made by something.
        for (const Expr& e : ids.empty() ? expressions_of(item) : std::vector<Expr>{}) {
            for (const SymbolId id : symbols_of(e)) {
                ids.push_back(names_.resolved(id));
            }
        }
        return ids;
    }

    void add(const Expr& left, const Expr& right, const Relation* source) {
        const Expr residual = tidy_.on_its_branch(left - right);
        if (residual.has_symbols() && !residual.is(Op::undefined)) {
            plan_.equations.push_back({left, right, source, residual});
        }
    }

    void add_relation(const Relation& relation, std::array<std::vector<Expr>, 2> sides) {
        const auto side = [&](std::size_t i) {
            return relation.origin.law == Law::stated ? tidy_(sum(sides.at(i)))
                                                      : tidy_.with_geometry_folded(sum(sides.at(i)));
        };
        add(side(0), side(1), &relation);
    }

    void gather() {
        for (const Relation* relation : scenario_.relations) {
            const auto cut = relation->terms.begin() + static_cast<std::ptrdiff_t>(relation->left_terms);
            if (relation->is_equation && plan_.equations.size() <= most_equations) {
                add_relation(*relation, relation->left_terms == 0
                                            ? std::array<std::vector<Expr>, 2>{{{relation->expression}, {}}}
                                            : std::array<std::vector<Expr>, 2>{
                                                  {{relation->terms.begin(), cut}, {cut, relation->terms.end()}}});
            }
        }
        for (const Relation* limit : scenario_.binding) {
            std::array<std::vector<Expr>, 2> sides;
            for (const Expr& term : tidy_(limit->expression[0]).terms()) {
                sides.at(looks_negative(term) ? 0 : 1).push_back(looks_negative(term) ? -term : term);
            }
            const bool is_backward = !sum(sides[0]).has_symbols();
            add(sum(sides.at(is_backward ? 1 : 0)), sum(sides.at(is_backward ? 0 : 1)), limit);
        }
        std::set<SymbolId> seen(scenario_.parameters.begin(), scenario_.parameters.end());
        known_ = seen;
        const auto define = [&](const std::vector<SymbolId>& ids) {
            for (const SymbolId id : ids) {
                if (seen.insert(id).second) {
                    add_definition(id);
                }
            }
        };
        std::for_each(wanted_.begin(), wanted_.end(), define);
        for (std::size_t i = 0; i < plan_.equations.size() && i <= most_equations; ++i) {
            define(symbols_of(plan_.equations[i].left));
            define(symbols_of(plan_.equations[i].right));
        }
    }

    void add_definition(SymbolId id) {
        const Symbol& symbol = system_.symbols[id];
        if (!symbol.definition) {
            return;
        }
        if (symbol.role == Role::named && !symbol.definition->has_symbols() && !names_.is_of_shape(id)) {
            known_.insert(id);
        } else if (symbol.role == Role::named) {
            add(Expr::symbol(id), tidy_(*symbol.definition), nullptr);
        } else {
            // A wrap that is stated with `by` has a formula; one that follows from tangents has only a value.
            const Expr folded = tidy_.with_geometry_folded(*symbol.definition);
            add(Expr::symbol(id),
                symbol.value && folded.size() > 5 && scenario_.parameters.empty() ? *symbol.value : folded, nullptr);
        }
    }

    [[nodiscard]] std::vector<SymbolId> unsolved_in(const Expr& e) const {
        std::vector<SymbolId> ids = symbols_of(e);
        std::erase_if(ids, [&](SymbolId id) { return known_.contains(id); });
        return ids;
    }

    [[nodiscard]] std::vector<SymbolId> unsolved_targets() const {
        std::vector<SymbolId> ids;
        for (const std::vector<SymbolId>& own : wanted_) {
            std::copy_if(own.begin(), own.end(), std::back_inserter(ids),
                         [&](SymbolId id) { return !known_.contains(id) && is_determined(id); });
        }
        return ids;
    }

    [[nodiscard]] bool is_determined(SymbolId id) const { return tidy_.value(id) || !scenario_.parameters.empty(); }

    bool record(Step step) {
        const Relation* source = step.equations.empty() ? nullptr : plan_.equations[step.equations[0]].source;
        const bool is_models = source != nullptr && source->origin.law == Law::stated && source->origin.subject;
        const PartRef part = is_models ? source->origin.subject : system_.symbols[step.solved[0]].field.owner;
        step.instance = part && system_.parts[*part].model != nullptr ? part : std::nullopt;
        for (const SymbolId id : step.solved) {
            known_.insert(id);
            step_of_[id] = steps_.size();
        }
        steps_.push_back(std::move(step));
        return true;
    }

    /// Equations with one unknown: first those that already say what it is.
    bool solve_one(bool may_rearrange) {
        const std::size_t before = steps_.size();
        for (std::size_t i = 0; i < plan_.equations.size() && !(may_rearrange && steps_.size() > before); ++i) {
            const Equation& equation = plan_.equations[i];
            const std::vector<SymbolId> open = unsolved_in(may_rearrange ? equation.residual : equation.left);
            if (open.size() != 1 || !is_determined(open[0])) {
                continue;
            }
            if (!may_rearrange && equation.left.is(Op::symbol) && unsolved_in(equation.right).empty()) {
                record({open, {i}, equation.right});
            } else if (may_rearrange && !independent({equation.residual}, {open}, tidy_).empty()) {
                record({open, {i}, formula_for(open[0], equation.residual, tidy_)});
            }
        }
        return steps_.size() > before;
    }

    /// The equations that still say something, less those that follow from the others.
    [[nodiscard]] std::vector<std::size_t> open_equations(Incidence& incidence) const {
        std::vector<Expr> residuals;
        Incidence all;
        for (const Equation& equation : plan_.equations) {
            residuals.push_back(equation.residual);
            all.push_back(unsolved_in(equation.residual));
        }
        std::vector<std::size_t> kept = independent(residuals, all, tidy_);
        for (const std::size_t i : kept) {
            incidence.push_back(all[i]);
        }
        return kept;
    }

    [[nodiscard]] std::optional<Step> by_elimination(const std::vector<std::size_t>& equations,
                                                     const std::vector<SymbolId>& unknowns,
                                                     const std::vector<SymbolId>& candidates) const {
        std::vector<Expr> residuals;
        std::transform(equations.begin(), equations.end(), std::back_inserter(residuals),
                       [&](std::size_t i) { return plan_.equations[i].residual; });
        std::optional<Step> best;
        for (const SymbolId id : equations.size() <= most_eliminated ? candidates : std::vector<SymbolId>{}) {
            const auto found = is_determined(id) ? eliminate_for(id, residuals, unknowns, tidy_) : std::nullopt;
            if (found && (!best || found->formula.size() < best->formula.value().size())) {
                best = {{id}, {}, found->formula};
                for (const std::size_t i : std::set(found->used.begin(), found->used.end())) {
                    best->equations.push_back(equations[i]);
                }
            }
        }
        return best;
    }

    bool solve_block() {
        Incidence incidence;
        const std::vector<std::size_t> open = open_equations(incidence);
        for (Block block : square_blocks(incidence)) {
            if (std::all_of(block.unknowns.begin(), block.unknowns.end(),
                            [&](SymbolId id) { return is_determined(id); })) {
                std::transform(block.equations.begin(), block.equations.end(), block.equations.begin(),
                               [&](std::size_t i) { return open[i]; });
                std::sort(block.equations.begin(), block.equations.end());
                return record(by_elimination(block.equations, block.unknowns, block.unknowns)
                                  .value_or(Step{block.unknowns, block.equations}));
            }
            break;
        }
        return false;
    }

    /// What counting cannot settle: something is free, and either cancels or is chosen by the extreme.
    bool solve_rest() {
        const SymbolId target = unsolved_targets().front();
        Incidence incidence;
        for (const Equation& equation : plan_.equations) {
            incidence.push_back(unsolved_in(equation.residual));
        }
        Block group{{}, {target}};
        for (Block& other : connected_groups(incidence)) {
            group = std::binary_search(other.unknowns.begin(), other.unknowns.end(), target) ? std::move(other) : group;
        }
        drop_dead_ends(group, incidence, target);
        if (auto step = by_elimination(group.equations, group.unknowns, {target})) {
            return record(std::move(*step));
        }
        const auto free = scenario_.way != 0 && scenario_.parameters.empty() ? free_variable(group) : std::nullopt;
        return free ? record({{*free}}) : record({{target}, group.equations});
    }

    /// An equation that alone holds some unknown only serves to find that one.
    void drop_dead_ends(Block& group, const Incidence& incidence, SymbolId target) const {
        for (std::size_t count = 0; std::exchange(count, group.equations.size()) != group.equations.size();) {
            std::map<SymbolId, int> uses;
            for (const std::size_t i : group.equations) {
                std::for_each(incidence[i].begin(), incidence[i].end(), [&](SymbolId id) { ++uses[id]; });
            }
            const auto is_dead_end = [&](std::size_t i) {
                return std::any_of(incidence[i].begin(), incidence[i].end(), [&](SymbolId id) {
                    const bool may_be_free = scenario_.way != 0 && plan_.equations[i].left != Expr::symbol(id) &&
                                             system_.symbols[id].role == Role::named;
                    return uses[id] == 1 && id != target && !may_be_free;
                });
            };
            std::erase_if(group.equations, is_dead_end);
        }
    }

    /// An unknown of the script that no equation is written for, and that the extreme fixes.
    [[nodiscard]] std::optional<SymbolId> free_variable(const Block& group) const {
        const std::vector<SymbolId>& subject = wanted_.front();
        const bool is_subject_itself = scenario_.items.front().shape.value.is(Op::symbol);
        for (const SymbolId id : group.unknowns) {
            const auto is_for_it = [&](const Equation& equation) { return equation.left == Expr::symbol(id); };
            if (tidy_.value(id) && system_.symbols[id].role == Role::named &&
                (group.equations.empty() || !is_subject_itself ||
                 std::count(subject.begin(), subject.end(), id) == 0) &&
                std::none_of(plan_.equations.begin(), plan_.equations.end(), is_for_it)) {
                return id;
            }
        }
        return std::nullopt;
    }

    /// The earlier steps that a step uses, in order.
    [[nodiscard]] std::set<std::size_t> needs_of(std::size_t index) const {
        std::set<std::size_t> needs;
        for (const std::size_t i : steps_[index].equations) {
            const Equation& equation = plan_.equations[i];
            for (const SymbolId used :
                 symbols_of(steps_[index].formula == equation.right ? equation.right : equation.residual)) {
                if (const auto found = step_of_.find(used); found != step_of_.end() && found->second < index) {
                    needs.insert(found->second);
                }
            }
        }
        return needs;
    }

    /// What an instance needs from outside comes first, so that its own steps stay together.
    void emit(std::size_t index) {
        std::set<std::size_t> own;
        std::set<std::size_t> foreign;
        for (std::vector pending{index}; !pending.empty();) {
            const std::size_t next = pending.back();
            pending.pop_back();
            if (!emitted_.contains(next) &&
                (steps_[next].instance == steps_[index].instance ? own : foreign).insert(next).second &&
                own.contains(next)) {
                const std::set<std::size_t> more = needs_of(next);
                pending.insert(pending.end(), more.begin(), more.end());
            }
        }
        std::for_each(foreign.begin(), foreign.end(), [&](std::size_t i) { emit(i); });
        for (const std::size_t i : own) {
            if (emitted_.insert(i).second) {
                plan_.steps.push_back(steps_[i]);
            }
        }
    }

    const Tidier& tidy_;
    const Names& names_;
    const Scenario& scenario_;
    const System& system_;
    Plan plan_;
    std::vector<std::vector<SymbolId>> wanted_;
    std::set<SymbolId> known_;
    std::vector<Step> steps_;
    std::map<SymbolId, std::size_t> step_of_;
    std::set<std::size_t> emitted_;
};

} // namespace

std::vector<Expr> leaves_of(const Item& item, const Tidier& tidy) {
    std::vector<Expr> leaves;
    add_leaves(item.shape, tidy, leaves);
    return leaves;
}

Plan plan_for(const Tidier& tidy, const Names& names) {
    return Planner(tidy, names).run();
}

} // namespace mech::explain
