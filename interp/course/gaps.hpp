// The single values that answers are made of, as a quiz asks for them and a spreadsheet holds them.
#pragma once

#include "publish/compose.hpp"

namespace mech::course {

constexpr double usual_tolerance = 0.01;

struct Gap {
    const TypedAnswer* answer = nullptr;
    std::string part; ///< "x", "least", "root 2"; or empty.
    Datum value;
    bool is_word = false; ///< Its text is one of the script's, and not a formula.

    /// A formula has too many spellings to be marked, and an unbounded end has none.
    [[nodiscard]] bool is_for_typing() const {
        return value.kind != Datum::Kind::none && (value.kind != Datum::Kind::text || is_word);
    }
};

/// An unbounded end of a range has a gap with no value.
std::vector<Gap> gaps_of(const std::vector<TypedAnswer>& answers);
/// With its case, its symbol, its meaning and its part.
typeset::Text label_of(const Gap& gap, const std::vector<publish::Label>& labels);
/// How far off an answer may be. Zero has no size of its own, so it goes by the others in its unit.
double margin_of(const Gap& gap, const std::vector<Gap>& all, double tolerance);

struct Conversion {
    enum class Fault : std::uint8_t { none, unreadable, dimension };

    Fault fault = Fault::none;
    double value = 0;
    bool has_unit = false;
};

/// A quantity that someone typed, in the given unit.
Conversion convert(const std::string& typed, const std::string& unit);

enum class Grade : std::uint8_t { right, wrong, wrong_sign, wrong_dimension, no_unit, unreadable };
Grade grade(const std::string& typed, const Gap& gap, double margin);

} // namespace mech::course
