// Regions with nonlinear constraints. A search in doubles finds which limits bind; those, with the
// conditions of Lagrange, are then solved as equations to full precision.
#include "math/calculus.hpp"
#include "math/errors.hpp"
#include "math/rewrite.hpp"
#include "solve/climb.hpp"
#include "solve/region.hpp"

#include <algorithm>
#include <cmath>

namespace mech {
namespace {

constexpr int starts_for_witnesses = 200;
constexpr int least_starts = 32;
constexpr int most_starts = 300;
constexpr std::int64_t work_for_starts = 1'500'000;

class Explorer {
public:
    Explorer(const Region& region, const Expr& gain, Effort& effort)
        : region_(region), effort_(effort),
          landscape_(functions_of(region, gain), region.unknowns, limits_of(region), effort),
          terrain_{landscape_, region.equations.size()} {}

    std::vector<Values> witnesses() {
        const Landscape surface({landscape_.functions.begin(),
                                 landscape_.functions.begin() + static_cast<std::ptrdiff_t>(terrain_.equations)},
                                region_.unknowns, {}, effort_);
        std::vector<Values> found;
        std::vector<Values> isolated;
        const std::int64_t budget_at_start = effort_.budget.left();
        for (int attempt = 0; attempt < starts_for_witnesses && found.size() + isolated.size() / 4 < 6 &&
                              budget_at_start - effort_.budget.left() < work_for_starts / 2;
             ++attempt) {
            // Clear of the limits if there is room, since a strict one must not be touched.
            terrain_.clearance = std::array{1e-3, 1e-6, 0.0}.at(static_cast<std::size_t>(attempt % 3));
            const auto summit = climb(terrain_, landscape_.start(attempt + 8), false);
            auto point = summit ? polish(surface, summit->x) : std::nullopt;
            if (summit && !(point && is_inside(*point, false))) {
                point = polish(Landscape(tight_functions(*summit), region_.unknowns, {}, effort_), summit->x);
            }
            if (point && is_inside(*point, false)) {
                const auto neighbours = neighbours_of(surface, *point, point->size());
                // A root that stands apart from a continuum has a branch of its own.
                (neighbours.empty() && terrain_.equations > 0 ? isolated : found)
                    .push_back(values_at(region_.unknowns, *point));
                add_inside(found, neighbours, false);
            }
        }
        const bool has_lone_roots =
            std::any_of(region_.equations.begin(), region_.equations.end(), [](const Row& row) { return row.stuck; });
        if (found.empty() || !has_lone_roots) {
            found.insert(found.end(), isolated.begin(), isolated.end());
        }
        return found;
    }

    FoundMaximum maximum() {
        const std::vector<Summit> summits = climb_from_many_starts();
        if (summits.empty()) {
            throw LimitError("the search for this extreme did not converge");
        }
        if (is_unbounded(summits[0])) {
            return {};
        }
        FoundMaximum best;
        std::vector<Point> done;
        constexpr std::size_t most_places = 6;
        for (const Summit& summit : summits) {
            const bool is_rival = summits[0].gain - summit.gain <= 1e-6 * summits[0].gain_magnitude;
            if (!is_rival || done.size() == most_places) {
                break;
            }
            if (std::none_of(done.begin(), done.end(),
                             [&](const Point& x) { return landscape_.are_close(x, summit.x, 1e-3); })) {
                done.push_back(summit.x);
                consider(summit, best);
            }
        }
        if (!best.value) {
            throw LimitError("the search for this extreme did not converge: it may be approached only as some unknown "
                             "grows without limit");
        }
        return best;
    }

private:
    static std::vector<Expr> functions_of(const Region& region, const Expr& gain) {
        std::vector<Expr> functions;
        functions.reserve(region.equations.size());
        for (const Row& row : region.equations) {
            functions.push_back(row.expression);
        }
        for (const Row& row : region.constraints) {
            if (is_inequality(row.expression)) {
                functions.push_back(row.expression[0]);
            }
        }
        functions.push_back(gain);
        return functions;
    }

    static State limits_of(const Region& region) { return {{}, region.constraints}; }

    [[nodiscard]] bool is_inside(const std::vector<Number>& point, bool closure) const {
        State state = limits_of(region_);
        for (Row& row : state.constraints) {
            row.expression =
                closure ? (is_inequality(row.expression) ? is_non_negative(row.expression[0]) : 1) : row.expression;
        }
        try {
            state.assign(values_at(region_.unknowns, point));
        } catch (const LimitError&) {
            // It is too near a limit to tell the side.
            return false;
        }
        return std::all_of(state.constraints.begin(), state.constraints.end(),
                           [](const Row& row) { return row.expression.is_one(); });
    }

    void add_inside(std::vector<Values>& found, const std::vector<std::vector<Number>>& points, bool closure) const {
        for (const std::vector<Number>& point : points) {
            if (is_inside(point, closure)) {
                found.push_back(values_at(region_.unknowns, point));
            }
        }
    }

    [[nodiscard]] std::vector<Expr> tight_functions(const Summit& summit) const {
        std::vector<Expr> tight;
        for (std::size_t i = 0; i < summit.slacks.size(); ++i) {
            if (summit.binding[i] || summit.slacks[i] < 1e-7) {
                tight.push_back(landscape_.functions[i]);
            }
        }
        return tight;
    }

