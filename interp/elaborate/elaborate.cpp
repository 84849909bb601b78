#include "elaborate/elaborate.hpp"

#include "elaborate/elements.hpp"
#include "elaborate/estimates.hpp"
#include "elaborate/expressions.hpp"
#include "elaborate/model_figures.hpp"
#include "elaborate/names.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/places.hpp"
#include "elaborate/questions.hpp"
#include "elaborate/written_units.hpp"
#include "grammar/names.hpp"
#include "mechanics/elements/fields.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

/// Flavours only choose units and warnings, so they are not chased along a long chain of equations.
constexpr int passes_for_flavours = 3;
constexpr int max_passes = 30;

void read_guess(Context& context, const Env& env, const ast::Guess& guess) {
    const Argument target = evaluate_argument(context, env, guess.target);
    const Argument value = evaluate_argument(context, env, guess.value);
    for (const auto& [unknown, start] : paired(context, target, value, ast::Operator::equal)) {
        const auto known = context.system.constant(start);
        if (!known || !unknown.is(Op::symbol)) {
            fail(Code::type, value.span, "a guess gives an unknown a value that is known before solving");
        }
        context.system.symbols[unknown.id()].guess = known;
    }
}

void check_variation(Context& context, const Task& task, const ast::Vary& vary) {
    const std::string path = path_of(context, task.env, vary.target);
    const std::vector<Binding*> rivals = context.scope.all(path);
    if (std::none_of(rivals.begin(), rivals.end(), [](const Binding* b) {
            return b->kind == Binding::Kind::definition || b->kind == Binding::Kind::broken;
        })) {
        const std::string meant = did_you_mean(path, context.scope.names_under(""));
        fail(Code::unknown_name, vary.target.span, fmt::format("`vary` redraws a definition, and `{}` has none", path),
             meant.empty() ? fmt::format("write {} := ... first", path) : meant);
    }
    const Scoped style(context.out.style, context.out.style);
    const Argument target = evaluate_argument(context, task.env, vary.target);
    const Scalar varied = as_scalar(context, target);
    const auto read = [&](const Argument& choice) {
        const auto known = context.system.constant(
            as_quantity(context, choice, varied.dim, fmt::format("each value of `{}`", path)).value);
        if (!known) {
            fail(Code::type, choice.span, "the values of a `vary` must be known before solving");
        }
        return *known;
    };
    std::vector<Number> numbers;
    for (const ast::Expression& written : vary.choices) {
        const Argument choice = evaluate_argument(context, task.env, written);
        for (const Value& each :
             vary.choices.size() == 1 ? as_fixed_list(context, choice) : std::vector{choice.value}) {
            numbers.push_back(read({each, choice.span}));
        }
    }
    if (vary.choices.size() == 1 ? numbers.empty()
                                 : numbers[1] < numbers[0] || (numbers.size() == 3 && numbers[2].sign() <= 0)) {
        fail(Code::domain, task.statement->span, "this `vary` has no values",
             "a range runs upward, in steps above zero");
    }
    std::optional<Unit> unit;
    const auto look_for_unit = [&](const ast::Expression& written) {
        for (const ast::Expression* part :
             written.as<ast::List>() != nullptr ? ast::children_of(written) : std::vector{&written}) {
            const ast::Expression& size =
                part->as<ast::Prefix>() != nullptr ? *part->as<ast::Prefix>()->operand : *part;
            if (!unit && size.as<ast::Quantity>() != nullptr) {
                unit = context.units.read(size.as<ast::Quantity>()->unit);
            }
        }
    };
    std::for_each(vary.choices.begin(), vary.choices.end(), look_for_unit);
    // A case that overrides the definition keeps its own value.
    const Binding* binding = context.scope.find(path, task.env.layer);
    if (binding == nullptr || binding->env.layer > task.env.layer || binding->expression == nullptr ||
        binding->original != nullptr) {
        return;
    }
    context.out.outline.variations.push_back(
        {path, key_of_definition(path, *binding->expression), task.statement->span,
         unit ? *unit
              : context.out.style.choose(context.inference.settle(varied.dim), varied.tone.flavour,
                                         numbers[0].to_double()),
         numbers, vary.choices.size() > 1});
}

void finish_symbols(Context& context) {
    System& system = context.system;
    for (const auto& [id, dim] : context.open_dims) {
        system.symbols[id].dimension = context.inference.settle(dim);
    }
    system.order_definitions();
}

/// Mechanics gives its symbols and equations their dimensions whatever the script is written in.
void drop_dimensions(System& system) {
    for (Symbol& symbol : system.symbols) {
        symbol.dimension = {};
    }
    for (Relation& relation : system.relations) {
        if (relation.dimension) {
            relation.dimension = Dimension{};
        }
    }
}

