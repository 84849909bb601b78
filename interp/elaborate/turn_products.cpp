// The products of handbooks that count turns, cycles or degrees, where mech counts radians.
#include "elaborate/turns.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <numbers>

namespace mech {
namespace {

using std::numbers::pi;

/// Loops repeat a product; its first turns say all there is to say.
constexpr std::size_t most_judged = 20'000;
/// A plain number this large beside a number of turns is a life in cycles.
constexpr double least_life = 10'000;
/// A sprocket has at least this many teeth; a smaller whole number is more likely a ratio.
constexpr double fewest_teeth = 9;

bool is_near(double value, double target) {
    constexpr double rounding = 0.003;
    return std::abs(value / target - 1) < rounding;
}

/// 60 / 2 pi, with the factors that take kW, hp, PS, inches and feet along.
bool converts_rpm(double value) {
    constexpr std::array constants{9.5493, 9549.3, 9.5493e6, 63025.0, 5252.1,  7023.5,
                                   7162.0, 716.2,  71620.0,  973.8,   pi / 30, pi / 12};
    return std::any_of(constants.begin(), constants.end(), [&](double constant) { return is_near(value, constant); });
}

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

bool names_radius(std::string_view name) {
    return has_letter(name, "rR") || has_any(name, {"radius", "arm"});
}

bool names_diameter(std::string_view name) {
    return has_letter(name, "dD") || has_any(name, {"diam"});
}

bool names_advance(std::string_view name) {
    return (has_letter(name, "p") || has_any(name, {"pitch", "lead", "feed", "stroke", "circumference"})) &&
           !names_radius(name) && !names_diameter(name) && name.find_first_of("*/+-") == std::string_view::npos;
}

struct Slip {
    std::string message;
    std::string hint;
};

class Product {
public:
    Product(const Context& context, const std::vector<Factor>& factors, const Dim& dim)
        : context_(context), factors_(factors), dimension_(context.inference.settle(dim)) {
        for (const Factor& factor : factors) {
            const Turning turning = turning_of(context, factor.scalar);
            const Dimension own = dimension_of(factor);
            const bool is_angle = own.is_plain() && counts_radians(context, factor.scalar);
            const bool is_speed = is_rate(own) && (turning.turns > 0 || is_asked_in_turns(factor));
            pi_power_ += factor.exponent * turning.pi_power;
            cycles_ += factor.exponent * turning.cycles;
            speeds_ += is_speed ? factor.exponent : 0;
            turns_ += factor.exponent * (is_speed ? 1 : turning.turns);
            angles_ += is_angle && turning.turns == 0 ? factor.exponent : 0;
            radian_rates_ += is_rate(own) && counts_radians(context, factor.scalar) ? factor.exponent : 0;
            dimensioned_ += own.is_plain() ? 0 : 1;
            has_power_ = has_power_ || turning.has_power;
            speed_ = is_speed ? &factor : speed_;
            frequency_ = turning.cycles != 0 ? &factor : frequency_;
        }
    }

    [[nodiscard]] Turning turning() const {
        Turning result;
        const auto small = [](int power) { return static_cast<std::int8_t>(std::clamp(power, -9, 9)); };
        const bool is_of_time = dimension_.exponents[0].is_zero() && dimension_.exponents[1].is_zero();
        const bool is_converted = pi_power_ != 0 || turns_ != 0 || angles_ != 0;
        result.has_power = has_power_;
        result.turns = small(pi_power_ * turns_ < 0 ? 0 : turns_);
        // The pi of `p * pi * d * L` belongs to an area.
        result.pi_power = small(dimensioned_ <= 1 && speeds_ == 0 && !is_rate(dimension_) ? pi_power_ : 0);
        result.cycles = small(is_of_time && !is_converted ? cycles_ : 0);
        result.is_count = is_count();
        result.is_advance = dimension_ == dimensions::length() && !is_converted && advance(1) != nullptr;
        result.is_degree_count = dimension_.is_plain() && angles_ == 1 && is_near(bare_factor(), 180 / pi);
        result.in_degrees = angles_ == 1 && any([](const Factor& f) { return f.scalar.tone.turning.in_degrees; });
        if (is_rate(dimension_) && counts_cycles()) {
            result.cycles = 1;
        } else if (is_of_time && cycles_ == 1 && is_converted) {
            result.is_angular = true;
        }
        return result;
    }

