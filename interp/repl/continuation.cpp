#include "repl/continuation.hpp"

#include "grammar/decode.hpp"
#include "grammar/names.hpp"
#include "grammar/recovery.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "mechanics/elements/reader.hpp"
#include "worksheet/run.hpp"

#include <algorithm>

namespace mech::repl {

bool is_unfinished(const std::string& text) {
    const Source source("input", decode(text).text);
    const Parsed parsed = standard_library().parse_script(source);
    const auto* element = parsed.statements.empty() ? nullptr : parsed.statements.back().as<ast::Element>();
    const ElementSpec* spec = element != nullptr ? find_element(element->kind) : nullptr;
    // A path that has started goes on until it ends.
    return parsed.unfinished || (spec != nullptr && spec->takes("around") && element->properties.empty() &&
                                 find_clause(*element, "from") != nullptr && find_clause(*element, "to") == nullptr);
}

bool starts_statement(const std::string& line) {
    return grammar::surely_starts_statement(line, 0);
}

bool ends_with_element(const std::string& text) {
    const Source source("input", decode(text).text);
    const ast::Statements statements = standard_library().parse_script(source).statements;
    return !statements.empty() &&
           (statements.back().as<ast::Element>() != nullptr || statements.back().as<ast::Find>() != nullptr);
}

bool continues_statement(const std::string& line) {
    const std::string_view word =
        leading_name(std::string_view(line).substr(std::min(line.find_first_not_of(" \t"), line.size())));
    return (is_among(word, clause_words) || is_among(word, direction_words)) && line.find(":=") == std::string::npos;
}

} // namespace mech::repl