void state(Context& context, const Task& task) {
    const ast::Statement& statement = *task.statement;
    const auto* bare = statement.as<ast::Bare>();
    if (bare != nullptr && is_relation(bare->item.expression)) {
        const bool sound = context.attempt(statement.span, task.env, [&] {
            if (bare->item.unit) {
                fail(Code::syntax, bare->item.unit->span, "an equation has no unit to be shown in",
                     "ask with `find x -> mm` on a line of its own");
            }
            const Scoped forgives(context.forgives_undefined, task.env.instance != nullptr);
            for (Relation& relation : relations_of(context, task.env, bare->item.expression)) {
                if (relation.origin.law == Law::stated && task.env.instance != nullptr) {
                    relation.origin.prose = task.prose;
                }
                relation.origin.brought_in_by = script_span(statement.span, task.env);
                context.system.relations.push_back(std::move(relation));
            }
        });
        if (!sound) {
            spoil(context, statement, task.env);
        }
    } else if (const auto* guess = statement.as<ast::Guess>()) {
        context.attempt(statement.span, task.env, [&] { read_guess(context, task.env, *guess); });
    } else if ((statement.as<ast::Case>() != nullptr || statement.as<ast::Problem>() != nullptr ||
                statement.as<ast::Use>() != nullptr)) {
        const std::string_view word = leading_name(statement.span.text());
        context.report(
            {Code::syntax,
             statement.span,
             fmt::format("`{}` cannot stand here", word),
             {word == "case" ? "a case goes directly inside a problem" : "move it to the top level of the file"}},
            task.env);
        // A brace may be out of place, and then so may any statement near it.
        context.spoilage.is_total = true;
    }
}

void write_outline(Context& context, const std::vector<Task>& tasks) {
    Outline& outline = context.out.outline;
    outline.is_assembled = context.mechanics.phase == MechanicsState::Phase::written && !context.spoilage.is_total;
    for (const Instance& instance : context.scope.instances) {
        if (instance.is_live()) {
            outline.parts.push_back(instance.part);
        }
    }
    for (const Binding& binding : context.scope.bindings()) {
        if (binding.expression == nullptr || binding.state != Binding::State::done || !binding.span.in_script() ||
            binding.env.instance != nullptr) {
            continue;
        }
        const Binding* in_force = context.scope.find(binding.path);
        const bool places_element = in_force != nullptr && in_force->kind == Binding::Kind::instance &&
                                    context.scope.definition_of(binding.path) == &binding &&
                                    !in_force->instance->failed && namesake_of(context, *in_force->instance);
        if (in_force == &binding || places_element) {
            outline.givens.push_back({binding.path, binding.expression, binding.span, binding.env.locals != nullptr,
                                      field_at(context, binding.path)});
        }
        const std::vector<Binding*> rivals = context.scope.all(binding.path);
        if (const auto* place = in_force == &binding ? binding.value.as<Vector>() : nullptr;
            place != nullptr && std::any_of(rivals.begin(), rivals.end(), std::mem_fn(&Binding::is_point))) {
            const std::vector<Expr> parts = leaves_of(*place);
            outline.points.push_back({binding.path, {parts[0], parts[1], parts.size() > 2 ? parts[2] : 0}});
        }
    }
    for (const Task& task : tasks) {
        const auto* bare = task.statement->as<ast::Bare>();
        if (bare != nullptr && is_relation(bare->item.expression) && task.env.instance == nullptr && !task.env.locals) {
            outline.conditions.push_back(&bare->item.expression);
        }
    }
}

/// `A.position := 2 m` may be a distance along a beam, so it is only read as the point that it stands for.
bool is_position(const Context& context, const Binding& binding) {
    return binding.instance == nullptr && field_at(context, binding.path).spec == &fields::position;
}

