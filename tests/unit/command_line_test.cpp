#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

#include <nlohmann/json.hpp>

using namespace mech::test;

TEST_CASE("answers are aligned under their problem and case") {
    const Finished done = shell("mech '" MECH_SOURCE_DIR "/examples/band_brake.mech'");
    CHECK(done.code == 0);
    CHECK(done.err.empty());
    CHECK(done.out == "Band brake\n"
                      "  clockwise\n"
                      "    band.wrap[1] = 270 deg\n"
                      "    band.T[1]    = 76.46 lb\n"
                      "    band.T[2]    = 23.54 lb\n"
                      "    wheel.torque = -396.9 lb*in\n"
                      "  counter-clockwise\n"
                      "    wheel.torque = 396.9 lb*in\n");
}

TEST_CASE("a script may come as text, on standard input, or as several files") {
    const Folder folder;
    folder.write("a b/é.mech", "use \"lib/x.mech\"\nfind x");
    folder.write("a b/lib/x.mech", "x := 2 m");
    folder.write("c.mech", "find 3");
    CHECK(shell("mech -e 'x := 1' -e 'x + 1'").out == "x + 1 = 2\n");
    CHECK(shell("mech -", "find 1/4").out == "1/4 = 0.25\n");
    CHECK(shell("mech 'a b/é.mech' c.mech", folder).out == "a b/é.mech:\nx = 2 m\n\nc.mech:\n3 = 3\n");
}

TEST_CASE("the exit code tells a script's fault from a wrong call") {
    CHECK(shell("mech -e 'find 1/0'").code == 1);
    CHECK(shell("mech -e 'check 1 > 2'").code == 1);
    CHECK(shell("mech -e 'x := sin(30)'").code == 0);
    for (const char* call : {"mech nowhere.mech", "mech .", "mech --bogus", "mech --digits 0 -e 1",
                             "mech --digits 51 -e 1", "mech --effort 0 -e 1", "mech --json", "mech help nonsense"}) {
        INFO(call);
        const Finished done = shell(call);
        CHECK(done.code == 2);
        CHECK_FALSE(done.err.empty());
    }
    CHECK_THAT(shell("mech --help").out, has("--json"));
    CHECK(shell("mech --version").out == "mech " + std::string(mech::version()) + "\n");
}

TEST_CASE("more effort lets a heavy script through") {
    // The 27th Fibonacci number, by about 400,000 calls.
    const std::string script = "f(n) := if n < 3 then 1 else f(n - 1) + f(n - 2)\nfind f(27)";
    CHECK_THAT(shell("mech - --json", script).out, has("\"limit\""));
    CHECK_THAT(shell("mech - --effort 10 --digits 6", script).out, has("= 196418"));
}

TEST_CASE("output that cannot be written is reported") {
    const Finished done = shell("mech -e 1 >/dev/full");
    CHECK(done.code == 2);
    CHECK_THAT(done.err, has("cannot write"));
}

TEST_CASE("a definition is overridden by --set, and the figures are set by --digits") {
    const std::string script = "problem \"p\" { W := 2 kN; h := W / 3; find h\ncase \"c\" { W := 9 kN; find h } }";
    CHECK(shell("mech - --set 'W=1 kN' --digits 6", script).out == "p\n  h = 0.333333 kN\n  c\n    h = 3 kN\n");
    CHECK(shell("mech -e 'shear_pin p with load: 2 N; find p.load * p.planes' --set p.planes=2").out ==
          "p.load * p.planes = 4 N\n");
    CHECK(shell("mech -e 'find 2 * σ' --set 'sigma := 4'").out == "2 * σ = 8\n");
    CHECK_THAT(shell("mech - --set W=3", script).err, has("`W` must be a force"));
    CHECK(shell("mech - --set w=3", script).code == 2);
    CHECK(shell("mech - --set W", script).code == 2);
}

