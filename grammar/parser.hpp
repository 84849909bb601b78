#pragma once

#include "grammar/ast.hpp"
#include "grammar/diagnostic.hpp"

#include <functional>

namespace mech {

/// Brackets, signs and blocks may nest this deep.
constexpr int max_nesting = 100;

/// Of the parse trees of a file. A number or a name in a sum is about six.
constexpr std::size_t max_parts = 20'000'000;

/// Says where a run of units ends: `10 kN/m` goes on where `10 kN/A` stops.
using IsUnit = std::function<bool(std::string_view)>;

struct Parsed {
    ast::Statements statements;
    std::vector<Diagnostic> diagnostics;
    /// The text stops inside a statement or a block, so more of it could mend the last error.
    bool unfinished = false;
    /// It is too long or has too many errors, and none of its statements is kept.
    bool is_abandoned = false;
    std::size_t parts = 0;
    /// A word of it, such as the `m2` of `5 N/m2`, is read as a unit only while no name is spelled so.
    bool has_yielding_unit = false;
};

/// Never fails: a statement that cannot be read becomes ast::Broken and a diagnostic.
Parsed parse(const Source& source, const IsUnit& is_unit);

} // namespace mech
