// The properties and fields of each kind of element.
#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "grammar/names.hpp"
#include "mechanics/beam.hpp"
#include "mechanics/stray_digits.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

struct Catalogue {
    std::string_view kinds;
    std::string_view properties;
    std::string_view results;
};

constexpr auto catalogue = std::to_array<Catalogue>({
    {"particle body", "weight mass acceleration", "position"},
    {"beam shaft", "weight mass",
     "shear moment axial torque max_shear max_moment max_torque max_axial max_moment_at length start end shear_xy "
     "shear_xz shear_yz moment_xy moment_xz moment_yz"},
    {"pin", "", "reaction position"},
    {"roller", "", "reaction force position"},
    {"fixed slider hinge", "", "reaction moment position"},
    {"bearing", "thrust", "reaction position"},
    {"link", "", "force"},
    {"spring", "stiffness free_length", "force length"},
    {"contact", "mu_s mu_k mu sliding", "normal friction reaction position"},
    {"pulley", "radius weight mass mu_s mu_k mu groove axis axle_radius axle_mu motion slipping",
     "reaction torque position"},
    {"rope", "motion speed mass_per_length", "T wrap tension length"},
});

std::vector<std::string> words_of(std::string_view list) {
    std::vector<std::string> words;
    for (std::size_t at = 0; at < list.size(); at += words.back().size() + 1) {
        words.emplace_back(leading_name(list.substr(at)));
    }
    return words;
}

bool lists(std::string_view list, std::string_view word) {
    for (std::size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
        if ((at == 0 || list[at - 1] == ' ') && leading_name(list.substr(at)) == word) {
            return true;
        }
    }
    return false;
}

Catalogue entry_for(std::string_view kind) {
    const auto* found = std::find_if(catalogue.begin(), catalogue.end(),
                                     [&](const Catalogue& entry) { return lists(entry.kinds, kind); });
    return found != catalogue.end() ? *found : Catalogue{};
}

std::optional<Dimension> dimension_of_property(std::string_view name) {
    const std::array<std::pair<std::string_view, Dimension>, 8> table{
        {{"weight", dimensions::force()},
         {"mass", dimensions::mass()},
         {"acceleration", dimensions::acceleration()},
         {"stiffness", dimensions::force() / dimensions::length()},
         {"free_length radius axle_radius", dimensions::length()},
         {"mu mu_s mu_k axle_mu groove", {}},
         {"speed", dimensions::speed()},
         {"mass_per_length", dimensions::mass() / dimensions::length()}}};
    const auto* found =
        std::find_if(table.begin(), table.end(), [&](const auto& entry) { return lists(entry.first, name); });
    return found != table.end() ? std::optional(found->second) : std::nullopt;
}

/// A property that is not given: one that follows from another, a default, or else an unknown.
Value implied_property(Context& context, const Instance& instance, const std::string& name, const Span& span) {
    const auto other = [&](const char* alias) { return property_of(context, instance, alias); };
    if (const auto given = name == "weight" ? other("mass") : (name == "mass" ? other("weight") : std::nullopt)) {
        return quantity(as_scalar(context, *given).value * power(gravity(context, span), name == "weight" ? 1 : -1),
                        dimension_of_property(name).value());
    }
    if (const auto given = name == "mu_s" || name == "mu_k" ? other("mu") : std::nullopt) {
        return given->value;
    }
    if (name == "mu" && (other("mu_s") || other("mu_k"))) {
        fail(Code::unknown_name, span, fmt::format("`{}` has no one coefficient `mu`", instance.name),
             "ask for `mu_s` or `mu_k`");
    }
    if (name == "thrust" || name == "slipping") {
        return Truth{0};
    }
    if (!dimension_of_property(name)) {
        fail(Code::missing, span, fmt::format("`{}` does not state its `{}`", instance.name, name));
    }
    const std::string path = instance.name + "." + name;
    context.discoveries.properties.insert(path);
    if (name == "acceleration") {
        context.discoveries.vectors.emplace(path, context.discoveries.spatial ? 3 : 2);
    }
    return look_up_path(context, path, span);
}

