// The compiled part of fmt, which Debian does not build for the browser.
// As headers alone it is compiled again for every file that formats, which takes a third of that file's time.
#include <fmt/format-inl.h>

template fmt::detail::thousands_sep_result<char> fmt::detail::thousands_sep_impl<char>(fmt::detail::locale_ref);
template char fmt::detail::decimal_point_impl<char>(fmt::detail::locale_ref);
