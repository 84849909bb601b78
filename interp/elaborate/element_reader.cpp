// The half of an element's reader that evaluates the script's expressions.
#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/shape_values.hpp"
#include "elaborate/shaped_bodies.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/reader.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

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

class ScriptReader final : public ElementReader {
public:
    ScriptReader(Context& context, Instance& instance)
        : ElementReader(context.out.structure, context.system, {instance.part, instance.name, instance.statement->span},
                        instance.body),
          context_(context), instance_(instance), env_(instance.env) {}

    /// Throws for `at 150 deg`.
    void refuse_angle_as_place() const {
        const ast::Clause* before = nullptr;
        for (const ast::Clause& clause : statement.clauses) {
            if (clause.word == "at" && is_angle(context_, env_, clause.operands[0])) {
                const std::string written = clause.operands[0].span.quoted();
                fail(Code::type, clause.span, fmt::format("`at` gives a place, and `{}` is an angle", written),
                     hint_for_angle(written, before));
            }
            before = &clause;
        }
    }

    std::optional<Vec> vector(const FieldSpec& field, std::string_view what) override {
        const auto given = property_of(context_, instance_, field);
        return given ? std::optional(as_vec(context_, *given, field.dimension(), what)) : std::nullopt;
    }

    std::optional<Vec> stated_direction(PartId part, const FieldSpec& field) override {
        const auto given = property_of(context_, instance_of(part), field);
        return given ? std::optional(as_direction(context_, *given).unit) : std::nullopt;
    }

    bool flag(const FieldSpec& field) override {
        const auto given = property_of(context_, instance_, field);
        return given &&
               !context_.fixed_value(quantity(as_condition(*given)), given->span, fmt::format("`{}`", field.name))
                    .is_zero();
    }

    std::optional<std::size_t> choice(const FieldSpec& field) override {
        const auto given = property_of(context_, instance_, field);
        if (!given) {
            return std::nullopt;
        }
        const std::vector<std::string>& words = spec.property(field.name)->choices;
        const auto* word = given->value.as<Word>();
        const auto found = std::find(words.begin(), words.end(), word != nullptr ? word->word : "");
        if (found == words.end()) {
            fail(Code::unknown_name, given->span,
                 fmt::format("the `{}` of a {} is one of {}", field.name, spec.title(), fmt::join(words, ", ")),
                 did_you_mean(given->span.text(), words));
        }
        return static_cast<std::size_t>(found - words.begin());
    }

    std::shared_ptr<const shapes::Shape> shape(const FieldSpec& field) override {
        const auto given = property_of(context_, instance_, field);
        return given ? as_area(*given).shape : nullptr;
    }

    BodyRef body_named(const ast::Expression& written) override { return body_of(read_body(context_, env_, written)); }

    Vec point(const ast::Expression& written, const BodyRef& on) override {
        return read_point(context_, env_, written, on ? &instance_of(structure.bodies[*on].part) : nullptr);
    }

    Direction direction(const ast::Clause& clause) override { return read_direction(context_, env_, clause); }

    Expr angle(const ast::Expression& written) override {
        return as_angle(context_, evaluate_argument(context_, env_, written)).value;
    }

    std::optional<Vec> position_of(PartId part) override {
        const auto position = mech::position_of(context_, instance_of(part));
        return position ? std::optional(to_vec(context_, *position)) : std::nullopt;
    }

    std::array<Vec, 2> ends_of(PartId beam) override { return mech::ends_of(context_, instance_of(beam)); }
    BodyRef carrier_of(PartId part) override { return body_of(mech::carrier_of(context_, instance_of(part))); }

    SizeForm size_form() override {
        if (size().value.as<Vector>() != nullptr) {
            return SizeForm::vector;
        }
        return size().value.as<Scalar>() == nullptr || is_lone_unknown(context_, size().value) ? SizeForm::open
                                                                                               : SizeForm::number;
    }

    Expr size_as_number(std::string_view what) override { return number_of(size().value, what); }

    Vec size_as_vector(std::string_view what) override {
        const Vec parts = as_vec(context_, size(), spec.size.value(), what);
        return {named(parts[0]), named(parts[1]), named(parts[2])};
    }

