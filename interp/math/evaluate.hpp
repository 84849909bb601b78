// The value of an expression at full precision. Throws DomainError or LimitError where it has none.
#pragma once

#include "math/expr.hpp"

#include <functional>
#include <optional>
#include <unordered_map>

namespace mech {

/// A search needs only a dozen digits of an integral, which are far cheaper.
enum class Care : bool { rough, full };

/// Evaluates many expressions at one point, computing their shared parts once.
class Evaluator {
public:
    using Lookup = std::function<Number(SymbolId)>;

    explicit Evaluator(Lookup lookup, Care care = Care::full) : lookup_(std::move(lookup)), care_(care) {}

    Number operator()(const Expr& e);

private:
    Number compute(const Expr& e);
    Number compute_binder(const Expr& e);

    Lookup lookup_;
    Care care_;
    std::unordered_map<Expr, Number, ExprHash> seen_;
};

/// Of an expression with no free symbols.
Number evaluate(const Expr& e);
/// Of an expression in one variable.
Number evaluate_at(const Expr& e, const Number& x);
/// Nothing where the value does not exist or is out of reach.
std::optional<Number> try_evaluate_at(const Expr& e, const Number& x, Care care = Care::full);
/// Any primitive, piecewise function or comparison, or atan2.
Number evaluate_function(Op op, const std::vector<Number>& arguments);

} // namespace mech
