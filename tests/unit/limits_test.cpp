// Scripts that are too large or never end get an answer or a `limit` error, and nothing worse.
#include "course/variants.hpp"
#include "solve/draws.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <fmt/format.h>

using namespace mech;
using namespace mech::test;

namespace {

std::string repeated(const std::string& text, int times) {
    std::string result;
    for (int i = 0; i < times; ++i) {
        result += fmt::format(fmt::runtime(text), fmt::arg("i", i), fmt::arg("j", i + 1));
    }
    return result;
}

} // namespace

TEST_CASE("what goes too deep or too far is a limit error") {
    const std::vector<std::string> scripts{
        "find " + repeated("(", 100000) + "1" + repeated(")", 100000),
        "find " + repeated("-", 100000) + "1",
        "find " + repeated("sqrt(", 100000),
        "find " + repeated("2^", 100000) + "2",
        "find a" + repeated(".x", 100000),
        repeated("for i in 1..1 {{\n", 5000) + repeated("}}\n", 5000),
        "find 1e999999999",
        "find 9^9^9^9",
        "for i in 1..1000000000 { x[i] := i }",
        "f(n) := f(n + 1)\nfind f(1)",
        "f(n) := if n < 2 then 1 else f(n - 1) + f(n - 2)\nfind f(90)",
        "model m { m inner }\nm outer",
        "0 <= t <= 1e30\nP * (cos(t) + sin(t) / 2) = 1\nP * sin(t) <= 2\nfind min P",
        "x0 := [1, 2]\n" + repeated("x{j} := [x{i}, x{i}]\n", 80) + "find x80",
        "x0 := [1]\n" + repeated("x{j} := [x{i}]\n", 5000) + "find x5000",
        "f(p" + repeated(", p{i}", 5000) + ") := 1",
        "find " + repeated("a", 5000),
        repeated("x{i} := 1\n", 5000) + repeated("problem {{ }}\n", 5000),
        "x0 := a\n" + repeated("x{j} := sin(x{i}) + cos(x{i})\n", 80) + "find x80 in terms of a",
    };
    for (const std::string& script : scripts) {
        INFO(script.substr(0, 100));
        const Result result = run_text(script);
        REQUIRE_FALSE(result.diagnostics.empty());
        CHECK(result.diagnostics[0].code == "limit");
        CHECK(result.diagnostics[0].rendered.size() < 1000);
    }
}

TEST_CASE("work that no one limit stops is stopped by the allowance, after the answers that came before") {
    Options options;
    options.effort = 0.01;
    const std::string list = "l := [1..2000]\n";
    for (const std::string& heavy : std::vector<std::string>{
             list + "for i in l { for j in l { for k in l { } } }",
             list + "find sum([sum([sum(l) for j in l]) for i in l])",
             "for i in 1..200 { find integrate(exp(-x^2 * i) / (1 + x^3), x, 0, 1) }",
             "find integrate(integrate(exp(x * y) / (1 + x^3 + y), x, 0, 1), y, 0, 1)",
             "for i in 1..2000 { find (3^1000 + i) / (7^600 + i) + 1 / 11^500 > 1 }",
             repeated("x{i} * y{i} = x{j}\n", 3000) + "find x0",
         }) {
        INFO(heavy.substr(0, 100));
        const std::string script = "problem { find 7 }\nproblem {\n" + heavy + "\n}\nproblem { find 8 }";
        const Result result = run_text(script, options);
        REQUIRE(result.diagnostics.size() == 1);
        CHECK(result.diagnostics[0].code == "limit");
        CHECK(result.diagnostics[0].line > 2);
        CHECK(result.answers.at(0).text == "7");
        CHECK(result.answers.back().text != "8");

        const Report page = report({"heavy.mech", script}, {}, options);
        CHECK(page.text.empty());
        CHECK(page.result.diagnostics.at(0).code == "limit");
    }
}

TEST_CASE("short prose that stands for a huge page is a limit error") {
    const std::string table = "## " + repeated("|a", 5000) + "\n## " + repeated("|-", 5000) + repeated("\n## x", 5000);
    const std::string links = "## [a]: http://" + repeated("x", 50000) + "\n##\n## " + repeated("[a] ", 50000);
    for (const std::string& prose : {table, links}) {
        CHECK(report({"", prose + "\nfind 1"}).result.diagnostics.at(0).code == "limit");
    }
}

