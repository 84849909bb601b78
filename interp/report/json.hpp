// Pieces of JSON, for those who write a line of it without the library.
#pragma once

#include "report/typed_answer.hpp"

namespace mech {

std::string json_text(const std::string& text);
/// As in `--json`, on one line.
std::string json_line(const std::vector<TypedAnswer>& answers);

} // namespace mech
