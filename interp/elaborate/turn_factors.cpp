#include "elaborate/turn_factors.hpp"

#include <cmath>
#include <numbers>

namespace mech {
namespace {

using std::numbers::pi;

bool has_any(std::string_view name, std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](std::string_view word) { return name.find(word) != std::string_view::npos; });
}

/// `r`, `R_2` and `d1` for their letters; not `rise`.
bool has_letter(std::string_view name, std::string_view letters) {
    name.remove_prefix(name.rfind('.') + 1);
    return !name.empty() && letters.find(name[0]) != std::string_view::npos &&
           (name.size() == 1 || name[1] == '_' || name[1] == '[' || (name[1] >= '0' && name[1] <= '9'));
}

bool names_diameter(std::string_view name) {
    return has_letter(name, "dD") || has_any(name, {"diam"});
}

bool names_advance(std::string_view name) {
    return (has_letter(name, "p") || has_any(name, {"pitch", "lead", "feed", "stroke", "circumference"})) &&
           !names_radius(name) && !names_diameter(name) && name.find_first_of("*/+-") == std::string_view::npos;
}

/// Plain numbers, rates and times.
bool is_of_time(const Dimension& dimension) {
    return dimension.is_power_of(BaseDimension::time);
}

/// `omega / (2 * pi)`, `n / (1 rev)`, `v / (pi * d)`, `P / (2 * pi * T)`, `v / lead`, `1 / period`
bool counts_cycles(const TurnFactors& p) {
    if (p.dimensioned == 1 && p.cycles == 0 && p.factor_of(p.dimension) != nullptr) {
        return p.converter() != nullptr && p.angles == 0 && p.pi_power + p.turns - p.speeds == -1;
    }
    if (p.turns != 0 || p.angles != 0) {
        return false;
    }
    if (p.dimensioned == 2 && (p.factor_of(dimensions::speed()) != nullptr || p.has_torque(-1))) {
        return (p.pi_power == -1 && !p.has_power) || (p.pi_power == 0 && p.advance(-1) != nullptr);
    }
    const Factor* time = p.factor_of(dimensions::time(), -1);
    if (p.factors.size() != 2 || time == nullptr || p.pi_power != 0) {
        return false;
    }
    const double count = p.count(p.factors[0]);
    return count == 1 || (count > 0 && has_any(time->span.text(), {"min"}));
}

void describe_rate(const TurnFactors& p, Turning& result) {
    const bool is_converted = p.pi_power != 0 || p.turns != 0 || p.angles != 0;
    if (counts_cycles(p)) {
        result.cycles = 1;
    } else if (p.cycles == 1 && is_converted) {
        result.is_angular = true;
    } else if (p.dimensioned == 2 && !is_converted && p.cycles == 0) {
        result.is_angular = p.has_torque(-1) || (p.has_radius(-1) && p.factor_of(dimensions::speed()) != nullptr);
    }
    // 30 / pi and 60 / (2 pi) are 9.55, and a motor of two poles turns at 120 f / 2.
    const bool has_minute = p.any([&](const Factor& f) {
        return f.exponent > 0 && (p.count(f) == 60 || p.count(f) == 120 || (p.count(f) == 30 && p.pi_power < 0));
    });
    const Factor* constant = p.rpm_constant();
    result.is_rpm_count = (result.cycles == 1 && has_minute) ||
                          (constant != nullptr && constant->exponent > 0 && p.count(*constant) > 1 && p.speeds == 0);
}

void describe_number(const TurnFactors& p, Turning& result) {
    if (p.angles == 1) {
        double bare = 1;
        for (const Factor& factor : p.factors) {
            bare *= p.count(factor) != 0 ? std::pow(p.count(factor), factor.exponent) : 1;
        }
        result.is_degree_count = is_near(bare, 180 / pi);
        result.in_degrees = p.any([](const Factor& f) { return f.scalar.tone.turning.in_degrees; });
    }
    if (p.turns == 0 && p.angles == 0) {
        result.is_turn_count =
            p.dimensioned == 2 && ((p.pi_power == -1 && !p.has_power) || (p.pi_power == 0 && p.advance(-1) != nullptr));
        result.is_count = result.is_turn_count ||
                          !p.any([](const Factor& f) { return !f.scalar.tone.turning.is_count; }) ||
                          p.any([&](const Factor& f) { return f.exponent > 0 && p.count(f) >= least_life; });
    }
    result.is_angular = p.cycles == 1 && result.cycles == 0;
}

} // namespace

bool is_near(double value, double target) {
    constexpr double rounding = 0.003;
    return std::abs(value / target - 1) < rounding;
}

bool names_radius(std::string_view name) {
    return has_letter(name, "rR") || has_any(name, {"radius", "arm"});
}

bool names_ratio(std::string_view name) {
    return has_letter(name, "i") || has_any(name, {"ratio", "gear"});
}

