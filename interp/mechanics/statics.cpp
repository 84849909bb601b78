// The equilibrium of each body, once every element has put its loads on it.
#include "mechanics/statics.hpp"

#include "math/calculus.hpp"
#include "mechanics/assembly.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/stray_digits.hpp"

#include <algorithm>
#include <unordered_map>

namespace mech {
namespace {

/// A point that moments are taken about.
struct Centre {
    Vec point;
    MomentCentre what;
};

MomentCentre centre_at(const Load& load) {
    switch (load.source) {
    case Load::Source::applied:
        return {MomentCentre::Kind::applied_load, load.part};
    case Load::Source::weight:
        return {MomentCentre::Kind::weight};
    case Load::Source::inertia:
        return {MomentCentre::Kind::inertia};
    default:
        return {MomentCentre::Kind::element, load.part};
    }
}

/// The point where the most unknown forces meet.
Centre centre_of_moments(const Assembly& assembly, const Body& body) {
    if (body.wheel) {
        const bool is_needed =
            !body.line_loads.empty() ||
            std::any_of(body.loads.begin(), body.loads.end(), [](const Load& load) { return load.point.has_value(); });
        return {body.centre || !is_needed ? body.centre.value_or(Vec{}) : assembly.omitted_point(body),
                {MomentCentre::Kind::axle}};
    }
    const auto is_stated = [&](const Vec& point) {
        return !(point[0].is(Op::symbol) && assembly.system.symbols[point[0].id()].role == Role::omitted);
    };
    const auto hash_of = [](const Vec& point) { return point[0].hash() + 3 * point[1].hash() + 7 * point[2].hash(); };
    std::unordered_map<Vec, int, decltype(hash_of)> meeting;
    for (const Load& load : body.loads) {
        if (load.point && load.unknowns > 0) {
            meeting[*load.point] += load.unknowns;
        }
    }
    const Load* best = nullptr;
    int most = -1;
    for (const Load& load : body.loads) {
        if (load.point && is_stated(*load.point) && (load.unknowns > 0 || best == nullptr)) {
            const int here = meeting[*load.point];
            best = here > most ? &load : best;
            most = std::max(most, here);
        }
    }
    if (best == nullptr) {
        return {};
    }
    return {best->point.value(), centre_at(*best)};
}

/// A force, and its moment about some point.
struct Resultant {
    Vec force;
    Vec moment;
};

Resultant resultant_of(const LineLoad& load, const Vec& about) {
    const Expr extent = norm(load.to - load.from);
    const Expr total = integrate(load.intensity, load.distance, 0, extent);
    const Expr first_moment = integrate(load.intensity * Expr::symbol(load.distance), load.distance, 0, extent);
    return {total * load.direction,
            cross(total * (load.from - about) + first_moment * normalised(load.to - load.from), load.direction)};
}

void add_balance(const Assembly& assembly, const Body& body) {
    const bool turns = body.kind != Body::Kind::particle;
    const Centre centre = turns ? centre_of_moments(assembly, body) : Centre{};
    std::array<std::vector<Expr>, 6> terms;
    const auto add = [&](const Vec& vector, std::size_t first) {
        for (std::size_t i = 0; i < 3; ++i) {
            if (!vector.at(i).is_zero()) {
                terms.at(first + i).reserve(body.loads.size());
                terms.at(first + i).push_back(vector.at(i));
            }
        }
    };
    for (const Load& load : body.loads) {
        add(load.force, 0);
        if (turns) {
            add(load.couple, 3);
            add(load.point ? moment_about(assembly.system, centre.point, *load.point, load.force) : Vec{}, 3);
        }
    }
    for (const LineLoad& load : body.line_loads) {
        const Resultant whole = resultant_of(load, centre.point);
        add(whole.force, 0);
        add(turns ? whole.moment : Vec{}, 3);
    }
    // The equations of one body stand or fall together, even one that has no unknown in it.
    const SymbolId anchor = assembly.system.add({body.name, body.span, Role::bound}).id();
    for (std::size_t i = 0; i < terms.size(); ++i) {
        if (Expr total = terms.at(i).empty() ? Expr() : sum(terms.at(i)); !total.is_zero()) {
            Origin origin{body.span, i < 3 ? force_balances.at(i) : moment_balances.at(i - 3), body.part};
            origin.centre = centre.what;
            assembly.system.relations.push_back({std::move(total),
                                                 true,
                                                 std::move(origin),
                                                 std::move(terms.at(i)),
                                                 {anchor},
                                                 i < 3 ? dimensions::force() : dimensions::moment()});
        }
    }
}

} // namespace

void write_equations(Structure& structure, Results& results) {
    const Assembly assembly{structure, results, results.system()};
    assembly.system.relations.reserve(assembly.system.relations.size() + 2 * structure.bodies.size());
    for (const Family& family : element_families()) {
        if (family.add_laws != nullptr) {
            family.add_laws(assembly);
        }
    }
    for (Body& body : structure.bodies) {
        add_balance(assembly, body);
        gather_stations(assembly.system, body);
    }
}

} // namespace mech
