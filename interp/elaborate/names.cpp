#include "elaborate/names.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/shape_fields.hpp"
#include "grammar/names.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"
#include "mechanics/elements/catalogue.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

using Kind = Binding::Kind;

Binding* library_binding(Context& context, const std::string& name) {
    const ast::Statement* statement = context.library.value(name);
    if (statement == nullptr) {
        return nullptr;
    }
    const Env env{Layer::library};
    if (Binding* known = context.scope.find(env.path_to(name))) {
        return known;
    }
    const auto* definition = statement->as<ast::Definition>();
    const Kind kind = definition != nullptr ? Kind::definition
                                            : (statement->as<ast::Table>() != nullptr ? Kind::table : Kind::function);
    return &context.scope.declare(env.path_to(name), {kind, statement->span, env, statement,
                                                      definition != nullptr ? &definition->value : nullptr});
}

/// A model follows the script's `g`, as weights do, unless the script means something else by it.
bool is_gravity(Context& context, Binding& binding) {
    const auto* scalar = binding.path == "g" && binding.state != Binding::State::open
                             ? value_of(context, binding).as<Scalar>()
                             : nullptr;
    const Dim dim = scalar != nullptr ? context.inference.resolve(scalar->dim) : Dim{};
    return dim.known == dimensions::acceleration() || !dim.is_known();
}

Binding* visible(Context& context, const Env& env, const std::string& name, bool wants_function) {
    const auto fits = [&](const Binding* binding) {
        return binding != nullptr && (!wants_function || binding->kind == Kind::function ||
                                      binding->kind == Kind::broken || binding->kind == Kind::definition);
    };
    const bool follows_script = name == "g" || env.instance != nullptr;
    if (Binding* own = context.scope.find(env.path_to(name), follows_script ? Layer::variation : env.layer);
        fits(own) && !(env.layer == Layer::library && name == "g")) {
        return own;
    }
    Binding* outer = env.instance != nullptr || env.layer == Layer::library ? context.scope.find(name) : nullptr;
    const bool in_own_model = env.instance != nullptr && env.instance->model->name_span.in_script();
    if (fits(outer) &&
        ((in_own_model && (outer->kind == Kind::table || (wants_function && outer->kind != Kind::definition))) ||
         is_gravity(context, *outer))) {
        return outer;
    }
    // Plain numbers do not say which units they are in, so such a problem has no standard gravity.
    Binding* standard = name == "g" && !context.discoveries.has_units ? nullptr : library_binding(context, name);
    return standard != nullptr && (standard->kind == Kind::function) == wants_function ? standard : nullptr;
}

std::optional<Value> constant_named(const Context& context, const std::string& name) {
    if (name == "pi") {
        return Scalar{Expr::pi(), {}, {Flavour::plain, 1, false, {.pi_power = 1, .is_count = true}}};
    }
    if (name == "true" || name == "false") {
        return Truth{name == "true" ? 1 : 0};
    }
    if (name == "ground") {
        return Thing{};
    }
    return context.wants_choice && is_choice(name) ? std::optional<Value>(Word{name}) : std::nullopt;
}

/// The binding of a full path, which is a new unknown if there is none.
Binding& binding_at(Context& context, const std::string& path, const Span& span) {
    if (Binding* binding = context.scope.find(path)) {
        return *binding;
    }
    Binding fresh{Kind::unknown, span, {Layer::used_file}};
    if (const auto setting = context.settings.values.find(path); setting != context.settings.values.end()) {
        context.out.settings_used.insert(path);
        fresh = {Kind::definition, span, {Layer::variation}, nullptr, setting->second};
    }
    return context.scope.declare(path, std::move(fresh));
}

/// The binding that a name outside all loops and functions has, or else the constant that it is.
std::variant<Binding*, Value> meaning_of(Context& context, const Env& env, const std::string& name, const Span& span) {
    if (Binding* binding = context.wants_choice && is_choice(name) ? nullptr : visible(context, env, name, false)) {
        return binding;
    }
    if (auto constant = constant_named(context, name)) {
        return *constant;
    }
    return &binding_at(context, env.path_to(name), span);
}

/// The value of a binding that the text at `span` names.
const Value& referred_to(Context& context, Binding& binding, const Span& span) {
    const Value& value = value_of(context, binding);
    if (context.purpose == Purpose::analysis) {
        context.references.note(span, binding, value);
    }
    return value;
}

