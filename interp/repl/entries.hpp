// The statements of a live worksheet, kept as text. A new one replaces whatever it redefines, so the list is
// always a script that runs.
#pragma once

#include "grammar/ast.hpp"

#include <filesystem>
#include <functional>

namespace mech::repl {

struct Entry {
    enum class Kind : std::uint8_t { statement, question, problem, variation };

    std::string text;
    Kind kind = Kind::statement;
    /// What it defines: "d", "wheel.motion", "model shear_pin". Empty if it replaces nothing.
    std::string key;
    std::string used_file; ///< For a `use`: the absolute path.

    friend bool operator==(const Entry&, const Entry&) = default;
};

class Entries {
public:
    /// Adds a statement at the end. `folder` is where a `use` starts from.
    void add(const ast::Statement& statement, const std::filesystem::path& folder, std::string comments = {});
    /// By name, or by a line of the listing. False if there is no such statement.
    bool remove(const std::string& name_or_line);

    /// With the first `settled` entries' questions and blocks left blank, so that lines keep their numbers.
    [[nodiscard]] std::string script(std::size_t settled = 0) const;
    /// The line on which an entry starts.
    [[nodiscard]] int line_of(std::size_t index) const;

    std::vector<Entry> items;
    /// How many of the last items the input in hand has added.
    std::size_t fresh = 0;

private:
    void erase_where(const std::function<bool(const Entry&)>& test);
    void release(const std::string& path);
};

} // namespace mech::repl
