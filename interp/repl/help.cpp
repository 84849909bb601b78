#include "repl/help.hpp"

#include "elaborate/expressions.hpp"
#include "grammar/names.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "worksheet/run.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech::repl {
namespace {

struct Topic {
    std::string_view names;
    std::string_view text;
};

constexpr std::string_view overview = R"(Type statements, and ask for what you want:
  W := 2 kN                  define a name; defining it again replaces it
  2 * T * sin(30 deg) = W    state an equation; a name with no definition is an unknown
  T -> lb                    show a value; `ans` is the last one

  :list  :equations  :unknowns  :explain x    look at the worksheet
  :undo  :delete x  :reset                    take things back
  :load FILE  :save FILE  :digits N  :quit

Tab completes a word, and Ctrl-C stops a long solve.
:help statements, units, functions, mechanics, friction, shapes or library; or :help with any keyword, model or name.
)";

constexpr auto topics = std::to_array<Topic>({
    {"statements", R"(W := 2 kN                     a definition
area(d) := pi * d^2 / 4       a function
T_2 = T_1 * exp(mu * beta)    an equation
0 < x <= L                    a constraint
find a, b -> mm               solve and show
More with :help find, check, solve, unknown, guess, problem, case, for, model, table, use, plot or vary.
)"},
    {"find min max range", R"(find a, b -> mm               solves for the items and shows them in a unit
find min W                    the least value that the equations and constraints allow; also max and range
find max P with v -> m/s      the extreme, and other quantities at that state
find d in terms of W, phi     a formula that keeps these names as symbols
The least force that starts something moving is the greatest that leaves it at rest: find max.
)"},
    {"check", "check n >= 2                  verifies without constraining\ncheck x = 3.2 mm within 1 %   with a "
              "tolerance, as a share or as a quantity\n"},
    {"solve evalf", "solve({x + y = 3, x - y = 1}, {x, y})    as in Maple: shows the roots, and binds "
                    "nothing\nevalf(pi, 40)                            to that many digits, up to 50\n"},
    {"unknown", "unknown d, h: length          states a dimension; with a unit, answers come in it\nunknown d          "
                "           in a case or here, takes away the definition of d\n"},
    {"guess", "guess x = 3 mm                one more place for a numerical search to start from\n"},
    {"problem case", "problem \"Brake\" { ... }       a scope of its own, which sees the definitions outside\ncase "
                     "\"(a)\" { mu := 0.3 ... }  the problem again, with definitions and properties overridden\n"},
    {"for", "for i in 1..n { particle J[i] at (i, 0) m }    repeats statements\n[k^2 for k in 1..10 if k > 8]          "
            "        makes a list\n"},
    {"model", "model lever { ratio := 2; load = ratio * effort }    a set of equations, with a default\nlever a with "
              "load: 30 N                              an instance: give any fields, and ask for any other\n"},
    {"table", "table bolts {\n  name | d: mm\n  \"M8\" | 8\n}\nA table is a list of rows: first([b for b in bolts if "
              "b.d > 7 mm]).name\n"},
    {"use", "use \"other.mech\"              brings in the definitions and models of another file\n"},
    {"plot", "plot P against v from 0 m/s to 30 m/s    a curve\nplot S                                   the diagrams "
             "of a beam or shaft\n"},
    {"vary",
     "vary W from 1 kN to 5 kN step 0.5 kN     how variants may redraw a definition\nvary mu among [0.2, 0.25]\n"},
    {"shapes point",
     R"(rectangle(b, h), circle(diameter: d), tube(diameter: D, wall: t), polygon([p, q, r]), under(f, a, b)
s := a + b - hole             parts may touch; also moved(s, v), turned(s, angle), mirrored(s, direction)
find s.area, s.centroid       also I_x, I_xy, I_max, S_x, Z_x, Q(y), J and more
point A at (0, 2) m           names a place; `pin A on frame` is then there
)"},
    {"friction", R"(Say what is rough and what moves, and mech picks the law.
  contact at rest              friction is at most mu_s * normal, either way
  contact with `sliding`       friction is mu_k * normal, against the motion
  rope moving with its pulley  the tension ratio is at most exp(mu_s * wrap), either way
  rope sliding on its pulley   the ratio is exp(mu_k * wrap)
Slip is never assumed: find min, max and range discover it, and say where.
)"},
});

