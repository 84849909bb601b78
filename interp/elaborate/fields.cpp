// The values of the properties and results of elements, as their specifications describe them.
#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/shaped_bodies.hpp"
#include "mechanics/elements/reader.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

std::string path_to(const Instance& instance, const FieldSpec& field) {
    return std::string(instance.name).append(".").append(field.name);
}

/// Throws for `mu`, where only those that would follow from it are given.
void refuse_if_split(Context& context, const Instance& instance, const FieldSpec& field, const Span& span) {
    std::vector<std::string_view> parts;
    bool is_split = false;
    for (const PropertySpec& other : instance.spec->properties) {
        if (other.follows_from == &field && other.power_of_gravity == 0) {
            parts.push_back(other.field->name);
            is_split = is_split || property_of(context, instance, *other.field);
        }
    }
    if (is_split) {
        fail(Code::unknown_name, span, fmt::format("`{}` has no one coefficient `{}`", instance.name, field.name),
             fmt::format("ask for `{}`", fmt::join(parts, "` or `")));
    }
}

/// A property that is not given: one that follows from another, a default, or else an unknown.
Value implied_property(Context& context, const Instance& instance, const PropertySpec& property, const Span& span) {
    const FieldSpec& field = *property.field;
    if (const auto own = from_density(context, instance, field)) {
        return quantity(*own, field.dimension());
    }
    if (const auto source =
            property.follows_from != nullptr ? property_of(context, instance, *property.follows_from) : std::nullopt) {
        if (property.power_of_gravity == 0) {
            return source->value;
        }
        return quantity(as_scalar(context, *source).value * power(gravity(context, span), property.power_of_gravity),
                        field.dimension());
    }
    refuse_if_split(context, instance, field, span);
    if (property.form == PropertySpec::Form::flag) {
        return Truth{0};
    }
    if (field.dimension == nullptr || property.is_shape) {
        fail(Code::missing, span, fmt::format("`{}` does not state its `{}`", instance.name, field.name));
    }
    const std::string path = path_to(instance, field);
    context.discoveries.properties.insert(path);
    if (property.form == PropertySpec::Form::vector) {
        context.discoveries.vectors.emplace(path, context.discoveries.spatial ? 3 : 2);
    }
    return look_up_path(context, path, span);
}

/// Gives a symbol its definition as soon as every load is on its beam.
void define_once_loaded(Context& context, const Expr& symbol, const std::function<Expr()>& make) {
    const auto define = [&system = context.system, make, id = symbol.id()] {
        if (!system.symbols[id].definition) {
            const Expr value = make();
            system.symbols[id].definition = value;
        }
    };
    if (context.mechanics.phase == MechanicsState::Phase::written) {
        define();
    } else {
        context.mechanics.once_written.emplace_back(define);
    }
}

void require_mechanics(const Context& context) {
    if (context.mechanics.phase == MechanicsState::Phase::failed) {
        throw AlreadyReported{};
    }
}

/// `b.moment`, which takes a distance along the beam or a point.
class BeamFunction {
public:
    BeamFunction(Context& context, Instance& beam, const FieldSpec& field, const ResultSpec::Distribution& value)
        : context_(context), beam_(beam), field_(field), value_(value), ends_(ends_of(context, beam)),
          length_(norm(ends_[1] - ends_[0])) {}

