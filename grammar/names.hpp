// The words of the language, and the spelling of names.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mech {

constexpr std::array<std::string_view, 9> clause_words{"on",    "at",     "from", "to",  "along",
                                                       "about", "around", "by",   "with"};
constexpr std::array<std::string_view, 6> direction_words{"up", "down", "left", "right", "cw", "ccw"};
constexpr std::array<std::string_view, 6> logic_words{"and", "or", "not", "if", "for", "in"};
constexpr std::array<std::string_view, 12> statement_words{"find",    "check", "unknown", "guess", "plot",  "vary",
                                                           "problem", "case",  "for",     "model", "table", "use"};
constexpr std::array<std::string_view, 19> element_kinds{
    "particle", "body",  "beam",    "shaft", "force",  "couple",  "distributed", "pin",  "roller", "fixed",
    "slider",   "hinge", "bearing", "link",  "spring", "contact", "pulley",      "rope", "gravity"};

inline bool is_among(std::string_view word, std::span<const std::string_view> words) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view other) {
        return other.size() == word.size() && (word.empty() || (other[0] == word[0] && other == word));
    });
}
bool is_reserved(std::string_view word);
/// Whether a statement can begin with the word: `find`, `pulley`.
bool is_keyword(std::string_view word);

/// The name at the start of the text, as written.
std::string_view leading_name(std::string_view text);
/// One spelling for each name: `σ_Y` is `sigma_Y`, `T₁` is `T_1`, `Pi` is `pi`.
std::string canonical_name(std::string_view written);
/// The letter that a spelled name stands for: `σ` for `sigma`.
std::optional<char32_t> greek_letter(std::string_view spelled);

/// The candidate that `word` most likely is a slip of the pen for.
std::optional<std::string> nearest_name(std::string_view word, const std::vector<std::string>& candidates);

} // namespace mech
