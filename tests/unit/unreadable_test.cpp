// A statement that cannot be read: no output gives an answer that it might have changed.
#include "grammar/names.hpp"
#include "grammar/suggestions.hpp"
#include "grammar/unicode.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"
#include "worksheet/run.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <random>
#include <set>

using namespace mech;
using namespace mech::test;

namespace {

struct Token {
    std::size_t at = 0;
    std::size_t size = 0;
};

/// Names, numbers, line ends and signs, outside comments. Each quote is a token.
std::vector<Token> tokens_of(std::string_view text) {
    std::vector<Token> tokens;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = text.substr(at);
        if (rest[0] == '#' || rest[0] == ' ') {
            at += rest[0] == '#' ? std::min(rest.find('\n'), rest.size()) : 1;
            continue;
        }
        const std::size_t sign = rest.starts_with(":=") || rest.starts_with("->") ? 2 : first_character(rest).size;
        const std::size_t number = std::min(rest.find_first_not_of("0123456789."), rest.size());
        tokens.push_back({at, std::max({sign, number, leading_name(rest).size()})});
        at += tokens.back().size;
    }
    return tokens;
}

bool is_in_question(std::string_view text, const Token& token) {
    const std::size_t line = text.substr(0, token.at).rfind('\n') + 1;
    return asks(leading_name(text.substr(text.find_first_not_of(' ', line))));
}

/// Everything that a run asserts, whichever line it is on.
std::set<std::string> claims_of(const Result& result) {
    std::set<std::string> claims;
    const auto where = [](const Place& place) {
        return place.problem.value_or("") + "/" + place.case_title.value_or("");
    };
    for (const Answer& answer : result.answers) {
        claims.insert(fmt::format("{}: {} {} = {}", where(answer.place), answer.goal, answer.name, answer.literal));
    }
    for (const Verdict& check : result.checks) {
        claims.insert(fmt::format("{}: {} is {}", where(check.place), check.text, check.passed));
    }
    return claims;
}

/// Without solving, where nearly all the time would go.
bool has_syntax_error(const std::string& script) {
    const auto has_one = [](const std::vector<Diagnostic>& faults) {
        return std::any_of(faults.begin(), faults.end(),
                           [](const Diagnostic& fault) { return fault.code == Code::syntax; });
    };
    const Options options;
    const Document document(standard_library(), {"test.mech", script}, options);
    const std::vector<Sheet> sheets = document.sheets();
    return has_one(document.diagnostics) || std::any_of(sheets.begin(), sheets.end(), [&](const Sheet& sheet) {
               return has_one(elaborate(standard_library(), sheet.sections, {}).diagnostics);
           });
}

/// Damages one token in each `stride` of every example, in each way. Returns how many scripts had a syntax error.
int garble_examples(std::size_t stride) {
    const std::vector<std::string> garblings{"", "@", "{", "}", "(", ")", "\"", ":", ",", "=", "x x", "on", "\n"};
    std::mt19937 random(12);
    int refused = 0;
    for (const auto& path : files_under("examples", ".mech")) {
        const std::string text = read_text(path);
        const std::set<std::string> sound = claims_of(run_text(text));
        for (const Token& token : tokens_of(text)) {
            for (const std::string& garbling : garblings) {
                // A question that is cut in two asks other things, which are rightly answered.
                if (random() % stride != 0 || (garbling == "\n" && is_in_question(text, token))) {
                    continue;
                }
                const std::string damaged = std::string(text).replace(token.at, token.size, garbling);
                if (!has_syntax_error(damaged)) {
                    continue;
                }
                ++refused;
                const Result result = run_text(damaged);
                for (const std::string& claim : claims_of(result)) {
                    if (!sound.contains(claim)) {
                        FAIL_CHECK(fmt::format("{}: `{}` for `{}`\n{}\n{}", path.filename().string(), garbling,
                                               text.substr(token.at, token.size), claim, diagnostics_to_lines(result)));
                    }
                }
            }
        }
    }
    return refused;
}

/// The problem and the case of each answer.
std::string answered(const std::string& script, const Options& options = {}) {
    const Result result = run_text(script, options);
    REQUIRE_FALSE(result.succeeded());
    std::string places;
    for (const Answer& answer : result.answers) {
        places += answer.place.problem.value_or("") + answer.place.case_title.value_or("") + " ";
    }
    return places;
}

// The line is let down in the second case, where the tension is 100 N / exp(0.2 pi) = 53.35 N and not 187.4 N.
constexpr const char* hoist = R"(problem "Hoist" {
  W := 100 N
  doubled := 2 * W
  particle load with weight: W
  pulley drum with mu: 0.2, motion: locked
  rope line from load up around drum cw down to ground with motion: forward
  case "let down" {
    ## The hand holds {{ line.T[2] }}.
    line.motion : backward
    find line.T[2] -> N
  }
}
)";

} // namespace

TEST_CASE("a sample of garbled examples gives no changed answer beside a syntax error") {
    CHECK(garble_examples(150) > 150);
}

