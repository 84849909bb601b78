// That each element does what its specification says, since help, completion and the reference are made from it.
#include "grammar/names.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

#include <fmt/format.h>

using namespace mech;
using namespace mech::test;

namespace {

/// The example of an element, with the bodies that it names, and `X` for its own name.
std::string example_in_context(const ElementSpec& spec, const std::string& more = "") {
    std::string example(spec.example);
    const std::size_t name = spec.keyword.size() + 1;
    if (!spec.size && spec.sets.empty()) {
        example.replace(name, example.find(' ', name) - name, "X");
    }
    example.insert(std::min(example.find(" with "), example.size()), more);
    const bool is_path = spec.takes("around");
    return fmt::format("particle A{}\n{}\nshaft S from (0, 0, 0) to (1, 0, 0) m\npulley P\n{}\n",
                       is_path ? "" : " at (0, 0)", is_path ? "particle B" : "beam B from (0, 0) to (2, 0) m", example);
}

bool has_error(const std::string& script, const std::string& code) {
    const std::vector<Message> messages = run_text(script).diagnostics;
    return std::any_of(messages.begin(), messages.end(), [&](const Message& m) { return m.code == code; });
}

bool has_diagrams(const std::string& script, const std::string& beam) {
    const Report written = report({"test.mech", script}, {Format::html});
    INFO(diagnostics_to_text(written.result));
    REQUIRE(written.result.diagnostics.empty());
    return has(written.text, "Diagrams of " + beam + ":");
}

std::string simple_span(const std::string& name) {
    return fmt::format("beam {0} from (0, 0) to (6, 0) m\npin on {0} at 0\nroller on {0} at 6 m\n"
                       "distributed 2 kN/m down on {0}\n",
                       name);
}

std::string figures_of(const std::string& script) {
    const Report drawn = figures({"test.mech", script});
    INFO(diagnostics_to_text(drawn.result));
    REQUIRE(drawn.result.diagnostics.empty());
    std::string all;
    for (const File& file : drawn.files) {
        all += file.bytes;
    }
    return all;
}

} // namespace

TEST_CASE("the parser's words for elements are those of the catalogue") {
    std::set<std::string_view> keywords;
    for (const ElementSpec* spec : element_specs()) {
        CHECK(keywords.insert(spec->keyword).second);
    }
    CHECK(keywords == std::set(element_kinds.begin(), element_kinds.end()));
}

TEST_CASE("each element's example can be read, and a clause that it does not list cannot") {
    const std::map<std::string_view, std::string> clauses{
        {"on", " on A"},       {"at", " at (1, 0) m"}, {"from", " from (1, 0) m"}, {"to", " to (2, 0) m"},
        {"along", " along 1"}, {"about", " about 1"},  {"around", " around P"},    {"by", " by 1"},
        {"cw", " cw"},         {"ccw", " ccw"}};
    for (const ElementSpec* spec : element_specs()) {
        INFO(example_in_context(*spec));
        for (const char* code : {"syntax", "unknown-name", "type", "dimension"}) {
            CHECK_FALSE(has_error(example_in_context(*spec), code));
        }
        for (const auto& [word, clause] : clauses) {
            INFO(clause);
            CHECK((spec->takes(word) || has_error(example_in_context(*spec, clause), "syntax")));
        }
    }
}

TEST_CASE("each field has the dimension of its specification") {
    // No field is a time, so the error says what each is.
    for (const ElementSpec* spec : element_specs()) {
        for (const PropertySpec& property : spec->properties) {
            INFO(fmt::format("{} {}", spec->keyword, property.field->name));
            CHECK_FALSE(property.field->help.empty());
            CHECK((property.field->dimension == nullptr ||
                   has_error(example_in_context(*spec) + fmt::format("case {{ X.{} := 1 s }}", property.field->name),
                             property.is_shape ? "type" : "dimension")));
        }
        for (const ResultSpec& result : spec->results) {
            INFO(fmt::format("{} {}", spec->keyword, result.field->name));
            CHECK_FALSE(result.field->help.empty());
            const bool is_function = std::holds_alternative<ResultSpec::AlongBeam>(result.form);
            CHECK(has_error(example_in_context(*spec) +
                                fmt::format("find X.{}{} -> s", result.field->name, is_function ? "(0)" : ""),
                            "dimension"));
        }
    }
}

