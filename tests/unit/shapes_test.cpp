// Random composite shapes against brute force, which knows of a shape only whether a point is in it.
#include "support/catch.hpp"
#include "support/rounds.hpp"
#include "support/scripts.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <fmt/format.h>
#include <functional>
#include <numbers>
#include <random>

namespace mech::test {
namespace {

using Point = std::complex<double>;
using Holds = std::function<bool(Point)>;

constexpr double pi = std::numbers::pi;
constexpr double reach = 30;

class Dice {
public:
    explicit Dice(std::uint32_t seed) : engine_(seed) {}
    /// In hundredths, so that the script has the very number.
    double between(double low, double high) {
        return std::round((low + (high - low) * static_cast<double>(engine_() % 10'000) / 10'000) * 100) / 100;
    }

private:
    std::mt19937 engine_;
};

double left_of(Point from, Point to, Point p) {
    return (to.real() - from.real()) * (p.imag() - from.imag()) - (to.imag() - from.imag()) * (p.real() - from.real());
}

bool is_in_convex(const std::vector<Point>& corners, Point p) {
    for (std::size_t i = 0; i < corners.size(); ++i) {
        if (left_of(corners[i], corners[(i + 1) % corners.size()], p) < 0) {
            return false;
        }
    }
    return true;
}

struct Sample {
    std::string script; ///< It defines `s`.
    Holds holds;
    double perimeter = 0;
};

/// A convex polygon with a corner cut off, a half disc on one side and a round hole, then mirrored, turned and moved.
Sample random_shape(Dice& dice, bool has_name) {
    const std::string metre = has_name ? "k" : "(1 m)";
    const auto text = [&](Point p) { return fmt::format("({:.4f}, {:.4f}) * {}", p.real(), p.imag(), metre); };
    const auto count = static_cast<int>(dice.between(4, 7));
    std::vector<Point> corners;
    std::vector<std::string> texts;
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * pi * (i + dice.between(-0.2, 0.2)) / count;
        corners.emplace_back(std::round(1000 * std::cos(angle)) / 100, std::round(800 * std::sin(angle)) / 100);
        texts.push_back(text(corners.back()));
    }
    const std::vector<Point> notch{corners[0], corners[0] + dice.between(0.1, 0.4) * (corners[1] - corners[0]),
                                   corners[0] + dice.between(0.1, 0.4) * (corners.back() - corners[0])};
    const Point side = corners[3] - corners[2];
    const Point middle = corners[2] + side / 2.0;
    const double radius = dice.between(1, 2.2);
    const Point centre(dice.between(-1, 1), dice.between(-1, 1));
    const double hole = dice.between(0.5, 2);
    const double mirror = dice.between(0, 3);
    const double turn = dice.between(0, 6);
    const Point step(dice.between(-5, 5), dice.between(-5, 5));

    Sample sample;
    sample.script =
        fmt::format("k := 1 m\na := angle(({:.2f}, {:.2f}))\n"
                    "plain := polygon([{}]) - polygon([{}, {}, {}]) + sector(radius: {} * {}, start: a - pi, end: a, "
                    "centre: {}) -\n"
                    "  circle(radius: {} * {}, centre: {})\n"
                    "s := moved(turned(mirrored(plain, {} rad), {} rad), {})\n",
                    side.real(), side.imag(), fmt::join(texts, ", "), text(notch[0]), text(notch[1]), text(notch[2]),
                    radius, metre, text(middle), hole, metre, text(centre), mirror, turn, text(step));
    const Point back = std::polar(1.0, -turn);
    const Point flip = std::polar(1.0, 2 * mirror);
    sample.holds = [=](Point placed) {
        const Point p = std::conj((placed - step) * back) * flip;
        if (is_in_convex(corners, p)) {
            return !is_in_convex(notch, p) && std::norm(p - centre) > hole * hole;
        }
        return std::norm(p - middle) < radius * radius;
    };
    for (std::size_t i = 0; i < corners.size(); ++i) {
        sample.perimeter += std::abs(corners[(i + 1) % corners.size()] - corners[i]);
    }
    sample.perimeter += std::abs(notch[1] - notch[2]) - std::abs(notch[1] - notch[0]) - std::abs(notch[2] - notch[0]) +
                        (pi - 2) * radius + 2 * pi * hole;
    return sample;
}

/// The integrals of 1, x and x^2 along a level line.
struct Strip {
    double y = 0;
    std::array<double, 3> moments{};
};

Strip strip_at(const Holds& holds, double y, int samples) {
    Strip strip{y};
    bool was_in = false;
    for (int i = 1; i <= samples; ++i) {
        double low = reach * (2.0 * (i - 1) / samples - 1) / 1.5;
        double high = reach * (2.0 * i / samples - 1) / 1.5;
        if (holds({high, y}) == was_in) {
            continue;
        }
        for (int halving = 0; halving < 20; ++halving) {
            (holds({(low + high) / 2, y}) == was_in ? low : high) = (low + high) / 2;
        }
        for (std::size_t n = 0; n < strip.moments.size(); ++n) {
            strip.moments.at(n) += (was_in ? 1 : -1) * std::pow(low, n + 1) / static_cast<double>(n + 1);
        }
        was_in = !was_in;
    }
    return strip;
}

class BruteForce {
public:
    explicit BruteForce(const Holds& holds) {
        for (int i = 0; i * step < 2 * reach / 1.5; ++i) {
            const double y = i * step - reach / 1.5;
            if (const Strip strip = strip_at(holds, y, 250); strip.moments[0] > 0) {
                strips.push_back(strip);
            }
        }
    }

