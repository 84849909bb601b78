#include "cli/resources.hpp"
#include "mech/mech.hpp"

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace mech::cli {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20U;

/// A sanitizer has its own heap, and maps terabytes for its books.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool is_sanitized = true;
#elif defined(__has_feature)
// NOLINTNEXTLINE(misc-redundant-expression): both are 0 in an ordinary build
constexpr bool is_sanitized = __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
constexpr bool is_sanitized = false;
#endif

#ifdef NDEBUG
constexpr bool runs_at_full_speed = !is_sanitized;
#else
constexpr bool runs_at_full_speed = false;
#endif

/// A signal handler can reach nothing but a global.
struct {
    std::string text;
    int stream = STDERR_FILENO;
} last_words;

void set_timer(double seconds) {
    constexpr long micro = 1'000'000;
    const auto whole = static_cast<long long>(seconds * micro);
    const itimerval timer{{}, {static_cast<time_t>(whole / micro), static_cast<suseconds_t>(whole % micro)}};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

} // namespace

Deadline::Deadline(double factor, const std::string& file, Form form) {
    constexpr double usual_seconds = 4.5;
    const std::string message = "this takes more time than mech allows for one script";
    const std::string hint = "if the script is as it should be, allow ten times as much with --effort 10";
    last_words = {"error: " + message + "\n --> " + file + "\n  = " + hint + "\n"};
    if (form == Form::json) {
        last_words = {to_json({{}, {}, {{true, "limit", file, 1, 1, message, {hint}}}}), STDOUT_FILENO};
    }
    std::signal(SIGPROF, [](int) {
        [[maybe_unused]] const ssize_t sent =
            ::write(last_words.stream, last_words.text.data(), last_words.text.size());
        _exit(1);
    });
    set_timer(runs_at_full_speed ? std::max(1.0, factor) * usual_seconds : 0);
}

Deadline::~Deadline() {
    set_timer(0);
}

void prepare_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    // A large truss would spend a third of its time in page faults. The address space costs nothing until it is used.
    constexpr int reserved = 1024 * megabyte;
    if (is_sanitized) {
        return;
    }
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_MXFAST, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    // More than the heap has at the start, so it grows once, by all that is reserved.
    constexpr int usual_pad = 128 * 1024;
    mallopt(M_TOP_PAD, reserved);
    void* volatile block = std::malloc(std::size_t{2} * usual_pad);
    mallopt(M_TOP_PAD, usual_pad);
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
        limit.rlim_cur = std::min(limit.rlim_cur, static_cast<rlim_t>(usual * std::max(1.0, factor)));
        setrlimit(RLIMIT_DATA, &limit);
    }
}

} // namespace mech::cli
