// The word of the language that another word was most likely meant as: a slip of the pen, or a book's word for it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mech {

/// `force` for `forse`, and `couple` for `moment`.
std::optional<std::string> keyword_meant_by(std::string_view word);
/// `up` for `upp`, and `cw` for `clockwise`. A direction takes no value, and every other clause does.
std::optional<std::string> clause_meant_by(std::string_view word, bool has_value);
/// `range` for `rnage`, and `max` for `greatest`.
std::optional<std::string> goal_meant_by(std::string_view word);

/// Whether a statement that starts with this keyword changes no answer.
bool asks(std::string_view keyword);
/// Whether a book may use the word for what does not move: `ceiling`, `wall`.
bool means_ground(std::string_view word);

} // namespace mech
