// The texts of a problem, each once. A text is an index into them, so that a choice between texts is an expression too.
#pragma once

#include "elaborate/value.hpp"
#include "math/flat_map.hpp"
#include "math/work.hpp"

namespace mech {

class TextTable {
public:
    Text add(const std::string& content) {
        Allowance::spend(content.size());
        const std::int64_t place = places_.add(content, std::ssize(texts_));
        if (place == std::ssize(texts_)) {
            texts_.push_back(content);
        }
        return {Number::integer(place)};
    }

    [[nodiscard]] const std::vector<std::string>& all() const { return texts_; }

private:
    std::vector<std::string> texts_;
    FlatMap<std::string, std::int64_t> places_;
};

} // namespace mech
