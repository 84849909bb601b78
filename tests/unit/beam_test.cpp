// Properties of random beams.
#include "solve/draws.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <fmt/format.h>

using namespace mech;
using namespace mech::test;

namespace {

/// Ten metres long at any slope, with overhangs, and loads of every kind that stop short of the ends.
std::string random_beam(Draws& draws) {
    const auto whole = [&](double low, double high) {
        return static_cast<int>(std::floor(draws.between(low, high + 1)));
    };
    const auto place = [&] { return whole(1, 19) / 2.0; };
    std::string script =
        fmt::format("tilt := {} deg\nbeam b from (1, 2) m to (1, 2) m + polar(10 m, tilt) with weight: {} N\n",
                    whole(-11, 12) * 15, whole(0, 1) * 30);
    script += fmt::format("pin on b at {} m\nroller on b at {} m along tilt + 70 deg\n", whole(1, 4), whole(6, 9));
    script += fmt::format("curve(u) := {} N/m^3 * u^2 + sin(u / (1 m)) * {} N/m\n", whole(-3, 3), whole(0, 1) * 9);
    for (int i = whole(2, 5); i > 0; --i) {
        const double from = place();
        const double to = from < 5 ? from + whole(1, 4) : from - whole(1, 4);
        const std::array loads{fmt::format("force {} N along {} deg on b at {} m", whole(1, 99), whole(0, 359), from),
                               fmt::format("couple {} N*m cw on b at {} m", whole(-99, 99), from),
                               fmt::format("distributed [{} N/m, {} N/m] down on b from {} m to {} m", whole(-20, 40),
                                           whole(0, 40), from, to),
                               fmt::format("distributed curve along tilt - 90 deg on b from {} m to {} m", from, to)};
        script += loads.at(static_cast<std::size_t>(whole(0, 3))) + "\n";
    }
    return script;
}

} // namespace

TEST_CASE("shear is the slope of moment, the diagrams close, and no sample beats the greatest moment") {
    Draws draws(4);
    for (int i = 0; i < 8; ++i) {
        const std::string beam = random_beam(draws);
        INFO(beam);
        const std::string samples = "places := [(k / 2 + 0.21) * 1 m for k in 0..19]\nh := 1e-20 m\n";
        for (const double excess :
             numbers_of(beam + samples +
                        "find [(b.moment(s + h) - b.moment(s - h)) / (2 * h) - b.shear(s) for s in places] -> N")) {
            CHECK(std::abs(excess) < 1e-30);
        }
        CHECK(numbers_of(beam +
                         "find b.shear(0), b.shear(10 m), b.axial(0), b.axial(10 m), b.moment(0), b.moment(10 m)") ==
              std::vector<double>(6, 0));

        const std::vector<double> peaks =
            numbers_of(beam + samples +
                       "x := b.max_moment_at\nfind b.max_moment, max([abs(b.moment(s)) for s in places]), "
                       "max(abs(b.moment(x)), abs(b.moment(x - h))) -> N*m");
        CHECK(peaks[0] >= peaks[1]);
        CHECK(peaks[0] == Approx(peaks[2]).epsilon(1e-12));
    }
}

TEST_CASE("the greatest moment under many overlapping loads is what a walk along the beam finds") {
    // Whole metres, so that the shear is straight over each and its zero can be had exactly.
    constexpr std::size_t length = 60;
    Draws draws(9);
    for (int round = 0; round < 3; ++round) {
        std::string script = "beam b from (0, 0) to (60, 0) m\npin on b at 0\nroller on b at 60 m\n";
        std::array<double, length> point{};
        std::array<double, length> spread{};
        double left = 0;
        for (int i = 0; i < 40; ++i) {
            const auto from = static_cast<std::size_t>(draws.between(1, length - 1));
            const auto to = static_cast<std::size_t>(draws.between(static_cast<double>(from + 1), length));
            const double force = std::round(draws.between(-300, 500));
            const double intensity = std::round(draws.between(-20, 30));
            script += fmt::format("force {0} N down on b at {2} m\ndistributed {1} N/m down on b from {2} m to {3} m\n",
                                  force, intensity, from, to);
            point.at(from) += force;
            left += force * static_cast<double>(length - from) / length;
            for (std::size_t k = from; k < to; ++k) {
                spread.at(k) += intensity;
                left += intensity * (static_cast<double>(length - k) - 0.5) / length;
            }
        }
        double shear = left;
        double moment = 0;
        double most_shear = 0;
        double most_moment = 0;
        for (std::size_t k = 0; k < length; ++k) {
            shear -= point.at(k);
            const double w = spread.at(k);
            const double flat = w != 0 ? std::clamp(shear / w, 0.0, 1.0) : 0;
            most_moment =
                std::max({most_moment, std::abs(moment), std::abs(moment + shear * flat - w * flat * flat / 2)});
            most_shear = std::max({most_shear, std::abs(shear), std::abs(shear - w)});
            moment += shear - w / 2;
            shear -= w;
        }
        INFO(script);
        const std::vector<double> found = numbers_of(script + "find b.max_moment -> N*m\nfind b.max_shear -> N");
        CHECK(found.at(0) == Approx(most_moment).epsilon(1e-10));
        CHECK(found.at(1) == Approx(most_shear).epsilon(1e-10));
    }
}

