#include "elaborate/declarations.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/model_figures.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/unknown_words.hpp"
#include "math/work.hpp"
#include "mechanics/elements/catalogue.hpp"

#include <fmt/format.h>
#include <utility>

namespace mech {
namespace {

using Kind = Binding::Kind;
using Takes = Section::Takes;

/// A statement of a block. Plain names are filed first, since an index or a loop may need their values.
struct Step {
    Task task;
    Takes takes = Takes::everything;
    bool is_declared = false;
    std::vector<Step> body; ///< Of the model that it makes an instance of.
};

bool needs_values(const ast::Expression& target) {
    if (const auto* index = target.as<ast::Index>()) {
        return needs_values(*index->owner) ||
               std::any_of(index->indices.begin(), index->indices.end(),
                           [](const ast::Expression& i) { return i.as<ast::NumberLiteral>() == nullptr; });
    }
    return target.as<ast::Field>() != nullptr && needs_values(*target.as<ast::Field>()->owner);
}

bool is_load(const ast::Element& element) {
    const ElementSpec* spec = find_element(element.kind);
    return spec != nullptr && spec->size;
}

bool needs_values(const ast::Statement& statement) {
    if (const auto* unknown = statement.as<ast::Unknown>()) {
        return std::any_of(unknown->targets.begin(), unknown->targets.end(),
                           [](const ast::Expression& target) { return needs_values(target); });
    }
    if (const auto* element = statement.as<ast::Element>()) {
        return element->head && needs_values(*element->head) && !is_load(*element);
    }
    return statement.as<ast::Definition>() != nullptr && needs_values(statement.as<ast::Definition>()->target);
}

/// Whether the paths that it defines take a loop or an index to work out.
bool defines_unknown_paths(const ast::Statement& statement) {
    if (const auto* loop = statement.as<ast::Loop>()) {
        return std::any_of(loop->body.begin(), loop->body.end(), [](const ast::Statement& inner) {
            return inner.as<ast::Broken>() != nullptr || defines_unknown_paths(inner);
        });
    }
    return statement.as<ast::Element>() == nullptr && needs_values(statement);
}

/// Or may have been one.
bool is_definition(const ast::Statement& statement) {
    const auto* broken = statement.as<ast::Broken>();
    const auto* definition = statement.as<ast::Definition>();
    return !declared_name(statement).empty() ||
           (definition != nullptr && definition->target.as<ast::Field>() == nullptr) ||
           statement.as<ast::Unknown>() != nullptr || statement.as<ast::Loop>() != nullptr ||
           statement.as<ast::Vary>() != nullptr || (broken != nullptr && broken->reach != ast::Broken::Reach::nothing);
}

class Declarer {
public:
    explicit Declarer(Context& context) : context_(context) {}

    std::vector<Task> run(const std::vector<Section>& sections) {
        std::vector<Step> steps;
        for (const Section& section : sections) {
            add_steps(steps, section.statements, {section.layer}, section.takes);
        }
        for (const Step& step : steps) {
            if (const auto* model = step.task.statement->as<ast::Model>()) {
                attempt(step, [&] { declare_model(*model, step); });
            } else if (const auto* broken = step.task.statement->as<ast::Broken>();
                       broken != nullptr && step.task.statement->span.text().starts_with("model")) {
                context_.scope.models[broken->defines] = step.task.statement;
            }
        }
        declare_block(steps);
        for (const auto& [step, target] : overrides_) {
            attempt({step}, [&, task = step, written = target] { check_override(task, *written); });
        }
        for (const Task& task : refused_) {
            spoil(context_, *task.statement, task.env);
        }
        std::erase_if(tasks_,
                      [](const Task& task) { return task.env.instance != nullptr && !task.env.instance->is_live(); });
        return std::move(tasks_);
    }

private:
    static void add_steps(std::vector<Step>& steps, const std::vector<const ast::Statement*>& statements,
                          const Env& env, Takes takes) {
        const ast::Prose* prose = nullptr;
        steps.reserve(steps.size() + statements.size());
        for (const ast::Statement* statement : statements) {
            if (takes != Takes::definitions || is_definition(*statement)) {
                steps.push_back({{statement, env, prose, takes == Takes::everything}, takes});
            }
            prose = statement->as<ast::Prose>();
        }
    }

