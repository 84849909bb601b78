#include "elaborate/quota.hpp"

#include "math/work.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

/// A long script may take its time; a short one that takes this many steps is running away.
constexpr std::int64_t base_steps = 2'000'000;

} // namespace

Quota::Quota(std::size_t script_bytes)
    : steps_left_(static_cast<std::int64_t>(Allowance::effort() * base_steps) +
                  2 * static_cast<std::int64_t>(script_bytes)) {}

void Quota::spend(const Span& span, std::int64_t steps) {
    Allowance::spend(100 * static_cast<std::size_t>(steps));
    if ((steps_left_ -= steps) < 0) {
        throw Exhausted{{Code::limit,
                         span,
                         "writing this problem out takes too many steps",
                         {"look for a function that calls itself more than once, or for loops within loops"}}};
    }
}

void Quota::repeat(const Span& span, std::int64_t times) {
    if (times > repetitions_left_) {
        fail(Code::limit, span,
             fmt::format("the loops and ranges of one problem may run {} times in all", max_repetitions));
    }
    repetitions_left_ -= times;
}

} // namespace mech
