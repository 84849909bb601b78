// From a condition of the script to equations and constraints.
#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/questions.hpp"

namespace mech {

using ast::Operator;

bool is_relation(const ast::Expression& expression) {
    const auto* prefix = expression.as<ast::Prefix>();
    return expression.as<ast::Comparison>() != nullptr || expression.as<ast::Logic>() != nullptr ||
           (prefix != nullptr && prefix->op == Operator::negate);
}

std::vector<Relation> relations_of(Context& context, const Env& env, const ast::Expression& condition) {
    const Scoped domain(context.domain, {});
    const Origin origin{condition.span, Law::stated, env.part()};
    const std::size_t fields_before = context.fields_used.mark();
    std::vector<Relation> relations;
    const auto* logic = condition.as<ast::Logic>();
    if (const auto* chain = condition.as<ast::Comparison>()) {
        Argument left = evaluate_argument(context, env, chain->operands[0]);
        for (std::size_t i = 0; i < chain->operators.size(); ++i) {
            Argument right = evaluate_argument(context, env, chain->operands[i + 1]);
            if (chain->operators[i] != Operator::equal) {
                relations.push_back({compare(context, left, right, chain->operators[i]), false, origin});
            } else {
                for (const auto& [a, b] : paired(context, left, right, Operator::equal)) {
                    relations.push_back(equation(a, b, origin));
                    const auto* side = left.value.as<Scalar>();
                    if (side != nullptr && context.purpose == Purpose::document &&
                        context.inference.resolve(side->dim).is_known()) {
                        relations.back().dimension = context.inference.settle(side->dim);
                    }
                }
            }
            left = std::move(right);
        }
    } else if (logic != nullptr && logic->operators[0] == Operator::both) {
        for (const ast::Expression& part : logic->operands) {
            const std::vector<Relation> more = relations_of(context, env, part);
            relations.insert(relations.end(), more.begin(), more.end());
        }
    } else if (const Argument value = evaluate_argument(context, env, condition); value.value.as<Scalar>() != nullptr) {
        // Maple reads a lone expression in `solve` as equal to zero.
        relations.push_back(equation(value.value.as<Scalar>()->value, 0, origin));
    } else {
        relations.push_back({as_condition(value), false, origin});
    }
    const std::vector<Field> fields = context.fields_used.take_since(fields_before);
    for (Relation& relation : relations) {
        relation.fields.insert(relation.fields.end(), fields.begin(), fields.end());
    }
    relations.insert(relations.end(), context.domain.begin(), context.domain.end());
    return relations;
}

} // namespace mech
