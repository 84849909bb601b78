// What the worksheet says of a word that is being typed or asked about.
#include "analysis/analysis.hpp"
#include "grammar/names.hpp"
#include "repl/help.hpp"
#include "repl/session.hpp"

#include <algorithm>

namespace mech::repl {
namespace {

/// What is typed next follows the whole worksheet.
std::uint32_t end_of(const analysis::Analysis& worksheet) {
    return static_cast<std::uint32_t>(worksheet.source().text().size());
}

} // namespace

std::vector<std::string> Session::completions(const std::string& before, const std::string& start) const {
    std::vector<std::string> words;
    const std::size_t first = before.find_first_not_of(' ');
    if (first != std::string::npos && std::string_view(before).substr(first).starts_with(":h")) {
        words = help_topics();
    } else {
        const analysis::Analysis worksheet({"worksheet", now_.entries.script()}, options);
        words = worksheet.completions(end_of(worksheet), before, "");
        // It may stand wherever `pi` may.
        if (std::binary_search(words.begin(), words.end(), "pi")) {
            words.emplace_back("ans");
        }
    }
    std::erase_if(words, [&](const std::string& word) { return !word.starts_with(start); });
    std::sort(words.begin(), words.end());
    words.erase(std::unique(words.begin(), words.end()), words.end());
    return words;
}

std::string Session::help(const std::string& topic) const {
    const analysis::Analysis worksheet({"worksheet", now_.entries.script()}, options);
    const analysis::Name* own = worksheet.find(canonical_name(topic), end_of(worksheet));
    const auto general = help_on(topic);
    if (own == nullptr || (general && !own->definition.in_script())) {
        return general ? *general : no_help_on(topic);
    }
    return worksheet.describe(*own) + "\n" + general.value_or("");
}

} // namespace mech::repl
