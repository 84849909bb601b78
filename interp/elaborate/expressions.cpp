#include "elaborate/expressions.hpp"

#include "elaborate/hiding.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/shape_values.hpp"
#include "elaborate/turns.hpp"
#include "elaborate/written_units.hpp"
#include "math/errors.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using ast::Operator;

/// Frames of evaluate(), over nesting, calls and definitions together: well inside an 8 MB stack.
constexpr int max_evaluation_depth = 1500;

class Visitor {
public:
    Visitor(Context& context, const Env& env, const Span& span) : context_(context), env_(env), span_(span) {}

    Value operator()(const ast::NumberLiteral& literal) const {
        const Number value = literal_value(literal);
        return Scalar{value, {{}, {}, value.is_zero()}, {Flavour::plain, 0, true, turning_of_literal(literal)}};
    }

    Value operator()(const ast::Quantity& written) const { return evaluate_quantity(context_, env_, written, span_); }
    Value operator()(const ast::Name& name) const { return look_up(context_, env_, name.name, span_); }
    Value operator()(const ast::Text& text) const { return context_.texts.add(text.text); }
    Value operator()(const ast::Word& word) const { return Word{word.word}; }
    Value operator()(const ast::Index& index) const { return look_up_index(context_, env_, index, span_); }
    Value operator()(const ast::Field& field) const {
        return look_up_field(context_, argument(*field.owner), field.name, field.name_span);
    }
    Value operator()(const ast::Product& chain) const {
        const std::vector<Argument> factors = arguments(chain.operands);
        warn_of_unit_in_divisor(context_, chain, factors);
        return multiply(context_, factors, chain.operators, span_);
    }

    Value operator()(const ast::Prefix& prefix) const {
        const Argument operand = argument(*prefix.operand);
        switch (prefix.op) {
        case Operator::minus:
            return negate(context_, operand);
        case Operator::negate:
            return Truth{negation(as_condition(operand))};
        case Operator::root:
            return raise(context_, operand, {quantity(Number::ratio(1, 2)), span_}, span_);
        default:
            return operand.value;
        }
    }

    Value operator()(const ast::Sum& chain) const {
        std::vector<Argument> terms = arguments(chain.operands);
        if (terms[0].value.as<Area>() != nullptr) {
            return combine_shapes(context_, terms, chain.operators);
        }
        for (std::size_t i = 1; i < terms.size(); ++i) {
            if (chain.operators[i - 1] == Operator::minus) {
                refuse_flattened_power(chain.operands[i - 1], terms[i - 1].value, chain.operands[i]);
                terms[i].value = negate(context_, terms[i]);
            }
        }
        return add(context_, terms);
    }

    Value operator()(const ast::Power& raised) const {
        const auto* name = raised.base->as<ast::Name>();
        const Argument base = argument(*raised.base);
        const Argument exponent = argument(*raised.exponent);
        if (name != nullptr && name->name == "e" && raised.exponent->as<ast::NumberLiteral>() == nullptr &&
            env_.local("e") == nullptr) {
            if (const Binding* e = context_.scope.find(env_.path_to("e"));
                e != nullptr && e->kind == Binding::Kind::unknown && e->statement == nullptr) {
                fail(Code::unknown_name, raised.base->span,
                     "there is no constant `e`: engineers need the letter for an eccentricity",
                     fmt::format("write exp({})", unbracketed(exponent.span.quoted())));
            }
        }
        return raise(context_, base, exponent, span_);
    }

    Value operator()(const ast::Comparison& chain) const {
        const std::vector<Argument> sides = arguments(chain.operands);
        std::vector<Expr> parts;
        for (std::size_t i = 1; i < sides.size(); ++i) {
            parts.push_back(compare(context_, sides[i - 1], sides[i], chain.operators[i - 1]));
        }
        return Truth{apply(Op::all, std::move(parts))};
    }

    Value operator()(const ast::Logic& chain) const {
        const Op op = chain.operators[0] == Operator::both ? Op::all : Op::any;
        std::vector<Expr> parts;
        for (const ast::Expression& operand : chain.operands) {
            const Scoped in_branch(context_.in_branch, context_.in_branch || !parts.empty());
            parts.push_back(as_condition(argument(operand)));
            if (parts.back().is_number() && parts.back().is_zero() == (op == Op::all)) {
                break;
            }
        }
        return Truth{apply(op, std::move(parts))};
    }