    /// The best first.
    std::vector<Summit> climb_from_many_starts() {
        std::vector<Point> starts;
        for (const Values& witness : region_.witnesses) {
            Point& x = starts.emplace_back();
            for (const auto& entry : witness) {
                x.push_back(entry.second.value().to_double());
            }
        }
        std::vector<Summit> summits;
        const std::int64_t budget_at_start = effort_.budget.left();
        for (int attempt = 0; attempt < most_starts && budget_at_start - effort_.budget.left() < work_for_starts;
             ++attempt) {
            if (attempt >= least_starts && summits.size() >= least_starts / 2) {
                break;
            }
            const auto turn = static_cast<std::size_t>(attempt);
            if (auto summit = climb(terrain_,
                                    turn < starts.size() ? starts[turn]
                                                         : landscape_.start(attempt - static_cast<int>(starts.size())),
                                    true)) {
                summit->x = landscape_.in_one_turn(std::move(summit->x));
                summits.push_back(std::move(*summit));
            }
        }
        std::stable_sort(summits.begin(), summits.end(),
                         [](const Summit& a, const Summit& b) { return a.gain > b.gain; });
        return summits;
    }

    /// Whether the gain keeps up as the horizon recedes, or runs into a pole.
    bool is_unbounded(const Summit& summit) {
        const auto typical = landscape_.values(landscape_.scale);
        if (!summit.at_horizon) {
            return typical && summit.gain > 1e9 * (std::abs(typical->back()) + 1e-300) &&
                   summit.gain_magnitude > 1e3 * summit.gain;
        }
        std::array<double, 3> gains{summit.gain};
        Point x = summit.x;
        Terrain wider = terrain_;
        for (std::size_t i = 1; i < gains.size(); ++i) {
            wider.horizon *= 30;
            const auto further = climb(wider, x, true);
            if (!further) {
                return false;
            }
            gains.at(i) = further->gain;
            x = further->x;
        }
        return gains[1] - gains[0] > 1e-6 * std::abs(gains[0]) && gains[2] - gains[1] > 0.9 * (gains[1] - gains[0]);
    }

    /// The binding limits as equations, and the gain's slope as a mixture of theirs.
    [[nodiscard]] Landscape conditions_of_lagrange(const Summit& summit, Point& start) const {
        std::vector<SymbolId> unknowns = region_.unknowns;
        std::vector<Expr> equations;
        std::vector<Expr> lagrangian{landscape_.functions.back()};
        Point scale = landscape_.scale;
        start = summit.x;
        const Point magnitudes = landscape_.magnitudes(summit.x, landscape_.jacobian(summit.x).value());
        for (std::size_t i = 0; i < summit.binding.size(); ++i) {
            if (summit.binding[i]) {
                unknowns.push_back(static_cast<SymbolId>(effort_.system.symbols.size() + i));
                equations.push_back(landscape_.functions[i]);
                lagrangian.push_back(Expr::symbol(unknowns.back()) * equations.back());
                start.push_back(summit.multipliers[i]);
                scale.push_back(summit.gain_magnitude / magnitudes[i]);
            }
        }
        for (const SymbolId id : region_.unknowns) {
            if (const Expr slope = differentiate(sum(lagrangian), id); !slope.is_zero()) {
                equations.push_back(slope);
            }
        }
        Landscape conditions(std::move(equations), std::move(unknowns), {}, effort_);
        conditions.scale = scale;
        return conditions;
    }

    void consider(Summit summit, FoundMaximum& best) const {
        const auto settles = [&](const Summit& guess) {
            Point start;
            const Landscape conditions = conditions_of_lagrange(guess, start);
            const auto point = polish(
                conditions, conditions.functions.empty() ? start : settle_onto(conditions, start).value_or(start));
            return point && is_inside(*point, true) && record(guess, *point, conditions, best);
        };
        // A limit that is only just touched has no price, and is added if the polished point crosses it.
        for (const double touching : {-1.0, 1e-9, 1e-5}) {
            for (std::size_t i = 0; i < summit.slacks.size(); ++i) {
                summit.binding[i] = summit.binding[i] || summit.slacks[i] < touching;
            }
            if (settles(summit)) {
                return;
            }
        }
        // Two limits that are tangent, as a cone of friction and its wall are, make the conditions singular.
        for (std::size_t i = terrain_.equations; i < summit.binding.size(); ++i) {
            Summit without = summit;
            without.binding[i] = false;
            if (summit.binding[i] && settles(without)) {
                return;
            }
        }
    }

    bool record(const Summit& summit, const std::vector<Number>& point, const Landscape& conditions,
                FoundMaximum& best) const {
        std::vector<Values> place{values_at(region_.unknowns, point)};
        const Expr gain = State{{}, {}, {}, landscape_.functions.back()}.with(place[0]).objective;
        if (!gain.is_number() || gain.value().to_double() < summit.gain - 1e-4 * summit.gain_magnitude) {
            return false;
        }
        if (!best.value || gain.value() > *best.value) {
            best = {gain.value()};
        }
        if (gain.value() == *best.value) {
            add_inside(place, neighbours_of(conditions, point, region_.unknowns.size()), true);
            best.places.push_back(std::move(place));
        }
        return true;
    }

    const Region& region_;
    Effort& effort_;
    Landscape landscape_;
    Terrain terrain_;
};

} // namespace

std::vector<Values> search_for_witnesses(const Region& region, Effort& effort) {
    return Explorer(region, 0, effort).witnesses();
}

FoundMaximum search_for_maximum(const Region& region, const Expr& gain, Effort& effort) {
    return Explorer(region, gain, effort).maximum();
}

} // namespace mech
