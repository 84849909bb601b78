// Every refusal says where, why and what to do.
#pragma once

#include "grammar/source.hpp"

#include <exception>

namespace mech {

/// The JSON codes are these names with hyphens.
enum class Code : std::uint8_t {
    syntax,
    encoding,
    unknown_unit,
    unknown_name,
    duplicate,
    cycle,
    dimension,
    type,
    missing,
    domain,
    geometry,
    underdetermined,
    inconsistent,
    no_equilibrium,
    no_solution,
    limit,
    file,
    unsupported,
    // Warnings from here on.
    ambiguous_unit,
    suspicious_angle,
    rounded_data,
    shadowed,
    unchecked_case,
    unbalanced,
};

std::string_view name_of(Code code);

struct Mark {
    Span span;
    std::string label;
};

struct Diagnostic {
    Code code = Code::syntax;
    Span span;
    std::string message;
    std::vector<std::string> hints;
    /// Underlined in the source. With none, `span` is.
    std::vector<Mark> marks;

    [[nodiscard]] bool is_error() const { return code < Code::ambiguous_unit; }
};

/// Abandons the statement or question in hand.
class ScriptError : public std::exception {
public:
    explicit ScriptError(Diagnostic problem) : diagnostic(std::move(problem)) {}
    [[nodiscard]] const char* what() const noexcept override { return diagnostic.message.c_str(); }

    Diagnostic diagnostic;
};

[[noreturn]] void fail(Code code, const Span& span, std::string message, std::string hint = {});

} // namespace mech
