// The few compiled functions of fmt 9 that mech calls, for a program that is linked statically.
// docs/performance.md gives the cost of the two ways to do without this file.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace mech::cli {

[[gnu::used]] const auto keep_vformat = static_cast<std::string (*)(fmt::string_view, fmt::format_args)>(fmt::vformat);
[[gnu::used]] const auto keep_is_printable = static_cast<bool (*)(std::uint32_t)>(fmt::detail::is_printable);
[[gnu::used]] const auto keep_throw = fmt::detail::throw_format_error;

} // namespace mech::cli