    Value operator()(const ast::Vector& written) const {
        if (written.components.size() > 3) {
            fail(Code::type, span_, fmt::format("a vector has two or three parts, not {}", written.components.size()),
                 "for a list, use square brackets; a decimal point is a full stop");
        }
        Vector vector;
        std::optional<Argument> witness;
        for (const Argument& part : arguments(written.components)) {
            vector.parts.push_back(as_scalar(context_, part));
            if (witness) {
                agree(context_, *witness, part, "share a vector with");
            }
            witness = witness || vector.parts.back().dim.any ? witness : part;
        }
        for (Scalar& part : vector.parts) {
            part.dim = witness ? witness->value.as<Scalar>()->dim : part.dim;
        }
        return vector;
    }

    Value operator()(const ast::List& written) const {
        std::vector<Entry> entries;
        for (const ast::Expression& item : written.items) {
            Value value = evaluate(context_, env_, item);
            if (item.as<ast::Range>() != nullptr) {
                entries.insert(entries.end(), value.as<List>()->entries->begin(), value.as<List>()->entries->end());
            } else {
                entries.push_back({std::move(value)});
            }
        }
        return make_list(std::move(entries));
    }

    Value operator()(const ast::Set& /*set*/) const {
        fail(Code::syntax, span_, "braces hold the equations or the names of a `solve`, and nothing else",
             "a list is written [a, b], and brackets in a formula are round");
    }

    Value operator()(const ast::Range& range) const {
        const std::int64_t first = whole_number(context_, argument(*range.first), "the start of a range");
        const std::int64_t last = whole_number(context_, argument(*range.last), "the end of a range");
        context_.quota.repeat(span_, std::max<std::int64_t>(last - first + 1, 0));
        std::vector<Entry> entries;
        for (std::int64_t i = first; i <= last; ++i) {
            entries.push_back({quantity(Number::integer(i))});
        }
        return make_list(std::move(entries));
    }

    Value operator()(const ast::Comprehension& written) const {
        const Argument source = argument(*written.list);
        std::vector<Entry> entries;
        for (const Entry& entry : as_list(source)) {
            const Env inner = bind_local(context_, env_, written.variable, entry.value, span_);
            const Expr present =
                written.condition
                    ? apply(Op::all,
                            {entry.present, as_condition(evaluate_argument(context_, inner, *written.condition))})
                    : entry.present;
            if (!present.is_zero()) {
                const Scoped in_branch(context_.in_branch, context_.in_branch || !present.is_one());
                entries.push_back({evaluate(context_, inner, *written.item), present});
            }
        }
        return make_list(std::move(entries));
    }

    /// Both branches are kept where possible, so that a formula or a variant may take the other.
    Value operator()(const ast::Conditional& written) const {
        const Expr condition = as_condition(argument(*written.condition));
        const std::optional<Number> known = context_.system.constant(condition);
        if (!known) {
            const Scoped in_branch(context_.in_branch, true);
            const Argument then = argument(*written.then);
            return select(context_, condition, then, argument(*written.otherwise));
        }
        const bool holds = !known->is_zero();
        const Argument taken = argument(holds ? *written.then : *written.otherwise);
        const auto& calls = context_.open_calls;
        const bool is_recursive = !calls.empty() && std::count(calls.begin(), calls.end(), calls.back()) > 1;
        if (condition.has_symbols() && !is_recursive) {
            try {
                const Scoped in_branch(context_.in_branch, true);
                const Argument other = argument(holds ? *written.otherwise : *written.then);
                return select(context_, condition, holds ? taken : other, holds ? other : taken);
            } catch (const ScriptError& error) {
                if (error.diagnostic.code != Code::domain && error.diagnostic.code != Code::limit) {
                    throw;
                }
            }
        }
        context_.fix(condition);
        return taken.value;
    }

    Value operator()(const ast::Call& call) const {
        const auto* name = call.callee->as<ast::Name>();
        if (name == nullptr) {
            const Value callee = evaluate(context_, env_, *call.callee);
            if (callee.as<Callable>() == nullptr) {
                refuse_call(*call.callee, kind_of(callee));
            }
            const Callable& function = *callee.as<Callable>();
            return function.call(in_order(function.parameters, call, arguments(call.arguments), span_), span_);
        }
        if (const auto function = look_up_function(context_, env_, name->name, call.callee->span)) {
            const std::vector<Argument> given = in_order(function->parameters, call, arguments(call.arguments), span_);
            const HidingCaller caller(context_.hiding, env_);
            return function->call(given, span_);
        }
        if (name->name == "diff" || binds_variable(name->name)) {
            refuse_labels(call);
            return call_calculus(context_, env_, name->name, call, span_);
        }
        if (auto value = call_builtin(
                context_, name->name, call, [&] { return arguments(call.arguments); }, span_)) {
            return *value;
        }
        refuse_function(*call.callee, builtin_names());
    }

private:
    [[nodiscard]] Argument argument(const ast::Expression& e) const { return evaluate_argument(context_, env_, e); }

