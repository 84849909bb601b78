#include "explain/tidier.hpp"

#include "math/errors.hpp"
#include "math/piecewise.hpp"
#include "math/simplify.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/spec.hpp"

#include <algorithm>

namespace mech::explain {
namespace {

/// `L - a` and `r cos(theta)` stay as they are; a tangent's direction does not.
constexpr std::uint32_t longest_geometry = 9;

Expr plain_number(const Number& value) {
    return value.is_zero() ? Number() : nearby_fraction(value, 1'000'000).value_or(value);
}

} // namespace

Tidier::Tidier(const Scenario& state, const Names& names) : scenario(state), system_(*state.system), names_(names) {
    for (SymbolId id = 0; id < system_.symbols.size(); ++id) {
        const Symbol& symbol = system_.symbols[id];
        // A bare `0` has no dimension to be printed with.
        const bool is_incidental =
            symbol.is_default || symbol.role == Role::result || (symbol.dimension.is_plain() && !symbol.field.owner);
        if (is_incidental && symbol.definition && symbol.definition->is_zero()) {
            zeros_.insert(id);
        } else if (symbol.field.spec == &fields::traction && !symbol.field.component &&
                   scenario.value(id).value_or(0).sign() < 0) {
            flipped_.insert(id);
        }
    }
    for (const Relation& relation : system_.relations) {
        const bool balances_pulley = relation.origin.is_balance() &&
                                     system_.parts[relation.origin.subject.value()].element->body == Body::Kind::pulley;
        const Expr& e = relation.expression;
        // What a bearing does not carry, and what nothing puts on the axle of a pulley.
        if ((relation.origin.law == Law::support || balances_pulley) && e.factors().size() == 1 &&
            e.factors()[0].is(Op::symbol) && system_.symbols[e.factors()[0].id()].role == Role::result) {
            zeros_.insert(e.factors()[0].id());
        }
    }
}

Expr Tidier::flip(const Expr& e) const {
    return flipped_.empty() ? e
                            : Substitution(
                                  [&](SymbolId id) {
                                      return flipped_.contains(id) ? std::optional(-Expr::symbol(id)) : std::nullopt;
                                  },
                                  Substitution::Constants::exact)(e);
}

/// The greatest value of a function is its value where it is greatest, which has a formula.
Expr Tidier::at_peak(const Expr& peak) const {
    const auto where = scenario.value(apply(Op::maximum_at, peak.copy_of_operands()));
    const auto greatest = scenario.value(peak);
    const Expr there = where ? decide(substitute(peak[0], peak[1].id(), plain_number(*where))) : peak;
    return greatest && scenario.value(there) == greatest ? there : peak;
}

Expr Tidier::decide(const Expr& e) const {
    if (e.operands().empty() || e.is_binder()) {
        return e.is(Op::maximum) ? at_peak(e) : e;
    }
    if (const auto known = decided_.find(e); known != decided_.end()) {
        return known->second;
    }
    const auto condition = e.is(Op::conditional) ? scenario.value(e[0]) : std::nullopt;
    const auto sign = e.is(Op::sign) ? scenario.value(e) : std::nullopt;
    Expr result;
    if (condition) {
        result = decide(e[condition->is_zero() ? 2 : 1]);
    } else if (sign) {
        result = *sign;
    } else {
        std::vector<Expr> operands = e.copy_of_operands();
        for (Expr& operand : operands) {
            operand = decide(operand);
        }
        result = rebuild(e, std::move(operands));
    }
    return decided_.emplace(e, result).first->second;
}

Expr Tidier::operator()(const Expr& e) const {
    return Substitution(
        [&](SymbolId id) -> std::optional<Expr> {
            const SymbolId shown = names_.resolved(id);
            if (const Symbol& symbol = system_.symbols[id]; symbol.definition && !symbol.span.in_script() &&
                                                            symbol.field.owner && names_.meaning(id).empty() &&
                                                            symbol.role == Role::named) {
                // A name that a model of the library keeps to itself.
                const Expr inside = (*this)(*symbol.definition);
                return inside.has_symbols() ? inside : fold_constants(inside);
            }
            if (const Symbol& symbol = system_.symbols[id];
                symbol.role == Role::result && !symbol.remedy.empty() && symbol.definition == Expr(1)) {
                // It is there only to carry a note.
                return 1;
            }
            if (zeros_.contains(shown) || flipped_.contains(id)) {
                return zeros_.contains(shown) ? Expr(0) : -Expr::symbol(id);
            }
            // `solve` takes away the definitions of what it solves for.
            return shown != id && system_.symbols[id].definition ? std::optional(Expr::symbol(shown)) : std::nullopt;
        },
        Substitution::Constants::exact)(decide(e));
}

Expr Tidier::with_geometry_folded(const Expr& e) const {
    // The length of a ladder at any angle is still its length.
    return fold(transform((*this)(e), [&](const Expr& node) {
        constexpr std::uint32_t longest_length = 60;
        const bool is_root = node.is(Op::power) && node[1].is_number() && !node[1].value().is_integer();
        // A weight per length, times a length along the same beam, leaves the square of its length below.
        const bool is_inverse_square = node.is(Op::power) && node[0].is(Op::sum) && node[1] == Expr(-1) &&
                                       find_node(node[0], [](const Expr& part) { return part.is(Op::cos); });
        const bool is_length = node.is(Op::abs) || is_root || is_inverse_square;
        const std::vector<SymbolId> ids =
            is_length && node.size() < longest_length ? symbols_of(node) : std::vector<SymbolId>{};
        if (ids.empty() || std::any_of(ids.begin(), ids.end(), [&](SymbolId id) {
                return system_.symbols[id].dimension.involves(BaseDimension::mass);
            })) {
            return node;
        }
        const Expr simple = simplify(node, [&](SymbolId id) {
            return value(id).value_or(system_.symbols[id].dimension.is_plain() ? 0 : 1).sign();
        });
        return simple.size() < node.size() ? simple : node;
    }));
}

Expr Tidier::on_its_branch(const Expr& e) const {
    return transform(e, [&](const Expr& node) {
        const bool is_choice = node.is(Op::abs) || node.is(Op::min) || node.is(Op::max) || node.is(Op::turn);
        if (!is_choice ||
            std::any_of(node.operands().begin(), node.operands().end(),
                        [&](const Expr& part) { return !value(part); }) ||
            system_.constant(node)) {
            return node;
        }
        return branch_at(node, [&](const Expr& part) { return value(part).value_or(0); });
    });
}

bool Tidier::is_geometry(const Expr& e) const {
    const std::vector<SymbolId> ids = symbols_of(e);
    return std::all_of(ids.begin(), ids.end(), [&](SymbolId id) {
        const Symbol& symbol = system_.symbols[id];
        return symbol.value && (symbol.dimension.is_plain() || symbol.dimension == dimensions::length()) &&
               std::count(scenario.parameters.begin(), scenario.parameters.end(), id) == 0;
    });
}

Expr Tidier::fold(const Expr& e) const {
    // A part of a vector that the script works out has no name of its own.
    const auto is_nameless = [&](const Expr& part) {
        const Symbol* symbol = part.is(Op::symbol) ? &system_.symbols[part.id()] : nullptr;
        return symbol != nullptr && symbol->field.component && !symbol->field.owner;
    };
    // The integral of a load that is all in numbers is a number too.
    const bool is_open_binder = e.is_binder() && !(e.is(Op::integral) && symbols_of(e).empty() && scenario.value(e));
    if ((e.operands().empty() && !(is_nameless(e) && is_geometry(e))) || is_open_binder) {
        return e;
    }
    if (is_geometry(e)) {
        const auto number = scenario.value(e);
        const bool is_angle =
            (e.is(Op::sin) || e.is(Op::cos)) && e[0].factors().size() == 1 && e[0].factors()[0].is(Op::pi);
        const bool is_kept =
            !number || (!number->is_zero() && !((e.is(Op::sin) || e.is(Op::cos)) && abs(*number) == 1) &&
                        (e.has_symbols() ? e.size() <= longest_geometry && !find_node(e, is_nameless) : is_angle));
        return is_kept ? e : plain_number(*number);
    }
    if (!e.is(Op::product) && !e.is(Op::sum)) {
        std::vector<Expr> operands = e.copy_of_operands();
        for (Expr& operand : operands) {
            operand = e.is(Op::abs) || e.is(Op::power) ? fold(operand) : operand;
        }
        return rebuild(e, std::move(operands));
    }
    std::vector<Expr> geometry;
    std::vector<Expr> rest;
    for (const Expr& operand : e.operands()) {
        (e.is(Op::product) && is_geometry(operand) ? geometry : rest).push_back(fold(operand));
    }
    rest.emplace_back(e.value());
    if (e.is(Op::sum)) {
        return sum(rest);
    }
    const Expr constant = product(geometry);
    rest.push_back(constant.size() > longest_geometry + 3 ? fold(constant) : constant);
    return product(rest);
}

} // namespace mech::explain
