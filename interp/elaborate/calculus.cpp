// diff, integrate, maximum and minimum. They see through definitions; and where an equation ties another
// unknown to the variable, diff differentiates that equation too, so `y = x^2` has the slope 2 x, not 0.
#include "math/calculus.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "math/rewrite.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

/// `e` with the definitions written out that lead to `x` or to an unknown.
Expr unfold(const System& system, const Expr& e, SymbolId x) {
    std::vector<SymbolId> used = system.reach(symbols_of(e));
    std::sort(used.begin(), used.end());
    std::unordered_map<SymbolId, Expr> written;
    Substitution write_out(
        [&](SymbolId id) { return written.contains(id) ? std::optional(written.at(id)) : std::nullopt; },
        Substitution::Constants::exact);
    // A name is younger than the names that define it, but a result of mechanics may be older.
    for (int pass = 0; pass < 2; ++pass) {
        for (const SymbolId id : used) {
            const Symbol& symbol = system.symbols[id];
            if (id != x && symbol.definition) {
                const Expr value = write_out(*symbol.definition);
                if (!symbol.value || contains(value, x)) {
                    written.insert_or_assign(id, value);
                }
            }
        }
        write_out = Substitution(
            [&](SymbolId id) { return written.contains(id) ? std::optional(written.at(id)) : std::nullopt; },
            Substitution::Constants::exact);
    }
    return write_out(e);
}

std::vector<SymbolId> other_unknowns(const System& system, const Expr& e, SymbolId x) {
    std::vector<SymbolId> ids = symbols_of(e);
    std::erase_if(ids, [&](SymbolId id) {
        return id == x || system.symbols[id].value || system.symbols[id].role == Role::bound;
    });
    return ids;
}

Expr derivative_symbol(Context& context, SymbolId unknown, SymbolId x, const Span& span) {
    for (const Dependence& known : context.dependences) {
        if (known.unknown == unknown && known.variable == x && known.derivative) {
            return Expr::symbol(*known.derivative);
        }
    }
    const std::string name =
        fmt::format("diff({}, {})", context.system.symbols[unknown].name, context.system.symbols[x].name);
    Expr symbol = context.new_symbol({name, span}, context.dim_of(unknown) / context.dim_of(x)).value;
    context.dependences.push_back({unknown, x, symbol.id(), span});
    return symbol;
}

Expr total_derivative(Context& context, const Expr& e, SymbolId x, const Span& span) {
    const Expr open = unfold(context.system, e, x);
    std::vector<Expr> terms{differentiate(open, x)};
    for (const SymbolId unknown : context.system.symbols[x].role == Role::bound
                                      ? std::vector<SymbolId>{}
                                      : other_unknowns(context.system, open, x)) {
        terms.push_back(differentiate(open, unknown) * derivative_symbol(context, unknown, x, span));
    }
    return sum(terms);
}

Value numeric(Context& context, const Argument& argument) {
    return argument.value.as<Vector>() != nullptr ? argument.value : as_scalar(context, argument);
}

Value derivative(Context& context, const Env& env, const ast::Call& call, std::size_t count) {
    if (count == 1) {
        return numeric(context, evaluate_argument(context, env, call.arguments[0]));
    }
    // diff(f, x, 2) is diff(f, x, x).
    const bool has_order = count > 2 && call.arguments[count - 1].as<ast::NumberLiteral>() != nullptr;
    const std::int64_t order = has_order
                                   ? whole_number(context, evaluate_argument(context, env, call.arguments[--count]),
                                                  "the order of a derivative")
                                   : 1;
    const ast::Expression& written = call.arguments[count - 1];
    const Scalar at = as_scalar(context, evaluate_argument(context, env, written));
    const auto* name = written.as<ast::Name>();
    const bool is_parameter = name != nullptr && env.local(name->name) != nullptr;
    constexpr std::int64_t highest_order = 20;
    if ((!is_parameter && !at.value.is(Op::symbol)) || order < 1 || order > highest_order) {
        fail(Code::type, written.span, "`diff` needs the name of a variable here",
             "as in diff(x^3, x), or diff(x^3, x, 2) for the second derivative");
    }
    const Scalar x = is_parameter ? context.new_symbol({name->name, written.span, Role::bound},
                                                       at.dim.any ? context.inference.fresh() : at.dim)
                                  : at;
    const std::size_t conditions = context.domain.size();
    Value value = derivative(context, is_parameter ? env.with(name->name, x) : env, call, count - 1);
    for (std::int64_t i = 0; i < order; ++i) {
        value = map_scalars(value, [&](const Scalar& part) {
            return Scalar{total_derivative(context, part.value, x.value.id(), written.span), part.dim / x.dim};
        });
    }
    for (std::size_t i = conditions; i < context.domain.size(); ++i) {
        context.domain[i].expression = substitute(context.domain[i].expression, x.value.id(), at.value);
    }
    return map_scalars(value, [&](const Scalar& part) {
        return Scalar{substitute(part.value, x.value.id(), at.value), part.dim};
    });
}

