#include "grammar/syntax_errors.hpp"

#include "grammar/fault_site.hpp"
#include "grammar/names.hpp"
#include "grammar/unicode.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::grammar {
namespace {

/// The comma between digits at `comma`, with the number that it splits.
Diagnostic comma_in_number(const Source& source, std::uint32_t comma) {
    const std::string_view text = source.text();
    Span number{&source, comma, comma};
    while (number.begin > 0 && (digit_at(text, number.begin - 1) || text[number.begin - 1] == '.')) {
        --number.begin;
    }
    while (digit_at(text, number.end) ||
           (digit_at(text, number.end + 1) && (text[number.end] == ',' || text[number.end] == '.'))) {
        ++number.end;
    }
    std::string joined(number.text());
    std::erase(joined, ',');
    const std::string_view before = text.substr(number.begin, comma - number.begin);
    std::string pointed(before);
    std::erase(pointed, '.');
    pointed += "." + std::string(text.substr(comma + 1, number.end - comma - 1));
    const bool grouped = digit_at(text, comma + 3) && digit_at(text, comma + 2) && !digit_at(text, comma + 4) &&
                         before.size() <= 3 && before != "0";
    if (grouped) {
        const bool could_be_decimal =
            std::count_if(pointed.begin(), pointed.end(), [](char c) { return c == '.' || c == ','; }) == 1;
        return {Code::syntax,
                number,
                fmt::format("`{}` has a thousands comma", number.text()),
                {fmt::format("write {}{}", joined,
                             could_be_decimal ? fmt::format(", or {} if it is a decimal comma", pointed) : "")}};
    }
    return {Code::syntax,
            number,
            fmt::format("`{}` has a decimal comma", number.text()),
            {fmt::format("write {} with a point, or put a space after the comma if these are two numbers", pointed)}};
}

class Explainer : FaultSite {
public:
    explicit Explainer(const FaultSite& site) : FaultSite(site) {}

    [[nodiscard]] Diagnostic run() const {
        if (fault.expected == Expected::less_nesting) {
            return {Code::limit,
                    token(),
                    fmt::format("this is nested more than {} deep", max_nesting),
                    {"give the inner parts names of their own"}};
        }
        for (const auto look : {&Explainer::unfinished, &Explainer::other_language, &Explainer::number_format,
                                &Explainer::wording, &Explainer::missing_operator, &Explainer::stray_sign}) {
            if (Finding finding = (this->*look)()) {
                return *finding;
            }
        }
        return wanted();
    }

private:
    [[nodiscard]] Finding unfinished() const {
        const bool ran_on = at >= statement.end;
        if (!fault.open_brackets.empty() && (ran_on || (at_end() && after_value()))) {
            const std::uint32_t open = fault.open_brackets.back();
            const char closing = std::string_view(")]}")[std::string_view("([{").find(text[open])];
            return Diagnostic{Code::syntax,
                              span(open, 1),
                              fmt::format("this `{}` is never closed", text[open]),
                              {fmt::format("add the `{}`", closing)}};
        }
        if (at > statement.end || (ran_on && (fault.expected == Expected::value || fault.expected == Expected::name))) {
            const std::string line = statement.quoted();
            const std::string last = line.substr(line.find_last_of(' ') + 1);
            const std::size_t place = statement.text().substr(0, statement.text().rfind('#')).rfind(last);
            return Diagnostic{Code::syntax,
                              span(statement.begin + (place == std::string_view::npos ? 0 : place), last.size()),
                              fmt::format("the statement stops short after `{}`", last),
                              {"finish it, or remove what is left over"}};
        }
        return std::nullopt;
    }

    [[nodiscard]] Finding other_language() const {
        struct Habit {
            std::string_view before;
            std::string_view found;
            const char* message;
            const char* hint;
        };
        constexpr const char* comment = "a comment starts with `#`";
        constexpr const char* no_dot = "for each item of a list, write [x^2 for x in list]";
        constexpr std::array<Habit, 16> habits{{
            {"*", "*", "`**` is not a power in mech", "write `^`, as in d^2"},
            {"=", "=", "`==` is not used in mech",
             "one `=` makes an equation or a comparison, and `:=` defines a name"},
            {"=", ">", "`=>` is not an operator", "write `>=` to compare, or `->` to choose a unit"},
            {"=", "<", "`=<` is not an operator", "write `<=`"},
            {"/", "/", "`//` does not start a comment", comment},
            {"/", "*", "`/*` does not start a comment", comment},
            {"+", "=", "`+=` is not used in mech: a name has one value", "give the new value a new name"},
            {"", "//", "`//` does not start a comment", comment},
            {"", "%", "`%` is the unit per cent, and comes only after a number", comment},
            {"", "&", "`&` is not an operator", "write `and`"},
            {"", "||", "`||` is not an operator", "write `or`"},
            {"", "~=", "`~=` is not an operator", "write `!=`"},
            {"", ".*", "`.*` is not an operator", no_dot},
            {"", "./", "`./` is not an operator", no_dot},
            {"", ".^", "`.^` is not an operator", no_dot},
            {"", ": =", "`:=` has no space in it", "write `:=`"},
        }};
        for (const Habit& habit : habits) {
            if (rest.starts_with(habit.found) && text.substr(0, at).ends_with(habit.before)) {
                return Diagnostic{Code::syntax,
                                  span(at - habit.before.size(), habit.before.size() + habit.found.size()),
                                  habit.message,
                                  {habit.hint}};
            }
        }
        const std::string_view lead = leading_name(statement.text());
        if (lead == "def" || lead == "function") {
            return Diagnostic{Code::syntax,
                              span(statement.begin, lead.size()),
                              fmt::format("a function needs no `{}`", lead),
                              {"write area(d) := pi * d^2 / 4"}};
        }
        if (lead == "import" || lead == "from" || lead == "with" || lead == "restart" || lead == "clear" ||
            lead == "clc") {
            return before == lead || (before.empty() && lead == "from" && rest.find(" import ") < rest.find('\n'))
                       ? Finding({Code::syntax,
                                  span(statement.begin, lead.size()),
                                  fmt::format("`{}` is not needed", lead),
                                  {"functions, units and the library are always there"}})
                       : std::nullopt;
        }
        if (lead == "syms" || lead == "var" || lead == "let") {
            return Diagnostic{Code::syntax,
                              span(statement.begin, lead.size()),
                              fmt::format("`{}` is not needed", lead),
                              {"define a name with `x := 2 m`; any name without a definition is an unknown"}};
        }
        return std::nullopt;
    }

