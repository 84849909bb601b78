#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace mech::test {

/// How many random problems a test tries: few in CI, and MECH_ROUNDS times as many for a longer look.
inline std::uint32_t rounds(std::uint32_t usual) {
    const char* times = std::getenv("MECH_ROUNDS");
    return usual * (times != nullptr ? static_cast<std::uint32_t>(std::stoul(times)) : 1);
}

} // namespace mech::test
