// Each function f(u) is built up a coefficient at a time from its differential equation, f' = g u'.
#include "math/series.hpp"

#include "math/primitive.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

constexpr Interval zero{0, 0};
constexpr Interval one{1, 1};
constexpr std::size_t steps_per_product = 25;

Interval whole(std::size_t n) {
    return {static_cast<double>(n), static_cast<double>(n)};
}

Interval at(const Series& series, std::size_t k) {
    return k < series.size() ? series[k] : zero;
}

Series added(const Series& a, const Series& b) {
    Series total = a.size() < b.size() ? b : a;
    for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) {
        total[k] = a[k] + b[k];
    }
    return total;
}

Interval product_term(const Series& a, const Series& b, std::size_t k) {
    Interval total = zero;
    const std::size_t first = k < b.size() ? 0 : k + 1 - b.size();
    const std::size_t end = std::min(k + 1, a.size());
    Allowance::spend(steps_per_product * (end - std::min(first, end)));
    for (std::size_t j = first; j < end; ++j) {
        total = total + a[j] * b[k - j];
    }
    return total;
}

Series multiplied(const Series& a, const Series& b, std::size_t order) {
    Series result(std::min(a.size() + b.size() - 1, order + 1));
    for (std::size_t k = 0; k < result.size(); ++k) {
        result[k] = product_term(a, b, k);
    }
    return result;
}

Series derivative(const Series& u) {
    Series slope(std::max<std::size_t>(u.size() - 1, 1));
    for (std::size_t k = 0; k < slope.size(); ++k) {
        slope[k] = whole(k + 1) * at(u, k + 1);
    }
    return slope;
}

/// The series that starts at `value`, and whose derivative is the product of the two.
Series integrated(const Interval& value, const Series& a, const Series& b, std::size_t order) {
    Series result{value};
    for (std::size_t k = 1; k <= order; ++k) {
        result.push_back(product_term(a, b, k - 1) / whole(k));
    }
    return result;
}

Series raised(const Series& u, const Interval& exponent, std::size_t order) {
    const double n = exponent.low;
    Series result{interval_power(u[0], exponent)};
    if (n == exponent.high && n == std::floor(n) && n > 1 && n < 0x1p53) {
        // By products, which a base that holds zero does not trouble.
        const Interval tight = result[0];
        const Series half = n < 4 ? u : raised(u, {std::floor(n / 2), std::floor(n / 2)}, order);
        result = multiplied(half, half, order);
        result = std::fmod(n, 2) == 0 ? result : multiplied(result, u, order);
        result[0] = tight;
        return result;
    }
    for (std::size_t k = 1; k <= order; ++k) {
        Interval total = zero;
        Allowance::spend(3 * steps_per_product * std::min(k, u.size()));
        for (std::size_t j = 1; j <= k && j < u.size(); ++j) {
            total = total + (exponent * whole(j) - whole(k - j)) * u[j] * result[k - j];
        }
        result.push_back(total / (whole(k) * u[0]));
    }
    return result;
}

Series inverse(const Series& u, std::size_t order) {
    return raised(u, {-1, -1}, order);
}

/// c + sign u^2
Series with_square(const Series& c, double sign, const Series& u, std::size_t order) {
    return added(c, multiplied({{sign, sign}}, raised(u, {2, 2}, order), order));
}

Series of_polar_angle(const Interval& value, const Series& y, const Series& x, std::size_t order) {
    const Series turning =
        added(multiplied(x, derivative(y), order), multiplied({{-1, -1}}, multiplied(y, derivative(x), order), order));
    return integrated(value, turning, inverse(with_square(raised(x, {2, 2}, order), 1, y, order), order), order);
}

Series of_function(Op op, const Series& u, const Series& other, std::size_t order) {
    const Interval value = interval_function(op, u[0], other[0]);
    if (const Primitive* function = primitive_of(op)) {
        return function->series({value, u, order});
    }
    if (op == Op::atan2) {
        return of_polar_angle(value, u, other, order);
    }
    Series rough(order + 1);
    rough[0] = value;
    return rough;
}

} // namespace

Series Expansion::with_partner(const Interval& partner, double sign) const {
    const Series slope = derivative(u);
    Series f{value};
    Series g{partner};
    for (std::size_t k = 1; k <= order; ++k) {
        f.push_back(product_term(slope, g, k - 1) / whole(k));
        g.push_back(Interval{sign, sign} * product_term(slope, f, k - 1) / whole(k));
    }
    return f;
}

Series Expansion::as_tangent(const Interval& cosine, double sign) const {
    const Series slope = derivative(u);
    Series f{value};
    // Where tanh is all but 1, 1 - tanh^2 would be nothing but rounding.
    Series g{interval_power(cosine, {-2, -2})};
    for (std::size_t k = 1; k <= order; ++k) {
        f.push_back(product_term(slope, g, k - 1) / whole(k));
        g.push_back(Interval{sign, sign} * product_term(f, f, k));
    }
    return f;
}

Series Expansion::with_slope_over(const Series& divisor) const {
    return integrated(value, derivative(u), inverse(divisor, order), order);
}

Series Expansion::with_slope_over_root(double sign, const Series& radicand) const {
    return integrated(value, derivative(u), multiplied({{sign, sign}}, raised(radicand, {-0.5, -0.5}, order), order),
                      order);
}

Series Expansion::as_odd_root(std::size_t degree) const {
    const Series sign{u[0].high < 0 ? zero - one : one};
    Series root = multiplied(sign, raised(multiplied(sign, u, order), one / whole(degree), order), order);
    root[0] = value;
    return root;
}

Series Expansion::quadratic(double constant, double sign) const {
    return with_square({{constant, constant}}, sign, u, order);
}

Series series_of(Op op, const Series& a, const Series& b, std::size_t order) {
    Allowance::spend(60);
    if (op == Op::sum) {
        return added(a, b);
    }
    if (op == Op::product) {
        return multiplied(a, b, order);
    }
    if (op != Op::power) {
        return of_function(op, a, b, order);
    }
    if (b.size() == 1) {
        return raised(a, b[0], order);
    }
    const Series exponent = multiplied(b, of_function(Op::ln, a, a, order), order);
    return of_function(Op::exp, exponent, exponent, order);
}

} // namespace mech
