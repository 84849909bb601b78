#include "grammar/suggestions.hpp"

#include "grammar/names.hpp"

namespace mech {
namespace {

struct Synonyms {
    std::string_view word;
    std::string_view others; ///< With a space on each side of each.
};

bool is_listed(std::string_view word, std::string_view list) {
    std::string sought = " " + std::string(word) + " ";
    std::transform(sought.begin(), sought.end(), sought.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    return list.find(sought) != std::string_view::npos;
}

std::optional<std::string> meant_by(std::string_view word, std::span<const Synonyms> table,
                                    const std::vector<std::string>& words) {
    for (const Synonyms& entry : table) {
        if (is_listed(word, entry.others)) {
            return std::string(entry.word);
        }
    }
    return word.size() < 2 ? std::nullopt : nearest_name(word, words);
}

} // namespace

std::optional<std::string> keyword_meant_by(std::string_view word) {
    static constexpr auto table = std::to_array<Synonyms>({
        {"find", " print disp show display calculate compute determine evaluate "},
        {"check", " assert verify "},
        {"couple", " moment torque "},
        {"force", " load weight push pull point_load "},
        {"distributed", " udl uniform line_load "},
        {"rope", " cable cord string belt band chain wire "},
        {"link", " rod bar strut member tie "},
        {"particle", " block crate joint node "},
        {"pulley", " wheel drum sheave peg capstan "},
        {"contact", " surface floor wall incline ramp "},
        {"fixed", " clamp clamped built_in "},
        {"pin", " support pinned pivot "},
    });
    std::vector<std::string> keywords(statement_words.begin(), statement_words.end());
    keywords.insert(keywords.end(), element_kinds.begin(), element_kinds.end());
    return meant_by(word, table, keywords);
}

std::optional<std::string> clause_meant_by(std::string_view word, bool has_value) {
    static constexpr auto table = std::to_array<Synonyms>({
        {"cw", " clockwise "},
        {"ccw", " counterclockwise anticlockwise acw "},
        {"up", " upward upwards "},
        {"down", " downward downwards "},
        {"left", " leftward leftwards "},
        {"right", " rightward rightwards "},
        {"around", " over round under "},
        {"along", " angle direction "},
        {"on", " onto upon "},
    });
    std::vector<std::string> words(clause_words.begin(), clause_words.end());
    if (!has_value) {
        words.insert(words.end(), direction_words.begin(), direction_words.end());
    }
    return meant_by(word, table, words);
}

std::optional<std::string> goal_meant_by(std::string_view word) {
    static constexpr auto table = std::to_array<Synonyms>({
        {"max", " maximum maximal greatest largest highest "},
        {"min", " minimum minimal least smallest lowest "},
        {"range", " limits bounds interval "},
    });
    return meant_by(word, table, {"min", "max", "range"});
}

bool asks(std::string_view keyword) {
    return keyword == "find" || keyword == "check" || keyword == "plot" || keyword == "vary";
}

bool means_ground(std::string_view word) {
    return is_listed(word, " ceiling roof wall floor earth world anchor support base foundation fixed ");
}

} // namespace mech
