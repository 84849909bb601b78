#include "system/system.hpp"

#include "math/calculus_log.hpp"
#include "math/evaluate.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <unordered_set>

namespace mech {

std::string_view Symbol::whole_name() const {
    constexpr std::size_t suffix = std::string_view(".x").size();
    return std::string_view(name).substr(0, name.size() - (field.component ? suffix : 0));
}

const Part* System::owner_of(SymbolId id) const {
    const PartRef& owner = symbols[id].field.owner;
    return owner ? &parts[*owner] : nullptr;
}

Expr System::add(Symbol symbol) {
    Allowance::spend(300);
    symbols.push_back(std::move(symbol));
    return Expr::symbol(static_cast<SymbolId>(symbols.size() - 1));
}

void System::define(SymbolId id, const Expr& definition) {
    symbols[id].value = constant(definition);
    symbols[id].definition = definition;
}

Relation equation(const Expr& left, const Expr& right, Origin origin) {
    std::vector<Expr> terms = left.terms();
    const std::vector<Expr> more = right.terms();
    terms.insert(terms.end(), more.begin(), more.end());
    const std::size_t left_terms = terms.size() - more.size();
    return {left - right, true, std::move(origin), std::move(terms), {}, std::nullopt, left_terms};
}

void System::constrain(const Expr& condition, Origin origin, std::vector<SymbolId> ties) {
    if (!condition.is_one()) {
        relations.push_back({condition, false, std::move(origin), {}, std::move(ties)});
    }
}

std::optional<Number> System::constant(const Expr& e) const {
    if (e.is_number()) {
        return e.value();
    }
    if (e.is(Op::symbol)) {
        return symbols[e.id()].value;
    }
    const std::vector<SymbolId> used = symbols_of(e);
    if (!std::all_of(used.begin(), used.end(), [&](SymbolId id) { return symbols[id].value.has_value(); })) {
        return std::nullopt;
    }
    const CalculusLog log(unproved);
    return Evaluator([&](SymbolId id) { return *symbols[id].value; })(e);
}

std::vector<SymbolId> System::reach(const std::vector<SymbolId>& start) const {
    std::vector<SymbolId> found;
    std::unordered_set<SymbolId> seen;
    const auto admit = [&](const std::vector<SymbolId>& ids) {
        Allowance::spend(80 * ids.size());
        std::copy_if(ids.begin(), ids.end(), std::back_inserter(found),
                     [&](SymbolId id) { return seen.insert(id).second; });
    };
    admit(start);
    for (std::size_t i = 0; i < found.size(); ++i) { // NOLINT(modernize-loop-convert): it grows
        if (const auto& definition = symbols[found[i]].definition) {
            admit(symbols_of(*definition));
        }
    }
    return found;
}

void System::order_definitions() {
    enum class Mark : std::uint8_t { fresh, open, done };
    std::vector<Mark> marks(symbols.size(), Mark::fresh);
    // A stack of our own: a chain of definitions may be far deeper than the machine's.
    std::vector<std::pair<SymbolId, std::vector<SymbolId>>> path;
    const auto enter = [&](SymbolId id) {
        if (symbols[id].definition && marks[id] == Mark::fresh) {
            marks[id] = Mark::open;
            path.emplace_back(id, symbols_of(*symbols[id].definition));
        } else if (symbols[id].definition && marks[id] == Mark::open) {
            equate(Expr::symbol(id), *symbols[id].definition, {symbols[id].span});
            symbols[id].definition.reset();
        }
    };
    definition_order.clear();
    for (SymbolId root = 0; root < symbols.size(); ++root) {
        for (enter(root); !path.empty();) {
            auto& [id, uses] = path.back();
            if (uses.empty()) {
                marks[id] = Mark::done;
                if (symbols[id].definition) {
                    definition_order.push_back(id);
                }
                path.pop_back();
            } else {
                const SymbolId next = uses.back();
                uses.pop_back();
                enter(next);
            }
        }
    }
}

} // namespace mech
