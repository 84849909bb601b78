#include "grammar/salvage.hpp"

#include "grammar/names.hpp"
#include "grammar/recovery.hpp"
#include "grammar/suggestions.hpp"
#include "grammar/unicode.hpp"

#include <algorithm>

namespace mech::grammar {
namespace {

using Reach = ast::Broken::Reach;

struct Token {
    std::string_view text;
    std::size_t at = 0;

    [[nodiscard]] bool is_name() const { return !leading_name(text).empty(); }
    [[nodiscard]] bool is_assignment() const { return text == ":=" || text == "≔"; }
    [[nodiscard]] bool is_arrow() const { return text == "->" || text == "→"; }
    [[nodiscard]] bool is_relation() const {
        constexpr std::array<std::string_view, 8> signs{"=", "<", ">", "≤", "≥", "≠", "⩽", "⩾"};
        return is_among(text, signs);
    }
    [[nodiscard]] bool starts_value() const {
        return (is_name() && !is_reserved(text)) || is_digit(static_cast<unsigned char>(text[0])) || text[0] == '(' ||
               text[0] == '[' || text[0] == '"';
    }
};

using Tokens = std::vector<Token>;

/// Names, strings, line ends and signs, without spaces and comments. Each digit is a token.
Tokens tokens_of(std::string_view text) {
    Tokens tokens;
    for (std::uint32_t at = skip_spaces(text, 0); at < text.size(); at = skip_spaces(text, at)) {
        const std::string_view rest = text.substr(at);
        const std::size_t size =
            std::max({leading_name(rest).size(), first_character(rest).size, std::size_t{step_over(text, at) - at},
                      std::size_t{rest.starts_with(":=") || rest.starts_with("->") ? 2U : 1U}});
        if (rest[0] != '#') {
            tokens.push_back({rest.substr(0, size), at});
        }
        at += static_cast<std::uint32_t>(size);
    }
    return tokens;
}

bool has(const Tokens& tokens, std::string_view text) {
    return std::any_of(tokens.begin(), tokens.end(), [&](const Token& token) { return token.text == text; });
}

/// Whether another statement may have run into this one, after the token `own`, as when a line end is lost.
bool may_hold_another(const Tokens& tokens, std::size_t own, std::size_t stop) {
    bool may_have_begun = false;
    bool is_first_after_stop = true;
    for (std::size_t i = own + 1; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        const bool has_operand = i + 1 < tokens.size() && tokens[i + 1].starts_value();
        if (token.at >= stop && is_first_after_stop && (token.starts_value() || token.is_relation())) {
            is_first_after_stop = false;
            may_have_begun = may_have_begun || token.starts_value();
        }
        may_have_begun = may_have_begun || token.text == "\n" || token.text == ";";
        const bool is_statement = (is_keyword(token.text) && token.text != "for") || token.text == "on";
        if (token.is_assignment() || (may_have_begun && token.is_relation()) ||
            (has_operand && (is_statement || token.text == ":"))) {
            return true;
        }
    }
    return false;
}

bool is_question(const Tokens& tokens, const IsUnit& is_unit) {
    const std::string_view lead = tokens[0].text;
    if (tokens.size() > 1 && (tokens[1].text == ":" || tokens[1].text == "=" || tokens[1].text == ".")) {
        return false;
    }
    if (asks(lead) || lead == "solve" || lead == "evalf") {
        return true;
    }
    const auto is_statement_sign = [](const Token& token) {
        return token.is_relation() || (token.text != "with" && is_among(token.text, clause_words));
    };
    if (is_keyword(lead) || std::any_of(tokens.begin(), tokens.end(), is_statement_sign)) {
        return false;
    }
    const auto arrow = std::find_if(tokens.begin(), tokens.end() - 1, std::mem_fn(&Token::is_arrow));
    return asks(keyword_meant_by(lead).value_or("")) || (arrow != tokens.end() - 1 && is_unit((arrow + 1)->text));
}

/// The place of the `:=` of `name := ...` or `name(...) := ...`; 0 if the statement does not start so.
std::size_t assignment_of_plain_name(const Tokens& tokens) {
    const auto sign = std::find_if(tokens.begin(), tokens.end(), std::mem_fn(&Token::is_assignment));
    const auto place = static_cast<std::size_t>(sign - tokens.begin());
    if (sign == tokens.end() || !tokens[0].is_name() || is_reserved(tokens[0].text)) {
        return 0;
    }
    const bool is_function = place > 2 && tokens[1].text == "(" && tokens[place - 1].text == ")" &&
                             std::none_of(tokens.begin(), sign, std::mem_fn(&Token::is_relation));
    return place == 1 || is_function ? place : 0;
}

/// `table name { ... }`, with nothing after its own closing brace.
bool is_whole_table(const Tokens& tokens) {
    if (tokens.size() < 3 || tokens[0].text != "table" || !tokens[1].is_name() || tokens[2].text != "{") {
        return false;
    }
    int depth = 0;
    for (std::size_t i = 2; i < tokens.size(); ++i) {
        depth += static_cast<int>(tokens[i].text == "{") - static_cast<int>(tokens[i].text == "}");
        if (depth == 0) {
            return i + 1 == tokens.size();
        }
    }
    return false;
}

/// The name that it most likely gives a meaning. Uses of that name then get no message of their own.
std::string name_defined_by(const Tokens& tokens) {
    const std::string_view lead = tokens[0].text;
    if (!tokens[0].is_name() || is_reserved(lead) || tokens.size() == 1) {
        return "";
    }
    if (tokens[1].is_name()) {
        const bool is_load = lead == "force" || lead == "couple" || lead == "distributed";
        return is_load || is_reserved(tokens[1].text) ? "" : canonical_name(tokens[1].text);
    }
    return tokens[1].text == ":" || tokens[1].is_assignment() || assignment_of_plain_name(tokens) > 0
               ? canonical_name(lead)
               : "";
}

} // namespace

ast::Broken salvage(std::string_view statement, std::size_t stop, const IsUnit& is_unit) {
    const Tokens tokens = tokens_of(statement);
    if (tokens.empty()) {
        return {};
    }
    const bool has_braces = has(tokens, "{") || has(tokens, "}");
    if (is_question(tokens, is_unit) && !may_hold_another(tokens, 0, stop) && (!has_braces || has(tokens, "solve"))) {
        return {Reach::nothing};
    }
    const std::size_t assignment = assignment_of_plain_name(tokens);
    const bool is_confined =
        (assignment > 0 && !has_braces && !may_hold_another(tokens, assignment, stop)) || is_whole_table(tokens);
    return {is_confined ? Reach::own_name : Reach::scope, name_defined_by(tokens)};
}

std::optional<Heading> salvage_heading(std::string_view text) {
    const Tokens tokens = tokens_of(text);
    if (tokens.empty() || std::any_of(tokens.begin(), tokens.end(), std::mem_fn(&Token::is_assignment))) {
        return std::nullopt;
    }
    const std::string lead(tokens[0].text);
    const std::string word = is_keyword(lead) ? lead : keyword_meant_by(lead).value_or("");
    const bool is_named = word == "problem" || word == "case";
    const auto is_title = [](const Token& token) { return token.text.size() > 1 && token.text[0] == '"'; };
    const auto title = std::find_if(tokens.begin(), tokens.end(), is_title);
    if (title != tokens.end() && (is_named || (!is_keyword(lead) && title - tokens.begin() <= 2))) {
        return Heading{is_named ? word : "", std::string(title->text.substr(1, title->text.size() - 2))};
    }
    if (!is_named) {
        return std::nullopt;
    }
    const std::string_view rest = text.substr(lead.size(), text.find_first_of("#\n") - lead.size());
    const std::size_t first = std::min(rest.find_first_not_of(" \t\"'{"), rest.size());
    return Heading{word, std::string(rest.substr(first, rest.find_last_not_of(" \t\"'{") + 1 - first))};
}

} // namespace mech::grammar
