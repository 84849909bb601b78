#include "explain/working.hpp"

#include "explain/plan.hpp"
#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::explain {
namespace {

using typeset::row;

using typeset::variable;

/// Nodes of an expression, and ems of a fraction, past which it is not printed.
constexpr std::uint32_t longest_expression = 160;
constexpr double widest_piece = 34;
constexpr std::size_t most_leaves = 8;

/// "ΣF_x", "ΣM about C"
Text label_of_balance(const System& system, const Origin& origin, bool spatial) {
    const Math component = variable(std::string(name_of(traits_of(origin.law).axis)));
    if (origin.kind() == LawTraits::Kind::force_balance) {
        return {row({typeset::word("Σ"), subscript(variable("F"), component)})};
    }
    const Math total = row({typeset::word("Σ"), spatial ? subscript(variable("M"), component) : variable("M")});
    const MomentCentre& centre = origin.centre;
    const bool is_unnamed = centre.kind == MomentCentre::Kind::element && !system.parts[centre.part].is_named;
    return {total, " about " + (is_unnamed ? "the " + system.parts[centre.part].kind() : describe(system, centre))};
}

Text label_of(const System& system, const Origin& origin, bool spatial) {
    if (origin.is_balance()) {
        return label_of_balance(system, origin, spatial);
    }
    if (origin.law == Law::stated) {
        return {origin.subject ? "The model" : "Given"};
    }
    const std::string_view heading = traits_of(origin.law).heading;
    return heading.empty() ? capitalised({describe(system, origin)}) : Text{word_law(system, origin, heading)};
}

class Writer {
public:
    Writer(const Tidier& tidy, const Typesetter& type, Continuity& continuity)
        : tidy_(tidy), type_(type), system_(*tidy.scenario.system), continuity_(continuity),
          plan_(plan_for(tidy, type.names)) {}

    Working run() {
        if (plan_.is_too_large) {
            add(std::nullopt, {{"The equations are too many to print. They are solved together."}});
            return working_;
        }
        list_laws();
        std::size_t done = 0;
        for (std::size_t i = 0; i < plan_.steps_before.size(); ++i) {
            for (; done < plan_.steps_before[i]; ++done) {
                write(plan_.steps[done]);
            }
            write(tidy_.scenario.items[i]);
        }
        return working_;
    }

private:
    [[nodiscard]] std::optional<std::size_t> body_of(const Origin& origin) const {
        const std::vector<Body>& bodies = type_.elaborated.structure.bodies;
        const Body* body = find_part(bodies, traits_of(origin.law).is_shown_at_site ? origin.site : origin.subject);
        return body != nullptr && origin.is_mechanics() ? std::optional(static_cast<std::size_t>(body - bodies.data()))
                                                        : std::nullopt;
    }

    [[nodiscard]] std::vector<Math> pieces_of(const Equation& equation) const {
        if (equation.left.size() + equation.right.size() > longest_expression) {
            return {typeset::word("(too long to print)")};
        }
        const Dimension dimension =
            equation.source != nullptr && equation.source->dimension
                ? *equation.source->dimension
                : type_.dimension_of(equation.left.is(Op::symbol) ? equation.left : equation.left - equation.right);
        return {type_.expression(equation.left, dimension), equals(type_.expression(equation.right, dimension))};
    }

    /// An equation keeps its number from one scenario to the next.
    Line numbered(std::size_t i) {
        const Equation& equation = plan_.equations[i];
        const Relation* source = equation.source;
        const bool is_for_one = equation.left.is(Op::symbol) &&
                                (source == nullptr || (source->origin.law == Law::stated && source->is_equation));
        Line line{is_for_one ? meaning_of(equation.left.id()) : Text{}, pieces_of(equation)};
        if (line.words.empty() && source != nullptr) {
            line.words = source->is_equation || source->origin.law != Law::stated
                             ? label_of(system_, source->origin, type_.elaborated.structure.spatial)
                             : Text{"The bound is met"};
        }
        line.tag = tags_[i] =
            continuity_.tags.try_emplace(text_of(line), std::to_string(continuity_.tags.size() + 1)).first->second;
        return line;
    }

    static std::string text_of(const Line& line) { return to_plain(line.words) + to_plain(row(line.pieces)); }
    bool is_new(const Line& line) { return continuity_.shown.insert(text_of(line)).second; }