    [[nodiscard]] std::vector<Argument> arguments(const std::vector<ast::Expression>& expressions) const {
        std::vector<Argument> values;
        values.reserve(expressions.size());
        for (const ast::Expression& e : expressions) {
            values.push_back(argument(e));
        }
        return values;
    }

    /// `1450 min-1`, as a superscript comes out of a PDF.
    static void refuse_flattened_power(const ast::Expression& before, const Value& value,
                                       const ast::Expression& after) {
        const auto* written = before.as<ast::Quantity>();
        const std::string_view power = after.span.text();
        if (written == nullptr || value.as<Scalar>() == nullptr || value.as<Scalar>()->dim.known.is_plain() ||
            written->unit.span.end + 1 != after.span.begin || power.size() != 1 || power[0] < '1' || power[0] > '4') {
            return;
        }
        fail(Code::dimension, written->unit.span.through(after.span), "a plain number cannot be taken from a quantity",
             fmt::format("for a power, write `{}^-{}`", written->unit.span.text(), power));
    }

    static std::string unbracketed(const std::string& text) {
        return text.starts_with('(') && text.ends_with(')') ? text.substr(1, text.size() - 2) : text;
    }

    [[noreturn]] static void refuse_call(const ast::Expression& callee, const std::string& kind) {
        const std::string name = callee.span.quoted();
        fail(Code::type, callee.span, fmt::format("`{}` is {}, not a function", name, kind),
             kind == "a list" ? fmt::format("an index takes square brackets: {}[1]", name)
                              : fmt::format("for a product, write {} * (...)", name));
    }

    [[noreturn]] void refuse_function(const ast::Expression& callee, std::vector<std::string> known) const {
        const std::string& name = callee.as<ast::Name>()->name;
        const Binding* binding = context_.scope.find(env_.path_to(name));
        if (name == "pi" || env_.local(name) != nullptr ||
            (binding != nullptr && binding->kind == Binding::Kind::definition)) {
            refuse_call(callee, kind_of(evaluate(context_, env_, callee)));
        }
        if (name == "solve") {
            fail(Code::syntax, callee.span, "`solve` only reports, so it stands on a line of its own",
                 "to use the result, write the equation as a statement: its unknown then has a value everywhere");
        }
        constexpr std::array<std::pair<std::string_view, std::string_view>, 14> foreign{
            {{"sind", "sin(30 deg)"},
             {"cosd", "cos(30 deg)"},
             {"tand", "tan(30 deg)"},
             {"radians", "30 deg"},
             {"deg2rad", "30 deg"},
             {"degrees", "find x -> deg"},
             {"pow", "x^y"},
             {"int", "integrate(f, x, a, b)"},
             {"fsolve", "solve(equation, x)"},
             {"print", "find x"},
             {"disp", "find x"},
             {"find", "find x, with a space"},
             {"check", "check x > 0, with a space"},
             {"hypot", "norm((x, y))"}}};
        const auto* habit =
            std::find_if(foreign.begin(), foreign.end(), [&](const auto& entry) { return entry.first == name; });
        for (const auto& more : {context_.scope.names_under(""), context_.library.value_names()}) {
            known.insert(known.end(), more.begin(), more.end());
        }
        const std::string hint =
            habit != foreign.end() ? fmt::format("write {}", habit->second) : did_you_mean(name, known);
        fail(Code::unknown_name, callee.span, fmt::format("there is no function `{}`", name),
             hint.empty() ? fmt::format("define it with {0}(x) := ..., or write {0} * (...) for a product", name)
                          : hint);
    }

    Context& context_;
    const Env& env_;
    const Span& span_;
};

} // namespace

Value evaluate(Context& context, const Env& env, const ast::Expression& expression) {
    context.quota.spend(expression.span);
    const Scoped depth(context.depth, context.depth + 1);
    if (context.depth > max_evaluation_depth) {
        fail(Code::limit, expression.span, "this expression, with the functions that it calls, is nested too deeply");
    }
    try {
        Value value = std::visit(Visitor(context, env, expression.span), expression.form);
        if (env.locals || !context.hiding.callers.empty()) {
            note_use(context, env, expression, value);
        }
        return value;
    } catch (const DomainError& error) {
        fail(Code::domain, expression.span, error.what());
    } catch (const LimitError& error) {
        fail(Code::limit, expression.span, error.what());
    }
}

} // namespace mech
