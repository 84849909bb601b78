#include "mechanics/results.hpp"

#include "math/errors.hpp"

namespace mech {

Expr Results::symbol_for(const Element& element, const Field& field) {
    std::string name = element.name;
    name.append(".").append(field.spec->name);
    if (field.index != 0) {
        name.append("[").append(std::to_string(field.index)).append("]");
    }
    if (field.component) {
        name.append(".").append(name_of(*field.component));
    }
    const SymbolId id = ids_.add(name, static_cast<SymbolId>(system_->symbols.size()));
    if (id != system_->symbols.size()) {
        return Expr::symbol(id);
    }
    Symbol symbol{std::move(name), element.span, Role::result, field.spec->dimension(), field.spec->flavour};
    symbol.field = field;
    return system_->add(std::move(symbol));
}

Expr Results::component(const Element& element, const FieldSpec& field, std::size_t axis) {
    return symbol_for(element, {element.part, &field, 0, axes.at(axis)});
}

void Results::give_value(const Expr& symbol, const Expr& value) {
    try {
        system_->define(symbol.id(), value);
    } catch (const DomainError& error) {
        system_->symbols[symbol.id()].definition = Expr::undefined(error.what());
    }
}

void Results::leave_out(const Expr& symbol, const std::string& remedy) {
    system_->symbols[symbol.id()].role = Role::omitted;
    system_->symbols[symbol.id()].remedy = remedy;
}

Expr Results::scalar(const Element& element, const FieldSpec& field, std::size_t index) {
    return symbol_for(element, {element.part, &field, static_cast<std::uint32_t>(index)});
}

Vec Results::vector(const Element& element, const FieldSpec& field) {
    Vec result;
    for (std::size_t i = 0; i < components_; ++i) {
        result.at(i) = component(element, field, i);
    }
    return result;
}

Expr Results::define(const Element& element, const FieldSpec& field, const Expr& value, std::size_t index) {
    Expr symbol = scalar(element, field, index);
    give_value(symbol, value);
    return symbol;
}

void Results::define_vector(const Element& element, const FieldSpec& field, const Vec& value) {
    for (std::size_t i = 0; i < components_; ++i) {
        give_value(component(element, field, i), value.at(i));
    }
}

Expr Results::omitted(const Element& element, const FieldSpec& field, std::size_t index, const std::string& remedy) {
    Expr symbol = scalar(element, field, index);
    leave_out(symbol, remedy);
    return symbol;
}

Vec Results::omitted_vector(const Element& element, const FieldSpec& field, const std::string& remedy) {
    Vec symbols = vector(element, field);
    for (std::size_t i = 0; i < components_; ++i) {
        leave_out(symbols.at(i), remedy);
    }
    return symbols;
}

} // namespace mech
