// The text round the place where the grammar stopped, from which a syntax error is explained.
#pragma once

#include "grammar/tree.hpp"

namespace mech::grammar {

using Finding = std::optional<Diagnostic>;

struct FaultSite {
    FaultSite(const Fault& stop, const Span& whole, const IsUnit& units);

    [[nodiscard]] Span span(std::size_t begin, std::size_t size) const;
    /// The word or the character at the fault.
    [[nodiscard]] Span token() const;
    [[nodiscard]] Diagnostic here(std::string message, std::string hint) const;
    [[nodiscard]] bool at_end() const;
    [[nodiscard]] bool after_value() const;
    [[nodiscard]] bool after_digit() const;
    /// The name or number that ends the text before the fault.
    [[nodiscard]] std::string_view previous() const;
    /// The value that starts at a place, or after an `=` there, up to a comma, a clause or the end of the statement.
    [[nodiscard]] std::string value_from(std::size_t place) const;

    const Fault& fault;
    Span statement;
    const IsUnit& is_unit;
    std::string_view text;
    std::uint32_t at;
    std::string_view rest;
    std::string_view word;   ///< At the start of `rest`.
    std::string_view before; ///< From the start of the statement, without the last spaces.
};

bool digit_at(std::string_view text, std::size_t at);
bool is_common_function(std::string_view name);

/// A statement that is put in other words than the language's.
Finding explain_wording(const FaultSite& site);

} // namespace mech::grammar
