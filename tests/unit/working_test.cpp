// The working of reports: that it is true, and that it says what a solutions manual would.
#include "explain/plan.hpp"
#include "explain/working.hpp"
#include "figure/arrows.hpp"
#include "math/evaluate.hpp"
#include "publish/worked_sheet.hpp"
#include "support/catch.hpp"
#include "support/scripts.hpp"

using namespace mech;
using namespace mech::test;

namespace {

std::string steps_of(const std::string& text, Show show = Show::solution) {
    const Report written = report({"test.mech", text}, {Format::text, show});
    INFO(diagnostics_to_text(written.result));
    REQUIRE(written.result.diagnostics.empty());
    return written.text;
}

std::string example(const std::string& name) {
    return read_text(MECH_SOURCE_DIR "/examples/" + name + ".mech");
}

template <typename Visit>
void for_each_scenario(const std::string& folder, const Visit& visit) {
    const Options options;
    Overrides none({});
    for (const auto& path : files_under(folder, ".mech")) {
        const Document document(standard_library(), {path.string(), read_text(path)}, options);
        for (const Sheet& sheet : document.sheets()) {
            INFO(path.string() + ": " + sheet.problem.value_or("") + " " + sheet.case_title.value_or(""));
            publish::WorkedSheet worked(sheet, publish::Passages(std::vector<const ast::Statement*>{}, {}), options,
                                        none);
            for (const explain::Scenario& scenario : worked.scenarios()) {
                if (!scenario.items.empty()) {
                    visit(worked, explain::Tidier(scenario, worked.type.names));
                }
            }
        }
    }
}

/// Values in a scenario, which must all be there. The parameters of a formula have none, so they get some.
class KnownValues {
public:
    explicit KnownValues(const explain::Tidier& tidy)
        : tidy_(tidy), pins_(stand_ins(tidy.scenario)), solver_(*tidy.scenario.system, budget_, pins_),
          pinned_(*tidy.scenario.system, &solver_) {}

    [[nodiscard]] std::optional<Number> find(const Expr& e) const {
        return pins_.empty() ? tidy_.value(e) : pinned_.value(e);
    }

    Number operator()(const Expr& e) const {
        const std::optional<Number> value = find(e);
        REQUIRE(value.has_value());
        return *value;
    }

private:
    static Pins stand_ins(const explain::Scenario& scenario) {
        Pins pins;
        for (const SymbolId id : scenario.parameters) {
            if (!scenario.value(id)) {
                pins.emplace(id, Number::ratio(7 + std::ssize(pins), 10));
            }
        }
        return pins;
    }

    const explain::Tidier& tidy_;
    Pins pins_;
    Budget budget_;
    Solver solver_;
    explain::Scenario pinned_;
};

void check_step(const explain::Plan& plan, const explain::Step& step, const explain::Tidier& tidy,
                const KnownValues& value_of) {
    INFO("the step that finds " + tidy.scenario.system->symbols[step.solved[0]].name);
    // The formula of an extreme is only named here, and has no one value.
    if (step.equations.empty() && tidy.scenario.way != 0 && !tidy.scenario.parameters.empty()) {
        return;
    }
    const Number value = value_of(Expr::symbol(step.solved[0]));
    if (step.formula) {
        CHECK(abs(value_of(*step.formula) - value) <= abs(value) / 1000);
    }
    for (const std::size_t i : step.equations) {
        Number scale;
        for (const Expr& term : plan.equations[i].residual.terms()) {
            // A term with a free unknown that cancels is left out, which only makes the test stricter.
            scale += abs(value_of.find(term).value_or(0));
        }
        CHECK(abs(value_of(plan.equations[i].left - plan.equations[i].right)) <= scale / 500);
    }
}

/// The arrows of a particle, each with the size that its label stands for, add up to nothing.
void check_arrows(const publish::WorkedSheet& worked, const explain::Tidier& tidy, int& count) {
    if (!worked.elaborated.outline.is_assembled || !figure::is_drawable(worked.elaborated.structure)) {
        return;
    }
    const figure::Scene scene(tidy, worked.type);
    for (std::size_t body = 0; body < scene.solids.size(); ++body) {
        figure::Place force;
        double scale = 0;
        bool is_known = scene.structure.bodies[body].line_loads.empty();
        for (const figure::Arrow& arrow : arrows_on(scene, body)) {
            const auto size = tidy.value(arrow.size);
            is_known = is_known && size;
            if (size && arrow.kind != figure::Arrow::Kind::couple) {
                force = force + size->to_double() * arrow.way;
                scale += std::abs(size->to_double());
                CHECK((arrow.kind != figure::Arrow::Kind::shear || size->sign() >= 0));
            }
        }
        for (const Load& load : scene.structure.bodies[body].loads) {
            is_known = is_known && tidy.scenario.value(load.force[0]) && tidy.scenario.value(load.force[1]);
        }
        CHECK((!is_known || force.length() <= 2e-3 * scale));
        count += is_known ? 1 : 0;
    }
}

} // namespace

