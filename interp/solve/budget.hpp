// The share of a run's allowance that one question may take, so that a hard one leaves the others their answers.
#pragma once

#include "math/errors.hpp"
#include "math/work.hpp"

#include <cstdint>

namespace mech {

class Budget {
public:
    /// One unit is about one operation on a 100-digit number, or a hundred on doubles.
    static constexpr std::int64_t per_question = 6'000'000;

    explicit Budget(std::int64_t units = per_question) { refill(units); }

    void spend(std::size_t units) {
        // Arithmetic counts its own steps. These are for the loops round it.
        constexpr std::size_t steps_per_unit = 30;
        Allowance::spend(steps_per_unit * units);
        if ((left_ -= static_cast<std::int64_t>(units)) < 0) {
            throw LimitError("solving this takes more work than mech allows for one question");
        }
    }
    void refill(std::int64_t units = per_question) {
        left_ = static_cast<std::int64_t>(static_cast<double>(units) * Allowance::effort());
    }
    [[nodiscard]] std::int64_t left() const { return left_; }

private:
    std::int64_t left_ = 0;
};

} // namespace mech
