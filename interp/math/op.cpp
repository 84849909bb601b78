#include "math/op.hpp"

#include "math/primitive.hpp"

namespace mech {
namespace {

struct Named {
    Op op;
    std::string_view name;
};

/// The functions that are not primitives.
constexpr auto other_functions = std::to_array<Named>({
    {Op::power, "sqrt"},
    {Op::atan2, "atan2"},
    {Op::abs, "abs"},
    {Op::sign, "sign"},
    {Op::floor, "floor"},
    {Op::min, "min"},
    {Op::max, "max"},
    {Op::integral, "integrate"},
    {Op::maximum, "maximum"},
    {Op::maximum_at, "maximum_at"},
});

} // namespace

std::string_view function_name(Op op) {
    for (const Named& function : other_functions) {
        if (function.op == op) {
            return function.name;
        }
    }
    const Primitive* function = primitive_of(op);
    return function != nullptr ? function->name : "";
}

std::optional<Op> function_named(std::string_view name) {
    for (const Named& function : other_functions) {
        if (function.name == name) {
            return function.op;
        }
    }
    const Primitive* function = primitive_named(name);
    return function != nullptr && function->name == name ? std::optional(function->op) : std::nullopt;
}

} // namespace mech
