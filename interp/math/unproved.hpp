// An integral or a peak is worked out deep inside arithmetic, far from the answer that must own up to it if the method
// could not prove its value. Each has a variable of its own, which is what gets written down.
#pragma once

#include "math/expr.hpp"

#include <set>

namespace mech {

/// While it lives, it gathers the variables of the integrals and peaks that this thread could not prove.
class UnprovedLog {
public:
    explicit UnprovedLog(std::set<SymbolId>& variables) : outer_(std::exchange(current, &variables)) {}
    ~UnprovedLog() { current = outer_; }
    UnprovedLog(const UnprovedLog&) = delete;
    UnprovedLog& operator=(const UnprovedLog&) = delete;

    static void add(SymbolId variable) {
        if (current != nullptr) {
            current->insert(variable);
        }
    }

private:
    static inline thread_local constinit std::set<SymbolId>* current = nullptr;

    std::set<SymbolId>* outer_;
};

} // namespace mech
