// Where a quantity comes from, and where it ends up. Products are in turn_factors.cpp and turn_slips.cpp.
#include "elaborate/turns.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"

#include <cmath>
#include <fmt/format.h>

namespace mech {
namespace {

constexpr double full_turn = 6.2832;

bool is_rotation(Flavour flavour) {
    return flavour == Flavour::angle || flavour == Flavour::turns;
}

bool is_unknown(const Context& context, const Scalar& scalar) {
    return scalar.value.is(Op::symbol) && !context.system.symbols[scalar.value.id()].definition;
}

void warn(Context& context, const Span& span, std::string message, std::string hint) {
    if (span.in_script()) {
        context.report({Code::suspicious_angle, span, std::move(message), {std::move(hint)}}, {});
    }
}

void warn_of_cycles(Context& context, const Span& span) {
    warn(context, span,
         fmt::format("`{}` counts cycles, and is taken here for radians: this is off by 2 pi", span.quoted()),
         fmt::format("write `{} * 1 rev`, for one turn to each cycle", as_factor(span)));
}

/// `90 - theta`, `theta = 30`, `n * t = 1e6`
void watch_number_beside(Context& context, const Scalar& angle, const Argument& beside, bool are_equal) {
    const Scalar& other = *beside.value.as<Scalar>();
    const auto count = other.tone.turning.pi_power == 0 ? count_of(context, other) : std::nullopt;
    if (!count || *count == 0 || !context.inference.settle(angle.dim).is_plain()) {
        return;
    }
    const double size = std::abs(*count);
    const std::string text = other.tone.is_literal && !other.value.has_symbols()
                                 ? beside.span.quoted()
                                 : fmt::format("({})", beside.span.quoted());
    // An unknown inside a sine is often no angle of a drawing, so only the usual numbers of degrees count beside it.
    const bool is_usual = size >= 30 && size <= 720 && std::fmod(size, 15) == 0;
    const bool is_surely_angle = angle.tone.turning.in_degrees || (are_equal && is_unknown(context, angle));
    if (angle.tone.flavour == Flavour::turns) {
        warn(context, beside.span,
             fmt::format("`{}` is taken as radians here, beside a number of turns", beside.span.quoted()),
             fmt::format("write `{} rev`", text));
    } else if (angle.tone.flavour == Flavour::angle && size > full_turn && (is_usual || is_surely_angle)) {
        warn(context, beside.span,
             fmt::format("`{}` is taken as {:g} radians, which is more than a full turn", beside.span.quoted(), *count),
             fmt::format("write `{0} deg`, or `{0} rad` if that is meant", text));
    }
}

} // namespace

bool is_rate(const Dimension& dimension) {
    static const Dimension rate = dimensions::time().raised(-1);
    return dimension == rate;
}

Turning turning_of(const Context& context, const Scalar& scalar) {
    Turning turning = scalar.tone.turning;
    if (scalar.value.is(Op::symbol) && context.rates.equated.contains(scalar.value.id())) {
        turning = context.rates.equated.at(scalar.value.id());
    }
    // Sums and choices keep only the flavour.
    if (scalar.tone.flavour == Flavour::cycles && turning.cycles == 0 && !turning.is_angular) {
        turning.cycles = 1;
    }
    if (scalar.tone.flavour == Flavour::turns && turning.turns == 0 && turning.cycles == 0) {
        turning.turns = 1;
    }
    return turning;
}

bool counts_radians(const Context& context, const Scalar& scalar) {
    const Turning turning = turning_of(context, scalar);
    return turning.cycles == 0 && (turning.is_angular || is_rotation(scalar.tone.flavour));
}

std::optional<double> count_of(const Context& context, const Scalar& scalar) {
    if (!scalar.tone.turning.is_count || scalar.tone.flavour != Flavour::plain) {
        return std::nullopt;
    }
    try {
        const auto value = context.system.constant(scalar.value);
        return value ? std::optional(value->to_double()) : std::nullopt;
    } catch (const DomainError&) {
        // It may stand in a branch that is not taken.
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

std::string as_factor(const Span& span) {
    std::string text = span.quoted();
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        depth += static_cast<int>(text[i] == '(') - static_cast<int>(text[i] == ')');
        if (depth == 0 && i > 0 && (text[i] == '+' || (text[i] == '-' && text[i - 1] != '^'))) {
            return "(" + text + ")";
        }
    }
    return text;
}

Turning turning_of_literal(const ast::NumberLiteral& literal) {
    Turning turning;
    turning.is_count = true;
    turning.pi_power =
        static_cast<std::int8_t>(literal.digits.starts_with("3.14") || literal.digits.starts_with("6.28"));
    return turning;
}

Turning turning_of_unit(const Unit& unit, const ast::UnitRun& run, const UnitTable& units) {
    Turning turning;
    if (unit.flavour == Flavour::plain && run.factors.size() == 1 && run.factors[0].numerator == 1) {
        return turning;
    }
    int turns = 0;
    for (const ast::UnitFactor& factor : run.factors) {
        turns += units.named(factor.name).flavour == Flavour::turns ? factor.numerator : 0;
    }
    turning.turns = static_cast<std::int8_t>(turns);
    // `s^-1` is written for radians as often as for cycles, but `min^-1` never is.
    const bool is_per_minute = unit.flavour == Flavour::plain && is_rate(unit.dimension) && run.factors.size() == 1 &&
                               evaluate(unit.factor).to_double() < 1;
    turning.cycles = static_cast<std::int8_t>(unit.flavour == Flavour::cycles || is_per_minute);
    turning.in_degrees = unit.flavour == Flavour::angle && unit.dimension.is_plain() && !unit.factor.is_number();
    return turning;
}

Turning turning_of_power(Context& context, const Argument& base, const std::optional<Number>& exponent) {
    const Turning inner = turning_of(context, *base.value.as<Scalar>());
    const Dimension dimension = context.inference.settle(base.value.as<Scalar>()->dim);
    Turning turning;
    turning.is_count = inner.is_count;
    turning.holds_pi_squared = inner.holds_pi_squared || (inner.is_count && inner.pi_power != 0);
    turning.has_power = !(exponent && abs(*exponent).is_one());
    if (exponent == Number(2) && inner.cycles == 1) {
        turning.cycles = 2;
        turning.has_power = false;
    } else if (exponent == Number(2) && inner.is_count) {
        turning.pi_power = static_cast<std::int8_t>(inner.pi_power != 0 ? 2 : 0);
    } else if (exponent == Number::ratio(1, 2) && dimension == dimensions::time().raised(-2)) {
        // sqrt(k/m), unless the root is that of a frequency's square or holds its own 2 pi.
        turning.is_angular = inner.cycles == 0 && inner.pi_power == 0 && !inner.holds_pi_squared;
        turning.cycles = static_cast<std::int8_t>(inner.cycles / 2);
    }
    return turning;
}

void watch_pair(Context& context, const Argument& a, const Argument& b, bool are_equal) {
    for (const auto& [one, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
        const Scalar& own = *one->value.as<Scalar>();
        const Scalar& beside = *other->value.as<Scalar>();
        const Turning turning = turning_of(context, beside);
        if (turning.cycles > 0 && counts_radians(context, own)) {
            warn_of_cycles(context, other->span);
        } else if (is_rotation(own.tone.flavour)) {
            watch_number_beside(context, own, *other, are_equal);
        }
        if (are_equal && is_unknown(context, own) &&
            (turning.cycles != 0 || turning.is_angular || turning.is_rpm_count)) {
            context.rates.equated.emplace(own.value.id(), turning);
        }
    }
}

void watch_radians(Context& context, const Argument& given) {
    const Turning turning = turning_of(context, *given.value.as<Scalar>());
    if (turning.is_rpm_count) {
        warn(context, given.span,
             fmt::format("`{}` holds a handbook's conversion to rpm, which the unit makes again", given.span.quoted()),
             "leave out the numbers that convert: write P / T, v / r or sqrt(k / m), and f * 1 rev for a frequency");
    } else if (turning.cycles > 0) {
        warn_of_cycles(context, given.span);
    } else if (turning.is_degree_count) {
        warn(context, given.span,
             fmt::format("`{}` is a number of degrees, and is taken here for radians", given.span.quoted()),
             fmt::format("write `({}) deg`, or leave out the 180 / pi", given.span.quoted()));
    }
}

void watch_unit_of(Context& context, const Argument& number, const Unit& unit, const Span& whole) {
    const Scalar& scalar = *number.value.as<Scalar>();
    if (scalar.tone.flavour == Flavour::angle && !scalar.tone.turning.is_degree_count && unit.dimension.is_plain() &&
        is_rotation(unit.flavour) && !unit.factor.is_one() && !is_unknown(context, scalar)) {
        warn(context, whole,
             fmt::format("`{}` is an angle already, and its radians are taken here for {}", number.span.quoted(),
                         unit.text),
             fmt::format("write `{}` alone; `-> {}` chooses how an answer is shown", number.span.quoted(), unit.text));
    }
}

void watch_answer(Context& context, const Argument& answer, const Unit& unit, const ast::UnitRun& run) {
    const Scalar& scalar = *answer.value.as<Scalar>();
    if (unit.flavour == Flavour::turns && is_unknown(context, scalar)) {
        context.rates.asked_in_turns.insert(scalar.value.id());
    }
    if (unit.flavour == Flavour::turns && scalar.tone.turning.is_turn_count) {
        warn_of_cycles(context, answer.span);
    } else if (is_rotation(unit.flavour)) {
        watch_radians(context, answer);
    } else if (turning_of_unit(unit, run, context.units).cycles > 0 && counts_radians(context, scalar)) {
        warn(context, answer.span,
             fmt::format("`{}` counts radians, and so would {}: this is 2 pi too large", answer.span.quoted(),
                         unit.text),
             fmt::format("write `{} / (1 rev)`, for one cycle to each turn; or ask for `rps` or `rpm`",
                         as_factor(answer.span)));
    }
}

std::optional<Unit> neutral_rate_for(Context& context, const Argument& answer) {
    const Scalar& scalar = *answer.value.as<Scalar>();
    const Turning turning = turning_of(context, scalar);
    const Dimension dimension = context.inference.settle(scalar.dim);
    if (!is_rate(dimension) || (turning.cycles <= 0 && !turning.is_angular)) {
        return std::nullopt;
    }
    const Flavour usual = context.out.style.choose(dimension, scalar.tone.flavour).flavour;
    const bool misleads = turning.cycles > 0 ? is_rotation(usual) : usual == Flavour::cycles;
    return misleads ? std::optional(Unit{"1/s", 1, dimension}) : std::nullopt;
}

} // namespace mech
