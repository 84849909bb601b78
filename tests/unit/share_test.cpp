#include "solve/share.hpp"
#include "support/catch.hpp"

using namespace mech;

namespace {

[[noreturn]] void work_without_end() {
    for (;;) {
        Allowance::spend(1000);
    }
}

} // namespace

TEST_CASE("side work ends with its share, and is charged only within the allowance") {
    const Allowance allowance(1);
    constexpr double share = 0.01;
    const SideWork side = beside_allowance(share, work_without_end);
    CHECK(!side.is_done);
    CHECK(static_cast<double>(side.steps) == Approx(share * Allowance::standard_steps).epsilon(0.01));
    CHECK(allowance.spent() == 0);
    CHECK(within_share(share, [] { Allowance::spend(500); }));
    CHECK(allowance.spent() == 500);
}

TEST_CASE("a request to stop does not wait for side work") {
    std::atomic<bool> stop = false;
    const Allowance allowance(1, &stop);
    std::int64_t rounds = 0;
    const auto work = [&] {
        for (stop = true;; ++rounds) {
            Allowance::spend(1000);
        }
    };
    CHECK_THROWS_AS(within_share(0.5, work), Interrupted);
    // The share would last for over a million.
    CHECK(rounds < 1000);
}
