// The standard library. A file of it is parsed only when a script first uses a name from it.
#pragma once

#include "grammar/parser.hpp"
#include "system/units.hpp"

#include <deque>
#include <mutex>

namespace mech {

class Library {
public:
    Library();

    [[nodiscard]] const UnitTable& units() const { return units_; }
    /// A spelling such as `m2` is a unit only where neither the script nor the statements `beside` it use it as a name.
    [[nodiscard]] Parsed parse_script(const Source& source,
                                      const std::vector<const ast::Statement*>& beside = {}) const;

    /// The definition, function or table with that name.
    [[nodiscard]] const ast::Statement* value(std::string_view name) const { return find(values_, name); }
    [[nodiscard]] const ast::Statement* model(std::string_view name) const { return find(models_, name); }
    [[nodiscard]] std::vector<std::string> value_names() const { return names_in(values_); }
    [[nodiscard]] std::vector<std::string> model_names() const { return names_in(models_); }

    struct Chapter {
        const Source* source;
        const ast::Statements* statements;
    };
    /// Every file, parsed, for the reference and for help.
    [[nodiscard]] std::vector<Chapter> chapters() const;

private:
    struct File {
        std::string_view name;
        std::string_view text;
        mutable std::once_flag once;
        mutable std::optional<Source> source;
        mutable ast::Statements statements;
    };
    using Index = std::map<std::string_view, const File*>;

    [[nodiscard]] const ast::Statements& statements_of(const File& file) const;
    [[nodiscard]] const ast::Statement* find(const Index& index, std::string_view name) const;
    static std::vector<std::string> names_in(const Index& index);

    UnitTable units_;
    std::deque<File> files_;
    Index values_;
    Index models_;
};

/// The plain name that a definition, function, table or model statement declares; empty for any other.
std::string_view declared_name(const ast::Statement& statement);

} // namespace mech
