// The warning `unchecked-case`. A case leaves out its problem's questions, checks among them, so it may print an answer
// that the problem's own check would have stopped.
#pragma once

#include "worksheet/document.hpp"

namespace mech {

/// One for each check of a problem that one of these cases would fail. The work has a small allowance of its own, so
/// that a warning never costs an answer.
std::vector<Diagnostic> unchecked_cases(const std::vector<Sheet>& sheets, const Options& options,
                                        const Settings& settings);

} // namespace mech
