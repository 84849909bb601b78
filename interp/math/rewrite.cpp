#include "math/rewrite.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <unordered_set>

namespace mech {
namespace {

/// Below this size, visiting a shared part again is cheaper than remembering it.
constexpr std::uint32_t worth_remembering = 24;

constexpr std::size_t steps_per_visit = 8;

class Visited {
public:
    explicit Visited(const Expr& root) : root_(root) {}

    bool is_first_visit(const Expr& e) {
        if (e.size() < worth_remembering || &e == &root_) {
            Allowance::spend(steps_per_visit);
            return true;
        }
        Allowance::spend(8 * steps_per_visit);
        return (seen_ ? *seen_ : seen_.emplace()).insert(e.identity()).second;
    }

private:
    const Expr& root_;
    std::optional<std::unordered_set<const void*>> seen_;
};

template <typename Visit>
void walk_once(const Expr& e, const Visit& visit, Visited& visited) {
    if (visited.is_first_visit(e) && visit(e)) {
        Allowance::spend(steps_per_visit * e.operands().size());
        for (const Expr& operand : e.operands()) {
            operand.operands().empty() ? void(visit(operand)) : walk_once(operand, visit, visited);
        }
    }
}

const Expr* find_once(const Expr& e, const std::function<bool(const Expr&)>& test, Visited& visited) {
    if (!visited.is_first_visit(e)) {
        return nullptr;
    }
    for (const Expr& operand : e.operands()) {
        if (const Expr* found = find_once(operand, test, visited)) {
            return found;
        }
    }
    return test(e) ? &e : nullptr;
}

template <typename Change>
Expr map_operands(const Expr& e, const Change& change) {
    std::vector<Expr> operands;
    Allowance::spend(20 + 2 * steps_per_visit * e.operands().size());
    operands.reserve(e.operands().size() + 1);
    bool changed = false;
    for (const Expr& operand : e.operands()) {
        operands.push_back(change(operand));
        changed = changed || operands.back().identity() != operand.identity();
    }
    return changed ? rebuild(e, std::move(operands)) : e;
}

/// `step` handles one node, given a function that handles its operands.
template <typename Step>
Expr memoised(const Expr& root, const Step& step) {
    std::unordered_map<const void*, Expr> seen;
    const std::function<Expr(const Expr&)> visit = [&](const Expr& e) {
        if (e.size() < worth_remembering) {
            return step(e, visit);
        }
        if (const auto found = seen.find(e.identity()); found != seen.end()) {
            return found->second;
        }
        return seen.emplace(e.identity(), step(e, visit)).first->second;
    };
    return visit(root);
}

Expr fold_if_constant(const Expr& e) {
    if (e.is_number() || e.is(Op::undefined) || (e.has_symbols() && !(e.is_binder() && symbols_of(e).empty()))) {
        return e;
    }
    try {
        return evaluate(e);
    } catch (const DomainError& error) {
        return Expr::undefined(error.what());
    }
}

/// The length of a member is in each of its equations, and is often that of many others.
Expr folded_surd(const Expr& e) {
    constexpr std::size_t slots = 64;
    thread_local std::vector<std::pair<Expr, Expr>> known(slots);
    Allowance::spend(1000);
    // The work is counted alike whether it is known or not.
    const Allowance apart(1);
    auto& [surd, value] = known[e.hash() % slots];
    if (surd != e) {
        value = fold_if_constant(e);
        surd = e;
    }
    return value;
}

} // namespace

std::vector<SymbolId> symbols_of(const Expr& e) {
    if (!e.has_symbols()) {
        return {};
    }
    std::vector<SymbolId> found;
    found.reserve(std::min(e.size(), worth_remembering / 4));
    std::vector<SymbolId> bound;
    Visited visited(e);
    walk_once(
        e,
        [&](const Expr& node) {
            if (node.is(Op::symbol)) {
                found.push_back(node.id());
            } else if (node.is_binder()) {
                bound.push_back(node[1].id());
            }
            return node.has_symbols();
        },
        visited);
    if (!std::is_sorted(found.begin(), found.end())) {
        Allowance::spend(4 * steps_per_visit * found.size());
        std::sort(found.begin(), found.end());
    }
    found.erase(std::unique(found.begin(), found.end()), found.end());
    for (const SymbolId id : bound) {
        std::erase(found, id);
    }
    return found;
}

std::vector<SymbolId> symbols_in(std::span<const Expr> expressions) {
    std::vector<SymbolId> ids;
    for (const Expr& e : expressions) {
        const std::vector<SymbolId> more = symbols_of(e);
        ids.insert(ids.end(), more.begin(), more.end());
    }
    return ids;
}

bool contains(const Expr& e, SymbolId id) {
    bool found = false;
    Visited visited(e);
    walk_once(
        e,
        [&](const Expr& node) {
            found = found || (node.is(Op::symbol) && node.id() == id);
            return !found && node.may_contain(id);
        },
        visited);
    return found;
}

bool has_binder(const Expr& e) {
    return find_node(e, [](const Expr& node) { return node.is_binder(); }).has_value();
}

void walk(const Expr& e, const std::function<bool(const Expr&)>& visit) {
    Visited visited(e);
    walk_once(e, visit, visited);
}

std::optional<Expr> find_node(const Expr& e, const std::function<bool(const Expr&)>& test) {
    Visited visited(e);
    const Expr* found = find_once(e, test, visited);
    return found != nullptr ? std::optional(*found) : std::nullopt;
}

Expr Substitution::operator()(const Expr& e) {
    if (e.is(Op::symbol)) {
        return lookup_(e.id()).value_or(e);
    }
    if (e.is_number() || (!e.has_symbols() && constants_ == Constants::exact)) {
        return e;
    }
    if (e.is(Op::power) && e[0].is_number() && e[1].is_number() && e[0].value().is_short() && e[1].value().is_short() &&
        e[1].value().denominator() == 2) {
        return folded_surd(e);
    }
    if (e.size() < worth_remembering && !e.is_binder()) {
        return replace_in_operands(e);
    }
    if (const auto found = seen_.find(e.identity()); found != seen_.end()) {
        return found->second.second;
    }
    Expr result = replace_in_operands(e);
    seen_.emplace(e.identity(), std::pair(e, result));
    return result;
}

Expr Substitution::replace_in_operands(const Expr& e) {
    if (e.is(Op::conditional)) {
        // The branch that is not taken may be costly, or too large to compute.
        const Expr condition = (*this)(e[0]);
        return condition.is_number() ? (*this)(e[condition.is_zero() ? 2 : 1])
                                     : conditional(condition, (*this)(e[1]), (*this)(e[2]));
    }
    if (constants_ == Constants::numeric && e.is(Op::product)) {
        return replace_in_product(e);
    }
    const Expr result = map_operands(e, [this](const Expr& operand) { return (*this)(operand); });
    return constants_ == Constants::numeric ? fold_if_constant(result) : result;
}

/// Numbers go straight into the coefficient, and most products are then left with one factor or none.
Expr Substitution::replace_in_product(const Expr& e) {
    Allowance::spend(2 * steps_per_visit * e.operands().size());
    Number coefficient = 1;
    boost::container::small_vector<Expr, 4> rest;
    bool changed = false;
    for (const Expr& operand : e.operands()) {
        Expr factor = (*this)(operand);
        changed = changed || factor.identity() != operand.identity();
        if (factor.is_number()) {
            coefficient *= factor.value();
        } else {
            rest.push_back(std::move(factor));
        }
    }
    if (!changed) {
        return fold_if_constant(e);
    }
    Expr scale = coefficient * e.value();
    if (rest.size() < 2) {
        return rest.empty() ? scale : fold_if_constant(scale * rest[0]);
    }
    rest.push_back(std::move(scale));
    return fold_if_constant(product({rest.data(), rest.size()}));
}

Expr substitute(const Expr& e, SymbolId id, const Expr& value, Substitution::Constants constants) {
    if (constants == Substitution::Constants::exact && !e.may_contain(id)) {
        return e;
    }
    return Substitution([&](SymbolId other) { return other == id ? std::optional(value) : std::nullopt; },
                        constants)(e);
}

Expr fold_constants(const Expr& e) {
    return Substitution([](SymbolId) { return std::optional<Expr>(); }, Substitution::Constants::numeric)(e);
}

Expr transform(const Expr& e, const std::function<Expr(const Expr&)>& change) {
    return memoised(e, [&](const Expr& node, const auto& visit) { return change(map_operands(node, visit)); });
}

Expr replace(const Expr& e, const Expr& part, const Expr& value) {
    return memoised(e, [&](const Expr& node, const auto& visit) {
        if (node.size() <= part.size()) {
            return node == part ? value : node;
        }
        return map_operands(node, visit);
    });
}

} // namespace mech
