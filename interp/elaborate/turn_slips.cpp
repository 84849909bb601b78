// The products of handbooks that count turns, cycles or degrees, where mech counts radians.
#include "elaborate/turn_factors.hpp"

#include <cmath>
#include <fmt/format.h>
#include <numbers>

namespace mech {
namespace {

using std::numbers::pi;

/// Loops repeat a product; its first turns say all there is to say.
constexpr std::size_t most_judged = 20'000;
/// A sprocket has at least this many teeth; a smaller whole number is more likely a ratio.
constexpr double fewest_teeth = 9;

struct Slip {
    std::string message;
    std::string hint;
    /// The number that the hint takes out, if it does.
    const Factor* constant = nullptr;
};
using Finding = std::optional<Slip>;

std::string count_turns(const TurnFactors& p) {
    return fmt::format("write `({0} / (1 rev))` for `{0}`, to count turns", p.speed->span.quoted());
}

Slip needless_constant(const Factor& constant, std::string_view job) {
    return {fmt::format("`{}` converts {}, which the unit does already", constant.span.quoted(), job),
            fmt::format("write `1` for `{}`: a formula holds in any units", constant.span.quoted()), &constant};
}

/// `pi * d * n`, `2 * pi * n * T`
Finding turns_twice(const TurnFactors& p) {
    if (p.speeds * p.turns <= 0 || p.speeds * p.pi_power <= 0 || p.angles != 0) {
        return std::nullopt;
    }
    // Beside a stress, a viscosity or a density, the pi is that of an area.
    if (p.has_power ||
        p.any([&](const Factor& f) { return p.dimension_of(f).exponent(BaseDimension::length).numerator() < 0; })) {
        return std::nullopt;
    }
    return Slip{fmt::format("this is 2 pi too {}: a speed in rpm already counts 2 pi radians to the turn",
                            p.speeds > 0 ? "large" : "small"),
                count_turns(p) + "; or write v = omega * r and P = T * omega"};
}

/// `9550 * P / n`
Finding handbook_constant(const TurnFactors& p) {
    const Factor* constant = p.speeds != 0 && p.speeds == p.turns ? p.rpm_constant() : nullptr;
    // 0.105 and 0.262 multiply a speed, and the others divide it.
    if (constant == nullptr || (p.count(*constant) < 1) != (constant->exponent * p.speeds > 0)) {
        return std::nullopt;
    }
    if (is_near(p.count(*constant), pi / 12)) {
        return Slip{
            needless_constant(*constant, "from rpm").message,
            fmt::format("write `0.5` for `{}`: the speed is omega * d / 2 in any units", constant->span.quoted()),
            constant};
    }
    return needless_constant(*constant, "from rpm");
}

/// `500e6 / n`, `n * t / 1e6`
Finding life_in_radians(const TurnFactors& p) {
    if (p.pi_power * p.turns < 0 || p.angles != 0 || std::abs(p.turns) != 1) {
        return std::nullopt;
    }
    const Factor* life = p.find([&](const Factor& f) { return f.exponent == -p.turns && p.count(f) >= least_life; });
    const bool has_only_counts =
        !p.any([&](const Factor& f) { return &f != p.speed && !f.scalar.tone.turning.is_count; });
    if (p.speeds == -1 && p.dimensioned == 1 && (life != nullptr || has_only_counts)) {
        return Slip{"this is the time for that many radians, not for that many turns", count_turns(p)};
    }
    if (life != nullptr && p.dimension.is_plain() && p.dimensioned <= 2) {
        return Slip{fmt::format("`{}` is taken as radians here, beside a number of turns", life->span.quoted()),
                    fmt::format("write `({0} * 1 rev)` for `{0}`", life->span.quoted())};
    }
    return std::nullopt;
}

/// The length that a whole number of teeth multiplies, unless it is called a radius.
const Factor* pitch_of_teeth(const TurnFactors& p) {
    const Factor* teeth = p.factor_of({});
    const Factor* length = p.factor_of(dimensions::length());
    if (p.factors.size() != 3 || teeth == nullptr || length == nullptr) {
        return nullptr;
    }
    const bool is_teeth =
        p.count(*teeth) >= fewest_teeth && std::fmod(p.count(*teeth), 1) == 0 && !names_ratio(teeth->span.text());
    const bool may_be_pitch =
        !names_radius(length->span.text()) && length->span.text().find('/') == std::string_view::npos;
    return is_teeth && may_be_pitch ? length : nullptr;
}

/// `teeth * pitch * n`, `displacement * n`, `work * n`
Finding amount_per_turn(const TurnFactors& p) {
    if (p.speeds != 1 || p.turns != 1 || p.pi_power != 0 || p.angles != 0) {
        return std::nullopt;
    }
    const Factor* amount = p.advance(1) != nullptr ? p.advance(1) : pitch_of_teeth(p);
    if (amount == nullptr && p.dimensioned == 2) {
        amount = p.find([&](const Factor& f) {
            const bool is_displacement = p.dimension_of(f) == dimensions::length().raised(3) &&
                                         !names_radius(f.span.text()) &&
                                         f.span.text().find('*') == std::string_view::npos;
            return f.exponent > 0 && (f.scalar.tone.flavour == Flavour::energy || is_displacement);
        });
    }
    if (amount == nullptr) {
        return std::nullopt;
    }
    return Slip{fmt::format("`{}` is taken for each radian here, so if it is for each turn this is 2 pi too large",
                            amount->span.quoted()),
                count_turns(p)};
}

/// `P / f`, `T * f`, `r * f`, `m * r * f^2`, `n / f`
Finding cycles_as_radians(const TurnFactors& p) {
    if (p.cycles == 0 || p.pi_power != 0 || p.angles != 0 || p.turns != p.speeds) {
        return std::nullopt;
    }
    const bool gives_torque =
        p.factor_of(dimensions::moment() / dimensions::time()) != nullptr && !p.context.rates.shows_energy;
    const bool has_inertia = p.factor_of(dimensions::mass()) != nullptr ||
                             p.factor_of(dimensions::mass() * dimensions::length().raised(2)) != nullptr;
    const bool is_slip = (p.cycles == -1 && gives_torque) || (p.cycles == 1 && (p.has_torque(1) || p.has_radius(1))) ||
                         (p.cycles == 2 && (p.has_radius(1) || has_inertia)) || p.cycles * p.radian_rates < 0;
    if (!is_slip) {
        return std::nullopt;
    }
    const std::string rate = p.frequency->span.quoted();
    return Slip{fmt::format("`{}` counts cycles, and is taken here for radians: this is off by 2 pi", rate),
                fmt::format("write `({0} * {1})` for `{0}`, or give the speed in `rpm` or `rps`", rate,
                            turning_of(p.context, p.frequency->scalar).cycles == 2 ? "1 rev^2" : "1 rev")};
}

/// `2 * pi * n / 60` and `60 * P / (2 * pi * n)`, with `n` in min^-1
Finding minutes_twice(const TurnFactors& p) {
    const Factor* sixty = p.sixty();
    const Factor* rate = p.pi_power * p.cycles > 0 ? p.frequency : p.find([&](const Factor& f) {
        return f.scalar.tone.turning.is_angular && f.span.text().find("pi") != std::string_view::npos &&
               is_rate(p.dimension_of(f));
    });
    if (sixty == nullptr || rate == nullptr || sixty->exponent == rate->exponent) {
        return std::nullopt;
    }
    if (p.count(*sixty) == 30) {
        return Slip{needless_constant(*sixty, "from minutes").message,
                    "write `0.5` for `30`: a formula holds in any units", sixty};
    }
    return needless_constant(*sixty, "from minutes");
}

/// `a * pi / 180`, `pi * d * a / 360`
Finding degrees_twice(const TurnFactors& p) {
    const auto converts = [&](const Factor& f) {
        const double value = p.count(f) != 0 ? std::pow(p.count(f), f.exponent) : 0;
        return value == 1.0 / 180 || value == 1.0 / 360 || is_near(value, pi / 180) || is_near(value, pi / 360);
    };
    const Factor* angle = p.find([&](const Factor& f) {
        return f.exponent > 0 && f.scalar.tone.flavour == Flavour::angle && p.dimension_of(f).is_plain();
    });
    if (p.angles != 1 || angle == nullptr || !p.any(converts)) {
        return std::nullopt;
    }
    return Slip{fmt::format("`{}` is an angle, in radians already, and is converted here from degrees again",
                            angle->span.quoted()),
                fmt::format("write `({0} / (1 deg))` for `{0}`, to count degrees; or leave out the conversion",
                            angle->span.quoted())};
}

bool holds(const Span& outer, const Span& inner) {
    return outer.source == inner.source && outer.begin <= inner.begin && inner.end <= outer.end;
}

/// `(pi * d * n) / (1 rev)`
bool is_put_right(const Context& context, const Span& span) {
    const auto& all = context.rates.conversions;
    return std::any_of(all.begin(), all.end(), [&](const auto& conversion) {
        const auto& [product, converter] = conversion;
        return holds(product, span) && !holds(span, converter) && !holds(converter, span);
    });
}

void judge(Context& context, const TurnFactors& product, const Span& span) {
    for (const auto rule : {turns_twice, handbook_constant, life_in_radians, amount_per_turn, cycles_as_radians,
                            minutes_twice, degrees_twice}) {
        Finding slip = rule(product);
        if (!slip || is_put_right(context, span)) {
            continue;
        }
        Diagnostic warning{Code::suspicious_angle, span, std::move(slip->message), {std::move(slip->hint)}};
        // With the turns put right, a 60 that stays would make a wrong answer of which nothing warns.
        for (const auto& [whole, constant] : context.rates.unit_constants) {
            if (slip->constant == nullptr && rule != degrees_twice && warning.hints.size() == 1 &&
                (holds(whole, span) || holds(span, whole))) {
                warning.hints.push_back(fmt::format("write `{}` for `{}` too, if it only converts units",
                                                    constant.text() == "30" ? "0.5" : "1", constant.quoted()));
            }
        }
        context.report(std::move(warning), {});
        return;
    }
}

} // namespace

void watch_product(Context& context, const TurnFactors& product, const Dim& dim, const Span& span) {
    Rates& rates = context.rates;
    if (!span.in_script() ||
        context.after_statements.size() + rates.conversions.size() + rates.unit_constants.size() > most_judged) {
        return;
    }
    if (const Factor* converter = product.converter(); converter != nullptr && converter->exponent < 0) {
        rates.conversions.emplace_back(span, converter->span);
    }
    // An unknown may yet turn out to be a speed.
    const bool may_slip = product.any([&](const Factor& f) {
        const Expr& value = f.scalar.value;
        const bool is_unknown = value.is(Op::symbol) && !context.system.symbols[value.id()].definition;
        return is_rate(product.dimension_of(f)) || (is_unknown && !f.scalar.dim.is_known());
    });
    if (!may_slip && product.turns == 0 && product.cycles == 0 && product.angles == 0) {
        return;
    }
    if (const Factor* constant = product.sixty() != nullptr ? product.sixty() : product.rpm_constant()) {
        rates.unit_constants.emplace_back(span, constant->span);
    }
    context.after_statements.emplace_back(
        [&context, factors = product.factors, dim, span] { judge(context, TurnFactors(context, factors, dim), span); });
}

} // namespace mech
