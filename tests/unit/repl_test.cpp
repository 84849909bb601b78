#include "repl/help.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"
#include "worksheet/run.hpp"

#include <thread>

using namespace mech;
using namespace mech::test;

namespace {

std::string session(const std::string& input) {
    return shell("mech 2>&1", input).out;
}

} // namespace

TEST_CASE("a bare expression is answered at once, as it was understood") {
    CHECK(session("2^3^2\n1/2 m -> mm\nA := 2 m^2\n10 kN/A*3\n") ==
          "2^(3^2) = 512\n(1/2) m = 500 mm\n(10 kN / A) * 3 = 15 kPa\n");
}

TEST_CASE("an expression with an unknown in it stays symbolic") {
    CHECK(session("y := a*x + a*x\ny\na := 3\ny + 1\nx = 2\ny\n") ==
          "y = 2*a*x\ny + 1 = 6*x + 1\nnow solvable: x\ny = 12\n");
}

TEST_CASE("a line with a control character is an error") {
    CHECK_THAT(session("x := 2\nx := 3\v\n"), has("control character"));
}

TEST_CASE("redefining replaces, and everything follows") {
    CHECK(session("d := 1 m\nA := d^2\nd := 3 m\nA\n") == "A = 9 m^2\n");
    const std::string hanging = "particle p with weight: 10 N\nrope r from p up to ground\n";
    CHECK(session(hanging + "particle p with weight: 20 N\nr.tension\n") == "now solvable: r.T[1]\nr.tension = 20 N\n");
    CHECK_THAT(session(hanging + "p.weight := 7 N\nr.tension\n:list\n"), has("r.tension = 7 N\n  1  particle p\n"));
    CHECK_THAT(session(hanging + "unknown p.weight\nr.tension = 3 N\np.weight\n"), has("p.weight = 3 N"));
    CHECK(session("f(x) := x\nf(x) := 2 * x\nf(4)\n") == "f(4) = 8\n");
}

TEST_CASE("ans is the last answer, with all its digits, and keeps its value") {
    CHECK(session("x := 1 m\nx / 3\nx := 5 m\ny := ans * 3\n7\ny - 1 m\n") ==
          "x / 3 = 0.3333 m\n7 = 7\ny - 1 m = 0 m\n");
    CHECK_THAT(session("sqrt(2)\n:digits 30\nans\n"), has("ans = 1.41421356237309504880168872421\n"));
    CHECK_THAT(session("ans\n"), has("there is no answer yet"));
}

TEST_CASE("a failed line changes nothing") {
    const std::string start = "d := 2 m\nx = d + 1 m\n";
    for (const char* mistake : {"d := 3 kg", "d := 1 +* 2", "d := d + 1 m", "x = 7 m", "x := 9 m", "d := 5 m; find 1/0",
                                "pin on nobody", ":load nowhere.mech", "z := (1 +"}) {
        INFO(mistake);
        const std::string out = session(start + mistake + "\n:list\nx\n");
        CHECK_THAT(out, has("error"));
        CHECK_THAT(out, has("\n  1  d := 2 m\n  2  x = d + 1 m\nx = 3 m\n"));
    }
}

TEST_CASE("a statement may run over several lines") {
    CHECK(session("x := (1 +\n2)\nmodel m {\n  a = 2 * b\n\n}\nm k with b: x\nk.a\n") ==
          "now solvable: k.a\nk.a = 6\n");
    CHECK_THAT(session("particle p\n  with weight: 4 N\npulley q\nrope r from p up\n  around q cw down\n  to "
                       "ground\nq.reaction\n"),
               has("q.reaction = (0, 8) N\n"));
    CHECK_THAT(session("x := (1 + 2\ny := 3\ny\n"), has("is never closed") && has("y = 3\n"));
    CHECK(session("problem \"p\" {\n  x := 2\n  find x\n}\n") == "p\n  x = 2\n");
}

TEST_CASE("the worksheet can be looked at") {
    const std::string start =
        "W := 10 N\nparticle p with weight: W\nrope r from p up to ground\na + b = 2 m\nc := 2 * r.T[1]\n";
    CHECK_THAT(session(start + ":equations\n"),
               has("forces along y on p:  r.T[1] = p.weight\n") && has("a + b = 2 m\n"));
    CHECK_THAT(session(start + ":unknowns\n"), has("r.T[1]  = 10 N\n") && has("a       not determined (length)\n"));
    CHECK_THAT(session(start + ":explain c\n"),
               has("c = 20 N\nfrom\n  forces along y on p:") && has(":= 2*r.T[1] = 20 N") && !has("a + b"));
    CHECK_THAT(session(start + ":explain a\n"), has("1 more equation") && has("line 4:  a + b = 2 m"));
}

