#include "solve/provisos.hpp"

#include "math/collect.hpp"
#include "math/factor.hpp"
#include "math/rewrite.hpp"

#include <algorithm>

namespace mech {
namespace {

/// A decider with a sign, and the points at which it is positive.
struct Test {
    Expr margin;
    std::vector<bool> keeps_right;
    std::vector<bool> keeps_wrong;

    [[nodiscard]] bool is_sign() const { return margin.factors().size() == 1 && margin.factors()[0].is(Op::symbol); }
};

using Tests = std::vector<const Test*>;

/// How many of the right points, or of the wrong ones, pass them all.
std::size_t kept(const Tests& tests, std::vector<bool> Test::*points, std::size_t count) {
    std::size_t passed = 0;
    for (std::size_t i = 0; i < count; ++i) {
        passed +=
            std::all_of(tests.begin(), tests.end(), [&](const Test* test) { return (test->*points)[i]; }) ? 1U : 0U;
    }
    return passed;
}

/// Drops each in turn that the others can do without.
Tests pruned(const Tests& order, std::size_t wrong_count) {
    Tests chosen = order;
    for (const Test* test : order) {
        Tests rest = chosen;
        std::erase(rest, test);
        chosen = kept(rest, &Test::keeps_wrong, wrong_count) == 0 ? rest : chosen;
    }
    return {chosen.rbegin(), chosen.rend()};
}

/// A few deciders, each with the sign that it has at `home`, that together rule out all of the wrong points. They keep
/// all of the right ones if they can, and failing that are plain signs if those will do. None if there are no such.
std::vector<Expr> condition_for(const std::vector<Expr>& deciders, const Assignment& home,
                                const std::vector<Assignment>& right, const std::vector<Assignment>& wrong) {
    std::vector<Test> tests;
    for (const Expr& decider : deciders) {
        if (const int sign = value_at(decider, home).value_or(0).sign(); sign != 0) {
            Test& test = tests.emplace_back(Test{sum({sign * decider})});
            const auto passes = [&](const Assignment& point) {
                return value_at(test.margin, point).value_or(0).sign() > 0;
            };
            std::transform(right.begin(), right.end(), std::back_inserter(test.keeps_right), passes);
            std::transform(wrong.begin(), wrong.end(), std::back_inserter(test.keeps_wrong), passes);
        }
    }
    Tests order;
    std::transform(tests.begin(), tests.end(), std::back_inserter(order), [](const Test& test) { return &test; });
    if (kept(order, &Test::keeps_wrong, wrong.size()) > 0) {
        return {};
    }
    const auto worth = [&](const Test* test) {
        return std::pair(kept({test}, &Test::keeps_right, right.size()),
                         -static_cast<int>(written_length(test->margin)));
    };
    std::stable_sort(order.begin(), order.end(), [&](const Test* a, const Test* b) { return worth(a) < worth(b); });
    Tests chosen = pruned(order, wrong.size());
    std::stable_partition(order.begin(), order.end(), [](const Test* test) { return !test->is_sign(); });
    const Tests plain = pruned(order, wrong.size());
    const bool are_signs = std::all_of(plain.begin(), plain.end(), [](const Test* test) { return test->is_sign(); });
    const bool is_exact = kept(chosen, &Test::keeps_right, right.size()) == right.size();
    const bool is_short = chosen.size() <= 2 && std::all_of(chosen.begin(), chosen.end(),
                                                            [](const Test* test) { return test->margin.size() < 12; });
    chosen = is_exact && (is_short || !are_signs) ? chosen : plain;
    std::vector<Expr> margins;
    std::transform(chosen.begin(), chosen.end(), std::back_inserter(margins),
                   [](const Test* test) { return test->margin; });
    return margins;
}

/// Nothing if it is right at every probe.
std::optional<Proviso> proviso_where(const Probes& probes, const Assignment& home, const Proviso& blank,
                                     const std::function<bool(const Probe&)>& is_right,
                                     const std::function<bool(const Probe&)>& is_wrong) {
    std::vector<Assignment> right;
    std::vector<Assignment> wrong;
    for (const Probe& probe : probes.all) {
        if (is_wrong(probe)) {
            wrong.push_back(probe.point);
        } else if (is_right(probe)) {
            right.push_back(probe.point);
        }
    }
    if (wrong.empty()) {
        return std::nullopt;
    }
    Proviso proviso = blank;
    const bool is_home_wrong = std::find(wrong.begin(), wrong.end(), home) != wrong.end();
    const auto is_positive = [](const Assignment& point) {
        return std::all_of(point.begin(), point.end(), [](const auto& entry) { return entry.second.sign() > 0; });
    };
    const auto plain = std::find_if(right.begin(), right.end(), is_positive);
    proviso.example = !is_home_wrong || right.empty() ? home : (plain != right.end() ? *plain : right[0]);
    std::vector<Expr> deciders = probes.deciders;
    for (const auto& [id, value] : home) {
        deciders.push_back(Expr::symbol(id));
    }
    constexpr std::size_t most_margins = 3;
    const std::vector<Expr> margins = condition_for(deciders, proviso.example, right, wrong);
    const auto is_compound = [](const Expr& margin) { return symbols_of(margin).size() > 1 || margin.is(Op::sum); };
    if (std::count_if(margins.begin(), margins.end(), is_compound) <= std::ptrdiff_t{most_margins}) {
        proviso.margins = margins;
    }
    return proviso;
}

} // namespace

std::vector<Proviso> provisos_for(const std::vector<Expr>& formulas, const Probes& probes, const Assignment& home) {
    using Subject = Proviso::Subject;
    if (probes.is_cut_short) {
        return {{Subject::answer, 0, {}, home}};
    }
    std::vector<Proviso> provisos;
    const auto add = [&](const std::optional<Proviso>& proviso) {
        if (proviso) {
            provisos.push_back(*proviso);
        }
    };
    const auto has_roots = [](const Probe& probe) { return !probe.roots.empty(); };
    if (formulas.size() == 1) {
        add(proviso_where(probes, home, {}, has_roots, [&](const Probe& probe) { return !probe.confirms(formulas); }));
        return provisos;
    }
    for (std::size_t i = 0; i < formulas.size(); ++i) {
        add(proviso_where(
            probes, home, {Subject::root, i},
            [&](const Probe& probe) { return has_roots(probe) && value_at(formulas[i], probe.point); },
            [&](const Probe& probe) { return probe.refutes(formulas[i]); }));
    }
    add(proviso_where(probes, home, {Subject::completeness}, has_roots,
                      [&](const Probe& probe) { return probe.escapes(formulas); }));
    return provisos;
}

std::vector<Expr> wider_forms(const Expr& formula) {
    std::vector<Expr> forms;
    const auto angle = find_node(formula, [](const Expr& node) { return node.is(Op::atan); });
    if (angle) {
        const auto [y, x] = as_quotient((*angle)[0]);
        for (const int way : {1, -1}) {
            // The builder takes a minus sign out of atan, and the opposite of an angle of half a turn is another.
            for (const int mirror : {1, -1}) {
                const Expr full = mirror * apply(Op::atan2, {mirror * way * y, way * x});
                forms.push_back(replace(formula, *angle, full));
                forms.push_back(full);
            }
        }
    }
    forms.insert(forms.end(), {abs(formula), -abs(formula)});
    return forms;
}

} // namespace mech