    void list_laws() {
        std::set<std::size_t> used;
        for (const Step& step : plan_.steps) {
            used.insert(step.equations.begin(), step.equations.end());
        }
        // By body, with its balance first; then the other laws; then the limits.
        std::map<std::tuple<bool, std::size_t, bool, std::size_t>, std::vector<Line>*> order;
        for (const std::size_t i : used) {
            const Relation* source = plan_.equations[i].source;
            if (source == nullptr || (source->is_equation && source->origin.kind() == LawTraits::Kind::script)) {
                continue;
            }
            const auto body = body_of(source->origin);
            std::vector<Line>* own = body ? &working_.equilibrium[*body] : &working_.laws;
            order[{!source->is_equation, body.value_or(SIZE_MAX), !source->origin.is_balance(), i}] =
                source->is_equation ? own : &working_.limits;
        }
        for (const auto& [key, lines] : order) {
            lines->push_back(numbered(std::get<3>(key)));
        }
        const auto has_news = [&](const std::vector<Line>& lines) {
            return std::count_if(lines.begin(), lines.end(), [&](const Line& line) { return is_new(line); }) > 0;
        };
        std::erase_if(working_.equilibrium, [&](const auto& entry) {
            return entry.second.empty() ? !continuity_.shown.insert(std::to_string(entry.first)).second
                                        : !has_news(entry.second);
        });
        std::erase_if(working_.laws, [&](const Line& line) { return !is_new(line); });
    }

    [[nodiscard]] Text meaning_of(SymbolId id) const { return capitalised(type_.names.meaning(id)); }

    void add(const PartRef& instance, Line line) {
        if (!is_new(line)) {
            return;
        }
        if (working_.passages.empty() || working_.passages.back().instance != instance) {
            working_.passages.push_back({instance});
        }
        working_.passages.back().lines.push_back(std::move(line));
    }

    [[nodiscard]] Unit unit_in_formula(SymbolId id, const Number& value, bool is_angle) const {
        const Unit unit = type_.unit_for(id, value);
        const bool turns = unit.flavour == Flavour::angle || unit.flavour == Flavour::turns;
        if (unit.flavour == Flavour::share || (turns && !is_angle && unit.dimension.is_plain())) {
            return {};
        }
        return turns && unit.dimension == dimensions::time().raised(-1) ? Unit{"rad/s", 1, unit.dimension} : unit;
    }

    /// As many digits as a reader with a calculator needs to get the result from them.
    [[nodiscard]] int extra_digits(const Expr& formula, const Number& result) const {
        constexpr int most = 4;
        for (int extra = 0; extra < most; ++extra) {
            const auto rounded = [&](SymbolId id) {
                const Number value = tidy_.value(id).value_or(0);
                const Unit unit = unit_in_formula(id, value, false);
                const std::string text =
                    format_number(abs(in_unit(value, unit)), std::min(most_digits, type_.digits + extra));
                return value.sign() * Number::parse(text) * evaluate(unit.factor);
            };
            try {
                if (result.is_zero() ||
                    abs(Evaluator(rounded)(formula) / result - 1) < pow(10, 1 - type_.digits) * Number::ratio(3, 4)) {
                    return extra;
                }
            } catch (const DomainError&) {
                // Rounding took it over the edge of a root.
            }
        }
        return most;
    }

    /// Symbols, then numbers, then the result; and none of them twice.
    [[nodiscard]] std::vector<Math> chain(const Math& name, const std::optional<Expr>& formula,
                                          const std::optional<Number>& value, const Unit& unit) const {
        std::vector<Math> sides;
        const bool is_angle = unit.flavour == Flavour::angle && unit.dimension.is_plain() && unit.text != "rad";
        if (formula && formula->has_symbols() && formula->size() <= longest_expression && !has_binder(*formula)) {
            sides.push_back(type_.expression(*formula, unit.dimension, {}, is_angle));
            const int extra = value ? extra_digits(*formula, *value) : 0;
            const auto replace = [&](SymbolId id, bool in_angle) -> std::optional<Phrase> {
                const auto own = tidy_.value(id);
                return own ? std::optional(type_.quantity(*own, unit_in_formula(id, *own, in_angle), extra))
                           : std::nullopt;
            };
            const bool is_copy = formula->factors().size() == 1 && formula->factors()[0].is(Op::symbol) &&
                                 abs(formula->coefficient()).is_one();
            if (value && !is_copy) {
                sides.push_back(type_.expression(*formula, unit.dimension, replace, is_angle));
            }
        }
        std::erase_if(sides, [](const Math& side) {
            const std::vector<Math> pieces = typeset::broken(side, 0);
            return std::any_of(pieces.begin(), pieces.end(),
                               [](const Math& piece) { return width_of(piece) > widest_piece; });
        });
        if (value) {
            sides.push_back(type_.quantity(*value, unit, -1).math);
        }
        if (value && is_angle && name.kind != Math::Kind::row &&
            (name.parts.empty() ? name : name.parts[0]) == variable("β")) {
            sides.push_back(type_.quantity(*value, {"rad"}, -1).math);
        }
        std::vector<Math> pieces{name};
        for (std::size_t i = 0; i < sides.size(); ++i) {
            if (sides[i] != (i == 0 ? name : sides[i - 1])) {
                pieces.push_back(equals(sides[i]));
            }
        }
        return pieces;
    }