    static std::vector<Step> steps_of(const ast::Statements& body, const Env& env, Takes takes) {
        std::vector<const ast::Statement*> statements;
        statements.reserve(body.size());
        for (const ast::Statement& statement : body) {
            statements.push_back(&statement);
        }
        std::vector<Step> steps;
        add_steps(steps, statements, env, takes);
        return steps;
    }

    template <typename Work>
    void attempt(const Step& step, const Work& work) {
        if (context_.attempt(step.task.statement->span, step.task.env, work)) {
            return;
        }
        const ast::Statement& statement = *step.task.statement;
        if (statement.as<ast::Definition>() == nullptr) {
            refused_.push_back(step.task);
        }
        // What it would have defined is not known, so a definition that it was meant to override would stand.
        context_.spoilage.is_total = context_.spoilage.is_total || defines_unknown_paths(statement);
    }

    void declare_block(std::vector<Step>& steps) {
        declare_names(steps, false);
        declare_names(steps, true);
        expand(steps);
    }

    void declare_names(std::vector<Step>& steps, bool with_values) {
        for (Step& step : steps) {
            if (!step.is_declared && (with_values || !needs_values(*step.task.statement))) {
                step.is_declared = true;
                context_.quota.spend(step.task.statement->span);
                attempt(step, [&] { declare(step); });
            }
            declare_names(step.body, with_values);
        }
    }

    void expand(std::vector<Step>& steps) {
        for (Step& step : steps) {
            const ast::Statement& statement = *step.task.statement;
            if (const auto* loop = statement.as<ast::Loop>()) {
                attempt(step, [&] {
                    for (const Value& item :
                         as_fixed_list(context_, evaluate_argument(context_, step.task.env, loop->list))) {
                        Allowance::spend(200);
                        std::vector<Step> turn = steps_of(
                            loop->body, bind_local(context_, step.task.env, loop->variable, item, statement.span),
                            step.takes);
                        declare_block(turn);
                    }
                });
            } else if ((statement.as<ast::Element>() == nullptr && statement.as<ast::Definition>() == nullptr) ||
                       declares_figure(context_, statement, step.task.env)) {
                tasks_.push_back(step.task);
            }
            expand(step.body);
        }
    }

    void declare_model(const ast::Model& model, const Step& step) {
        const auto [earlier, is_new] = model_layers_.try_emplace(model.name, step.task.env.layer);
        if (!is_new && earlier->second == step.task.env.layer) {
            fail(Code::duplicate, model.name_span, fmt::format("there are two models called `{}`", model.name));
        }
        earlier->second = step.task.env.layer;
        context_.scope.models[model.name] = step.task.statement;
    }

    void define(const std::string& path, Binding binding) {
        // --set replaces the definition that a case may in turn override.
        const std::vector<Binding*> rivals =
            binding.env.layer == Layer::variation ? context_.scope.all(path) : std::vector<Binding*>{};
        const bool overrides = std::any_of(rivals.begin(), rivals.end(), [](const Binding* b) {
            return b->kind == Kind::definition && b->env.layer < Layer::variation;
        });
        const auto& settings = context_.settings.values;
        const auto drawn =
            context_.settings.is_variant ? settings.find(key_of_definition(path, *binding.expression)) : settings.end();
        if (drawn != settings.end()) {
            binding.expression = drawn->second;
        } else if (const auto setting = settings.find(path); setting != settings.end() && !overrides) {
            context_.out.settings_used.insert(path);
            binding.original = std::exchange(binding.expression, setting->second);
        }
        context_.scope.declare(path, std::move(binding));
    }

