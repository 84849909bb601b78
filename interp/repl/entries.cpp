#include "repl/entries.hpp"

#include "grammar/names.hpp"
#include "grammar/unparse.hpp"
#include "mechanics/elements/catalogue.hpp"
#include "worksheet/run.hpp"

#include <algorithm>

namespace mech::repl {
namespace {

int line_count(const Entry& entry) {
    return 1 + static_cast<int>(std::count(entry.text.begin(), entry.text.end(), '\n'));
}

std::string key_of(const ast::Statement& statement) {
    if (const auto* definition = statement.as<ast::Definition>()) {
        return unparse(definition->target);
    }
    if (const auto* element = statement.as<ast::Element>()) {
        const ElementSpec* spec = find_element(element->kind);
        if (spec != nullptr && !spec->sets.empty()) {
            return element->kind;
        }
        const bool is_load = spec != nullptr && spec->size;
        return element->head && !is_load ? unparse(*element->head) : "";
    }
    if (statement.as<ast::Guess>() != nullptr || statement.as<ast::Vary>() != nullptr) {
        return std::string(leading_name(statement.span.text())) + " " + unparse(*ast::expressions_of(statement)[0]);
    }
    if (const auto* unknown = statement.as<ast::Unknown>()) {
        return unknown->targets.size() == 1 ? "unknown " + unparse(unknown->targets[0]) : "";
    }
    if (statement.as<ast::Problem>() != nullptr || statement.as<ast::Case>() != nullptr) {
        return statement.span.quoted();
    }
    // Typing a relation or a question again adds nothing. Typing a load again adds a second one.
    if (statement.as<ast::Bare>() != nullptr || statement.as<ast::Use>() != nullptr ||
        (is_question(statement) && statement.as<ast::Loop>() == nullptr)) {
        return "# " + statement.span.quoted();
    }
    return (statement.as<ast::Model>() != nullptr ? "model " : "") + std::string(declared_name(statement));
}

/// An element's statement without one of its properties.
std::string without_property(const std::string& text, const std::string& name) {
    const Source source("", text);
    const Parsed parsed = standard_library().parse_script(source);
    const auto* element = parsed.statements.empty() ? nullptr : parsed.statements.back().as<ast::Element>();
    for (std::size_t i = 0; element != nullptr && i < element->properties.size(); ++i) {
        const std::vector<ast::Property>& properties = element->properties;
        if (properties[i].name != name) {
            continue;
        }
        if (i + 1 < properties.size()) {
            return text.substr(0, properties[i].name_span.begin) + text.substr(properties[i + 1].name_span.begin);
        }
        const std::size_t end =
            i > 0 ? properties[i - 1].value.span.end
                  : text.find_last_not_of(" \t\n", text.rfind("with", properties[i].name_span.begin - 1) - 1) + 1;
        return text.substr(0, end) + text.substr(parsed.statements.back().span.end);
    }
    return text;
}

} // namespace

void Entries::erase_where(const std::function<bool(const Entry&)>& test) {
    fresh -=
        static_cast<std::size_t>(std::count_if(items.end() - static_cast<std::ptrdiff_t>(fresh), items.end(), test));
    std::erase_if(items, test);
}

/// Takes away the definition of a path, whether it has a statement of its own or follows a `with`.
void Entries::release(const std::string& path) {
    erase_where([&](const Entry& entry) { return entry.key == path || entry.key.starts_with(path + "."); });
    if (const std::size_t dot = path.rfind('.'); dot != std::string::npos) {
        for (Entry& entry : items) {
            if (entry.key == path.substr(0, dot)) {
                entry.text = without_property(entry.text, path.substr(dot + 1));
            }
        }
    }
}

void Entries::add(const ast::Statement& statement, const std::filesystem::path& folder, std::string comments) {
    Entry entry{std::move(comments), Entry::Kind::statement, key_of(statement)};
    const std::string_view text = statement.span.source->text();
    const std::size_t after = text.find_first_not_of(" \t;", statement.extent_end);
    const bool has_comment =
        after != std::string_view::npos && text[after] == '#' && !text.substr(after).starts_with("##");
    entry.text += text.substr(statement.span.begin,
                              (has_comment ? text.find('\n', after) : statement.extent_end) - statement.span.begin);

    if (statement.as<ast::Problem>() != nullptr) {
        entry.kind = Entry::Kind::problem;
    } else if (statement.as<ast::Case>() != nullptr) {
        entry.kind = Entry::Kind::variation;
    } else if (is_question(statement) && statement.as<ast::Loop>() == nullptr) {
        entry.kind = Entry::Kind::question;
    } else if (const auto* use = statement.as<ast::Use>()) {
        entry.used_file = (folder / use->path).lexically_normal().string();
        entry.text = "use \"" + entry.used_file + "\"";
    } else if (const auto* unknown = statement.as<ast::Unknown>()) {
        for (const ast::Expression& target : unknown->targets) {
            release(unparse(target));
        }
    }
    if (!entry.key.empty()) {
        erase_where([&](const Entry& other) { return other.key == entry.key; });
    }
    if (statement.as<ast::Definition>() != nullptr || (statement.as<ast::Element>() != nullptr && !entry.key.empty())) {
        release(entry.key);
    }
    items.push_back(std::move(entry));
    ++fresh;
}

bool Entries::remove(const std::string& name_or_line) {
    const std::size_t before = items.size();
    int line = 1;
    for (auto entry = items.begin(); entry != items.end(); line += line_count(*entry++)) {
        for (int own = line; own < line + line_count(*entry); ++own) {
            if (std::to_string(own) == name_or_line) {
                items.erase(entry);
                return true;
            }
        }
    }
    const std::string name = canonical_name(name_or_line);
    std::erase_if(items, [&](const Entry& entry) {
        return entry.key == name || entry.key.starts_with(name + ".") || entry.key == "model " + name;
    });
    return items.size() != before;
}

std::string Entries::script(std::size_t settled) const {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i) {
        text += i < settled && items[i].kind != Entry::Kind::statement
                    ? std::string(static_cast<std::size_t>(line_count(items[i])), '\n')
                    : items[i].text + "\n";
    }
    return text;
}

int Entries::line_of(std::size_t index) const {
    int line = 1;
    for (std::size_t i = 0; i < index; ++i) {
        line += line_count(items[i]);
    }
    return line;
}

} // namespace mech::repl
