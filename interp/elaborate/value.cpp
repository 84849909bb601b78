#include "elaborate/value.hpp"

#include "elaborate/scope.hpp"
#include "math/errors.hpp"
#include "math/work.hpp"
#include "shapes/shape.hpp"

#include <algorithm>

namespace mech {

List make_list(std::vector<Entry> entries) {
    constexpr std::size_t max_size = 2'000'000;
    constexpr int max_depth = 100;
    Allowance::spend(100 * entries.size());
    List list;
    std::size_t size = entries.size();
    const std::function<void(const Value&)> admit = [&](const Value& value) {
        if (const auto* inner = value.as<List>()) {
            size += inner->size;
            list.depth = std::max(list.depth, static_cast<std::uint16_t>(inner->depth + 1));
        } else if (const auto* record = value.as<Record>()) {
            size += record->fields->size();
            for (const auto& field : *record->fields) {
                admit(field.second);
            }
        }
    };
    for (const Entry& entry : entries) {
        admit(entry.value);
        list.is_all_present = list.is_all_present && entry.present.is_one();
    }
    if (size > max_size || list.depth > max_depth) {
        throw LimitError("this list is too large: mech stops at 2000000 items, and at lists 100 deep");
    }
    list.size = static_cast<std::uint32_t>(size);
    list.entries = std::make_shared<const std::vector<Entry>>(std::move(entries));
    return list;
}

std::string kind_of(const Value& value) {
    if (const auto* thing = value.as<Thing>()) {
        return thing->instance != nullptr ? "a " + thing->instance->kind() : "the ground";
    }
    constexpr std::array names{"a number", "a condition",      "text", "a direction", "a vector",
                               "a list",   "a row of a table", "",     "a function",  "a shape"};
    return names.at(value.index());
}

std::vector<Expr> leaves_of(const Value& value) {
    std::vector<Expr> leaves;
    const auto add = [&](const Value& part) {
        const std::vector<Expr> more = leaves_of(part);
        Allowance::spend(50 + 10 * more.size());
        leaves.insert(leaves.end(), more.begin(), more.end());
    };
    if (const auto* scalar = value.as<Scalar>()) {
        leaves.push_back(scalar->value);
    } else if (const auto* truth = value.as<Truth>()) {
        leaves.push_back(truth->condition);
    } else if (const auto* text = value.as<Text>()) {
        leaves.push_back(text->index);
    } else if (const auto* vector = value.as<Vector>()) {
        std::for_each(vector->parts.begin(), vector->parts.end(), add);
    } else if (const auto* list = value.as<List>()) {
        for (const Entry& entry : *list->entries) {
            add(entry.value);
            leaves.push_back(entry.present);
        }
    } else if (const auto* record = value.as<Record>()) {
        for (const auto& field : *record->fields) {
            add(field.second);
        }
    } else if (const auto* area = value.as<Area>()) {
        for (const shapes::Part& part : area->shape->parts) {
            const std::vector<Expr> sizes = sizes_of(part);
            leaves.insert(leaves.end(), sizes.begin(), sizes.end());
            leaves.insert(leaves.end(), {part.material.modulus.value_or(0), part.material.density.value_or(0)});
        }
    }
    return leaves;
}

} // namespace mech