Value bound_form(Context& context, const Env& env, const std::string& function, const ast::Call& call) {
    const ast::Expression& variable = call.arguments[1];
    if (variable.as<ast::Name>() == nullptr) {
        fail(Code::type, variable.span, fmt::format("`{}` needs the name of a variable here", function),
             fmt::format("as in {}(x^2, x, 0, 1)", function));
    }
    const std::string& name = variable.as<ast::Name>()->name;
    const Argument from = evaluate_argument(context, env, call.arguments[2]);
    const Argument to = evaluate_argument(context, env, call.arguments[3]);
    const Expr start = as_scalar(context, from).value;
    const Expr end = as_scalar(context, to).value;
    const Dim range = agree(context, from, to, "be the other end of a range from");
    const Scalar x = context.new_symbol({name, variable.span, Role::bound, {}, to.value.as<Scalar>()->tone.flavour},
                                        range.any ? context.inference.fresh() : range);

    const Scoped in_branch(context.in_branch, true);
    const Argument body = evaluate_argument(context, env.with(name, x), call.arguments[0]);
    // A definition outside may use the same name: M := w * x^2 / 2.
    const Binding* outer = context.scope.find(env.path_to(name));
    const auto* twin = outer != nullptr && outer->state == Binding::State::done ? outer->value.as<Scalar>() : nullptr;
    const auto inside = [&](const Expr& e) {
        const SymbolId id = twin != nullptr ? twin->value.id() : x.value.id();
        const Expr open = unfold(context.system, e, id);
        if (twin != nullptr && contains(open, id)) {
            as_quantity(context, {*twin, variable.span}, x.dim, fmt::format("`{}`, like the ends of its range,", name));
        }
        for (const SymbolId unknown : other_unknowns(context.system, open, id)) {
            context.dependences.push_back({unknown, x.value.id(), std::nullopt, body.span, env.path_to(name)});
        }
        return substitute(open, id, x.value);
    };
    if (function == "integrate") {
        return map_scalars(numeric(context, body), [&](const Scalar& part) {
            return Scalar{integrate(inside(part.value), x.value.id(), start, end), part.dim * x.dim};
        });
    }
    const Scalar height = as_scalar(context, body);
    const Expr way = function.starts_with("max") ? 1 : -1;
    const std::vector<Expr> operands{way * inside(height.value), x.value, start, end};
    return function.ends_with("_at") ? Scalar{apply(Op::maximum_at, operands), x.dim, x.tone}
                                     : Scalar{way * apply(Op::maximum, operands), height.dim, {height.tone.flavour}};
}

/// The equations that link an unknown to a variable, through any other unknowns.
class Ties {
public:
    Ties(Context& context, SymbolId x) : context_(context), x_(x) {}