    Value operator()(const std::vector<Argument>& arguments, const Span& call) const {
        check_argument_count(path_to(beam_, field_), arguments.size(), 1, 1, call);
        const Argument& place = arguments[0];
        const Expr s = kept_to_ends(context_.system, distance_to(place), length_);
        const std::string complaint = fmt::format("`{}` lies beyond the ends of `{}`", place.span.quoted(), beam_.name);
        context_.require(is_non_negative(s), place.span, complaint);
        context_.require(is_non_negative(length_ - s), place.span, complaint);
        const auto value = [function = *this, s, complaint, is_guarded = context_.in_branch] {
            const Expr is_within = apply(Op::all, {is_non_negative(s), is_non_negative(function.length_ - s)});
            return is_guarded ? conditional(is_within, function.at(s), Expr::undefined(complaint)) : function.at(s);
        };
        require_mechanics(context_);
        if (context_.mechanics.phase == MechanicsState::Phase::written) {
            return quantity(value(), field_.dimension());
        }
        const Expr symbol = context_.system.add({call.quoted(), call, Role::result, field_.dimension()});
        define_once_loaded(context_, symbol, value);
        return quantity(symbol, field_.dimension());
    }

    [[nodiscard]] Expr at(const Expr& s) const {
        const Structure& structure = context_.out.structure;
        return value_(structure, context_.system, structure.bodies[beam_.body.value()], s);
    }

    [[nodiscard]] Expr peak(bool is_place, const Span& span) const {
        const Expr s = context_.system.add({"s", span, Role::bound, dimensions::length()});
        return apply(is_place ? Op::maximum_at : Op::maximum, {abs(at(s)), s, 0, length_});
    }

private:
    [[nodiscard]] Expr distance_to(const Argument& place) const {
        if (place.value.as<Scalar>() != nullptr) {
            return as_quantity(context_, place, {dimensions::length()}, "a distance along a beam").value;
        }
        const Vec point = as_vec(context_, place, dimensions::length(), "each coordinate");
        return dot(point - ends_[0], ends_[1] - ends_[0]) / length_;
    }

    Context& context_;
    const Instance& beam_;
    const FieldSpec& field_;
    const ResultSpec::Distribution& value_;
    std::array<Vec, 2> ends_;
    Expr length_;
};

/// The value of a result, by its form.
class ResultReader {
public:
    ResultReader(Context& context, Instance& instance, const FieldSpec& field, const Span& span)
        : context_(context), results_(context.mechanics.results), instance_(instance), field_(field),
          span_(span), element_{instance.part, instance.name, instance.statement->span} {}

    Value operator()(const ResultSpec::Scalar& /*form*/) const { return number(results_.scalar(element_, field_)); }

    Value operator()(const ResultSpec::Vector& /*form*/) const {
        return from_vec(context_, results_.vector(element_, field_), field_.dimension());
    }

    Value operator()(const ResultSpec::Moment& /*form*/) const {
        return context_.out.structure.spatial ? (*this)(ResultSpec::Vector{}) : (*this)(ResultSpec::Scalar{});
    }

    Value operator()(const ResultSpec::List& form) const {
        std::vector<Entry> entries;
        for (std::size_t i = 1, count = form.count(instance_.element()); i <= count; ++i) {
            entries.push_back({number(results_.scalar(element_, field_, i))});
        }
        return make_list(std::move(entries));
    }

    Value operator()(const ResultSpec::Position& /*form*/) const {
        if (find_clause(instance_.element(), "from") != nullptr) {
            return (*this)(ResultSpec::Vector{});
        }
        // Its name may stand for a point that a case has moved it from.
        const auto position = position_of(context_, instance_);
        return position ? *position : as_vector(context_, {Thing{&instance_}, span_});
    }

    Value operator()(const ResultSpec::FromEnds& form) const {
        const std::variant<Expr, Vec> value = form.value(ends_of(context_, instance_));
        if (const Vec* point = std::get_if<Vec>(&value)) {
            return from_vec(context_, *point, field_.dimension());
        }
        return number(std::get<Expr>(value));
    }

    Value operator()(const ResultSpec::AlongBeam& form) const {
        return Callable{BeamFunction(context_, instance_, field_, form.value)};
    }

