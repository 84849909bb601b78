#include "elaborate/unknown_words.hpp"

#include "elaborate/elements.hpp"
#include "grammar/names.hpp"
#include "grammar/suggestions.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

/// The property that books call by another word; empty if the instance has none such.
std::string synonym_hint(const std::string& name, const std::vector<std::string>& known) {
    constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"friction", "mu"},
        {"k", "stiffness"},
        {"rate", "stiffness"},
        {"length", "free_length"},
        {"W", "weight"},
        {"m", "mass"},
        {"r", "radius"},
        {"d", "diameter"},
    });
    const auto is_known = [&](std::string_view word) { return std::count(known.begin(), known.end(), word) > 0; };
    for (const auto& [word, property] : synonyms) {
        if (name == word && is_known(property)) {
            return fmt::format("did you mean `{}`?", property);
        }
    }
    return (name == "diameter" || name == "d") && is_known("radius") ? "give half of it as the `radius`" : "";
}

std::string hint_for_result(const Instance& instance, const ResultSpec& result) {
    if (std::holds_alternative<ResultSpec::Position>(result.form)) {
        return "place it with `at`";
    }
    if (std::holds_alternative<ResultSpec::FromEnds>(result.form)) {
        return fmt::format("give its ends, as in `{}`", instance.spec->example);
    }
    if (result.is_inside_beam()) {
        return "load it with `force`, `couple` or `distributed`";
    }
    return fmt::format("to give it a value, write the equation {}.{} = ...", instance.name, result.field->name);
}

} // namespace

UnknownKind explain_unknown_kind(const Context& context, const ast::Statement& statement, const std::string& name) {
    const ast::Element& element = *statement.as<ast::Element>();
    const std::string& kind = element.kind;
    const auto no_statement = [&](std::string hint) {
        return Diagnostic{
            Code::syntax, statement.span, fmt::format("no statement starts with `{}`", kind), {std::move(hint)}};
    };
    const bool is_bare = element.properties.empty();
    if (is_bare && (kind == "print" || kind == "solve" || kind == "disp" || kind == "show")) {
        return {no_statement(fmt::format("to see a value, write `find {}`", name)), true};
    }
    if (is_bare && (kind == "import" || kind == "syms" || kind == "clear")) {
        return {no_statement(
                    "it is not needed: the library is always there, and any name without a definition is an unknown"),
                true};
    }
    if (kind == "point") {
        return {{Code::missing,
                 statement.span,
                 "a point needs its place, and nothing else",
                 {fmt::format("write `point {} at (1, 2) m`", element.head ? name : "A")}}};
    }
    std::vector<std::string> models = context.library.model_names();
    for (const auto& entry : context.scope.models) {
        models.push_back(entry.first);
    }
    std::string meant = did_you_mean(kind, models);
    const auto keyword = meant.empty() ? keyword_meant_by(kind) : std::nullopt;
    if (keyword) {
        meant = fmt::format("did you mean `{}`?", *keyword);
    }
    if (meant.empty() && is_bare) {
        return {no_statement(fmt::format("for a product, write {0} * {1}; for a call, {0}({1})", kind, name))};
    }
    return {{Code::unknown_name,
             element.kind_span,
             fmt::format("there is no statement, element or model called `{}`", kind),
             {meant}},
            is_bare && asks(keyword.value_or(""))};
}

void check_property(const Instance& instance, const std::string& name, const Span& span, bool in_with) {
    if (instance.fields != nullptr && instance.fields->contains(name)) {
        return;
    }
    const std::vector<std::string> known = property_names(instance);
    const ResultSpec* result = instance.spec != nullptr ? instance.spec->result(name) : nullptr;
    const bool moves_it = !in_with && result != nullptr && std::holds_alternative<ResultSpec::Position>(result->form);
    if (std::count(known.begin(), known.end(), name) > 0 || moves_it) {
        return;
    }
    std::string meant = synonym_hint(name, known);
    if (result != nullptr) {
        throw ScriptError({Code::unknown_name,
                           span,
                           fmt::format("`{}` is something that mech works out for a {}, not a property to set", name,
                                       instance.kind()),
                           {meant, hint_for_result(instance, *result)}});
    }
    meant = meant.empty() ? did_you_mean(name, known) : meant;
    const std::string listed = known.empty() ? "it has none" : fmt::format("it has {}", fmt::join(known, ", "));
    fail(Code::unknown_name, span,
         fmt::format("a {} has no {} `{}`", instance.kind(), instance.model != nullptr ? "field" : "property", name),
         meant.empty() ? listed : meant);
}

} // namespace mech
