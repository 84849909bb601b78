#include "elaborate/own_names.hpp"

#include "elaborate/library.hpp"

namespace mech {

OwnNames::OwnNames(const std::set<std::string_view>& words, const ast::Statements& file,
                   const std::vector<const ast::Statement*>& beside)
    : words_(words) {
    for (const ast::Statement& statement : file) {
        if (statement.as<ast::Problem>() != nullptr) {
            add(statement, (problems_[statement.extent_end] = {statement.span.begin}).names);
        } else {
            add(statement, outside_);
        }
    }
    for (const ast::Statement* statement : beside) {
        add(*statement, outside_);
    }
}

bool OwnNames::has(std::string_view word, std::uint32_t place) const {
    const auto problem = problems_.upper_bound(place);
    if (problem == problems_.end() || place < problem->second.begin) {
        return anywhere_.contains(word);
    }
    return outside_.contains(word) || problem->second.names.contains(word);
}

void OwnNames::add(std::string_view name, Words& found) {
    if (const auto word = words_.find(name); word != words_.end()) {
        found.insert(*word);
        anywhere_.insert(*word);
    }
}

void OwnNames::add(const ast::Expression& expression, Words& found) {
    if (const auto* name = expression.as<ast::Name>()) {
        add(name->name, found);
    } else if (const auto* field = expression.as<ast::Field>()) {
        add(field->name, found);
    } else if (const auto* comprehension = expression.as<ast::Comprehension>()) {
        add(comprehension->variable, found);
    }
    for (const ast::Expression* child : ast::children_of(expression)) {
        add(*child, found);
    }
}

void OwnNames::add(const ast::Statement& statement, Words& found) {
    add(declared_name(statement), found);
    if (const auto* function = statement.as<ast::Function>()) {
        for (const std::string& parameter : function->parameters) {
            add(parameter, found);
        }
    } else if (const auto* element = statement.as<ast::Element>()) {
        for (const ast::Property& property : element->properties) {
            add(property.name, found);
        }
    } else if (const auto* loop = statement.as<ast::Loop>()) {
        add(loop->variable, found);
    }
    for (const ast::Expression* expression : ast::expressions_of(statement)) {
        add(*expression, found);
    }
    std::visit(
        [&](const auto& form) {
            if constexpr (requires { form.body.size(); }) {
                for (const ast::Statement& inner : form.body) {
                    add(inner, found);
                }
            }
        },
        statement.form);
}

} // namespace mech
