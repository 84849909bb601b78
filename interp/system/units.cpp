#include "system/units.hpp"

#include "grammar/diagnostic.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

std::string raised(const std::string& name, Exponent exponent) {
    if (exponent.denominator() != 1) {
        return fmt::format("{}^({}/{})", name, exponent.numerator(), exponent.denominator());
    }
    return exponent == 1 ? name : fmt::format("{}^{}", name, exponent.numerator());
}

/// `mm2` or `kN.m`, which answers show as `mm^2` and `kN*m`.
bool is_shorthand(const ast::UnitFactor& factor) {
    const char last = factor.span.text().back();
    return (last >= '0' && last <= '9') || factor.span.source->text()[factor.span.begin - 1] == '.';
}

} // namespace

void multiply(Unit& unit, const Unit& factor, Exponent exponent) {
    unit.factor = unit.factor * power(factor.factor, Number::ratio(exponent.numerator(), exponent.denominator()));
    unit.dimension = unit.dimension * factor.dimension.raised(exponent);
    if (factor.flavour != Flavour::plain && exponent == 1) {
        unit.flavour = factor.flavour;
    }
}

Number literal_value(const ast::NumberLiteral& literal) {
    const Number digits = Number::parse(literal.digits);
    return literal.fraction
               ? Number::parse(literal.fraction->whole) + digits / Number::parse(literal.fraction->denominator)
               : digits;
}

std::optional<std::pair<std::string_view, const UnitTable::Definition*>>
UnitTable::split_prefix(std::string_view name) const {
    constexpr std::size_t longest_prefix = 5;
    constexpr std::size_t longest_symbol = 3;
    for (std::size_t size = 1; size < name.size() && size <= longest_prefix; ++size) {
        const std::string_view stem = name.substr(size);
        // Symbols go with symbols and words with words: km and kilometre, but not kmetre.
        if (const Name* unit = units_.find(stem);
            unit != nullptr && unit->takes_prefix && (size > 2) == (stem.size() > longest_symbol)) {
            if (const auto prefix = prefixes_.copy_of(name.substr(0, size))) {
                return std::pair(stem, *prefix);
            }
        }
    }
    return std::nullopt;
}

std::optional<Unit> UnitTable::find(std::string_view name) const {
    const auto split = units_.contains(name) ? std::nullopt : split_prefix(name);
    const Name* stem = units_.find(split ? split->first : name);
    if (stem == nullptr) {
        return std::nullopt;
    }
    const Unit& value = value_of(*stem->definition);
    return Unit{std::string(name), split ? value.factor * value_of(*split->second).factor : value.factor,
                value.dimension, stem->flavour};
}

bool UnitTable::is_spelling(std::string_view word) const {
    if (word.size() < 2 || (word.back() != '.' && (word.back() < '2' || word.back() > '6'))) {
        return contains(word);
    }
    const std::string_view stem = word.substr(0, word.size() - 1);
    if (word.back() == '.') {
        return contains(stem);
    }
    const auto split = units_.contains(stem) ? std::nullopt : split_prefix(stem);
    const Name* unit = units_.find(split ? split->first : stem);
    // `Fs2` and `am3` are names. Only the everyday prefixes are found with a digit.
    const bool is_everyday = !split || stem.find_first_of("kcdmM") == 0;
    return unit != nullptr && unit->takes_digit && is_everyday && (!split || split->first != "s");
}

bool UnitTable::yields(std::string_view spelling) const {
    const Name* unit = units_.find(spelling);
    return unit != nullptr ? unit->yields : !contains(spelling);
}

Unit UnitTable::read(const ast::UnitRun& run, const std::optional<Dimension>& wanted) const {
    Unit unit{run.span.quoted()};
    if (run.bracketed) {
        unit.text = unit.text.substr(1, unit.text.size() - 2);
    }
    std::erase(unit.text, ' ');
    if (std::any_of(run.factors.begin(), run.factors.end(), is_shorthand)) {
        unit.text = spell(run.factors);
    }
    for (const ast::UnitFactor& factor : run.factors) {
        const auto found = find(factor.name);
        if (!found) {
            fail(Code::unknown_unit, factor.span, fmt::format("`{}` is not a unit", factor.name),
                 advice(run, factor, wanted));
        }
        multiply(unit, *found, {factor.numerator, factor.denominator});
    }
    return unit;
}

