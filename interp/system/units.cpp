#include "system/units.hpp"

#include "grammar/names.hpp"
#include "grammar/parser.hpp"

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

void multiply(Unit& unit, const Unit& factor, Exponent exponent) {
    unit.factor = unit.factor * power(factor.factor, Number::ratio(exponent.numerator(), exponent.denominator()));
    unit.dimension = unit.dimension * factor.dimension.raised(exponent);
    if (factor.flavour != Flavour::plain && exponent == 1) {
        unit.flavour = factor.flavour;
    }
}

std::string raised(const std::string& name, Exponent exponent) {
    if (exponent.denominator() != 1) {
        return fmt::format("{}^({}/{})", name, exponent.numerator(), exponent.denominator());
    }
    return exponent == 1 ? name : fmt::format("{}^{}", name, exponent.numerator());
}

} // namespace

Number literal_value(const ast::NumberLiteral& literal) {
    const Number digits = Number::parse(literal.digits);
    return literal.fraction ? Number::parse(literal.fraction->whole) + digits / Number::parse(literal.fraction->denominator) : digits;
}

UnitTable::UnitTable(const Source& declarations) {
    const Parsed parsed = parse_declarations(declarations);
    if (!parsed.diagnostics.empty()) {
        throw ScriptError(parsed.diagnostics[0]);
    }
    for (const ast::Statement& statement : parsed.statements) {
        if (const auto* declaration = statement.as<ast::Declaration>()) {
            declare(*declaration);
        }
    }
}

void UnitTable::declare(const ast::Declaration& declaration) {
    constexpr std::array<std::string_view, 6> flavours{"", "angles", "turns", "cycles", "energies", "shares"};
    const std::string& keyword = declaration.keyword;
    const Unit value = declaration.value ? value_of(*declaration.value) : Unit{};
    for (std::size_t i = 0; i < declaration.names.size(); ++i) {
        const std::string& name = declaration.names[i].factors[0].name;
        if (keyword == "base") {
            units_[name].text = name;
            units_[name].dimension.exponents.at(i) = 1;
        } else if (keyword == "unit") {
            units_[name] = {name, value.factor, value.dimension};
        } else if (keyword == "prefix") {
            prefixes_[name] = value.factor;
        } else if (keyword == "prefixed") {
            prefixed_.insert(name);
        } else if (keyword == "customary") {
            customary_.insert(pattern_of(declaration.names[i]));
        } else if (keyword == "dimension") {
            dimensions_.emplace_back(name, value.dimension);
        } else {
            units_.at(name).flavour =
                static_cast<Flavour>(std::find(flavours.begin(), flavours.end(), keyword) - flavours.begin());
        }
    }
}

Unit UnitTable::value_of(const ast::Expression& expression) const {
    Unit value;
    if (const auto* literal = expression.as<ast::NumberLiteral>()) {
        value.factor = literal_value(*literal);
    } else if (const auto* quantity = expression.as<ast::Quantity>()) {
        value = read(quantity->unit);
        multiply(value, value_of(*quantity->value), 1);
    } else if (const auto* chain = expression.as<ast::Product>()) {
        for (std::size_t i = 0; i < chain->operands.size(); ++i) {
            multiply(value, value_of(chain->operands[i]),
                     i > 0 && chain->operators[i - 1] == ast::Operator::divide ? -1 : 1);
        }
    } else if (expression.span.text() == "pi") {
        value.factor = Expr::pi();
    } else {
        fail(Code::syntax, expression.span, "a unit is a product of numbers, pi and other units");
    }
    return value;
}

std::optional<std::pair<std::string_view, Expr>> UnitTable::split_prefix(std::string_view name) const {
    constexpr std::size_t longest_prefix = 5;
    constexpr std::size_t longest_symbol = 3;
    for (std::size_t size = 1; size < name.size() && size <= longest_prefix; ++size) {
        const std::string_view stem = name.substr(size);
        // Symbols go with symbols and words with words: km and kilometre, but not kmetre.
        if (prefixed_.contains(stem) && (size > 2) == (stem.size() > longest_symbol)) {
            if (const auto prefix = prefixes_.find(name.substr(0, size)); prefix != prefixes_.end()) {
                return std::pair(stem, prefix->second);
            }
        }
    }
    return std::nullopt;
}

std::optional<Unit> UnitTable::find(std::string_view name) const {
    if (const auto found = units_.find(name); found != units_.end()) {
        return found->second;
    }
    const auto split = split_prefix(name);
    if (!split) {
        return std::nullopt;
    }
    Unit unit = units_.find(split->first)->second;
    unit.text = name;
    unit.factor = unit.factor * split->second;
    return unit;
}

