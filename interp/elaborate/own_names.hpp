// Where in its text a script uses certain words as names of its own.
#pragma once

#include "grammar/ast.hpp"

#include <map>
#include <set>

namespace mech {

class OwnNames {
public:
    /// The `words` must outlive it. The names of the statements `beside` the file count all through it.
    OwnNames(const std::set<std::string_view>& words, const ast::Statements& file,
             const std::vector<const ast::Statement*>& beside);

    [[nodiscard]] bool empty() const { return anywhere_.empty(); }
    /// In a problem, the names of that problem and of the file count. Outside, those of every problem do too.
    [[nodiscard]] bool has(std::string_view word, std::uint32_t place) const;

private:
    using Words = std::set<std::string_view>;
    struct Problem {
        std::uint32_t begin = 0;
        Words names;
    };

    void add(std::string_view name, Words& found);
    void add(const ast::Expression& expression, Words& found);
    void add(const ast::Statement& statement, Words& found);

    const Words& words_;
    Words anywhere_;
    Words outside_;
    std::map<std::uint32_t, Problem> problems_; ///< By where each ends.
};

} // namespace mech
