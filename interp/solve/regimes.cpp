#include "solve/regimes.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/factor.hpp"
#include "math/piecewise.hpp"
#include "math/primitive.hpp"
#include "math/rewrite.hpp"
#include "math/simplify.hpp"
#include "math/stationary.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::size_t scattered = 40;
constexpr std::size_t least_points = 8;
constexpr std::size_t most_deciders = 24;
constexpr std::size_t most_regimes = 6;
/// Past this size, switches are too many to be looked at one by one.
constexpr std::uint32_t small = 600;

bool holds_only(const Expr& e, const std::vector<SymbolId>& parameters) {
    const std::vector<SymbolId> ids = symbols_of(e);
    return !ids.empty() && std::all_of(ids.begin(), ids.end(), [&](SymbolId id) {
        return std::count(parameters.begin(), parameters.end(), id) > 0;
    });
}

/// Whether lines along the parameters must meet every part where it has another sign. They could all miss the disc in
/// which (a - 5)^2 + (b - 5)^2 - 1 is negative.
bool has_no_island(const Expr& decider) {
    const std::vector<SymbolId> ids = symbols_of(decider);
    if (ids.size() < 2) {
        return true;
    }
    if (decider.is(Op::product)) {
        return std::all_of(decider.operands().begin(), decider.operands().end(), has_no_island);
    }
    const Primitive* function = primitive_of(decider.op());
    if (decider.is(Op::power) || (function != nullptr && function->keeps_sign())) {
        return has_no_island(decider[0]);
    }
    const Expr above = as_quotient(decider).numerator;
    return std::any_of(ids.begin(), ids.end(), [&](SymbolId id) {
        const auto line = coefficients(above, id, 1);
        return line && line->size() == 2;
    });
}

Expr branch_of(const Expr& node, const Assignment& point) {
    return branch_at(node,
                     [&](const Expr& part) { return Evaluator([&](SymbolId id) { return point.at(id); })(part); });
}

/// Each switch of an integrand makes four cases, so only the first few are taken out.
Expr with_integrals_split(Expr e) {
    constexpr int most_rounds = 3;
    for (int round = 0; round < most_rounds && has_binder(e); ++round) {
        e = transform(
            e, [](const Expr& node) { return node.is(Op::integral) ? split_at_switch(node).value_or(node) : node; });
    }
    return e;
}

class Settler {
public:
    Settler(const Territory& territory, const std::vector<SymbolId>& parameters)
        : territory_(territory), parameters_(parameters), scatter_(territory.scatter(scattered)) {}

    Expr run(const Expr& e) {
        const Expr opened = open_peaks(e);
        has_peak_ = opened != e;
        if (scatter_.size() < least_points) {
            return opened.size() < small ? tidy(opened) : opened;
        }
        Expr general = opened.size() < small ? tidy(one_by_one(opened)) : opened;
        const std::vector<Expr> deciders =
            first_switch(general) ? deciders_of(general, parameters_) : std::vector<Expr>{};
        if (!first_switch(general) || !(has_peak_ || std::all_of(deciders.begin(), deciders.end(), has_no_island))) {
            return general;
        }
        const auto joined = by_regimes(general, deciders);
        return joined && (general.size() >= small || written_length(*joined) < written_length(general)) ? *joined
                                                                                                        : general;
    }

private:
    struct Witness {
        Assignment point;
        Number value;
    };

    [[nodiscard]] Expr tidy(const Expr& e) const { return simplified(e, territory_, parameters_); }

    /// Where a load stands just on a support, the place of a peak is a tie, and no formula is the wrong one.
    [[nodiscard]] std::vector<Assignment> points_for(const std::vector<Expr>& deciders) const {
        std::vector<Assignment> points = territory_.crossings(scatter_, deciders, !has_peak_);
        points.insert(points.begin(), scatter_.begin(), scatter_.end());
        return points;
    }

    [[nodiscard]] Expr one_by_one(const Expr& e) const {
        return transform(e, [&](const Expr& node) {
            if (!is_switch(node) || step_length(node) || !holds_only(node, parameters_)) {
                return node;
            }
            const std::vector<Expr> deciders = switch_arguments(node);
            const bool is_safe = has_peak_ || std::all_of(deciders.begin(), deciders.end(), has_no_island);
            return is_safe ? only_branch(node, points_for(deciders)).value_or(node) : node;
        });
    }