void note_element_field(Context& context, const Instance& instance, const std::string& name, const Span& span,
                        const Value& value) {
    if (const Binding* given = context.scope.find(instance.name + "." + name)) {
        context.references.note(span, *given, value);
    } else if (const FieldSpec* field = instance.spec->field(name)) {
        context.references.note(span, instance, *field, value);
    }
}

/// `1` or `x`, as it is written in an indexed name.
std::string label_of(Context& context, const Env& env, const ast::Expression& index) {
    const auto* name = index.as<ast::Name>();
    const Binding* binding = name != nullptr && env.local(name->name) == nullptr
                                 ? context.scope.find(env.path_to(name->name), env.layer)
                                 : nullptr;
    if (name != nullptr && env.local(name->name) == nullptr &&
        (binding == nullptr || (binding->kind != Kind::definition && binding->kind != Kind::broken) ||
         binding->state == Binding::State::open)) {
        return name->name;
    }
    const Value value = evaluate(context, env, index);
    if (const auto* word = value.as<Word>()) {
        return word->word;
    }
    if (const auto* text = value.as<Text>(); text != nullptr && text->index.is_number()) {
        return context.texts.all().at(static_cast<std::size_t>(text->index.value().to_integer().value_or(0)));
    }
    if (const auto* thing = value.as<Thing>(); thing != nullptr && thing->instance != nullptr) {
        return thing->instance->name;
    }
    // sigma[x] keeps its label when x is a length or a ratio.
    const auto* scalar = value.as<Scalar>();
    const auto known = scalar != nullptr && context.inference.settle(scalar->dim).is_plain()
                           ? context.system.constant(scalar->value)
                           : std::nullopt;
    if (binding != nullptr && !(known && known->to_integer())) {
        return name->name;
    }
    return std::to_string(whole_number(context, {value, index.span}, "an index"));
}

std::string suffix_of(Context& context, const Env& env, const ast::Index& index) {
    std::vector<std::string> labels;
    labels.reserve(index.indices.size());
    for (const ast::Expression& part : index.indices) {
        labels.push_back(label_of(context, env, part));
    }
    return fmt::format("[{}]", fmt::join(labels, ","));
}

bool is_indexable(const Value& value) {
    return value.as<List>() != nullptr || value.as<Vector>() != nullptr;
}

/// The path of `owner` if `owner[i]` is an indexed name, or else the list that it is.
std::variant<std::string, Value> stem_of(Context& context, const Env& env, const ast::Expression& owner) {
    Binding* binding = nullptr;
    std::string path;
    if (const auto* name = owner.as<ast::Name>(); name != nullptr && env.local(name->name) == nullptr) {
        binding = visible(context, env, name->name, false);
        path = env.path_to(name->name);
    } else if (const auto* field = owner.as<ast::Field>()) {
        const Argument thing = evaluate_argument(context, env, *field->owner);
        const Instance* instance = thing.value.as<Thing>() != nullptr ? thing.value.as<Thing>()->instance : nullptr;
        if (instance == nullptr || instance->model == nullptr || instance->failed ||
            !is_among_fields(*instance, field->name)) {
            return look_up_field(context, thing, field->name, field->name_span);
        }
        path = instance->name + "." + field->name;
        binding = context.scope.find(path);
    } else if (const auto* index = owner.as<ast::Index>()) {
        const auto stem = stem_of(context, env, *index->owner);
        if (stem.index() == 1) {
            return evaluate(context, env, owner);
        }
        path = std::get<0>(stem) + suffix_of(context, env, *index);
        binding = context.scope.find(path, env.layer);
    } else {
        return evaluate(context, env, owner);
    }
    const bool may_be_list = binding != nullptr && binding->state != Binding::State::open &&
                             (binding->kind != Kind::unknown || context.discoveries.vectors.contains(path));
    if (may_be_list && is_indexable(value_of(context, *binding))) {
        return referred_to(context, *binding, owner.span);
    }
    return path;
}

