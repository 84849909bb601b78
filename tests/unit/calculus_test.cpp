// Extremes and integrals of random rough functions, against dense sampling in doubles and against areas that are known.
#include "support/catch.hpp"
#include "support/rounds.hpp"
#include "support/scripts.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <numbers>
#include <random>

using namespace mech;
using namespace mech::test;

namespace {

/// One function, as mech reads it and as the oracle works it out.
struct Function {
    std::string text;
    std::function<double(double)> at;
};

class Inventor {
public:
    explicit Inventor(std::uint32_t seed) : engine_(seed) {}

    /// With two decimals, so that the text says just this.
    double number(double low, double high) {
        return std::round(100 * (low + (high - low) * static_cast<double>(engine_() % 10'000) / 10'000)) / 100;
    }

    /// It is bounded, and has a value everywhere.
    Function rough(int depth) {
        if (depth == 0) {
            const double slope = number(0.3, 2.5) * (engine_() % 2 == 0 ? 1 : -1);
            const double shift = number(-2, 2) + 0.003;
            return {fmt::format("({} * x + {:.3f})", slope, shift), [=](double x) { return slope * x + shift; }};
        }
        const Function u = rough(depth - 1);
        const auto of = [&](const char* form, double (*f)(double)) {
            return Function{fmt::format(fmt::runtime(form), u.text), [=](double x) { return f(u.at(x)); }};
        };
        switch (engine_() % 16) {
        case 0:
            return of("asin(sin({}))", [](double v) { return std::asin(std::sin(v)); });
        case 1:
            return of("sqrt(abs({}))", [](double v) { return std::sqrt(std::abs(v)); });
        case 2:
            return of("sqrt(1 + cos({}))", [](double v) { return std::sqrt(1 + std::cos(v)); });
        case 3:
            return of("atan(tan({}))", [](double v) { return std::atan(std::tan(v)); });
        case 4:
            return of("floor({} + 0.137)", [](double v) { return std::floor(v + 0.137); });
        case 5:
            return of("cbrt({})", [](double v) { return std::cbrt(v); });
        case 6:
            return of("exp(-{}^2)", [](double v) { return std::exp(-v * v); });
        case 7:
            return of("atan2(sin({0} + 0.3), cos({0} + 0.3))",
                      [](double v) { return std::atan2(std::sin(v + 0.3), std::cos(v + 0.3)); });
        case 8:
            return of("sin({})", [](double v) { return std::sin(v); });
        case 9:
            return of("(if tan({}) > 0.7 then 1 else -0.5)", [](double v) { return std::tan(v) > 0.7 ? 1 : -0.5; });
        case 10:
            return of("min(max(1 / ({} + 0.41), -2), 3)",
                      [](double v) { return std::clamp(1 / (v + 0.41), -2.0, 3.0); });
        default:
            return combined(u, rough(depth - 1));
        }
    }

private:
    Function combined(const Function& u, const Function& v) {
        switch (engine_() % 3) {
        case 0:
            return {fmt::format("({} - {})", u.text, v.text), [=](double x) { return u.at(x) - v.at(x); }};
        case 1:
            return {fmt::format("({} * {})", u.text, v.text), [=](double x) { return u.at(x) * v.at(x); }};
        default:
            return {fmt::format("max({}, {})", u.text, v.text), [=](double x) { return std::max(u.at(x), v.at(x)); }};
        }
    }

    std::mt19937 engine_;
};

constexpr int grid = 20'000;

/// On a grid, and then on ever finer ones round each high point of it, which closes in on a cusp or a jump too.
double sampled_maximum(const Function& f, double from, double to) {
    const double step = (to - from) / grid;
    std::vector<double> heights;
    for (int i = 0; i <= grid; ++i) {
        heights.push_back(f.at(from + step * i));
    }
    double best = *std::max_element(heights.begin(), heights.end());
    for (std::size_t i = 0; i <= grid; ++i) {
        const double before = heights[i > 0 ? i - 1 : i];
        const double after = heights[std::min<std::size_t>(i + 1, grid)];
        if (heights[i] < before || heights[i] < after || (heights[i] == before && heights[i] == after)) {
            continue;
        }
        double centre = from + step * static_cast<double>(i);
        double reach = step;
        for (int zoom = 0; zoom < 20; ++zoom, reach /= 4) {
            const double middle = centre;
            for (int k = -8; k <= 8; ++k) {
                const double x = std::clamp(middle + reach * k / 8, from, to);
                centre = f.at(x) > f.at(centre) ? x : centre;
            }
        }
        best = std::max(best, f.at(centre));
    }
    return best;
}

/// The midpoint rule, whose error at a jump is the jump times half a step.
double sampled_integral(const Function& f, double from, double to) {
    constexpr int steps = 10 * grid;
    double total = 0;
    for (int i = 0; i < steps; ++i) {
        total += f.at(from + (to - from) * (i + 0.5) / steps);
    }
    return total * (to - from) / steps;
}

struct Tally {
    int answered = 0;
    int doubted = 0; ///< With a note or a `limit` error.