TEST_CASE("the count of work does not depend on what the thread has done before") {
    const auto steps = [] {
        const Options options;
        const Document document(standard_library(),
                                {"", "find integrate(exp(-x^2) / (1 + x^3), x, 0, sqrt(2)) * 1 slug * atan(3)"},
                                options);
        const Allowance allowance(1);
        const Elaborated elaborated = elaborate(standard_library(), document.sheets()[0].sections, {});
        CHECK(
            Examiner(elaborated.system, elaborated.style, options).answer(elaborated.questions.at(0)).answers.size() ==
            1);
        return allowance.spent();
    };
    const std::int64_t first = steps();
    CHECK(steps() == first);
}

TEST_CASE("variants stop at the first draw that is past the allowance") {
    Options options;
    options.effort = 0.01;
    const course::Variants variants(
        {"", "n := 1\nvary n from 1000 to 2000 step 1\nl := [1..n]\nfind sum([sum(l) for j in l])"}, {50}, options);
    CHECK(variants.all.empty());
    REQUIRE(variants.result.diagnostics.size() == 1);
    CHECK(variants.result.diagnostics[0].code == "limit");
}

TEST_CASE("a file that uses itself is a limit error") {
    Options options;
    options.read_file = [](const std::string& path) { return path == "b.mech" ? "use \"a.mech\"" : "use \"b.mech\""; };
    for (const char* text : {"use \"a.mech\"", "use \"b.mech\""}) {
        CHECK(run({{"a.mech", text}}, options).diagnostics.at(0).code == "limit");
    }
}

TEST_CASE("what is only long is answered") {
    const std::vector<double> each = numbers_of("x0 = 0\n" + repeated("x{j} = x{i} + {j}\nfind x{j}\n", 2000));
    CHECK(each.at(999) == 1000.0 * 1001 / 2);
    CHECK(each.at(1999) == 2000.0 * 2001 / 2);
    CHECK(number_of("find 0" + repeated(" + {j}", 20000)) == 20000.0 * 20001 / 2);
    CHECK(number_of("x0 := 0\n" + repeated("x{j} := x{i} + 1\n", 5000) + "find x5000") == 5000);
    CHECK(number_of(repeated("x{i} := x{j} + 1\n", 5000) + "x5000 := 0\nfind x0") == 5000);
    CHECK(number_of(repeated("x{i} = x{j} + 1\n", 5000) + "x5000 = 0\nfind x0") == 5000);
    CHECK(run_text(repeated("x{i} := x{j} + 1\n", 500) + "x500 := x0").diagnostics.at(0).code == "cycle");
}

TEST_CASE("a plain number may be squared any number of times") {
    const std::string chain = "x0 := a\n" + repeated("x{j} := x{i}^2 * x{i} * x{i} / 4 + 1/2\n", 9) + "a = 1\nfind x9";
    double expected = 1;
    for (int i = 0; i < 9; ++i) {
        expected = std::pow(expected, 4) / 4 + 0.5;
    }
    CHECK(number_of(chain) == Approx(expected).epsilon(1e-12));
}

TEST_CASE("a Warren truss of 200 panels has the chord force that its moment gives") {
    const std::string truss = R"(
        n := 200
        for i in 0..n { particle L[i] at (4 * i, 0) m }
        for i in 0..n - 1 {
          particle U[i] at (4 * i + 2, 3) m
          force 10 kN down on U[i]
          link chord[i] from L[i] to L[i + 1]
          link from L[i] to U[i]
          link from L[i + 1] to U[i]
        }
        for i in 1..n - 1 { link from U[i - 1] to U[i] }
        pin on L[0]
        roller on L[n]
        find chord[n / 2].force -> kN)";
    CHECK(number_of(truss) == Approx(200.0 * 200 * 5 / 3).epsilon(1e-12));
}

TEST_CASE("no damage to an example escapes as anything but a diagnostic") {
    Draws draws(5);
    for (const auto& path : files_under("examples", ".mech")) {
        const std::string whole = read_text(path);
        const auto somewhere = [&] {
            return static_cast<std::size_t>(draws.between(0, static_cast<double>(whole.size())));
        };
        for (int i = 0; i < 12; ++i) {
            std::string damaged = whole;
            const std::size_t at = somewhere();
            const std::size_t length = somewhere() % 9;
            damaged.replace(at, length, whole.substr(somewhere(), static_cast<std::size_t>(i % 6)));
            INFO(damaged);
            CHECK_NOTHROW(to_json(run_text(damaged)));
        }
    }
}
