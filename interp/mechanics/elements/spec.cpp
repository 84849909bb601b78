#include "mechanics/elements/spec.hpp"

namespace mech {
namespace {

template <typename Spec>
const Spec* find_named(const std::vector<Spec>& specs, std::string_view name) {
    const auto found =
        std::find_if(specs.begin(), specs.end(), [&](const Spec& spec) { return spec.field->name == name; });
    return found != specs.end() ? &*found : nullptr;
}

template <typename Spec>
std::vector<std::string> names_in(const std::vector<Spec>& specs) {
    std::vector<std::string> names;
    names.reserve(specs.size());
    for (const Spec& spec : specs) {
        names.emplace_back(spec.field->name);
    }
    return names;
}

} // namespace

bool ElementSpec::takes(std::string_view clause) const {
    return std::find(clauses.begin(), clauses.end(), clause) != clauses.end();
}

const PropertySpec* ElementSpec::property(std::string_view name) const {
    return find_named(properties, name);
}

const ResultSpec* ElementSpec::result(std::string_view name) const {
    return find_named(results, name);
}

const FieldSpec* ElementSpec::field(std::string_view name) const {
    if (const PropertySpec* given = property(name)) {
        return given->field;
    }
    const ResultSpec* found = result(name);
    return found != nullptr ? found->field : nullptr;
}

std::vector<std::string> ElementSpec::property_names() const {
    return names_in(properties);
}

std::vector<std::string> ElementSpec::result_names() const {
    return names_in(results);
}

} // namespace mech
