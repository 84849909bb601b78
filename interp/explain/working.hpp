// The working of one scenario, in lines.
#pragma once

#include "explain/tidier.hpp"
#include "explain/typesetter.hpp"

namespace mech::explain {

struct Working {
    /// A run of steps in one instance of a model, or in none.
    struct Passage {
        PartRef instance;
        std::vector<Line> lines;
    };

    /// By the index of the body, for those that matter.
    std::map<std::size_t, std::vector<Line>> equilibrium;
    /// Laws that belong to no one body.
    std::vector<Line> laws;
    std::vector<Line> limits;
    std::vector<Passage> passages;
    /// Those that the items and the steps use, perhaps more than once.
    std::vector<Field> fields;
};

/// What runs on from one scenario of a sheet to the next.
struct Continuity {
    std::map<std::string, std::string> tags; ///< By the text of the equation.
    std::set<std::string> shown;
};

Working working_of(const Tidier& tidy, const Typesetter& type, Continuity& continuity);

/// One more side of an equation.
inline Math equals(const Math& value) {
    return typeset::row({typeset::sign("="), value});
}

/// With its first letter a capital.
Text capitalised(Text text);

} // namespace mech::explain
