#include "math/work.hpp"

#include "math/errors.hpp"

#include <utility>

namespace mech {

Allowance::Allowance(double effort, const std::atomic<bool>* stop)
    : effort_(effort), stop_(stop), outer_(std::exchange(current, this)), outer_in_hand_(std::exchange(in_hand, 0)) {}

Allowance::~Allowance() {
    current = outer_;
    in_hand = outer_in_hand_;
}

double Allowance::effort() {
    return current != nullptr ? current->effort_ : 1;
}

const std::atomic<bool>* Allowance::stop_flag() {
    return current != nullptr ? current->stop_ : nullptr;
}

void Allowance::draw() {
    constexpr std::int64_t instalment = 100'000;
    if (current != nullptr) {
        if (current->stop_ != nullptr && current->stop_->load()) {
            throw Interrupted{};
        }
        if (static_cast<double>(current->spent()) > current->effort_ * standard_steps) {
            throw Overworked{};
        }
        current->drawn_ += instalment - in_hand;
    }
    in_hand = instalment;
}

} // namespace mech