Value item_at(Context& context, const Argument& owner, const Argument& index) {
    std::vector<Value> items;
    if (const auto* vector = owner.value.as<Vector>()) {
        items.assign(vector->parts.begin(), vector->parts.end());
    } else {
        const List* list = owner.value.as<List>();
        const auto* direct = index.value.as<Scalar>();
        const auto place =
            direct != nullptr && direct->value.is_number() ? direct->value.value().to_integer().value_or(0) : 0;
        if (list != nullptr && list->is_all_present && place >= 1 && place <= std::ssize(*list->entries)) {
            return (*list->entries)[static_cast<std::size_t>(place - 1)].value;
        }
        const std::vector<Entry>& entries = as_list(owner);
        const auto is_present = [](const Entry& entry) { return entry.present.is_one(); };
        if (place >= 1 && place <= std::ssize(entries) &&
            std::all_of(entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(place), is_present)) {
            return entries[static_cast<std::size_t>(place - 1)].value;
        }
        items = as_fixed_list(context, owner);
    }
    const std::int64_t place = whole_number(context, index, "an index");
    if (place < 1 || place > std::ssize(items)) {
        fail(Code::domain, index.span,
             fmt::format("`{}` has {} item{}, so there is no item {}", owner.span.quoted(), items.size(),
                         items.size() == 1 ? "" : "s", place),
             place < 1 ? "indices start at 1" : "");
    }
    return items[static_cast<std::size_t>(place - 1)];
}

/// For `written.field`, where `written` has turned out to be the unknown `id`.
std::string hint_for_stranger(const Context& context, SymbolId id, std::string_view written, const std::string& field) {
    if (written == "math" || written == "np") {
        return fmt::format("write `{}` by itself", field);
    }
    if (const Part* instance = context.system.owner_of(id); instance != nullptr && instance->model != nullptr) {
        return fmt::format("give `{}` the element that this field stands for, as in `with {}: b`", instance->name,
                           context.system.symbols[id].name.substr(instance->name.size() + 1));
    }
    return did_you_mean(written, context.scope.names_under(""));
}

[[noreturn]] void refuse_field(const Argument& owner, const std::string& name, const Span& span,
                               const std::vector<std::string>& fields) {
    const std::string meant = did_you_mean(name, fields);
    fail(Code::unknown_name, span, fmt::format("`{}` has no field `{}`", owner.span.quoted(), name),
         meant.empty() ? fmt::format("its fields are {}", fmt::join(fields, ", ")) : meant);
}

} // namespace

Value look_up_path(Context& context, const std::string& path, const Span& span) {
    return value_of(context, binding_at(context, path, span));
}

Value look_up(Context& context, const Env& env, const std::string& name, const Span& span) {
    if (const Local* local = env.find_local(name)) {
        local->is_read = true;
        if (context.purpose == Purpose::analysis) {
            context.references.note(span, *local);
        }
        return local->value;
    }
    auto meaning = meaning_of(context, env, name, span);
    Binding* const* binding = std::get_if<Binding*>(&meaning);
    return binding != nullptr ? referred_to(context, **binding, span) : std::get<Value>(meaning);
}

Value look_up_unwritten(Context& context, const Env& env, const std::string& name, const Span& span) {
    auto meaning = meaning_of(context, env, name, span);
    Binding* const* binding = std::get_if<Binding*>(&meaning);
    return binding != nullptr ? value_of(context, **binding) : std::get<Value>(meaning);
}

std::optional<Callable> look_up_function(Context& context, const Env& env, const std::string& name, const Span& span) {
    const Value* value = env.local(name);
    Binding* binding = value == nullptr ? visible(context, env, name, true) : nullptr;
    if (binding != nullptr && binding->kind == Kind::definition &&
        (binding->state == Binding::State::open || value_of(context, *binding).as<Callable>() == nullptr)) {
        binding = library_binding(context, name);
    }
    value = binding != nullptr ? &referred_to(context, *binding, span) : value;
    return value != nullptr && value->as<Callable>() != nullptr ? std::optional(*value->as<Callable>()) : std::nullopt;
}

Value look_up_index(Context& context, const Env& env, const ast::Index& index, const Span& span) {
    auto stem = stem_of(context, env, *index.owner);
    if (const auto* path = std::get_if<std::string>(&stem)) {
        const std::string whole = *path + suffix_of(context, env, index);
        Binding* binding = context.scope.find(whole, env.instance != nullptr ? Layer::variation : env.layer);
        return referred_to(context, binding != nullptr ? *binding : binding_at(context, whole, span), span);
    }
    Argument owner{std::move(std::get<Value>(stem)), index.owner->span};
    for (const ast::Expression& part : index.indices) {
        owner.value = item_at(context, owner, evaluate_argument(context, env, part));
    }
    return owner.value;
}

