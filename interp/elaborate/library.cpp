#include "elaborate/library.hpp"

#include "elaborate/own_names.hpp"
#include "grammar/names.hpp"
#include "stdlib/stdlib.hpp"

#include <algorithm>

namespace mech {
namespace {

constexpr std::string_view unit_file = "units.mech";

std::string_view unit_declarations() {
    const auto files = library_files();
    const auto found =
        std::find_if(files.begin(), files.end(), [](const LibraryFile& file) { return file.name == unit_file; });
    return found->text;
}

} // namespace

Library::Library() : units_(unit_declarations()) {
    for (const LibraryFile& entry : library_files()) {
        if (entry.name == unit_file) {
            continue;
        }
        File& file = files_.emplace_back();
        file.name = entry.name;
        file.text = entry.text;
        // In the library, a name at the margin is a declaration.
        for (std::size_t at = 0; at != std::string_view::npos; at = entry.text.find('\n', at + 1)) {
            const std::string_view line = entry.text.substr(at + 1);
            const std::string_view word = leading_name(line);
            if (word == "model" || word == "table") {
                (word == "model" ? models_ : values_)[leading_name(line.substr(word.size() + 1))] = &file;
            } else if (!word.empty()) {
                values_[word] = &file;
            }
        }
    }
}

Parsed Library::parse_script(const Source& source, const std::vector<const ast::Statement*>& beside) const {
    const auto name_of = [](std::string_view spelling) { return spelling.substr(0, spelling.find('.')); };
    std::set<std::string_view> contested;
    Parsed parsed = parse(source, [&](std::string_view word) {
        const bool is_unit = units_.is_spelling(word);
        if (is_unit && units_.yields(word)) {
            contested.insert(name_of(word));
        }
        return is_unit;
    });
    if (contested.empty()) {
        return parsed;
    }
    // Which words are names is only known once the text is read, so it may have to be read again.
    if (const OwnNames own(contested, parsed.statements, beside); !own.empty()) {
        parsed = parse(source, [&](std::string_view word) {
            const auto place = static_cast<std::uint32_t>(word.data() - source.text().data());
            return units_.is_spelling(word) && !(units_.yields(word) && own.has(name_of(word), place));
        });
    }
    parsed.has_yielding_unit = true;
    return parsed;
}

const ast::Statements& Library::statements_of(const File& file) const {
    std::call_once(file.once, [&] {
        Parsed parsed = parse_script(file.source.emplace(std::string(file.name), std::string(file.text), true));
        if (!parsed.diagnostics.empty()) {
            throw ScriptError(parsed.diagnostics[0]);
        }
        file.statements = std::move(parsed.statements);
    });
    return file.statements;
}

const ast::Statement* Library::find(const Index& index, std::string_view name) const {
    const auto entry = index.find(name);
    if (entry == index.end()) {
        return nullptr;
    }
    for (const ast::Statement& statement : statements_of(*entry->second)) {
        if (declared_name(statement) == name && (statement.as<ast::Model>() != nullptr) == (&index == &models_)) {
            return &statement;
        }
    }
    return nullptr;
}

std::vector<std::string> Library::names_in(const Index& index) {
    std::vector<std::string> names;
    for (const auto& entry : index) {
        names.emplace_back(entry.first);
    }
    return names;
}

std::vector<Library::Chapter> Library::chapters() const {
    std::vector<Chapter> result;
    for (const File& file : files_) {
        const ast::Statements& statements = statements_of(file);
        result.push_back({&file.source.value(), &statements});
    }
    return result;
}

std::string_view declared_name(const ast::Statement& statement) {
    if (const auto* definition = statement.as<ast::Definition>()) {
        const auto* name = definition->target.as<ast::Name>();
        return name != nullptr ? std::string_view(name->name) : "";
    }
    return std::visit(
        [](const auto& form) -> std::string_view {
            if constexpr (requires { form.name_span; }) {
                return form.name;
            }
            return "";
        },
        statement.form);
}

} // namespace mech
