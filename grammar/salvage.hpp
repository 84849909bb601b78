// What a statement that could not be parsed may have been. Where the text leaves any doubt, it may have been anything.
#pragma once

#include "grammar/parser.hpp"

namespace mech::grammar {

/// `stop` is where in the text of the statement the grammar gave up.
ast::Broken salvage(std::string_view statement, std::size_t stop, const IsUnit& is_unit);

struct Heading {
    /// `problem` or `case`; empty where only a title shows that it is one of them.
    std::string word;
    std::string title;
};
/// The heading of a problem or a case that the text up to a block's `{` was meant as.
std::optional<Heading> salvage_heading(std::string_view text);

} // namespace mech::grammar