    void declare(Step& step) {
        const ast::Statement& statement = *step.task.statement;
        const Env& env = step.task.env;
        const auto note_override = [&](const ast::Expression& target) {
            if (target.as<ast::Name>() == nullptr && step.takes != Takes::definitions) {
                overrides_.emplace_back(step.task, &target);
            }
        };
        if (const auto* definition = statement.as<ast::Definition>()) {
            define(path_of(context_, env, definition->target),
                   {Kind::definition, definition->target.span, env, &statement, &definition->value});
            note_override(definition->target);
        } else if (const auto* function = statement.as<ast::Function>()) {
            context_.scope.declare(env.path_to(function->name), {Kind::function, function->name_span, env, &statement});
        } else if (const auto* table = statement.as<ast::Table>()) {
            context_.scope.declare(env.path_to(table->name), {Kind::table, table->name_span, env, &statement});
        } else if (const auto* unknown = statement.as<ast::Unknown>()) {
            for (const ast::Expression& target : unknown->targets) {
                context_.scope.declare(path_of(context_, env, target), {Kind::unknown, target.span, env, &statement});
                note_override(target);
            }
        } else if (const auto* broken = statement.as<ast::Broken>()) {
            declare_unread(*broken, step);
        } else if (const auto* element = statement.as<ast::Element>()) {
            if (!declares_figure(context_, statement, env)) {
                declare_instance(*element, step);
            }
        } else if (statement.as<ast::Model>() != nullptr && (env.instance != nullptr || env.locals)) {
            fail(Code::syntax, statement.span, "a model cannot be declared inside a model or a loop",
                 "move it to the top level");
        }
    }

    void declare_unread(const ast::Broken& broken, const Step& step) {
        if (broken.reach != ast::Broken::Reach::nothing || step.takes == Takes::everything) {
            context_.out.unread.push_back({Code::syntax, broken.fault, broken.message});
        }
        if (broken.reach == ast::Broken::Reach::scope) {
            spoil_everything();
        }
        if (!broken.defines.empty()) {
            declare_broken(step.task.env.path_to(broken.defines), *step.task.statement, step.task.env);
        }
    }

    /// Equations of mechanics that lack an element would only raise false alarms.
    void spoil_everything() {
        context_.spoilage.is_total = true;
        context_.mechanics.phase = MechanicsState::Phase::failed;
    }

    void declare_broken(const std::string& path, const ast::Statement& statement, const Env& env) {
        context_.scope.declare(path, {Kind::broken, statement.span, env, &statement});
    }

    [[nodiscard]] std::string name_for(const ast::Element& element, const Step& step, bool is_named) {
        const Env& env = step.task.env;
        if (is_named) {
            if (element.head->as<ast::Name>() == nullptr && element.head->as<ast::Index>() == nullptr) {
                fail(Code::syntax, element.head->span,
                     fmt::format("the name of a {} is a plain or an indexed name", element.kind));
            }
            return path_of(context_, env, *element.head);
        }
        const auto on = std::find_if(element.clauses.begin(), element.clauses.end(),
                                     [](const ast::Clause& clause) { return clause.word == "on"; });
        std::string name = env.path_to(on != element.clauses.end() && !is_load(element)
                                           ? fmt::format("{}({})", element.kind, on->operands[0].span.quoted())
                                           : element.kind + "()");
        const int count = ++unnamed_[name];
        return count > 1 ? name.insert(name.size() - 1, fmt::format("{}{}", name.ends_with("()") ? "" : " ", count))
                         : name;
    }

