#include "elaborate/estimates.hpp"

#include "elaborate/names.hpp"
#include "elaborate/questions.hpp"
#include "elaborate/relation_graph.hpp"
#include "math/rewrite.hpp"

#include <algorithm>

namespace mech {
namespace {

bool is_overruled(Context& context, const Task& task) {
    const auto* bare = task.env.instance != nullptr ? task.statement->as<ast::Bare>() : nullptr;
    const auto* equation = bare != nullptr ? bare->item.expression.as<ast::Comparison>() : nullptr;
    if (equation == nullptr || equation->operators != std::vector{ast::Operator::equal}) {
        return false;
    }
    const auto* field = equation->operands[0].as<ast::Name>();
    const auto* call = equation->operands[1].as<ast::Call>();
    if (field == nullptr || call == nullptr || call->callee->span.text() != "estimate") {
        return false;
    }
    const Binding* own_function = context.scope.find("estimate");
    const bool is_builtin =
        context.scope.find(task.env.path_to("estimate")) == nullptr &&
        (!task.statement->span.in_script() || own_function == nullptr || own_function->kind != Binding::Kind::function);
    const Binding* given = context.scope.find(task.env.path_to(field->name));
    return is_builtin && given != nullptr && given->kind == Binding::Kind::definition;
}

/// Its relations; none if the formula has no value, as for a name that its table lacks.
std::vector<Relation> try_formula(Context& context, const Task& task) {
    std::vector<Diagnostic>& diagnostics = context.out.diagnostics;
    const std::size_t before = diagnostics.size();
    std::vector<Relation> relations;
    const Scoped forgives(context.forgives_undefined, true);
    if (context.attempt(
            task.statement->span, task.env,
            [&] { relations = relations_of(context, task.env, task.statement->as<ast::Bare>()->item.expression); }) ||
        diagnostics.size() == before) {
        return relations;
    }
    // What failed on the way is reported again if anything else needs it.
    diagnostics.resize(before);
    for (Binding& binding : context.scope.bindings()) {
        if (binding.state == Binding::State::failed && binding.path.starts_with(task.env.path_to(""))) {
            binding.state = Binding::State::fresh;
        }
    }
    return {};
}

void add_expressions(const Shape& shape, std::vector<Expr>& expressions) {
    expressions.insert(expressions.end(), {shape.value, shape.present});
    for (const Shape& part : shape.parts) {
        add_expressions(part, expressions);
    }
}

/// The symbols that the script's own questions name.
std::vector<SymbolId> symbols_asked(const std::vector<Question>& questions) {
    std::vector<Expr> expressions;
    for (const Question& question : questions) {
        for (std::size_t i = 0; i < question.items.size() && !question.instance; ++i) {
            add_expressions(question.items[i].shape, expressions);
        }
        for (const Relation& relation : question.relations) {
            expressions.push_back(relation.expression);
        }
    }
    return symbols_in(expressions);
}

template <typename Item>
void erase_at(std::vector<Item>& items, const std::set<std::size_t>& places) {
    std::vector<Item> kept;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (!places.contains(i)) {
            kept.push_back(std::move(items[i]));
        }
    }
    items = std::move(kept);
}

} // namespace

bool OverruledEstimates::take(const Task& task) {
    if (!is_overruled(context_, task)) {
        return false;
    }
    Estimate& estimate = estimates_.emplace_back(Estimate{&task});
    for (Relation& relation : try_formula(context_, task)) {
        relation.origin.brought_in_by = script_span(task.statement->span, task.env);
        estimate.relations.push_back(context_.system.relations.size());
        context_.system.relations.push_back(std::move(relation));
    }
    awaits_check_ = true;
    return true;
}

void OverruledEstimates::follow(const Task& task) {
    if (awaits_check_ && task.statement->as<ast::Prose>() == nullptr) {
        awaits_check_ = false;
        if (task.statement->as<ast::Check>() != nullptr && task.env.instance == estimates_.back().task->env.instance) {
            estimates_.back().check = &task;
        }
    }
}

void OverruledEstimates::asked(const Task& task, std::size_t first_question) {
    for (Estimate& estimate : estimates_) {
        if (estimate.check == &task && first_question < context_.out.questions.size()) {
            estimate.question = first_question;
        }
    }
}

void OverruledEstimates::settle() {
    if (estimates_.empty()) {
        return;
    }
    std::set<std::size_t> relations;
    for (const Estimate& estimate : estimates_) {
        relations.insert(estimate.relations.begin(), estimate.relations.end());
    }
    const System& system = context_.system;
    const RelationGraph others(system, relations);
    const std::vector<SymbolId> asked = symbols_asked(context_.out.questions);
    std::vector<SymbolId> unsettled = system.reach(asked);
    std::erase_if(unsettled, [&](SymbolId id) { return system.symbols[id].definition || !others.has_room_for({id}); });
    const std::vector<std::size_t> wanted = RelationGraph(system).relations_linked_to(unsettled);

    const auto stays = [&](std::size_t equation) {
        const Expr& e = system.relations[equation].expression;
        const std::vector<SymbolId> inputs = system.reach(symbols_of(e));
        // A default that is asked for must agree with what is given, or it would pass for an answer.
        const bool is_default_asked = std::any_of(asked.begin(), asked.end(), [&](SymbolId id) {
            return system.symbols[id].is_default && std::count(inputs.begin(), inputs.end(), id) > 0;
        });
        return is_default_asked || (std::binary_search(wanted.begin(), wanted.end(), equation) &&
                                    others.has_room_for(others.unknowns_in(e)));
    };
    std::set<std::size_t> questions;
    for (const Estimate& estimate : estimates_) {
        if (!estimate.relations.empty() && stays(estimate.relations[0])) {
            for (const std::size_t i : estimate.relations) {
                relations.erase(i);
            }
        } else if (estimate.question) {
            questions.insert(*estimate.question);
        }
    }
    erase_at(context_.system.relations, relations);
    erase_at(context_.out.questions, questions);
}

} // namespace mech
