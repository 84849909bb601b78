// Statements that are put in other words than the language's. Each hint holds the text to write.
#include "grammar/fault_site.hpp"
#include "grammar/names.hpp"
#include "grammar/recovery.hpp"
#include "grammar/suggestions.hpp"

#include <fmt/format.h>

namespace mech::grammar {
namespace {

class WordingExplainer : FaultSite {
public:
    explicit WordingExplainer(const FaultSite& site)
        : FaultSite(site), lead_(leading_name(statement.text())),
          second_(
              before.substr(skip_spaces(before, static_cast<std::uint32_t>(std::min(lead_.size(), before.size()))))),
          next_(rest.substr(skip_spaces(rest, static_cast<std::uint32_t>(word.size())))) {}

    [[nodiscard]] Finding run() const {
        for (const auto look :
             {&WordingExplainer::colon_for_definition, &WordingExplainer::unknown_lead,
              &WordingExplainer::reserved_name, &WordingExplainer::named_load, &WordingExplainer::question,
              &WordingExplainer::clause_or_property, &WordingExplainer::power_of_function}) {
            if (Finding finding = (this->*look)()) {
                return finding;
            }
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] Diagnostic at_lead(std::string message, std::string hint) const {
        return {Code::syntax, span(statement.begin, lead_.size()), std::move(message), {std::move(hint)}};
    }
    [[nodiscard]] bool second_is_name() const { return !second_.empty() && leading_name(second_) == second_; }
    [[nodiscard]] bool has_clause() const {
        const std::string line = statement.quoted();
        return std::any_of(clause_words.begin(), clause_words.end(), [&](std::string_view clause) {
            return line.find(fmt::format(" {} ", clause)) != std::string::npos;
        });
    }

    /// `W : 200 N`
    [[nodiscard]] Finding colon_for_definition() const {
        const bool is_target = !lead_.empty() && before.find_first_of(" =<>") == std::string_view::npos;
        if (!is_target || !after_value() || !rest.starts_with(':') || at + 1 >= statement.end) {
            return std::nullopt;
        }
        return here("a definition is written with `:=`", fmt::format("write `{} := {}`", before, value_from(at + 1)));
    }

    /// `forse 3 N down on p`, `moment 5 kN*m cw on b`, `weight 100 N`
    [[nodiscard]] Finding unknown_lead() const {
        if (lead_.empty() || before != lead_ || !after_value() || at == statement.begin + lead_.size() ||
            is_common_function(lead_)) {
            return std::nullopt;
        }
        if (lead_ == "solve" || lead_ == "print" || lead_ == "disp") {
            return at_lead(fmt::format("`{}` is not a statement", lead_), "to see a value, write `find x`");
        }
        const std::string message = fmt::format("no statement starts with `{}`", lead_);
        auto meant = keyword_meant_by(lead_);
        const bool is_lone_value = (digit_at(rest, 0) || rest.starts_with('(')) && !has_clause() &&
                                   statement.text().find_first_of("=<>") == std::string_view::npos;
        if (is_lone_value && !asks(meant.value_or(""))) {
            Diagnostic finding = at_lead(message, fmt::format("to define it, write `{} := {}`", lead_, value_from(at)));
            if (lead_ == "weight" || lead_ == "mass") {
                finding.hints.push_back(
                    fmt::format("to give it to a body, write `with {}: {}` after that body", lead_, value_from(at)));
            }
            return finding;
        }
        const std::string size = value_from(at);
        if (meant == "force" && size.find('/') != std::string::npos && is_unit(size_unit_after_slash())) {
            meant = "distributed";
        }
        return meant ? Finding(at_lead(message, fmt::format("did you mean `{}`?", *meant))) : std::nullopt;
    }

    /// The `m` of `5 kN/m`.
    [[nodiscard]] std::string_view size_unit_after_slash() const {
        return leading_name(rest.substr(rest.find('/') + 1));
    }

    [[nodiscard]] Finding reserved_name() const {
        const bool is_here = is_reserved(word) && (next_.starts_with(':') || fault.expected == Expected::name);
        const bool is_before = is_reserved(previous()) && rest.starts_with('.');
        if (!is_here && !is_before) {
            return std::nullopt;
        }
        const std::string_view name = is_here ? word : previous();
        return Diagnostic{Code::syntax,
                          span(static_cast<std::size_t>(name.data() - text.data()), name.size()),
                          fmt::format("`{}` is a reserved word, so it cannot be a name", name),
                          {fmt::format("choose another, such as `{}_`", name)}};
    }

    /// `force P = 5 kN down on b`
    [[nodiscard]] Finding named_load() const {
        const bool is_load = lead_ == "force" || lead_ == "couple" || lead_ == "distributed";
        if (!is_load || !second_is_name() || !(rest.starts_with('=') || rest.starts_with(':') || digit_at(rest, 0))) {
            return std::nullopt;
        }
        const std::string size = value_from(at + (rest.starts_with(':') ? 1 : 0));
        return here(
            fmt::format("`{}` is followed by the size of the load, and by no name", lead_),
            fmt::format("write `{0} {2}`; or `{0} {1}`, with `{1} := {2}` on a line of its own", lead_, second_, size));
    }

    [[nodiscard]] Finding question() const {
        if (lead_ != "find" || word.empty() || !after_value()) {
            return std::nullopt;
        }
        const auto goal = second_is_name() && !is_reserved(word) ? goal_meant_by(second_) : std::nullopt;
        if (goal || second_ == "the") {
            return Diagnostic{Code::syntax,
                              span(static_cast<std::size_t>(second_.data() - text.data()), second_.size()),
                              fmt::format("`find` takes `min`, `max` or `range` before a quantity, not `{}`", second_),
                              {goal ? fmt::format("did you mean `{}`?", *goal) : "leave it out"}};
        }
        if (is_unit(word) && word != "in" && !after_digit() && !is_unit(previous())) {
            return here("a unit is asked for with an arrow", fmt::format("write `-> {}`", value_from(at)));
        }
        if (word == "in" || word == "to" || word == "as") {
            const bool has_unit = is_unit(leading_name(next_));
            return here(fmt::format("`{}` does not choose a unit", word),
                        fmt::format("write an arrow, as in `-> {}`", has_unit ? value_from(at + word.size()) : "mm"));
        }
        return std::nullopt;
    }

    [[nodiscard]] Finding clause_or_property() const {
        const bool is_element = is_among(lead_, element_kinds);
        if (is_element && fault.expected == Expected::name && previous() == "with" && digit_at(rest, 0)) {
            return here("a property has a name before its value", "as in `with weight: 10 N`");
        }
        if (word.empty() || !after_value()) {
            return std::nullopt;
        }
        const bool is_in_list = before.find(" with ") != std::string_view::npos;
        if (next_.starts_with(':') && !next_.starts_with(":=")) {
            return here(fmt::format("a {} is missing before `{}`", is_in_list ? "comma" : "`with`", word),
                        "properties are listed as `with radius: 1 m, mu: 0.3`");
        }
        if (!is_element || is_reserved(word) || is_unit(word) || !fault.open_brackets.empty()) {
            return std::nullopt;
        }
        const std::string message = fmt::format("`{}` is not a clause of a {}", word, lead_);
        const bool has_value = digit_at(next_, 0) || next_.starts_with('(') || next_.starts_with('=');
        // `weight` is one letter from `right`, and `mu` from `up`.
        const bool is_property = word == "weight" || word == "mass" || word == "radius" || word.starts_with("mu");
        if (const auto meant = is_property ? std::nullopt : clause_meant_by(word, has_value)) {
            return here(message, fmt::format("did you mean `{}`?", *meant));
        }
        if (has_value || is_property) {
            return here(message, fmt::format("a property is written `{} {}: {}`", is_in_list ? "," : "with", word,
                                             value_from(at + word.size())));
        }
        return here(message, "clauses start with on, at, from, to, along, about, around, by, with, or a direction: up, "
                             "down, left, right, cw, ccw");
    }

    /// `sin^2(x)`
    [[nodiscard]] Finding power_of_function() const {
        const std::size_t sign = before.rfind('^');
        if (sign == std::string_view::npos || !rest.starts_with('(') || !after_value()) {
            return std::nullopt;
        }
        const std::string_view power = before.substr(sign + 1);
        const std::string_view head = before.substr(0, sign);
        const std::string_view name = head.substr(head.find_last_of(" \t\n([+-*/=<>,") + 1);
        if (!is_common_function(name) || power.find_first_not_of("-0123456789") != std::string_view::npos) {
            return std::nullopt;
        }
        return here(fmt::format("`{}` needs its argument straight after it", name),
                    power == "-1" ? fmt::format("for the inverse, write `a{}`", name)
                                  : fmt::format("put the power last, as in {}(x)^{}", name, power));
    }

    std::string_view lead_;
    std::string_view second_; ///< What stands between the lead and the fault.
    std::string_view next_;   ///< What follows the word at the fault.
};

} // namespace

Finding explain_wording(const FaultSite& site) {
    return WordingExplainer(site).run();
}

} // namespace mech::grammar
