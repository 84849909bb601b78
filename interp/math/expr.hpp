// Symbolic expressions: immutable, shared, and canonical because only the builders below make them.
// Terms and factors are kept in one order that depends on nothing but the script, so output is
// the same on every run and platform. Quantities are in SI units; dimensions are checked before.
//
// A builder never throws for a value that does not exist. It returns `undefined`, which swallows
// whatever is built on it except the branch of a conditional that is not taken.
#pragma once

#include "math/number.hpp"
#include "math/op.hpp"

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace mech {

using SymbolId = std::uint32_t;

/// Depth and tree size are bounded so that every walk over an expression may recurse.
constexpr std::uint32_t max_expression_depth = 600;
constexpr std::uint32_t max_expression_size = 2'000'000;

class Expr {
public:
    Expr() : node_(&common[1]) {}
    // NOLINTNEXTLINE(google-explicit-constructor)
    Expr(int value) : node_(value >= -1 && value <= 1 ? common.data() + (value + 1) : node_of(value)) {}
    Expr(const Number& value) : node_(node_of(value)) {} // NOLINT(google-explicit-constructor)
    Expr(double) = delete;
    Expr(const Expr& other) noexcept : node_(other.node_) { node_->owners.add(); }
    Expr(Expr&& other) noexcept : node_(std::exchange(other.node_, &common[1])) {}
    Expr& operator=(Expr other) noexcept {
        std::swap(node_, other.node_);
        return *this;
    }
    ~Expr() {
        if (node_->owners.remove()) {
            destroy(node_);
        }
    }

    static Expr symbol(SymbolId id);
    static Expr pi();
    static Expr undefined(std::string reason);
    /// For the builders: the operands must already be in canonical form.
    static Expr make(Op op, std::span<const Expr> operands, Number value = {});
    static Expr make(Op op, std::initializer_list<Expr> operands) {
        return make(op, std::span(operands.begin(), operands.size()));
    }

    [[nodiscard]] Op op() const { return node_->op; }
    [[nodiscard]] bool is(Op op) const { return node_->op == op; }
    [[nodiscard]] bool is_number() const { return is(Op::number); }
    [[nodiscard]] bool is_zero() const { return node_ == &common[1]; }
    [[nodiscard]] bool is_one() const { return node_ == &common[2]; }
    [[nodiscard]] bool is_binder() const { return category_of(op()) == OpCategory::binder; }
    [[nodiscard]] bool has_symbols() const { return node_->symbol_mask != 0; }
    /// False is certain; true is only likely.
    [[nodiscard]] bool may_contain(SymbolId id) const { return (node_->symbol_mask >> (id % 64) & 1U) != 0; }

    [[nodiscard]] const Number& value() const { return node_->value; }
    [[nodiscard]] SymbolId id() const { return node_->id; }
    [[nodiscard]] const std::string& reason() const;
    [[nodiscard]] std::span<const Expr> operands() const {
        return {reinterpret_cast<const Expr*>(node_ + 1), node_->arity};
    }
    [[nodiscard]] std::vector<Expr> copy_of_operands() const { return {operands().begin(), operands().end()}; }
    const Expr& operator[](std::size_t index) const { return operands()[index]; }
    /// The number of nodes if nothing were shared.
    [[nodiscard]] std::uint32_t size() const { return node_->size; }
    [[nodiscard]] std::size_t hash() const { return node_->hash; }
    [[nodiscard]] const void* identity() const { return node_; }

    /// Any expression read as coefficient times factors.
    [[nodiscard]] Number coefficient() const { return is(Op::product) || is_number() ? value() : Number(1); }
    [[nodiscard]] std::span<const Expr> factors() const {
        return is(Op::product) || is_number() ? operands() : std::span(this, 1);
    }
    /// Any expression read as a sum, its constant included.
    [[nodiscard]] std::vector<Expr> terms() const;
    /// Any expression read as a power.
    [[nodiscard]] const Expr& base() const { return is(Op::power) ? (*this)[0] : *this; }
    [[nodiscard]] Expr exponent() const { return is(Op::power) ? (*this)[1] : Expr(1); }

    /// Sameness of form, not of value.
    friend bool operator==(const Expr& a, const Expr& b);

private:
    /// Its operands follow it in memory.
    struct Node {
        Owners owners;
        Op op = Op::number;
        std::uint16_t depth = 1;
        std::uint32_t arity = 0;
        std::uint32_t size = 1;
        SymbolId id = 0;
        std::uint32_t hash = 0;
        std::uint64_t symbol_mask = 0;
        Number value;
    };
    struct Refusal;

    explicit Expr(const Node& node) : node_(&node) {}
    static Node* allocate(Op op, std::size_t arity);
    static const Node* node_of(const Number& value);
    static void destroy(const Node* node) noexcept;

    /// -1, 0 and 1 are most of all the numbers that are ever made, and exist once.
    static const std::array<Node, 3> common;

    const Node* node_;
};

struct ExprHash {
    std::size_t operator()(const Expr& e) const { return e.hash(); }
};

/// The canonical order: negative, zero or positive.
int order(const Expr& a, const Expr& b);
int order(std::span<const Expr> a, std::span<const Expr> b);

Expr sum(std::span<const Expr> terms);
Expr product(std::span<const Expr> factors);
inline Expr sum(std::initializer_list<Expr> terms) {
    return sum(std::span(terms.begin(), terms.size()));
}
inline Expr product(std::initializer_list<Expr> factors) {
    return product(std::span(factors.begin(), factors.size()));
}
Expr power(const Expr& base, const Expr& exponent);
/// Builds any operation that is not algebraic.
Expr apply(Op op, std::vector<Expr> operands);
/// `e` with other operands.
Expr rebuild(const Expr& e, std::vector<Expr> operands);

Expr operator+(const Expr& a, const Expr& b);
Expr operator*(const Expr& a, const Expr& b);
inline Expr operator-(const Expr& a) {
    return Expr(-1) * a;
}
Expr operator-(const Expr& a, const Expr& b);
inline Expr operator/(const Expr& a, const Expr& b) {
    return a * power(b, -1);
}

inline Expr sqrt(const Expr& x) {
    return power(x, Number::ratio(1, 2));
}
inline Expr exp(const Expr& x) {
    return apply(Op::exp, {x});
}
inline Expr ln(const Expr& x) {
    return apply(Op::ln, {x});
}
inline Expr sin(const Expr& x) {
    return apply(Op::sin, {x});
}
inline Expr cos(const Expr& x) {
    return apply(Op::cos, {x});
}
inline Expr abs(const Expr& x) {
    return apply(Op::abs, {x});
}
inline Expr is_positive(const Expr& x) {
    return apply(Op::positive, {x});
}
inline Expr is_non_negative(const Expr& x) {
    return apply(Op::non_negative, {x});
}
inline Expr equals_zero(const Expr& x) {
    return apply(Op::zero, {x});
}
inline Expr negation(const Expr& x) {
    return apply(Op::negation, {x});
}
inline Expr conditional(const Expr& condition, const Expr& then, const Expr& otherwise) {
    return apply(Op::conditional, {condition, then, otherwise});
}

/// Whether `e` is best written with a minus sign in front.
bool looks_negative(const Expr& e);

} // namespace mech
