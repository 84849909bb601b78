#include "solve/provisos.hpp"

#include "math/collect.hpp"
#include "math/rewrite.hpp"

#include <algorithm>

namespace mech {
namespace {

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
    const auto margins = condition_for(deciders, proviso.example, right, wrong);
    const auto is_compound = [](const Expr& margin) { return symbols_of(margin).size() > 1 || margin.is(Op::sum); };
    if (margins && std::count_if(margins->begin(), margins->end(), is_compound) <= std::ptrdiff_t{most_margins}) {
        proviso.margins = *margins;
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
            probes, home, {Subject::root, i}, [&](const Probe& probe) { return has_roots(probe) && value_at(formulas[i], probe.point); },
            [&](const Probe& probe) { return probe.refutes(formulas[i]); }));
    }
    add(proviso_where(probes, home, {Subject::completeness}, has_roots, [&](const Probe& probe) { return probe.escapes(formulas); }));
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
