#include "solve/sizes.hpp"

#include "math/collect.hpp"
#include "solve/scaling.hpp"

#include <algorithm>
#include <set>

namespace mech {

bool Sizes::is_open_size(const Relation& relation) const {
    if (relation.origin.law != Law::non_negative || !inliner_(relation).is(Op::non_negative)) {
        return false;
    }
    // A coefficient of friction may well be zero. In a problem of plain numbers, only its field tells it from a weight.
    const std::vector<SymbolId> ids = symbols_of(relation.expression);
    return std::any_of(ids.begin(), ids.end(), [&](SymbolId id) {
        const Symbol& symbol = system_.symbols[id];
        const FieldSpec* spec = symbol.field.spec;
        return !symbol.dimension.is_plain() ||
               (spec != nullptr && spec->dimension != nullptr && !spec->dimension().is_plain());
    });
}

std::vector<Expr> Sizes::written(const Relations& relations) const {
    std::vector<Expr> rows;
    rows.reserve(relations.size());
    for (const Relation* relation : relations) {
        rows.push_back(inliner_(*relation));
    }
    return rows;
}

const Relations& Sizes::open_sizes(const Relations& relations) {
    if (const auto known = open_sizes_.find(relations); known != open_sizes_.end()) {
        return known->second;
    }
    Relations open;
    Relations stated;
    for (const Relation* relation : relations) {
        if (is_open_size(*relation)) {
            open.push_back(relation);
        } else if (relation->is_equation && relation->origin.law == Law::stated && is_linear(inliner_(*relation))) {
            stated.push_back(relation);
        }
    }
    if (!open.empty() && !stated.empty()) {
        Solution own(system_, inliner_, stated, budget_);
        std::erase_if(open, [&](const Relation* size) {
            return !own.branches.empty() && own.resolve(own.branches[0], size->expression[0]).is_number();
        });
    }
    return open_sizes_.emplace(relations, std::move(open)).first->second;
}

Relations Sizes::strict_limits(const Relations& relations, const std::vector<Expr>& asked) {
    std::set<std::vector<SymbolId>> wanted;
    for (const Expr& e : asked) {
        if (const Expr item = inliner_(e); is_linear(item)) {
            wanted.insert(symbols_of(item));
        }
    }
    Relations limits;
    for (const Relation* size : open_sizes(relations)) {
        if (wanted.contains(symbols_of(inliner_(*size)))) {
            continue;
        }
        const PartRef& owner = size->origin.subject;
        const Origin origin =
            precondition(Law::non_negative, size->origin.span, owner,
                         "a weight or a size of `" + system_.name_of(owner) + "` would have to be zero");
        limits.push_back(
            &strict_.try_emplace(size, Relation{is_positive(size->expression[0]), false, origin}).first->second);
    }
    return limits;
}

bool Sizes::is_scale(const Relations& relations, const std::vector<SymbolId>& ids) const {
    const Scalings scalings(written(relations), {}, budget_);
    return std::any_of(ids.begin(), ids.end(), [&](SymbolId id) { return scalings.of(id).has_value(); });
}

bool Sizes::limit_a_scale(const Relations& relations, const Relations& limits) {
    auto key = std::pair(relations, limits);
    const auto known = scale_verdicts_.find(key);
    if (known != scale_verdicts_.end()) {
        return known->second;
    }
    const bool verdict = is_scale(relations, symbols_in(written(limits)));
    return scale_verdicts_.emplace(std::move(key), verdict).first->second;
}

/// In `P / W` it is `W` that sets the scale, and `P` may have either sign.
std::vector<SymbolId> Sizes::scale_candidates(const Relations& relations, const std::vector<Expr>& invariants) const {
    std::set<SymbolId> named;
    for (const Relation* relation : relations) {
        if (relation->origin.is_balance()) {
            const std::vector<SymbolId> ids = symbols_of(inliner_(*relation));
            std::copy_if(ids.begin(), ids.end(), std::inserter(named, named.end()),
                         [&](SymbolId id) { return system_.symbols[id].role == Role::named; });
        }
    }
    std::vector<SymbolId> candidates(named.begin(), named.end());
    const auto place = [&](SymbolId id) {
        const bool is_above = std::any_of(invariants.begin(), invariants.end(),
                                          [&](const Expr& e) { return contains(as_quotient(e).numerator, id); });
        return std::pair(is_above, system_.symbols[id].span.begin);
    };
    std::stable_sort(candidates.begin(), candidates.end(), [&](SymbolId a, SymbolId b) { return place(a) < place(b); });
    return candidates;
}

Relations Sizes::scale_limits(const Relations& relations, const std::vector<Expr>& invariants) {
    std::vector<Expr> fixed;
    fixed.reserve(invariants.size());
    for (const Expr& e : invariants) {
        fixed.push_back(inliner_(e));
    }
    const std::vector<SymbolId> candidates = scale_candidates(relations, fixed);
    Relations limits;
    if (candidates.empty()) {
        return limits;
    }
    const std::vector<Expr> rows = written(relations);
    Scalings scalings(rows, fixed, budget_);
    for (const Expr& row : rows) {
        if (const auto id = kept_positive(row); id && scalings.of(*id)) {
            scalings.fix(*id);
        }
    }
    for (const SymbolId id : candidates) {
        if (scalings.of(id)) {
            scalings.fix(id);
            const Symbol& symbol = system_.symbols[id];
            const Origin origin = precondition(Law::non_negative, symbol.span, std::nullopt,
                                               "`" + symbol.name + "` is taken as positive");
            limits.push_back(
                &scales_.try_emplace(id, Relation{is_positive(Expr::symbol(id)), false, origin}).first->second);
        }
    }
    return limits;
}

std::vector<SymbolId> Sizes::assumed_in(const Relations& relations) const {
    std::vector<SymbolId> ids;
    for (const auto& [id, limit] : scales_) {
        if (std::find(relations.rbegin(), relations.rend(), &limit) != relations.rend()) {
            ids.push_back(id);
        }
    }
    return ids;
}

} // namespace mech
