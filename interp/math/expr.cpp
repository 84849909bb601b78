#include "math/expr.hpp"

#include "math/errors.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <memory>

namespace mech {
namespace {

std::uint32_t mix(std::uint32_t seed, std::uint64_t value) {
    return static_cast<std::uint32_t>(((value + std::rotl(std::uint64_t{seed}, 29)) * 0x9E3779B97F4A7C15U + seed) >>
                                      32U);
}

constexpr std::size_t steps_per_node = 60;
constexpr std::size_t steps_per_operand = 15;

} // namespace

struct Expr::Refusal : Node {
    std::string reason;
};

constinit const std::array<Expr::Node, 3> Expr::common{{{.owners = Owners(0), .hash = 1, .value = -1},
                                                        {.owners = Owners(0), .hash = 2, .value = 0},
                                                        {.owners = Owners(0), .hash = 3, .value = 1}}};

Expr::Node* Expr::allocate(Op op, std::size_t arity) {
    Allowance::spend(steps_per_node + steps_per_operand * arity);
    return new (::operator new(sizeof(Node) + arity * sizeof(Expr)))
        Node{.owners = Owners(), .op = op, .arity = static_cast<std::uint32_t>(arity)};
}

void Expr::destroy(const Node* node) noexcept {
    if (node->op == Op::undefined) {
        delete static_cast<const Refusal*>(node);
        return;
    }
    std::destroy_n(reinterpret_cast<const Expr*>(node + 1), node->arity);
    node->~Node();
    ::operator delete(const_cast<Node*>(node));
}

const Expr::Node* Expr::node_of(const Number& value) {
    if (value.is_surely_zero() || value.is_one() || (value.is_integer() && (-value).is_one())) {
        return common.data() + (value.sign() + 1);
    }
    Node* node = allocate(Op::number, 0);
    node->value = value;
    node->hash = mix(0, value.hash());
    return node;
}

Expr Expr::symbol(SymbolId id) {
    Node* node = allocate(Op::symbol, 0);
    node->id = id;
    node->symbol_mask = std::uint64_t{1} << (id % 64);
    node->hash = mix(static_cast<std::uint32_t>(Op::symbol), id);
    return Expr(*node);
}

Expr Expr::pi() {
    return make(Op::pi, {});
}

Expr Expr::undefined(std::string reason) {
    return Expr(*new Refusal{{.owners = Owners(), .op = Op::undefined}, std::move(reason)});
}

Expr Expr::make(Op op, std::span<const Expr> operands, Number value) {
    Node* node = allocate(op, operands.size());
    std::uninitialized_copy(operands.begin(), operands.end(), reinterpret_cast<Expr*>(node + 1));
    Expr made(*node);
    node->hash = mix(static_cast<std::uint32_t>(op), value.hash());
    std::uint64_t size = 1;
    for (const Expr& operand : operands) {
        node->depth = std::max(node->depth, static_cast<std::uint16_t>(operand.node_->depth + 1));
        node->symbol_mask |= operand.node_->symbol_mask;
        node->hash = mix(node->hash, operand.hash());
        size += operand.size();
    }
    if (node->depth > max_expression_depth || size > max_expression_size) {
        throw LimitError("this expression grows too large when it is written out");
    }
    node->size = static_cast<std::uint32_t>(size);
    node->value = std::move(value);
    return made;
}

const std::string& Expr::reason() const {
    return static_cast<const Refusal&>(*node_).reason;
}

std::vector<Expr> Expr::terms() const {
    if (!is(Op::sum)) {
        return {*this};
    }
    Allowance::spend(steps_per_operand * operands().size());
    std::vector<Expr> result = copy_of_operands();
    if (!value().is_surely_zero()) {
        result.emplace_back(value());
    }
    return result;
}

bool operator==(const Expr& a, const Expr& b) {
    return a.node_ == b.node_ || (a.hash() == b.hash() && order(a, b) == 0);
}

int order(std::span<const Expr> a, std::span<const Expr> b) {
    for (std::size_t i = 0; i < a.size() && i < b.size(); ++i) {
        if (const int result = order(a[i], b[i])) {
            return result;
        }
    }
    return static_cast<int>(a.size() > b.size()) - static_cast<int>(a.size() < b.size());
}

int order(const Expr& a, const Expr& b) {
    if (a.identity() == b.identity()) {
        return 0;
    }
    if (a.op() != b.op()) {
        return a.op() < b.op() ? -1 : 1;
    }
    if (a.is(Op::symbol)) {
        return static_cast<int>(a.id() > b.id()) - static_cast<int>(a.id() < b.id());
    }
    Allowance::spend(8);
    const int result = order(a.operands(), b.operands());
    return result != 0 ? result : a.value().order(b.value());
}

Expr rebuild(const Expr& e, std::vector<Expr> operands) {
    switch (e.op()) {
    case Op::sum:
        operands.emplace_back(e.value());
        return sum(operands);
    case Op::product:
        operands.emplace_back(e.value());
        return product(operands);
    case Op::power:
        return power(operands[0], operands[1]);
    default:
        return operands.empty() ? e : apply(e.op(), std::move(operands));
    }
}

bool looks_negative(const Expr& e) {
    return (e.is(Op::sum) ? e[0] : e).coefficient().sign() < 0;
}

} // namespace mech
