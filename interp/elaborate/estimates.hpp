// In a model, `k = estimate(formula)` is an equation that gives way to a value that the script gives for `k`. It then
// stays only to find one of its inputs, where nothing else settles that and a question needs it.
#pragma once

#include "elaborate/declarations.hpp"

namespace mech {

/// The estimates of one pass whose fields are given.
class OverruledEstimates {
public:
    explicit OverruledEstimates(Context& context) : context_(context) {}

    /// Takes the task if it is such an estimate, and returns whether it did.
    bool take(const Task& task);
    /// Takes note of a statement that follows: a check straight under an estimate states its range.
    void follow(const Task& task);
    /// Takes note of the questions that a task has just added.
    void asked(const Task& task, std::size_t first_question);
    /// Removes those that have given way, with their checks. Every equation and question must be known.
    void settle();

private:
    struct Estimate {
        const Task* task = nullptr;
        std::vector<std::size_t> relations; ///< Its equation, and the conditions for its formula to have a value.
        const Task* check = nullptr;
        std::optional<std::size_t> question;
    };

    Context& context_;
    std::vector<Estimate> estimates_;
    bool awaits_check_ = false;
};

} // namespace mech
