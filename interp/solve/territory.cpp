#include "solve/territory.hpp"

#include "math/evaluate.hpp"
#include "math/piecewise.hpp"
#include "math/rewrite.hpp"
#include "math/segments.hpp"
#include "solve/state.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace mech {
namespace {

/// An exact number of a few digits keeps the arithmetic quick, and its odd last digit keeps it from being special.
Number short_fraction(double value, int digits = 5) {
    const int exponent = static_cast<int>(std::floor(std::log10(std::abs(value)))) + 1 - digits;
    return Number::integer(std::llround(value / std::pow(10.0, exponent)) | 1) * pow(10, exponent);
}

/// A short number near `value`, if there is one within the bounds.
Number shortened(const Number& value, const Bounds& bounds) {
    const double size = std::abs(value.to_double());
    if (size > 1e-200 && size < 1e200) {
        Number near = short_fraction(value.to_double());
        if (bounds.holds(near) && near != bounds.low && near != bounds.high) {
            return near;
        }
    }
    return value;
}

/// A few of the points: the first ones, and those whose signs are new.
std::vector<Assignment> varied(const std::vector<Assignment>& points) {
    constexpr std::size_t first_few = 3;
    constexpr std::size_t most = 8;
    std::vector<Assignment> chosen;
    std::set<std::vector<int>> seen;
    for (const Assignment& point : points) {
        std::vector<int> signs;
        std::transform(point.begin(), point.end(), std::back_inserter(signs),
                       [](const auto& entry) { return entry.second.sign(); });
        if ((seen.insert(signs).second || chosen.size() < first_few) &&
            chosen.size() < (point.size() == 1 ? 1 : most)) {
            chosen.push_back(point);
        }
    }
    return chosen;
}

Expr along(const Expr& e, SymbolId free, const Assignment& others) {
    const auto value_of = [&](SymbolId id) {
        return id != free && others.contains(id) ? std::optional<Expr>(others.at(id)) : std::nullopt;
    };
    return Substitution(value_of, Substitution::Constants::numeric)(e);
}

/// The roots and singular points of each decider along a line. Many bases give the same line.
using CutsByLine = std::unordered_map<Expr, std::vector<Number>, ExprHash>;

std::vector<Number> cuts_of(const Expr& line, SymbolId id, const Bounds& range) {
    constexpr std::size_t most_of_one = 6;
    std::vector<Number> cuts;
    try {
        for (Roots roots : {real_roots(line, id, range), singular_points(line, id, range)}) {
            roots.values.resize(std::min(roots.values.size(), most_of_one));
            cuts.insert(cuts.end(), roots.values.begin(), roots.values.end());
        }
    } catch (const LimitError&) {
        // The other lines may do better.
    }
    return cuts;
}

/// Where the deciders may change sign as one parameter moves.
std::vector<Number> cuts_along(const std::vector<Expr>& deciders, SymbolId id, const Assignment& base,
                               const Bounds& range, CutsByLine& known) {
    std::vector<Number> cuts;
    for (const Expr& decider : deciders) {
        if (!contains(decider, id) || has_binder(decider)) {
            continue;
        }
        const Expr line = along(decider, id, base);
        // Only a key: pi stands for a missing end.
        const Expr key = Expr::make(Op::all, {product(line.factors()), range.low ? Expr(*range.low) : Expr::pi(),
                                              range.high ? Expr(*range.high) : Expr::pi()});
        if (!known.contains(key)) {
            known.emplace(key, cuts_of(line, id, range));
        }
        cuts.insert(cuts.end(), known.at(key).begin(), known.at(key).end());
    }
    sort_distinct(cuts);
    return cuts;
}

} // namespace