    [[nodiscard]] std::vector<Math> chain(SymbolId id, const std::optional<Expr>& formula) const {
        const auto value = tidy_.value(id);
        return chain(type_.symbol(id), formula, value, type_.unit_for(id, value.value_or(0)));
    }

    void write(const Step& step) {
        const SymbolId id = step.solved[0];
        const PartRef& instance = step.instance;
        for (const SymbolId found : step.solved) {
            working_.fields.push_back(system_.symbols[found].field);
        }
        for (const std::size_t i : step.equations) {
            if (const Relation* source = plan_.equations[i].source) {
                working_.fields.insert(working_.fields.end(), source->fields.begin(), source->fields.end());
            }
        }

        if (step.equations.empty()) {
            return add(instance, {{tidy_.scenario.way == 0 ? "Solving"
                                                           : (tidy_.scenario.way > 0 ? "The greatest value lies at"
                                                                                     : "The least value lies at")},
                                  chain(id, {})});
        }
        const Equation& first = plan_.equations[step.equations[0]];
        const bool is_direct =
            step.equations.size() == 1 && first.left == Expr::symbol(id) && step.formula == first.right;
        if (is_direct && tags_.contains(step.equations[0]) && first.right.is_number()) {
            return;
        }
        if (is_direct && !tags_.contains(step.equations[0])) {
            // `x = 3 mm` is among the givens.
            if (first.source == nullptr || first.source->origin.subject || first.right.has_symbols()) {
                add(instance, {meaning_of(id), chain(id, step.formula)});
            }
            return;
        }
        std::vector<int> numbers;
        for (const std::size_t i : step.equations) {
            if (!tags_.contains(i)) {
                add(instance, numbered(i));
            }
            numbers.push_back(std::stoi(tags_[i]));
        }
        std::sort(numbers.begin(), numbers.end());
        std::vector<std::string> tags;
        std::transform(numbers.begin(), numbers.end(), std::back_inserter(tags),
                       [](int n) { return fmt::format("({})", n); });
        const bool is_run = tags.size() > 2 && numbers.back() - numbers.front() + 1 == std::ssize(tags);
        const std::string label = (step.formula ? "From " : "Solving ") +
                                  (is_run ? tags.front() + " to " + tags.back() : listed(tags, tags.size()));
        for (const SymbolId each : step.solved) {
            if (std::vector<Math> pieces = chain(each, step.formula); pieces.size() > 1) {
                add(instance, {{each == id ? label : ""}, std::move(pieces)});
            }
        }
    }

    /// An item that is more than a name is one more step.
    void write(const Item& item) {
        working_.fields.insert(working_.fields.end(), item.fields.begin(), item.fields.end());
        const std::vector<Expr> leaves = leaves_of(item, tidy_);
        const Math name = type_.item(item);
        const Shape::Kind kind = item.shape.parts.empty() ? item.shape.kind : item.shape.parts[0].kind;
        if (kind != Shape::Kind::number || leaves.size() > most_leaves ||
            std::count(items_shown_.begin(), items_shown_.end(), name) > 0) {
            return;
        }
        items_shown_.push_back(name);
        for (std::size_t i = 0; i < leaves.size(); ++i) {
            const auto value = tidy_.value(leaves[i]);
            if (leaves[i].is(Op::symbol) || !leaves[i].has_symbols() || !value) {
                continue;
            }
            const Math part = item.shape.kind == Shape::Kind::vector
                                  ? variable(std::string(1, std::string_view("xyz")[i]))
                                  : typeset::number(std::to_string(i + 1));
            const Math own =
                item.shape.parts.empty() ? name : subscript(name.kind == Math::Kind::row ? fence(name) : name, part);
            std::vector<Math> pieces = chain(
                own, leaves[i], value,
                item.unit.value_or(type_.elaborated.style.choose(item.dimension, item.flavour, value->to_double())));
            if (pieces.size() > 2) {
                add(std::nullopt, {i == 0 ? capitalised(type_.meaning(item)) : Text{}, std::move(pieces)});
            }
        }
    }

    const Tidier& tidy_;
    const Typesetter& type_;
    const System& system_;
    Continuity& continuity_;
    Plan plan_;
    Working working_;
    std::map<std::size_t, std::string> tags_;
    std::vector<Math> items_shown_;
};

} // namespace

Text capitalised(Text text) {
    if (!text.empty() && text[0].kind == typeset::Inline::Kind::text && !text[0].text.empty() &&
        text[0].text[0] >= 'a' && text[0].text[0] <= 'z') {
        text[0].text[0] = static_cast<char>(text[0].text[0] - 'a' + 'A');
    }
    return text;
}

Working working_of(const Tidier& tidy, const Typesetter& type, Continuity& continuity) {
    try {
        return Writer(tidy, type, continuity).run();
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return {{}, {}, {}, {{std::nullopt, {{{"The working is too long to print."}}}}}};
}

} // namespace mech::explain
