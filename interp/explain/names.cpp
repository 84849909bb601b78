#include "explain/names.hpp"

#include "elaborate/shape_fields.hpp"
#include "grammar/names.hpp"
#include "grammar/unicode.hpp"
#include "mechanics/elements/fields.hpp"
#include "mechanics/elements/spec.hpp"
#include "typeset/prose.hpp"
#include "typeset/symbols.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech::explain {
namespace {

using namespace typeset;

/// One word of a name. Short ones are letters, and long ones are labels.
Math typeset_word(std::string_view text, bool is_subscript) {
    if (const auto letter = greek_letter(text)) {
        std::string character;
        append_utf8(character, *letter == U'φ' ? U'ϕ' : *letter);
        return variable(character);
    }
    const std::size_t digits = text.find_last_not_of("0123456789") + 1;
    if (digits == 0 || text[0] == '-') {
        return quantity(text);
    }
    if (digits < text.size() && !is_subscript) {
        return subscript(typeset_word(text.substr(0, digits), false), number(std::string(text.substr(digits))));
    }
    const bool is_letters =
        character_count(text) <= (is_subscript ? 1U : 2U) || text.find_first_not_of("xyz") == std::string_view::npos;
    return is_letters ? variable(std::string(text)) : word(std::string(text));
}

std::vector<std::string_view> words_of(std::string_view name) {
    std::vector<std::string_view> words;
    while (!name.empty()) {
        const std::size_t end = std::min(name.size(), name.find_first_of("_[],.() "));
        if (end > 0) {
            words.push_back(name.substr(0, end));
        }
        name.remove_prefix(std::min(name.size(), end + 1));
    }
    return words;
}

/// `pin_C` and `J[3]`, on one level.
Math as_subscript(std::string_view name) {
    std::vector<Math> parts;
    for (const std::string_view text : words_of(name)) {
        const bool is_apart =
            !parts.empty() && !(is_digit(first_character(text).code) && parts.back().kind == Math::Kind::variable);
        parts.insert(parts.end(), {is_apart ? gap() : Math{}, typeset_word(text, true)});
    }
    return row(std::move(parts));
}

/// A path of the script, from its owner's dot on: a model's `T[2]` or `load.x`, or an element's vector or function.
FieldPath split_path(const Part& owner, std::string text) {
    FieldPath field{&owner};
    for (const Axis axis : axes) {
        if (const std::string suffix = "." + std::string(name_of(axis)); !field.component && text.ends_with(suffix)) {
            field.component = axis;
            text.resize(text.size() - suffix.size());
        }
    }
    const std::size_t bracket = text.ends_with(']') ? text.find('[') : std::string::npos;
    field.index = bracket != std::string::npos ? text.substr(bracket + 1, text.size() - bracket - 2) : "";
    field.stem = text.substr(0, bracket);
    field.spec = owner.element != nullptr ? owner.element->field(field.stem) : nullptr;
    return field;
}

Text text_of(const std::string& markdown) {
    const Block prose = read_prose(markdown, {}, 0);
    const Block* first = &prose;
    while (!first->parts.empty()) {
        first = first->parts.data();
    }
    return first->text;
}

std::string_view component_of(const FieldPath& field) {
    return field.component ? name_of(*field.component) : "";
}

} // namespace

Math typeset_name(std::string_view name) {
    const std::vector<std::string_view> words = words_of(name);
    if (words.empty()) {
        return word(std::string(name));
    }
    Math whole = typeset_word(words[0], false);
    for (std::size_t i = 1; i < words.size(); ++i) {
        // `bolt_count` is two words, not a subscript.
        const bool is_phrase = whole.kind == Math::Kind::word && words[i].size() > 3 && *(words[i].data() - 1) == '_' &&
                               !greek_letter(words[i]);
        whole =
            is_phrase ? word(whole.text + " " + std::string(words[i])) : subscript(whole, typeset_word(words[i], true));
    }
    return whole;
}

Math typeset_part(const Part& part) {
    return part.is_named ? typeset_name(part.name) : Math{};
}

