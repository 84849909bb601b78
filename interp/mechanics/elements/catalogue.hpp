// Every kind of element. Each family has a file of its own in this folder.
#pragma once

#include "mechanics/elements/spec.hpp"

namespace mech {

/// In the order in which their laws are written, and in which help lists them.
const std::vector<Family>& element_families();
std::vector<const ElementSpec*> element_specs();
/// Null if there is none.
const ElementSpec* find_element(std::string_view keyword);
/// The words that properties of that name choose among, in any element.
std::vector<std::string> choices_for(std::string_view property);
/// Whether some property has that word as a choice.
bool is_choice(std::string_view word);

Family body_family();
Family beam_family();
Family load_family();
Family support_family();
Family member_family();
Family contact_family();
Family rigging_family();
Family gravity_family();

// What several families share.
/// `weight` and `mass`
std::vector<PropertySpec> weight_properties();
/// `mu_s`, `mu_k` and `mu`
std::vector<PropertySpec> friction_properties();

} // namespace mech
