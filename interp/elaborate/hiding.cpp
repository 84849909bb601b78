#include "elaborate/hiding.hpp"

#include "elaborate/context.hpp"
#include "elaborate/relation_graph.hpp"
#include "grammar/names.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech {
namespace {

/// The name that `a`, `a.b` or `a[i].b` starts with; null for any other expression.
const ast::Name* root_of(const ast::Expression& e) {
    if (const auto* field = e.as<ast::Field>()) {
        return root_of(*field->owner);
    }
    if (const auto* index = e.as<ast::Index>()) {
        return root_of(*index->owner);
    }
    if (const auto* call = e.as<ast::Call>(); call != nullptr && call->callee->as<ast::Field>() != nullptr) {
        return root_of(*call->callee);
    }
    return e.as<ast::Name>();
}

bool is_same(const Value& a, const Value& b) {
    return a.index() == b.index() && (a.as<Scalar>() != nullptr || a.as<Vector>() != nullptr) &&
           leaves_of(a) == leaves_of(b);
}

/// The symbols that stand for a definition itself.
std::set<SymbolId> symbols_for(const System& system, const Binding& binding) {
    std::set<SymbolId> ids;
    for (const Expr& leaf : leaves_of(binding.value)) {
        if (leaf.is(Op::symbol) && system.symbols[leaf.id()].span == binding.span) {
            ids.insert(leaf.id());
        }
    }
    return ids;
}

/// Whether the text has one of the names, other than as a field.
bool mentions(const Span& span, const std::set<std::string>& names) {
    const std::string_view text = span.in_script() ? span.text() : "";
    Allowance::spend(20 * text.size());
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view word = leading_name(text.substr(at));
        const bool is_quoted_or_field = at > 0 && (text[at - 1] == '.' || text[at - 1] == '"');
        if (!word.empty() && !is_quoted_or_field && names.contains(canonical_name(word))) {
            return true;
        }
        at += std::max<std::size_t>(word.size(), 1);
    }
    return false;
}

/// A text, a list or a row has no symbol to follow, so it is followed by its name, and by those of its kind made from
/// it.
std::set<std::string> names_carrying(Context& context, const Binding& hidden) {
    std::set<std::string> names{hidden.path};
    for (std::size_t known = 0; std::exchange(known, names.size()) != names.size();) {
        for (const Binding& binding : context.scope.bindings()) {
            if (binding.expression != nullptr && binding.value.as<Scalar>() == nullptr && !binding.env.locals &&
                binding.env.instance == nullptr && mentions(binding.expression->span, names)) {
                names.insert(binding.path);
            }
        }
    }
    return names;
}

class Judge {
public:
    explicit Judge(Context& context) : context_(context), system_(context.system) {}

    bool depends(const HiddenUse& use) {
        const Local& local = *use.local;
        // `[d for d in sizes if d >= d_least]` is right, though `d_least` may come from an unknown `d`.
        if (local.hidden->state != Binding::State::done ||
            (local.hidden->kind == Binding::Kind::unknown && local.is_read)) {
            return false;
        }
        const std::set<SymbolId> hidden = symbols_for(system_, *local.hidden);
        // `[row for row in rows if ...]` has often just been used to pick the outer `row`, so only an idle name counts.
        const std::set<std::string> names =
            hidden.empty() && !local.is_read ? names_carrying(context_, *local.hidden) : std::set<std::string>{};
        const auto holds_hidden = [&](const std::vector<SymbolId>& ids) {
            return std::any_of(ids.begin(), ids.end(), [&](SymbolId id) {
                const ast::Expression* written = system_.symbols[id].written;
                return hidden.contains(id) || (!names.empty() && written != nullptr && mentions(written->span, names));
            });
        };
        if (hidden.empty() && names.empty()) {
            return false;
        }
        const std::vector<SymbolId> reached = system_.reach(symbols_in(use.leaves));
        if (holds_hidden(reached) || mentions(use.span, names)) {
            return true;
        }
        if (local.hidden->kind == Binding::Kind::unknown) {
            return false;
        }
        if (!graph_) {
            graph_.emplace(system_);
        }
        // A body that never reads its own name is surely meant to feel it by some other way, a limit of friction too.
        const std::vector<std::size_t> relations =
            local.is_read ? graph_->equations_behind(reached) : graph_->relations_linked_to(reached);
        return std::any_of(relations.begin(), relations.end(), [&](std::size_t i) {
            const Relation& relation = system_.relations[i];
            return holds_hidden(system_.reach(symbols_of(relation.expression))) ||
                   (!names.empty() && mentions(relation.origin.in_script(), names));
        });
    }

private:
    Context& context_;
    const System& system_;
    std::optional<RelationGraph> graph_;
};

} // namespace