    Expr size_as_intensity(const Expr& distance, const Expr& extent) override {
        constexpr std::string_view what = "a distributed load";
        const Argument& given = size();
        if (const auto* function = given.value.as<Callable>()) {
            const Scoped in_branch(context_.in_branch, true);
            return number_of(function->call({{quantity(distance, dimensions::length()), given.span}}, given.span),
                             what);
        }
        if (given.value.as<List>() == nullptr) {
            return number_of(given.value, what);
        }
        const std::vector<Value> ends = as_fixed_list(context_, given);
        if (ends.size() != 2) {
            fail(Code::type, given.span, "a linear load has two values: [at its start, at its end]");
        }
        const Expr first = number_of(ends[0], what);
        return first + (number_of(ends[1], what) - first) * distance / extent;
    }

    Expr gravity() override { return mech::gravity(context_, element.span); }
    void make_spatial() override { context_.discoveries.spatial = true; }
    void require(const Expr& condition, const std::string& complaint) override {
        context_.require(condition, element.span, complaint);
    }

protected:
    std::optional<Stated> stated_number(const FieldSpec& field) override {
        const auto given = property_of(context_, instance_, field);
        if (!given) {
            return std::nullopt;
        }
        const Scalar number =
            field.flavour == Flavour::angle ? as_angle(context_, *given) : as_scalar(context_, *given);
        return Stated{number.value, given->span};
    }

    bool is_placed_by_definition() override {
        return position_definition(context_, instance_) != nullptr || namesake_of(context_, instance_);
    }

    std::optional<Expr> from_density(const FieldSpec& field) override {
        return mech::from_density(context_, instance_, field);
    }

private:
    static BodyRef body_of(const Instance* instance) { return instance != nullptr ? instance->body : std::nullopt; }
    [[nodiscard]] Instance& instance_of(PartId part) const { return context_.scope.instances[part]; }

    [[nodiscard]] std::string hint_for_angle(const std::string& written, const ast::Clause* before) const {
        if (!spec.takes("along")) {
            return fmt::format("for a point in that direction, write `at polar(1 m, {})` with its distance", written);
        }
        std::string hint = fmt::format("for a direction, write `along {}`", written);
        if (spec.takes("by") && before != nullptr && (before->word == "cw" || before->word == "ccw")) {
            hint += fmt::format("; for the angle of wrap, `by {}`", written);
        }
        return hint;
    }

    /// Of a load.
    const Argument& size() {
        if (!size_) {
            if (!statement.head) {
                refuse_missing("its size");
            }
            size_ = evaluate_expecting(context_, env_, *statement.head, spec.size);
            refuse_other_load(*size_);
        }
        return *size_;
    }

    /// Throws if the size, written with its unit, is that of another kind of load.
    void refuse_other_load(const Argument& given) const {
        const auto* scalar = given.value.as<Scalar>();
        if (scalar == nullptr || statement.head->as<ast::Quantity>() == nullptr || scalar->dim.known == spec.size) {
            return;
        }
        for (const ElementSpec* other : element_specs()) {
            if (scalar->dim.known == other->size) {
                fail(Code::dimension, given.span,
                     fmt::format("the size of a {} must be {}, not {}", spec.title(),
                                 context_.units.describe_one(spec.size.value()),
                                 context_.units.describe_one(scalar->dim.known)),
                     fmt::format("a load of that kind is a `{}`, as in `{}`", other->keyword, other->example));
            }
        }
    }

    Expr number_of(const Value& value, std::string_view what) {
        return named(as_quantity(context_, {value, size().span}, {spec.size.value()}, what).value);
    }

    /// For a document, a size that has no name gets a symbol.
    Expr named(const Expr& value) {
        if (context_.purpose != Purpose::document || value.has_symbols() || value.is_zero()) {
            return value;
        }
        const ast::Expression& written = statement.head.value();
        const Expr symbol = system.add({written.span.quoted(), written.span, Role::named, spec.size.value()});
        const int sign = looks_negative(value) ? -1 : 1;
        system.define(symbol.id(), sign * value);
        system.symbols.back().is_literal = true;
        system.symbols.back().written = &written;
        return sign * symbol;
    }

    Context& context_;
    Instance& instance_;
    const Env& env_;
    std::optional<Argument> size_;
};

} // namespace

void read_element(Context& context, Instance& instance) {
    ScriptReader reader(context, instance);
    namesake_of(context, instance);
    reader.refuse_angle_as_place();
    instance.spec->read(reader);
    reader.finish();
}

} // namespace mech
