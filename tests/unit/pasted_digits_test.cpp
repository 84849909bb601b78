// Random problems whose every given has seventeen digits, against their solutions by hand in doubles.
#include "solve/draws.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <cmath>
#include <fmt/format.h>

using namespace mech;
using namespace mech::test;

namespace {

/// Of a function with one peak.
template <typename Function>
double peak_of(const Function& f, double low, double high) {
    for (int i = 0; i < 100; ++i) {
        const double third = (high - low) / 3;
        if (f(low + third) < f(high - third)) {
            low += third;
        } else {
            high -= third;
        }
    }
    return f(low);
}

auto close_to(double expected) {
    return Approx(expected).epsilon(1e-9).margin(1e-9);
}

} // namespace

TEST_CASE("seventeen digits: a sloping beam under a trapezoid and a force") {
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
        Draws draws(seed);
        const double run = draws.between(4, 9);
        const double rise = seed % 2 == 0 ? 0 : draws.between(-3, 3);
        const double first = draws.between(1, 9);
        const double last = draws.between(1, 9);
        const double force = draws.between(1, 9);
        const double at = draws.between(0.5, 3.5);
        const std::string script =
            fmt::format("beam b from (0, 0) to ({}, {}) m\npin on b at 0\nroller B on b at b.end\n"
                        "distributed [{} N/m, {} N/m] down on b\nforce {} N down on b at {} m\n"
                        "find B.force -> N\nfind b.max_moment, b.moment(b.length) -> N*m",
                        run, rise, first, last, force, at);
        CAPTURE(script);
        const double length = std::hypot(run, rise);
        const double far = (first + 2 * last) * length / 6 + force * at / length;
        const double near = (first + last) * length / 2 + force - far;
        const auto moment = [&](double s) {
            const double spread = first * s * s / 2 + (last - first) * s * s * s / (6 * length);
            return (near * s - spread - force * std::max(0.0, s - at)) * run / length;
        };
        const std::vector<double> found = numbers_of(script);
        CHECK(found.at(0) == close_to(far));
        CHECK(found.at(1) == close_to(peak_of(moment, 0, length)));
        CHECK(found.at(2) == 0);
    }
}

TEST_CASE("seventeen digits: a shaft that is bent in two planes") {
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
        Draws draws(seed);
        const double length = draws.between(2, 3);
        const std::array at{draws.between(0.1, 1), draws.between(1, 2)};
        const std::array force{draws.between(10, 90), draws.between(10, 90)};
        const double radius = draws.between(0.1, 0.2);
        const std::string script =
            fmt::format("shaft S from (0, 0, 0) to ({0}, 0, 0) m\nbearing on S at 0\nbearing on S at {0} m\n"
                        "force {1} N down on S at ({2}, 0, {5}) m\nforce {3} N along z_axis on S at {4} m\n"
                        "couple T about x_axis on S at 0\nfind S.max_moment, S.max_torque -> N*m",
                        length, force[0], at[0], force[1], at[1], radius);
        CAPTURE(script);
        const auto bending = [&](std::size_t load, double s) {
            return force.at(load) * std::min(s, at.at(load)) * (length - std::max(s, at.at(load))) / length;
        };
        const auto resultant = [&](double s) { return std::hypot(bending(0, s), bending(1, s)); };
        const std::vector<double> found = numbers_of(script);
        CHECK(found.at(0) == close_to(std::max(resultant(at[0]), resultant(at[1]))));
        CHECK(found.at(1) == close_to(force[0] * radius));
    }
}

TEST_CASE("seventeen digits: a ladder on two rough contacts") {
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
        Draws draws(seed);
        const double run = draws.between(2, 3);
        const double rise = draws.between(3, 4);
        const double floor = draws.between(0.3, 0.4);
        const double wall = draws.between(0.1, 0.3);
        const double weight = draws.between(100, 200);
        const double climber = draws.between(600, 900);
        const std::string script =
            fmt::format("beam b from ({}, 0) m to (0, {}) m with weight: {} N\ncontact on b at 0 up with mu: {}\n"
                        "contact on b at b.end right with mu: {}\nforce {} N down on b at s\nfind max s -> m",
                        run, rise, weight, floor, wall, climber);
        CAPTURE(script);
        // Both ends slip, and moments are taken about the foot.
        const double push = floor * (weight + climber) / (1 + floor * wall);
        const double share = (push * (rise + wall * run) / run - weight / 2) / climber;
        CHECK(number_of(script) == close_to(share * std::hypot(run, rise)));
    }
}

TEST_CASE("seventeen digits: a block on a slope, held by a rope over a rough drum") {
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
        Draws draws(seed);
        const double slope = draws.between(0.5, 0.9);
        const double mu = draws.between(0.1, 0.4);
        const double grip = draws.between(0.1, 0.4);
        const double weight = draws.between(100, 200);
        const std::string script =
            fmt::format("t := {} rad\nparticle k with weight: W\nparticle b with weight: {} N\n"
                        "contact on b along 90 deg - t with mu: {}\npulley p with mu: {}, motion: locked\n"
                        "rope r from k up around p cw along -t to b\nfind range W -> N",
                        slope, weight, mu, grip);
        CAPTURE(script);
        const double ratio = std::exp(grip * (std::acos(0.0) + slope));
        const std::vector<double> found = numbers_of(script);
        CHECK(found.at(0) == close_to(weight * (std::sin(slope) - mu * std::cos(slope)) / ratio));
        CHECK(found.at(1) == close_to(weight * (std::sin(slope) + mu * std::cos(slope)) * ratio));
    }
}
