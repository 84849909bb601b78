#include "explain/fields.hpp"

#include "elaborate/library.hpp"
#include "typeset/symbols.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::explain {
namespace {

bool declares(const ast::Statement& statement, const std::string& field) {
    const auto* unknown = statement.as<ast::Unknown>();
    return unknown == nullptr
               ? declared_name(statement) == field
               : std::any_of(unknown->targets.begin(), unknown->targets.end(), [&](const ast::Expression& e) {
                     return e.as<ast::Name>() != nullptr && e.as<ast::Name>()->name == field;
                 });
}

/// Up to the first stop outside math and code.
std::string first_clause(const std::string& prose) {
    char inside = 0;
    std::size_t end = 0;
    for (; end < prose.size(); ++end) {
        const char c = prose[end];
        if (c == '$' || c == '`') {
            inside = inside == c ? '\0' : (inside == 0 ? c : inside);
        } else if (inside == 0 && std::string_view(".,:;").find(c) != std::string_view::npos &&
                   (end + 1 == prose.size() || prose[end + 1] == ' ' || prose[end + 1] == '\n')) {
            break;
        }
    }
    std::string clause = prose.substr(0, end);
    for (const std::string_view common : {"A ", "An ", "How ", "Half ", "Whether ", "Its "}) {
        if (clause.starts_with(common)) {
            clause[0] = static_cast<char>(clause[0] - 'A' + 'a');
        }
    }
    return clause.starts_with("The ") ? clause.substr(4) : clause;
}

FieldName name_in_model(const ast::Model& model, const std::string& field) {
    for (std::size_t i = 1; i < model.body.size(); ++i) {
        const auto* prose = model.body[i - 1].as<ast::Prose>();
        if (prose != nullptr && declares(model.body[i], field)) {
            const std::string& text = prose->markdown;
            const std::size_t end = text.starts_with('$') ? text.find('$', 1) : std::string::npos;
            return end != std::string::npos && text.compare(end, 3, "$: ") == 0
                       ? FieldName{text.substr(1, end - 1), first_clause(text.substr(end + 3))}
                       : FieldName{"", first_clause(text)};
        }
    }
    return {};
}

} // namespace

FieldName name_of_field(const FieldPath& field) {
    const Part& owner = *field.owner;
    if (owner.model != nullptr) {
        return name_in_model(*owner.model, field.stem);
    }
    if (field.spec == nullptr) {
        return {};
    }
    std::string_view words = field.spec->words;
    if (field.index.empty() && !field.spec->words_for_list.empty()) {
        words = field.spec->words_for_list;
    } else if (field.is_only_item) {
        words = field.spec->words_for_only_item;
    }
    const std::string name = typeset::escape_markdown(owner.is_named ? owner.name : "the " + owner.kind());
    return {std::string(field.spec->letter), fmt::format(fmt::runtime(words), name, field.index)};
}

} // namespace mech::explain
