// Each hint is applied to its script, which must then run without a message and give the answer worked out here.
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <cmath>
#include <numbers>

using namespace mech;
using namespace mech::test;
using std::numbers::pi;

namespace {

struct Mistake {
    /// The text that the hint replaces is between `«` and `»`. Without them, the hint says "write `a` for `b`".
    std::string script;
    double answer = 0;
};

/// The n-th piece of a hint that is between backticks.
std::string quoted_in(const std::string& hint, int n) {
    std::size_t open = hint.find('`');
    for (; n > 0 && open != std::string::npos; --n) {
        open = hint.find('`', hint.find('`', open + 1) + 1);
    }
    REQUIRE(open != std::string::npos);
    return hint.substr(open + 1, hint.find('`', open + 1) - open - 1);
}

std::string with_marks_replaced(std::string script, const std::optional<std::string>& replacement) {
    const std::size_t mark = std::string("«").size();
    for (std::size_t open = script.find("«"); open != std::string::npos; open = script.find("«")) {
        const std::size_t close = script.find("»", open);
        script.replace(open, close + mark - open,
                       replacement.value_or(script.substr(open + mark, close - open - mark)));
    }
    return script;
}

std::string mended(const std::string& marked) {
    std::string script = with_marks_replaced(marked, std::nullopt);
    const Result result = run_text(script);
    INFO(diagnostics_to_text(result));
    REQUIRE_FALSE(result.diagnostics.empty());
    const Message& message = result.diagnostics[0];
    REQUIRE_FALSE(message.hints.empty());
    if (script != marked) {
        const auto concrete = std::find_if(message.hints.begin(), message.hints.end(),
                                           [](const std::string& hint) { return hint.starts_with("write `"); });
        return with_marks_replaced(marked,
                                   quoted_in(concrete != message.hints.end() ? *concrete : message.hints[0], 0));
    }
    for (const std::string& hint : message.hints) {
        const std::string old = quoted_in(hint, 1);
        script.replace(script.rfind(old), old.size(), quoted_in(hint, 0));
    }
    return script;
}

void follow(const std::vector<Mistake>& mistakes) {
    for (const auto& [script, answer] : mistakes) {
        INFO(script);
        const std::string text = mended(script);
        INFO(text);
        const Result result = run_text(text);
        CHECK(diagnostics_to_text(result).empty());
        if (result.succeeded()) {
            CHECK(numbers_of(text).back() == Approx(answer));
        }
    }
}

const std::string hung = "; rope r from p up to ground; find r.tension -> N";
const std::string cantilever = "beam b from (0, 0) to (2, 0) m; fixed A on b at 0; find A.moment -> kN*m; ";

} // namespace

TEST_CASE("a hint about the wording of a statement works when followed") {
    follow({
        {"«W : 200 N»; find W -> N", 200},
        {"«weight 100 N»; find weight -> N", 100},
        {"«at_rest 3 m/s»; find at_rest -> m/s", 3},
        {"1 N <= W <= 2 N; find «rnage» W", 2},
        {"1 N <= W <= 2 N; find «maximum» W", 2},
        {"1 N <= W <= 2 N; find «smallest» W", 1},
        {"x := 3 m; find x «in mm»", 3000},
        {"M := 3 N*m; find M «N*mm»", 3000},
        {"x := 3; «calculate» x", 3},
        {"find 120 «1/min» -> 1/s", 2},
        {"particle p «weight 100 N»" + hung, 100},
        {"particle p «weight = 100 N»" + hung, 100},
        {"particle p with «weight 100 N»" + hung, 100},
        {"particle p with «weight = 100 N»" + hung, 100},
        {"particle p with «W»: 100 N" + hung, 100},
        {"«block» p with weight: 100 N" + hung, 100},
        {"particle p; «weight» 100 N down on p" + hung, 100},
        {"particle p with weight: 10 N; «cable» r from p up to ground; find r.tension -> N", 10},
        {"particle p with weight: 10 N; rope r from p up to «ceiling»; find r.tension -> N", 10},
        {"particle p with weight: 10 N; rope «left» from p up to ground; find «left».tension -> N", 10},
        {"particle p with weight: 10 N; rope r from p up to ground; find «tension» -> N", 10},
        {"particle p with weight: 10 N; contact c on p up with «friction»: 0.3; force P right on p; find max P -> N",
         3},
        {"endurance_limit e with ultimate: 1 GPa, diameter: 1 in, loading: «axial»; find e.k_load", 0.85},
        {cantilever + "«moment» 5 kN*m cw on b", 5},
        {cantilever + "«torque» 5 kN*m cw on b", 5},
        {cantilever + "couple 5 kN*m «clockwise» on b", 5},
        {cantilever + "«load» 5 kN down on b at 1 m", 5},
        {cantilever + "«load» 5 kN/m down on b", 10},
        {cantilever + "«force» 5 kN/m down on b", 10},
        {cantilever + "«force» 5 kN*m cw on b", 5},
        {cantilever + "force 5 kN «downward» on b at 1 m", 5},
        {cantilever + "«force P = 5 kN» down on b at 1 m", 5},
        {cantilever + "force 4 kN «at 150 deg» on b at 1 m", -2},
        {cantilever + "a := -30 deg; force 4 kN on b at 1 m «at a»", 2},
        {cantilever + "force 4 kN along «-30 m» on b at 1 m", 2},
        {"beam b from (0, 0) to «2 m»; find b.length -> m", 2},
        {"table loads { name | F: kN; \"a\" | 1; \"b\" | 2 }; find «loads» -> kN", 2},
        {"table loads { name | F: kN; \"a\" | 1; \"b\" | 2 }; find sum(«loads») -> kN", 3},
        {"table loads { a | F: kN; 7 | 1; 8 | 2 }; find max(«loads.F») -> kN", 2},
    });
}