    static std::optional<Expr> only_branch(const Expr& node, const std::vector<Assignment>& points) {
        std::optional<Expr> branch;
        std::size_t count = 0;
        for (const Assignment& point : points) {
            if (const auto value = value_at(node, point)) {
                branch = branch ? branch : branch_of(node, point);
                if (value_at(*branch, point) != value) {
                    return std::nullopt;
                }
                ++count;
            }
        }
        return count >= least_points ? branch : std::nullopt;
    }

    static bool fits(const Expr& formula, const Witness& witness) {
        return value_at(formula, witness.point) == witness.value;
    }

    /// Adds the points to the witnesses, and a regime for each that has none yet. False if those are too many.
    bool visit(const Expr& e, const std::vector<Assignment>& points) {
        for (const Assignment& point : points) {
            const auto value = value_at(e, point);
            if (!value) {
                continue;
            }
            const Witness& witness = witnesses_.emplace_back(Witness{point, *value});
            if (std::none_of(regimes_.begin(), regimes_.end(),
                             [&](const Expr& regime) { return fits(regime, witness); })) {
                regimes_.push_back(tidy(on_branch_at(e, point)));
                if (regimes_.size() > most_regimes || !fits(regimes_.back(), witness)) {
                    return false;
                }
            }
        }
        return true;
    }

    std::optional<Expr> by_regimes(const Expr& e, std::vector<Expr> deciders) {
        if (!visit(e, points_for(deciders)) || witnesses_.size() < least_points) {
            return std::nullopt;
        }
        const std::vector<Expr> boundaries = boundaries_of_regimes();
        if (!visit(e, territory_.crossings(scatter_, boundaries, false))) {
            return std::nullopt;
        }
        const Expr& first = regimes_[0];
        for (const Expr& form : {first, abs(first), -abs(first), apply(Op::max, regimes_), apply(Op::min, regimes_)}) {
            if (std::all_of(witnesses_.begin(), witnesses_.end(),
                            [&](const Witness& witness) { return fits(form, witness); })) {
                return form;
            }
        }
        for (Expr& decider : deciders) {
            decider = tidy(on_branch_at(decider, witnesses_[0].point));
        }
        deciders.insert(deciders.begin(), boundaries.begin(), boundaries.end());
        return as_choices(regimes_, witnesses_, deciders);
    }

    /// Two regimes are equal where they meet, so a factor of their difference is zero there.
    [[nodiscard]] std::vector<Expr> boundaries_of_regimes() const {
        std::vector<Expr> boundaries;
        for (std::size_t i = 0; i < regimes_.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const Expr difference = factored(regimes_[i] - regimes_[j]).value_or(regimes_[i] - regimes_[j]);
                for (const Expr& factor : difference.factors()) {
                    if (factor.base().is(Op::sum) &&
                        std::count(boundaries.begin(), boundaries.end(), factor.base()) == 0) {
                        boundaries.push_back(factor.base());
                    }
                }
            }
        }
        return boundaries;
    }

    /// `if` one regime, `else if` the next. Nothing unless one decider tells each from those that come after it.
    static std::optional<Expr> as_choices(const std::vector<Expr>& regimes, const std::vector<Witness>& witnesses,
                                          const std::vector<Expr>& deciders) {
        if (regimes.size() == 1) {
            return regimes[0];
        }
        for (const Expr& regime : regimes) {
            std::vector<Expr> others = regimes;
            std::erase(others, regime);
            for (const Expr& decider : deciders) {
                for (const Expr& condition : {is_positive(decider), is_positive(-decider), is_non_negative(decider),
                                              is_non_negative(-decider)}) {
                    std::vector<Witness> rest;
                    const bool tells = std::all_of(witnesses.begin(), witnesses.end(), [&](const Witness& witness) {
                        if (value_at(condition, witness.point) == Number(1)) {
                            return fits(regime, witness);
                        }
                        rest.push_back(witness);
                        return std::any_of(others.begin(), others.end(),
                                           [&](const Expr& other) { return fits(other, witness); });
                    });
                    if (tells) {
                        const auto otherwise = as_choices(others, rest, deciders);
                        return otherwise ? std::optional(conditional(condition, regime, *otherwise)) : std::nullopt;
                    }
                }
            }
        }
        return std::nullopt;
    }

    const Territory& territory_;
    const std::vector<SymbolId>& parameters_;
    std::vector<Assignment> scatter_;
    bool has_peak_ = false;
    std::vector<Witness> witnesses_;
    std::vector<Expr> regimes_;
};

} // namespace