TEST_CASE("the load that a limit on the moment allows is the one that sampled moments allow") {
    for (std::uint32_t seed = 1; seed <= 8; ++seed) {
        Draws draws(seed * seed);
        const double span = std::round(draws.between(500, 900)) / 100;
        const double place = std::round(draws.between(100, 400)) / 100;
        const double left = std::round(draws.between(10, 50)) / 10;
        const double right = std::round(draws.between(10, 50)) / 10;
        constexpr double allowed = 80;
        // The moment of a simple span is that of the trapezoid plus P times the influence line.
        double greatest = 1e300;
        constexpr int steps = 20'000;
        for (int i = 1; i <= steps; ++i) {
            const double s = i < steps ? span * i / steps : place;
            const double spread = left * s * (span - s) / 2 + (right - left) * s * (span * span - s * s) / (6 * span);
            greatest = std::min(greatest, (allowed - spread) * span / std::min(s * (span - place), place * (span - s)));
        }
        const std::string script =
            fmt::format("beam b from (0, 0) to ({0}, 0) m; pin on b at 0; roller on b at {0} m\n"
                        "distributed [{1} kN/m, {2} kN/m] down on b; force P down on b at {3} m\n"
                        "b.max_moment <= {4} kN*m; find max P -> kN",
                        span, left, right, place, allowed);
        INFO(script);
        CHECK(number_of(script) == Approx(greatest).epsilon(1e-6));
    }
}

TEST_CASE("in space, the forces inside a shaft are those of its free body, with loads off its axis") {
    using Vector = Eigen::Vector3d;
    struct Applied {
        Vector at;
        Vector force;
    };
    Draws draws(11);
    const auto whole = [&](double low, double high) { return std::floor(draws.between(low, high + 1)); };
    const auto text = [](const Vector& v) { return fmt::format("({}, {}, {})", v.x(), v.y(), v.z()); };
    for (int round = 0; round < 12; ++round) {
        // Built in at its far end, so that what lies before a cut is all known.
        const Vector start(whole(-3, 3), whole(-3, 3), whole(-3, 3));
        const Vector reach(whole(4, 9), whole(-5, 5), whole(-5, 5));
        const Vector axis = reach.normalized();
        std::string script =
            fmt::format("shaft S from {0} m to {1} m\nfixed on S at {1} m\n", text(start), text(start + reach));
        const auto near_axis = [&] {
            return Vector(start + whole(2, 6) / 8 * reach + Vector(whole(-2, 2), whole(-2, 2), whole(-2, 2)) / 8);
        };
        const auto any_way = [&] { return Vector(whole(-9, 9), whole(1, 9), whole(-9, 9)); };
        const Applied point{near_axis(), any_way()};
        script += fmt::format("force {} N on S at {} m\n", text(point.force), text(point.at));
        const Vector from = near_axis();
        const Vector to = near_axis() + Vector(0, 0.0625, 0);
        const Vector way = any_way();
        const double first = whole(-9, 9);
        const double last = whole(1, 9);
        script += fmt::format("distributed [{} N/m, {} N/m] along {} on S from {} m to {} m\n", first, last, text(way),
                              text(from), text(to));

        std::vector<Applied> loads{point};
        constexpr int slices = 20000;
        for (int i = 0; i < slices; ++i) {
            const double share = (i + 0.5) / slices;
            loads.push_back({from + share * (to - from),
                             (first + share * (last - first)) * (to - from).norm() / slices * way.normalized()});
        }
        for (const double share : {0.31, 0.52, 0.93}) {
            const double s = share * reach.norm();
            Vector force = Vector::Zero();
            Vector moment = Vector::Zero();
            for (const Applied& load : loads) {
                if ((load.at - start).dot(axis) <= s) {
                    force += load.force;
                    moment += (load.at - start - s * axis).cross(load.force);
                }
            }
            const std::string question = fmt::format(
                "s := {} m\nfind S.axial(s) -> N, S.shear(s) -> N, S.torque(s) -> N*m, S.moment(s) -> N*m", s);
            INFO(script + question);
            const std::vector<double> found = numbers_of(script + question);
            CHECK(found.at(0) == Approx(-force.dot(axis)).margin(0.01));
            CHECK(found.at(1) == Approx(force.cross(axis).norm()).margin(0.01));
            CHECK(found.at(2) == Approx(-moment.dot(axis)).margin(0.01));
            CHECK(found.at(3) == Approx(moment.cross(axis).norm()).margin(0.01));
        }
    }
}
