// Help on the language, and the reference to the library, which comes from the library's own prose.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace mech {
struct ElementSpec;
} // namespace mech

namespace mech::repl {

/// An empty topic gives the overview. Nothing if there is no such topic.
std::optional<std::string> help_on(const std::string& topic);
std::vector<std::string> help_topics();
/// What to say when help_on() has nothing.
std::string no_help_on(const std::string& topic);

/// The whole library in Markdown: docs/library.md.
std::string library_reference();
/// One model, table or value of the library, for a terminal.
std::optional<std::string> library_entry(const std::string& name);

/// All the elements in Markdown: docs/elements.md.
std::string element_reference();
/// One of them, for a terminal.
std::string element_entry(const ElementSpec& spec);

} // namespace mech::repl
