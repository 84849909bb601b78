#include "elaborate/spoil.hpp"

#include "elaborate/expressions.hpp"
#include "elaborate/names.hpp"
#include "grammar/names.hpp"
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
            context_.mechanics.phase = MechanicsState::Phase::failed;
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
            context_.spoilage.stems.insert(env.path_to(index->owner->as<ast::Name>()->name));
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
        context_.spoilage.stems.insert(path);
        const Binding* binding = context_.scope.find(path);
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

/// A refused statement also mentions what other statements bring into it.
void spoil_indirectly(Context& context) {
    const bool no_mechanics = context.mechanics.phase == MechanicsState::Phase::failed;
    std::deque<Binding>& bindings = context.scope.bindings();
    for (std::size_t i = 0; i < bindings.size(); ++i) { // NOLINT(modernize-loop-convert): it grows
        const Binding& binding = bindings[i];
        const std::size_t dot = binding.path.rfind('.');
        if (dot == std::string::npos || binding.kind != Binding::Kind::definition || binding.statement == nullptr) {
            continue;
        }
        // The `mu` of `drum.mu_s := mu` stands or falls with the drum.
        const Binding* owner = context.scope.find(std::string_view(binding.path).substr(0, dot));
        if (owner != nullptr && owner->kind == Binding::Kind::instance &&
            (owner->instance->failed || (no_mechanics && owner->instance->model == nullptr))) {
            spoil(context, *binding.statement, binding.env);
        }
    }
    // An unreadable definition may have brought any unknown into an equation that uses it.
    const auto is_unread = [](const Binding& binding) {
        return binding.kind == Binding::Kind::broken && binding.state == Binding::State::failed;
    };
    if ((no_mechanics || !context.spoilage.stems.empty()) && std::any_of(bindings.begin(), bindings.end(), is_unread)) {
        context.spoilage.is_total = true;
    }
}

void mark_symbols(Context& context) {
    System& system = context.system;
    for (const Instance& instance : context.scope.instances) {
        if (instance.failed && instance.is_live()) {
            context.spoilage.stems.insert(instance.name);
        }
    }
    const bool no_mechanics = context.mechanics.phase == MechanicsState::Phase::failed;
    for (Symbol& symbol : system.symbols) {
        symbol.spoiled = symbol.spoiled || context.spoilage.is_total ||
                         (no_mechanics && symbol.role != Role::named && symbol.role != Role::bound);
        for (std::size_t end = 0; !context.spoilage.stems.empty() && !symbol.definition && end != std::string::npos;) {
            end = symbol.name.find_first_of(".[", end + 1);
            symbol.spoiled = symbol.spoiled || context.spoilage.stems.contains(symbol.name.substr(0, end));
        }
    }
}

bool names_nothing(const ast::Expression& e) {
    const std::vector<const ast::Expression*> parts = ast::children_of(e);
    return e.as<ast::Name>() == nullptr &&
           std::all_of(parts.begin(), parts.end(), [](const ast::Expression* part) { return names_nothing(*part); });
}

/// A list, a text or a function has no symbol to spoil, so it is the questions themselves that are taken away.
void withhold_answers(Elaborated& out) {
    out.is_in_doubt = true;
    for (Question& question : out.questions) {
        // A bare `(0, 1) m` may be what is left of another statement.
        const bool is_find = question.kind == Question::Kind::find && leading_name(question.span.text()) == "find";
        std::erase_if(question.items, [&](const Item& item) {
            return !is_find || item.written == nullptr || !names_nothing(*item.written);
        });
    }
    std::erase_if(out.questions, [](const Question& question) { return question.items.empty(); });
}

} // namespace

void spoil(Context& context, const ast::Statement& statement, const Env& env) {
    Spoiler(context).statement(statement, env);
}

void settle_spoilage(Context& context) {
    spoil_indirectly(context);
    mark_symbols(context);
    if (context.spoilage.is_total) {
        withhold_answers(context.out);
    }
}

} // namespace mech
