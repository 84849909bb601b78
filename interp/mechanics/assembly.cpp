#include "mechanics/assembly.hpp"

#include "math/errors.hpp"
#include "mechanics/elements/fields.hpp"

#include <fmt/format.h>

namespace mech {

std::optional<Vec> Assembly::place_of(const Attachment& attachment) const {
    return attachment.point || !attachment.body || structure.needs_point(attachment.body)
               ? attachment.point
               : structure.bodies[*attachment.body].centre;
}

Vec Assembly::omitted_point(const Element& element) const {
    return results.omitted_vector(element, fields::position, fmt::format("say where `{}` is, with `at`", element.name));
}

void Assembly::act(const BodyRef& body, Load load) const {
    if (body) {
        structure.bodies[*body].loads.push_back(std::move(load));
    }
}

void Assembly::act_between(const BodyRef& on, const BodyRef& other, Load load) const {
    if (other) {
        act(other, {load.source, load.part, load.point, -load.force, -load.couple, load.unknowns, load.far_edge});
    }
    act(on, std::move(load));
}

void Assembly::require(const Expr& condition, const Origin& origin, const std::vector<SymbolId>& ties) const {
    std::optional<Number> known = Number();
    try {
        known = system.constant(condition);
    } catch (const DomainError&) {
        // A condition that cannot be evaluated does not hold.
    }
    if (known && known->is_zero()) {
        fail(Code::geometry, origin.span, origin.complaint->message, origin.complaint->hint);
    }
    system.constrain(condition, origin, ties);
}

void Assembly::align(const Expr& residual, const Expr& scale, Origin origin, std::vector<SymbolId> ties) const {
    if (!residual.is_zero()) {
        system.relations.push_back({residual,
                                    true,
                                    std::move(origin),
                                    {scale},
                                    std::move(ties),
                                    scale.is_one() || scale.is(Op::min) ? Dimension{} : dimensions::length()});
    }
}

void Assembly::grip(const std::function<Expr(const Expr&)>& limit, const Expr& coefficient, Origin origin,
                    Yielding yielding) const {
    if (!system.friction_factor) {
        system.friction_factor = system.add({"friction_factor", origin.span, Role::result}).id();
    }
    yielding.coefficient = coefficient;
    yielding.with_factor = is_non_negative(limit(coefficient * Expr::symbol(*system.friction_factor)));
    origin.yielding = std::make_shared<Yielding>(std::move(yielding));
    system.constrain(is_non_negative(limit(coefficient)), std::move(origin));
}

Expr Assembly::coefficient(const Friction& friction, bool sliding, const Element& element) {
    const std::optional<Expr>& mu = sliding ? friction.mu_k : friction.mu_s;
    if (!mu) {
        const std::string_view name = (sliding ? fields::mu_k : fields::mu_s).name;
        fail(Code::missing, element.span,
             fmt::format("`{}` {}, so it needs `{}`", element.name,
                         sliding ? "has sliding friction" : "must hold by friction at rest", name),
             fmt::format("add `{}: ...`, or `mu: ...` for both coefficients; a smooth surface is `mu: 0`", name));
    }
    return *mu;
}

} // namespace mech
