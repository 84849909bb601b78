#include "mechanics/elements/reader.hpp"

#include "grammar/names.hpp"
#include "mechanics/elements/fields.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

constexpr std::array<std::string_view, 5> direction_clauses{"up", "down", "left", "right", "along"};

} // namespace

const ast::Clause* find_clause(const ast::Element& statement, std::string_view word) {
    const auto found = std::find_if(statement.clauses.begin(), statement.clauses.end(),
                                    [&](const ast::Clause& clause) { return clause.word == word; });
    return found != statement.clauses.end() ? &*found : nullptr;
}

ElementReader::ElementReader(Structure& whole, System& problem, Element own, BodyRef own_body)
    : structure(whole), system(problem), element(std::move(own)), spec(*system.parts[element.part].element),
      statement(*system.parts[element.part].statement), own_body_(own_body), used_(statement.clauses.size(), 0) {}

void ElementReader::refuse_missing(std::string_view what) const {
    fail(Code::missing, element.span, fmt::format("this {} needs {}", spec.title(), what),
         fmt::format("as in `{}`", spec.example));
}

bool ElementReader::has(std::string_view word) const {
    return find_clause(statement, word) != nullptr;
}

const ast::Clause* ElementReader::take(std::string_view word) {
    for (std::size_t i = 0; i < used_.size(); ++i) {
        if (used_[i] == 0 && statement.clauses[i].word == word) {
            used_[i] = 1;
            return &statement.clauses[i];
        }
    }
    return nullptr;
}

const ast::Clause& ElementReader::need(std::string_view word, std::string_view what) {
    const ast::Clause* clause = take(word);
    if (clause == nullptr) {
        refuse_missing(fmt::format("`{}`, to say {}", word, what));
    }
    return *clause;
}

std::optional<Direction> ElementReader::take_direction() {
    for (const std::string_view word : direction_clauses) {
        if (const ast::Clause* clause = take(word)) {
            return direction(*clause);
        }
    }
    return std::nullopt;
}

Direction ElementReader::need_direction(std::string_view what) {
    const auto stated = take_direction();
    if (!stated) {
        refuse_missing(fmt::format("{}: up, down, left, right, or `along` an angle or a vector", what));
    }
    return *stated;
}

const ast::Clause* ElementReader::peek() const {
    return read_ < used_.size() ? &statement.clauses[read_] : nullptr;
}

const ast::Clause* ElementReader::next_if(std::string_view word) {
    const ast::Clause* clause = peek();
    if (clause == nullptr || clause->word != word) {
        return nullptr;
    }
    used_[read_++] = 1;
    return clause;
}

std::optional<Direction> ElementReader::next_direction() {
    const ast::Clause* clause = peek();
    if (clause == nullptr || !is_among(clause->word, direction_clauses)) {
        return std::nullopt;
    }
    return direction(*next_if(clause->word));
}

void ElementReader::finish() const {
    const std::size_t unread = used_.find('\0');
    if (unread == std::string::npos) {
        return;
    }
    const ast::Clause& clause = statement.clauses[unread];
    if (unread == 0 && !statement.head && clause.operands.empty()) {
        fail(Code::syntax, clause.span, fmt::format("`{}` is a reserved word, so it cannot be a name", clause.word),
             fmt::format("choose another, such as `{}_{}`", clause.word, spec.keyword));
    }
    fail(Code::syntax, clause.span,
         fmt::format("`{}` has no place here in this {}", clause.span.quoted(), spec.title()),
         fmt::format("it is written like `{}`", spec.example));
}

void ElementReader::require_no_extent(const BodyRef& body) const {
    if (structure.needs_point(body)) {
        const std::string& name = structure.bodies[body.value()].name;
        fail(Code::missing, element.span, fmt::format("this {} does not say where on `{}` it acts", spec.title(), name),
             fmt::format("add `at (x, y)`; if the size of `{}` does not matter, make it a particle", name));
    }
}

