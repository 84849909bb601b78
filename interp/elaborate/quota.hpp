// How much writing out one problem may take. A runaway loop or recursion is stopped here, with a message of its own,
// well before the allowance of the whole run is spent.
#pragma once

#include "grammar/diagnostic.hpp"

namespace mech {

/// Over all loops and ranges of one problem.
constexpr std::int64_t max_repetitions = 500'000;

/// The whole problem is too much work; no statement of it goes on.
struct Exhausted {
    Diagnostic diagnostic;
};

class Quota {
public:
    explicit Quota(std::size_t script_bytes);

    /// Throws Exhausted.
    void spend(const Span& span, std::int64_t steps = 1);
    /// Throws ScriptError.
    void repeat(const Span& span, std::int64_t times);

private:
    std::int64_t steps_left_;
    std::int64_t repetitions_left_ = max_repetitions;
};

} // namespace mech
