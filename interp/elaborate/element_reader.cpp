#include "elaborate/element_reader.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "grammar/names.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

constexpr std::array<std::string_view, 5> direction_clauses{"up", "down", "left", "right", "along"};

/// A quantity in degrees or radians, or a name that is defined as one.
bool is_angle(const Context& context, const Env& env, const ast::Expression& written) {
    if (const auto* prefix = written.as<ast::Prefix>()) {
        return is_angle(context, env, *prefix->operand);
    }
    const ast::Expression* value = &written;
    if (const auto* name = written.as<ast::Name>(); name != nullptr && env.local(name->name) == nullptr) {
        const Binding* binding = context.scope.find(env.path_to(name->name), env.layer);
        value = binding != nullptr && binding->expression != nullptr ? binding->expression : value;
    }
    const auto* sign = value->as<ast::Prefix>();
    const auto* quantity = (sign != nullptr ? sign->operand.get() : value)->as<ast::Quantity>();
    if (quantity == nullptr || quantity->unit.factors.size() != 1 || quantity->value->as<ast::Vector>() != nullptr) {
        return false;
    }
    const auto unit = context.units.find(quantity->unit.factors[0].name);
    return unit && unit->flavour == Flavour::angle;
}

} // namespace

std::string_view element_example(std::string_view kind) {
    constexpr std::array<std::string_view, 19> examples{
        "particle P at (0, 0) with weight: 10 N",
        "body B at (1, 2) m with weight: 10 N",
        "beam B from (0, 0) to (2, 0) m",
        "shaft S from (0, 0, 0) to (1, 0, 0) m",
        "force 10 N down on B at (1, 0) m",
        "couple 5 N*m cw on B",
        "distributed 2 kN/m down on B from 0 to 1 m",
        "pin A on B at (0, 0)",
        "roller A on B at (2, 0) m up",
        "fixed A on B at (0, 0)",
        "slider A on B at (0, 0) along 30 deg",
        "hinge A on B at (0, 0, 0) about x_axis",
        "bearing A on S at 0",
        "link L from A to B at (1, 0) m",
        "spring S from A to ground at (0, 1) m with stiffness: 2 kN/m, free_length: 1 m",
        "contact C on B at (0, 0) up with mu: 0.3",
        "pulley P at (0, 1) m with radius: 50 mm",
        "rope R from A up around P cw down to B",
        "gravity along -z_axis"};
    return examples.at(
        static_cast<std::size_t>(std::find(element_kinds.begin(), element_kinds.end(), kind) - element_kinds.begin()));
}

std::string ElementReader::title() const {
    return instance.kind() == "distributed" ? "distributed load" : instance.kind();
}

void ElementReader::refuse_missing(std::string_view what) const {
    fail(Code::missing, span, fmt::format("this {} needs {}", title(), what),
         fmt::format("as in `{}`", element_example(instance.kind())));
}

void ElementReader::refuse_angle_as_place() const {
    const std::vector<ast::Clause>& clauses = instance.element().clauses;
    for (auto clause = clauses.begin(); clause != clauses.end(); ++clause) {
        if (clause->word != "at" || !is_angle(context, instance.env, clause->operands[0])) {
            continue;
        }
        const std::string angle = clause->operands[0].span.quoted();
        const bool follows_pulley =
            clause != clauses.begin() && ((clause - 1)->word == "cw" || (clause - 1)->word == "ccw");
        const bool has_direction =
            !instance.body && instance.kind() != "pin" && instance.kind() != "fixed" && instance.kind() != "couple";
        std::string hint = fmt::format("for a direction, write `along {}`", angle);
        hint +=
            follows_pulley && instance.kind() == "rope" ? fmt::format("; for the angle of wrap, `by {}`", angle) : "";
        fail(Code::type, clause->span, fmt::format("`at` gives a place, and `{}` is an angle", angle),
             has_direction
                 ? hint
                 : fmt::format("for a point in that direction, write `at polar(1 m, {})` with its distance", angle));
    }
}

void ElementReader::refuse_other_load(const Argument& size, const Dimension& wanted) const {
    const auto* scalar = size.value.as<Scalar>();
    if (scalar == nullptr || instance.element().head->as<ast::Quantity>() == nullptr || scalar->dim.known == wanted) {
        return;
    }
    for (const auto& [kind, dimension] :
         {std::pair("force", dimensions::force()), std::pair("couple", dimensions::moment()),
          std::pair("distributed", dimensions::force() / dimensions::length())}) {
        if (scalar->dim.known == dimension) {
            fail(Code::dimension, size.span,
                 fmt::format("the size of a {} must be {}, not {}", title(), context.units.describe_one(wanted),
                             context.units.describe_one(dimension)),
                 fmt::format("a load of that kind is a `{}`, as in `{}`", kind, element_example(kind)));
        }
    }
}

