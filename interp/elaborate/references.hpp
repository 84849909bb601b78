// What each name in the script's text turned out to mean. Only an analysis keeps this.
#pragma once

#include "elaborate/outline.hpp"

namespace mech {

class Context;

class ReferenceLog {
public:
    /// A name that is filed in the scope.
    void note(const Span& use, const Binding& binding, const Value& value);
    /// A variable of a loop or a function.
    void note(const Span& use, const Local& local);
    /// A result of an element, or a property that follows from another.
    void note(const Span& use, const Instance& element, const FieldSpec& field, const Value& value);

    /// Once all dimensions are known, fills in the outline's names and references.
    void settle(Context& context) const;

private:
    struct Use {
        Span span;
        Outline::Name name;
        std::optional<Value> value;
    };

    void add(Use use);

    std::vector<Use> uses_;
    /// A loop passes the same text many times, and its first turn speaks for all.
    std::set<std::pair<const char*, std::size_t>> seen_;
};

} // namespace mech
