#include "report/notation.hpp"

#include "math/errors.hpp"
#include "math/primitive.hpp"
#include "math/rewrite.hpp"
#include "report/numbers.hpp"

#include <algorithm>

namespace mech {
namespace {

using Kind = Notation::Kind;

/// A rounded constant in a formula is good to this many digits.
constexpr int formula_digits = 12;

Notation call(Op function, std::vector<Notation> arguments) {
    return {.kind = Kind::call,
            .text = std::string(function_name(function)),
            .parts = std::move(arguments),
            .function = function};
}

bool is_of_angle(Op op) {
    const Primitive* function = primitive_of(op);
    return function != nullptr && function->takes_angle;
}

/// An angle that changes sign with its argument.
bool is_odd_angle(const Expr& e) {
    const Primitive* function = primitive_of(e.op());
    return function != nullptr && function->gives_angle && function->parity == Parity::odd;
}

Notation product_of(std::vector<Notation> factors) {
    if (factors.size() < 2) {
        return factors.empty() ? Notation{Kind::number, "1"} : std::move(factors[0]);
    }
    return {Kind::product, "", std::move(factors)};
}

/// 3/4 and 1/3 are fractions; 0.85 and 0.0002593 were written as decimals and stay so.
bool reads_as_fraction(const Number& value) {
    if (!value.is_exact() || value.numerator().log2_size() > 40 || value.denominator().log2_size() > 40) {
        return false;
    }
    const bool ends = (value * pow(10, 40)).is_integer();
    return !ends || (value.denominator() <= 1024 && !(value.denominator() / 5).is_integer()) ||
           (value.denominator() <= 5) || (value.numerator().is_one() && value.denominator() <= 100);
}

class Layout {
public:
    explicit Layout(const NotationContext& context) : context_(context) {}

    [[nodiscard]] Notation of(const Expr& e, const Dimension& dimension) const {
        if (e.is(Op::sum)) {
            return sum_of(e, dimension);
        }
        if (context_.in_degrees && e.is(Op::pi)) {
            return term_of(e, dimension);
        }
        const bool is_bare =
            e.operands().empty() ? !e.is_number() : !e.is(Op::product) && !(e.is(Op::power) && looks_negative(e[1]));
        return is_bare && (takes_any_dimension(e) || natural(e) == dimension) ? factor_of(e, dimension)
                                                                              : term_of(e, dimension);
    }

    [[nodiscard]] Notation of(const Relation& relation) const {
        const Expr& e = relation.expression;
        if (relation.is_equation) {
            return comparison_of(e, "=", relation.dimension);
        }
        return e.is(Op::non_negative) ? comparison_of(e[0], ">=", relation.dimension) : of(e, {});
    }

    /// The dimension that it has if its own numbers are plain.
    [[nodiscard]] Dimension natural(const Expr& e) const {
        if (e.is(Op::symbol)) {
            return context_.system.symbols[e.id()].dimension;
        }
        if (const auto exponent = exponent_of(e)) {
            return natural(e[0]).raised(*exponent);
        }
        if (e.is(Op::product)) {
            Dimension total;
            for (const Expr& factor : e.operands()) {
                total = total * natural(factor);
            }
            return total;
        }
        if (e.is(Op::sum) || is_selection(e)) {
            const auto plainest = std::find_if(e.operands().begin(), e.operands().end(), [](const Expr& term) {
                return term.has_symbols() && abs(term.coefficient()).is_one();
            });
            return natural(plainest != e.operands().end() ? *plainest : e.operands().back());
        }
        if (e.is_binder()) {
            return e.is(Op::maximum) ? natural(e[0])
                                     : natural(e[1]) * (e.is(Op::integral) ? natural(e[0]) : Dimension{});
        }
        return e.is(Op::conditional) ? natural(e[e[1].has_symbols() ? 1 : 2]) : Dimension{};
    }

private:
    /// In full if its digits end soon, and otherwise rounded.
    [[nodiscard]] std::string decimal_text(const Number& value) const {
        const int longest = context_.digits ? std::min(*context_.digits + 2, most_digits) : 20;
        const std::string full = value.is_exact() ? format_number(value, longest) : "";
        return !full.empty() && Number::parse(full) == value
                   ? full
                   : format_number(value, context_.digits.value_or(formula_digits));
    }

    [[nodiscard]] bool is_fraction(const Number& value) const {
        constexpr int largest_in_print = 100;
        return reads_as_fraction(value) &&
               (!context_.digits || (!(value.denominator() / 5).is_integer() &&
                                     value.denominator() < largest_in_print && value.numerator() < largest_in_print));
    }

