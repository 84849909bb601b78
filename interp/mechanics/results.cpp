#include "math/errors.hpp"
#include "mechanics/statics.hpp"

namespace mech {
namespace {

constexpr std::array<const char*, 3> components{".x", ".y", ".z"};

} // namespace

Expr Results::scalar(const std::string& name, const Dimension& dimension, const Span& span, Flavour flavour) {
    const SymbolId id = ids_.add(name, static_cast<SymbolId>(system_->symbols.size()));
    return id == system_->symbols.size() ? system_->add({name, span, Role::result, dimension, flavour})
                                         : Expr::symbol(id);
}

Vec Results::vector(const std::string& name, const Dimension& dimension, const Span& span, bool spatial) {
    Vec result;
    for (std::size_t i = 0; i < (spatial ? 3U : 2U); ++i) {
        result.at(i) = scalar(name + components.at(i), dimension, span);
    }
    return result;
}

Expr Results::define(const std::string& name, const Dimension& dimension, const Span& span, const Expr& value,
                     Flavour flavour) {
    Expr symbol = scalar(name, dimension, span, flavour);
    try {
        system_->define(symbol.id(), value);
    } catch (const DomainError& error) {
        system_->symbols[symbol.id()].definition = Expr::undefined(error.what());
    }
    return symbol;
}

void Results::define(const std::string& name, const Dimension& dimension, const Span& span, bool spatial,
                     const Vec& value) {
    for (std::size_t i = 0; i < (spatial ? 3U : 2U); ++i) {
        define(name + components.at(i), dimension, span, value.at(i));
    }
}

Expr Results::omitted(const std::string& name, const Dimension& dimension, const Span& span, std::string remedy) {
    Expr symbol = scalar(name, dimension, span);
    system_->symbols[symbol.id()].role = Role::omitted;
    system_->symbols[symbol.id()].remedy = std::move(remedy);
    return symbol;
}

} // namespace mech
