// Where one input to the REPL ends and the next starts.
#pragma once

#include <string>

namespace mech::repl {

/// Whether more lines are needed: a bracket or a block is open, or a rope has not reached its end.
bool is_unfinished(const std::string& text);
/// Whether a line goes on with the statement above it.
bool continues_statement(const std::string& line);
bool starts_statement(const std::string& line);
/// Only an element or a `find` can go on in a line that starts with a clause.
bool ends_with_element(const std::string& text);

} // namespace mech::repl
