// How the geometry of shapes sees the symbols of a problem.
#pragma once

#include "shapes/reasoner.hpp"
#include "system/system.hpp"

namespace mech {

/// The system must outlive it. The variables that it makes are put down to `span`.
inline shapes::Givens givens_of(System& system, const Span& span) {
    return {[&system](SymbolId id) { return system.symbols[id].value; },
            [&system](SymbolId id) { return system.symbols[id].definition; },
            [&system, span] {
                return system.add({"u", span, Role::bound});
            }};
}

} // namespace mech