TEST_CASE("a unit that is suggested has the dimension of its place") {
    follow({
        {"particle p with weight: 100 «n»" + hung, 100},
        {"n := 3; particle p with weight: 100 «n»" + hung, 100},
        {"particle p with weight: 2 «t»" + hung, 2 * 9806.65},
        {"particle p with mass: 2 «t»" + hung, 2 * 9806.65},
        {"particle p with weight: 2 «tonf»" + hung, 2 * 9806.65},
        {"particle p with weight: 2 «k»" + hung, 2000 * 4.4482216},
        {"particle p with weight: «2 kg»" + hung, 2 * 9.80665},
        {"particle p with mass: «20 N»" + hung, 20},
        {cantilever + "couple 5000 «NM» cw on b", 5},
        {cantilever + "couple 1000 «kgm» cw on b", 9.80665},
        {cantilever + "force 5 kN down on b at 1 «M»", 5},
        {"find 2 um -> «NM»", 2000},
        {"find 7850 «kgm»^-3 -> g/cm^3", 7.85},
        {"find 2 «lbft» -> lb*in", 24},
        {"find 2 «lbin2» -> lb*in^2", 2},
        {"find 9.81 «ms2» -> m/s^2", 9.81},
        {"find 3 «MM2» -> mm^2", 3},
        {"find 3 «rads»^-1 -> rad/s", 3},
        {"find 3 «kgms»^-2 -> N", 3},
        {"find 3 «kms»^-1 -> m/s", 3000},
        {"find 120 «min-1» -> 1/s", 2},
        {"find 250 «cc» -> litre", 0.25},
        {"fc := 25 MPa; find 4700 * sqrt(fc / «MPa») * «MPa» -> GPa", 23.5},
        {"fc := 25 MPa; Ma := 1; find sqrt(fc/«Mpa»)", 5},
        {"find 120/«min» -> 1/s", 2},
        {"m := 2 kg; find 3 kg/«m.s» -> Pa*s", 3},
    });
}

TEST_CASE("the spelling that a warning about a unit offers reads as it looks") {
    follow({
        {"find 9.81 «ms^-2»", 9.81},
        {"find 2 kg * 3 «ms⁻¹»", 6},
        {"find «63.5/2 mm»", 31.75},
        {"find «(10 + 20) / 2 mm»", 15},
        {"find «22.5/2 deg»", 11.25},
        {"find 3 «kg/m-s» -> Pa*s", 3},
        {"find 3 «kg/m*s»", 3},
    });
}

TEST_CASE("the hint of a warning about turns gives the handbook's number") {
    const std::string motor = "P := 10 kW; n := 1450 rpm; ";
    const std::string metric = "P := 10 kW; n := 1450 min^-1; ";
    const double torque = 10'000 * 60 / (2 * pi * 1450);
    follow({
        {motor + "find 9550 * P / n -> N*m", torque},
        {motor + "find 60 * P / (2 * pi * n) -> N*m", torque},
        {motor + "find pi * n / 30 -> rad/s", pi * 1450 / 30},
        {motor + "find pi * 0.2 m * n / 60 -> m/s", pi * 0.2 * 1450 / 60},
        {motor + "find 0.262 * 0.2 m * n -> m/s", pi * 0.2 * 1450 / 60},
        {motor + "find 500e6 / n -> h", 500e6 / (60 * 1450)},
        {motor + "find 500e6 / (60 * n) -> h", 500e6 / (60 * 1450)},
        {motor + "find n * 5000 h / 1e6", 1450 * 60 * 5000 / 1e6},
        {motor + "teeth := 17; pitch := 12.7 mm; find teeth * pitch * n -> m/s", 17 * 0.0127 * 1450 / 60},
        {motor + "find «n» -> Hz", 1450.0 / 60},
        {motor + "find t -> h; n * t = «87000»", 1},
        {metric + "find P / n -> N*m", torque},
        {metric + "find 9550 * P / n -> N*m", torque},
        {metric + "find 60 * P / (2 * pi * n) -> N*m", torque},
        {metric + "find pi * 0.2 m * n / 60 -> m/s", pi * 0.2 * 1450 / 60},
        {metric + "find «n» -> rpm", 1450},
        {"f := 5 Hz; find 2 kg * 0.1 m * f^2 -> N", 0.2 * std::pow(10 * pi, 2)},
        {"find «sqrt(800 N/m / 2 kg) / (2 * pi)» -> rpm", 20 * 60 / (2 * pi)},
        {"find «sqrt(800 N/m / 2 kg)» -> Hz", 20 / (2 * pi)},
        {"belt_drive b with d_1: 1 m, omega: «20 Hz»; find b.speed -> m/s", 20 * pi},
        {"q := 30 deg; find sin(q * pi / 180)", 0.5},
        {"q := 30 deg; find cos(«90» - q)", 0.5},
        {"find «atan(1) deg» -> deg", 45},
        {"find «atan(1) * 180 / pi» -> deg", 45},
    });
}
