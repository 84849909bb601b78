#pragma once

#include <utility>

namespace mech {

/// Gives a variable another value until the end of the block.
template <typename T>
class Scoped {
public:
    Scoped(T& variable, T value) : variable_(variable), saved_(std::move(variable)) { variable_ = std::move(value); }
    ~Scoped() { variable_ = std::move(saved_); }
    Scoped(const Scoped&) = delete;
    Scoped& operator=(const Scoped&) = delete;

private:
    T& variable_;
    T saved_;
};

} // namespace mech
