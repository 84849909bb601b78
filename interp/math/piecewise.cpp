#include "math/piecewise.hpp"

#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/interval.hpp"
#include "math/rewrite.hpp"
#include "math/roots.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

constexpr std::size_t max_steps = 20'000;
constexpr std::size_t max_segments = 500'000;
/// A sum of more terms than this is cut term by term.
constexpr std::size_t few_terms = 12;
/// Spent beforehand, since every pair of a long `max` would fill the memory.
constexpr std::size_t steps_per_rivalry = 200;

/// A floor or a turn steps where its operand passes a multiple of this.
std::optional<Number> step_length(const Expr& e) {
    if (e.is(Op::floor)) {
        return Number(1);
    }
    return e.is(Op::turn) ? std::optional(Number::pi() * 2) : std::nullopt;
}

std::vector<Number> cuts_of(const Expr& node, SymbolId x, const Segment& segment) {
    std::vector<Expr> arguments = switch_arguments(node);
    if (const auto step = step_length(node)) {
        const Interval steps = enclose(node[0] / *step, x, {segment.from.to_double(), segment.to.to_double()});
        if (!(steps.high - steps.low < static_cast<double>(max_steps))) {
            throw LimitError("this function has too many steps");
        }
        arguments.clear();
        for (auto k = static_cast<std::int64_t>(std::ceil(steps.low)); static_cast<double>(k) <= steps.high; ++k) {
            arguments.push_back(node[0] - Number::integer(k) * *step);
        }
    }
    std::vector<Number> cuts{segment.from, segment.to};
    for (const Expr& argument : arguments) {
        const Roots roots = real_roots(argument, x, {segment.from, segment.to});
        cuts.insert(cuts.end(), roots.values.begin(), roots.values.end());
    }
    sort_distinct(cuts);
    return cuts;
}

/// The first sum that has many terms with a switch in them, as the moment of a beam with many loads has.
std::optional<Expr> long_stepped_sum(const Expr& e) {
    std::optional<Expr> found;
    walk(e, [&](const Expr& node) {
        if (!found && node.is(Op::sum) && node.operands().size() > few_terms &&
            std::count_if(node.operands().begin(), node.operands().end(), [](const Expr& term) {
                return first_switch(term).has_value();
            }) > std::ptrdiff_t{few_terms}) {
            found = node;
        }
        return !found && node.has_symbols() && node.size() > few_terms && !node.is_binder();
    });
    return found;
}

/// By halves, so that the work grows as n log n. Switch by switch over the whole sum, it would grow as n^2.
std::vector<Segment> segments_of_sum(std::span<const Expr> terms, SymbolId x, const Number& from, const Number& to) {
    if (terms.size() == 1) {
        return smooth_segments(terms[0], x, from, to);
    }
    const std::vector<Segment> left = segments_of_sum(terms.first(terms.size() / 2), x, from, to);
    const std::vector<Segment> right = segments_of_sum(terms.subspan(terms.size() / 2), x, from, to);
    std::vector<Segment> merged;
    for (auto a = left.begin(), b = right.begin(); a != left.end() && b != right.end();) {
        Expr form = a->form + b->form;
        if (form.operands().size() > few_terms) {
            form = expand(form, form.operands().size()).value_or(form);
        }
        const auto first_to_end = a->to <=> b->to;
        merged.push_back(
            {merged.empty() ? from : merged.back().to, std::is_lt(first_to_end) ? a->to : b->to, std::move(form)});
        a += std::is_lteq(first_to_end) ? 1 : 0;
        b += std::is_gteq(first_to_end) ? 1 : 0;
    }
    return merged;
}

} // namespace

bool is_switch(const Expr& e) {
    return e.op() >= Op::abs && e.op() <= Op::zero;
}

std::vector<Expr> switch_arguments(const Expr& e) {
    if (!e.is(Op::min) && !e.is(Op::max)) {
        return {e[0]};
    }
    Allowance::spend(steps_per_rivalry * e.operands().size() * e.operands().size());
    std::vector<Expr> differences;
    for (std::size_t i = 0; i < e.operands().size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            differences.push_back(e[i] - e[j]);
        }
    }
    return differences;
}

