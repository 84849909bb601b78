#include "math/primitive.hpp"

namespace mech {

std::string Domain::complaint(std::string_view function) const {
    constexpr std::string_view gap = "{}";
    std::string text(rule);
    if (const std::size_t place = text.find(gap); place != std::string::npos) {
        text.replace(place, gap.size(), function);
    }
    return text;
}

const Primitive* primitive_named(std::string_view name) {
    for (const Primitive& function : primitives()) {
        if (function.name == name || (!function.alias.empty() && function.alias == name)) {
            return &function;
        }
    }
    return nullptr;
}

} // namespace mech