    void judge(const std::string& script, double expected, double tolerance) {
        const Result result = run_text(script);
        INFO(script << "\n" << answers_to_text(result) << diagnostics_to_text(result));
        const auto is_unproved = [](const std::string& caveat) { return has(caveat, "proved"); };
        if (result.answers.empty()) {
            CHECK(result.diagnostics.back().code == "limit");
            ++doubted;
        } else if (const Answer& answer = result.answers[0];
                   std::any_of(answer.caveats.begin(), answer.caveats.end(), is_unproved)) {
            ++doubted;
        } else {
            ++answered;
            CHECK(answer.value.number == Approx(expected).margin(tolerance).epsilon(1e-9));
        }
    }

    void require_few_doubts() const {
        if (rounds(1) > 1) {
            WARN(fmt::format("{} answered without a note, {} with a note or a limit", answered, doubted));
        }
        CHECK(doubted * 10 <= answered);
    }
};

} // namespace

TEST_CASE("the extremes of random rough functions are those that dense sampling finds") {
    Tally tally;
    for (std::uint32_t seed = 0; seed < rounds(60); ++seed) {
        Inventor inventor(seed);
        const Function f = inventor.rough(1 + static_cast<int>(seed % 3));
        const double from = inventor.number(-3, 0);
        const double to = inventor.number(0.5, 3);
        // A cube root turns the oracle's rounding at a cusp into 1e-5, and a root of that into more.
        constexpr double tolerance = 5e-3;
        const double highest = sampled_maximum(f, from, to);
        const double lowest = -sampled_maximum({"", [&](double x) { return -f.at(x); }}, from, to);
        tally.judge(fmt::format("find maximum({}, x, {}, {})", f.text, from, to), highest, tolerance);
        tally.judge(fmt::format("find minimum({}, x, {}, {})", f.text, from, to), lowest, tolerance);
        tally.judge(fmt::format("{1} <= x <= {2}\nfind max {0}", f.text, from, to), highest, tolerance);
    }
    tally.require_few_doubts();
}

TEST_CASE("the integrals of random rough functions are those of the midpoint rule") {
    Tally tally;
    for (std::uint32_t seed = 0; seed < rounds(40); ++seed) {
        Inventor inventor(seed + 1'000'000);
        const Function f = inventor.rough(1 + static_cast<int>(seed % 3));
        const double from = inventor.number(-3, 0);
        const double to = inventor.number(0.5, 3);
        tally.judge(fmt::format("find integrate({}, x, {}, {})", f.text, from, to), sampled_integral(f, from, to),
                    1e-3);
    }
    tally.require_few_doubts();
}

TEST_CASE("a narrow pulse anywhere on a slope adds its known area and its height") {
    Tally tally;
    for (std::uint32_t seed = 0; seed < rounds(9); ++seed) {
        Inventor inventor(seed);
        const double place = inventor.number(0.5, 9.5);
        const double width = std::pow(10.0, -static_cast<int>(3 + seed % 5));
        const std::string u = fmt::format("((x - {}) / {})", place, width);
        const double lorentzian = std::atan((10 - place) / width) + std::atan(place / width);
        const std::array<std::pair<std::string, double>, 3> pulses{{{"exp(-" + u + "^2)", std::sqrt(std::numbers::pi)},
                                                                    {"1 / (1 + " + u + "^2)", lorentzian},
                                                                    {"(1 - tanh" + u + "^2)", 2}}};
        const auto& [shape, area] = pulses.at(seed % 3);
        const std::string f = fmt::format("sin(x / 9) + 1000 * {}", shape);
        tally.judge(fmt::format("find integrate({}, x, 0, 10)", f), 9 * (1 - std::cos(10.0 / 9)) + 1000 * width * area,
                    0);
        tally.judge(fmt::format("find maximum({}, x, 0, 10)", f), 1000 + std::sin(place / 9), 1e-8);
    }
    CHECK(tally.doubted == 0);
}

TEST_CASE("an integral with singular ends is the beta function, or is refused if it diverges") {
    for (std::uint32_t seed = 0; seed < rounds(5); ++seed) {
        Inventor inventor(seed);
        const double a = inventor.number(0.05, 1.4);
        const double b = inventor.number(0.3, 1.4);
        const auto script = [&](double first) {
            return fmt::format("find integrate(x^({} - 1) * (1 - x)^({} - 1), x, 0, 1)", first, b);
        };
        INFO(script(a));
        CHECK(number_of(script(a)) == Approx(std::tgamma(a) * std::tgamma(b) / std::tgamma(a + b)).epsilon(1e-7));
        CHECK(run_text(script(-a)).diagnostics.at(0).code == "domain");
    }
}

TEST_CASE("a report sets the inverse hyperbolic functions upright, with a plain number inside") {
    const Script script{"test.mech", "c := 4 m; h := 1 m\nx = c * acosh(1 + h / c)\nfind x"};
    const std::string text = report(script, {Format::text}).text;
    CHECK_THAT(text, has("acosh((1 m)/(4 m) + 1)"));
    // acosh(5/4) is ln(2).
    CHECK_THAT(text, has("x = 2.773 m"));
    CHECK_THAT(report(script, {Format::latex}).text, has("\\mathrm{acosh}"));
}