TEST_CASE("every equation and formula of the working holds, and every free body is in balance") {
    int steps = 0;
    int bodies = 0;
    for (const char* folder : {"examples", "tests/scripts/mechanics", "tests/scripts/library"}) {
        for_each_scenario(folder, [&](const publish::WorkedSheet& worked, const explain::Tidier& tidy) {
            const explain::Plan plan = plan_for(tidy, worked.type.names);
            const KnownValues values(tidy);
            for (const explain::Step& step : plan.steps) {
                check_step(plan, step, tidy, values);
                steps += step.formula ? 1 : 0;
            }
            check_arrows(worked, tidy, bodies);
        });
    }
    CHECK(steps > 1000);
    CHECK(bodies > 200);
}

TEST_CASE("the band brake is worked as in a textbook") {
    const std::string text = steps_of(example("band_brake"));
    // About C, both ends of the band have an arm of 4 in and P one of 16 in.
    CHECK(has(text, "ΣM about C\n    (4 in)*T_1 - (16 in)*P + (4 in)*T_2 = 0    (1)"));
    CHECK(has(text, "Belt friction at wheel\n    T_1 = T_2*exp(μ*β)"));
    CHECK(has(text, "T_2 = 4*P/(1 + exp(μ*β))"));
    CHECK(has(text, "= 4*(25 lb)/(1 + exp(0.25*(4.712)))"));
    CHECK(has(text, "M = -396.9 lb·in"));
    CHECK_FALSE(has(text, "ΣF"));
}

TEST_CASE("each end of a range has its own friction, limit and steps") {
    const std::string text =
        steps_of("particle b with weight: 100 N\ncontact c on b up with mu: 0.3\nforce P right on b\nfind range P");
    const std::size_t second = text.find("The greatest P");
    REQUIRE(second != std::string::npos);
    CHECK(has(text.substr(0, second), "slide to the left"));
    CHECK(has(text.substr(0, second), "P + F_c = 0"));
    CHECK(has(text.substr(second), "P - F_c = 0"));
    CHECK(has(text, "-30 N ≤ P ≤ 30 N"));
}

TEST_CASE("a model shows its formula, with the letters that its prose gives") {
    const std::string text = steps_of("shear_pin p with load: 3 kN, planes: 2, stress: 50 MPa\nfind p.diameter -> mm");
    CHECK(has(text, "τ = 4*V/(π*k*d^2)"));
    CHECK(has(text, "d = sqrt(4*V/(π*k*τ))"));
    CHECK(has(steps_of("model m {\n## $\\lambda$: The stretch.\nunknown s\ns = 2 * t\n}\nm a with t: 3\nfind a.s"),
              "λ = 2*t = 2*(3) = 6"));
}

TEST_CASE("numbers that nearly cancel are put in with enough digits") {
    // sqrt(2) - 1.414 is 0.0002136, which 1.414 - 1.414 would not show.
    CHECK(has(steps_of("a^2 = 2\na > 0\nb := 1.414\nx = a - b\nfind x"), "1.4142136 - 1.414"));
}

