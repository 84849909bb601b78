// `mech variants`, and the marking of typed answers.
#include "course/variants.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <regex>
#include <sstream>

using namespace mech;
using namespace mech::test;
using Json = nlohmann::json;

namespace {

std::vector<Json> lines_of(const std::string& script, std::size_t count, std::uint64_t seed = 1) {
    std::istringstream text(to_json_lines(course::Variants({"v.mech", script}, {count, seed}, {})));
    std::vector<Json> lines;
    for (std::string line; std::getline(text, line);) {
        lines.push_back(Json::parse(line));
    }
    return lines;
}

const std::string brake = MECH_SOURCE_DIR "/examples/band_brake.mech";

} // namespace

TEST_CASE("each variant of the band brake is distinct and has its own answer") {
    const std::vector<Json> lines = lines_of(read_text(brake), 36);
    REQUIRE(lines.size() == 36);
    std::set<Json> givens;
    for (const Json& line : lines) {
        CHECK(givens.insert(line["given"]).second);
        CHECK(line["variant"] == givens.size());
        CHECK(line["given"]["P"]["unit"] == "lb");
        // T1 + T2 = 4 P, and T1 / T2 = exp(3 pi mu / 2).
        const double torque = 30 * line["given"]["P"]["value"].get<double>() *
                              std::tanh(0.75 * M_PI * line["given"]["mu"]["value"].get<double>());
        CHECK(line["answers"].back()["value"].get<double>() == Approx(torque).epsilon(1e-12));
    }
}

TEST_CASE("the seed alone fixes the variants") {
    const std::string script = "a := 1\nvary a from 0 to 999 step 1\nfind a";
    // The first outputs of SplitMix64 from 0 are 0xE220A8397B1DCDAF and 0x6E789E6AA1B965F4.
    const std::vector<Json> lines = lines_of(script, 40, 0);
    CHECK(lines[0]["given"]["a"]["value"] == 0xE220A8397B1DCDAFU % 1000);
    CHECK(lines[1]["given"]["a"]["value"] == 1 + 0x6E789E6AA1B965F4U % 999);
    CHECK(lines_of(script, 5, 0) == std::vector(lines.begin(), lines.begin() + 5));
    CHECK(lines_of(script, 40, 1) != lines);
}

TEST_CASE("draws that slip or fail a check are discarded, and a shortage is explained") {
    const std::string script =
        "P := 1 N\nvary P from 10 N to 60 N step 10 N\nparticle b with weight: 100 N\ncontact c on b up with mu: 0.45\n"
        "force P right on b\nfind c.friction\ncheck P > 15 N";
    const Finished run = shell("mech variants - -n 5 --to csv", script);
    CHECK(run.code == 1);
    CHECK(std::count(run.out.begin(), run.out.end(), '\n') == 4);
    CHECK(has(run.err, "only 3 of the 5"));
    CHECK(has(run.err, "2 gave the error `no-equilibrium`"));
    CHECK(has(run.err, "1 failed the check P > 15 N"));
    CHECK(has(shell("mech variants -e 'find 1' -n 2").err, "nothing varies"));
    CHECK(has(shell("mech variants -e 'a := 1 m; vary a among [1 s]; find a'").err, "length"));
}

TEST_CASE("a vary redraws its own definition and no other") {
    const std::string script =
        "problem \"A\" {\nx := 1\nvary x among [2, 2, 3]\nfind x\n}\nproblem \"B\" {\nx := 7\nfind x\n}\n"
        "problem \"C\" {\nx := 10 deg\nvary x from 20 deg to 30 deg\nfind x\n}";
    const std::vector<Json> lines = lines_of(script, 1000);
    CHECK(lines.size() == 202);
    for (const Json& line : lines) {
        CHECK(line["answers"][0]["value"] == line["given"]["A: x"]["value"]);
        CHECK(line["answers"][1]["value"] == 7);
        CHECK(line["answers"][2]["value"].get<double>() == Approx(line["given"]["C: x"]["value"].get<double>()));
    }
}

TEST_CASE("a case that overrides or releases what varies is left as it is") {
    const std::vector<Json> lines =
        lines_of("problem \"A\" {\nx := 1\nvary x among [2, 3]\ncase \"own\" {\nx := 7\nfind x\n}\n"
                 "case \"free\" {\nunknown x\nx = 9\nfind x\n}\ncase \"drawn\" { find x }\n}",
                 10);
    REQUIRE(lines.size() == 2);
    for (const Json& line : lines) {
        CHECK(line["answers"][0]["value"] == 7);
        CHECK(line["answers"][1]["value"] == 9);
        CHECK(line["answers"][2]["value"] == line["given"]["x"]["value"]);
    }
}