TEST_CASE("things can be taken back") {
    CHECK(session("x := 1\nx := 2\n:undo\nx\n") == "x = 1\n");
    CHECK(session("x := 1\n:reset\n:list\n:undo\nx\n") == "The worksheet is empty.\nx = 1\n");
    CHECK(session("x := 1\ny := 2\nz := 3\n:delete x\n:delete 2\n:list\n") == "  1  y := 2\n");
    CHECK(session(":undo\n:quit\n1\n") == "There is nothing to undo.\n");
    CHECK_THAT(session(":lsit\n:digits 99\n"), has("Did you mean :list?") && has("from 1 to 50"));
}

TEST_CASE("a saved worksheet runs to the same answers") {
    const Folder folder;
    folder.write("lib/k.mech", "k := 3");
    std::filesystem::create_directory(folder.path / "out");
    shell("mech", folder,
          "use \"lib/k.mech\"\nd := 1 m  # wide\nd * k\nh := ans + 1 m\nd := 2 m\nh\nq * k\ny = 1\nfind y\n:delete y = "
          "1\n:delete 8\n:save out/w.mech\n");
    const Finished again = shell("cd / && mech \"$OLDPWD/out/w.mech\"", folder);
    INFO(read_text(folder.path / "out/w.mech"));
    CHECK(again.err.empty());
    CHECK(again.out == "d * k = 6 m\nh     = 4 m\nq * k = 3*q\n");
    CHECK_THAT(shell("mech", folder, ":load out/w.mech\nh + d\n").out, has("h + d = 6 m\n"));
}

TEST_CASE("the flag -i opens a script's one problem, so that its names can be changed") {
    const std::string out = shell("mech -i '" MECH_SOURCE_DIR "/examples/band_brake.mech'",
                                  "P := 50 lb\nwheel.torque\nwheel.motion := ccw\nwheel.torque\n")
                                .out;
    CHECK_THAT(out, has("band.T[1]    = 76.46 lb") && has("wheel.torque = -793.8 lb*in\nwheel.torque = 793.8 lb*in\n"));
}

TEST_CASE("there is help on every topic, and each model shows its fields and an example") {
    for (const std::string& topic : repl::help_topics()) {
        INFO(topic);
        CHECK(repl::help_on(topic).value_or("").size() > 20);
    }
    for (const std::string& model : standard_library().model_names()) {
        CHECK_THAT(repl::help_on(model).value(), has("Fields:\n  ") && has("Example:\n"));
    }
    CHECK(session(":help psi\n") == "`psi` is a unit of pressure: 6894.757293 Pa\n");
}

TEST_CASE("on a terminal: prompts, Greek letters, editing and continued lines") {
    const Folder folder;
    Terminal terminal("LC_ALL=C mech", folder);
    terminal.at_prompt("σ := 25\x7f"
                       "0 MPa\r");
    terminal.at_prompt("(sigma +\r");
    terminal.type("σ)\r");
    terminal.expect("= 40 MPa");
    terminal.at_prompt("\x04");
    CHECK(terminal.exit_code() == 0);
}

TEST_CASE("on a terminal: history outlasts the session") {
    const Folder folder;
    Terminal first("mech", folder);
    first.at_prompt("6 * 7\r");
    first.expect("= 42");
    CHECK(std::filesystem::exists(folder.path / "state/mech/history"));
    Terminal second("mech", folder);
    second.at_prompt("\x1b[A\r");
    CHECK_THAT(second.expect("= 42"), has("6 * 7"));
}

TEST_CASE("on a terminal: tab completes keywords, models, properties, units, names, fields and commands") {
    const Folder folder;
    Terminal terminal("mech", folder);
    terminal.at_prompt("shear_p\t clevis with lo\t: 3 kilonew\t, diam\t: 1 mm\r");
    terminal.at_prompt("fin\t clev\t.pla\t\r");
    terminal.expect("clevis.planes = 1");
    terminal.at_prompt("clevis.s\t");
    CHECK_THAT(terminal.expect("stress"), has("safety"));
    terminal.at_prompt("\x15:lis\t\r");
    CHECK_THAT(terminal.expect("1 mm\n"), has("1  shear_pin clevis with load: 3 kilonewton, diameter: 1 mm"));
}

TEST_CASE("on a terminal: Ctrl-C stops a long solve and keeps the worksheet") {
    const Folder folder;
    Terminal terminal("mech", folder);
    terminal.at_prompt("kept := 5\r");
    // Each question takes a moment, and there are enough of them to outlast the test.
    terminal.at_prompt("for i in 1..20000 { x[i] * exp(x[i]) + sin(x[i]) = i; find x[i] }\r");
    terminal.expect("find x[i] }\n");
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    terminal.type("\x03");
    terminal.expect("Interrupted");
    terminal.at_prompt(":list\r");
    CHECK_THAT(terminal.expect("kept := 5\n> "), !has("for i"));
}
