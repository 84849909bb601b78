// A refused statement spoils what it mentions, so that nothing is answered without it.
#pragma once

#include "elaborate/scope.hpp"

#include <set>

namespace mech {

class Context;

struct Spoilage {
    /// Any unknown with one of these paths, or with a part or an index of one, is spoiled.
    std::set<std::string> stems;
    bool is_total = false;
};

/// Marks every unknown that the statement mentions.
void spoil(Context& context, const ast::Statement& statement, const Env& env);
/// Once every statement is read: marks the symbols that are spoiled, and takes away the questions if all is.
void settle_spoilage(Context& context);

} // namespace mech