std::string in_words(std::string name) {
    std::replace(name.begin(), name.end(), '_', ' ');
    return name.starts_with("asme ") ? "ASME" + name.substr(4) : name;
}

Names::Names(const Elaborated& elaborated)
    : system_(elaborated.system), shapes_(elaborated.outline.shapes.begin(), elaborated.outline.shapes.end()) {
    for (const PartId id : elaborated.outline.parts) {
        parts_[system_.parts[id].name] = &system_.parts[id];
    }
    for (SymbolId id = 0; id < system_.symbols.size(); ++id) {
        if (system_.symbols[id].role != Role::bound && !system_.symbols[id].is_literal) {
            ids_[system_.symbols[id].name] = id;
        }
    }
    find_aliases();
    for (const auto& [path, id] : ids_) {
        if (!aliases_.contains(id)) {
            spellings_.emplace(path, spellings_of(path));
        }
    }
    tell_apart();
}

void Names::find_aliases() {
    for (SymbolId id = 0; id < system_.symbols.size(); ++id) {
        const Symbol& symbol = system_.symbols[id];
        const Part* part = system_.owner_of(id);
        if (part == nullptr || !symbol.definition) {
            continue;
        }
        // Friction is drawn the way it acts, so it is its own size.
        const bool is_friction = symbol.field.spec == &fields::friction && symbol.definition->is(Op::abs);
        const Expr& value = is_friction ? (*symbol.definition)[0] : *symbol.definition;
        if (value.is(Op::symbol) && (part->model == nullptr || system_.owner_of(value.id()) == nullptr)) {
            aliases_.emplace(id, value.id());
            first_alias_.emplace(system_.symbols[value.id()].name, symbol.name);
        }
    }
}

FieldPath Names::field_of(const Field& field) const {
    const Part& owner = system_.parts[field.owner.value()];
    const ResultSpec* result = owner.element->result(field.spec->name);
    const auto* list = result != nullptr ? std::get_if<ResultSpec::List>(&result->form) : nullptr;
    const bool is_only_item =
        list != nullptr && !field.spec->words_for_only_item.empty() && list->count(*owner.statement) == 1;
    return {&owner,
            field.spec,
            std::string(field.spec->name),
            field.index != 0 ? std::to_string(field.index) : "",
            field.component,
            is_only_item};
}

std::optional<FieldPath> Names::field_at(const std::string& path) const {
    if (const auto id = symbol(path); id && system_.symbols[*id].field.spec != nullptr) {
        return field_of(system_.symbols[*id].field);
    }
    for (std::size_t dot = path.rfind('.'); dot != std::string::npos && dot > 0; dot = path.rfind('.', dot - 1)) {
        if (const auto part = parts_.find(path.substr(0, dot)); part != parts_.end()) {
            return split_path(*part->second, path.substr(dot + 1));
        }
    }
    return std::nullopt;
}

std::optional<Names::ShapeField> Names::shape_field_at(const std::string& path) const {
    for (std::size_t dot = shapes_.empty() ? std::string::npos : path.find('.'); dot != std::string::npos;
         dot = path.find('.', dot + 1)) {
        const std::size_t end = std::min(path.find('.', dot + 1), path.size());
        const std::string shape = path.substr(0, dot);
        const FieldSpec* spec =
            shapes_.contains(shape) ? shape_field_spec(path.substr(dot + 1, end - dot - 1)) : nullptr;
        if (spec != nullptr) {
            const std::optional<FieldPath> property = field_at(shape);
            return ShapeField{property && property->spec == &fields::shape ? property->owner->name : shape, spec,
                              end < path.size() ? path.substr(end + 1) : ""};
        }
    }
    return std::nullopt;
}

