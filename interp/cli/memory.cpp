#include "cli/memory.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

namespace mech::cli {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20U;

/// A sanitizer has its own heap, and maps terabytes for its books.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool is_sanitized = true;
#elif defined(__has_feature)
constexpr bool is_sanitized = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
constexpr bool is_sanitized = false;
#endif

} // namespace

void prepare_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    // A large truss would spend a third of its time in page faults. The address space costs nothing until it is used.
    constexpr int reserved = 1024 * megabyte;
    if (is_sanitized) {
        return;
    }
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    void* volatile block = std::malloc(reserved);
    if (block != nullptr) {
        constexpr std::size_t huge_page = 2 * megabyte;
        const std::size_t skipped = 2 * huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
        madvise(static_cast<char*>(block) + skipped, reserved - 2 * huge_page, MADV_HUGEPAGE);
    }
    std::free(block);
#endif
}

void limit_memory(double factor) {
    constexpr double usual = 1900 * megabyte;
    if (rlimit limit{}; !is_sanitized && getrlimit(RLIMIT_DATA, &limit) == 0) {
        limit.rlim_cur = std::min(limit.rlim_cur, static_cast<rlim_t>(usual * factor));
        setrlimit(RLIMIT_DATA, &limit);
    }
}

} // namespace mech::cli
