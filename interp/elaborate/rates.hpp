#pragma once

#include "elaborate/value.hpp"

namespace mech {

/// What the questions and equations say about unknown rates, by which the products that hold them are judged.
struct Rates {
    std::set<SymbolId> asked_in_turns;
    std::map<SymbolId, Turning> equated;
    /// The script speaks of joules, so a power over a frequency may be the work of one cycle.
    bool shows_energy = false;
    /// Products that divide turns out or multiply them in, and so may put right a product inside them.
    std::vector<std::pair<Span, Span>> conversions;
    /// Products with a number such as 60 that only converts units, and that number.
    std::vector<std::pair<Span, Span>> unit_constants;
};

} // namespace mech
