#include "solve/elimination.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/primitive.hpp"
#include "math/rearrange.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"
#include "solve/draws.hpp"

#include <algorithm>
#include <map>

namespace mech {
namespace {

constexpr std::size_t max_candidates = 400;

struct Sheet {
    std::vector<Expr> equations;
    Expr target;
    std::optional<Expr> objective;
    Candidate way; ///< How it came to this.
};

/// Zero for every value of its symbols, though it may not look it.
bool vanishes(const Expr& e) {
    if (e.is_number()) {
        return e.is_zero();
    }
    const auto is_zero_at = [&](std::uint32_t seed) {
        try {
            return Evaluator([&](SymbolId id) {
                       return Number::ratio(static_cast<std::int64_t>(Draws(id * 13U + seed).between(2e5, 9e5)),
                                            1'000'003);
                   })(e)
                .is_zero();
        } catch (const DomainError&) {
            return false;
        }
    };
    return !first_switch(e) && is_zero_at(1) && is_zero_at(2);
}

Expr shortened(const Expr& e) {
    constexpr std::uint32_t worth_trying = 12;
    const auto form = e.size() > worth_trying ? factored(e) : std::nullopt;
    return form && written_length(*form) < written_length(e) ? *form : e;
}

/// Undoing a root, a magnitude or an inverse sine gives a value of `x` even where that function could not be equal to
/// what the equation asks of it.
std::vector<Expr> range_conditions(const Expr& equation, SymbolId x) {
    constexpr SymbolId letter = 0xE0000000;
    std::vector<Expr> conditions;
    walk(equation, [&](const Expr& node) {
        const bool is_root = node.is(Op::power) && node[1].is_number() && !node[1].value().is_integer();
        const bool is_size = is_root || node.is(Op::abs);
        const Primitive* function = primitive_of(node.op());
        const bool has_least = function != nullptr && function->least != nullptr;
        const bool has_greatest = function != nullptr && function->greatest != nullptr;
        const auto line = (is_size || has_least || has_greatest) && contains(node, x)
                              ? coefficients(replace(equation, node, Expr::symbol(letter)), letter, 1)
                              : std::nullopt;
        if (line && line->size() == 2) {
            const Expr value = -line->front() / line->back();
            if (is_size || has_least) {
                conditions.push_back(is_non_negative(is_size ? value : value - function->least()));
            }
            if (has_greatest) {
                conditions.push_back(is_non_negative(function->greatest() - value));
            }
        }
        return node.may_contain(x);
    });
    return conditions;
}

class Eliminator {
public:
    Eliminator(const std::set<SymbolId>& parameters, Budget& budget) : parameters_(parameters), budget_(budget) {}

