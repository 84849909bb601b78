// Integrals and peaks are worked out deep inside arithmetic, where nothing knows which question they serve. This is
// their way out: to say that a value was not proved, and to keep a costly one that the question will want again.
#pragma once

#include "math/expr.hpp"

#include <optional>
#include <set>
#include <unordered_map>

namespace mech {

/// While it lives, it is the log of this thread.
class CalculusLog {
public:
    /// `unproved` gains the variable of each integral or peak that is not proved. No two have the same one.
    explicit CalculusLog(std::set<SymbolId>& unproved) : unproved_(unproved), outer_(std::exchange(current, this)) {}
    ~CalculusLog() { current = outer_; }
    CalculusLog(const CalculusLog&) = delete;
    CalculusLog& operator=(const CalculusLog&) = delete;

    static void add_unproved(SymbolId variable) {
        if (current != nullptr) {
            current->unproved_.insert(variable);
        }
    }

    /// Of an integral or a peak with no free symbol.
    static std::optional<Number> recall(const Expr& binder) {
        if (current == nullptr || !current->values_.contains(binder)) {
            return std::nullopt;
        }
        return current->values_.at(binder);
    }

    static void remember(const Expr& binder, const Number& value) {
        constexpr std::size_t most = 256;
        if (current != nullptr) {
            if (current->values_.size() == most) {
                current->values_.clear();
            }
            current->values_.emplace(binder, value);
        }
    }

private:
    static inline thread_local constinit CalculusLog* current = nullptr;

    std::set<SymbolId>& unproved_;
    std::unordered_map<Expr, Number, ExprHash> values_;
    CalculusLog* outer_;
};

} // namespace mech