TEST_CASE("JSON has one object with answers, checks and diagnostics") {
    const Finished done = shell("mech --json -", "problem \"P\" {\n  x^2 = 4 m^2\n  find x -> mm\n  check 1 > 2\n  "
                                                 "find σ + 1 N + 1 m\n  y >= 1; find range y\n}");
    const auto json = nlohmann::json::parse(done.out);
    CHECK(done.code == 1);
    CHECK(json["format"] == 1);
    const auto& roots = json["answers"][0];
    CHECK(roots["problem"] == "P");
    CHECK(roots["case"].is_null());
    CHECK(roots["line"] == 3);
    CHECK(roots["name"] == "x");
    CHECK(roots["kind"] == "roots");
    CHECK(roots["value"] == nlohmann::json({-2000, 2000}));
    CHECK(roots["unit"] == "mm");
    CHECK(roots["text"] == "-2000 mm or 2000 mm");
    CHECK(json["answers"][1]["value"] == nlohmann::json({1, nullptr}));
    CHECK(json["checks"][0]["passed"] == false);
    CHECK(json["diagnostics"][0]["severity"] == "error");
    CHECK(json["diagnostics"][0]["code"] == "dimension");
    CHECK(json["diagnostics"][0]["column"] == 8);
    CHECK(nlohmann::json::parse(shell("mech --json nowhere.mech").out)["diagnostics"][0]["code"] == "file");
}

TEST_CASE("mech check prints one line for each fault, and no answers") {
    const Folder folder;
    folder.write("a.mech", "find 1 + 1\nθ := 3 newtns\ncheck 1 m > 2 m\n");
    folder.write("b.mech", "find 1 + 1");
    const Finished done = shell("mech check a.mech", folder);
    CHECK(done.code == 1);
    CHECK(done.out == "a.mech:2:8: error: `newtns` is not a unit; did you mean `newtons`? [unknown-unit]\n"
                      "a.mech:3:1: error: the check `1 m > 2 m` fails [check]\n");
    CHECK(shell("mech check b.mech", folder).out.empty());
    CHECK(shell("mech check b.mech", folder).code == 0);
}

TEST_CASE("a file that uses itself, or one that is missing, is refused") {
    const Folder folder;
    folder.write("a.mech", "use \"./sub/../a.mech\"");
    folder.write("b.mech", "use \"gone.mech\"\nfind g");
    CHECK_THAT(shell("mech a.mech", folder).err, has("uses itself"));
    CHECK_THAT(shell("mech b.mech", folder).err, has("`gone.mech` cannot be read"));
    CHECK(shell("mech b.mech", folder).out.empty());
}

TEST_CASE("colour is for terminals only, and NO_COLOR turns it off") {
    const Folder folder;
    Terminal coloured("mech -e '1 + 1; 1/0'", folder);
    coloured.expect("division by zero");
    CHECK_THAT(coloured.transcript, has("\x1b["));
    Terminal plain("NO_COLOR=1 mech -e '1 + 1; 1/0'", folder);
    plain.expect("division by zero");
    CHECK_THAT(plain.transcript, !has("\x1b"));
}

TEST_CASE("the locale changes nothing") {
    for (const char* locale : {"C", "de_DE.UTF-8", "tr_TR.ISO-8859-9", "nonsense"}) {
        CHECK(shell(std::string("LC_ALL=") + locale + " mech -e 'σ := 1.5 MPa; find σ / 2'").out ==
              "σ / 2 = 0.75 MPa\n");
    }
}

TEST_CASE("docs/library.md is what the library's prose generates") {
    INFO("to bring it up to date: tools/reference");
    CHECK(shell("mech help --markdown").out == read_text(MECH_SOURCE_DIR "/docs/library.md"));
}

TEST_CASE("a report that passes the limit on the size of files is reported, and leaves nothing") {
    const Folder folder;
    const Finished run = shell("mkdir out; ulimit -f 2; mech report -e 'find 1' -o out/r.html", folder);
    CHECK(run.code == 2);
    CHECK_THAT(run.err, has("cannot write"));
    CHECK(std::filesystem::is_empty(folder.path / "out"));
}