void run_pass(Context& context, const std::vector<Section>& sections) {
    const std::vector<Task> tasks = declare_all(context, sections);
    build_mechanics(context);

    // Unused definitions are checked too; a problem leaves those of the file to the file.
    const Layer own = std::min(sections.back().layer, Layer::problem);
    std::deque<Binding>& bindings = context.scope.bindings();
    for (std::size_t i = 0; i < bindings.size(); ++i) { // NOLINT(modernize-loop-convert): it grows
        Binding& binding = bindings[i];
        const bool is_own = (binding.env.layer >= own || (own == Layer::file && binding.env.layer > Layer::earlier)) &&
                            binding.span.in_script() && binding.state == Binding::State::fresh &&
                            binding.kind != Binding::Kind::instance;
        if (is_own && context.scope.find(binding.path, binding.env.layer) == &binding &&
            !is_position(context, binding)) {
            const Scoped domain(context.domain, {});
            context.attempt(binding.span, binding.env, [&] { value_of(context, binding); });
        }
    }
    OverruledEstimates estimates(context);
    for (const Task& task : tasks) {
        estimates.follow(task);
        if (!estimates.take(task)) {
            state(context, task);
        }
    }
    for (const Task& task : tasks) {
        const bool is_models_check = task.env.instance != nullptr && task.statement->as<ast::Check>() != nullptr;
        const Scoped domain(context.domain, {});
        if (is_question(*task.statement) && (task.may_ask || is_models_check)) {
            const std::size_t first = context.out.questions.size();
            context.attempt(task.statement->span, task.env, [&] { ask(context, task); });
            estimates.asked(task, first);
        } else if (const auto* vary = task.statement->as<ast::Vary>();
                   vary != nullptr && !context.settings.is_variant &&
                   (task.env.layer >= own || context.purpose == Purpose::document)) {
            context.attempt(task.statement->span, task.env, [&] { check_variation(context, task, *vary); });
        }
    }
    estimates.settle();
    for (const Task& task : tasks) {
        if (declares_figure(context, *task.statement, task.env)) {
            const Scoped domain(context.domain, {});
            context.attempt(task.statement->span, task.env, [&] { read_figure(context, task); });
        }
    }
    if (!context.dependences.empty() &&
        !context.attempt(context.dependences[0].span, {}, [&] { settle_dependences(context); })) {
        context.spoilage.is_total = true;
    }
    warn_of_ambiguous_units(context);
    warn_of_hidden_names(context);
    for (const auto& work : context.after_statements) {
        context.attempt({}, {}, work);
    }
    settle_spoilage(context);
    finish_symbols(context);
    if (!context.discoveries.has_units) {
        drop_dimensions(context.system);
    }
    if (context.purpose == Purpose::document) {
        write_outline(context, tasks);
    } else if (context.purpose == Purpose::analysis) {
        context.references.settle(context);
    }
}

struct Outcome {
    Elaborated elaborated;
    bool has_met_unit = true;
    bool has_shapes = false;
};

/// Runs passes until one learns nothing new.
Outcome run_passes(const Library& library, const std::vector<Section>& sections, const Settings& settings,
                   Purpose purpose, Discoveries discoveries) {
    std::size_t bytes = 0;
    for (const Section& section : sections) {
        for (const ast::Statement* statement : section.statements) {
            bytes += statement->span.end - statement->span.begin;
        }
    }
    for (int pass = 1;; ++pass) {
        const Discoveries before = discoveries;
        Context context(library, settings, purpose, discoveries, bytes);
        const auto faults_alone = [&] {
            Elaborated faults{{},
                              {},
                              {},
                              context.out.style,
                              std::move(context.out.diagnostics),
                              std::move(context.out.settings_used)};
            faults.unread = std::move(context.out.unread);
            return Outcome{std::move(faults)};
        };
        try {
            run_pass(context, sections);
        } catch (const Exhausted& exhausted) {
            context.out.diagnostics.push_back(exhausted.diagnostic);
            return faults_alone();
        } catch (const Abandoned&) {
            // They may be why. The allowance stays spent, so the next step ends the run.
            if (std::none_of(context.out.diagnostics.begin(), context.out.diagnostics.end(),
                             std::mem_fn(&Diagnostic::is_error))) {
                throw;
            }
            return faults_alone();
        }
        if (pass >= passes_for_flavours) {
            discoveries.flavours = before.flavours;
        }
        if (discoveries == before || pass == max_passes) {
            return {std::move(context.out), context.unit_reading.has_met_unit, context.shapes.is_any_made};
        }
    }
}

} // namespace

std::string key_of_definition(const std::string& path, const ast::Expression& value) {
    return fmt::format("{}@{}:{}", path, value.span.source->name(), value.span.begin);
}

Elaborated elaborate(const Library& library, const std::vector<Section>& sections, const Settings& settings,
                     Purpose purpose) {
    Outcome usual = run_passes(library, sections, settings, purpose, {});
    const std::vector<Diagnostic>& faults = usual.elaborated.diagnostics;
    const bool lacks_units = std::any_of(faults.begin(), faults.end(),
                                         [](const Diagnostic& fault) { return fault.code == Code::dimension; });
    if (!lacks_units || (usual.elaborated.structure.bodies.empty() && !usual.has_shapes)) {
        return std::move(usual.elaborated);
    }
    // Elements or shapes in plain numbers. A refused statement is not read to its end, so only this pass can tell that
    // it has no unit.
    Outcome plain = run_passes(library, sections, settings, purpose, {.has_units = false});
    return std::move(plain.has_met_unit ? usual.elaborated : plain.elaborated);
}

} // namespace mech