TurnFactors::TurnFactors(const Context& owner, const std::vector<Factor>& parts, const Dim& dim)
    : context(owner), factors(parts), dimension(owner.inference.settle(dim)) {
    for (const Factor& factor : factors) {
        const Turning turning = turning_of(context, factor.scalar);
        const Dimension own = dimension_of(factor);
        const Expr& value = factor.scalar.value;
        const bool is_asked_in_turns = value.is(Op::symbol) && context.rates.asked_in_turns.contains(value.id());
        const bool is_speed = is_rate(own) && (turning.turns > 0 || is_asked_in_turns);
        pi_power += factor.exponent * turning.pi_power;
        cycles += factor.exponent * turning.cycles;
        turns += factor.exponent * (is_speed ? 1 : turning.turns);
        speeds += is_speed ? factor.exponent : 0;
        if (counts_radians(context, factor.scalar)) {
            angles += own.is_plain() && turning.turns == 0 ? factor.exponent : 0;
            radian_rates += is_rate(own) ? factor.exponent : 0;
        }
        dimensioned += own.is_plain() ? 0 : 1;
        has_power = has_power || turning.has_power;
        speed = is_speed ? &factor : speed;
        frequency = turning.cycles != 0 ? &factor : frequency;
    }
}

const Factor* TurnFactors::factor_of(const Dimension& wanted, int exponent) const {
    return find([&](const Factor& f) { return f.exponent == exponent && dimension_of(f) == wanted; });
}

Dimension TurnFactors::dimension_of(const Factor& factor) const {
    const Dim& dim = factor.scalar.dim;
    return dim.is_known() && context.discoveries.has_units ? dim.known : context.inference.settle(dim);
}

double TurnFactors::count(const Factor& factor) const {
    return count_of(context, factor.scalar).value_or(0);
}

const Factor* TurnFactors::converter() const {
    return find([&](const Factor& f) {
        const Turning& turning = f.scalar.tone.turning;
        return (turning.pi_power != 0 || turning.turns != 0) && dimension_of(f).is_plain();
    });
}

const Factor* TurnFactors::rpm_constant() const {
    // 60 / 2 pi, alone and with the factors for kW, hp, PS and kgf; and its inverse, alone and for inches to feet.
    constexpr std::array constants{9.5493, 9549.3, 9.5493e6, 63025.0, 5252.1,  7023.5,
                                   7162.0, 716.2,  71620.0,  973.8,   pi / 30, pi / 12};
    return find([&](const Factor& f) {
        const double value = count(f);
        return std::any_of(constants.begin(), constants.end(),
                           [&](double constant) { return is_near(value, constant); });
    });
}

const Factor* TurnFactors::sixty() const {
    return find(
        [&](const Factor& f) { return count(f) == 60 || count(f) == 60'000 || (count(f) == 30 && pi_power != 0); });
}

bool TurnFactors::halves() const {
    return any([&](const Factor& f) { return count(f) == (f.exponent > 0 ? 0.5 : 2); });
}

const Factor* TurnFactors::advance(int exponent) const {
    const Factor* length = factor_of(dimensions::length(), exponent);
    if (length == nullptr || length->scalar.tone.turning.turns != 0) {
        return nullptr;
    }
    const std::string_view name = length->span.text();
    const bool is_made_so = length->scalar.tone.turning.is_advance && !names_radius(name) && !names_diameter(name);
    // Half of a stroke is a radius.
    return (is_made_so || names_advance(name)) && !halves() ? length : nullptr;
}

bool TurnFactors::has_radius(int exponent) const {
    const Factor* length = factor_of(dimensions::length(), exponent);
    return length != nullptr &&
           (names_radius(length->span.text()) || (exponent > 0 && names_diameter(length->span.text()) && halves()));
}

bool TurnFactors::has_torque(int exponent) const {
    const Factor* moment = factor_of(dimensions::moment(), exponent);
    return moment != nullptr && moment->scalar.tone.flavour != Flavour::energy &&
           !has_letter(moment->span.text(), "EUW") && !has_any(moment->span.text(), {"work", "energy"});
}

Turning turning_of_product(Context& context, const std::vector<Factor>& factors, const Dim& dim, const Span& span) {
    const TurnFactors p(context, factors, dim);
    watch_product(context, p, dim, span);

    const auto small = [](int power) { return static_cast<std::int8_t>(std::clamp(power, -9, 9)); };
    const bool is_converted = p.pi_power != 0 || p.turns != 0 || p.angles != 0;
    const bool is_all_of_time = !p.any([&](const Factor& f) { return !is_of_time(p.dimension_of(f)); });
    Turning result;
    result.has_power = p.has_power;
    result.holds_pi_squared = p.any([](const Factor& f) { return f.scalar.tone.turning.holds_pi_squared; });
    // A belt's speed counts no turns, though a lead of `5 mm / (1 rev)` does.
    if (p.pi_power * p.turns >= 0 && (is_all_of_time || (p.speeds == 0 && p.turns < 0))) {
        result.turns = small(p.turns);
    }
    // The pi of `p * pi * d * L` belongs to an area.
    if (p.dimensioned <= 1 && !is_rate(p.dimension)) {
        result.pi_power = small(p.pi_power);
    }
    if (is_of_time(p.dimension) && !is_converted) {
        result.cycles = small(p.cycles);
    }
    if (is_rate(p.dimension)) {
        describe_rate(p, result);
    } else if (p.dimension.is_plain()) {
        describe_number(p, result);
    } else if (p.dimension == dimensions::length() && !is_converted) {
        result.is_advance = p.advance(1) != nullptr && !p.any([](const Factor& f) { return f.exponent < 0; });
    }
    return result;
}

} // namespace mech