TEST_CASE("checks are marked, and prose keeps its place") {
    const Report written =
        report({"", "## before {{ a }}\na := 2 kN\ncheck a < 1 kN\ncheck a > 1 kN\n## after"}, {Format::text});
    CHECK_FALSE(written.result.succeeded());
    CHECK(written.text.starts_with("  before 2 kN\n"));
    CHECK(written.text.find("FAIL") < written.text.find("Pass"));
    CHECK(written.text.ends_with("after\n"));
    CHECK(report({"", "\n## a {{ typo }}\nfind 1"}).result.diagnostics.at(0).line == 2);
}

TEST_CASE("a statement holds nothing of the answers") {
    const auto script = [](const char* torque) {
        return std::string("## Is it {{ x }} or {{ twice }}? It is {{ F }}.\nF := 30 N\ntwice := 2 * F\nbeam b from "
                           "(0, 0) to (2, 0) m\n"
                           "fixed O on b at 0\nforce F down on b at x\nO.moment = ") +
               torque + "\nfind x, twice\ncheck x = 1.234 m\nplot b";
    };
    for (const Format format : {Format::html, Format::markdown, Format::latex, Format::text}) {
        const std::string text = report({"", script("37.02 N*m")}, {format, Show::statement}).text;
        CHECK_FALSE(has(text, "1.234"));
        CHECK_FALSE(has(format == Format::text ? text : "", "60"));
        CHECK(has(report({"", script("37.02 N*m")}, {format, Show::answers}).text, "1.234"));
    }
    // Nor is the unknown place drawn to scale.
    CHECK(figures({"", script("37.02 N*m")}, Show::statement).files.at(0).bytes ==
          figures({"", script("9 N*m")}, Show::statement).files.at(0).bytes);
}

TEST_CASE("the diagrams of a beam mark its key values") {
    // w L / 2 = 6 kN at the ends, and w L^2 / 8 = 9 kN m in the middle.
    const Report drawn = figures(
        {"",
         "beam b from (0, 0) to (6, 0) m\npin on b at 0\nroller on b at 6 m\ndistributed 2 kN/m down on b\nplot b"});
    REQUIRE(drawn.files.size() == 3);
    CHECK(drawn.files[2].name == "diagrams-b.svg");
    CHECK(has(drawn.files[2].bytes, "shear force from -6 to 6 kN and bending moment from 0 to 9 kN*m"));
    CHECK(has(drawn.files[2].bytes, "<tspan>3</tspan>"));
    CHECK(
        figures(
            {"",
             "beam b from (0, 0) to (6, 0) m\nfixed on b at 0\nroller on b at 6 m\nforce 1 N down on b at 2 m\nplot b"})
            .result.diagnostics.at(0)
            .code == "underdetermined");
}

TEST_CASE("plots and Mohr's circle") {
    const Report curve = figures({"", "y := x^2\nplot y -> cm^2 against x from 0 m to 2 m"});
    CHECK(has(curve.files.at(0).bytes, "between about 0 cm^2 and 40000 cm^2"));
    // The centre is the mean of 80 and 20, and the radius is hypot(30, 40).
    CHECK(has(figures({"", "plane_stress p with sigma_x: 80 MPa, sigma_y: 20 MPa, tau_xy: 40 MPa\nfind p.sigma_1"})
                  .files.at(0)
                  .bytes,
              "centre at 50 MPa and a radius of 50 MPa"));
    CHECK_FALSE(figures({"", "y^2 = -1 - x^2\nplot y against x from 0 to 1"}).result.succeeded());
}

TEST_CASE("a report gives the answers of a run, and no two of its symbols look alike") {
    for (const auto& path : files_under("examples", ".mech")) {
        const Script script{path.string(), read_text(path)};
        CHECK(answers_to_text({report(script).result.answers}) == answers_to_text({run({script}).answers}));
    }
    for_each_scenario("examples", [](const publish::WorkedSheet& worked, const explain::Tidier& /*tidy*/) {
        std::map<std::string, std::string> owners;
        const System& system = worked.elaborated.system;
        for (SymbolId id = 0; id < system.symbols.size(); ++id) {
            const Symbol& symbol = system.symbols[id];
            if (symbol.role != Role::bound && !symbol.is_literal && worked.type.names.resolved(id) == id) {
                CHECK(owners.emplace(to_plain(worked.type.names(id)), symbol.name).first->second == symbol.name);
            }
        }
    });
}