    /// Whether dimensions and unknowns that are settled later could make a slip of it.
    [[nodiscard]] bool may_slip() const {
        return turns_ != 0 || cycles_ != 0 || angles_ != 0 || any([&](const Factor& f) {
                   const Expr& value = f.scalar.value;
                   return value.is(Op::symbol) && !context_.system.symbols[value.id()].definition &&
                          (!f.scalar.dim.is_known() || is_rate(f.scalar.dim.known));
               });
    }

    /// The factor, such as `(1 rev)` or `2 * pi`, that turns radians into turns or back.
    [[nodiscard]] const Factor* converter() const {
        return find([&](const Factor& f) {
            const Turning& turning = f.scalar.tone.turning;
            return dimension_of(f).is_plain() && (turning.pi_power != 0 || turning.turns != 0);
        });
    }

    [[nodiscard]] std::optional<Slip> slip() const {
        for (const auto look : {&Product::turns_twice, &Product::handbook_constant, &Product::life,
                                &Product::amount_per_turn, &Product::cycles_as_radians, &Product::degrees_twice}) {
            if (auto found = (this->*look)()) {
                return found;
            }
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] Dimension dimension_of(const Factor& factor) const {
        return context_.inference.settle(factor.scalar.dim);
    }
    [[nodiscard]] bool is_asked_in_turns(const Factor& factor) const {
        return factor.scalar.value.is(Op::symbol) && context_.rates.asked_in_turns.contains(factor.scalar.value.id());
    }
    [[nodiscard]] double count(const Factor& factor) const { return count_of(context_, factor.scalar).value_or(0); }

    template <typename Test>
    [[nodiscard]] const Factor* find(const Test& test) const {
        const auto found = std::find_if(factors_.begin(), factors_.end(), test);
        return found != factors_.end() ? &*found : nullptr;
    }
    template <typename Test>
    [[nodiscard]] bool any(const Test& test) const {
        return find(test) != nullptr;
    }
    [[nodiscard]] const Factor* factor_of(const Dimension& dimension, int exponent = 1) const {
        return find([&](const Factor& f) { return f.exponent == exponent && dimension_of(f) == dimension; });
    }

    /// The product of its bare numbers.
    [[nodiscard]] double bare_factor() const {
        double product = 1;
        for (const Factor& factor : factors_) {
            product *= count(factor) != 0 ? std::pow(count(factor), factor.exponent) : 1;
        }
        return product;
    }
    [[nodiscard]] bool halves() const {
        return any([&](const Factor& f) { return count(f) == (f.exponent > 0 ? 0.5 : 2); });
    }

    [[nodiscard]] bool is_count() const {
        if (!dimension_.is_plain() || turns_ != 0 || angles_ != 0) {
            return false;
        }
        const bool is_way_over_circumference = dimensioned_ == 2 && pi_power_ == -1 && !has_power_;
        return is_way_over_circumference || !any([](const Factor& f) { return !f.scalar.tone.turning.is_count; }) ||
               any([&](const Factor& f) { return f.exponent > 0 && count(f) >= least_life; });
    }

    /// The length that is gone in one turn, like a pitch; half of a stroke is a radius.
    [[nodiscard]] const Factor* advance(int exponent) const {
        const Factor* length = factor_of(dimensions::length(), exponent);
        const bool is_advance = length != nullptr && turning_of(context_, length->scalar).turns == 0 &&
                                (length->scalar.tone.turning.is_advance || names_advance(length->span.text()));
        return is_advance && !halves() ? length : nullptr;
    }

    /// `omega / (2 * pi)`, `n / (1 rev)`, `v / (pi * d)`, `v / lead`, `1 / period`
    [[nodiscard]] bool counts_cycles() const {
        const Factor* converted = converter();
        if (dimensioned_ == 1 && cycles_ == 0 && factor_of(dimension_) != nullptr) {
            const int own_turns = speeds_;
            return converted != nullptr && angles_ == 0 && pi_power_ + turns_ - own_turns == -1;
        }
        if (turns_ != 0 || angles_ != 0) {
            return false;
        }
        if (dimensioned_ == 2 && factor_of(dimensions::speed()) != nullptr) {
            return (pi_power_ == -1 && !has_power_) || (pi_power_ == 0 && advance(-1) != nullptr);
        }
        const Factor* time = factor_of(dimensions::time(), -1);
        return factors_.size() == 2 && time != nullptr && time != factors_.data() && pi_power_ == 0 &&
               (count(factors_[0]) == 1 ||
                (count(factors_[0]) > 0 && time->span.text().find("min") != std::string_view::npos));
    }

    [[nodiscard]] std::string in_turns() const {
        return fmt::format("write `({} / (1 rev))` for `{}`, to count turns", speed_->span.quoted(),
                           speed_->span.quoted());
    }

    /// `pi * d * n`, `2 * pi * n * T`
    [[nodiscard]] std::optional<Slip> turns_twice() const {
        if (speeds_ * turns_ <= 0 || speeds_ * pi_power_ <= 0 || has_power_) {
            return std::nullopt;
        }
        return Slip{fmt::format("this is 2 pi too {}: a speed in rpm already counts 2 pi radians to the turn",
                                speeds_ > 0 ? "large" : "small"),
                    in_turns() + "; or write v = omega * r and P = T * omega"};
    }

    /// `9550 * P / n`
    [[nodiscard]] std::optional<Slip> handbook_constant() const {
        const Factor* constant =
            speeds_ != 0 && speeds_ == turns_ ? find([&](const Factor& f) { return converts_rpm(count(f)); }) : nullptr;
        // 0.105 and 0.262 multiply a speed, and the others divide it.
        if (constant == nullptr || (count(*constant) < 1) != (constant->exponent * speeds_ > 0)) {
            return std::nullopt;
        }
        return Slip{fmt::format("`{}` converts from rpm, which the unit does already", constant->span.quoted()),
                    fmt::format("write `1` for `{}`: P = T * omega and v = omega * r hold in any units",
                                constant->span.quoted())};
    }

    /// `500e6 / n`, `n * t / 1e6`
    [[nodiscard]] std::optional<Slip> life() const {
        if (pi_power_ * turns_ < 0 || angles_ != 0 || std::abs(turns_) != 1) {
            return std::nullopt;
        }
        const Factor* life = find([&](const Factor& f) { return f.exponent == -turns_ && count(f) >= least_life; });
        const bool is_time_of_count =
            speeds_ == -1 && dimensioned_ == 1 &&
            (life != nullptr || !any([&](const Factor& f) { return &f != speed_ && !f.scalar.tone.turning.is_count; }));
        if (is_time_of_count) {
            return Slip{"this is the time for that many radians, not for that many turns", in_turns()};
        }
        if (life != nullptr && dimension_.is_plain()) {
            return Slip{fmt::format("`{}` is taken as radians here, beside a number of turns", life->span.quoted()),
                        fmt::format("write `({0} * 1 rev)` for `{0}`", life->span.quoted())};
        }
        return std::nullopt;
    }

    /// A whole number of teeth times a length that is not called a radius.
    [[nodiscard]] const Factor* pitch_of_teeth() const {
        const Factor* teeth = factor_of({});
        const Factor* length = factor_of(dimensions::length());
        const bool is_chain = factors_.size() == 3 && teeth != nullptr && length != nullptr &&
                              count(*teeth) >= fewest_teeth && std::fmod(count(*teeth), 1) == 0 &&
                              !has_any(teeth->span.text(), {"ratio", "gear"}) && !has_letter(teeth->span.text(), "i") &&
                              !names_radius(length->span.text()) &&
                              length->span.text().find('/') == std::string_view::npos;
        return is_chain && turning_of(context_, length->scalar).pi_power == 0 ? length : nullptr;
    }

    /// `teeth * pitch * n`, `displacement * n`, `work * n`
    [[nodiscard]] std::optional<Slip> amount_per_turn() const {
        if (speeds_ != 1 || turns_ != 1 || pi_power_ != 0 || angles_ != 0) {
            return std::nullopt;
        }
        const Factor* amount = advance(1) != nullptr ? advance(1) : pitch_of_teeth();
        if (amount == nullptr && dimensioned_ == 2) {
            amount = find([&](const Factor& f) {
                const bool is_displacement = dimension_of(f) == dimensions::length().raised(3) &&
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
                    in_turns()};
    }

    /// `P / f`, `T * f`, `r * f`, `m * r * f^2`, `n / f`
    [[nodiscard]] std::optional<Slip> cycles_as_radians() const {
        if (cycles_ == 0 || pi_power_ != 0 || angles_ != 0 || turns_ != speeds_) {
            return std::nullopt;
        }
        const Dimension power = dimensions::moment() / dimensions::time();
        const Factor* moment = factor_of(dimensions::moment());
        const Factor* length = factor_of(dimensions::length());
        const bool is_torque = moment != nullptr && moment->scalar.tone.flavour != Flavour::energy &&
                               !has_letter(moment->span.text(), "EUW") &&
                               !has_any(moment->span.text(), {"work", "energy"});
        const bool has_radius = length != nullptr && (names_radius(length->span.text()) ||
                                                      (names_diameter(length->span.text()) && halves()));
        const bool has_inertia = factor_of(dimensions::mass()) != nullptr ||
                                 factor_of(dimensions::mass() * dimensions::length().raised(2)) != nullptr;
        const bool gives_torque =
            factor_of(power) != nullptr && !context_.rates.shows_energy && dimension_ != dimensions::mass();
        const bool is_slip = (cycles_ == -1 && gives_torque) || (cycles_ == 1 && (is_torque || has_radius)) ||
                             (cycles_ == 2 && (has_radius || has_inertia)) || cycles_ * radian_rates_ < 0;
        if (!is_slip) {
            return std::nullopt;
        }
        const std::string rate = frequency_->span.quoted();
        return Slip{fmt::format("`{}` counts cycles, and is taken here for radians: this is off by 2 pi", rate),
                    fmt::format("write `({0} * {1})` for `{0}`, or give the speed in `rpm` or `rps`", rate,
                                std::abs(cycles_) == 2 ? "1 rev^2" : "1 rev")};
    }

    /// `a * pi / 180`, `pi * d * a / 360`
    [[nodiscard]] std::optional<Slip> degrees_twice() const {
        const auto converts = [&](const Factor& f) {
            const double value = count(f) != 0 ? std::pow(count(f), f.exponent) : 0;
            return value == 1.0 / 180 || value == 1.0 / 360 || is_near(value, pi / 180) || is_near(value, pi / 360);
        };
        const Factor* angle = find([&](const Factor& f) {
            return f.exponent > 0 && f.scalar.tone.flavour == Flavour::angle && dimension_of(f).is_plain() &&
                   !f.scalar.tone.turning.is_degree_count;
        });
        if (angles_ != 1 || angle == nullptr || !any(converts)) {
            return std::nullopt;
        }
        return Slip{fmt::format("`{}` is an angle, in radians already, and is converted here from degrees again",
                                angle->span.quoted()),
                    fmt::format("write `({0} / (1 deg))` for `{0}`, to count degrees; or leave out the conversion",
                                angle->span.quoted())};
    }

    const Context& context_;
    const std::vector<Factor>& factors_;
    Dimension dimension_;
    // The powers of each in the whole.
    int pi_power_ = 0;
    int turns_ = 0;
    int cycles_ = 0;
    int speeds_ = 0;       ///< Rates in turns.
    int radian_rates_ = 0; ///< Those, and rates in radians.
    int angles_ = 0;       ///< Other than numbers of turns.
    int dimensioned_ = 0;  ///< How many factors are not plain numbers.
    bool has_power_ = false;
    const Factor* speed_ = nullptr;
    const Factor* frequency_ = nullptr;
};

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

} // namespace

Turning turning_of_product(Context& context, const std::vector<Factor>& factors, const Dim& dim, const Span& span) {
    const Product product(context, factors, dim);
    if (!span.in_script() || context.after_statements.size() + context.rates.conversions.size() > most_judged) {
        return product.turning();
    }
    if (const Factor* converter = product.converter(); converter != nullptr && converter->exponent < 0) {
        context.rates.conversions.emplace_back(span, converter->span);
    }
    if (product.may_slip()) {
        context.after_statements.emplace_back([&context, factors, dim, span] {
            if (auto slip = Product(context, factors, dim).slip(); slip && !is_put_right(context, span)) {
                context.report({Code::suspicious_angle, span, std::move(slip->message), {std::move(slip->hint)}}, {});
            }
        });
    }
    return product.turning();
}

} // namespace mech
