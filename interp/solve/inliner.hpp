// Writes definitions out, so that only unknowns are left.
#pragma once

#include "math/flat_map.hpp"
#include "math/rewrite.hpp"
#include "system/system.hpp"

#include <map>

namespace mech {

/// Symbols given another meaning for one solution: a number, or themselves to keep them as symbols.
using Pins = std::map<SymbolId, Expr>;

/// Replaces symbols by definitions that may use each other, without recursing along a chain of them.
class Inliner {
public:
    using Definitions = std::function<std::optional<Expr>(SymbolId)>;

    Inliner(Definitions definitions, Substitution::Constants constants)
        : definitions_(std::move(definitions)), constants_(constants) {}
    Inliner(const System& system, const Pins& pins, Substitution::Constants constants);

    Expr operator()(const Expr& e);
    /// The same for its expression, but remembered.
    Expr operator()(const Relation& relation);

private:
    [[nodiscard]] Expr substitute_known(const Expr& e) const;

    Definitions definitions_;
    Substitution::Constants constants_;
    FlatMap<SymbolId, Expr> written_;
    /// The key's expression is kept too, so that its address cannot be used again.
    FlatMap<const void*, std::pair<Expr, Expr>> relations_;
};

} // namespace mech
