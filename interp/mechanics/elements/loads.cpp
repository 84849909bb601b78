// Forces, couples and distributed loads.
#include "mechanics/assembly.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using SizeForm = ElementReader::SizeForm;

/// The second body of `on A and B` gets the opposite.
void apply_to_bodies(ElementReader& reader, Load load, const Attachment& on, const BodyRef& other) {
    load.point = on.point;
    if (on.body) {
        reader.structure.bodies[*on.body].loads.push_back(load);
    }
    if (other) {
        load.force = -load.force;
        load.couple = -load.couple;
        reader.structure.bodies[*other].loads.push_back(std::move(load));
    }
}

void read_force(ElementReader& reader) {
    Load load{Load::Source::applied, reader.element.part};
    const SizeForm form = reader.size_form();
    const auto direction = form != SizeForm::vector ? reader.take_direction() : std::nullopt;
    if (!direction && form != SizeForm::number) {
        load.force = reader.size_as_vector("a force");
    } else {
        load.size = reader.size_as_number("the size of a force");
        load.force = *load.size * (direction ? *direction : reader.need_direction("a direction")).unit;
    }
    const auto [on, other] = reader.attachment(true);
    apply_to_bodies(reader, std::move(load), on, other);
}

/// The unit vector of a couple whose size is a number.
Vec read_sense(ElementReader& reader) {
    const bool is_cw = reader.take("cw") != nullptr;
    const bool has_sense = is_cw || reader.take("ccw") != nullptr;
    const ast::Clause* about = reader.take("about");
    if (about == nullptr && !has_sense) {
        reader.refuse_missing("its sense: `cw`, `ccw`, or `about` an axis");
    }
    if (about != nullptr) {
        reader.make_spatial();
    }
    return Expr(is_cw ? -1 : 1) * (about != nullptr ? reader.direction(*about).unit : z_axis());
}

void read_couple(ElementReader& reader) {
    Load load{Load::Source::applied, reader.element.part};
    if (reader.size_form() == SizeForm::vector) {
        load.couple = reader.size_as_vector("a couple");
    } else {
        load.size = reader.size_as_number("the size of a couple");
        load.couple = *load.size * read_sense(reader);
    }
    const auto [on, other] = reader.attachment(false);
    for (const BodyRef& body : {on.body, other}) {
        if (body && reader.structure.bodies[*body].kind == Body::Kind::particle) {
            fail(Code::type, reader.element.span,
                 fmt::format("`{}` is a particle, which has no balance of moments for a couple to enter",
                             reader.structure.bodies[*body].name),
                 "make it a `body`");
        }
    }
    apply_to_bodies(reader, std::move(load), on, other);
}

void read_line_load(ElementReader& reader) {
    const Span& span = reader.element.span;
    const ast::Clause& on = reader.need("on", "what it acts on");
    const BodyRef target = reader.body_named(on.operands[0]);
    if (!target || reader.structure.bodies[*target].kind == Body::Kind::particle || on.operands.size() > 1) {
        fail(Code::type, on.span, "a distributed load acts on one beam or body");
    }
    Body& body = reader.structure.bodies[*target];
    const auto end = [&](std::string_view word, std::size_t side) {
        const ast::Clause* clause =
            body.kind == Body::Kind::beam ? reader.take(word) : &reader.need(word, "where on the body it lies");
        return clause != nullptr ? reader.point(clause->operands[0], target) : reader.ends_of(body.part).at(side);
    };
    LineLoad load{end("from", 0), end("to", 1), reader.need_direction("a direction").unit};
    const Expr extent = norm(load.to - load.from);
    if (const auto known = reader.system.constant(extent); known && known->is_zero()) {
        fail(Code::geometry, span, "this load starts and ends at the same point");
    }
    const Expr distance = reader.system.add({"s", span, Role::bound, dimensions::length()});
    load.distance = distance.id();
    load.intensity = reader.size_as_intensity(distance, extent);
    body.line_loads.push_back(std::move(load));
}

/// They are on their bodies already, and only stray digits are left to be taken out of their directions.
void square_up_loads(const Assembly& assembly) {
    for (Body& body : assembly.structure.bodies) {
        for (Load& load : body.loads) {
            if (load.source == Load::Source::applied) {
                load.force = squared_up(assembly.system, load.force);
                load.couple = squared_up(assembly.system, load.couple);
            }
        }
    }
}

} // namespace

Family load_family() {
    return {{{.keyword = "force",
              .pattern = "force F direction on B at p",
              .example = "force 10 N down on B at (1, 0) m",
              .help = "A force. `F` may be a vector, with no direction.",
              .clauses = {"along", "on", "at"},
              .read = read_force,
              .size = dimensions::force()},
             {.keyword = "couple",
              .pattern = "couple M [cw | ccw] [about D] on B [at p]",
              .example = "couple 5 N*m cw on B",
              .help = "A moment. On a beam whose insides are asked for, it must say where it acts.",
              .clauses = {"cw", "ccw", "about", "on", "at"},
              .read = read_couple,
              .size = dimensions::moment()},
             {.keyword = "distributed",
              .noun = "distributed load",
              .pattern = "distributed w direction on B [from p to q]",
              .example = "distributed 2 kN/m down on B from 0 to 1 m",
              .help = "A force per length: a constant, `[w_start, w_end]`, or a function of the distance from the "
                      "load's start.",
              .clauses = {"along", "on", "from", "to"},
              .read = read_line_load,
              .size = fields::force_per_length()}},
            square_up_loads};
}

} // namespace mech
