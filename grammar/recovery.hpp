// Where to go on after a syntax error, judged from the raw text.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace mech::grammar {

/// Past spaces within the line.
std::uint32_t skip_spaces(std::string_view text, std::uint32_t at);
/// Past one byte, or a whole comment or string.
std::uint32_t step_over(std::string_view text, std::uint32_t at);

/// The end of the statement that begins at `start` and was refused at `fault`. It comes before the fault
/// when an open bracket or a trailing operator made the statement swallow the next one.
std::uint32_t end_of_broken_statement(std::string_view text, std::uint32_t start, std::uint32_t fault);

/// Whether the line at `at` cannot be anything but the start of a statement.
bool surely_starts_statement(std::string_view text, std::uint32_t at);

/// Where the statements start of the block whose heading could not be read; nothing if no block follows it.
std::optional<std::uint32_t> start_of_body(std::string_view text, std::uint32_t heading);
/// Past the `}` of a block that has lost its `{`; nothing if this heading's has not.
std::optional<std::uint32_t> end_of_unopened_block(std::string_view text, std::uint32_t heading);
/// Whether the indentation shows that a block that was never closed, and ran to `end`, took in nothing from outside.
bool is_indented_as_one_block(std::string_view text, std::uint32_t heading, std::uint32_t end);

} // namespace mech::grammar
