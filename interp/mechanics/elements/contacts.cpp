// Dry friction between bodies. A flat face is two pushes, one at each edge, which keeps tipping linear.
#include "mechanics/assembly.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

constexpr FieldSpec sliding{.name = "sliding", .help = "The way that the body moves over the other."};
constexpr FieldSpec normal_force{"normal", dimensions::force, "N", "normal force at {0}",
                                 "The push, square to the surface."};
constexpr FieldSpec far_edge{.name = "far_edge",
                             .dimension = dimensions::force,
                             .letter = "N'",
                             .words = "part of the normal force at the far edge of {0}",
                             .known_as = &fields::position};

void read_contact(ElementReader& reader) {
    const auto [on, other] = reader.attachment(false);
    Contact contact{reader.element, on, other};
    if (const ast::Clause* from = reader.has("at") ? nullptr : reader.take("from")) {
        contact.on.point = reader.point(from->operands[0], on.body);
        contact.far_edge = reader.point(reader.need("to", "where its face ends").operands[0], on.body);
        if (reader.structure.spatial) {
            fail(Code::unsupported, contact.span, "a flat face is for plane problems",
                 "in space, put a contact at each corner");
        }
    }
    contact.normal = reader.need_direction("its normal, pointing into the body").unit;
    contact.friction = reader.friction();
    contact.sliding = reader.stated_direction(contact.part, sliding);
    reader.structure.contacts.push_back(std::move(contact));
}

std::string tell_sliding(const Telling& telling) {
    const Contact* contact = find_part(telling.structure.contacts, telling.part);
    if (contact == nullptr || !contact->sliding) {
        return "";
    }
    const std::string way =
        telling.direction(*contact->sliding - dot(*contact->sliding, contact->normal) * contact->normal);
    return fmt::format("{} slides {}{}on {}", telling.system.name_of(telling.structure.part_of(contact->on.body)), way,
                       way.empty() ? "" : " ", contact->name);
}

class ContactLaws {
public:
    ContactLaws(const Assembly& assembly, Contact& contact)
        : assembly_(assembly), structure_(assembly.structure), contact_(contact), spatial_(structure_.spatial),
          normal_(assembly.results.scalar(contact, normal_force)) {}

    void write() {
        contact_.normal = squared_up(assembly_.system, contact_.normal);
        contact_.normal_force = normal_;
        std::optional<Vec> point = contact_.on.point;
        if (!point && (structure_.needs_point(contact_.on.body) || structure_.needs_point(contact_.other))) {
            point = assembly_.place_of(contact_.on);
            point = point ? point : assembly_.omitted_point(contact_);
        }
        Load load{Load::Source::contact,
                  contact_.part,
                  point,
                  normal_ * contact_.normal + friction(),
                  {},
                  contact_.friction.is_stated() && !contact_.sliding ? 2 : 1};
        assembly_.results.define_vector(contact_, fields::reaction, load.force);
        assembly_.system.constrain(is_non_negative(normal_), origin(Law::pressing));
        if (contact_.far_edge && point) {
            load.couple = flat_face(*point, *contact_.far_edge);
            load.far_edge = contact_.far_edge;
        }
        assembly_.act_between(contact_.on.body, contact_.other, std::move(load));
    }

private:
    [[nodiscard]] Origin origin(Law law) const {
        return {contact_.span, law, structure_.part_of(contact_.on.body), contact_.part};
    }
    [[nodiscard]] PartRef other() const { return structure_.part_of(contact_.other); }
    void set_magnitude(const Expr& value) const { assembly_.results.define(contact_, fields::friction, value); }