std::optional<Number> value_at(const Expr& e, const Assignment& point) {
    try {
        return Evaluator([&](SymbolId id) { return point.at(id); })(e);
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return std::nullopt;
}

Territory Territory::with_sign(SymbolId id, int sign) const {
    Territory part = *this;
    part.limits_.push_back(is_positive(sign * Expr::symbol(id)));
    return part;
}

Bounds Territory::bounds_of(SymbolId id, const Assignment& others) const {
    State line;
    for (const Expr& limit : limits_) {
        if (is_inequality(limit) && contains(limit, id) && !has_binder(limit)) {
            line.constraints.push_back({along(limit, id, others)});
        }
    }
    return line.bounds_of(id);
}

int Territory::sign_of(SymbolId id) const {
    const Bounds bounds = bounds_of(id, {});
    if (bounds.low && bounds.low->sign() >= 0) {
        return 1;
    }
    return bounds.high && bounds.high->sign() <= 0 ? -1 : 0;
}

bool Territory::holds(const Assignment& point) const {
    return std::all_of(limits_.begin(), limits_.end(),
                       [&](const Expr& limit) { return !value_at(limit, point).value_or(0).is_zero(); });
}

Number Territory::size_for(SymbolId id, const Assignment& others, Spread spread, Draws& draws) const {
    const Symbol& symbol = system_->symbols[id];
    Number usual = symbol.value && !symbol.value->is_zero() ? abs(*symbol.value) : Number(1);
    // A plain number may be an exponent.
    double decades = symbol.dimension == Dimension{} ? std::min(spread.decades, 2.0) : spread.decades;
    // Two lengths are most often compared with each other.
    for (const auto& [other, value] : others) {
        if (decades > 1 && system_->symbols[other].dimension == symbol.dimension && !value.is_zero() &&
            draws.unit() < 0.5) {
            usual = abs(value);
            decades = 1;
        }
    }
    return usual * short_fraction(draws.between(0.05, 0.95) * std::pow(10.0, draws.between(-0.5, 1) * decades));
}

Assignment Territory::draw(std::uint32_t seed, Spread spread, Assignment start) const {
    // The engine is linear, so that seeds in a row would give points in a lattice, and miss whole quadrants.
    std::array<std::uint32_t, 1> scrambled{};
    std::seed_seq{seed}.generate(scrambled.begin(), scrambled.end());
    Draws draws(scrambled[0]);
    std::vector<SymbolId> order = parameters_;
    for (std::size_t i = order.size(); i > 1 && seed > 0; --i) {
        std::swap(order[i - 1], order[static_cast<std::size_t>(draws.unit() * static_cast<double>(i))]);
    }
    for (const SymbolId id : order) {
        if (start.contains(id)) {
            continue;
        }
        Bounds bounds = bounds_of(id, start);
        const Number size = size_for(id, start, spread, draws);
        const bool is_negative = spread.any_sign && draws.unit() < 0.5;
        if (bounds.holds(0) && bounds.low != Number() && bounds.high != Number()) {
            (is_negative ? bounds.high : bounds.low) = 0;
        }
        Number value = bounds.high ? *bounds.high - size : bounds.low.value() + size;
        if (bounds.low && bounds.high) {
            const double share = draws.between(0.05, 0.95);
            const double near_end = spread.decades > 1 ? std::pow(share, 4) : share;
            value = *bounds.low +
                    (*bounds.high - *bounds.low) * short_fraction(draws.unit() < 0.5 ? near_end : 1 - near_end);
        }
        start.emplace(id, shortened(value, bounds));
    }
    return start;
}

std::vector<Assignment> Territory::scatter(std::size_t count) const {
    constexpr std::array decades{1.0, 2.0, 1.0, 4.0, 2.0, 9.0};
    constexpr std::size_t tries_for_each = 12;
    std::vector<Assignment> points;
    for (std::uint32_t seed = 0; points.size() < count && seed < tries_for_each * count; ++seed) {
        if (Assignment point = draw(1000 + seed, {decades.at(seed % decades.size()), seed % 4 > 0}); holds(point)) {
            points.push_back(std::move(point));
        }
    }
    return points;
}

std::vector<Assignment> Territory::crossings(const std::vector<Assignment>& bases, const std::vector<Expr>& deciders,
                                             bool on_roots) const {
    std::vector<Assignment> points;
    CutsByLine known;
    for (const Assignment& base : deciders.empty() ? std::vector<Assignment>{} : varied(bases)) {
        for (const SymbolId id : parameters_) {
            const Bounds range = bounds_of(id, base);
            const std::vector<Number> cuts = cuts_along(deciders, id, base, range, known);
            // The scattered points have both signs already.
            if (cuts.empty() || (!on_roots && cuts.size() == 1 && cuts[0].is_zero())) {
                continue;
            }
            std::vector<Number> values = on_roots ? cuts : std::vector<Number>{};
            for (std::size_t k = 0; k <= cuts.size(); ++k) {
                const Bounds stretch{k > 0 ? cuts[k - 1] : range.low, k < cuts.size() ? cuts[k] : range.high};
                if (stretch.low != stretch.high) {
                    values.push_back(shortened(point_inside(stretch), stretch));
                }
            }
            for (const Number& value : values) {
                Assignment point = base;
                point[id] = value;
                if (holds(point)) {
                    points.push_back(std::move(point));
                }
            }
        }
    }
    return points;
}

} // namespace mech
