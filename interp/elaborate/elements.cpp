// From element statements to the structure and its equations.
#include "elaborate/elements.hpp"

#include "mechanics/statics.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

/// Gives each body its place in the structure.
std::vector<Instance*> list_elements(Context& context) {
    std::vector<Instance*> elements;
    std::size_t bodies = 0;
    std::size_t members = 0;
    for (Instance& instance : context.scope.instances) {
        if (instance.spec != nullptr && instance.is_live()) {
            elements.push_back(&instance);
            bodies += instance.spec->body ? 1U : 0U;
            members += instance.spec->has_two_ends ? 1U : 0U;
        }
    }
    // A large truss would spend much of its time moving these as they grow.
    Structure& structure = context.out.structure;
    structure.bodies.reserve(bodies);
    structure.members.reserve(members);
    context.system.symbols.reserve(context.system.symbols.size() + context.scope.bindings().size() + elements.size());
    for (Instance* instance : elements) {
        if (const auto& kind = instance->spec->body) {
            instance->body = structure.bodies.size();
            structure.bodies.push_back(
                {{instance->part, instance->name, script_span(instance->statement->span, instance->env)},
                 *kind,
                 instance->spec->is_shaft});
        }
    }
    return elements;
}

/// What is set for the whole problem may be set again by a case, but not twice in one place.
class StatedOnce {
public:
    void admit(const Instance& instance) {
        if (instance.spec->sets.empty()) {
            return;
        }
        const auto [earlier, is_first] = layers_.try_emplace(instance.spec, instance.env.layer);
        if (!is_first && earlier->second == instance.env.layer) {
            fail(Code::duplicate, instance.statement->span, fmt::format("{} is stated twice", instance.spec->sets));
        }
        earlier->second = instance.env.layer;
    }

private:
    std::map<const ElementSpec*, Layer> layers_;
};

} // namespace

void build_mechanics(Context& context) {
    using Phase = MechanicsState::Phase;
    MechanicsState& mechanics = context.mechanics;
    const std::vector<Instance*> elements = list_elements(context);
    bool sound = mechanics.phase != Phase::failed;
    StatedOnce settings;
    for (Instance* instance : elements) {
        const Scoped domain(context.domain, {});
        instance->failed = instance->failed || !context.attempt(instance->statement->span, instance->env, [&] {
            settings.admit(*instance);
            read_element(context, *instance);
        });
        context.system.relations.insert(context.system.relations.end(), context.domain.begin(), context.domain.end());
        sound = sound && !instance->failed;
    }
    if (context.discoveries.spatial != context.out.structure.spatial) {
        sound = false;
    }
    sound = sound && (elements.empty() || context.attempt(elements[0]->statement->span, {}, [&] {
                write_equations(context.out.structure, mechanics.results);
                mechanics.phase = Phase::written;
                for (const auto& work : mechanics.once_written) {
                    work();
                }
            }));
    if (!sound) {
        mechanics.phase = Phase::failed;
        for (const Instance* instance : elements) {
            spoil(context, *instance->statement, instance->env);
        }
    }
}

} // namespace mech
