#include "elaborate/model_figures.hpp"

#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

constexpr std::string_view keyword = "figure";
constexpr std::string_view mohr_circle = "mohr_circle";

/// Something that a figure is drawn from. It is the model's field of that name, unless `with` says otherwise.
struct Input {
    std::string_view name;
    std::optional<Expr> MohrCircle::*member;
    bool is_needed = true;
};

constexpr auto mohr_inputs = std::to_array<Input>({
    {"sigma_x", &MohrCircle::sigma_x},
    {"sigma_y", &MohrCircle::sigma_y},
    {"tau_xy", &MohrCircle::tau_xy},
    {"sigma_a", &MohrCircle::sigma_a, false},
    {"sigma_b", &MohrCircle::sigma_b, false},
    {"sigma_1", &MohrCircle::sigma_1, false},
    {"tau_max", &MohrCircle::tau_max, false},
});

void refuse_other_inputs(const ast::Element& statement) {
    std::vector<std::string> names;
    names.reserve(mohr_inputs.size());
    for (const Input& input : mohr_inputs) {
        names.emplace_back(input.name);
    }
    for (const ast::Property& property : statement.properties) {
        if (std::count(names.begin(), names.end(), property.name) == 0) {
            fail(Code::unknown_name, property.name_span,
                 fmt::format("the figure `{}` is not drawn from `{}`", mohr_circle, property.name),
                 fmt::format("it takes {}", fmt::join(names, ", ")));
        }
    }
}

std::optional<Expr> read_input(Context& context, const Task& task, const Input& input) {
    const Dimension stress = dimensions::force() / dimensions::length().raised(2);
    const std::string name(input.name);
    const Span& span = task.statement->span;
    const auto as_stress = [&](const Argument& given) {
        return as_quantity(context, given, {stress}, fmt::format("the `{}` of Mohr's circle", name)).value;
    };
    for (const ast::Property& property : task.statement->as<ast::Element>()->properties) {
        if (property.name == name) {
            return as_stress(evaluate_argument(context, task.env, property.value));
        }
    }
    const bool is_field = task.env.instance->fields->contains(input.name);
    if (input.is_needed && !is_field) {
        fail(Code::missing, span, fmt::format("this figure needs `{}`, and the model has no such field", name),
             fmt::format("say what stands for it, as in `figure {} with {}: 0`", mohr_circle, name));
    }
    if (!is_field) {
        return std::nullopt;
    }
    const Argument field{look_up_unwritten(context, task.env, name, span), span};
    const auto* number = field.value.as<Scalar>();
    if (input.is_needed || (number != nullptr && context.inference.settle(number->dim) == stress)) {
        return as_stress(field);
    }
    return std::nullopt;
}

} // namespace

bool names_figure(const ast::Statement& statement) {
    const auto* element = statement.as<ast::Element>();
    return element != nullptr && element->kind == keyword && element->head && element->head->span.text() == mohr_circle;
}

bool declares_figure(const Context& context, const ast::Statement& statement, const Env& env) {
    const auto* element = statement.as<ast::Element>();
    return element != nullptr && env.instance != nullptr && element->kind == keyword &&
           !(element->kind_span.in_script() && context.scope.models.contains(element->kind));
}

void read_figure(Context& context, const Task& task) {
    if (!names_figure(*task.statement)) {
        fail(Code::unknown_name, task.statement->span, "mech cannot draw this figure",
             fmt::format("a model can declare `figure {}`", mohr_circle));
    }
    refuse_other_inputs(*task.statement->as<ast::Element>());
    MohrCircle circle;
    for (const Input& input : mohr_inputs) {
        circle.*input.member = read_input(context, task, input);
    }
    context.out.outline.figures.push_back({task.env.instance->part, std::move(circle)});
}

} // namespace mech
