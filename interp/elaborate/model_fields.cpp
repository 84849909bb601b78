// A model has no list of its fields: they are the names that its statements mention.
#include "elaborate/expressions.hpp"
#include "elaborate/model_figures.hpp"
#include "elaborate/names.hpp"
#include "grammar/names.hpp"
#include "math/work.hpp"

namespace mech {
namespace {

void gather_names(const ast::Expression& e, std::vector<std::string_view> bound, FieldNames& names) {
    Allowance::spend(100);
    if (const auto* name = e.as<ast::Name>(); name != nullptr && !is_among(name->name, bound)) {
        names.add(name->name);
    }
    if (const auto* comprehension = e.as<ast::Comprehension>()) {
        bound.emplace_back(comprehension->variable);
    }
    const auto* call = e.as<ast::Call>();
    if (call != nullptr && call->arguments.size() == 4 && call->arguments[1].as<ast::Name>() != nullptr &&
        binds_variable(call->callee->span.text())) {
        bound.emplace_back(call->arguments[1].as<ast::Name>()->name);
    }
    for (const ast::Expression* child : ast::children_of(e)) {
        if (call == nullptr || child != call->callee.get() || child->as<ast::Name>() == nullptr) {
            gather_names(*child, bound, names);
        }
    }
}

void gather_names(const ast::Statements& body, const std::vector<std::string_view>& outer, FieldNames& names) {
    for (const ast::Statement& statement : body) {
        std::vector<std::string_view> bound = outer;
        if (const auto* function = statement.as<ast::Function>()) {
            bound.insert(bound.end(), function->parameters.begin(), function->parameters.end());
        }
        const auto* broken = statement.as<ast::Broken>();
        if (const std::string_view own =
                broken != nullptr ? std::string_view(broken->defines) : declared_name(statement);
            !own.empty()) {
            names.add(own);
        }
        for (const ast::Expression* e : ast::expressions_of(statement)) {
            if (!names_figure(statement) || e != &*statement.as<ast::Element>()->head) {
                gather_names(*e, bound, names);
            }
        }
        if (const auto* loop = statement.as<ast::Loop>()) {
            bound.emplace_back(loop->variable);
            gather_names(loop->body, bound, names);
        }
    }
}

} // namespace

FieldNames fields_of(const ast::Model& model) {
    FieldNames names;
    gather_names(model.body, {"pi", "true", "false", "ground", "x_axis", "y_axis", "z_axis"}, names);
    return names;
}

std::vector<std::string> model_fields(const ast::Model& model) {
    std::vector<std::string> names;
    for (const auto& entry : fields_of(model)) {
        names.emplace_back(entry.first);
    }
    return names;
}

} // namespace mech
