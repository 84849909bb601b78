// A formula is tried at random values and signs of its parameters, against a solution by hand. Wherever it is wrong,
// one of its notes must have said so.
#include "support/catch.hpp"
#include "support/rounds.hpp"
#include "support/scripts.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <random>
#include <regex>

using namespace mech;
using namespace mech::test;

namespace {

using Values = std::vector<double>;

struct Problem {
    std::string script; ///< Its parameters are a, b and c, and none has a unit but by inference.
    /// The solutions; nothing where the constraints cannot be met, so that no formula is wrong.
    std::function<std::optional<Values>(double a, double b, double c)> solve;
};

std::optional<Datum> value_of(const std::string& expression, const std::string& definitions) {
    const Result result = run_text(definitions + "find " + expression);
    return result.answers.empty() ? std::nullopt : std::optional(result.answers[0].value);
}

/// A note as a condition in mech's syntax.
std::string condition_in(const std::string& note) {
    if (const std::size_t where = note.find("where "); where != std::string::npos) {
        return std::regex_replace(note.substr(where + 6), std::regex(R"(, (?![^(]*\)))"), " and ");
    }
    REQUIRE_THAT(note, has("taken to be positive"));
    std::string condition = "true";
    for (const char* name : {"a", "b", "c"}) {
        condition += has(note, fmt::format("`{}`", name)) ? fmt::format(" and {} > 0", name) : "";
    }
    return condition;
}

/// Returns whether the notes let the formulas claim anything at this point.
bool try_at(const Answer& answer, const Values& roots, const std::string& definitions) {
    const auto holds = [&](const std::string& note) {
        return value_of(condition_in(note), definitions).value().boolean;
    };
    const auto is_about_one = [](const std::string& note) { return has(note, " is a solution "); };
    const bool is_complete = std::all_of(answer.caveats.begin(), answer.caveats.end(),
                                         [&](const std::string& note) { return is_about_one(note) || holds(note); });
    Values given;
    for (const Datum& formula : answer.kind == "roots" ? answer.value.items : std::vector{answer.value}) {
        const bool is_claimed = std::all_of(answer.caveats.begin(), answer.caveats.end(), [&](const std::string& note) {
            return !note.starts_with(formula.text + " is a solution ") || holds(note);
        });
        if (const auto value = is_claimed ? value_of(formula.text, definitions) : std::nullopt) {
            given.push_back(value->number);
        }
    }
    if (is_complete) {
        Values expected = roots;
        std::sort(expected.begin(), expected.end());
        std::sort(given.begin(), given.end());
        REQUIRE(given.size() == expected.size());
        for (std::size_t i = 0; i < given.size(); ++i) {
            CHECK(given[i] == Approx(expected[i]).epsilon(1e-6));
        }
    }
    return is_complete;
}

void try_everywhere(const Problem& problem, std::uint32_t seed) {
    const Result result = run_text(problem.script);
    INFO(problem.script << "\n" << answers_to_text(result) << diagnostics_to_text(result));
    REQUIRE(result.answers.size() == 1);
    std::mt19937 engine(seed);
    int claims = 0;
    for (int turn = 0; turn < 40; ++turn) {
        const auto draw = [&] {
            const double size =
                std::round(1e4 * std::pow(10.0, static_cast<double>(engine() % 3000) / 1000 - 1.5)) / 1e4;
            return turn % 2 == 0 && engine() % 2 == 0 ? -size : size;
        };
        const double a = draw();
        const double b = draw();
        const double c = draw();
        const std::string definitions = fmt::format("a := {}; b := {}; c := {}\n", a, b, c);
        INFO(definitions);
        if (const auto roots = problem.solve(a, b, c)) {
            claims += try_at(result.answers[0], *roots, definitions) ? 1 : 0;
        }
    }
    CHECK(claims > 0);
}

Values only_those(Values roots, const std::function<bool(double)>& test) {
    std::erase_if(roots, [&](double root) { return !test(root); });
    return roots;
}

std::optional<Values> unless_none(const Values& roots) {
    return roots.empty() ? std::nullopt : std::optional(roots);
}

std::vector<Problem> equations_with(double k) {
    return {
        {fmt::format("F * cos(t) = a; F * sin(t) = {} * b; F > 0; find F in terms of a, b", k),
         [=](double a, double b, double) { return Values{std::hypot(a, k * b)}; }},
        {fmt::format("F * cos(t) = a - {}; F * sin(t) = b; F > 0; find t in terms of a, b", k),
         [=](double a, double b, double) { return Values{std::atan2(b, a - k)}; }},
        {fmt::format("abs(x) * a = b + {} * x; find x in terms of a, b", k),
         [=](double a, double b, double) {
             return only_those({b / (a - k), -b / (a + k)},
                               [&](double x) { return std::abs(std::abs(x) * a - b - k * x) < 1e-7; });
         }},
        {fmt::format("x^2 + a * x = {} * b; x > 0; find x in terms of a, b", k),
         [=](double a, double b, double) {
             const double root = std::sqrt(a * a + 4 * k * b);
             return unless_none(only_those({(root - a) / 2, (-root - a) / 2}, [](double x) { return x > 0; }));
         }},
        {fmt::format("c * sqrt(x) = a - {} * b; find x in terms of a, b, c", k),
         [=](double a, double b, double c) {
             return (a - k * b) / c >= 0 ? Values{std::pow((a - k * b) / c, 2)} : Values{};
         }},
        {fmt::format("max(x, 3 * x - {} * b) = a; find x in terms of a, b", k),
         [=](double a, double b, double) { return Values{std::min(a, (a + k * b) / 3)}; }},
        {fmt::format("x^2 = a^2 * {} * c; x * b > 0; find x in terms of a, b, c", k),
         [=](double a, double b, double c) {
             return c > 0 ? std::optional(Values{std::copysign(a * std::sqrt(k * c), b)}) : std::nullopt;
         }},
        {fmt::format("find integrate(1 / (x - {})^2, x, a, b) in terms of a, b", k),
         [=](double a, double b, double) {
             return (a - k) * (b - k) > 0 ? Values{1 / (a - k) - 1 / (b - k)} : Values{};
         }},
    };
}

/// Of a simple span of length `a` with a load `b` per length, and a point load `c` at a share of the span.
double sampled_max_moment(double span, double spread, double point, double share) {
    constexpr int steps = 20'000;
    double greatest = 0;
    for (int i = 0; i <= steps; ++i) {
        const double s = span * i / steps;
        const double by_point = point * std::min(s * (1 - share), share * (span - s));
        greatest = std::max(greatest, std::abs(spread * s * (span - s) / 2 + by_point));
    }
    return greatest;
}

} // namespace

TEST_CASE("a formula is right at other values and signs, or its notes say that it may not be") {
    for (std::uint32_t seed = 0; seed < rounds(2); ++seed) {
        for (const Problem& problem :
             equations_with(static_cast<double>(std::mt19937(seed)() % 600 + 20) / 100 + 0.0078125)) {
            try_everywhere(problem, seed);
        }
    }
}

TEST_CASE("the formula for the greatest moment of a span is that of its sampled diagram") {
    for (std::uint32_t seed = 0; seed < rounds(2); ++seed) {
        const double share = static_cast<double>(std::mt19937(seed)() % 19 + 1) / 20;
        try_everywhere(
            {fmt::format("beam s from (0, 0) to (a, 0); pin on s at 0; roller on s at a; distributed b down on s\n"
                         "force c down on s at {} * a; a > 0; find s.max_moment in terms of a, b, c",
                         share),
             [=](double a, double b, double c) {
                 return a > 0 ? std::optional(Values{sampled_max_moment(a, b, c, share)}) : std::nullopt;
             }},
            seed);
    }
}