/// Something that needs every load on a beam. Before they are all known it is a symbol, defined later.
Expr once_loaded(Context& context, const std::string& name, const Dimension& dimension, const Span& span,
                 const std::function<Expr()>& make, bool named) {
    if (context.mechanics == Context::Mechanics::failed) {
        throw AlreadyReported{};
    }
    if (context.mechanics == Context::Mechanics::written && !named) {
        return make();
    }
    Expr symbol = named ? context.results.scalar(name, dimension, span)
                        : context.system.add({name, span, Role::result, dimension});
    const auto define = [&context, make, id = symbol.id()] {
        context.system.symbols[id].definition =
            context.system.symbols[id].definition ? context.system.symbols[id].definition : make();
    };
    if (context.mechanics == Context::Mechanics::written) {
        define();
    } else {
        context.after_mechanics.emplace_back(define);
    }
    return symbol;
}

Value beam_field(Context& context, Instance& beam, const std::string& name, const Span& span) {
    const auto [start, end] = ends_of(context, beam);
    const Expr length = norm(end - start);
    if (name == "length" || name == "start" || name == "end") {
        return name == "length" ? Value(quantity(length, dimensions::length()))
                                : from_vec(context, name == "start" ? start : end, dimensions::length());
    }
    const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
    const Internal which =
        has("shear") ? Internal::shear
                     : (has("moment") ? Internal::moment : (has("axial") ? Internal::axial : Internal::torque));
    const Plane plane = has("_xy") ? Plane::xy : (has("_xz") ? Plane::xz : (has("_yz") ? Plane::yz : Plane::whole));
    const Dimension dimension =
        which == Internal::shear || which == Internal::axial ? dimensions::force() : dimensions::moment();
    const auto at = [&context, &beam, which, plane](const Expr& s) {
        return internal_force(context.out.structure, context.out.structure.bodies[beam.body.value()], which, plane, s);
    };
    const std::string path = beam.name + "." + name;
    if (name.starts_with("max_")) {
        const auto peak = [&context, at, length, span, op = has("_at") ? Op::maximum_at : Op::maximum] {
            const Expr s = context.system.add({"s", span, Role::bound, dimensions::length()});
            return apply(op, {abs(at(s)), s, 0, length});
        };
        const Dimension own = has("_at") ? dimensions::length() : dimension;
        return quantity(once_loaded(context, path, own, span, peak, true), own);
    }
    return Callable{[&context, &beam, at, path, dimension, length, first = start,
                     last = end](const std::vector<Argument>& arguments, const Span& call) -> Value {
        check_argument_count(path, arguments.size(), 1, 1, call);
        const Argument& place = arguments[0];
        const Expr stated =
            place.value.as<Scalar>() != nullptr
                ? as_quantity(context, place, {dimensions::length()}, "a distance along a beam").value
                : dot(as_vec(context, place, dimensions::length(), "each coordinate") - first, last - first) / length;
        const Expr s = kept_to_ends(context.system, stated, length);
        const std::string complaint = fmt::format("`{}` lies beyond the ends of `{}`", place.span.quoted(), beam.name);
        context.require(is_non_negative(s), place.span, complaint);
        context.require(is_non_negative(length - s), place.span, complaint);
        const auto value = [at, s, length, complaint, guard = context.in_branch] {
            return guard ? conditional(apply(Op::all, {is_non_negative(s), is_non_negative(length - s)}), at(s),
                                       Expr::undefined(complaint))
                         : at(s);
        };
        return quantity(once_loaded(context, call.quoted(), dimension, call, value, false), dimension);
    }};
}

Value rope_list(Context& context, const Instance& rope, const std::string& name) {
    const auto& clauses = rope.element().clauses;
    const bool is_wrap = name == "wrap";
    const auto count = std::count_if(clauses.begin(), clauses.end(), [&](const ast::Clause& clause) {
        return clause.word == "around" || (!is_wrap && clause.word == "from");
    });
    const Dimension dimension = is_wrap ? Dimension{} : dimensions::force();
    const Flavour flavour = is_wrap ? Flavour::angle : Flavour::plain;
    std::vector<Entry> entries;
    for (int i = 1; i <= count; ++i) {
        entries.push_back({quantity(context.results.scalar(fmt::format("{}.{}[{}]", rope.name, name, i), dimension,
                                                           rope.statement->span, flavour),
                                    dimension, flavour)});
    }
    return make_list(std::move(entries));
}

} // namespace