TEST_CASE("no garbled example gives a changed answer beside a syntax error", "[.exhaustive]") {
    const int refused = garble_examples(1);
    WARN(fmt::format("{} scripts had a syntax error", refused));
    CHECK(refused > 20'000);
}

TEST_CASE("a faulty heading or brace stops its own block, and others only where they may have lost a statement") {
    const std::string script = R"(k := 2
problem "A" {
  x := k
  for i in 1..2 {
    y[i] := i
  }
  case "1" {
    x := 3
    find x
  }
  case "2" {
    find x
  }
}
problem "B" {
  find k
}
)";
    const std::vector<std::array<std::string, 3>> damages{
        {"problem \"A\" {", "problem A {", "B "},
        {"problem \"A\" {", "problem \"A {", "B "},
        {"problem \"A\" {", "problem \"A\"", "B "},
        {"problem \"A\" {", "problm \"A\" {", "B "},
        {"problem \"A\" {", "\"A\" {", "B "},
        {"case \"1\" {", "case 1 {", "A2 B "},
        {"case \"1\" {", "case \"1\"", "A2 B "},
        {"case \"1\" {", "Case \"1\": {", "A2 B "},
        {"1..2 {", "1..2", "B "},
        {"in 1..2", "= 1..2", "B "},
        {"y[i] := i", "y[i] : i", "B "},
        {"x := 3", "x 3", "A2 B "},
        {"x := 3", "unknwn x", "A2 B "},
        {"x := 3\n    find x\n  }", "x := 3\n    find x", "A2 B "},
        {"x := 3\n    find x\n  }", "find x\n  x := 3", "B "},
        {"  }\n}\nproblem", "  }\nproblem", "B "},
        {"  }\n}\nproblem", "}\nproblem", "B "},
        {"  }\n}\nproblem", "  }\nk := 3\nproblem", ""},
        {"  }\n}\nproblem", "  }\n}\n}\nproblem", "B "},
        {"x := k\n", "x := k }\n", ""},
        {"k := 2", "k : 2", ""},
        {"k := 2", "k := 2\nunused := 2 ** 3", "A1 A2 B "},
        {"x := k\n", "x := k\n  find x y\n  fnd x, k\n  check x @ 3\n  x, k -> mm\n", "A1 A2 B "},
        {"x := k\n", "x := k\n  find x z > 0\n", "B "},
        {"x := k\n", "x := k z := 3\n", "B "},
    };
    for (const auto& [sound, damaged, places] : damages) {
        const std::string text = std::string(script).replace(script.find(sound), sound.size(), damaged);
        INFO(text);
        CHECK(answered(text) == places);
    }
}

TEST_CASE("an unreadable statement in a used file stops the answers of its user") {
    Options options;
    std::string shared = "g : 1.62 m/s^2\n";
    options.read_file = [&](const std::string&) { return shared; };
    const std::string script = "use \"moon.mech\"\nproblem \"A\" { find 2 kg * g }";
    CHECK(answered(script, options).empty());
    shared = "problem \"its own\" { x : 3 }\nfind 2 +\n";
    CHECK(answered(script, options) == "A ");
    shared.clear();
    for (int i = 0; i < 150; ++i) {
        shared += "g : 1.62 m/s^2\n";
    }
    CHECK(answered(script, options).empty());
}

TEST_CASE("a report shows the error in the place of the answer, the working and the figures") {
    for (const Format format : {Format::text, Format::html, Format::markdown, Format::latex}) {
        for (const Show show : {Show::statement, Show::answers, Show::solution}) {
            const Report written = report({"hoist.mech", hoist}, {format, show});
            CHECK_THAT(written.text, has("Error:") && has("(line 9)") && !has("187"));
            CHECK(written.text.find("let down") < written.text.find("Error:"));
            CHECK(written.result.answers.empty());
        }
    }
    for (const File& file : figures({"hoist.mech", hoist}).files) {
        CHECK_THAT(file.name, !has("let-down"));
    }
    // A given that is worked out is an answer too.
    CHECK_THAT(report({"a.mech", "a := 3; b := 7 * 6; c : 1; find a"}, {Format::text}).text, !has("42"));
    CHECK_THAT(report({"a.mech", "model unused { a : 1 }\nproblem \"A\" { find 1 + 1 }"}, {Format::text}).text,
               has("(line 1)"));
    CHECK(figures({"a.mech", "plane_stress p with sigma_x: 1 MPa, sigma_y: 0, tau_xy: 0; p.tau_xy : 2 MPa\n"
                             "x := 1; plot x^2 against x from 0 to 1"})
              .files.empty());
}

TEST_CASE("no command gives the answer") {
    const Folder folder;
    folder.write("hoist.mech", hoist);
    folder.write("notes.md", "```mech file=hoist.mech\n```\n\nIt holds `mech line.T[2]`.\n");
    folder.write("paper.mechreq", "value|hoist||line.T[2]\nsolution|hoist||\n");
    for (const char* command :
         {"mech hoist.mech", "mech --json hoist.mech", "mech --steps hoist.mech", "mech doc notes.md",
          "mech variants hoist.mech -n 1", "mech latex paper; cat paper.mechout",
          "printf ':load hoist.mech\\nline.T[2]\\n' | mech"}) {
        INFO(command);
        const Finished done = shell(command, folder);
        CHECK_THAT(done.out + done.err, has("a definition is written with") && !has("187"));
    }
}
