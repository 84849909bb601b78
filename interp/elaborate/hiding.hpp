// The warning `shadowed`. A definition keeps its meaning inside a loop or a function that takes one of its names for
// itself, so `[s for d in sizes]` is the same `s` each time, though it looks like a study of `s` against `d`.
#pragma once

#include "elaborate/scope.hpp"

namespace mech {

class Context;

/// Something that is used where a loop or a function has taken a name for itself.
struct HiddenUse {
    std::shared_ptr<const Local> local;
    Span span;
    std::vector<Expr> leaves;
};

struct Hiding {
    /// One for each binder and use, by the places of their text.
    std::map<std::pair<const char*, const char*>, HiddenUse> uses;
    /// The locals at each open call, where one of them hides a name.
    std::vector<std::shared_ptr<const Local>> callers;
};

/// As Env::with, for the variable of a loop or the parameter of a function, which is declared at `binder`.
Env bind_local(const Context& context, const Env& env, const std::string& name, const Value& value, const Span& binder);
/// Remembers the value of a name from outside, if it is used where another is hidden.
void note_use(Context& context, const Env& env, const ast::Expression& expression, const Value& value);
/// Once every equation is known.
void warn_of_hidden_names(Context& context);

/// While it lives, what a function uses counts as used by its caller.
class HidingCaller {
public:
    HidingCaller(Hiding& hiding, const Env& env);
    ~HidingCaller() { hiding_.callers.resize(depth_); }
    HidingCaller(const HidingCaller&) = delete;
    HidingCaller& operator=(const HidingCaller&) = delete;

private:
    Hiding& hiding_;
    std::size_t depth_;
};

} // namespace mech