    /// Empty if none of them holds the variable.
    [[nodiscard]] std::vector<std::size_t> equations_of(SymbolId unknown) const {
        const System& system = context_.system;
        std::vector<std::pair<std::size_t, Expr>> candidates;
        for (std::size_t i = 0; i < system.relations.size(); ++i) {
            const Relation& relation = system.relations[i];
            if (relation.is_equation) {
                Expr open = unfold(system, relation.expression, x_);
                // `diff(y, x) = 0` picks a point on the curve; it is not the curve.
                if (order_in(open) <= (relation.origin.law == Law::derivative ? order_of(unknown) : 0)) {
                    candidates.emplace_back(i, std::move(open));
                }
            }
        }
        std::vector<std::size_t> found;
        std::vector<SymbolId> reached{unknown};
        bool meets_variable = false;
        for (std::size_t next = 0; next < reached.size(); ++next) { // NOLINT(modernize-loop-convert): it grows
            for (auto& [index, open] : candidates) {
                if (contains(open, reached[next])) {
                    found.push_back(index);
                    meets_variable = meets_variable || contains(open, x_);
                    const std::vector<SymbolId> more = other_unknowns(system, open, x_);
                    reached.insert(reached.end(), more.begin(), more.end());
                    open = 0;
                }
            }
            context_.quota.spend(system.symbols[unknown].span, std::ssize(candidates) / 8);
        }
        return meets_variable ? found : std::vector<std::size_t>{};
    }

private:
    [[nodiscard]] int order_of(SymbolId id) const {
        for (const Dependence& dependence : context_.dependences) {
            if (dependence.derivative == id) {
                return order_of(dependence.unknown) + 1;
            }
        }
        return 0;
    }

    [[nodiscard]] int order_in(const Expr& e) const {
        int order = 0;
        for (const SymbolId id : symbols_of(e)) {
            order = std::max(order, order_of(id));
        }
        return order;
    }

    Context& context_;
    SymbolId x_;
};

void refuse_tied_integrand(Context& context, const Dependence& dependence) {
    const Binding* outer = context.scope.find(dependence.path);
    const auto* twin = outer != nullptr && outer->state == Binding::State::done ? outer->value.as<Scalar>() : nullptr;
    if (twin != nullptr && !Ties(context, twin->value.id()).equations_of(dependence.unknown).empty()) {
        Symbol& symbol = context.system.symbols[dependence.unknown];
        symbol.spoiled = true;
        context.report({Code::unsupported,
                        dependence.span,
                        fmt::format("`{}` depends on `{}` through an equation, which mech cannot follow along a range",
                                    symbol.name, dependence.path),
                        {fmt::format("define it as {} := ...", symbol.name)}},
                       {});
    }
}

} // namespace

bool binds_variable(std::string_view function) {
    return function == "integrate" || function == "maximum" || function == "minimum" || function == "maximum_at" ||
           function == "minimum_at";
}

Value call_calculus(Context& context, const Env& env, const std::string& function, const ast::Call& call,
                    const Span& span) {
    constexpr std::size_t most_variables = 9;
    const bool is_diff = function == "diff";
    check_argument_count(function, call.arguments.size(), is_diff ? 2 : 4, is_diff ? most_variables : 4, span);
    return is_diff ? derivative(context, env, call, call.arguments.size()) : bound_form(context, env, function, call);
}

void settle_dependences(Context& context) {
    System& system = context.system;
    std::set<std::pair<std::size_t, SymbolId>> differentiated;
    for (std::size_t i = 0; i < context.dependences.size(); ++i) { // NOLINT(modernize-loop-convert): it grows
        const Dependence dependence = context.dependences[i];
        const SymbolId x = dependence.variable;
        if (!dependence.derivative) {
            refuse_tied_integrand(context, dependence);
        } else if (const auto definition = system.symbols[dependence.unknown].definition) {
            system.define(*dependence.derivative, total_derivative(context, *definition, x, dependence.span));
        } else if (const auto equations = Ties(context, x).equations_of(dependence.unknown); equations.empty()) {
            system.define(*dependence.derivative, 0);
        } else {
            for (const std::size_t index : equations) {
                if (differentiated.emplace(index, x).second) {
                    const Relation relation = system.relations[index];
                    system.equate(total_derivative(context, relation.expression, x, dependence.span), 0,
                                  {relation.origin.span, Law::derivative});
                }
            }
        }
    }
}

} // namespace mech
