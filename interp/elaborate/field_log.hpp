// The fields that expressions are written with. `b.moment(3 m)` becomes a sum of loads and arms, in which the beam no
// longer shows, and a document must still know to draw its diagrams.
#pragma once

#include "system/part.hpp"

#include <algorithm>

namespace mech {

class FieldLog {
public:
    void note(const Field& field) { fields_.push_back(field); }
    void note_all(const std::vector<Field>& fields) { fields_.insert(fields_.end(), fields.begin(), fields.end()); }

    [[nodiscard]] std::size_t mark() const { return fields_.size(); }
    /// Takes out those that were noted since a mark, each once.
    std::vector<Field> take_since(std::size_t mark) {
        std::vector<Field> taken;
        for (std::size_t i = mark; i < fields_.size(); ++i) {
            if (std::find(taken.begin(), taken.end(), fields_[i]) == taken.end()) {
                taken.push_back(fields_[i]);
            }
        }
        fields_.resize(mark);
        return taken;
    }

private:
    std::vector<Field> fields_;
};

} // namespace mech
