// Large regions are settled on their shadows. The simplex on the whole region is the reference.
#include "solve/draws.hpp"
#include "solve/projection.hpp"
#include "solve/simplex.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <cmath>
#include <fmt/format.h>
#include <numbers>
#include <numeric>

using namespace mech;
using namespace mech::test;

namespace {

using Status = LinearOptimum<Number>::Status;

/// The greatest value of the first unknown.
LinearOptimum<Number> highest(const Projection& shadow, Budget& budget) {
    const std::vector<SymbolId>& unknowns = shadow.unknowns();
    LinearProgram<Number> program{std::vector<Number>(unknowns.size())};
    program.gain[0] = 1;
    for (const LinearForm* limit : shadow.limits()) {
        std::vector<Number>& row = program.rows.emplace_back(unknowns.size() + 1);
        for (const auto& [id, coefficient] : limit->terms) {
            row[static_cast<std::size_t>(std::find(unknowns.begin(), unknowns.end(), id) - unknowns.begin())] =
                coefficient;
        }
        row.back() = limit->constant;
    }
    return maximise(program, budget);
}

/// Small whole numbers, so that ties and limits that squeeze are common.
std::vector<LinearForm> random_limits(Draws& draws, SymbolId count) {
    const auto whole = [&](int low, int high) { return static_cast<int>(std::floor(draws.between(low, high + 1))); };
    std::vector<LinearForm> limits(static_cast<std::size_t>(whole(12, 30)));
    for (LinearForm& limit : limits) {
        limit.constant = whole(-1, 5);
        auto id = static_cast<SymbolId>(whole(0, static_cast<int>(count) - 1));
        for (int terms = whole(1, 3); terms > 0 && id < count; --terms, ++id) {
            limit.terms.emplace_back(id, whole(1, 2) * (2 * whole(0, 1) - 1));
        }
    }
    return limits;
}

template <typename ValueOf>
Number margin(const LinearForm& limit, const ValueOf& value_of) {
    Number total = limit.constant;
    for (const auto& [id, coefficient] : limit.terms) {
        total += coefficient * value_of(id);
    }
    return total;
}

std::string rope_over_posts(int posts, const std::string& mu) {
    std::string script = "particle A with weight: 100 N; particle B; force F down on B\nrope r from A up";
    std::string pulleys;
    for (int i = 0; i < posts; ++i) {
        script += fmt::format(" around P{} {}", i, i % 2 == 0 ? "cw down" : "ccw up");
        pulleys += fmt::format("pulley P{} with motion: locked, mu: {}\n", i, mu);
    }
    return pulleys + script + " to B\n";
}

} // namespace

TEST_CASE("a shadow has the extreme of its polyhedron, and leads back to it") {
    Draws draws(8);
    std::vector<SymbolId> unknowns(9);
    std::iota(unknowns.begin(), unknowns.end(), 0);
    int bounded = 0;
    std::size_t eliminated = 0;
    for (int round = 0; round < 400; ++round) {
        INFO(round);
        Budget budget;
        const std::vector<LinearForm> limits = random_limits(draws, static_cast<SymbolId>(unknowns.size()));
        const LinearOptimum<Number> whole = highest(Projection(limits, unknowns, {}, budget, unknowns.size()), budget);
        const Projection shadow(limits, unknowns, {0}, budget, 0);
        const LinearOptimum<Number> best = highest(shadow, budget);
        eliminated += unknowns.size() - shadow.unknowns().size();
        REQUIRE(best.status == whole.status);
        if (best.status != Status::optimal) {
            continue;
        }
        ++bounded;
        CHECK(best.value == whole.value);
        const auto lifted = shadow.lift(best.point);
        for (const LinearForm& limit : limits) {
            CHECK(margin(limit, [&](SymbolId id) { return *lifted.find(id); }).sign() >= 0);
        }
        // The tight limits alone must hold the unknown to the same value.
        std::vector<LinearForm> binding;
        for (const std::size_t i : shadow.tight(best.prices)) {
            CHECK(margin(limits[i], [&](SymbolId id) { return whole.point[id]; }).is_zero());
            binding.push_back(limits[i]);
        }
        const LinearOptimum<Number> held = highest(Projection(binding, unknowns, {}, budget, unknowns.size()), budget);
        CHECK((held.status == Status::optimal && held.value == whole.value));
    }
    CHECK(bounded > 100);
    CHECK(eliminated > 1000);
}

TEST_CASE("a rope over many rough posts holds what their half turns multiply to") {
    constexpr int posts = 501;
    const double ratio = std::exp(0.001 * std::numbers::pi);
    const std::string rope = rope_over_posts(posts, "0.001");
    const std::vector<double> found = numbers_of(rope + "find range F\nfind max F with r.T[101]");
    REQUIRE(found.size() == 4);
    CHECK(found[0] == Approx(100 / std::pow(ratio, posts)).epsilon(1e-11));
    CHECK(found[1] == Approx(100 * std::pow(ratio, posts)).epsilon(1e-11));
    CHECK(found[3] == Approx(100 * std::pow(ratio, 100)).epsilon(1e-11));

    // With both ends given, the nearer one bounds a span.
    CHECK(number_of(rope + "F = 100 N\nfind max r.T[401]") == Approx(100 * std::pow(ratio, 101)).epsilon(1e-11));
    CHECK(run_text(rope + "F = 100 N\nfind r.T[401]").diagnostics.at(0).code == "underdetermined");
    CHECK(number_of(rope + "F = 100 N * exp(0.501 * pi)\nfind r.T[401]") ==
          Approx(100 * std::pow(ratio, 400)).epsilon(1e-11));
}

TEST_CASE("a rope over many posts runs when the pull is past their grip") {
    CHECK(run_text(rope_over_posts(41, "0.001") + "F = 200 N\nfind r.T[1]").diagnostics.at(0).code == "no-equilibrium");
}

TEST_CASE("limits that 100 digits cannot tell apart are refused, in a small region or a large one") {
    for (const int posts : {11, 41}) {
        CHECK(run_text(rope_over_posts(posts, "1e-30") + "F = 100 N\nfind r.T[6]").diagnostics.at(0).code == "limit");
    }
}
