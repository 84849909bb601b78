// The count of owners inside a shared number or expression. Unlike std::shared_ptr it leaves a handle one word long.
#pragma once

#include <atomic>
#include <cstdint>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

namespace mech {

class Owners {
public:
    /// With none, the object lasts for ever, and threads that share it never write to it.
    constexpr explicit Owners(std::uint32_t count = 1) : count_(count) {}

    void add() const noexcept {
        const std::uint32_t count = count_.load(std::memory_order_relaxed);
        if (count == 0) {
            return;
        }
        if (has_one_thread()) {
            count_.store(count + 1, std::memory_order_relaxed);
        } else {
            count_.fetch_add(1, std::memory_order_relaxed);
        }
    }

    /// Whether that was the last.
    [[nodiscard]] bool remove() const noexcept {
        const std::uint32_t count = count_.load(std::memory_order_acquire);
        if (count <= 1) {
            return count == 1;
        }
        if (has_one_thread()) {
            count_.store(count - 1, std::memory_order_relaxed);
            return false;
        }
        return count_.fetch_sub(1, std::memory_order_acq_rel) == 1;
    }

private:
    static bool has_one_thread() {
#if __has_include(<sys/single_threaded.h>)
        return __libc_single_threaded != 0;
#else
        return false;
#endif
    }

    mutable std::atomic<std::uint32_t> count_;
};

} // namespace mech