Expr on_branch_at(const Expr& e, const Assignment& point, bool only_turns) {
    std::unordered_map<Expr, Expr, ExprHash> seen;
    const std::function<Expr(const Expr&)> visit = [&](const Expr& node) -> Expr {
        if (!node.has_symbols() || node.is(Op::symbol)) {
            return node;
        }
        if (const auto found = seen.find(node); found != seen.end()) {
            return found->second;
        }
        // The branch that is not taken may be most of the formula.
        if (const Expr condition = node.is(Op::conditional) ? visit(node[0]) : node; condition.is_number()) {
            return seen.emplace(node, visit(node[condition.is_zero() ? 2 : 1])).first->second;
        }
        std::vector<Expr> operands;
        std::transform(node.operands().begin(), node.operands().end(), std::back_inserter(operands), visit);
        Expr result = rebuild(node, std::move(operands));
        // The builder may have taken a factor out of it.
        for (const Expr& part : std::vector(result.factors().begin(), result.factors().end())) {
            const std::vector<SymbolId> ids =
                is_switch(part) && (!only_turns || part.is(Op::turn)) ? symbols_of(part) : std::vector<SymbolId>{};
            if (!ids.empty() && std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return point.contains(id); })) {
                result = replace(result, part, branch_of(part, point));
            }
        }
        return seen.emplace(node, result).first->second;
    };
    return visit(e);
}

std::vector<Expr> deciders_of(const Expr& e, const std::vector<SymbolId>& parameters) {
    constexpr std::uint32_t longest = 80;
    std::vector<Expr> deciders;
    walk(e, [&](const Expr& node) {
        const bool is_small = std::all_of(node.operands().begin(), node.operands().end(),
                                          [](const Expr& part) { return part.size() < longest; });
        if (is_switch(node) && !step_length(node) && is_small) {
            for (const Expr& argument : switch_arguments(node)) {
                const Expr decider = looks_negative(argument) ? sum({-argument}) : argument;
                if (holds_only(decider, parameters) && std::count(deciders.begin(), deciders.end(), decider) == 0) {
                    deciders.push_back(decider);
                }
            }
        }
        return node.has_symbols();
    });
    std::stable_sort(deciders.begin(), deciders.end(),
                     [](const Expr& a, const Expr& b) { return a.size() < b.size(); });
    deciders.resize(std::min(deciders.size(), most_deciders));
    return deciders;
}

Expr without_special_cases(const Expr& e, const Assignment& home) {
    return transform(e, [&](const Expr& node) {
        if (!node.is(Op::conditional)) {
            return node;
        }
        if (node[1].is(Op::undefined) || node[2].is(Op::undefined)) {
            return node[node[1].is(Op::undefined) ? 2 : 1];
        }
        const std::vector<SymbolId> ids = symbols_of(node[0]);
        if (!node[0].is(Op::zero) ||
            !std::all_of(ids.begin(), ids.end(), [&](SymbolId id) { return home.contains(id); })) {
            return node;
        }
        const bool divides = (as_quotient(factored(node[2] * node[0][0]).value_or(node[2])).denominator !=
                              as_quotient(factored(node[2]).value_or(node[2])).denominator);
        return divides && value_at(node[0], home) == Number() ? node[2] : node;
    });
}

Expr simplified(const Expr& e, const Territory& territory, const std::vector<SymbolId>& parameters) {
    std::map<SymbolId, int> signs;
    for (const SymbolId id : parameters) {
        signs[id] = territory.sign_of(id);
    }
    return simplify(e, [&](SymbolId id) { return signs.contains(id) ? signs.at(id) : 0; });
}

Expr settled(const Expr& e, const Territory& territory, const std::vector<SymbolId>& parameters) {
    Expr general = simplified(with_integrals_split(e), territory, parameters);
    if (!first_switch(general) && open_peaks(general) == general) {
        return general;
    }
    return Settler(territory, parameters).run(general);
}

} // namespace mech
