#include "mechanics/elements/catalogue.hpp"

#include "mechanics/elements/fields.hpp"

namespace mech {
namespace {

const std::vector<const PropertySpec*>& choice_properties() {
    static const std::vector<const PropertySpec*> all = [] {
        std::vector<const PropertySpec*> found;
        for (const ElementSpec* spec : element_specs()) {
            for (const PropertySpec& property : spec->properties) {
                if (property.form == PropertySpec::Form::choice) {
                    found.push_back(&property);
                }
            }
        }
        return found;
    }();
    return all;
}

} // namespace

const std::vector<Family>& element_families() {
    // Never destroyed: that would only slow the exit.
    static const std::vector<Family>& families = *[] {
        auto* all = new std::vector<Family>;
        for (const auto make : {body_family, beam_family, load_family, support_family, member_family, contact_family,
                                rigging_family, gravity_family}) {
            all->push_back(make());
        }
        return all;
    }();
    return families;
}

std::vector<const ElementSpec*> element_specs() {
    std::vector<const ElementSpec*> specs;
    for (const Family& family : element_families()) {
        for (const ElementSpec& spec : family.elements) {
            specs.push_back(&spec);
        }
    }
    return specs;
}

const ElementSpec* find_element(std::string_view keyword) {
    for (const Family& family : element_families()) {
        for (const ElementSpec& spec : family.elements) {
            if (spec.keyword == keyword) {
                return &spec;
            }
        }
    }
    return nullptr;
}

std::vector<std::string> choices_for(std::string_view property) {
    std::vector<std::string> words;
    for (const PropertySpec* spec : choice_properties()) {
        if (spec->field->name == property) {
            words.insert(words.end(), spec->choices.begin(), spec->choices.end());
        }
    }
    return words;
}

bool is_choice(std::string_view word) {
    const std::vector<const PropertySpec*>& all = choice_properties();
    return std::any_of(all.begin(), all.end(), [&](const PropertySpec* spec) {
        return std::find(spec->choices.begin(), spec->choices.end(), word) != spec->choices.end();
    });
}

std::vector<PropertySpec> weight_properties() {
    return {{.field = &fields::weight, .follows_from = &fields::mass, .power_of_gravity = 1},
            {.field = &fields::mass, .follows_from = &fields::weight, .power_of_gravity = -1}};
}

std::vector<PropertySpec> friction_properties() {
    return {{.field = &fields::mu_s, .follows_from = &fields::mu},
            {.field = &fields::mu_k, .follows_from = &fields::mu},
            {.field = &fields::mu}};
}

} // namespace mech
