#include "elaborate/scope.hpp"

#include "grammar/diagnostic.hpp"
#include "math/work.hpp"
#include "mechanics/elements/reader.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// Keeps the library's names apart from the script's.
constexpr std::string_view library_prefix = "::";

/// An `unknown` beside a definition only states a dimension; one further out or later releases it.
std::tuple<int, Layer, bool> rank_of(const Binding& binding) {
    return {-binding.env.depth(), binding.env.layer, binding.kind != Binding::Kind::unknown};
}

std::size_t table_for(std::string_view path) {
    return std::find(path.begin(), path.end(), '.') != path.end() ? 1 : 0;
}

/// An element that stands at one place, and a definition.
bool may_share(const Binding& element, const Binding& definition) {
    if (element.kind != Binding::Kind::instance || definition.kind != Binding::Kind::definition) {
        return false;
    }
    const Instance& instance = *element.instance;
    return instance.spec != nullptr && instance.spec->takes("at") && find_clause(instance.element(), "from") == nullptr;
}

/// A plain definition further out may have nothing to do with the element, which hides it as it would any other.
bool do_share(const Binding& element, const Binding& definition) {
    return may_share(element, definition) && (definition.is_point() || rank_of(element) == rank_of(definition));
}

} // namespace

void refuse_second(const std::string& path, const Binding& first, const Binding& second) {
    if (first.span == second.span) {
        fail(Code::duplicate, second.span, fmt::format("`{}` is defined on every turn of the loop", path),
             fmt::format("give it an index, as in {}[i]", path));
    }
    const bool is_element = second.kind == Binding::Kind::instance || first.kind == Binding::Kind::instance;
    throw ScriptError(
        {Code::duplicate,
         second.span,
         fmt::format("`{}` is defined twice", path),
         {is_element ? "give one of them another name" : "a name has one value: to try another, put it in a `case`"},
         {{first.span, "first here"}, {second.span, "and again here"}}});
}

Env Env::with(std::string name, Value value) const {
    return {layer, instance, std::make_shared<const Local>(Local{std::move(name), std::move(value), locals})};
}

const Local* Env::find_local(std::string_view name) const {
    const Local* at = locals.get();
    while (at != nullptr && at->name != name) {
        at = at->outer.get();
    }
    return at;
}

const Value* Env::local(std::string_view name) const {
    const Local* found = find_local(name);
    return found != nullptr ? &found->value : nullptr;
}

std::string Env::path_to(std::string_view name) const {
    if (instance != nullptr) {
        return instance->name + "." + std::string(name);
    }
    return layer == Layer::library ? std::string(library_prefix).append(name) : std::string(name);
}

int Env::depth() const {
    return instance != nullptr ? instance->env.depth() + 1 : 0;
}

PartRef Env::part() const {
    return instance != nullptr ? PartRef(instance->part) : std::nullopt;
}

bool Binding::is_live() const {
    return (instance == nullptr || instance->is_live()) && (env.instance == nullptr || env.instance->is_live());
}

bool Binding::is_point() const {
    const auto* definition = statement != nullptr ? statement->as<ast::Definition>() : nullptr;
    return definition != nullptr && definition->is_point;
}

Span script_span(const Span& span, const Env& env) {
    return span.in_script() || env.instance == nullptr ? span
                                                       : script_span(env.instance->statement->span, env.instance->env);
}

std::string shown_name(const Binding& binding) {
    const bool is_standard = binding.env.layer == Layer::library && binding.env.instance == nullptr;
    return is_standard ? binding.path.substr(library_prefix.size()) : binding.path;
}

