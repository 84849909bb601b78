// A hundred rough axles on one rope, and a hundred rough blocks against a wall.
#include "solve/draws.hpp"
#include "solve/large_program.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <cmath>
#include <fmt/format.h>
#include <numbers>

using namespace mech;
using namespace mech::test;

namespace {

/// The even pulleys ride on the load.
struct Tackle {
    static constexpr std::size_t count = 100;
    static constexpr double load = 1000;

    double pulley_weight = 0;
    std::vector<int> span_degrees;

    Tackle(int slant, double weight) : pulley_weight(weight) {
        Draws draws(1);
        for (std::size_t i = 0; i <= count; ++i) {
            span_degrees.push_back((i % 2 == 0 ? -90 : 90) + static_cast<int>(draws.between(-slant, slant)));
        }
    }

    [[nodiscard]] std::string script(const std::string& motion) const {
        std::string text = fmt::format("particle load with weight: {} N\nroller on load right\n", load);
        std::string rope = "rope r from ground";
        for (std::size_t i = 0; i < count; ++i) {
            text += fmt::format("pulley P{} {} with radius: 50 mm, axle_radius: 5 mm, axle_mu: 0.2, weight: {} N\n", i,
                                i % 2 == 0 ? "on load" : "", pulley_weight);
            rope += fmt::format(" along {} deg around P{} {}", span_degrees[i], i, i % 2 == 0 ? "ccw" : "cw");
        }
        return fmt::format("{}{} along {} deg to ground with motion: {}\n", text, rope, span_degrees[count], motion);
    }

    /// From the first tension: the last, and the load that is held. Each pulley adds to the tension the share of its
    /// reaction that the friction circle is of its radius.
    [[nodiscard]] std::pair<double, double> follow(double tension, int way) const {
        const double share = way * 0.1 * std::sin(std::atan(0.2));
        double lift = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const double in = span_degrees[i] * std::numbers::pi / 180;
            const double out = span_degrees[i + 1] * std::numbers::pi / 180;
            double next = tension;
            double rise = 0;
            for (int pass = 0; pass < 10; ++pass) {
                rise = next * std::sin(out) - tension * std::sin(in) - pulley_weight;
                next = tension + share * std::hypot(next * std::cos(out) - tension * std::cos(in), rise);
            }
            lift += i % 2 == 0 ? rise : 0;
            tension = next;
        }
        return {tension, lift};
    }

    [[nodiscard]] double haul(int way) const {
        double first = 0;
        for (int halving = 0; halving < 60; ++halving) {
            const double more = first + std::ldexp(load, -halving);
            first = follow(more, way).second < load ? more : first;
        }
        return follow(first, way).first;
    }
};

/// Of a script with one answer, which must need no note.
Datum proved_value(const std::string& script) {
    const Result result = run_text(script);
    REQUIRE(result.answers.size() == 1);
    CHECK(result.diagnostics.empty());
    CHECK(result.answers[0].caveats.empty());
    return result.answers[0].value;
}

void check_range(const std::string& script, double least, double greatest) {
    const Datum range = proved_value(script);
    CHECK(range.items.at(0).number == Approx(least).epsilon(1e-9));
    CHECK(range.items.at(1).number == Approx(greatest).epsilon(1e-9));
}

} // namespace

TEST_CASE("a tackle of a hundred rough axles agrees with following its rope") {
    // With these weights, the slack end of the rope no longer lifts its pulleys.
    const Tackle tackle(GENERATE(0, 20), GENERATE(0.0, 5.0));
    const double up = tackle.haul(1);
    const double down = tackle.haul(-1);
    CHECK(proved_value(tackle.script("forward") + "find r.T[101] -> N").number == Approx(up).epsilon(1e-9));
    CHECK(proved_value(tackle.script("backward") + "find r.T[101] -> N").number == Approx(down).epsilon(1e-9));
    CHECK(proved_value(tackle.script("rest") + "find max r.T[101] -> N").number == Approx(up).epsilon(1e-9));
    check_range(tackle.script("rest") + "find range r.T[101] -> N", down, up);
    CHECK_THAT(run_text(tackle.script("rest") + "find r.T[101]").diagnostics.at(0).message, has("to degree 100:"));
}

