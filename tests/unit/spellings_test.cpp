// Spellings such as `m2` and `tf` never take a name from a script. Throughout, 8 N on 4 kg is 2 m/s^2.
#include "course/notebook.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

using namespace mech;
using namespace mech::test;

namespace {

/// The answers, and then the codes of the diagnostics.
std::string outcome(const std::string& script, const std::vector<std::string>& settings = {}) {
    const Result result = run_text(script, {.settings = settings});
    std::string text;
    for (const Answer& answer : result.answers) {
        text += answer.text + "; ";
    }
    for (const Message& message : result.diagnostics) {
        text += message.code + "; ";
    }
    return text.substr(0, text.size() - 2);
}

std::string woven(const std::string& markdown, const std::vector<std::string>& settings = {}) {
    const Report written = course::weave({"notes.md", markdown}, std::nullopt, "", {.settings = settings});
    return written.text + diagnostics_to_lines(written.result);
}

std::string hidden_block(const std::string& code) {
    return "```mech show=none\n" + code + "\n```\n";
}

const std::string with_mass = "m2 := 4 kg\na := 1 m/s^2\nfind a\n";

} // namespace

TEST_CASE("a setting sees the names of its script") {
    CHECK(outcome(with_mass, {"a=8 N/m2"}) == "2 m/s^2");
    CHECK(outcome(with_mass, {"a=8 N/m2", "m2=2 kg"}) == "4 m/s^2");
    CHECK(outcome(with_mass, {"a=8 N/m2", "a=3 m/s^2"}) == "3 m/s^2");
    CHECK(outcome("m2 := 2; F := 1 N; find F", {"F=8 N/m2 ^ 2"}) == "2 N");
    CHECK(outcome("m2 := 4 kg; p := 1 MPa; find p -> MPa", {"p=5 N/mm2"}) == "5 MPa");
}

TEST_CASE("a setting does not see the names of a problem that it has no part in") {
    const std::string script =
        "problem \"mass\" {\n" + with_mass + "}\nproblem \"floor\" {\np := 1 kPa\nfind p -> kPa\n}";
    CHECK(outcome(script, {"a=8 N/m2", "p=5 kN/m2"}) == "2 m/s^2; 5 kPa");
}

TEST_CASE("a setting is read anew for each script") {
    const Result result =
        run({{"a", "m2 := 4; p := 1 N; find p -> N"}, {"b", "p := 1 Pa; find p -> Pa"}}, {.settings = {"p=8 N/m2"}});
    REQUIRE(result.answers.size() == 2);
    CHECK(result.answers[0].text == "2 N");
    CHECK(result.answers[1].text == "8 Pa");
    CHECK(result.diagnostics.empty());
}

TEST_CASE("every command reads a setting with the names of the script") {
    const Folder folder;
    folder.write("a.mech", with_mass + "b := 1\nvary b among [1, 2]\n");
    CHECK_THAT(shell("mech report a.mech --to text --set 'a=28 N/m2'", folder).out, has("7 m/s"));
    CHECK_THAT(shell("mech variants a.mech -n 2 --set 'a=28 N/m2'", folder).out, has("7 m/s^2"));
    const Finished drawn = shell("mech figures a.mech -o out --set 'a=28 N/m2'", folder);
    CHECK(drawn.code == 0);
    CHECK_FALSE(has(drawn.err, "m2"));
    CHECK(woven(hidden_block(with_mass) + "`mech a * 1 s^2`", {"a=28 N/m2"}) == "7 m");
}

TEST_CASE("a value in prose sees the names of the file and of its problem") {
    const auto shown = [](const std::string& script) {
        return report({"a.mech", script}, {Format::text, Show::answers}).text;
    };
    const std::string prose = "## It is {{ 28 N/m2 -> m/s^2 }}.\n";
    CHECK_THAT(shown("m2 := 4 kg\nproblem \"a\" {\n" + prose + "find 1\n}"), has("It is 7 m/s"));
    CHECK_THAT(shown("problem \"a\" {\nm2 := 4 kg\ncase \"b\" {\n" + prose + "find 1\n}\n}"), has("It is 7 m/s"));
    CHECK_THAT(shown("problem \"a\" {\n" + with_mass + "}\nproblem \"b\" {\n## It is {{ 5 kN/m2 -> kPa }}.\nfind 1\n}"),
               has("It is 5 kPa"));
}

