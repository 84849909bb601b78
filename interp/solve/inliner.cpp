#include "solve/inliner.hpp"

namespace mech {

Inliner::Inliner(const System& system, const Pins& pins, Substitution::Constants constants) : constants_(constants) {
    const bool values_hold = pins.empty() && constants == Substitution::Constants::numeric;
    definitions_ = [&system, values_hold](SymbolId id) -> std::optional<Expr> {
        if (id >= system.symbols.size()) {
            return std::nullopt;
        }
        const Symbol& symbol = system.symbols[id];
        return values_hold && symbol.value ? Expr(*symbol.value) : symbol.definition;
    };
    for (const auto& [id, value] : pins) {
        written_.add(id, value);
    }
}

Expr Inliner::substitute_known(const Expr& e) const {
    return Substitution([this](SymbolId id) { return written_.copy_of(id); }, constants_)(e);
}

Expr Inliner::operator()(const Expr& e) {
    bool changes = constants_ == Substitution::Constants::numeric && !e.is_number();
    std::vector<std::pair<SymbolId, std::optional<Expr>>> pending;
    const auto await = [&](const Expr& user) {
        for (const SymbolId id : symbols_of(user)) {
            changes = true;
            if (!written_.contains(id) && definitions_(id)) {
                pending.emplace_back(id, std::nullopt);
            }
        }
    };
    for (await(e); !pending.empty();) {
        const auto [id, opened] = pending.back();
        if (opened) {
            written_.add(id, substitute_known(*opened));
            pending.pop_back();
        } else if (const auto definition = written_.contains(id) ? std::nullopt : definitions_(id)) {
            pending.back().second = definition;
            await(*definition);
        } else {
            pending.pop_back();
        }
    }
    return changes ? substitute_known(e) : e;
}

Expr Inliner::operator()(const Relation& relation) {
    const Expr& e = relation.expression;
    if (const auto* known = relations_.find(e.identity())) {
        return known->second;
    }
    return relations_.add(e.identity(), {e, (*this)(e)}).second;
}

} // namespace mech
