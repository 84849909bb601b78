// The limit on the work of a whole run. Work is counted, not timed, so a script fares the same on every machine.
// It is counted where it is done, in arithmetic and in walks over expressions, so no loop above those can escape.
#pragma once

#include <atomic>
#include <cstdint>

namespace mech {

/// The run has used up its allowance. Unlike a LimitError, no search may take it for a point without a value.
struct Overworked {};

/// While it lives, this thread may do so much work. One inside another stands apart from it.
class Allowance {
public:
    /// A step takes about a nanosecond.
    static constexpr std::int64_t standard_steps = 2'500'000'000;

    /// `effort` multiplies the standard steps. `stop` is watched as they are spent.
    explicit Allowance(double effort, const std::atomic<bool>* stop = nullptr);
    ~Allowance();
    Allowance(const Allowance&) = delete;
    Allowance& operator=(const Allowance&) = delete;

    /// Throws Overworked or Interrupted.
    static void spend(std::size_t steps) {
        if ((in_hand -= static_cast<std::int64_t>(steps)) < 0) {
            draw();
        }
    }
    [[nodiscard]] std::int64_t spent() const { return drawn_ - in_hand; }
    /// That of the thread's allowance, for the limits that grow with it.
    static double effort();
    /// The flag that the thread's allowance watches, if any.
    static const std::atomic<bool>* stop_flag();

private:
    static void draw();

    static inline thread_local constinit std::int64_t in_hand = 0;
    static inline thread_local constinit Allowance* current = nullptr;

    double effort_;
    const std::atomic<bool>* stop_;
    std::int64_t drawn_ = 0;
    Allowance* outer_;
    std::int64_t outer_in_hand_;
};

} // namespace mech
