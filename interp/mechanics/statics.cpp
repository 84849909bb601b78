// The equilibrium of each body, once every element has put its loads on it.
#include "math/calculus.hpp"
#include "mechanics/assembly.hpp"
#include "mechanics/resultant.hpp"
#include "mechanics/stray_digits.hpp"

#include <algorithm>
#include <unordered_map>

namespace mech {
namespace {

void add_own_loads(const Assembly& assembly, Body& body) {
    if (!body.weight && !body.inertia) {
        return;
    }
    std::optional<Vec> centre;
    if (body.kind == Body::Kind::rigid || body.kind == Body::Kind::beam) {
        centre = body.centre ? *body.centre : assembly.omitted_point(body.name, body.span);
    }
    if (body.weight && body.ends) {
        const auto& [from, to] = *body.ends;
        const SymbolId distance = assembly.system.add({"s", body.span, Role::bound, dimensions::length()}).id();
        body.line_loads.push_back({from, to, assembly.structure.gravity, *body.weight / norm(to - from), distance});
    } else if (body.weight) {
        body.loads.push_back({Load::Source::weight, "weight", centre, *body.weight * assembly.structure.gravity});
    }
    if (body.inertia) {
        body.loads.push_back({Load::Source::inertia, "inertia", centre, -*body.inertia});
    }
}

void square_up_directions(const System& system, Structure& structure) {
    for (Body& body : structure.bodies) {
        for (Load& load : body.loads) {
            load.force = squared_up(system, load.force);
            load.couple = squared_up(system, load.couple);
        }
    }
    for (Support& support : structure.supports) {
        support.direction = squared_up(system, support.direction);
    }
    for (Contact& contact : structure.contacts) {
        contact.normal = squared_up(system, contact.normal);
    }
}

/// The point to take moments about, and its name: the one where the most unknown forces meet.
std::pair<Vec, std::string> pivot_of(const Assembly& assembly, const Body& body) {
    if (body.wheel) {
        const bool is_needed =
            !body.line_loads.empty() ||
            std::any_of(body.loads.begin(), body.loads.end(), [](const Load& load) { return load.point.has_value(); });
        return {body.centre || !is_needed ? body.centre.value_or(Vec{}) : assembly.omitted_point(body.name, body.span),
                "its axle"};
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
        return {Vec{}, "the origin"};
    }
    return {best->point.value(), best->label.empty() ? "the load" : best->label};
}

void add_balance(const Assembly& assembly, const Body& body) {
    const bool turns = body.kind != Body::Kind::particle;
    const auto [pivot, pivot_name] = turns ? pivot_of(assembly, body) : std::pair<Vec, std::string>();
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
            add(load.point ? moment_about(assembly.system, pivot, *load.point, load.force) : Vec{}, 3);
        }
    }
    for (const LineLoad& load : body.line_loads) {
        const Resultant whole = resultant_of(load, 0, norm(load.to - load.from), pivot);
        add(whole.force, 0);
        add(turns ? whole.moment : Vec{}, 3);
    }
    // The equations of one body stand or fall together, even one that has no unknown in it.
    const SymbolId anchor = assembly.system.add({body.name, body.span, Role::bound}).id();
    for (std::size_t i = 0; i < terms.size(); ++i) {
        if (Expr total = terms.at(i).empty() ? Expr() : sum(terms.at(i)); !total.is_zero()) {
            Origin origin{body.span, static_cast<Law>(static_cast<std::size_t>(Law::force_x) + i), body.name,
                          i < 3 ? "" : pivot_name};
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

Resultant resultant_of(const LineLoad& load, const Expr& from, const Expr& to, const Vec& about) {
    const Expr total = integrate(load.intensity, load.distance, from, to);
    const Expr first_moment = integrate(load.intensity * Expr::symbol(load.distance), load.distance, from, to);
    return {total * load.direction,
            cross(total * (load.from - about) + first_moment * normalised(load.to - load.from), load.direction)};
}

void write_equations(Structure& structure, Results& results) {
    const Assembly assembly{structure, results, results.system()};
    square_up_directions(assembly.system, structure);
    for (Body& body : structure.bodies) {
        add_own_loads(assembly, body);
    }
    std::vector<std::size_t> member_ends(structure.bodies.size());
    for (const Member& member : structure.members) {
        for (const Attachment& end : member.ends) {
            if (end.body) {
                ++member_ends[*end.body];
            }
        }
    }
    for (std::size_t i = 0; i < member_ends.size(); ++i) {
        structure.bodies[i].loads.reserve(structure.bodies[i].loads.size() + member_ends[i]);
    }
    assembly.system.relations.reserve(assembly.system.relations.size() + 2 * structure.bodies.size());
    add_supports(assembly);
    add_members(assembly);
    add_contacts(assembly);
    add_rigging(assembly);
    for (Body& body : structure.bodies) {
        add_balance(assembly, body);
        gather_stations(assembly.system, body);
    }
}

} // namespace mech
