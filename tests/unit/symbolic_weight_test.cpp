// Friction problems of random geometry in which the weight, and at times the size, is only a symbol. Each expected
// value is the textbook result for impending slip.
#include "support/catch.hpp"
#include "support/rounds.hpp"
#include "support/scripts.hpp"

#include <cmath>
#include <fmt/format.h>
#include <numbers>
#include <random>

using namespace mech;
using namespace mech::test;

namespace {

constexpr double degree = std::numbers::pi / 180;

class Dice {
public:
    explicit Dice(std::uint32_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return std::round(1000 * (low + (high - low) * static_cast<double>(engine_() % 10'000) / 10'000)) / 1000;
    }
    /// A property that gives a body `times` the one symbolic weight.
    [[nodiscard]] std::string weight(double times) const {
        return fmt::format("{}: {} * {}", by_mass_ ? "mass" : "weight", times, by_mass_ ? "m" : "W");
    }
    std::string length() { return engine_() % 2 == 0 ? "L" : fmt::format("({} m)", between(1, 9)); }

private:
    std::mt19937 engine_;
    bool by_mass_ = engine_() % 2 == 0;
};

void expect(const std::string& script, double value) {
    INFO(script);
    CHECK(number_of(script) == Approx(value).epsilon(1e-9));
}

} // namespace

TEST_CASE("a block of symbolic weight needs the tangent of its slope") {
    for (std::uint32_t seed = 0; seed < rounds(10); ++seed) {
        Dice dice(seed);
        const double slope = dice.between(3, 80);
        const double mu = dice.between(0.1, 1.2);
        const std::string block = fmt::format("particle b with {}\n", dice.weight(dice.between(0.5, 3)));
        expect(block + fmt::format("contact c on b along (90 + {}) deg with mu: mu\nfind min mu", slope),
               std::tan(slope * degree));
        expect(block +
                   fmt::format("contact c on b along 90 deg + t with mu: {}\n0 <= t <= 90 deg\nfind max t -> rad", mu),
               std::atan(mu));
        expect(block + fmt::format(
                           "contact c on b along 90 deg + t with mu: {}, sliding: left\n0 <= t < 90 deg\nfind t -> rad",
                           mu),
               std::atan(mu));
    }
}

TEST_CASE("a ladder and its climber of symbolic weight need the friction that moments about the foot give") {
    for (std::uint32_t seed = 0; seed < rounds(10); ++seed) {
        Dice dice(seed);
        const double angle = dice.between(25, 80);
        const double climber = dice.between(0.5, 8);
        const double share = dice.between(0.1, 0.95);
        const std::string length = dice.length();
        const std::string ladder =
            fmt::format("beam l from (0, 0) to polar({}, {} deg) with {}\n", length, angle, dice.weight(1)) +
            "contact floor on l at (0, 0) up with mu: mu\n";
        const std::string load =
            fmt::format("particle c with {}\nrope r from c up to l at {} * {}\n", dice.weight(climber), share, length);
        expect(ladder + load + "contact wall on l at l.end left\nfind min mu",
               (0.5 + climber * share) / (1 + climber) / std::tan(angle * degree));
        // With both ends rough, tan(angle) = (1 - mu^2)/(2 mu).
        expect(ladder + "contact wall on l at l.end left with mu: mu\nfind min mu",
               std::tan((90 - angle) * degree / 2));
    }
}

TEST_CASE("symbolic weights over a peg, one on a slope, obey the capstan equation") {
    for (std::uint32_t seed = 0; seed < rounds(10); ++seed) {
        Dice dice(seed);
        const double slope = dice.between(15, 75);
        const double heavier = dice.between(1.2, 9);
        expect(
            fmt::format(
                "particle a with {0}\nparticle b with {1}\ncontact c on a along (90 + {2}) deg\n"
                "pulley p with mu: mu, motion: locked\nrope r from a along {2} deg around p cw down to b\nfind min mu",
                dice.weight(1), dice.weight(heavier), slope),
            std::log(heavier / std::sin(slope * degree)) / ((90 + slope) * degree));
    }
}