const ast::Clause* ElementReader::take(std::string_view word) {
    const auto& clauses = instance.element().clauses;
    for (std::size_t i = 0; i < clauses.size(); ++i) {
        if (used_[i] == 0 && clauses[i].word == word) {
            used_[i] = 1;
            return &clauses[i];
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
            return read_direction(context, instance.env, *clause);
        }
    }
    return std::nullopt;
}

Direction ElementReader::need_direction(std::string_view what) {
    const auto direction = take_direction();
    if (!direction) {
        refuse_missing(fmt::format("{}: up, down, left, right, or `along` an angle or a vector", what));
    }
    return *direction;
}

const ast::Clause* ElementReader::peek() const {
    return read_ < used_.size() ? &instance.element().clauses[read_] : nullptr;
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
    return clause != nullptr && is_among(clause->word, direction_clauses)
               ? std::optional(read_direction(context, instance.env, *next_if(clause->word)))
               : std::nullopt;
}

void ElementReader::finish() const {
    const auto unread = std::find(used_.begin(), used_.end(), 0);
    if (unread != used_.end()) {
        const ast::Clause& clause = instance.element().clauses[static_cast<std::size_t>(unread - used_.begin())];
        if (unread == used_.begin() && !instance.element().head && clause.operands.empty()) {
            fail(Code::syntax, clause.span, fmt::format("`{}` is a reserved word, so it cannot be a name", clause.word),
                 fmt::format("choose another, such as `{}_{}`", clause.word, instance.kind()));
        }
        fail(Code::syntax, clause.span, fmt::format("`{}` has no place here in this {}", clause.span.quoted(), title()),
             fmt::format("it is written like `{}`", element_example(instance.kind())));
    }
}

Attachment ElementReader::attach(Instance* body, const ast::Clause* at, bool needs_point) const {
    if (at == nullptr && needs_point && body != nullptr && (body->kind() == "body" || is_beam(body))) {
        fail(Code::missing, span, fmt::format("this {} does not say where on `{}` it acts", title(), body->name),
             fmt::format("add `at (x, y)`; if the size of `{}` does not matter, make it a particle", body->name));
    }
    return {body != nullptr ? body->body : std::nullopt,
            at != nullptr ? std::optional(read_point(context, instance.env, at->operands[0], body)) : std::nullopt};
}

std::pair<Attachment, BodyRef> ElementReader::attachment(bool needs_point) {
    const ast::Clause& on = need("on", "what it acts on");
    Instance* body = read_body(context, instance.env, on.operands[0]);
    Instance* other = on.operands.size() > 1 ? read_body(context, instance.env, on.operands[1]) : nullptr;
    if (body == other) {
        fail(Code::geometry, on.span,
             body != nullptr ? fmt::format("`{}` cannot act on itself", body->name)
                             : fmt::format("this {} acts on nothing but the ground", title()));
    }
    Attachment attachment = attach(body, nullptr, false);
    const bool is_placed = take("at") != nullptr || context.scope.find(instance.name + ".position") != nullptr;
    if (is_placed || other != nullptr) {
        // Between two bodies, a particle or a pulley gives the point to both.
        auto position = position_of(context, instance);
        position = position || other == nullptr || other->kind() == "body" ? position : position_of(context, *other);
        attachment.point = position ? std::optional(to_vec(context, *position)) : std::nullopt;
    }
    for (Instance* each : {body, other}) {
        (void)attach(each, nullptr, needs_point && !attachment.point);
    }
    return {attachment, other != nullptr ? other->body : std::nullopt};
}

Attachment ElementReader::next_end(std::string_view word) {
    const ast::Clause* end = next_if(word);
    if (end == nullptr) {
        if (find_clause(instance, word) != nullptr) {
            finish();
        }
        refuse_missing(fmt::format("`{}`, to say where it {}", word, word == "from" ? "starts" : "ends"));
    }
    Instance* body = read_body(context, instance.env, end->operands[0]);
    return attach(body, next_if("at"), true);
}

