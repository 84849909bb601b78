// The few compiled functions of fmt that mech calls. With them in the program, it starts without loading libfmt, and
// so without loading libstdc++. Any that a later fmt adds still come from the shared library.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace mech::cli {

[[gnu::used]] const auto keep_vformat = static_cast<std::string (*)(fmt::string_view, fmt::format_args)>(fmt::vformat);
#if FMT_VERSION / 10000 == 9
[[gnu::used]] const auto keep_is_printable = static_cast<bool (*)(std::uint32_t)>(fmt::detail::is_printable);
[[gnu::used]] const auto keep_throw = fmt::detail::throw_format_error;
#endif

} // namespace mech::cli