Unit UnitTable::read(const ast::UnitRun& run) const {
    Unit unit{run.span.quoted()};
    if (run.bracketed) {
        unit.text = unit.text.substr(1, unit.text.size() - 2);
    }
    std::erase(unit.text, ' ');
    for (const ast::UnitFactor& factor : run.factors) {
        const auto found = find(factor.name);
        if (!found) {
            const auto meant = suggestion(factor.name);
            const bool is_case = meant && lower_case(*meant) == lower_case(factor.name);
            fail(Code::unknown_unit, factor.span, fmt::format("`{}` is not a unit", factor.name),
                 meant ? fmt::format("{}did you mean `{}`?", is_case ? "capitals matter in a unit: " : "", *meant)
                       : "");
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

bool UnitTable::is_customary(const ast::UnitRun& run) const {
    return customary_.contains(pattern_of(run));
}

std::vector<std::string> UnitTable::names() const {
    std::vector<std::string> result{"mm",         "cm",         "km",         "um",         "nm",       "ms",
                                    "kN",         "MN",         "kNm",        "kPa",        "MPa",      "GPa",
                                    "kJ",         "MJ",         "kW",         "MW",         "kHz",      "mrad",
                                    "millimetre", "millimeter", "centimetre", "centimeter", "kilogram", "kilonewton",
                                    "megapascal", "kilowatt"};
    for (const auto& [name, unit] : units_) {
        result.push_back(name);
    }
    return result;
}

std::optional<std::string> UnitTable::suggestion(std::string_view name) const {
    const std::vector<std::string> known = names();
    // A lone letter after a number is a variable far more often than a unit in the wrong case.
    if (name.size() < 2) {
        return std::nullopt;
    }
    const auto same = std::find_if(known.begin(), known.end(),
                                   [&](const std::string& unit) { return lower_case(unit) == lower_case(name); });
    if (same != known.end()) {
        return *same;
    }
    // `lbft`: two units run together.
    for (std::size_t size = 2; size + 1 <= name.size(); ++size) {
        if (name.size() > 3 &&
            is_among(name.substr(0, size), std::vector<std::string_view>(known.begin(), known.end())) &&
            name.substr(size) != "s" && find(name.substr(size))) {
            return fmt::format("{}*{}", name.substr(0, size), name.substr(size));
        }
    }
    return nearest_name(name, known);
}

std::optional<Dimension> UnitTable::dimension_named(std::string_view name) const {
    const auto found =
        std::find_if(dimensions_.begin(), dimensions_.end(), [&](const auto& entry) { return entry.first == name; });
    return found != dimensions_.end() ? std::optional(found->second) : std::nullopt;
}

std::vector<std::string> UnitTable::dimension_names() const {
    std::vector<std::string> result;
    result.reserve(dimensions_.size());
    for (const auto& entry : dimensions_) {
        result.push_back(entry.first);
    }
    return result;
}

std::string UnitTable::describe(const Dimension& dimension) const {
    if (dimension.is_plain()) {
        return "plain number";
    }
    for (const auto& [name, known] : dimensions_) {
        if (known == dimension) {
            std::string words = name;
            std::replace(words.begin(), words.end(), '_', ' ');
            return words;
        }
    }
    const bool has_force = dimension.exponents[2] == dimension.exponents[1] * -2;
    return "quantity in " + compose_unit(dimension, named(has_force ? "N" : "kg"), named("m"), named("s")).text;
}

std::string UnitTable::describe_one(const Dimension& dimension) const {
    const std::string words = describe(dimension);
    return (words.find_first_of("aeiou") == 0 ? "an " : "a ") + words;
}

Unit compose_unit(const Dimension& dimension, const Unit& heavy, const Unit& length, const Unit& time) {
    const Dimension rest = dimension / heavy.dimension.raised(dimension.exponents[1]);
    Unit unit;
    std::vector<std::string> above;
    std::vector<std::string> below;
    for (const auto& [part, exponent] : {std::pair(&heavy, dimension.exponents[1]),
                                         std::pair(&length, rest.exponents[0]), std::pair(&time, rest.exponents[2])}) {
        if (!exponent.is_zero()) {
            multiply(unit, *part, exponent);
            (exponent.numerator() > 0 ? above : below)
                .push_back(raised(part->text, exponent.numerator() > 0 ? exponent : -exponent));
        }
    }
    unit.text = fmt::format("{}", fmt::join(above, "*"));
    if (!below.empty()) {
        unit.text = fmt::format("{}/{}", above.empty() ? "1" : unit.text, fmt::join(below, "/"));
    }
    return unit;
}

} // namespace mech