std::optional<Expr> ElementReader::amount(const std::string& name) {
    const auto given = property_of(context, instance, name);
    if (!given) {
        return std::nullopt;
    }
    const Expr value = name == "groove" ? as_angle(context, *given).value : as_scalar(context, *given).value;
    const std::string complaint = fmt::format("the `{}` of `{}` cannot be negative", name, instance.name);
    if (const auto known = context.system.constant(value); known && known->sign() < 0) {
        fail(Code::domain, given->span, complaint);
    }
    context.system.constrain(is_non_negative(value), {given->span, Law::non_negative, instance.name, complaint});
    return value;
}

bool ElementReader::flag(const std::string& name) {
    const auto given = property_of(context, instance, name);
    return given &&
           !context.fixed_value(quantity(as_condition(*given)), given->span, fmt::format("`{}`", name)).is_zero();
}

std::optional<std::size_t> ElementReader::choice(const std::string& name, const std::vector<std::string>& words) {
    const auto given = property_of(context, instance, name);
    if (!given) {
        return std::nullopt;
    }
    const auto* word = given->value.as<Word>();
    const auto found = std::find(words.begin(), words.end(), word != nullptr ? word->word : "");
    if (found == words.end()) {
        fail(Code::unknown_name, given->span,
             fmt::format("the `{}` of a {} is one of {}", name, title(), fmt::join(words, ", ")),
             did_you_mean(given->span.text(), words));
    }
    return static_cast<std::size_t>(found - words.begin());
}

Friction ElementReader::friction() {
    const auto both = amount("mu");
    const auto at_rest = amount("mu_s");
    const auto sliding = amount("mu_k");
    return {at_rest ? at_rest : both, sliding ? sliding : both};
}

Rope read_rope(ElementReader& reader) {
    Context& context = reader.context;
    const Env& env = reader.instance.env;
    Rope rope{reader.instance.name, reader.span};
    const auto read_span = [&] {
        const Span at = reader.peek() != nullptr ? reader.peek()->span : reader.span;
        rope.spans.push_back({reader.next_direction(), at});
    };
    const bool has_ends =
        find_clause(reader.instance, "from") != nullptr || find_clause(reader.instance, "to") != nullptr;
    const Attachment start = has_ends ? reader.next_end("from") : Attachment{};
    read_span();
    while (const ast::Clause* around = reader.next_if("around")) {
        const Instance* pulley = read_body(context, env, around->operands[0]);
        if (pulley == nullptr || pulley->kind() != "pulley") {
            fail(Code::type, around->operands[0].span,
                 fmt::format("a rope runs round pulleys, and `{}` is not one", around->operands[0].span.quoted()),
                 "a post or a peg is a pulley with `motion: locked`");
        }
        const ast::Clause* by = reader.next_if("by");
        const bool is_ccw = reader.next_if("ccw") != nullptr;
        if (!is_ccw && reader.next_if("cw") == nullptr) {
            fail(Code::missing, around->span,
                 fmt::format("this does not say which way the rope turns round `{}`", pulley->name),
                 "add `cw` or `ccw`, as seen when following the path");
        }
        by = by != nullptr ? by : reader.next_if("by");
        rope.wraps.push_back(
            {pulley->body.value(), around->span, is_ccw ? 1 : -1,
             by != nullptr ? std::optional(as_angle(context, evaluate_argument(context, env, by->operands[0])).value)
                           : std::nullopt});
        read_span();
    }
    if (has_ends) {
        rope.ends = {start, reader.next_end("to")};
    } else if (rope.wraps.size() < 2) {
        reader.refuse_missing("two ends, or at least two pulleys");
    } else {
        // The span that leaves the last pulley is the one that runs onto the first.
        if (rope.spans.back().direction && rope.spans.front().direction) {
            fail(Code::geometry, rope.spans.back().stated_at,
                 "this is the first span again, and its direction is stated there");
        }
        rope.spans.front() = rope.spans.back().direction ? rope.spans.back() : rope.spans.front();
        rope.spans.pop_back();
    }
    const auto speed = reader.amount("speed");
    const auto mass = reader.amount("mass_per_length");
    rope.motion =
        static_cast<int>(reader.choice("motion", {"backward", "rest", "forward"}).value_or(speed ? 2 : 1)) - 1;
    if (mass && !speed) {
        fail(Code::missing, reader.span,
             fmt::format("`mass_per_length` gives centrifugal tension, so `{}` needs a `speed` too", rope.name),
             "a rope has no weight of its own: put that on a particle");
    }
    if (mass && rope.motion != 0) {
        rope.centrifugal = *mass * power(*speed, 2);
    }
    return rope;
}

} // namespace mech
