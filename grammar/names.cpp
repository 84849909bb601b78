#include "grammar/names.hpp"

#include "grammar/unicode.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mech {
namespace {

constexpr char32_t small_alpha = 0x3B1;
constexpr char32_t capital_alpha = 0x391;
constexpr std::array<std::string_view, 25> greek{
    "alpha", "beta",    "gamma", "delta", "epsilon", "zeta",  "eta", "theta",   "iota", "kappa", "lambda", "mu",   "nu",
    "xi",    "omicron", "pi",    "rho",   "sigma",   "sigma", "tau", "upsilon", "phi",  "chi",   "psi",    "omega"};

char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// Equation editors write letters from the mathematical alphabets, and some letters have two forms.
char32_t plain_letter(char32_t c) {
    if (c >= 0x1D400 && c < 0x1D6A4) {
        const char32_t place = (c - 0x1D400) % 52;
        return place < 26 ? 'A' + place : 'a' + place - 26;
    }
    if (c >= 0x1D6A8 && c < 0x1D7CA) {
        const char32_t place = (c - 0x1D6A8) % 58;
        if (place > 51) {
            return std::u32string_view(U"εθκφρπ")[place - 52];
        }
        return place < 26 ? capital_alpha + place : small_alpha + place - 26;
    }
    const std::size_t variant = std::u32string_view(U"\u00B5ϕϑϵϱ\u2126\u2206ℎ").find(c);
    return variant != std::u32string_view::npos ? std::u32string_view(U"μφθερΩΔh")[variant] : c;
}

/// Edits needed, with a swap of neighbours as one, and a change of case as none.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        const std::vector<std::size_t> two_above = std::exchange(above, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] =
                std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

std::string without_punctuation(std::string_view name) {
    std::string result(name);
    std::erase_if(result, [](char c) { return c == '_' || c == '[' || c == ']'; });
    return result;
}

} // namespace

bool is_reserved(std::string_view word) {
    // Most names have a capital, a digit or a mark at one end.
    const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
    if (word.size() < 2 || !is_small(word.front()) || !is_small(word.back())) {
        return false;
    }
    return is_among(word, clause_words) || is_among(word, direction_words) || is_among(word, logic_words);
}

bool is_keyword(std::string_view word) {
    return is_among(word, statement_words) || is_among(word, element_kinds);
}

std::string_view leading_name(std::string_view text) {
    static constexpr auto is_plain = [] {
        std::array<bool, 256> table{};
        for (const char c : std::string_view("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789")) {
            table.at(static_cast<std::size_t>(c)) = true;
        }
        return table;
    }();
    std::size_t size = 0;
    for (Character c = first_character(text); size == 0 ? starts_name(c.code) : continues_name(c.code);
         c = first_character(text.substr(size))) {
        for (size += c.size; size < text.size() && is_plain[static_cast<unsigned char>(text[size])];) {
            ++size;
        }
    }
    return text.substr(0, size);
}

std::string canonical_name(std::string_view written) {
    if (written != "Pi" &&
        std::all_of(written.begin(), written.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
        return std::string(written);
    }
    std::string name;
    bool in_subscript = false;
    while (!written.empty()) {
        const Character character = first_character(written);
        written.remove_prefix(std::max<std::size_t>(character.size, 1));
        const char32_t c = character.code < 0x80 ? character.code : plain_letter(character.code);
        const std::size_t subscript =
            c < 0x80 ? std::u32string_view::npos : std::u32string_view(U"₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥ").find(c);
        if (subscript != std::u32string_view::npos) {
            name += std::exchange(in_subscript, true) || name.ends_with('_') ? "" : "_";
            name += std::string_view("0123456789aeoxhklmnpstiruv")[subscript];
        } else if (c >= small_alpha && c < small_alpha + greek.size()) {
            name += greek.at(c - small_alpha);
        } else if (c >= capital_alpha && c < capital_alpha + greek.size()) {
            const std::string_view spelled = greek.at(c - capital_alpha);
            name += static_cast<char>(spelled[0] - 'a' + 'A');
            name += spelled.substr(1);
        } else {
            append_utf8(name, c);
        }
    }
    return name == "Pi" ? "pi" : name;
}

std::optional<char32_t> greek_letter(std::string_view spelled) {
    // From the end, so that sigma is not the final form.
    for (std::size_t i = greek.size(); i-- > 0 && !spelled.empty();) {
        if (lower(spelled[0]) == greek.at(i)[0] && spelled.substr(1) == greek.at(i).substr(1)) {
            return (spelled[0] == lower(spelled[0]) ? small_alpha : capital_alpha) + static_cast<char32_t>(i);
        }
    }
    return std::nullopt;
}

std::optional<std::string> nearest_name(std::string_view word, const std::vector<std::string>& candidates) {
    constexpr std::size_t longest = 60;
    // Short names differ by design (T1, T2), so for them only case and punctuation count as slips.
    const std::string bare = without_punctuation(word.substr(0, longest));
    std::size_t best = bare.size() < 3 ? 1 : 2 + static_cast<std::size_t>(bare.size() > 5);
    std::optional<std::string> nearest;
    for (const std::string& candidate : candidates) {
        if (candidate == word || candidate.size() > longest) {
            continue;
        }
        const std::size_t distance = edit_distance(bare, without_punctuation(candidate));
        if (distance < best || (nearest && distance == best && candidate < *nearest)) {
            best = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

} // namespace mech