std::vector<Case> cases_of(const Expr& node, const Interval& range) {
    const Expr& x = node[0];
    std::vector<Case> cases;
    if (const auto step = step_length(node)) {
        constexpr double most_steps = 200;
        const double first = std::floor(range.low / step->to_double());
        const double last = std::floor(range.high / step->to_double());
        for (int k = 0; last - first < most_steps && std::abs(first) < 1e15 && first + k <= last; ++k) {
            const Number whole = Number::integer(static_cast<std::int64_t>(first) + k);
            cases.push_back({apply(Op::all, {is_non_negative(x - whole * *step), is_positive((whole + 1) * *step - x)}),
                             node.is(Op::floor) ? whole : x - whole * *step});
        }
    } else if (node.is(Op::min) || node.is(Op::max)) {
        Allowance::spend(steps_per_rivalry * node.operands().size() * node.operands().size());
        for (const Expr& winner : node.operands()) {
            std::vector<Expr> wins;
            for (const Expr& rival : node.operands()) {
                wins.push_back(is_non_negative(node.is(Op::max) ? winner - rival : rival - winner));
            }
            cases.push_back({apply(Op::all, std::move(wins)), winner});
        }
    } else if (node.is(Op::abs)) {
        cases = {{is_non_negative(x), x}, {is_non_negative(-x), -x}};
    } else if (node.is(Op::sign)) {
        cases = {{is_positive(x), 1}, {is_positive(-x), -1}, {equals_zero(x), 0}};
    } else {
        cases = {{node, 1}, {negation(node), 0}};
    }
    return cases;
}

Expr branch_at(const Expr& node, const std::function<Number(const Expr&)>& value_of) {
    try {
        if (node.is(Op::abs)) {
            return value_of(node[0]).sign() < 0 ? -node[0] : node[0];
        }
        const Number value = value_of(node);
        if (node.is(Op::min) || node.is(Op::max)) {
            return *std::find_if(node.operands().begin(), node.operands().end(),
                                 [&](const Expr& rival) { return value_of(rival) == value; });
        }
        return node.is(Op::turn) ? node[0] - Expr(floor(value_of(node[0]) / (Number::pi() * 2)) * 2) * Expr::pi()
                                 : Expr(value);
    } catch (const DomainError& error) {
        return Expr::undefined(error.what());
    }
}

std::optional<Expr> first_switch(const Expr& e) {
    std::optional<Expr> found;
    walk(e, [&](const Expr& node) {
        if (!found && is_switch(node) && node.has_symbols()) {
            for (const Expr& operand : node.operands()) {
                found = found ? found : first_switch(operand);
            }
            found = found ? found : node;
        }
        return !found && node.has_symbols() && !node.is_binder();
    });
    return found;
}

std::vector<Segment> smooth_segments(const Expr& e, SymbolId x, const Number& from, const Number& to) {
    std::vector<Segment> done;
    std::vector<Segment> open{{from, to, e}};
    while (!open.empty()) {
        const Segment segment = std::move(open.back());
        open.pop_back();
        if (const auto total = long_stepped_sum(segment.form)) {
            const std::vector<Segment> pieces = segments_of_sum(total->terms(), x, segment.from, segment.to);
            for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
                open.push_back({piece->from, piece->to, fold_constants(replace(segment.form, *total, piece->form))});
            }
            continue;
        }
        const auto node = first_switch(segment.form);
        if (!node) {
            done.push_back(segment);
            continue;
        }
        const std::vector<Number> cuts = cuts_of(*node, x, segment);
        for (std::size_t i = cuts.size(); i-- > 1;) {
            const Expr branch =
                branch_at(*node, [&](const Expr& part) { return evaluate_at(part, (cuts[i - 1] + cuts[i]) / 2); });
            open.push_back({cuts[i - 1], cuts[i], fold_constants(replace(segment.form, *node, branch))});
        }
        if (open.size() + done.size() > max_segments) {
            throw LimitError("this function has too many steps");
        }
    }
    return done;
}

} // namespace mech
