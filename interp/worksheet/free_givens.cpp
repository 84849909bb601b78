#include "worksheet/free_givens.hpp"

#include "math/collect.hpp"
#include "solve/share.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t most_examined = 6;
constexpr double share_for_each = 0.12;

class Inquiry {
public:
    Inquiry(Solver& solver, Solution& solution, Expr objective, const Extreme& extreme, int way)
        : solver_(solver), solution_(solution), objective_(std::move(objective)), extreme_(extreme), way_(way) {}

    std::vector<FreeGiven> run(const std::vector<Expr>& chosen) {
        std::vector<FreeGiven> found;
        std::size_t examined = 0;
        for (const SymbolId id : candidates(chosen)) {
            const auto branch =
                std::find_if(solution_.branches.begin(), solution_.branches.end(),
                             [&](const Branch& each) { return !solution_.read(each, Expr::symbol(id)).value; });
            if (branch == solution_.branches.end()) {
                continue;
            }
            if (const auto given = examine(id, *branch)) {
                found.push_back(*given);
            }
            if (++examined == most_examined) {
                break;
            }
        }
        return found;
    }

private:
    /// Names that the author gave no range and did not list. Outside mechanics, a plain number is taken as a variable.
    std::vector<SymbolId> candidates(const std::vector<Expr>& chosen) {
        std::vector<Expr> listed;
        std::transform(chosen.begin(), chosen.end(), std::back_inserter(listed),
                       [&](const Expr& e) { return solver_.inliner(e); });
        const std::vector<SymbolId> varied = symbols_in(listed);
        State stated;
        std::set<SymbolId> ids;
        for (const Relation* relation : solution_.relations) {
            const Expr written = solver_.inliner(*relation);
            const Origin& origin = relation->origin;
            // A model's own bounds, and a sign that the solver assumed, are not the author's.
            const bool is_authors = origin.law == Law::stated ? !origin.subject : !Sizes::is_assumed(*relation);
            if (!relation->is_equation && origin.law != Law::domain && is_authors) {
                stated.constraints.push_back({written});
            }
            for (const SymbolId id : symbols_of(written)) {
                const Symbol& symbol = solver_.system.symbols[id];
                if (symbol.role != Role::named) {
                    continue;
                }
                if (origin.is_mechanics()) {
                    of_mechanics_.insert(id);
                }
                if (origin.law == Law::non_negative && solver_.sizes.is_open_size(*relation)) {
                    sizes_.insert(id);
                }
                if (origin.is_mechanics() || (symbol.dimension != Dimension{} && symbol.span.in_script())) {
                    ids.insert(id);
                }
            }
        }
        std::vector<SymbolId> open(ids.begin(), ids.end());
        std::erase_if(open, [&](SymbolId id) {
            const Bounds range = stated.bounds_of(id);
            return std::count(varied.begin(), varied.end(), id) > 0 ||
                   (range.low && range.high && !sizes_.contains(id)) ||
                   std::count(solution_.scales.begin(), solution_.scales.end(), id) > 0;
        });
        std::stable_partition(open.begin(), open.end(), [&](SymbolId id) { return sizes_.contains(id); });
        return open;
    }

    /// Whether it has one value for each value of the objective, as a holding force that the script named has.
    [[nodiscard]] bool follows_objective(SymbolId id, const Branch& branch) const {
        const Expr own = solution_.resolve(branch, Expr::symbol(id));
        const Expr& gain = branch.state.objective;
        const std::vector<SymbolId> drivers = symbols_in(std::array{own, gain});
        for (const Region& region : branch.regions) {
            const auto is_inside = [&](SymbolId driver) { return region.witnesses[0].contains(driver); };
            if (gain.has_symbols() && std::all_of(drivers.begin(), drivers.end(), is_inside) &&
                region.unknowns.size() <= region.equations.size() + 1) {
                return true;
            }
        }
        if (symbols_of(own) != symbols_of(gain) || !gain.has_symbols()) {
            return false;
        }
        const SymbolId x = drivers[0];
        if (symbols_of(own).size() == 1 || !is_linear(own) || !is_linear(gain)) {
            return symbols_of(own).size() == 1;
        }
        return (own * coefficients(gain, x, 1)->back() - gain * coefficients(own, x, 1)->back()).is_number();
    }

    [[nodiscard]] std::optional<Number> value_at_extreme(SymbolId id) const {
        return extreme_.states.empty() ? std::nullopt : solution_.read(extreme_.states[0], Expr::symbol(id)).value;
    }

    /// Whether the extreme is another where the name has this value, if it can have it.
    [[nodiscard]] bool differs_at(SymbolId id, const Number& value, const Branch& branch) const {
        // Otherwise the scales would grow with it, and nothing would have changed.
        std::vector<Relation> pins{equation(Expr::symbol(id), value, {})};
        for (const SymbolId scale : solution_.scales) {
            pins.push_back(equation(Expr::symbol(scale), branch.at_witness(Expr::symbol(scale), 0), {}));
        }
        Relations relations = solution_.relations;
        for (const Relation& pin : pins) {
            relations.push_back(&pin);
        }
        Budget budget;
        Solution pinned(solver_.system, solver_.inliner, relations, budget, objective_);
        return !pinned.branches.empty() && best_of(extremes_of(pinned, way_), way_).value != extreme_.value;
    }

    [[nodiscard]] bool depends_on(SymbolId id, const Branch& branch) const {
        const Expr usual = branch.at_witness(solution_.resolve(branch, Expr::symbol(id)), 0);
        bool differs = false;
        const bool is_settled = within_share(share_for_each, [&] {
            for (const int decades : {0, 3, -3, 6}) {
                try {
                    differs =
                        differs || (usual.is_number() && differs_at(id, usual.value() * pow(10, decades), branch));
                } catch (const DomainError&) {
                    // The objective has no value there.
                }
            }
        });
        return differs || !is_settled;
    }

    [[nodiscard]] std::optional<FreeGiven> examine(SymbolId id, const Branch& branch) const {
        const bool is_trivial = !extreme_.value || extreme_.value->is_zero();
        const bool is_scale =
            is_trivial && of_mechanics_.contains(id) && solver_.sizes.is_scale(solution_.relations, {id});
        if (!is_scale && follows_objective(id, branch)) {
            return std::nullopt;
        }
        const auto value = value_at_extreme(id);
        if ((is_scale || !value) && !depends_on(id, branch)) {
            return std::nullopt;
        }
        const bool vanishes =
            !extreme_.is_reached && (is_trivial || (sizes_.contains(id) && (!value || value->is_zero())));
        return FreeGiven{id, is_scale || !extreme_.value || vanishes, value};
    }

    Solver& solver_;
    Solution& solution_;
    Expr objective_;
    const Extreme& extreme_;
    int way_;
    std::set<SymbolId> of_mechanics_;
    std::set<SymbolId> sizes_;
};

} // namespace

std::vector<FreeGiven> free_givens_of(Solver& solver, Solution& solution, const Expr& objective, const Extreme& extreme,
                                      int way, const std::vector<Expr>& chosen) {
    return Inquiry(solver, solution, objective, extreme, way).run(chosen);
}

} // namespace mech
