// Walks over expressions: what is in one, and the same one with something replaced.
#pragma once

#include "math/expr.hpp"

#include <functional>
#include <optional>
#include <unordered_map>

namespace mech {

/// The free symbols, ascending.
std::vector<SymbolId> symbols_of(const Expr& e);
/// Those of each in turn, so one may come twice.
std::vector<SymbolId> symbols_in(std::span<const Expr> expressions);
bool contains(const Expr& e, SymbolId id);
/// Whether it holds an integral or a peak.
bool has_binder(const Expr& e);
/// Calls `visit` on parents before children; it returns whether to go below that node.
void walk(const Expr& e, const std::function<bool(const Expr&)>& visit);
/// The first node, children before parents, that passes the test.
std::optional<Expr> find_node(const Expr& e, const std::function<bool(const Expr&)>& test);

/// Replaces symbols, and remembers shared parts from one expression to the next.
class Substitution {
public:
    using Lookup = std::function<std::optional<Expr>(SymbolId)>;
    enum class Constants : bool {
        exact,   ///< pi and sqrt(2) stay as they are.
        numeric, ///< Every constant part becomes one number.
    };

    Substitution(Lookup lookup, Constants constants) : lookup_(std::move(lookup)), constants_(constants) {}

    Expr operator()(const Expr& e);

private:
    Expr replace_in_operands(const Expr& e);
    Expr replace_in_product(const Expr& e);

    Lookup lookup_;
    Constants constants_;
    /// The key's expression is kept too, so that its address cannot be used again.
    std::unordered_map<const void*, std::pair<Expr, Expr>> seen_;
};

Expr substitute(const Expr& e, SymbolId id, const Expr& value,
                Substitution::Constants constants = Substitution::Constants::exact);
Expr fold_constants(const Expr& e);
/// Rebuilds `e` from the leaves up, passing each rebuilt node through `change`.
Expr transform(const Expr& e, const std::function<Expr(const Expr&)>& change);
/// Replaces every copy of `part`.
Expr replace(const Expr& e, const Expr& part, const Expr& value);

} // namespace mech