Env bind_local(const Context& context, const Env& env, const std::string& name, const Value& value,
               const Span& binder) {
    const Binding* outer = binder.in_script() ? context.scope.find(env.path_to(name), env.layer) : nullptr;
    const bool hides = outer != nullptr &&
                       (outer->kind == Binding::Kind::definition || outer->kind == Binding::Kind::unknown) &&
                       !(outer->state == Binding::State::done && is_same(outer->value, value));
    return {env.layer, env.instance,
            std::make_shared<const Local>(Local{name, value, env.locals, hides ? outer : nullptr, binder})};
}

void note_use(Context& context, const Env& env, const ast::Expression& expression, const Value& value) {
    const ast::Name* root = expression.span.in_script() ? root_of(expression) : nullptr;
    if (root == nullptr || env.local(root->name) != nullptr) {
        return;
    }
    const auto note_for = [&](const std::shared_ptr<const Local>& innermost) {
        const Env place{env.layer, nullptr, innermost};
        for (const auto* link = &innermost; *link; link = &(*link)->outer) {
            const Local& local = **link;
            // The variable of an integral, further in, does reach into definitions.
            if (local.hidden == nullptr || place.find_local(local.name) != &local) {
                continue;
            }
            const auto [use, is_new] =
                context.hiding.uses.try_emplace({local.binder.text().data(), expression.span.text().data()});
            if (is_new || use->second.span.end < expression.span.end) {
                use->second = {*link, expression.span, leaves_of(value)};
            }
        }
    };
    note_for(env.locals);
    for (const std::shared_ptr<const Local>& caller : context.hiding.callers) {
        note_for(caller);
    }
}

void warn_of_hidden_names(Context& context) {
    std::vector<const HiddenUse*> uses;
    uses.reserve(context.hiding.uses.size());
    for (const auto& entry : context.hiding.uses) {
        uses.push_back(&entry.second);
    }
    const auto place_of = [](const HiddenUse* use) {
        return std::tuple(std::string_view(use->span.source->name()), use->span.begin, use->local->binder.begin);
    };
    std::sort(uses.begin(), uses.end(),
              [&](const HiddenUse* a, const HiddenUse* b) { return place_of(a) < place_of(b); });
    Judge judge(context);
    for (const HiddenUse* use : uses) {
        if (!judge.depends(*use)) {
            continue;
        }
        const Local& local = *use->local;
        const std::string used = use->span.quoted();
        const bool is_itself = used == local.name;
        context.report(
            {Code::shadowed,
             local.binder,
             is_itself ? fmt::format(
                             "the `{}` here is a new name, and a function that is called here keeps the one of line {}",
                             local.name, local.hidden->span.line())
                       : fmt::format("the `{}` here is a new name, and `{}` keeps the one of line {}", local.name, used,
                                     local.hidden->span.line()),
             {fmt::format(
                 "to vary `{0}`, make what depends on it a function of `{0}`, or define `{0}` again in a `case`; "
                 "otherwise choose another name here",
                 local.name)},
             {{local.binder, ""}, {use->span, ""}}},
            {});
    }
}

HidingCaller::HidingCaller(Hiding& hiding, const Env& env) : hiding_(hiding), depth_(hiding.callers.size()) {
    const Local* local = env.locals.get();
    while (local != nullptr && local->hidden == nullptr) {
        local = local->outer.get();
    }
    // A recursion has the same binders at every depth.
    const auto is_alike = [&](const std::shared_ptr<const Local>& caller) {
        return caller->binder == env.locals->binder;
    };
    if (local != nullptr && std::none_of(hiding.callers.begin(), hiding.callers.end(), is_alike)) {
        hiding.callers.push_back(env.locals);
    }
}

} // namespace mech