std::string UnitTable::pattern_of(const ast::UnitRun& run) const {
    std::string pattern;
    for (const ast::UnitFactor& factor : run.factors) {
        const auto split =
            units_.contains(factor.name) && factor.name != "kg" ? std::nullopt : split_prefix(factor.name);
        pattern += fmt::format("{}^{}/{} ", split ? split->first : std::string_view(factor.name), factor.numerator,
                               factor.denominator);
    }
    return pattern;
}

std::vector<std::string> UnitTable::names() const {
    std::vector<std::string> result{"mm",         "cm",         "km",         "um",         "nm",       "ms",
                                    "kN",         "MN",         "kNm",        "kPa",        "MPa",      "GPa",
                                    "kJ",         "MJ",         "kW",         "MW",         "kHz",      "mrad",
                                    "millimetre", "millimeter", "centimetre", "centimeter", "kilogram", "kilonewton",
                                    "megapascal", "kilowatt"};
    const auto common = std::ssize(result);
    for (const auto& entry : units_) {
        result.emplace_back(entry.first);
    }
    std::sort(result.begin() + common, result.end());
    return result;
}

std::optional<Dimension> UnitTable::dimension_named(std::string_view name) const {
    const auto found = dimensions_.copy_of(name);
    return found ? std::optional(value_of(**found).dimension) : std::nullopt;
}

std::vector<std::string> UnitTable::dimension_names() const {
    std::vector<std::string> result;
    result.reserve(dimensions_.size());
    for (const auto& entry : dimensions_) {
        result.emplace_back(entry.first);
    }
    return result;
}

std::string UnitTable::describe(const Dimension& dimension) const {
    if (dimension.is_plain()) {
        return "plain number";
    }
    for (const auto& [name, known] : dimensions_) {
        if (value_of(*known).dimension == dimension) {
            std::string words(name);
            std::replace(words.begin(), words.end(), '_', ' ');
            return words;
        }
    }
    return "quantity in " + compose(dimension, named(dimension.is_force_based() ? "N" : "kg"), named("m")).text;
}

std::string UnitTable::describe_one(const Dimension& dimension) const {
    const std::string words = describe(dimension);
    return (words.find_first_of("aeiou") == 0 ? "an " : "a ") + words;
}

std::string spell(const std::vector<ast::UnitFactor>& factors) {
    std::vector<std::string> above;
    std::vector<std::string> below;
    for (const ast::UnitFactor& factor : factors) {
        (factor.numerator < 0 ? below : above)
            .push_back(raised(factor.name, {std::abs(factor.numerator), factor.denominator}));
    }
    std::string text = above.empty() ? "1" : fmt::format("{}", fmt::join(above, "*"));
    if (below.size() == 1) {
        text += "/" + below[0];
    } else if (!below.empty()) {
        text += fmt::format("/({})", fmt::join(below, "*"));
    }
    return text;
}

Unit UnitTable::compose(const Dimension& dimension, const Unit& heavy, const Unit& length) const {
    Unit unit;
    std::vector<std::string> above;
    std::vector<std::string> below;
    const auto add = [&](const Unit& part, Exponent exponent) {
        multiply(unit, part, exponent);
        const bool is_above = exponent.numerator() > 0;
        (is_above ? above : below).push_back(raised(part.text, is_above ? exponent : -exponent));
    };
    if (dimension.involves(BaseDimension::mass)) {
        add(heavy, dimension.exponent(BaseDimension::mass));
    }
    const Dimension rest = dimension / unit.dimension;
    for (const BaseDimensionTraits& row : base_dimensions) {
        if (rest.involves(row.base)) {
            add(row.base == BaseDimension::length ? length : named(row.unit), rest.exponent(row.base));
        }
    }
    unit.text = fmt::format("{}", fmt::join(above, "*"));
    if (!below.empty()) {
        unit.text = fmt::format("{}/{}", above.empty() ? "1" : unit.text, fmt::join(below, "/"));
    }
    return unit;
}

} // namespace mech