    static bool is_selection(const Expr& e) { return e.is(Op::abs) || e.is(Op::min) || e.is(Op::max); }
    /// Of a power or a root.
    static std::optional<Exponent> exponent_of(const Expr& e) {
        if (const Primitive* function = primitive_of(e.op()); function != nullptr && function->root_degree != 0) {
            return Exponent(1, function->root_degree);
        }
        const auto fraction = e.is(Op::power) && e[1].is_number() && e[1].value().log2_size() < 10
                                  ? nearby_fraction(e[1].value(), 1000)
                                  : std::nullopt;
        return fraction ? std::optional(Exponent(fraction->numerator().to_integer().value(),
                                                 fraction->denominator().to_integer().value()))
                        : std::nullopt;
    }
    /// It has a number inside that can carry a unit.
    static bool takes_any_dimension(const Expr& e) {
        if (is_selection(e) || exponent_of(e)) {
            return std::any_of(e.operands().begin(), e.operands().end() - (e.is(Op::power) ? 1 : 0),
                               takes_any_dimension);
        }
        return e.is(Op::sum) || e.is(Op::conditional) || e.is_number() ||
               (e.is(Op::product) && !abs(e.value()).is_one());
    }

    [[nodiscard]] Notation sum_of(const Expr& e, const Dimension& dimension) const {
        std::vector<Expr> terms = e.terms();
        // (a + b)/2, as it was written.
        const Number share = abs(terms[0].coefficient());
        if (context_.digits && share.is_exact() && !share.is_one() && share.numerator().is_one() &&
            is_fraction(share) && std::all_of(terms.begin(), terms.end(), [&](const Expr& term) {
                return abs(term.coefficient()) == share && term.has_symbols() && natural(term) == dimension;
            })) {
            std::transform(terms.begin(), terms.end(), terms.begin(), [&](const Expr& term) { return term / share; });
            return {Kind::fraction, "", {of(sum(terms), dimension), {Kind::number, decimal_text(1 / share)}}};
        }
        // 1 + sin(x), but x + 1; and never a minus sign first if it can be helped.
        const bool has_plain_name = std::any_of(terms.begin(), terms.end(), [](const Expr& term) {
            return !term.factors().empty() && term.factors()[0].base().is(Op::symbol);
        });
        if (terms.back().is_number() && !has_plain_name) {
            std::rotate(terms.begin(), terms.end() - 1, terms.end());
        }
        const auto degree = [](const Expr& term) {
            return term.factors().size() == 1 && term.factors()[0].is(Op::power) &&
                   term.factors()[0][0].is(Op::symbol) && !looks_negative(term.factors()[0][1]);
        };
        std::stable_partition(terms.begin(), terms.end(), degree);
        const auto positive =
            std::find_if(terms.begin(), terms.end(), [](const Expr& term) { return !looks_negative(term); });
        if (positive != terms.end()) {
            std::rotate(terms.begin(), positive, positive + 1);
        }
        Notation total{Kind::sum};
        for (const Expr& term : terms) {
            total.parts.push_back(term_of(term, dimension, false));
        }
        return total;
    }

    /// Constants first, then names, then brackets and functions.
    [[nodiscard]] std::pair<int, std::ptrdiff_t> rank_of(const Expr& factor) const {
        const Expr& base = factor.base();
        if (!factor.has_symbols() && !base.is(Op::sum) && is_algebraic(base.op())) {
            return {0, 0};
        }
        if (base.is(Op::symbol)) {
            return {1, std::find(context_.order.begin(), context_.order.end(), base.id()) - context_.order.begin()};
        }
        return {base.is(Op::sum) && factor.exponent().is_number() && factor.exponent().value().is_integer() ? 2 : 3, 0};
    }

