// What to write for a word that is no unit. A wrong guess here becomes a wrong answer, so a guess that does not have
// the dimension of its place is not made, and a word with two meanings is given both.
#include "grammar/names.hpp"
#include "math/work.hpp"
#include "system/units.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return result;
}

/// A unit of other books, and the product of units that it stands for.
struct Foreign {
    std::string_view name;
    std::string_view first;
    std::string_view second;
    int power = 1; ///< Of the last.
};

constexpr auto foreign_units = std::to_array<Foreign>({
    {"t", "tonne"},        {"t", "tf"},         {"T", "tonne"},        {"T", "tf"},
    {"k", "kip"},          {"kp", "kgf"},       {"kgs", "kg"},         {"kilo", "kg"},
    {"kilos", "kg"},       {"gm", "g"},         {"klb", "kip"},        {"klbf", "kip"},
    {"l", "litre"},        {"L", "litre"},      {"cc", "cm", "", 3},   {"ml", "cm", "", 3},
    {"mL", "cm", "", 3},   {"sqm", "m", "", 2}, {"sqft", "ft", "", 2}, {"sqin", "in", "", 2},
    {"rads", "rad"},       {"degs", "deg"},     {"cps", "Hz"},         {"psig", "psi"},
    {"psia", "psi"},       {"kmh", "kph"},      {"kmph", "kph"},       {"mps", "m", "s", -1},
    {"kgm", "kg", "m"},    {"kgm", "kgf", "m"}, {"Ns", "N", "s"},      {"Pas", "Pa", "s"},
    {"ms2", "m", "s", -2}, {"r", "rev"},        {"cycles", "rev"},     {"kli", "kip", "in", -1},
});

/// "length, mass and time"
std::string list_of_bases() {
    std::string text;
    for (const BaseDimensionTraits& row : base_dimensions) {
        if (!text.empty()) {
            text += &row == &base_dimensions.back() ? " and " : ", ";
        }
        text += row.name;
    }
    return text;
}

/// Words for which no one unit of mech's can be put.
std::string explanation_of(std::string_view name, const UnitTable& table) {
    if (name == "tonf" || name == "tonnef") {
        return "a ton is not the same everywhere: write `tf` for 1000 kgf, `ton` for 2000 lb, or 2240 lb for each long "
               "ton";
    }
    constexpr std::array<std::string_view, 5> temperatures{"degC", "degF", "kelvin", "celsius", "fahrenheit"};
    if (is_among(name, temperatures) && !table.dimension_named("temperature")) {
        return fmt::format("units cover {}: write a temperature as a plain number", list_of_bases());
    }
    return "";
}

} // namespace

std::vector<Unit> UnitTable::suggestions(std::string_view name) const {
    Allowance::spend(200'000);
    std::vector<Unit> found;
    const auto add = [&](std::string_view first, std::string_view second = "", int power = 1) {
        std::vector<ast::UnitFactor> factors{{std::string(first)}};
        if (!second.empty()) {
            factors.push_back({std::string(second)});
        }
        factors.back().numerator = power;
        Unit unit{spell(factors)};
        for (const ast::UnitFactor& factor : factors) {
            multiply(unit, named(factor.name), factor.numerator);
        }
        found.push_back(std::move(unit));
    };
    for (const Foreign& unit : foreign_units) {
        if (unit.name == name) {
            add(unit.first, unit.second, unit.power);
        }
    }
    if (!found.empty()) {
        return found;
    }
    // A last digit is a power, which the suggestion keeps.
    const bool has_digit = name.size() > 1 && name.back() >= '2' && name.back() <= '6';
    const int power = has_digit ? name.back() - '0' : 1;
    name.remove_suffix(has_digit ? 1 : 0);
    const std::vector<std::string> known = names();
    // From the end, where the units without a prefix are: `NM` is `Nm` sooner than `nm`.
    for (auto unit = known.rbegin(); unit != known.rend(); ++unit) {
        if (lower_case(*unit) == lower_case(name)) {
            add(*unit, "", power);
        }
    }
    // `lbft`: two units run together.
    for (std::size_t size = 2; size < name.size() && found.empty(); ++size) {
        const std::string_view second = name.substr(size);
        if (std::count(known.begin(), known.end(), name.substr(0, size)) > 0 && second != "s" && contains(second)) {
            add(name.substr(0, size), second, power);
        }
    }
    // Among short symbols, one letter is the whole difference between two units.
    constexpr std::size_t shortest_word = 4;
    if (const auto near = found.empty() && name.size() >= shortest_word ? nearest_name(name, known) : std::nullopt) {
        add(*near, "", power);
    }
    return found;
}

std::string UnitTable::advice(const ast::UnitRun& run, const ast::UnitFactor& stranger,
                              const std::optional<Dimension>& wanted) const {
    if (std::string explanation = explanation_of(stranger.name, *this); !explanation.empty()) {
        return explanation;
    }
    // `rads^-1` and `kgms^-2` end in seconds.
    if (stranger.name.ends_with('s') && stranger.numerator < 0 &&
        stranger.span.source->text().substr(stranger.span.end).starts_with('^')) {
        const std::string stem = stranger.name.substr(0, stranger.name.size() - 1);
        const std::vector<Unit> stems = contains(stem) ? std::vector{named(stem)} : suggestions(stem);
        return stems.empty() ? "" : fmt::format("did you mean `{}*s`?", stems[0].text);
    }
    const bool is_only_stranger =
        std::count_if(run.factors.begin(), run.factors.end(),
                      [&](const ast::UnitFactor& factor) { return !contains(factor.name); }) == 1;
    const auto fits = [&](const Unit& unit) {
        Dimension whole;
        for (const ast::UnitFactor& factor : run.factors) {
            const Dimension own = &factor == &stranger ? unit.dimension : named(factor.name).dimension;
            whole = whole * own.raised({factor.numerator, factor.denominator});
        }
        return whole == wanted;
    };
    std::vector<std::string> choices;
    bool is_by_capitals = true;
    for (const Unit& unit : suggestions(stranger.name)) {
        // The power of `kgm^-3` is that of its last unit, so the dimension of such a run is not the product's.
        const bool is_product = unit.text.find('*') != std::string::npos;
        const bool is_raised_product = is_product && std::abs(stranger.numerator) != 1;
        if (!wanted || !is_only_stranger || is_raised_product || fits(unit)) {
            const bool divides = stranger.span.source->text()[stranger.span.begin - 1] == '/';
            const bool needs_brackets = divides && unit.text.find_first_of("*/") != std::string::npos;
            choices.push_back(needs_brackets ? fmt::format("`({})`", unit.text) : fmt::format("`{}`", unit.text));
            is_by_capitals = is_by_capitals && lower_case(unit.text) == lower_case(stranger.name);
        }
    }
    if (choices.empty()) {
        return "";
    }
    return fmt::format("{}did you mean {}?", is_by_capitals ? "capitals matter in a unit: " : "",
                       fmt::join(choices, " or "));
}

} // namespace mech