    std::vector<Candidate> run(Sheet start) {
        for (open_.push_back(std::move(start)); !open_.empty() && found_.size() < max_candidates;) {
            Sheet sheet = std::move(open_.back());
            open_.pop_back();
            advance(sheet);
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] std::vector<SymbolId> unknowns_of(const Expr& e) const {
        std::vector<SymbolId> ids = symbols_of(e);
        std::erase_if(ids, [&](SymbolId id) { return parameters_.contains(id); });
        return ids;
    }

    /// An optimum may lie just where an angle can no longer make up the difference.
    [[nodiscard]] bool soaks_up(const Expr& e, SymbolId id, const Sheet& sheet) const {
        const Expr slope = differentiate(e, id);
        return !vanishes(slope) && (!sheet.objective || unknowns_of(slope).empty());
    }

    /// An equation with an unknown of its own only defines that unknown.
    void drop_idle_equations(Sheet& sheet) const {
        for (std::size_t before = 0; before != sheet.equations.size();) {
            before = sheet.equations.size();
            std::map<SymbolId, int> uses;
            for (const Expr& e : sheet.equations) {
                for (const SymbolId id : unknowns_of(e)) {
                    uses[id] += contains(sheet.target, id) || contains(sheet.objective.value_or(0), id) ? 2 : 1;
                }
                budget_.spend(std::min<std::size_t>(e.size(), 2000));
            }
            std::erase_if(sheet.equations, [&](const Expr& e) {
                const std::vector<SymbolId> ids = unknowns_of(e);
                return ids.empty() || std::any_of(ids.begin(), ids.end(),
                                                  [&](SymbolId id) { return uses[id] == 1 && soaks_up(e, id, sheet); });
            });
        }
    }

    void advance(Sheet& sheet) {
        if (unknowns_of(sheet.target).empty()) {
            if (!sheet.target.is(Op::undefined)) {
                sheet.way.formula = sheet.target;
                found_.push_back(std::move(sheet.way));
            }
            return;
        }
        drop_idle_equations(sheet);
        if (eliminate_one(sheet) || split_one(sheet)) {
            return;
        }
        // What is left may cancel; and at a smooth optimum, every slope is zero.
        const Expr cancelled = factored(sheet.target).value_or(sheet.target);
        if (unknowns_of(cancelled).empty()) {
            open_.push_back({{}, cancelled, {}, sheet.way});
        } else if (sheet.objective && sheet.equations.empty()) {
            for (const SymbolId id : unknowns_of(*sheet.objective)) {
                sheet.equations.push_back(differentiate(*sheet.objective, id));
            }
            open_.push_back({sheet.equations, sheet.target, {}, sheet.way});
        }
    }

    /// The equation with the fewest unknowns goes first. Where two would do, the one with a parameter does.
    bool eliminate_one(const Sheet& sheet) {
        std::vector<std::tuple<bool, std::size_t, bool, std::size_t, std::size_t, SymbolId>> moves;
        for (std::size_t i = 0; i < sheet.equations.size(); ++i) {
            const Expr& e = sheet.equations[i];
            const std::vector<SymbolId> ids = unknowns_of(e);
            for (const SymbolId id : ids) {
                const auto line = coefficients(e, id, 1);
                const bool is_buried = std::any_of(sheet.equations.begin(), sheet.equations.end(),
                                                   [&](const Expr& other) { return !coefficients(other, id, 1); });
                const std::size_t cost = line ? line->back().size() + (unknowns_of(line->back()).empty() ? 0U : 1000U) +
                                                    (is_buried ? 2000U : 0U)
                                              : 10000;
                moves.emplace_back(cost >= 1000 && ids.size() > 1, ids.size(), ids.size() == symbols_of(e).size(),
                                   cost + e.size(), i, id);
            }
        }
        std::sort(moves.begin(), moves.end());
        for (const auto& move : moves) {
            const std::size_t row = std::get<4>(move);
            if (const auto values = solutions_of(sheet.equations[row], std::get<5>(move))) {
                for (auto value = values->rbegin(); value != values->rend(); ++value) {
                    open_.push_back(with(sheet, row, std::get<5>(move), shortened(*value)));
                }
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] std::optional<std::vector<Expr>> solutions_of(const Expr& e, SymbolId x) const {
        budget_.spend(std::size_t{e.size()} * 20);
        if (vanishes(differentiate(e, x))) {
            return std::nullopt;
        }
        if (auto formulas = rearrange(e, x); formulas || symbols_of(e).size() > 1) {
            return formulas;
        }
        // With no parameter in it, a number will do.
        const Roots roots = real_roots(fold_constants(e), x, {});
        return std::vector<Expr>(roots.values.begin(), roots.values.end());
    }

    static Sheet with(const Sheet& sheet, std::size_t row, SymbolId x, const Expr& value) {
        Sheet next{{}, substitute(sheet.target, x, value), {}, sheet.way};
        next.way.solved.emplace_back(x, value);
        next.way.is_only_root = next.way.is_only_root && coefficients(sheet.equations[row], x, 1);
        const std::vector<Expr> ranges = range_conditions(sheet.equations[row], x);
        next.way.conditions.insert(next.way.conditions.end(), ranges.begin(), ranges.end());
        for (std::size_t i = 0; i < sheet.equations.size(); ++i) {
            if (i != row) {
                next.equations.push_back(substitute(sheet.equations[i], x, value));
            }
        }
        next.objective = sheet.objective ? std::optional(substitute(*sheet.objective, x, value)) : std::nullopt;
        return next;
    }

    bool split_one(const Sheet& sheet) {
        std::vector<Expr> subjects = sheet.equations;
        subjects.push_back(sheet.objective.value_or(0));
        for (const Expr& e : subjects) {
            const auto node =
                find_node(e, [&](const Expr& part) { return is_switch(part) && !unknowns_of(part).empty(); });
            for (const Case& each : node ? cases_of(*node, {-7, 7}) : std::vector<Case>{}) {
                Sheet& next = open_.emplace_back(sheet);
                next.way.conditions.push_back(each.condition);
                next.way.is_only_root = false;
                for (Expr& equation : next.equations) {
                    equation = replace(equation, *node, each.value);
                }
                next.objective =
                    next.objective ? std::optional(replace(*next.objective, *node, each.value)) : std::nullopt;
            }
            if (node) {
                return true;
            }
        }
        return false;
    }

    const std::set<SymbolId>& parameters_;
    Budget& budget_;
    std::vector<Sheet> open_;
    std::vector<Candidate> found_;
};

} // namespace

std::vector<Candidate> candidate_formulas(const SymbolicProblem& problem, Budget& budget) {
    return Eliminator(problem.parameters, budget).run({problem.equations, problem.target, problem.objective});
}

} // namespace mech