    /// Of x^n g(y).
    [[nodiscard]] double integral(std::size_t n, const std::function<double(double)>& g) const {
        double total = 0;
        for (const Strip& strip : strips) {
            total += strip.moments.at(n) * g(strip.y) * step;
        }
        return total;
    }

    static constexpr double step = 0.04;
    std::vector<Strip> strips;
};

TEST_CASE("random composite shapes agree with brute force") {
    for (std::uint32_t seed = 1; seed <= rounds(8); ++seed) {
        Dice dice(seed);
        const Sample sample = random_shape(dice, seed % 2 == 0);
        const double height = dice.between(-3, 3);
        INFO(sample.script);
        const std::vector<double> found =
            numbers_of(sample.script + fmt::format("find s.area -> m^2, s.perimeter, s.centroid.x, s.centroid.y -> m\n"
                                                   "find s.I_x, s.I_y, s.I_xy -> m^4\n"
                                                   "find s.S_x, s.Z_x, s.Q({0} m) -> m^3, s.breadth({0} m) -> m\n",
                                                   height));
        REQUIRE(found.size() == 11);

        const BruteForce brute(sample.holds);
        const auto one = [](double) { return 1.0; };
        const double area = brute.integral(0, one);
        const double x = brute.integral(1, one) / area;
        const double y = brute.integral(0, [](double at) { return at; }) / area;
        const double I_x = brute.integral(0, [&](double at) { return (at - y) * (at - y); });
        double plastic = HUGE_VAL;
        for (int i = -100; i < 100; ++i) {
            const double axis = y + 0.02 * i;
            plastic = std::min(plastic, brute.integral(0, [&](double at) { return std::abs(at - axis); }));
        }
        const double fibre = std::max(brute.strips.back().y - y, y - brute.strips.front().y) + BruteForce::step / 2;
        const auto is_near = [](double a, double b, double scale) { return std::abs(a - b) < 2e-3 * scale; };
        CHECK(is_near(found[0], area, area));
        CHECK(is_near(found[1], sample.perimeter, 1e-6));
        CHECK(is_near(found[2], x, 5));
        CHECK(is_near(found[3], y, 5));
        CHECK(is_near(found[4], I_x, I_x));
        CHECK(is_near(found[5], brute.integral(2, one) - area * x * x, I_x));
        CHECK(is_near(found[6], brute.integral(1, [&](double at) { return at - y; }), I_x));
        // The strips miss the very tip of a corner.
        CHECK(is_near(found[7], I_x / fibre, 8 * I_x / fibre));
        CHECK(is_near(found[8], plastic, plastic));
        CHECK(
            is_near(found[9], brute.integral(0, [&](double at) { return at > y + height ? at - y : 0; }), 2 * plastic));
        CHECK(is_near(found[10], strip_at(sample.holds, found[3] + height, 20'000).moments[0], 1));
    }
}

TEST_CASE("parts are refused just where they overlap, whether their place is known or solved for") {
    for (std::uint32_t seed = 1; seed <= rounds(30); ++seed) {
        Dice dice(seed);
        const Point centre(dice.between(-4, 4), dice.between(-3, 3));
        const double radius = dice.between(0.3, 1.5) + 0.003;
        const double turn = dice.between(0, 3);
        const Point local = centre * std::polar(1.0, -turn);
        const double dx = std::abs(local.real()) - 3;
        const double dy = std::abs(local.imag()) - 2;
        const bool is_apart = std::hypot(std::max(dx, 0.0), std::max(dy, 0.0)) >= radius;
        const bool is_inside = std::max(dx, dy) <= -radius;
        for (const char* given : {":=", "="}) {
            for (const char sign : {'+', '-'}) {
                const std::string script = fmt::format(
                    "r {} {:.3f} m\ns := turned(rectangle(6 m, 4 m), {} rad) {} circle(radius: r, centre: ({}, {}) m)\n"
                    "find s.area\n",
                    given, radius, turn, sign, centre.real(), centre.imag());
                INFO(script);
                const Result result = run_text(script);
                CHECK(result.answers.size() == ((sign == '+' ? is_apart : is_inside) ? 1U : 0U));
                CHECK(result.diagnostics.size() + result.answers.size() == 1);
            }
        }
    }
}

} // namespace
} // namespace mech::test

TEST_CASE("the note on an approximate property reaches a check, and whatever is worked out from it") {
    using mech::test::has;
    const auto output_of = [](const std::string& script) { return answers_to_text(mech::test::run_text(script)); };
    const std::string thin = "s := i_section(depth: 200 mm, width: 100 mm, flange: 8 mm, web: 6 mm)\n";
    for (const char* use : {"find s.J", "K := 2 * s.J\nfind K", "K = 2 * s.J\nfind K", "check s.J > 1 mm^4",
                            "check s.J < 1 mm^4", "K = 2 * s.J\ncheck K > 1 mm^4"}) {
        INFO(use);
        CHECK(has(output_of(thin + use), "thin"));
    }
    CHECK_FALSE(has(output_of(thin + "K := s.J\ncheck s.area > 1 mm^2"), "thin"));
}