    [[nodiscard]] Notation term_of(const Expr& e, const Dimension& dimension, bool may_absorb_sign = true) const {
        Number coefficient = e.coefficient();
        if (context_.in_degrees && dimension.is_plain() && e.factors().size() == 1 && e.factors()[0].is(Op::pi)) {
            Notation angle{Kind::number, decimal_text(abs(coefficient) * 180), {}, "deg"};
            return coefficient.sign() < 0 ? Notation{Kind::negative, "", {std::move(angle)}} : angle;
        }
        std::vector<Expr> factors(e.factors().begin(), e.factors().end());
        std::stable_sort(factors.begin(), factors.end(),
                         [&](const Expr& a, const Expr& b) { return rank_of(a) < rank_of(b); });
        for (Expr& factor : factors) {
            // -(a - b) is (b - a), inside an odd function too.
            if (coefficient.sign() < 0 && is_odd_angle(factor) &&
                find_node(factor[0], [](const Expr& part) { return part.is(Op::sum); })) {
                factor = Expr::make(factor.op(), {-factor[0]});
                coefficient = -coefficient;
            }
            const std::vector<Expr> terms = factor.base().terms();
            const bool is_mixed = terms.size() > 1 && std::any_of(terms.begin(), terms.end(), looks_negative);
            if (may_absorb_sign && coefficient.sign() < 0 && is_mixed && factor.exponent().is_number() &&
                abs(factor.exponent().value()).is_one()) {
                factor = power(sum({-factor.base()}), factor.exponent());
                coefficient = -coefficient;
            }
        }
        Dimension rest = dimension;
        for (const Expr& factor : factors) {
            rest = rest / natural(factor);
        }
        const auto carrier = abs(coefficient).is_one()
                                 ? std::find_if(factors.begin(), factors.end(), takes_any_dimension)
                                 : factors.end();
        std::array<std::vector<Notation>, 2> sides;
        add_coefficient(abs(coefficient), carrier != factors.end() ? Dimension{} : rest, sides);
        for (auto factor = factors.begin(); factor != factors.end(); ++factor) {
            const bool is_below = factor->is(Op::power) && looks_negative((*factor)[1]);
            const Dimension own = factor == carrier ? natural(*factor) * rest : natural(*factor);
            const Expr shown = is_below ? power(factor->base(), sum({-factor->exponent()})) : *factor;
            sides.at(is_below ? 1 : 0)
                .push_back(shown.is(Op::sum) || shown.is(Op::product) || shown.is_number()
                               ? of(shown, own.raised(is_below ? -1 : 1))
                               : factor_of(shown, own.raised(is_below ? -1 : 1)));
        }
        Notation term =
            sides[1].empty()
                ? product_of(std::move(sides[0]))
                : Notation{Kind::fraction, "", {product_of(std::move(sides[0])), product_of(std::move(sides[1]))}};
        return coefficient.sign() < 0 ? Notation{Kind::negative, "", {std::move(term)}} : term;
    }

    void add_coefficient(const Number& size, const Dimension& dimension,
                         std::array<std::vector<Notation>, 2>& sides) const {
        if (!dimension.is_plain() && !size.is_zero() &&
            !context_.style.choose(dimension, Flavour::plain).text.empty()) {
            // W/(3 m), not W*(0.3333 1/m).
            const bool has_numerator =
                std::any_of(base_dimensions.begin(), base_dimensions.end(), [&](const BaseDimensionTraits& row) {
                    return dimension.exponent(row.base).numerator() > 0;
                });
            const bool is_inverse = !has_numerator || dimension.exponent(BaseDimension::mass).numerator() < 0;
            const Number amount = is_inverse ? 1 / size : size;
            const Dimension shown = dimension.raised(is_inverse ? -1 : 1);
            const Unit unit = context_.digits ? readable_unit(context_.style, shown, Flavour::plain, amount)
                                              : context_.style.choose(shown, Flavour::plain, amount.to_double());
            const Number value = in_unit(amount, unit);
            const bool splits = value.is_exact() && Number::parse(decimal_text(value)) != value && !context_.digits &&
                                reads_as_fraction(value);
            sides.at(is_inverse ? 1 : 0)
                .push_back({Kind::number, decimal_text(splits ? value.numerator() : value), {}, unit.text});
            if (splits) {
                sides.at(is_inverse ? 0 : 1).push_back({Kind::number, decimal_text(value.denominator())});
            }
            return;
        }
        const bool splits = is_fraction(size);
        for (const std::size_t side : {0U, 1U}) {
            const Number part =
                splits ? (side == 0 ? size.numerator() : size.denominator()) : (side == 0 ? size : Number(1));
            if (!part.is_one()) {
                sides.at(side).push_back({Kind::number, decimal_text(part)});
            }
        }
    }

    [[nodiscard]] std::vector<Notation> all_of(const Expr& e, const Dimension& dimension) const {
        std::vector<Notation> parts;
        for (const Expr& operand : e.operands()) {
            parts.push_back(of(operand, dimension));
        }
        return parts;
    }

    [[nodiscard]] Notation comparison_of(const Expr& margin, const char* sign,
                                         const std::optional<Dimension>& stated = std::nullopt) const {
        std::array<std::vector<Expr>, 2> sides;
        for (const Expr& term : margin.terms()) {
            sides.at(looks_negative(term) ? 1 : 0).push_back(looks_negative(term) ? -term : term);
        }
        if (sides[0].empty() && sign[0] == '=') {
            std::swap(sides[0], sides[1]);
        }
        const Dimension dimension = stated.value_or(natural(margin));
        return {Kind::relation, sign, {of(sum(sides[0]), dimension), of(sum(sides[1]), dimension)}};
    }

