// What the fields of elements and models are called in print.
#pragma once

#include "elaborate/outline.hpp"

namespace mech::explain {

struct FieldName {
    std::string tex;   ///< Empty if it has no letter.
    std::string words; ///< Markdown
};

/// A field of an element or an instance, or a part of one: `band.wrap[1]`, `A.reaction.x`.
struct FieldPath {
    const Part* owner = nullptr;
    const FieldSpec* spec = nullptr; ///< For an element's.
    std::string stem;                ///< Its name, without the index or the component.
    std::string index;
    std::optional<Axis> component;
    bool is_only_item = false; ///< It is the one item of a list, and may go without its index.
};

/// A model's are read from the prose above the field, which may start with its letter: "$d$: The diameter".
FieldName name_of_field(const FieldPath& field);

} // namespace mech::explain
