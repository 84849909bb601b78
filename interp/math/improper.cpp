// Beside a strong singularity, such as that of x^-0.99, most of the area lies closer to the end than any node can come.
// With x = end + exp(-s), the integrand becomes one that decays in s, and the rest of its area follows from how fast.
#include "math/improper.hpp"

#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/interval.hpp"
#include "math/rewrite.hpp"
#include "math/tanh_sinh.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr double full_bits = 80;
constexpr double rough_bits = 40;

class Tail {
public:
    Tail(Expr decaying, SymbolId s)
        : height_(std::move(decaying)), slope_(differentiate(height_, s)), curvature_(differentiate(slope_, s)) {}

    struct Forecast {
        Number height;
        std::optional<Number> area; ///< Nothing if it diverges.
    };

    /// With the length of decay l = -g/g', the area beyond s is g l/(1 - l'). That is exact for every exponential and
    /// every power of s, and so for x^-p and for 1/(x ln(x)^k). Nothing where too few digits are left.
    [[nodiscard]] std::optional<Forecast> beyond(const Number& s) const {
        const auto height = try_evaluate_at(height_, s, Care::rough);
        const auto slope = try_evaluate_at(slope_, s, Care::rough);
        const auto curvature = try_evaluate_at(curvature_, s, Care::rough);
        constexpr int least_digits = 15;
        if (!height || !slope || !curvature || height->is_zero() || height->reliable_digits() < least_digits) {
            return std::nullopt;
        }
        if (slope->sign() != -height->sign()) {
            return Forecast{*height};
        }
        const Number rest = (2 - *height * *curvature / (*slope * *slope)).midpoint();
        if (rest < Number::ratio(1, 1'000'000)) {
            return Forecast{*height};
        }
        return Forecast{*height, (-*height * *height / *slope / rest).midpoint()};
    }

    /// In stretches that grow, since its features are no wider than their distance.
    [[nodiscard]] Area between(Number from, const Number& to, const Number& least_scale, Care care) const {
        Area area;
        while (from < to) {
            const Number next = std::min(to, from + std::max(abs(from), Number(8)) * 3);
            TanhSinh rule(height_, from, next, Care::rough);
            rule.converge(care == Care::full ? -full_bits : -rough_bits, std::max(least_scale, area.scale));
            area += {rule.value(), rule.error(), rule.scale()};
            from = next;
        }
        return area;
    }

private:
    Expr height_;
    Expr slope_;
    Expr curvature_;
};

/// The forecast from half as deep shows how far this one can be trusted. Nothing if that depth is out of reach.
std::optional<Area> area_by_forecast(const Tail& tail, const Number& start, const Number& depth, Care care) {
    const Number shallow = depth / 2;
    const auto early = shallow > start ? tail.beyond(shallow) : std::nullopt;
    const auto late = early ? tail.beyond(depth) : std::nullopt;
    if (!late || !early->area || !late->area) {
        return std::nullopt;
    }
    Area area = tail.between(start, shallow, {}, care);
    const Area further = tail.between(shallow, depth, area.scale, care);
    area += further;
    area += {*late->area, abs((*early->area - further.value - *late->area).midpoint()), abs(*late->area)};
    return area;
}

/// As seen from the deepest place that has digits left, since x^-0.999 ln(x) goes on growing for a long way.
bool diverges(const Tail& tail, const Number& start) {
    for (const int depth : {20'000, 2000, 120, 80, 60}) {
        const Number shallow = std::max(Number(depth / 2), start);
        const auto early = shallow < depth ? tail.beyond(shallow) : std::nullopt;
        if (const auto late = early ? tail.beyond(depth) : std::nullopt) {
            return !early->area && !late->area && late->height / early->height > Number::ratio(1, 4);
        }
    }
    return false;
}

} // namespace

Area& Area::operator+=(const Area& other) {
    return *this = {(value + other.value).midpoint(), error + other.error, scale + other.scale};
}

double Area::bits() const {
    return error.is_zero() ? infinity : scale.log2_size() - error.log2_size();
}

Area area_beside(const Expr& integrand, SymbolId x, const Number& end, const Number& inner, Care care,
                 const Number& whole) {
    const double wanted = care == Care::full ? full_bits : rough_bits;
    TanhSinh rule(integrand, std::min(end, inner), std::max(end, inner), care);
    constexpr int last_level = 6;
    rule.converge(-3 * wanted, whole, care == Care::full ? last_level : last_level - 2);
    Area plain{rule.value(), rule.error(), rule.scale()};
    if (Area{{}, plain.error, std::max(plain.scale, whole)}.bits() >= wanted) {
        return plain;
    }
    const Expr distance = exp(-Expr::symbol(x));
    const Tail tail(substitute(integrand, x, end + (inner - end).sign() * distance) * distance, x);
    const Number start = -log(abs(inner - end)).midpoint();
    if (diverges(tail, start)) {
        throw DomainError("the integral does not converge");
    }
    Area best = plain;
    // Only where the end cancels exactly can the deepest be reached; elsewhere digits are lost on the way down.
    for (const int depth : {120, 80, 2000, 20'000}) {
        if (const auto area = best.bits() < wanted ? area_by_forecast(tail, start, depth, care) : std::nullopt) {
            best = area->bits() > best.bits() ? *area : best;
        }
    }
    if (best.bits() >= rough_bits / 2) {
        return best;
    }
    throw LimitError("mech cannot tell whether this integral converges");
}

} // namespace mech