    [[nodiscard]] Notation factor_of(const Expr& e, const Dimension& dimension) const {
        switch (e.op()) {
        case Op::pi:
        case Op::symbol:
            return e.is(Op::pi) ? Notation{Kind::name, "pi"}
                                : Notation{Kind::name, context_.system.symbols[e.id()].name, {}, "", e.id()};
        case Op::power: {
            const auto exponent = exponent_of(e);
            Notation base = of(e[0], exponent ? dimension.raised(Exponent(1) / *exponent) : Dimension{});
            return exponent == Exponent(1, 2) ? call(Op::power, {std::move(base)})
                                              : Notation{Kind::power, "", {std::move(base), of(e[1], {})}};
        }
        case Op::turn:
            return of(e[0] - 2 * Expr::pi() * apply(Op::floor, {e[0] / (2 * Expr::pi())}), {});
        case Op::positive:
        case Op::non_negative:
        case Op::zero:
            return comparison_of(e[0], e.is(Op::zero) ? "=" : (e.is(Op::positive) ? ">" : ">="));
        case Op::negation:
            return e[0].is(Op::zero) ? comparison_of(e[0][0], "!=")
                                     : Notation{Kind::relation, "=", {of(e[0], {}), {Kind::name, "false"}}};
        case Op::all:
        case Op::any:
            return {Kind::relation, e.is(Op::all) ? "and" : "or", all_of(e, {})};
        case Op::conditional:
            // A formula has no value where it is undefined, so that side need not be written.
            if (e[1].is(Op::undefined) || e[2].is(Op::undefined)) {
                return of(e[e[1].is(Op::undefined) ? 2 : 1], dimension);
            }
            return {Kind::choice, "", {of(e[0], {}), of(e[1], dimension), of(e[2], dimension)}};
        case Op::integral:
        case Op::maximum:
        case Op::maximum_at:
            return call(e.op(), {of(e[0], natural(e[0])), of(e[1], natural(e[1])), of(e[2], natural(e[1])),
                                 of(e[3], natural(e[1]))});
        case Op::undefined:
            throw DomainError(e.reason());
        default:
            const NotationContext inner{context_.system, context_.style, context_.order, context_.digits,
                                        context_.digits && is_of_angle(e.op())};
            return call(e.op(), Layout(inner).all_of(e, dimension_of_arguments(e, dimension)));
        }
    }

    /// Of a call whose result has this dimension.
    [[nodiscard]] Dimension dimension_of_arguments(const Expr& e, const Dimension& result) const {
        if (is_selection(e)) {
            return result;
        }
        if (const auto exponent = exponent_of(e)) {
            return result.raised(Exponent(1) / *exponent);
        }
        if (e.is(Op::sign) || e.is(Op::atan2)) {
            return natural(e[0].has_symbols() ? e[0] : e.operands().back());
        }
        return {};
    }

    const NotationContext& context_;
};

} // namespace

bool Notation::takes_angle() const {
    return function && is_of_angle(*function);
}

Notation notation_of(const Expr& e, const Dimension& dimension, const NotationContext& context) {
    return Layout(context).of(e, dimension);
}

Unit readable_unit(const UnitStyle& style, const Dimension& dimension, Flavour flavour, const Number& value) {
    Unit usual = style.choose(dimension, flavour, value.to_double());
    const auto is_easy = [&](const Unit& unit) {
        return abs(in_unit(value, unit)) >= Number::ratio(1, 20) && abs(in_unit(value, unit)) < 10'000;
    };
    const bool is_odd =
        usual.text.starts_with("kN*mm") || usual.text.starts_with("ton*") || usual.text.starts_with("ton/");
    if (value.is_zero() || flavour != Flavour::plain || usual.text.find_first_of("*/") == std::string::npos ||
        dimension == dimensions::time().raised(-1) ||
        (!is_odd && (is_easy(usual) || dimension == dimensions::moment()))) {
        return usual;
    }
    const UnitTable& table = style.table();
    const std::string length = style.choose(dimensions::length(), Flavour::plain).text;
    const bool is_imperial = length.starts_with("in") || length.starts_with('f');
    const char* force = is_imperial ? "lb" : "N";
    const char* mass = is_imperial ? "lbm" : "kg";
    const Unit heavy = table.named(dimension.is_force_based() ? force : mass);
    for (const char* each : is_imperial ? std::array{"in", "ft"} : std::array{"m", "mm"}) {
        if (Unit unit = table.compose(dimension, heavy, table.named(each)); is_easy(unit)) {
            return unit;
        }
    }
    return usual;
}

Dimension natural_dimension(const Expr& e, const NotationContext& context) {
    return Layout(context).natural(e);
}

Notation notation_of(const Relation& relation, const NotationContext& context) {
    return Layout(context).of(relation);
}

} // namespace mech
