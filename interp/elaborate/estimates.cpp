#include "elaborate/estimates.hpp"

#include "elaborate/names.hpp"
#include "elaborate/questions.hpp"
#include "elaborate/relation_graph.hpp"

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

void add_unknowns(const RelationGraph& graph, const Shape& shape, std::set<SymbolId>& unknowns) {
    for (const Expr& e : {shape.value, shape.present}) {
        const std::vector<SymbolId> ids = graph.unknowns_in(e);
        unknowns.insert(ids.begin(), ids.end());
    }
    for (const Shape& part : shape.parts) {
        add_unknowns(graph, part, unknowns);
    }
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
    const RelationGraph others(context_.system, relations);
    std::set<SymbolId> asked_for;
    for (const Question& question : context_.out.questions) {
        for (std::size_t i = 0; i < question.items.size() && !question.instance; ++i) {
            add_unknowns(others, question.items[i].shape, asked_for);
        }
    }
    std::set<std::size_t> questions;
    for (const Estimate& estimate : estimates_) {
        const std::vector<SymbolId> inputs =
            estimate.relations.empty()
                ? std::vector<SymbolId>{}
                : others.unknowns_in(context_.system.relations[estimate.relations[0]].expression);
        const bool is_needed = std::any_of(inputs.begin(), inputs.end(), [&](SymbolId id) {
            return asked_for.contains(id) || others.is_in_an_equation(id);
        });
        if (is_needed && others.has_room_for(inputs)) {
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