TEST_CASE("the properties of an element with no name have their dimensions too") {
    const std::string spring = "particle p at (0, 0)\nforce 10 N down on p\n"
                               "spring from p to ground at (0, 1) m with free_length: 0.5 m, stiffness: ";
    // 10 N stretches it by 0.5 m.
    const Answer stiffness = run_text(spring + "k\nfind k").answers.at(0);
    CHECK(stiffness.text == "20 N/m");
    CHECK(has_error(spring + "3 kg", "dimension"));
}

TEST_CASE("docs/elements.md is what the specifications generate") {
    INFO("to bring it up to date: tools/reference");
    CHECK(shell("mech help --markdown elements").out == read_text(MECH_SOURCE_DIR "/docs/elements.md"));
}

TEST_CASE("a report draws the diagrams of the beams whose insides it uses, and of no others") {
    const std::string two = simple_span("web") + simple_span("b");
    CHECK(has_diagrams(two + "find web.max_moment", "web"));
    CHECK_FALSE(has_diagrams(two + "find web.max_moment", "b"));
    CHECK_FALSE(has_diagrams(simple_span("b") + "find b.length", "b"));

    const char* by_model = "model bending { stress * modulus = member.moment(3 m) }\n"
                           "bending it with member: b, modulus: Z\nfind it.stress";
    for (const char* use :
         {"sigma * Z = b.moment(3 m)\nfind sigma", "M := b.moment(3 m)\nfind M / Z",
          "M(x) := b.moment(x)\nsigma * Z = M(3 m)\nfind sigma", "check b.shear(1 m) < 9 kN\nfind Z", by_model}) {
        INFO(use);
        CHECK(has_diagrams(two + "Z := 100 cm^3\n" + use, "b"));
        CHECK_FALSE(has_diagrams(two + "Z := 100 cm^3\n" + use, "web"));
    }
}

TEST_CASE("a model has the figure that it declares, whatever it is called") {
    CHECK_FALSE(has(figures_of("model plane_stress { tau_xy = sigma_x + sigma_y }\n"
                               "plane_stress p with sigma_x: 2 kg, sigma_y: 3 kg\nfind p.tau_xy"),
                    "Mohr"));
    // A thin vessel: the centre is the mean of 100 and 50, and the radius is half their difference.
    const std::string vessel = "model vessel {\nhoop = p * r / t\naxial = hoop / 2\n{}\n}\n"
                               "vessel v with p: 2 MPa, r: 500 mm, t: 10 mm\nfind v.axial";
    const auto with = [&](const std::string& figure) {
        return std::string(vessel).replace(vessel.find("{}"), 2, figure);
    };
    CHECK(has(figures_of(with("figure mohr_circle with sigma_x: hoop, sigma_y: axial, tau_xy: 0")),
              "centre at 75 MPa and a radius of 25 MPa"));
    CHECK(has_error(with("figure mohr_circle with sigma_x: hoop, sigma_y: r, tau_xy: 0"), "dimension"));
    CHECK(has_error(with("figure mohr_circle with sigma_x: hoop"), "missing"));
    CHECK(has_error(with("figure mohr_circle with sigma_z: hoop"), "unknown-name"));
    CHECK(has_error(with("figure smith_chart"), "unknown-name"));
}

TEST_CASE("a script may keep `figure` as a name of its own") {
    CHECK(number_of("model figure { area = side^2 }\nmodel pair { figure one with side: 3\ntotal = 2 * one.area }\n"
                    "pair p\nfind p.total") == 18);
    CHECK(number_of("model m { figure := 4\ntwice = 2 * figure }\nm a\nfind a.twice") == 8);
}

TEST_CASE("a model that is not given the element that it takes says so") {
    const Result result =
        run_text("model bar { stress = member.max_moment / Z }\nbar it with Z: 1 cm^3\nfind it.stress");
    CHECK(result.answers.empty());
    CHECK_THAT(result.diagnostics.at(0).hints.at(0), has("`it`") && has("with member:"));
}