    void declare_instance(const ast::Element& element, Step& step) {
        const Env& env = step.task.env;
        const auto own =
            element.kind_span.in_script() ? context_.scope.models.find(element.kind) : context_.scope.models.end();
        const ast::Statement* source =
            own != context_.scope.models.end() ? own->second : context_.library.model(element.kind);
        const ElementSpec* spec = source == nullptr ? find_element(element.kind) : nullptr;
        const ast::Model* model = source != nullptr ? source->as<ast::Model>() : nullptr;
        // A load has its size where others have their name.
        const bool is_named = element.head && (spec == nullptr || !spec->size);
        const std::string name = name_for(element, step, is_named);
        if (spec == nullptr && model == nullptr) {
            if (source == nullptr) {
                refuse_kind(element, name, step);
            }
            spoil_everything();
            declare_broken(name, *step.task.statement, {env.layer});
            throw AlreadyReported{};
        }
        const auto part = static_cast<PartId>(context_.system.parts.size());
        context_.system.parts.push_back({name, &element, spec, model, env.part(), is_named});
        Instance& instance =
            context_.scope.instances.emplace_back(Instance{part, name, step.task.statement, env, spec, model});
        instance.failed = true;
        if (instance.model != nullptr) {
            const auto [known, is_new] = context_.scope.fields.try_emplace(instance.model);
            instance.fields = is_new ? &(known->second = fields_of(*instance.model)) : &known->second;
        }
        if (is_named) {
            context_.scope.declare(
                name, {Kind::instance, element.head->span, env, step.task.statement, nullptr, nullptr, &instance});
        } else if (model != nullptr || !element.properties.empty()) {
            context_.scope.unnamed.add(instance.name, &instance);
        }
        context_.discoveries.spatial = context_.discoveries.spatial || (spec != nullptr && spec->is_shaft);
        for (const ast::Property& property : element.properties) {
            if (property.name.find('.') != std::string::npos) {
                fail(Code::syntax, property.name_span, "`with` sets the fields of this instance only",
                     fmt::format("write {}.{} := ... on a line of its own", name, property.name));
            }
            check_property(instance, property.name, property.name_span, true);
            define(name + "." + property.name,
                   {Kind::definition, property.name_span, env, nullptr, &property.value, nullptr, &instance});
        }
        if (instance.model != nullptr) {
            if (!element.clauses.empty()) {
                fail(Code::syntax, element.clauses[0].span,
                     fmt::format("`{}` is a model, and takes only `with` and its fields", element.kind));
            }
            if (env.depth() >= max_model_depth) {
                throw Exhausted{{Code::limit,
                                 script_span(step.task.statement->span, env),
                                 fmt::format("models are nested more than {} deep", max_model_depth),
                                 {"a model cannot hold itself"}}};
            }
            step.body = steps_of(instance.model->body, {env.layer, &instance}, step.takes);
        }
        Allowance::spend(300 + 10 * name.size() + 100 * step.body.size());
        instance.failed = false;
    }

    [[noreturn]] void refuse_kind(const ast::Element& element, const std::string& name, const Step& step) {
        const UnknownKind stranger = explain_unknown_kind(context_, *step.task.statement, name);
        if (!stranger.is_harmless) {
            spoil_everything();
        }
        if (!stranger.is_harmless && (!element.properties.empty() || stranger.diagnostic.code != Code::syntax)) {
            declare_broken(name, *step.task.statement, {step.task.env.layer});
        }
        throw ScriptError(stranger.diagnostic);
    }

    /// `D.motion := free` must name a property of something that is there.
    void check_override(const Task& task, const ast::Expression& target) {
        if (const auto* index = target.as<ast::Index>()) {
            Binding* whole = context_.scope.find(path_of(context_, task.env, *index->owner));
            if (whole != nullptr && whole->expression != nullptr &&
                (whole->expression->as<ast::List>() != nullptr ||
                 whole->expression->as<ast::Comprehension>() != nullptr ||
                 whole->expression->as<ast::Range>() != nullptr)) {
                whole->state = Binding::State::failed;
                fail(Code::duplicate, target.span,
                     fmt::format("`{}` is a list, which is defined as a whole", whole->path),
                     "define the whole list again, or define each item and not the list");
            }
            return check_override(task, *index->owner);
        }
        const auto* field = target.as<ast::Field>();
        if (field == nullptr) {
            return;
        }
        const Binding* owner = context_.scope.find(path_of(context_, task.env, *field->owner));
        if (owner != nullptr && owner->kind == Kind::broken) {
            return;
        }
        if (owner == nullptr || owner->kind != Kind::instance) {
            // Whatever it was meant for is now not as the author thinks.
            context_.spoilage.is_total = true;
            fail(Code::unknown_name, field->owner->span,
                 fmt::format("there is no element or instance called `{}`", field->owner->span.quoted()),
                 owner == nullptr ? did_you_mean(field->owner->span.text(), context_.scope.names_under(""))
                                  : "a vector is defined as a whole");
        }
        const bool had_failed = std::exchange(owner->instance->failed, true);
        check_property(*owner->instance, field->name, field->name_span, false);
        owner->instance->failed = had_failed;
    }

    Context& context_;
    std::vector<Task> tasks_;
    std::vector<Task> refused_;
    std::vector<std::pair<Task, const ast::Expression*>> overrides_;
    std::map<std::string, Layer> model_layers_;
    std::unordered_map<std::string, int> unnamed_;
};

} // namespace

std::vector<Task> declare_all(Context& context, const std::vector<Section>& sections) {
    return Declarer(context).run(sections);
}

} // namespace mech