Names::Spellings Names::spellings_of(const std::string& path) const {
    if (const auto own = shape_field_at(path)) {
        // The coordinates of a centre are x_C and y_C.
        const Math letter = read_tex(std::string(own->spec->letter));
        const Math bare = own->component.empty() ? letter : subscript(variable(own->component), letter);
        const Math owned = subscript(bare, as_subscript(own->shape));
        return {shapes_.size() > 1 ? std::vector{owned, word(path)} : std::vector{bare, owned, word(path)}};
    }
    const std::optional<FieldPath> field = field_at(path);
    if (!field) {
        return {{typeset_name(path), word(path)}};
    }
    const Part& part = *field->owner;
    const std::string tex = name_of_field(*field).tex;
    const Math letter = tex.empty() ? typeset_name(field->stem) : read_tex(tex);
    const Math tail = subscript(subscript(word("x"), as_subscript(field->index)), as_subscript(component_of(*field)));
    const auto spelled = [&](const Math& head) { return tail.parts.empty() ? head : subscript(head, tail.parts[1]); };
    const Math own = typeset_part(part);
    const bool is_letter = (own.parts.empty() ? own : own.parts[0]).kind == Math::Kind::variable;
    std::vector<Math> choices{spelled(subscript(letter, as_subscript(part.name))), word(path)};
    if (field->spec == &fields::reaction && is_letter && field->component) {
        choices.insert(choices.begin(), spelled(own));
    } else if (part.model != nullptr || !is_letter || !field->index.empty() || part.element->has_bare_letters) {
        choices.insert(choices.begin(), spelled(letter));
    }
    if (field->is_only_item) {
        choices.insert(choices.begin(), letter);
    }
    return {choices};
}

void Names::tell_apart() {
    for (bool changed = true; changed;) {
        changed = false;
        std::map<std::string, std::vector<std::pair<const std::string, Spellings>*>> alike;
        for (auto& entry : spellings_) {
            alike[to_plain(entry.second.choices[entry.second.chosen])].push_back(&entry);
        }
        for (const auto& [text, entries] : alike) {
            // One name of the script's own keeps its spelling.
            bool may_keep = true;
            for (auto* entry : entries.size() > 1 ? entries : decltype(entries){}) {
                Spellings& spellings = entry->second;
                if (!is_field(entry->first) && std::exchange(may_keep, false)) {
                    continue;
                }
                if (spellings.chosen + 1 < spellings.choices.size()) {
                    ++spellings.chosen;
                    changed = true;
                }
            }
        }
    }
}

SymbolId Names::resolved(SymbolId id) const {
    for (auto alias = aliases_.find(id); alias != aliases_.end(); alias = aliases_.find(id)) {
        id = alias->second;
    }
    return id;
}

std::optional<SymbolId> Names::symbol(const std::string& path) const {
    const auto found = ids_.find(path);
    return found != ids_.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<SymbolId> Names::symbol(PartId element, const FieldSpec& field) const {
    return symbol(std::string(system_.parts[element].name).append(".").append(field.name));
}

Math Names::operator()(const std::string& path) const {
    const auto id = symbol(path);
    const auto found = spellings_.find(id ? system_.symbols[resolved(*id)].name : path);
    if (found != spellings_.end()) {
        return found->second.choices[found->second.chosen];
    }
    // A vector, a list or a function has no symbol of its own.
    const std::vector<Math> choices = spellings_of(path).choices;
    const auto free = std::find_if(choices.begin(), choices.end() - 1, [&](const Math& choice) {
        return !is_field(path) || std::none_of(spellings_.begin(), spellings_.end(), [&](const auto& entry) {
            return entry.second.choices[entry.second.chosen] == choice ||
                   (entry.first != path + ".x" && entry.second.choices[0] == subscript(choice, variable("x")));
        });
    });
    return free != choices.end() - 1 ? *free : Math{Math::Kind::bold, "", {*(free - 1)}};
}

Text Names::meaning(const std::string& path) const {
    if (const auto own = shape_field_at(path)) {
        return text_of(fmt::format(fmt::runtime(own->spec->words), escape_markdown(own->shape)));
    }
    const std::optional<FieldPath> field = field_at(path);
    if (!field) {
        const auto alias = first_alias_.find(path);
        return alias != first_alias_.end() ? meaning(alias->second) : Text{};
    }
    std::string words = name_of_field(*field).words;
    if (field->component && !words.empty()) {
        words.append(" along $").append(component_of(*field)).append("$");
    }
    return text_of(words);
}

} // namespace mech::explain
