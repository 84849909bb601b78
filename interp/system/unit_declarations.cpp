// Reading stdlib/units.mech. At the start only the names are filed, since a script uses few of them.
#include "grammar/parser.hpp"
#include "math/work.hpp"
#include "system/units.hpp"

#include <algorithm>

namespace mech {
namespace {

/// Takes the text up to the next mark, without the spaces round it.
std::string_view take_until(std::string_view& text, char mark) {
    std::string_view piece = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
    piece.remove_prefix(std::min(piece.find_first_not_of(' '), piece.size()));
    return piece.substr(0, piece.find_last_not_of(' ') + 1);
}

} // namespace

UnitTable::UnitTable(std::string_view declarations) {
    constexpr std::size_t about = 200;
    units_.reserve(about);
    while (!declarations.empty()) {
        std::string_view line = take_until(declarations, '\n');
        for (line = take_until(line, '#'); !line.empty();) {
            declare(take_until(line, ';'));
        }
    }
}

/// `unit in, inch := 25.4 mm`
void UnitTable::declare(std::string_view statement) {
    const std::string_view keyword = take_until(statement, ' ');
    std::string_view names = take_until(statement, ':');
    Definition* definition = statement.empty() ? nullptr : &definitions_.emplace_back();
    if (definition != nullptr) {
        definition->text = statement.substr(1);
    }
    while (!names.empty()) {
        const std::string_view name = take_until(names, ',');
        if (keyword == "base") {
            declare_base(name);
        } else if (keyword == "unit") {
            units_.add(name, {definition});
        } else if (keyword == "prefix" || keyword == "dimension") {
            (keyword == "prefix" ? prefixes_ : dimensions_).add(name, definition);
        } else if (keyword == "customary") {
            customary_.push_back(name);
        } else {
            qualify(keyword, name);
        }
    }
}

void UnitTable::declare_base(std::string_view name) {
    const auto* row = std::find_if(base_dimensions.begin(), base_dimensions.end(),
                                   [&](const BaseDimensionTraits& base) { return base.unit == name; });
    if (row == base_dimensions.end()) {
        throw std::logic_error("units.mech: `" + std::string(name) + "` is the unit of no base dimension");
    }
    definitions_.emplace_back().value.dimension = Dimension::of(row->base);
    units_.add(name, {&definitions_.back()});
}

/// `prefixed m`, `angles deg`
void UnitTable::qualify(std::string_view keyword, std::string_view name) {
    constexpr std::array<std::string_view, 6> flavours{"", "angles", "turns", "cycles", "energies", "shares"};
    const auto* flavour = std::find(flavours.begin(), flavours.end(), keyword);
    Name& unit = units_.add(name);
    if (keyword == "prefixed") {
        unit.takes_prefix = true;
    } else if (keyword == "raised") {
        unit.takes_digit = true;
    } else if (keyword == "yielding") {
        unit.yields = true;
    } else if (flavour != flavours.end()) {
        unit.flavour = static_cast<Flavour>(flavour - flavours.begin());
    }
    if (unit.definition == nullptr ||
        (flavour == flavours.end() && !unit.takes_prefix && !unit.takes_digit && !unit.yields)) {
        throw std::logic_error("units.mech: cannot read `" + std::string(keyword) + " " + std::string(name) + "`");
    }
}

void UnitTable::with_parsed(std::string_view text, const std::function<void(const ast::Expression&)>& use) const {
    // It is done once, and not at the cost of whichever script comes first.
    const Allowance apart(1);
    const Source source("units.mech", "x := " + std::string(text), true);
    const Parsed parsed = parse(source, [this](std::string_view name) { return contains(name); });
    if (!parsed.diagnostics.empty()) {
        throw std::logic_error("units.mech: " + parsed.diagnostics[0].message);
    }
    use(std::get<ast::Definition>(parsed.statements.at(0).form).value);
}

const Unit& UnitTable::value_of(const Definition& definition) const {
    if (!definition.text.empty()) {
        std::call_once(definition.once, [&] {
            with_parsed(definition.text, [&](const ast::Expression& written) { definition.value = value_of(written); });
        });
    }
    return definition.value;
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

bool UnitTable::is_customary(const ast::UnitRun& run) const {
    std::call_once(patterns_once_, [&] {
        for (const std::string_view text : customary_) {
            with_parsed("1 " + std::string(text), [&](const ast::Expression& written) {
                customary_patterns_.insert(pattern_of(std::get<ast::Quantity>(written.form).unit));
            });
        }
    });
    return customary_patterns_.contains(pattern_of(run));
}

} // namespace mech