TEST_CASE("a column of CSV has one unit, and no text is a formula") {
    const std::string csv =
        shell("mech variants - -n 2 --to csv", "p := 1 N\nvary p among [1 N, 4e6 N]\nfind -p / (1 m^2), \"=1+1\"").out;
    const bool is_in_pascals = has(csv, "(Pa)");
    CHECK(csv.starts_with("variant,\"p (N)\",\"'-p / (1 m^2) ("));
    CHECK(has(csv, is_in_pascals ? ",4000000,-4000000,\"'=1+1\"\r\n" : ",1,-1e-06,\"'=1+1\"\r\n"));
}

TEST_CASE("sheets show the drawn values, and only the key has the answers") {
    const Folder folder;
    folder.write("v.mech", "## A load of {{ F }}.\nF := 1 N\nvary F among [17 N]\nx = 19 * F\nfind x");
    REQUIRE(
        shell(
            "mech variants v.mech -n 1 -o s.tex && mech variants v.mech -n 1 -o s.html && pdflatex s && pdflatex s-key",
            folder)
            .code == 0);
    const std::string sheet = shell("pdftotext s.pdf -", folder).out;
    CHECK((has(sheet, "A load of 17 N") && !has(sheet, "323")));
    CHECK(has(shell("pdftotext s-key.pdf -", folder).out, "323"));
    CHECK((!has(read_text(folder.path / "s.html"), "323") && has(read_text(folder.path / "s-key.html"), "323")));
}

TEST_CASE("a Moodle quiz is well formed, with a gap for each answer") {
    const Folder folder;
    folder.write("q.mech", "problem \"a/b ]]> <c>\" {\n## {1:SHORTANSWER:=no}\nW := 1 N\nvary W among [200 N, 300 "
                           "N]\nparticle p with weight: W\n"
                           "pin A on p\nfind A.reaction, W > 0\n}\nproblem \"Other\" {\nfind 2 m, \"M{8}\"\n}");
    REQUIRE(shell("mech variants q.mech -n 2 -o q.xml && xmllint --noout q.xml", folder).code == 0);
    const auto ask = [&](const std::string& path) {
        return shell("xmllint --xpath 'string(" + path + ")' q.xml", folder).out;
    };
    CHECK(ask("count(/quiz/question[@type=\"cloze\"])") == "4\n");
    CHECK(ask("/quiz/question[1]/category/text") == "$course$/top/a//b ]]> <c>\n");
    CHECK(ask("/quiz/question[2]/questiontext/file/@encoding") == "base64\n");
    CHECK(has(ask("/quiz/question[2]/generalfeedback/text"), "Free body"));
    const std::string text = ask("/quiz/question[2]/questiontext/text") + ask("/quiz/question[3]/questiontext/text");
    CHECK(has(text, "@@PLUGINFILE@@/"));
    CHECK(has(text, "{1:NUMERICAL:=200:2~%0%-200:2#Check the sign.}"));
    CHECK(has(text, "{1:NUMERICAL:=0:0.2}"));
    const std::regex gap(R"(\{\d*:[A-Z]+:)");
    CHECK(std::distance(std::sregex_iterator(text.begin(), text.end(), gap), std::sregex_iterator()) == 6);
    CHECK(has(ask("/quiz/question[5]/questiontext/text"), "{1:SHORTANSWER:=M{8\\}}"));
}

TEST_CASE("a long run shows its progress on a terminal") {
    const Folder folder;
    Terminal terminal("mech variants " + brake + " -n 30 -o v.csv", folder);
    terminal.expect("30 of 30 variants");
    CHECK(terminal.exit_code() == 0);
}

TEST_CASE("a typed answer is marked in any unit") {
    using course::Grade;
    const Options options;
    const Document document(standard_library(), {"", "find -100 lb * 1 in -> lb*in\nfind 270 deg\nfind 0 N -> N"},
                            options);
    Overrides none({});
    Result result;
    std::vector<TypedAnswer> answers;
    run_sheets(document, document.sheets(), options, none, result, &answers);
    const std::vector<course::Gap> gaps = course::gaps_of(answers);
    const auto mark = [&](const char* typed, std::size_t i = 0) {
        return grade(typed, gaps[i], margin_of(gaps[i], gaps, 0.01));
    };
    // 100 lb in is 11.298 N m.
    CHECK(mark("-11.3 N*m") == Grade::right);
    CHECK(mark("−8.33 lb·ft") == Grade::right);
    CHECK(mark("11.3 N*m") == Grade::wrong_sign);
    CHECK(mark("-11.5 N*m") == Grade::wrong);
    CHECK(mark("-100 lb") == Grade::wrong_dimension);
    CHECK(mark("-100") == Grade::no_unit);
    CHECK(mark("x") != Grade::right);
    CHECK(mark("1; find -100 lb*in") == Grade::unreadable);
    CHECK(mark("4.71", 1) == Grade::right);
    CHECK(mark("0.75 rev", 1) == Grade::right);
    CHECK(mark("270", 1) == Grade::no_unit);
    CHECK(mark("0", 2) == Grade::right);
}
