// The kinds of element and the properties that a script names and mech does not have, with what to write instead.
#pragma once

#include "elaborate/context.hpp"

namespace mech {

struct UnknownKind {
    Diagnostic diagnostic;
    /// It is plainly a question, or a line that another language needs. Otherwise it may have been any statement.
    bool is_harmless = false;
};

/// For a statement that reads as an instance called `name` of no model, like `fnd x`.
UnknownKind explain_unknown_kind(const Context& context, const ast::Statement& statement, const std::string& name);
/// Throws unless the script may set that property, after `with` or by a definition.
void check_property(const Instance& instance, const std::string& name, const Span& span, bool in_with);

} // namespace mech