    /// The force of friction on the body.
    [[nodiscard]] Vec friction() {
        if (!contact_.friction.is_stated()) {
            set_magnitude(0);
            return {};
        }
        const Expr mu = Assembly::coefficient(contact_.friction, contact_.sliding.has_value(), contact_);
        if (contact_.sliding) {
            set_magnitude(mu * normal_);
            return (-mu * normal_) * way_of_sliding(*contact_.sliding);
        }
        if (spatial_) {
            Vec traction = assembly_.results.vector(contact_, fields::traction);
            contact_.traction = traction;
            assembly_.system.equate(dot(traction, contact_.normal), 0, origin(Law::support));
            set_magnitude(norm(traction));
            assembly_.grip([&](const Expr& coefficient) { return coefficient * normal_ - norm(traction); }, mu,
                           origin(Law::contact_grip), {-traction, other()});
            return traction;
        }
        const Vec tangent = cross(contact_.normal, z_axis());
        const Expr traction = assembly_.results.scalar(contact_, fields::traction);
        contact_.traction[0] = traction;
        set_magnitude(abs(traction));
        for (const int way : {1, -1}) {
            assembly_.grip([&](const Expr& coefficient) { return coefficient * normal_ - way * traction; }, mu,
                           origin(Law::contact_grip), {Expr(-way) * tangent, other()});
        }
        return traction * tangent;
    }

    /// The stated direction, laid onto the surface: `sliding: up` on a slope is up the slope.
    [[nodiscard]] Vec way_of_sliding(const Vec& stated) const {
        const Vec tangent = cross(contact_.normal, z_axis());
        const Vec laid = stated - dot(stated, contact_.normal) * contact_.normal;
        const Expr share = dot(stated, tangent);
        assembly_.require(spatial_ ? is_positive(dot(laid, laid)) : negation(equals_zero(share)),
                          misfit_of(contact_, fmt::format("`{}` cannot slide along its own normal", contact_.name),
                                    "`sliding` is the direction of travel over the surface"));
        return spatial_ ? normalised(laid) : apply(Op::sign, {share}) * tangent;
    }

    /// Returns the moment, about the near edge, of the part of the push that the far edge carries.
    [[nodiscard]] Vec flat_face(const Vec& near, const Vec& far) {
        const Vec face = far - near;
        const Expr far_share = assembly_.results.scalar(contact_, far_edge);
        contact_.far_share = far_share;
        assembly_.require(is_positive(dot(face, face)),
                          misfit_of(contact_, fmt::format("the face of `{}` has no width", contact_.name)));
        assembly_.align(dot(face, contact_.normal), norm(face),
                        misfit_of(contact_, fmt::format("the face of `{}` is not square to its normal", contact_.name),
                                  "the direction of a contact is its normal, pointing into the body"),
                        {normal_.id()});
        assembly_.results.define_vector(contact_, fields::position, near + (far_share / normal_) * face);
        for (const bool far_lifts : {true, false}) {
            Origin edge = origin(Law::edge);
            const Expr share = far_lifts ? far_share : normal_ - far_share;
            edge.yielding = std::make_shared<Yielding>(
                Yielding{.direction = far_lifts ? -face : face, .overhang = -share / normal_ * norm(face)});
            assembly_.system.constrain(is_non_negative(share), std::move(edge));
        }
        return far_share * cross(face, contact_.normal);
    }

    const Assembly& assembly_;
    const Structure& structure_;
    Contact& contact_;
    bool spatial_;
    Expr normal_;
};

void add_contacts(const Assembly& assembly) {
    for (Contact& contact : assembly.structure.contacts) {
        ContactLaws(assembly, contact).write();
    }
}

} // namespace

Family contact_family() {
    ElementSpec contact{
        .keyword = "contact",
        .pattern = "contact C on B [at p | from p to q] direction",
        .example = "contact C on B at (0, 0) up with mu: 0.3",
        .help = "A surface that can only push, at a point or along a flat face. The direction is its normal.",
        .clauses = {"on", "at", "from", "to", "along"},
        .properties = friction_properties(),
        .results = {{&normal_force},
                    {&fields::friction},
                    {&fields::reaction, ResultSpec::Vector{}},
                    {&fields::position, ResultSpec::Position{}}},
        .read = read_contact};
    contact.properties.push_back({.field = &sliding, .form = PropertySpec::Form::direction, .tell = tell_sliding});
    return {{std::move(contact)}, add_contacts};
}

} // namespace mech