    Value operator()(const ResultSpec::Peak& form) const {
        const BeamFunction function(context_, instance_, field_, form.value);
        require_mechanics(context_);
        const Expr symbol = results_.scalar({instance_.part, instance_.name, span_}, field_);
        define_once_loaded(context_, symbol, [function, is_place = form.is_place, span = span_] {
            return function.peak(is_place, span);
        });
        return number(symbol);
    }

private:
    [[nodiscard]] Scalar number(const Expr& value) const { return quantity(value, field_.dimension(), field_.flavour); }

    Context& context_;
    Results& results_;
    Instance& instance_;
    const FieldSpec& field_;
    const Span& span_;
    Element element_;
};

Value result_value(Context& context, Instance& instance, const ResultSpec& result, const Span& span) {
    if (context.purpose == Purpose::document) {
        context.fields_used.note({instance.part, result.field});
    }
    return std::visit(ResultReader(context, instance, *result.field, span), result.form);
}

/// `band.T₁`, as pasted from a textbook, is `band.T[1]`.
std::optional<Value> item_by_subscript(Context& context, Instance& instance, const std::string& name,
                                       const Span& span) {
    const std::size_t cut = name.rfind('_');
    const ResultSpec* result = cut != std::string::npos ? instance.spec->result(name.substr(0, cut)) : nullptr;
    if (result == nullptr || !std::holds_alternative<ResultSpec::List>(result->form)) {
        return std::nullopt;
    }
    const Value list = result_value(context, instance, *result, span);
    const std::vector<Entry>& entries = *list.as<List>()->entries;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        if (name.substr(cut + 1) == std::to_string(i + 1)) {
            return entries[i].value;
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<std::string> property_names(const Instance& instance) {
    return instance.model != nullptr ? model_fields(*instance.model) : instance.spec->property_names();
}

std::vector<std::string> field_names(const Instance& instance) {
    std::vector<std::string> names =
        instance.spec != nullptr ? instance.spec->result_names() : std::vector<std::string>{};
    const std::vector<std::string> properties = property_names(instance);
    names.insert(names.end(), properties.begin(), properties.end());
    return names;
}

bool is_among_fields(const Instance& instance, const std::string& name) {
    return instance.spec != nullptr ? instance.spec->field(name) != nullptr : instance.fields->contains(name);
}

Field field_at(const Context& context, std::string_view path) {
    for (std::size_t dot = path.rfind('.'); dot != std::string_view::npos && dot > 0; dot = path.rfind('.', dot - 1)) {
        if (const Instance* owner = context.scope.instance_named(path.substr(0, dot))) {
            return {owner->part, owner->spec != nullptr ? owner->spec->field(path.substr(dot + 1)) : nullptr};
        }
    }
    return {};
}

std::optional<Argument> property_of(Context& context, const Instance& instance, const FieldSpec& field) {
    const std::string path = path_to(instance, field);
    const Binding* binding = context.scope.find(path);
    if (binding == nullptr && !context.discoveries.properties.contains(path) &&
        !context.settings.values.contains(path)) {
        return std::nullopt;
    }
    Span span = instance.statement->span;
    if (binding != nullptr) {
        span = binding->expression != nullptr ? binding->expression->span : binding->span;
    }
    return Argument{look_up_path(context, path, span), span};
}

Expr gravity(Context& context, const Span& span) {
    const Value g = look_up_unwritten(context, {Layer::variation}, "g", span);
    const Binding* own = context.scope.find("g");
    return as_quantity(context, {g, own != nullptr ? own->span : span}, {dimensions::acceleration()},
                       "`g`, which gives every mass its weight,")
        .value;
}

std::optional<Value> element_field(Context& context, Instance& instance, const std::string& name, const Span& span) {
    if (const PropertySpec* property = instance.spec->property(name)) {
        const auto given = property_of(context, instance, *property->field);
        return given ? given->value : implied_property(context, instance, *property, span);
    }
    if (const ResultSpec* result = instance.spec->result(name)) {
        return result_value(context, instance, *result, span);
    }
    return item_by_subscript(context, instance, name, span);
}

} // namespace mech