Value look_up_field(Context& context, const Argument& owner, const std::string& name, const Span& span) {
    const std::size_t axis = name.size() == 1 ? std::string_view("xyz").find(name[0]) : std::string_view::npos;
    if (const auto* thing = owner.value.as<Thing>(); thing != nullptr && thing->instance != nullptr) {
        Instance& instance = *thing->instance;
        if (instance.failed) {
            throw AlreadyReported{};
        }
        if (instance.model != nullptr && is_among_fields(instance, name)) {
            return look_up(context, {instance.env.layer, &instance}, name, span);
        }
        if (auto value = instance.model == nullptr ? element_field(context, instance, name, span) : std::nullopt) {
            if (context.purpose == Purpose::analysis) {
                note_element_field(context, instance, name, span, *value);
            }
            return *value;
        }
        if (axis == std::string_view::npos || instance.model != nullptr) {
            refuse_field(owner, name, span, field_names(instance));
        }
    } else if (const auto* record = owner.value.as<Record>()) {
        std::vector<std::string> columns;
        for (const auto& [column, value] : *record->fields) {
            if (column == name) {
                return value;
            }
            columns.push_back(column);
        }
        refuse_field(owner, name, span, columns);
    } else if (const auto* area = owner.value.as<Area>()) {
        if (auto value = shape_field(context, *area, name, owner.span.through(span))) {
            return *value;
        }
        refuse_field(owner, name, span, shape_field_names(*area));
    }
    if (axis == std::string_view::npos) {
        const auto* scalar = owner.value.as<Scalar>();
        if (scalar != nullptr && scalar->value.is(Op::symbol) &&
            context.system.symbols[scalar->value.id()].role == Role::named &&
            !context.system.symbols[scalar->value.id()].definition) {
            fail(Code::unknown_name, owner.span, fmt::format("nothing is called `{}`", owner.span.quoted()),
                 hint_for_stranger(context, scalar->value.id(), owner.span.text(), name));
        }
        std::string hint = column_hint(owner, name);
        if (owner.value.as<Vector>() != nullptr) {
            hint = "a vector has .x, .y and .z; its size is norm(v)";
        } else if (context.units.contains(owner.span.text()) && context.units.contains(name)) {
            hint = fmt::format("for the units, write `({}*{})`", owner.span.text(), name);
        }
        fail(Code::unknown_name, span,
             fmt::format("`{}` is {}, and has no field `{}`", owner.span.quoted(), kind_of(owner.value), name), hint);
    }
    const Vector vector = as_vector(context, owner, axis == 2 || context.discoveries.spatial ? 3 : 2);
    if (axis >= vector.parts.size()) {
        if (const Expr& x = vector.parts[0].value;
            x.is(Op::symbol) && context.system.symbols[x.id()].field.component == Axis::x) {
            const std::string whole(context.system.symbols[x.id()].whole_name());
            if (const auto unknown = context.discoveries.vectors.find(whole);
                unknown != context.discoveries.vectors.end()) {
                unknown->second = 3;
            }
        }
        fail(Code::type, span, fmt::format("`{}` lies in the plane, and has no z", owner.span.quoted()));
    }
    return vector.parts[axis];
}

std::string path_of(Context& context, const Env& env, const ast::Expression& target) {
    if (const auto* field = target.as<ast::Field>()) {
        return path_of(context, env, *field->owner) + "." + field->name;
    }
    if (const auto* index = target.as<ast::Index>()) {
        return path_of(context, env, *index->owner) + suffix_of(context, env, *index);
    }
    const std::string& name = target.as<ast::Name>()->name;
    if (const Value* local = env.local(name)) {
        if (const auto* thing = local->as<Thing>(); thing != nullptr && thing->instance != nullptr) {
            return thing->instance->name;
        }
        fail(Code::duplicate, target.span, fmt::format("`{}` is the variable of this loop", name));
    }
    return env.path_to(name);
}

} // namespace mech