    [[nodiscard]] Finding number_format() const {
        if (after_digit() && rest.starts_with(',') && digit_at(rest, 1)) {
            return comma_in_number(*statement.source, at);
        }
        if (at > 1 && text[at - 1] == ',' && digit_at(text, at - 2) && digit_at(rest, 0)) {
            return comma_in_number(*statement.source, at - 1);
        }
        const char32_t c = first_character(rest).code;
        if (after_digit() && std::u32string_view(U"'’′\"”″").find(c) != std::u32string_view::npos) {
            return here("feet and inches are not written with quote marks", "write the units out, as in 5 ft + 6 in");
        }
        if (after_digit() && rest.starts_with("1/") && is_unit(leading_name(rest.substr(2)))) {
            return here("a unit that starts with 1 needs square brackets",
                        fmt::format("write `[1/{}]`", leading_name(rest.substr(2))));
        }
        if (after_value() && after_digit() && digit_at(rest, 0)) {
            return here("two numbers stand side by side",
                        rest.substr(0, rest.find(' ')).find('/') != std::string_view::npos
                            ? "a mixed number needs a unit after it, as in 1 1/4 in"
                            : "write one number without spaces, or put an operator or a comma between them");
        }
        if (after_value() && rest.starts_with('.') && digit_at(rest, 1)) {
            return here("this number has a second point", "write thousands without a separator, as in 1250000");
        }
        return std::nullopt;
    }

    [[nodiscard]] Finding wording() const { return explain_wording(*this); }

    [[nodiscard]] Finding missing_operator() const {
        const bool starts_value = (!word.empty() && !is_reserved(word)) || word == "in" || digit_at(rest, 0) ||
                                  rest.starts_with('(') || rest.starts_with('[');
        if (!after_value() || !starts_value) {
            return std::nullopt;
        }
        const std::string_view last = previous();
        const bool after_name = !last.empty() && leading_name(last) == last;
        if (is_common_function(last)) {
            const bool takes_angle = last == "sin" || last == "cos" || last == "tan";
            return here(fmt::format("`{}` needs its argument in brackets, with no space before them", last),
                        fmt::format("write {}({})", last, takes_angle ? "30 deg" : "x"));
        }
        if (const std::size_t end = at + word.size();
            is_unit(word) && text.substr(end).starts_with('^') && (after_digit() || before.ends_with(')'))) {
            return here("the power of a unit is a plain number, written without spaces",
                        "write 2 m^2 for an area, or (2 m)^n for a power of the whole");
        }
        if (is_unit(word) && after_name) {
            return is_unit(last) && before.size() > last.size() + 1 && digit_at(before, before.size() - last.size() - 2)
                       ? here("a unit is written without spaces", fmt::format("write {}*{}", last, word))
                       : here("a unit comes only after a number",
                              fmt::format("write {} * 1 {}, or give `{}` its unit where it is defined", last, word,
                                          last));
        }
        if (after_name && rest.starts_with('[')) {
            return here("an index has no space before its bracket", fmt::format("write {}[...]", last));
        }
        if (digit_at(rest, 0) && is_unit(last)) {
            return here("two quantities stand side by side", "put an operator between them, as in 5 ft + 6 in");
        }
        return here("mech does not multiply without a sign",
                    fmt::format("put `*` between the factors, as in 2 * pi * r{}",
                                after_name && rest.starts_with('(') ? "; a call has no space before its bracket" : ""));
    }