bool names(const Topic& topic, const std::string& word) {
    return fmt::format(" {} ", topic.names).find(" " + word + " ") != std::string::npos;
}

std::string wrapped(const std::vector<std::string>& words) {
    constexpr std::size_t width = 96;
    std::string text;
    std::string line;
    for (const std::string& word : words) {
        if (line.size() + word.size() > width) {
            text += " " + std::exchange(line, "") + "\n";
        }
        line += " " + word;
    }
    return text + " " + line + "\n";
}

std::string on_units() {
    const UnitTable& units = standard_library().units();
    return fmt::format(
        "A unit follows a number, (3, 4), [1, 2] or an arrow, and has no spaces: 9.8 m/s^2, 5 N/mm2, x -> lb*in.\n"
        "`lb` is a force and `lbm` a mass. Angles are radians; rpm counts 2 pi to the turn. SI units take prefixes.\n"
        "Units:\n{}Dimensions, for `unknown x: length`:\n{}",
        wrapped(units.names()), wrapped(units.dimension_names()));
}

std::optional<std::string> on_unit(const std::string& name) {
    const UnitTable& units = standard_library().units();
    const auto unit = units.find(name);
    if (!unit) {
        return std::nullopt;
    }
    const Result result =
        run({{"help",
              fmt::format("1 {} -> {}", name,
                          unit->dimension.is_plain() ? "rad"
                                                     : UnitStyle(units).choose(unit->dimension, Flavour::plain).text)}},
            {10});
    return fmt::format("`{}` is a unit of {}: {}\n", name, units.describe(unit->dimension), result.answers.at(0).text);
}

} // namespace

std::optional<std::string> help_on(const std::string& topic) {
    const Library& library = standard_library();
    if (topic.empty() || topic == "commands") {
        return std::string(overview);
    }
    if (const auto* found = std::find_if(topics.begin(), topics.end(), [&](const Topic& t) { return names(t, topic); });
        found != topics.end()) {
        return std::string(found->text);
    }
    if (topic == "units") {
        return on_units();
    }
    if (topic == "mechanics" || topic == "elements") {
        std::string text;
        for (const ElementSpec* spec : element_specs()) {
            text += fmt::format("{}\n", spec->example);
        }
        return text +
               "x is right, y is up, and moments are positive counter-clockwise. More with :help pulley, and so on.\n";
    }
    if (topic == "library" || topic == "models") {
        return fmt::format("Models:\n{}Tables and values:\n{}More with :help shear_pin, and so on.\n",
                           wrapped(library.model_names()), wrapped(library.value_names()));
    }
    if (const ElementSpec* spec = find_element(topic)) {
        return element_entry(*spec);
    }
    if (const std::vector<std::string> functions = builtin_names();
        topic == "functions" || std::count(functions.begin(), functions.end(), topic) > 0) {
        return "Functions:\n" + wrapped(functions) +
               "As in diff(x^3, x), integrate(w * x, x, 0, L), polar(2 m, 30 deg), interpolate(x, xs, ys).\n";
    }
    const auto entry = library_entry(topic);
    return entry ? entry : on_unit(topic);
}

std::vector<std::string> help_topics() {
    std::vector<std::string> all{"commands", "statements", "units", "functions", "mechanics",
                                 "friction", "shapes",     "point", "library",   "solve"};
    all.insert(all.end(), statement_words.begin(), statement_words.end());
    for (const ElementSpec* spec : element_specs()) {
        all.emplace_back(spec->keyword);
    }
    for (const auto& more : {standard_library().model_names(), standard_library().value_names()}) {
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

std::string no_help_on(const std::string& topic) {
    const auto meant = nearest_name(topic, help_topics());
    return fmt::format("There is no help on `{}`. {}\n", topic,
                       meant ? fmt::format("Did you mean `{}`?", *meant)
                             : "Try statements, units, functions, mechanics, friction or library.");
}

} // namespace mech::repl