std::vector<std::string> element_properties(std::string_view kind) {
    return words_of(entry_for(kind).properties);
}

std::vector<std::string> element_results(std::string_view kind) {
    return words_of(entry_for(kind).results);
}

std::vector<std::string> property_names(const Instance& instance) {
    return instance.model != nullptr ? model_fields(*instance.model) : element_properties(instance.kind());
}

std::vector<std::string> field_names(const Instance& instance) {
    std::vector<std::string> names =
        instance.model == nullptr ? element_results(instance.kind()) : std::vector<std::string>{};
    const std::vector<std::string> properties = property_names(instance);
    names.insert(names.end(), properties.begin(), properties.end());
    return names;
}

bool is_among_fields(const Instance& instance, const std::string& name) {
    if (instance.fields != nullptr) {
        return instance.fields->contains(name);
    }
    const std::vector<std::string> names = field_names(instance);
    return std::find(names.begin(), names.end(), name) != names.end();
}

std::optional<Dimension> property_dimension(const Context& context, const std::string& path) {
    const std::size_t dot = path.rfind('.');
    const Binding* owner = dot != std::string::npos ? context.scope.find(path.substr(0, dot)) : nullptr;
    return owner != nullptr && owner->kind == Binding::Kind::instance && owner->instance->model == nullptr
               ? dimension_of_property(path.substr(dot + 1))
               : std::nullopt;
}

std::optional<Argument> property_of(Context& context, const Instance& instance, const std::string& name) {
    const std::string path = instance.name + "." + name;
    const Binding* binding = context.scope.find(path);
    if (binding == nullptr && !context.discoveries.properties.contains(path) &&
        !context.settings.values.contains(path)) {
        return std::nullopt;
    }
    const Span span = binding == nullptr ? instance.statement->span
                                         : (binding->expression != nullptr ? binding->expression->span : binding->span);
    return Argument{look_up_path(context, path, span), span};
}

Expr gravity(Context& context, const Span& span) {
    const Value g = look_up(context, {Layer::variation}, "g", span);
    const Binding* own = context.scope.find("g");
    return as_quantity(context, {g, own != nullptr ? own->span : span}, {dimensions::acceleration()},
                       "`g`, which gives every mass its weight,")
        .value;
}

std::optional<Value> element_field(Context& context, Instance& instance, const std::string& name, const Span& span) {
    const Catalogue entry = entry_for(instance.kind());
    if (lists(entry.properties, name)) {
        const auto given = property_of(context, instance, name);
        return given ? given->value : implied_property(context, instance, name, span);
    }
    if (instance.kind() == "rope" && (name.starts_with("T_") || name.starts_with("wrap_"))) {
        // As pasted from a textbook: band.T₁.
        const std::size_t cut = name.find('_');
        const Value list = rope_list(context, instance, name.substr(0, cut));
        for (std::size_t i = 0; i < list.as<List>()->entries->size(); ++i) {
            if (name.substr(cut + 1) == std::to_string(i + 1)) {
                return (*list.as<List>()->entries)[i].value;
            }
        }
    }
    if (!lists(entry.results, name)) {
        return std::nullopt;
    }
    if (is_beam(&instance)) {
        return beam_field(context, instance, name, span);
    }
    if (name == "T" || name == "wrap") {
        return rope_list(context, instance, name);
    }
    if (name == "position" && find_clause(instance, "from") == nullptr) {
        return as_vector(context, {Thing{&instance}, span});
    }
    const bool spatial = context.out.structure.spatial;
    const bool is_length = name == "length" || name == "position";
    const Dimension dimension =
        is_length ? dimensions::length()
                  : (name == "moment" || name == "torque" ? dimensions::moment() : dimensions::force());
    const std::string path = instance.name + "." + name;
    if (name == "reaction" || name == "position" || (name == "moment" && spatial)) {
        return from_vec(context, context.results.vector(path, dimension, instance.statement->span, spatial), dimension);
    }
    return quantity(context.results.scalar(path, dimension, instance.statement->span), dimension);
}

} // namespace mech
