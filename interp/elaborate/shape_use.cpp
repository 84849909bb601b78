#include "elaborate/shape_use.hpp"

#include "mechanics/shape_givens.hpp"

#include <algorithm>

namespace mech {
namespace {

using shapes::Condition;

const Condition* first_false(const System& system, const std::vector<Condition>& conditions) {
    const auto found = std::find_if(conditions.begin(), conditions.end(), [&](const Condition& condition) {
        return system.constant(condition.holds) == Number();
    });
    return found != conditions.end() ? &*found : nullptr;
}

SymbolId new_note(System& system, const std::string& sentence, const Span& span) {
    const SymbolId id = system.add({"1", span, Role::result}).id();
    system.define(id, 1);
    system.symbols[id].remedy = sentence;
    return id;
}

} // namespace

void refuse_if_false(Context& context, const std::vector<Condition>& conditions, const Span& span) {
    if (const Condition* broken = context.in_branch ? nullptr : first_false(context.system, conditions)) {
        fail(Code::geometry, span, broken->complaint, broken->hint);
    }
}

ShapeUse::ShapeUse(Context& context, const Area& area, const Span& span)
    : shape(*area.shape), reasoner(givens_of(context.system, span)), context_(context), is_named_(area.name != nullptr),
      span_(span) {
    if (const Condition* broken = first_false(context.system, shape.conditions)) {
        refuse_if_false(context, {*broken}, span);
        fault_ = broken->complaint;
    }
    reasoner.assume(shape);
}

Expr ShapeUse::enforce() {
    const shapes::Premises& premises = reasoner.premises;
    refuse_if_false(context_, premises.conditions, span_);
    if (const Condition* broken = first_false(context_.system, premises.conditions)) {
        return Expr::undefined(broken->complaint);
    }
    std::set<std::string> notes(shape.notes.begin(), shape.notes.end());
    notes.insert(premises.notes.begin(), premises.notes.end());
    for (const std::vector<Condition>* conditions : {&shape.conditions, &premises.conditions}) {
        // Those of a named shape hold throughout the problem.
        const bool are_kept = is_named_ && conditions == &shape.conditions;
        for (const Condition& condition : *conditions) {
            const auto is_same = [&](const Relation& other) { return other.expression == condition.holds; };
            if (context_.in_branch && !are_kept && !context_.system.constant(condition.holds)) {
                notes.emplace("inside an `if`, an integral or a peak, a shape's sizes are taken to be positive and its "
                              "parts to fit");
            } else if (!context_.in_branch && condition.holds.has_symbols() &&
                       std::none_of(context_.domain.begin(), context_.domain.end(), is_same)) {
                // One that holds today is kept too, for a formula or a plot in which a name takes other values.
                context_.domain.push_back(
                    {condition.holds, false,
                     precondition(Law::geometry, span_, std::nullopt, condition.complaint, condition.hint)});
            }
        }
    }
    for (const Expr& e : premises.frozen) {
        context_.fix(e);
    }
    Expr one = 1;
    for (const std::string& note : notes) {
        if (!context_.shapes.notes.contains(note)) {
            context_.shapes.notes.emplace(note, new_note(context_.system, note, span_));
        }
        one = one * Expr::symbol(context_.shapes.notes.at(note));
    }
    return one;
}

} // namespace mech
