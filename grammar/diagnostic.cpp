#include "grammar/diagnostic.hpp"

#include <array>

namespace mech {

std::string_view name_of(Code code) {
    constexpr std::array names{"syntax",       "encoding",       "unknown-unit",   "unknown-name",
                               "duplicate",    "cycle",          "dimension",      "type",
                               "missing",      "domain",         "geometry",       "underdetermined",
                               "inconsistent", "no-equilibrium", "no-solution",    "limit",
                               "file",         "unsupported",    "ambiguous-unit", "suspicious-angle",
                               "rounded-data", "shadowed",       "unchecked-case", "unbalanced"};
    static_assert(names.size() == static_cast<std::size_t>(Code::unbalanced) + 1);
    return names.at(static_cast<std::size_t>(code));
}

void fail(Code code, const Span& span, std::string message, std::string hint) {
    Diagnostic diagnostic{code, span, std::move(message)};
    if (!hint.empty()) {
        diagnostic.hints.push_back(std::move(hint));
    }
    throw ScriptError(std::move(diagnostic));
}

} // namespace mech