std::pair<Attachment, BodyRef> ElementReader::attachment(bool needs_point) {
    const ast::Clause& on = need("on", "what it acts on");
    const BodyRef body = body_named(on.operands[0]);
    const BodyRef other = on.operands.size() > 1 ? body_named(on.operands[1]) : std::nullopt;
    if (body == other) {
        fail(Code::geometry, on.span,
             body ? fmt::format("`{}` cannot act on itself", structure.bodies[*body].name)
                  : fmt::format("this {} acts on nothing but the ground", spec.title()));
    }
    Attachment attached{body};
    if (take("at") != nullptr || is_placed_by_definition() || other) {
        attached.point = position_of(element.part);
    }
    // Between two bodies, a particle or a pulley gives the point to both.
    if (!attached.point && other && !structure.needs_point(other)) {
        attached.point = position_of(structure.bodies[*other].part);
    }
    if (needs_point && !attached.point) {
        require_no_extent(body);
        require_no_extent(other);
    }
    return {attached, other};
}

Attachment ElementReader::next_end(std::string_view word) {
    const ast::Clause* end = next_if(word);
    if (end == nullptr) {
        if (has(word)) {
            finish();
        }
        refuse_missing(fmt::format("`{}`, to say where it {}", word, word == "from" ? "starts" : "ends"));
    }
    const BodyRef body = body_named(end->operands[0]);
    if (const ast::Clause* at = next_if("at")) {
        return {body, point(at->operands[0], body)};
    }
    require_no_extent(body);
    return {body};
}

std::optional<Expr> ElementReader::amount(const FieldSpec& field) {
    const auto given = stated_number(field);
    if (!given) {
        return std::nullopt;
    }
    std::string complaint = fmt::format("the `{}` of `{}` cannot be negative", field.name, element.name);
    if (const auto known = system.constant(given->value); known && known->sign() < 0) {
        fail(Code::domain, given->span, complaint);
    }
    system.constrain(is_non_negative(given->value),
                     precondition(Law::non_negative, given->span, element.part, std::move(complaint)));
    return given->value;
}

Friction ElementReader::friction() {
    const auto both = amount(fields::mu);
    const auto at_rest = amount(fields::mu_s);
    const auto sliding = amount(fields::mu_k);
    return {at_rest ? at_rest : both, sliding ? sliding : both};
}

void ElementReader::read_weight(const FieldSpec* acceleration) {
    Body& body = own_body();
    body.weight = amount(fields::weight);
    auto mass = amount(fields::mass);
    if (mass && body.weight) {
        fail(Code::duplicate, element.span, fmt::format("`{}` has both a weight and a mass", body.name),
             "give one: the other follows from `g`");
    }
    if (mass) {
        body.weight = *mass * gravity();
    }
    if (const auto own = from_density(fields::weight); own && !body.weight) {
        body.weight = own;
        mass = from_density(fields::mass);
    } else if (own) {
        if (system.constant(*own) && system.constant(*body.weight)) {
            fail(Code::duplicate, element.span,
                 fmt::format("`{}` has both a {} and a density", body.name, mass ? "mass" : "weight"),
                 "give one: the other follows from its shape");
        }
        system.equate(*body.weight, *own, {element.span});
    }
    if (const auto stated = acceleration != nullptr ? vector(*acceleration, "an acceleration") : std::nullopt) {
        if (!body.weight) {
            refuse_missing("a `mass` or a `weight`, for its acceleration to matter");
        }
        body.inertia = (mass ? *mass : *body.weight / gravity()) * *stated;
    }
}

std::optional<Vec> ElementReader::axis_of(BodyRef body) {
    // Pulleys that carry each other in a ring are refused later, so the walk must end by itself.
    constexpr int most_carriers = 50;
    for (int depth = 0; body && depth <= most_carriers; ++depth) {
        const Body& carrier = structure.bodies[*body];
        if (carrier.kind == Body::Kind::beam && (carrier.is_shaft || depth == 0)) {
            const auto [start, end] = ends_of(carrier.part);
            return normalised(end - start);
        }
        if (carrier.kind != Body::Kind::pulley) {
            break;
        }
        if (auto stated = stated_direction(carrier.part, fields::axis)) {
            make_spatial();
            return stated;
        }
        body = carrier_of(carrier.part);
    }
    return std::nullopt;
}

} // namespace mech