    [[nodiscard]] Finding stray_sign() const {
        const char c = rest.empty() ? '\0' : rest[0];
        if ((c == ')' || c == ']' || c == '}') && after_value()) {
            if (fault.open_brackets.empty()) {
                return here(fmt::format("this `{}` closes nothing", c), "remove it, or add the bracket that opens it");
            }
            Diagnostic mismatch =
                here(fmt::format("this `{}` does not match the `{}` that is open", c, text[fault.open_brackets.back()]),
                     "close each bracket with its own kind");
            mismatch.marks = {{span(fault.open_brackets.back(), 1), "opened here"}, {token(), ""}};
            return mismatch;
        }
        if (!after_value()) {
            return c == '\'' ? Finding(here("text goes between double quotes", "write \"M8\"")) : std::nullopt;
        }
        if (rest.starts_with("->")) {
            return here("an arrow chooses the unit of an answer, so it goes in a `find`",
                        "define the name first, then write `find x -> mm`; a function is `f(x) := ...`");
        }
        if (rest.starts_with(":=")) {
            return here("a statement defines one name",
                        "put each definition on its own line, or separate them with `;`");
        }
        if (c == ':') {
            return here("a colon does not end a statement or make a range",
                        "end a statement with the line or with `;`, and write a range as 1..n");
        }
        if (c == ',') {
            return here("only `find` takes a list", "write `find a, b`, or separate statements with `;`");
        }
        return c == '\'' ? Finding(here("a prime cannot be part of a name",
                                        "write diff(f, x) for a derivative, or a name such as S_e"))
                         : std::nullopt;
    }

    [[nodiscard]] Diagnostic wanted() const {
        const std::string found = at_end() ? "the statement ends" : fmt::format("there is `{}`", token().text());
        const auto missing = [&](std::string_view what, std::string hint) {
            return here(fmt::format("{} is needed here, but {}", what, found), std::move(hint));
        };
        switch (fault.expected) {
        case Expected::value:
            return missing("a value", "write a number, a name or an expression in brackets");
        case Expected::name:
            return missing("a name", "a name starts with a letter");
        case Expected::unit:
            return missing("a unit", "as in mm, kN*m or 1/s");
        case Expected::title:
            return missing("text in double quotes", fmt::format("as in {} \"...\"", leading_name(statement.text())));
        case Expected::closing_quote:
            return {Code::syntax,
                    span(statement.begin + std::min({before.find('"'), before.find("“"), before.size()}), 0),
                    "this text is never closed",
                    {"add the closing `\"` on the same line"}};
        case Expected::opening_brace:
            return missing("`{`", "the statements of a block go between `{` and `}`");
        case Expected::colon:
            return missing("a colon", fmt::format("a property is written `{}: {}`", previous(),
                                                  value_from(at + (rest.starts_with(":=") ? 2 : 0))));
        case Expected::equals:
            return missing("`=`", "as in guess x = 3 mm");
        case Expected::then:
        case Expected::otherwise:
            return missing(fault.expected == Expected::then ? "`then`" : "`else`",
                           "a choice is a value: x := if a > b then a else b");
        case Expected::in:
            return missing("`in`", "as in for i in 1..5");
        case Expected::to:
        case Expected::from:
            return missing(fault.expected == Expected::to ? "`to`" : "`from`", "a range is written `from 0 m to 2 m`");
        case Expected::vary_range:
            return missing("`from` or `among`",
                           "write `vary W from 1 kN to 5 kN step 1 kN`, or `vary mu among [0.2, 0.3]`");
        case Expected::terms_of:
            return missing("`of`", "as in find d in terms of W, phi");
        default:
            return here(fmt::format("`{}` has no meaning here", token().text()),
                        "look for a missing operator, comma or line end before it");
        }
    }
};

} // namespace

Diagnostic explain(const Fault& fault, const Span& statement, const IsUnit& is_unit) {
    return Explainer(FaultSite(fault, statement, is_unit)).run();
}

void refuse_commas_in_numbers(const Source& source, const std::vector<std::uint32_t>& commas, bool outside_brackets) {
    const std::string_view text = source.text();
    const bool some_spaced =
        std::any_of(commas.begin(), commas.end(), [&](std::uint32_t at) { return text[at + 1] == ' '; });
    for (const std::uint32_t at : commas) {
        if (!digit_at(text, at - 1) || !digit_at(text, at + 1)) {
            continue;
        }
        std::uint32_t start = at;
        while (start > 0 && digit_at(text, start - 1)) {
            --start;
        }
        const bool ends_name = start > 0 && starts_name(static_cast<unsigned char>(text[start - 1]));
        const bool leading_zero = text[at + 1] == '0' && digit_at(text, at + 2);
        // (1,5 m) could not be a vector: its parts would differ in dimension.
        const std::size_t after = text.find_first_not_of("0123456789 ", at + 1);
        const bool shares_unit = text.substr(start, at - start) != "0" && start > 0 && text[start - 1] == '(' &&
                                 after != std::string_view::npos && !leading_name(text.substr(after)).empty() &&
                                 (start < 2 || !continues_name(static_cast<unsigned char>(text[start - 2])));
        if (!ends_name && (outside_brackets || some_spaced || leading_zero || shares_unit)) {
            throw ScriptError(comma_in_number(source, at));
        }
    }
}

} // namespace mech::grammar
