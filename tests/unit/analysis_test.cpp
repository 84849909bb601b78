// What an editor is told of a script.
#include "analysis/analysis.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

using namespace mech;
using namespace mech::test;
using analysis::Analysis;
using analysis::Name;

namespace {

using Words = std::vector<std::string>;

const std::string script = R"(W := 2 kN
area(d) := pi * d^2 / 4
table bolts {
  name | size: mm
  "M8" | 8
}
model lever { load = 2 * effort }
problem "Beam" {
  L := 3 m
  beam b from (0, 0) to (L, 0)
  pin A on b at 0
  for i in 1..2 { particle J[i] at (i, 1) m }
  lever arm with effort: W
  σ * area(bolts[1].size) = arm.load
  bolt := bolts[1]
  case "long" { L := 5 m; find A.reaction, b.moment(L / 2) }
  case "short" { find L, σ }
}
)";

std::uint32_t offset_of(const std::string& text) {
    return static_cast<std::uint32_t>(script.find(text));
}

const Name& name_at(const Analysis& analysis, const std::string& text) {
    const Name* name = analysis.name_at(offset_of(text));
    REQUIRE(name != nullptr);
    return *name;
}

} // namespace

TEST_CASE("a fault has its start and its end, in characters, and the other places that it is about") {
    const Analysis analysis({"a.mech", "y := 1 MPa\nσ := 1 + 2 newtns\ny := 2 MPa\n"}, {});
    REQUIRE(analysis.faults().size() == 2);
    const analysis::Range& unit = analysis.faults()[0].range;
    CHECK(analysis.faults()[0].message.code == "unknown-unit");
    CHECK(unit.file == "a.mech");
    CHECK(std::vector{unit.begin.line, unit.begin.column, unit.end.line, unit.end.column} == std::vector{2, 12, 2, 18});
    CHECK(analysis.faults()[1].message.code == "duplicate");
    CHECK(analysis.faults()[1].related.at(0).range.begin.line == 1);
}

TEST_CASE("a fault that each case meets is told once, and nothing is solved") {
    CHECK(Analysis({"", "problem { x := 1 m + 1 s\ncase \"a\" { find x }\ncase \"b\" { find x } }"}, {})
              .faults()
              .size() == 1);
    CHECK(Analysis({"", "x = 1\nx = 2\nfind x"}, {}).faults().empty());
}

TEST_CASE("each name leads to the definition that a run would use") {
    const Analysis analysis({"a.mech", script}, {});
    CHECK(analysis.faults().empty());
    CHECK(name_at(analysis, "W\n").definition.line() == 1);
    CHECK(name_at(analysis, "area(bolts").kind == Name::Kind::function);
    CHECK(name_at(analysis, "area(bolts").definition.line() == 2);
    CHECK(name_at(analysis, "bolts[1].size").kind == Name::Kind::table);
    CHECK(name_at(analysis, "d^2").kind == Name::Kind::variable);
    CHECK(name_at(analysis, "i, 1)").definition.line() == 12);
    CHECK(name_at(analysis, "A.reaction").definition.line() == 11);
    // A case sees its own definition, and the problem and the other case see the problem's.
    CHECK(name_at(analysis, "L / 2").definition.line() == 16);
    CHECK(name_at(analysis, "L, σ").definition.line() == 9);
    CHECK(name_at(analysis, "L, 0)").definition.line() == 9);
    CHECK(analysis.name_at(offset_of("eam\" {")) == nullptr);
}

TEST_CASE("each name has its dimension, stated or inferred") {
    const Analysis analysis({"a.mech", script}, {});
    const Dimension stress = dimensions::force() / dimensions::length().raised(2);
    CHECK(name_at(analysis, "σ * area").dimension == stress);
    CHECK(name_at(analysis, "load\n").dimension == dimensions::force());
    CHECK(name_at(analysis, "load\n").path == "arm.load");
    CHECK(name_at(analysis, "reaction").dimension == dimensions::force());
    CHECK(name_at(analysis, "moment(").dimension == dimensions::moment());
    CHECK(analysis.describe(name_at(analysis, "L, σ")) == "`L` is a length, from line 9: L := 3 m");
    CHECK_THAT(analysis.describe(name_at(analysis, "moment(")), has("Sagging is positive"));

    const Analysis open({"", "y = 2 * x"}, {});
    CHECK_FALSE(open.name_at(0)->dimension.has_value());
}

TEST_CASE("completion knows the place, the element and the kind of value") {
    const Analysis analysis({"a.mech", script}, {});
    const auto words = [&](const char* before, const char* start, const char* place = "bolt :=") {
        return analysis.completions(offset_of(place), before, start);
    };
    CHECK(words("find A.", "") == Words{"position", "reaction"});
    CHECK(words("find J[2].", "") == Words{"acceleration", "mass", "position", "weight"});
    CHECK(words("x := 2 * bolt.", "") == Words{"name", "size"});
    CHECK(words("find arm.", "") == Words{"effort", "load"});
    CHECK(words("find W.", "").empty());
    CHECK(words("lever other with ", "e") == Words{"effort"});
    CHECK(words("spring s from A to B with stiffness: k, ", "f") == Words{"free_length"});
    CHECK(words("pulley p with motion: ", "loc") == Words{"locked"});
    CHECK(words("hinge H on b ", "ab") == Words{"about", "abs"});
    CHECK(words("pin C on b ", "ab") == Words{"abs"});
    CHECK(words("find ", "σ") == Words{"σ"});
    // The problem's names are not seen outside it.
    CHECK(words("find ", "arm") == Words{"arm"});
    CHECK(words("find ", "arm", "W := ").empty());
}

TEST_CASE("a script that cannot be read to its end is still analysed") {
    const Analysis analysis({"", "L := 2 m\nx := L *\n)\n"}, {});
    CHECK(analysis.faults().at(0).message.code == "syntax");
    CHECK(analysis.find("L", 0)->dimension == dimensions::length());
    CHECK(analysis.completions(0, "", "pull") == Words{"pulley"});
}

TEST_CASE("the REPL's help knows the worksheet's own names") {
    CHECK(shell("mech", "span := 3 m\n:help span\n").out == "`span` is a length, from line 1: span := 3 m\n");
}
