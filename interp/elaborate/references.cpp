#include "elaborate/references.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/shape_fields.hpp"

namespace mech {
namespace {

using Name = Outline::Name;

Name::Kind kind_of(const Binding& binding) {
    switch (binding.kind) {
    case Binding::Kind::unknown:
        return Name::Kind::unknown;
    case Binding::Kind::function:
        return Name::Kind::function;
    case Binding::Kind::table:
        return Name::Kind::table;
    case Binding::Kind::instance:
        return Name::Kind::part;
    default:
        return Name::Kind::definition;
    }
}

Name name_for(const Binding& binding) {
    Name name{shown_name(binding), kind_of(binding), binding.span};
    if (binding.kind == Binding::Kind::instance) {
        name.statement = &binding.instance->element();
    }
    return name;
}

/// That of its numbers, if something has settled it.
std::optional<Dimension> dimension_of(Context& context, const Value& value) {
    std::vector<Value> items;
    if (const auto* scalar = value.as<Scalar>()) {
        const Dim dim = context.inference.resolve(scalar->dim);
        return dim.is_known() && !dim.any ? std::optional(dim.known) : std::nullopt;
    }
    if (const auto* vector = value.as<Vector>()) {
        items.assign(vector->parts.begin(), vector->parts.end());
    } else if (const auto* list = value.as<List>(); list != nullptr && !list->entries->empty()) {
        items = {list->entries->front().value, list->entries->back().value};
    }
    for (const Value& item : items) {
        if (auto dimension = dimension_of(context, item)) {
            return dimension;
        }
    }
    return std::nullopt;
}

std::vector<std::string> members_of(const Value& value) {
    std::vector<std::string> members;
    if (const auto* thing = value.as<Thing>(); thing != nullptr && thing->instance != nullptr) {
        members = field_names(*thing->instance);
    } else if (const auto* record = value.as<Record>()) {
        for (const auto& column : *record->fields) {
            members.push_back(column.first);
        }
    } else if (const auto* area = value.as<Area>()) {
        members = shape_field_names(*area);
    } else if (const auto* vector = value.as<Vector>()) {
        for (std::size_t i = 0; i < vector->parts.size(); ++i) {
            members.emplace_back(name_of(axes.at(i)));
        }
    }
    return members;
}

Name described(Context& context, Name name, const std::optional<Value>& value) {
    if (value) {
        name.members = members_of(*value);
        name.dimension = name.dimension ? name.dimension : dimension_of(context, *value);
    }
    return name;
}

/// Nothing if it has a fault, or if nothing needed it.
std::optional<Value> known_value(const Binding& binding) {
    if (binding.kind == Binding::Kind::instance) {
        return Thing{binding.instance};
    }
    return binding.state == Binding::State::done ? std::optional(binding.value) : std::nullopt;
}

} // namespace

void ReferenceLog::add(Use use) {
    if (use.span.in_script() && seen_.emplace(use.span.text().data(), use.span.text().size()).second) {
        uses_.push_back(std::move(use));
    }
}

void ReferenceLog::note(const Span& use, const Binding& binding, const Value& value) {
    add({use, name_for(binding), value});
}

void ReferenceLog::note(const Span& use, const Local& local) {
    add({use, {local.name, Name::Kind::variable, local.binder}, local.value});
}

void ReferenceLog::note(const Span& use, const Instance& element, const FieldSpec& field, const Value& value) {
    Name name{element.name + "." + std::string(field.name), Name::Kind::field, element.statement->span};
    name.statement = &element.element();
    name.field = &field;
    // A function of the distance along a beam has no numbers to tell it by.
    if (value.as<Callable>() != nullptr) {
        name.dimension = field.dimension();
    }
    add({use, std::move(name), value});
}

void ReferenceLog::settle(Context& context) const {
    Outline& outline = context.out.outline;
    for (const Use& use : uses_) {
        outline.references.push_back({use.span, described(context, use.name, use.value)});
    }
    for (const Binding& binding : context.scope.bindings()) {
        if (context.scope.find(binding.path) == &binding) {
            outline.names.push_back(described(context, name_for(binding), known_value(binding)));
        }
    }
    for (const auto& [name, statement] : context.scope.models) {
        if (const auto* model = statement->as<ast::Model>()) {
            outline.models.push_back(model);
        }
    }
}

} // namespace mech
