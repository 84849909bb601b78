// The script's own functions, and the checks that all functions make of their arguments.
#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/turns.hpp"
#include "math/work.hpp"

#include <fmt/format.h>

namespace mech {

Callable make_function(Context& context, const Env& env, const ast::Function& function) {
    return {[&context, env, &function](const std::vector<Argument>& arguments, const Span& span) {
                check_argument_count(function.name, arguments.size(), function.parameters.size(),
                                     function.parameters.size(), span);
                if (std::ssize(context.open_calls) >= max_call_depth) {
                    fail(Code::limit, span,
                         fmt::format("`{}` calls itself more than {} deep", function.name, max_call_depth),
                         "a recursion needs an `if` that ends it, on a value that is known before solving");
                }
                Env inner = env;
                for (std::size_t i = 0; i < arguments.size(); ++i) {
                    inner = bind_local(context, inner, function.parameters[i], arguments[i].value, function.name_span);
                }
                context.open_calls.push_back(&function);
                const std::shared_ptr<void> leave(nullptr, [&](void*) { context.open_calls.pop_back(); });
                try {
                    return evaluate(context, inner, function.body);
                } catch (ScriptError& error) {
                    // The fault is in the arguments at least as often as in the body.
                    Diagnostic& diagnostic = error.diagnostic;
                    if (span.in_script() && context.open_calls.size() == 1 && diagnostic.code != Code::unknown_name &&
                        diagnostic.code != Code::unknown_unit) {
                        diagnostic.marks =
                            diagnostic.marks.empty() ? std::vector<Mark>{{diagnostic.span, ""}} : diagnostic.marks;
                        std::erase_if(diagnostic.marks, [](const Mark& mark) { return !mark.span.in_script(); });
                        diagnostic.marks.push_back({span, "in this call"});
                        diagnostic.span = span;
                    }
                    throw;
                }
            },
            function.parameters};
}

Scalar as_angle(Context& context, const Argument& argument) {
    if (const Scalar given = as_scalar(context, argument); !context.inference.unify(given.dim, {})) {
        const std::string text = argument.span.quoted();
        const std::size_t digits = text.find_first_not_of("-0123456789. ");
        const bool is_literal =
            digits > 0 && text.find_first_of("*/+(") == std::string::npos && !given.value.has_symbols();
        fail(Code::dimension, argument.span,
             fmt::format("an angle must be a plain number, not {}",
                         context.units.describe_one(context.inference.settle(given.dim))),
             is_literal ? fmt::format("for degrees, write `{}deg`", text.substr(0, digits))
                        : "an angle is written like 30 deg, or is a ratio like arc / radius");
    }
    Scalar angle = as_quantity(context, argument, {}, "an angle");
    watch_radians(context, argument);
    learn_flavour(context, angle.value, Flavour::angle);
    const auto known =
        angle.tone.is_literal && argument.span.in_script() ? context.system.constant(angle.value) : std::nullopt;
    if (known && abs(*known) > Number::pi() * 2) {
        context.report({Code::suspicious_angle,
                        argument.span,
                        fmt::format("`{}` is taken as {:g} radians, which is more than a full turn",
                                    argument.span.quoted(), known->to_double()),
                        {fmt::format("write {0:g} deg, or {0:g} rad if that is meant", known->to_double())}},
                       {});
    }
    return angle;
}

std::int64_t whole_number(Context& context, const Argument& argument, std::string_view what) {
    const Number value = context.fixed_value(as_quantity(context, argument, {}, what), argument.span, what);
    constexpr double largest_bits = 50;
    if (value.log2_size() > largest_bits) {
        fail(Code::limit, argument.span, fmt::format("this is too large for {}", what));
    }
    const auto whole = value.to_integer();
    if (!whole) {
        fail(Code::domain, argument.span,
             fmt::format("{} must be a whole number, and this is {:g}", what, value.to_double()));
    }
    return *whole;
}

void refuse_labels(const ast::Call& call) {
    if (!call.labels.empty()) {
        fail(Code::type, call.labels[0].span,
             fmt::format("`{}` takes its arguments in order, without names", call.callee->span.quoted()),
             fmt::format("leave out `{}:`", call.labels[0].name));
    }
}

std::vector<std::optional<Argument>> match_arguments(std::span<const std::string> parameters, const ast::Call& call,
                                                     std::vector<Argument> arguments) {
    const std::string function = call.callee->span.quoted();
    if (parameters.empty()) {
        refuse_labels(call);
    }
    check_argument_count(function, call.unnamed(), 0, parameters.size(), call.callee->span);
    std::vector<std::optional<Argument>> matched(parameters.size());
    std::move(arguments.begin(), arguments.begin() + static_cast<std::ptrdiff_t>(call.unnamed()), matched.begin());
    for (std::size_t i = 0; i < call.labels.size(); ++i) {
        const ast::Call::Label& label = call.labels[i];
        Allowance::spend(20 * parameters.size());
        const auto place =
            static_cast<std::size_t>(std::find(parameters.begin(), parameters.end(), label.name) - parameters.begin());
        if (place == parameters.size()) {
            const std::string meant = did_you_mean(label.name, {parameters.begin(), parameters.end()});
            fail(Code::unknown_name, label.span, fmt::format("`{}` has no parameter `{}`", function, label.name),
                 meant.empty() ? fmt::format("it has {}", fmt::join(parameters, ", ")) : meant);
        }
        if (matched[place]) {
            throw ScriptError({Code::duplicate,
                               label.span,
                               fmt::format("the `{}` of `{}` is given twice", label.name, function),
                               {place < call.unnamed() ? "arguments without names go to the first parameters, in order"
                                                       : "remove one of them"},
                               {{matched[place]->span, "first here"}, {label.span, "and again here"}}});
        }
        matched[place] = std::move(arguments[call.unnamed() + i]);
    }
    return matched;
}

std::vector<Argument> in_order(std::span<const std::string> parameters, const ast::Call& call,
                               std::vector<Argument> arguments, const Span& span) {
    if (call.labels.empty()) {
        return arguments;
    }
    std::vector<Argument> ordered;
    for (std::optional<Argument>& argument : match_arguments(parameters, call, std::move(arguments))) {
        if (!argument) {
            const std::string& name = parameters[ordered.size()];
            fail(Code::missing, span, fmt::format("`{}` needs its `{}`", call.callee->span.quoted(), name),
                 fmt::format("add `{}: ...`", name));
        }
        ordered.push_back(std::move(*argument));
    }
    return ordered;
}

void check_argument_count(std::string_view function, std::size_t given, std::size_t least, std::size_t most,
                          const Span& span) {
    if (given < least || given > most) {
        const std::string wanted =
            least == most ? std::to_string(least)
                          : (given < least ? fmt::format("at least {}", least) : fmt::format("at most {}", most));
        const bool has_tight_comma = span.text().find(", ") == std::string_view::npos && given > most;
        fail(Code::type, span,
             fmt::format("`{}` takes {} argument{}, not {}", function, wanted, wanted.ends_with('1') ? "" : "s", given),
             has_tight_comma ? "if that is a decimal comma, write a point" : "");
    }
}

} // namespace mech