TEST_CASE("a stack of a hundred blocks, each pressed to a rough wall, slides as one") {
    // Only the wall takes the presses, so it holds up to mu times their sum either way.
    const bool has_faces = GENERATE(false, true);
    Draws draws(1);
    std::string script = "force P up on b0 at (0.5, 0) m\nfind range P -> N\n";
    double weight = 0;
    for (int i = 0; i < 100; ++i) {
        const double own = draws.between(9, 11);
        weight += own;
        script +=
            fmt::format("{1} b{0} at (0.5, {0}.5) m with weight: {2} N\nforce 20 N left on b{0} at (1, {0}.5) m\n", i,
                        has_faces ? "body" : "particle", own);
        const auto face = [&](int x, int y) {
            return has_faces ? fmt::format("from (0, {}) m to ({}, {}) m", i, x, y) : "";
        };
        script += fmt::format("contact on b{} {} right with mu: 0.3\n", i, face(0, i + 1));
        if (i > 0) {
            script += fmt::format("contact on b{} and b{} {} up with mu: {}\n", i, i - 1, face(1, i),
                                  draws.between(0.2, 0.5));
        }
    }
    check_range(script, weight - 0.3 * 2000, weight + 0.3 * 2000);
}

TEST_CASE("a row of a hundred blocks on a rough floor may be wedged against a rough wall") {
    // The floor carries the weights, and up to 0.3 N from the wall, which the first block may pass on: so
    // N = 1000 +- 0.25 (1000 + 0.3 N).
    std::string script =
        "contact wall on b0 right with mu: 0.3\nforce 1000 N left on b99\nfind range wall.normal -> N\n";
    for (int i = 0; i < 100; ++i) {
        script += fmt::format("particle b{0} with weight: 10 N\ncontact on b{0} up with mu: 0.25\n", i);
        script += i > 0 ? fmt::format("contact on b{} and b{} right with mu: 0.4\n", i, i - 1) : "";
    }
    check_range(script, 750 / 1.075, 1250 / 0.925);
}

TEST_CASE("the least friction that holds a hundred blocks to a wall is found exactly") {
    // A block can rest on the one below, but not hang from the one above. So each lower part of the stack must hold its
    // own weight by the presses on it.
    const bool has_idle_stop = GENERATE(false, true);
    Draws draws(2);
    std::string script = has_idle_stop ? "particle k\ncontact on k and b7 up with mu: mu\n" : "";
    double weight = 0;
    double press = 0;
    double least = 0;
    for (int i = 0; i < 100; ++i) {
        const double own = draws.between(9, 11);
        weight += own;
        press += 20 + i;
        least = std::max(least, weight / press);
        script += fmt::format("particle b{0} with weight: {1} N\nforce {2} N left on b{0}\n"
                              "contact on b{0} right with mu: mu\n",
                              i, own, 20 + i);
        script += i > 0 ? fmt::format("contact on b{} and b{} up\n", i, i - 1) : "";
    }
    CHECK(proved_value(script + "find min mu").number == Approx(least).epsilon(1e-12));
    check_range(script + "mu <= 2\nfind range mu", least, 2);
}

TEST_CASE("a vertex that is found in doubles is the one that pivoting in full finds") {
    using Status = LinearOptimum<Number>::Status;
    std::array<int, 3> seen{};
    for (std::uint32_t seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        Draws draws(seed);
        // Small whole numbers make ties, and one part in 1e20 breaks some of them.
        const auto entry = [&] {
            const int whole = static_cast<int>(draws.between(-3, 3));
            return whole * (draws.unit() < 0.02 ? 1 + mech::pow(10, -20) : Number(1));
        };
        LinearProgram<Number> program{std::vector<Number>(6), std::vector(14, std::vector<Number>(7))};
        std::generate(program.gain.begin(), program.gain.end(), entry);
        for (std::vector<Number>& row : program.rows) {
            std::generate(row.begin(), row.end(), entry);
            row.back() += 1;
        }
        Budget budget;
        REQUIRE_FALSE(is_large(program));
        const LinearOptimum<Number> expected = maximise(program, budget);
        if (const auto found = maximise_large(program, budget)) {
            ++seen.at(static_cast<std::size_t>(found->status));
            CHECK(found->status == expected.status);
            CHECK((found->status == Status::unbounded || found->value == expected.value));
        }
    }
    CHECK(*std::min_element(seen.begin(), seen.end()) > 10);
    CHECK(seen[0] + seen[1] + seen[2] > 290);
}