TEST_CASE("a value in a note sees the names of its blocks") {
    CHECK(woven(hidden_block("tf := 4 mm") + "`mech 28 mm/tf`") == "7");
    CHECK(woven(hidden_block("2 * tf = 8 mm") + "`mech 28 mm/tf`") == "7");
    CHECK(woven(hidden_block("problem \"web\" {\ntf := 4 mm\n}") + "`mech 28 mm/tf` `mech [web] 28 mm/tf`") == "7 7");
    CHECK(woven(hidden_block("tf := 4 mm") + "`mech 5 N/mm2 -> MPa`") == "5 MPa");
}

TEST_CASE("a definition in a note sees the names of later blocks, with a warning") {
    const std::string text = woven(hidden_block("r := 28 mm/tf") + hidden_block("tf := 4 mm") + "`mech r`\n");
    CHECK_THAT(text, has("7\nnotes.md:2:12: warning: `tf` is read as a name"));
}

TEST_CASE("a word that stands only after units is an unknown, with a warning, if the script holds only so") {
    CHECK(outcome("x = 8 N/m2; x = 2 m/s^2; find m2") == "4 kg");
    CHECK(outcome("x = 8 N/m2; x = 2 m/s^2; find x") == "2 m/s^2; ambiguous-unit");
    CHECK(outcome("8 N/m2 = 2 m/s^2; find 3 N/m2") == "0.75 m/s^2; ambiguous-unit");
    CHECK(outcome("x = 8 mm/tf; x = 2; find 1 mm/tf") == "0.25; ambiguous-unit");
    CHECK(outcome("x = 8 N-m2; x = 2 N; find x") == "2 N; ambiguous-unit");
    CHECK(outcome("x = 8 N*m2^2; x = 2 N; find x") == "2 N; ambiguous-unit");
    CHECK(outcome("x = 8 N/m2 ^ 2; x = 2 N; find x") == "2 N");
    CHECK(outcome("model M {\n8 N/m2 = a\nb := 4 N/m2\n}\nM q with a: 2 m/s^2\nfind q.b") == "1 m/s^2; ambiguous-unit");
    // Here m2 is 4 m^2, and then 0.25 m^2. The dimensions fit the unit too, and the equations do not.
    CHECK(outcome("x = 8 N/m2; x = 2 Pa; find x") == "2 Pa; ambiguous-unit");
    CHECK(outcome("8 N*m2 = 2 N*m^2; y = 4 N*m2; find y") == "1 N*m^2; ambiguous-unit");
}

TEST_CASE("a setting may give a value to a word that stands only after units") {
    CHECK(outcome("a := 8 N/m2; find a", {"m2=4 kg"}) == "2 m/s^2; ambiguous-unit");
    CHECK(outcome("model M {\na := 8 N/m2\n}\nM q\nfind q.a", {"q.m2=4 kg"}) == "2 m/s^2; ambiguous-unit");
    CHECK(outcome("a := 8 N/m2; b := 2; b = 4; find a", {"b=m2"}) == "2 N; ambiguous-unit");
    CHECK(outcome("a := 1 m/s^2; a = 2 m/s^2; find a", {"a=8 N/m2"}) == "2 m/s^2; ambiguous-unit");
}

TEST_CASE("such an unknown is a name in the REPL, in a note and in prose") {
    CHECK_THAT(shell("mech 2>&1", "m2 := 4 kg\n28 N/m2\n").out, has("= 7 m/s^2"));
    CHECK_THAT(shell("mech 2>&1", "x = 8 N/m2\nx = 2 m/s^2\n28 N/m2\n").out, has("= 7 m/s^2"));
    CHECK_THAT(woven(hidden_block("r := 8 mm/tf") + hidden_block("r = 2\ny = 28 mm/tf") + "`mech y`\n"),
               has("7\nnotes.md"));
    CHECK_THAT(report({"a.mech", "8 N/m2 = 2 Pa\n## It is {{ m2 / 1 m }}.\n"}, {Format::text}).text, has("It is 4 m."));
}

TEST_CASE("a unit stays one where a name would explain nothing") {
    CHECK(outcome("x = 8 N/mm2; x = 8 MPa; find x -> MPa") == "8 MPa");
    CHECK(outcome("E := 200e3 N/mm2; x = 3 m; find x") == "3 m");
    CHECK(outcome("s <= 250 N/mm2; s <= 300 MPa; find max s -> MPa") == "250 MPa");
    CHECK(outcome("s = 300 MPa; s <= 250 N/mm2; find s") == "no-solution");
    CHECK(outcome("find 8 N/mm2 + 1 N") == "dimension");
    CHECK(outcome("problem \"mass\" {\n" + with_mass + "}\nproblem \"floor\" {\np = 5 kN/m2\nx = 3 m\nfind x\n}") ==
          "1 m/s^2; 3 m");
}
