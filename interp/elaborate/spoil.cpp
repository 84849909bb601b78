#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "math/errors.hpp"
#include "math/rewrite.hpp"

namespace mech {
namespace {

class Spoiler {
public:
    explicit Spoiler(Context& context) : context_(context) {}

    void statement(const ast::Statement& statement, const Env& env) {
        if (const auto* loop = statement.as<ast::Loop>()) {
            for (const ast::Statement& inner : loop->body) {
                this->statement(inner, env);
            }
        }
        if (statement.as<ast::Element>() != nullptr && !is_instance(*statement.as<ast::Element>())) {
            context_.mechanics = Context::Mechanics::failed;
        }
        for (const ast::Expression* e : ast::expressions_of(statement)) {
            expression(*e, env);
        }
    }

private:
    [[nodiscard]] bool is_instance(const ast::Element& element) const {
        return context_.scope.models.contains(element.kind) || context_.library.model(element.kind) != nullptr;
    }

    /// What cannot be evaluated without a fault is taken apart, down to its names.
    bool quietly(const std::function<Value()>& get) {
        try {
            for (const Expr& leaf : leaves_of(get())) {
                for (const SymbolId id : context_.system.reach(symbols_of(leaf))) {
                    Symbol& symbol = context_.system.symbols[id];
                    symbol.spoiled = symbol.spoiled || !symbol.definition;
                }
            }
            return true;
        } catch (const ScriptError&) {
        } catch (const DomainError&) {
        } catch (const LimitError&) {
        } catch (const AlreadyReported&) {
        }
        return false;
    }

    void expression(const ast::Expression& e, const Env& env) {
        const bool is_name =
            e.as<ast::Name>() != nullptr || e.as<ast::Field>() != nullptr || e.as<ast::Index>() != nullptr;
        if (const auto* index = e.as<ast::Index>(); index != nullptr && index->owner->as<ast::Name>() != nullptr) {
            context_.spoiled_stems.insert(env.path_to(index->owner->as<ast::Name>()->name));
        }
        const auto* name = e.as<ast::Name>();
        if (name != nullptr && env.local(name->name) == nullptr) {
            spoil_path(env.path_to(name->name), e.span);
        } else if (!is_name || !quietly([&] { return evaluate(context_, env, e); })) {
            for (const ast::Expression* child : ast::children_of(e)) {
                expression(*child, env);
            }
        }
    }

    void spoil_path(const std::string& path, const Span& span) {
        context_.spoiled_stems.insert(path);
        Binding* binding = context_.scope.find(path);
        if (binding == nullptr || !followed_.insert(binding).second || followed_.size() > max_followed) {
            return;
        }
        const bool sound =
            binding->kind != Binding::Kind::function && quietly([&] { return look_up_path(context_, path, span); });
        if (!sound && binding->expression != nullptr) {
            expression(*binding->expression, binding->env);
        } else if (!sound && binding->statement != nullptr && binding->kind != Binding::Kind::unknown) {
            statement(*binding->statement, binding->env);
        }
    }

    static constexpr std::size_t max_followed = 500;

    Context& context_;
    std::set<const Binding*> followed_;
};

} // namespace

void spoil(Context& context, const ast::Statement& statement, const Env& env) {
    Spoiler(context).statement(statement, env);
}

} // namespace mech
