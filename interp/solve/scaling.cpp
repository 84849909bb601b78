#include "solve/scaling.hpp"

#include "math/primitive.hpp"

#include <unordered_map>

namespace mech {
namespace {

/// Works out degrees as dimensions are worked out, and notes what must be equal.
class DegreeFinder {
public:
    explicit DegreeFinder(std::vector<LinearForm>& rules) : rules_(rules) {}

    /// Nothing for zero, which fits any.
    using Degree = std::optional<LinearForm>;

    Degree operator()(const Expr& e) {
        if (e.is_zero() || e.is(Op::undefined)) {
            return std::nullopt;
        }
        if (e.is(Op::symbol) || !e.has_symbols()) {
            return e.has_symbols() ? LinearForm{{{e.id(), 1}}} : LinearForm{};
        }
        Allowance::spend(200);
        if (const auto found = seen_.find(e); found != seen_.end()) {
            return found->second;
        }
        return seen_.emplace(e, of_operation(e)).first->second;
    }

    Degree agree(const Degree& a, const Degree& b) {
        if (a && b) {
            LinearForm difference = *a;
            difference.add(-1, *b);
            if (!difference.terms.empty()) {
                rules_.push_back(std::move(difference));
            }
        }
        return a ? a : b;
    }

private:
    Degree shared_by(std::span<const Expr> operands, Degree degree = std::nullopt) {
        for (const Expr& operand : operands) {
            degree = agree(degree, (*this)(operand));
        }
        return degree;
    }

    static Degree times(const Degree& degree, const Number& factor, LinearForm start = {}) {
        start.add(factor, degree.value_or(LinearForm{}));
        return start;
    }

    Degree of_operation(const Expr& e) {
        Degree none = LinearForm{};
        switch (e.op()) {
        case Op::sum:
            return shared_by(e.operands(), e.value().is_zero() ? std::nullopt : none);
        case Op::product: {
            Degree total = none;
            for (const Expr& factor : e.operands()) {
                total = times((*this)(factor), 1, *total);
            }
            return total;
        }
        case Op::power:
            return e[1].is_number() ? times((*this)(e[0]), e[1].value()) : shared_by(e.operands(), none);
        case Op::abs:
        case Op::min:
        case Op::max:
            return shared_by(e.operands());
        case Op::atan2:
        case Op::sign:
        case Op::positive:
        case Op::non_negative:
        case Op::zero:
            shared_by(e.operands());
            return none;
        case Op::conditional:
            shared_by(e.operands().first(1), none);
            return shared_by(e.operands().subspan(1));
        case Op::integral:
        case Op::maximum:
        case Op::maximum_at: {
            const Degree body = (*this)(e[0]);
            const Degree variable = shared_by(e.operands().subspan(1));
            if (e.is(Op::integral)) {
                return times(body, 1, *variable);
            }
            return e.is(Op::maximum) ? body : variable;
        }
        default:
            if (const Primitive* function = primitive_of(e.op()); function != nullptr && function->root_degree != 0) {
                return times((*this)(e[0]), Number::ratio(1, function->root_degree));
            }
            return shared_by(e.operands(), none);
        }
    }

    std::vector<LinearForm>& rules_;
    std::unordered_map<Expr, Degree, ExprHash> seen_;
};

std::map<SymbolId, LinearForm> solved(const std::vector<LinearForm>& rules, Budget& budget) {
    const Elimination elimination = eliminate(
        rules, [](SymbolId) { return false; }, budget);
    return {elimination.solved.begin(), elimination.solved.end()};
}

} // namespace

std::optional<SymbolId> kept_positive(const Expr& condition) {
    if (!condition.is(Op::positive) || condition[0].factors().size() != 1 || condition[0].coefficient().sign() <= 0) {
        return std::nullopt;
    }
    const Expr& factor = condition[0].factors()[0];
    return factor.is(Op::symbol) ? std::optional(factor.id()) : std::nullopt;
}

Scalings::Scalings(const std::vector<Expr>& rows, const std::vector<Expr>& invariants, Budget& budget)
    : budget_(budget) {
    DegreeFinder degree_of(rules_);
    for (const Expr& row : rows) {
        degree_of(row);
    }
    for (const Expr& invariant : invariants) {
        degree_of.agree(degree_of(invariant), LinearForm{});
    }
    solved_ = solved(rules_, budget);
}

std::optional<Degrees> Scalings::of(SymbolId scale) const {
    const auto own = solved_.find(scale);
    if (own != solved_.end() && own->second.terms.empty()) {
        return std::nullopt;
    }
    // One free degree is chosen to give the scale its 1, and the other free ones are 0.
    const auto [driver, slope] = own != solved_.end() ? own->second.terms[0] : std::pair(scale, Number(1));
    Degrees degrees{{driver, 1 / slope}};
    for (const auto& [id, form] : solved_) {
        for (const auto& [free, coefficient] : form.terms) {
            if (free == driver) {
                degrees.emplace(id, coefficient / slope);
            }
        }
    }
    return degrees;
}

void Scalings::fix(SymbolId scale) {
    rules_.push_back({{{scale, 1}}});
    solved_ = solved(rules_, budget_);
}

} // namespace mech
