#include "math/segments.hpp"

#include "math/calculus.hpp"
#include "math/collect.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace mech {
namespace {

constexpr double max_steps = 20'000;
constexpr std::size_t max_segments = 500'000;
/// A sum of more terms than this is cut term by term.
constexpr std::size_t few_terms = 12;

void merge_into(Roots& all, const Roots& more) {
    all.values.insert(all.values.end(), more.values.begin(), more.values.end());
    // What is zero throughout has no place where it changes sign.
    all.complete = all.complete && (more.complete || more.continuum) && !more.period;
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

class Surveyor {
public:
    explicit Surveyor(SymbolId x) : x_(x) {}

    std::vector<Segment> cut(Segment whole) {
        std::vector<Segment> done;
        std::vector<Segment> open{std::move(whole)};
        while (!open.empty()) {
            Segment segment = std::move(open.back());
            open.pop_back();
            std::vector<Segment> parts = cut_once(segment);
            if (parts.empty()) {
                done.push_back(std::move(segment));
            }
            std::move(parts.rbegin(), parts.rend(), std::back_inserter(open));
            if (open.size() + done.size() > max_segments) {
                throw LimitError("this function has too many steps");
            }
        }
        return done;
    }

    bool is_complete = true;

private:
    /// None if the segment is smooth.
    std::vector<Segment> cut_once(const Segment& segment) {
        if (const auto total = long_stepped_sum(segment.form)) {
            return put_back(segment.form, *total, cut_sum(total->terms(), segment));
        }
        const auto node = next_to_settle(segment.form);
        if (!node) {
            return {};
        }
        if (node->is(Op::integral)) {
            Segment opened = segment;
            opened.form = split_at_switch(*node).value();
            return put_back(segment.form, *node, {opened});
        }
        return put_back(segment.form, *node, branches_of(*node, segment));
    }

    /// An innermost switch, or an integral that hides one.
    [[nodiscard]] std::optional<Expr> next_to_settle(const Expr& form) const {
        if (!has_binder(form)) {
            return first_switch(form);
        }
        return find_node(form, [&](const Expr& node) {
            return (is_switch(node) || node.is(Op::integral)) && symbols_of(node) == std::vector{x_} &&
                   (is_switch(node) || split_at_switch(node));
        });
    }

    static std::vector<Segment> put_back(const Expr& form, const Expr& part, std::vector<Segment> pieces) {
        for (Segment& piece : pieces) {
            piece.form = fold_constants(replace(form, part, piece.form));
        }
        return pieces;
    }

    /// By halves, so that the work grows as n log n. Switch by switch over the whole sum, it would grow as n^2.
    std::vector<Segment> cut_sum(std::span<const Expr> terms, Segment range) {
        if (terms.size() == 1) {
            range.form = terms[0];
            return cut(std::move(range));
        }
        const std::vector<Segment> left = cut_sum(terms.first(terms.size() / 2), range);
        const std::vector<Segment> right = cut_sum(terms.subspan(terms.size() / 2), range);
        std::vector<Segment> merged;
        for (auto a = left.begin(), b = right.begin(); a != left.end() && b != right.end();) {
            Expr form = a->form + b->form;
            if (form.operands().size() > few_terms) {
                form = expand(form, form.operands().size()).value_or(form);
            }
            const auto by_place = a->to <=> b->to;
            const auto first_to_end = by_place == 0 ? a->holds_to <=> b->holds_to : by_place;
            const Segment& ending = std::is_lt(first_to_end) ? *a : *b;
            merged.push_back({range.from, ending.to, std::move(form), range.holds_from, ending.holds_to});
            range.from = ending.to;
            range.holds_from = !ending.holds_to;
            a += std::is_lteq(first_to_end) ? 1 : 0;
            b += std::is_gteq(first_to_end) ? 1 : 0;
        }
        return merged;
    }

    /// The expressions that are zero where a switch changes over.
    [[nodiscard]] std::vector<Expr> deciders_of(const Expr& node, const Number& from, const Number& to) const {
        const auto step = step_length(node);
        if (!step) {
            return switch_arguments(node);
        }
        const Interval steps = enclose(node[0] / *step, x_, {Interval::around(from).low, Interval::around(to).high});
        std::vector<Expr> deciders;
        if (steps.is_empty()) {
            return deciders;
        }
        if (!(steps.high - steps.low < max_steps && std::abs(steps.low) < 0x1p53)) {
            throw LimitError("this function has too many steps");
        }
        for (auto k = static_cast<std::int64_t>(std::ceil(steps.low)); static_cast<double>(k) <= steps.high; ++k) {
            deciders.push_back(node[0] - Number::integer(k) * *step);
        }
        return deciders;
    }

    /// An argument changes sign at its roots, but also at its own poles and jumps.
    std::vector<Number> cuts_of(const Expr& node, const Segment& segment) {
        Roots cuts = singular_points(node, x_, {segment.from, segment.to});
        cuts.values.insert(cuts.values.end(), {segment.from, segment.to});
        sort_distinct(cuts.values);
        const std::vector<Number> fences = cuts.values;
        for (std::size_t i = 1; i < fences.size(); ++i) {
            for (const Expr& decider : deciders_of(node, fences[i - 1], fences[i])) {
                merge_into(cuts, real_roots(decider, x_, {fences[i - 1], fences[i]}));
            }
        }
        is_complete = is_complete && cuts.complete;
        sort_distinct(cuts.values);
        return std::move(cuts.values);
    }

    static Expr branch_of(const Expr& node, const Number& at) {
        return branch_at(node, [&](const Expr& part) { return evaluate_at(part, at); });
    }

    /// Nothing if either side will do for the point.
    static std::optional<Expr> branch_at_cut(const Expr& node, const Number& cut) {
        if (node.is(Op::abs) || node.is(Op::min) || node.is(Op::max)) {
            if (try_evaluate_at(node, cut)) {
                return std::nullopt;
            }
        }
        try {
            return branch_of(node, cut);
        } catch (const LimitError&) {
            return std::nullopt;
        }
    }

    /// What a switch is equal to along a segment.
    std::vector<Segment> branches_of(const Expr& node, const Segment& segment) {
        if (segment.is_point()) {
            return {{segment.from, segment.to, branch_of(node, segment.from)}};
        }
        const std::vector<Number> cuts = cuts_of(node, segment);
        std::vector<Segment> branches;
        for (std::size_t i = 0; i < cuts.size(); ++i) {
            const bool is_last = i + 1 == cuts.size();
            std::optional<Segment> after;
            if (!is_last) {
                after = {cuts[i], cuts[i + 1], branch_of(node, (cuts[i] + cuts[i + 1]) / 2), false, false};
            }
            if ((i > 0 || segment.holds_from) && (!is_last || segment.holds_to)) {
                const std::optional<Expr> own = branch_at_cut(node, cuts[i]);
                if (after && (!own || *own == after->form)) {
                    after->holds_from = true;
                } else if (i > 0 && (!own || *own == branches.back().form)) {
                    branches.back().holds_to = true;
                } else {
                    branches.push_back({cuts[i], cuts[i], own.value()});
                }
            }
            if (after) {
                branches.push_back(std::move(*after));
            }
        }
        return branches;
    }

    SymbolId x_;
};

/// An integral bends where one of its limits passes a break in its integrand.
Roots breaks_at_limits(const Expr& integral, SymbolId x, const Bounds& range) {
    Roots breaks;
    for (const Expr& limit : {integral[2], integral[3]}) {
        const Expr integrand = substitute(integral[0], integral[1].id(), limit, Substitution::Constants::numeric);
        if (symbols_of(integrand) != std::vector{x}) {
            continue;
        }
        if (!range.low || !range.high) {
            breaks.complete = breaks.complete && !first_switch(integrand);
            merge_into(breaks, singular_points(integrand, x, range));
            continue;
        }
        const Survey survey = smooth_segments(integrand, x, *range.low, *range.high);
        breaks.complete = breaks.complete && survey.is_complete;
        for (const Segment& segment : survey.segments) {
            breaks.values.push_back(segment.to);
            merge_into(breaks, singular_points(segment.form, x, {segment.from, segment.to}));
        }
    }
    return breaks;
}

} // namespace

Survey smooth_segments(const Expr& e, SymbolId x, const Number& from, const Number& to) {
    Surveyor surveyor(x);
    std::vector<Segment> segments = surveyor.cut({from, to, e});
    return {std::move(segments), surveyor.is_complete};
}

Roots singular_points(const Expr& form, SymbolId x, const Bounds& range) {
    Roots points;
    std::unordered_set<Expr, ExprHash> seen;
    walk(form, [&](const Expr& node) {
        if (!node.may_contain(x)) {
            return false;
        }
        if (node.is(Op::integral)) {
            merge_into(points, breaks_at_limits(node, x, range));
        }
        for (const Expr& edge : edges_of(node)) {
            if (contains(edge, x) && seen.insert(edge).second) {
                merge_into(points, real_roots(edge, x, range));
            }
        }
        return !node.is_binder();
    });
    sort_distinct(points.values);
    return points;
}

Number point_inside(const Bounds& range) {
    const Number share = Number::ratio(431, 1009);
    if (range.low && range.high) {
        return *range.low + (*range.high - *range.low) * share;
    }
    const Number edge = range.low.value_or(range.high.value_or(0));
    return edge + (edge.is_zero() ? Number(1) : abs(edge)) * (range.high ? -share : share);
}

} // namespace mech