Binding& Scope::declare(const std::string& path, Binding binding) {
    Allowance::spend(500 + 10 * path.size());
    Binding* last = nullptr;
    for (Binding* rival = first_of(path); rival != nullptr; rival = rival->next_rival) {
        Allowance::spend(10);
        last = rival;
        if (!rival->is_live()) {
            continue;
        }
        if (rival->kind == Binding::Kind::unknown && rival->statement == nullptr) {
            fail(Code::cycle, binding.span,
                 fmt::format("`{}` is needed before the loop or index that defines it has been read", path),
                 "move this statement above the one that uses it");
        }
        if (may_share(*rival, binding) || may_share(binding, *rival)) {
            (binding.kind == Binding::Kind::instance ? binding : *rival).instance->has_namesake = true;
            if (do_share(*rival, binding) || do_share(binding, *rival) || is_shared(path)) {
                continue;
            }
        }
        const bool either_broken = rival->kind == Binding::Kind::broken || binding.kind == Binding::Kind::broken;
        if (rank_of(*rival) == rank_of(binding) && binding.kind != Binding::Kind::unknown) {
            // Neither of two rival values can be trusted.
            rival->state = Binding::State::failed;
            if (!either_broken) {
                refuse_second(path, *rival, binding);
            }
        } else if (binding.kind != Binding::Kind::unknown && rival->kind != Binding::Kind::unknown) {
            const Binding& loser = rank_of(*rival) < rank_of(binding) ? *rival : binding;
            if (loser.kind == Binding::Kind::instance) {
                loser.instance->replaced = true;
            }
        }
    }
    binding.path = path;
    Binding& kept = bindings_.emplace_back(std::move(binding));
    (last != nullptr ? last->next_rival : first_by_path_.at(table_for(path)).add(kept.path)) = &kept;
    return kept;
}

Binding* Scope::first_of(std::string_view path) const {
    Binding* const* first = first_by_path_.at(table_for(path)).find(path);
    return first != nullptr ? *first : nullptr;
}

std::vector<Binding*> Scope::all(std::string_view path) const {
    std::vector<Binding*> rivals;
    // NOLINTNEXTLINE(misc-const-correctness): the caller may change them
    for (Binding* rival = first_of(path); rival != nullptr; rival = rival->next_rival) {
        Allowance::spend(10);
        rivals.push_back(rival);
    }
    return rivals;
}

Binding* Scope::find(std::string_view path, Layer from) const {
    if (Binding* first = first_of(path); first == nullptr || first->next_rival == nullptr) {
        return first != nullptr && first->is_live() ? first : nullptr;
    }
    const std::vector<Binding*> rivals = all(path);
    // A file's definitions keep their own meaning of a name that a problem uses for something else.
    const bool has_own = std::any_of(rivals.begin(), rivals.end(), [&](const Binding* b) {
        return b->env.layer <= from && b->kind != Binding::Kind::unknown;
    });
    const bool is_place = is_shared(path);
    const auto shadows = [&](const Binding* b) {
        return has_own && b->env.layer > from && b->env.layer <= Layer::problem &&
               !(is_place && b->kind == Binding::Kind::instance);
    };
    const bool shadowed = std::any_of(rivals.begin(), rivals.end(), shadows);
    Binding* best = nullptr;
    Binding* element = nullptr;
    for (Binding* rival : rivals) {
        if (rival->is_live() && !(shadowed && rival->env.layer > from)) {
            best = best == nullptr || rank_of(*best) < rank_of(*rival) ? rival : best;
            element = rival->kind == Binding::Kind::instance ? rival : element;
        }
    }
    return is_place && element != nullptr ? element : best;
}

bool Scope::is_shared(std::string_view path) const {
    for (const Binding* element = first_of(path); element != nullptr; element = element->next_rival) {
        for (const Binding* other = element->kind == Binding::Kind::instance ? first_of(path) : nullptr;
             other != nullptr; other = other->next_rival) {
            Allowance::spend(10);
            if (do_share(*element, *other)) {
                return true;
            }
        }
    }
    return false;
}

Binding* Scope::definition_of(std::string_view path) const {
    Binding* best = nullptr;
    for (Binding* rival : all(path)) {
        if (rival->kind != Binding::Kind::instance && rival->is_live() &&
            (best == nullptr || rank_of(*best) < rank_of(*rival))) {
            best = rival;
        }
    }
    return best;
}

Instance* Scope::instance_named(std::string_view name) const {
    if (const Binding* binding = find(name)) {
        return binding->kind == Binding::Kind::instance ? binding->instance : nullptr;
    }
    return unnamed.copy_of(name).value_or(nullptr);
}

std::vector<std::string> Scope::names_under(std::string_view prefix) const {
    Allowance::spend(50 * bindings_.size());
    std::vector<std::string> names;
    for (const Binding& binding : bindings_) {
        if (binding.path.starts_with(prefix) && binding.path.find_first_of(".:", prefix.size()) == std::string::npos) {
            names.push_back(binding.path.substr(prefix.size()));
        }
    }
    return names;
}

} // namespace mech
