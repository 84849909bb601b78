// Answers and checks as the later stages see them. The public `Answer` and `Verdict` are text, and are made from these
// at the edge; nothing reads that text back.
#pragma once

#include "mech/mech.hpp"
#include "report/notation.hpp"
#include "report/sentence.hpp"

namespace mech {

/// A value that is ready to be shown. Its numbers are rounded already, so a writer does no arithmetic and cannot fail.
struct Shown {
    enum class Kind : std::uint8_t { number, boolean, text, formula, vector, list };

    Kind kind = Kind::number;
    std::string text;    ///< Of a leaf, without the unit.
    std::string literal; ///< Of a leaf, in mech's syntax and to every digit that is known.
    Datum datum;         ///< Of a leaf.
    std::optional<Notation> formula;
    std::vector<Shown> parts;

    [[nodiscard]] bool is_leaf() const { return kind != Kind::vector && kind != Kind::list; }
    /// Whether it is, or holds, a leaf of that kind.
    [[nodiscard]] bool has(Kind leaf) const;
};

/// As the public `Answer` holds it.
Datum datum_of(const Shown& value);

enum class Goal : std::uint8_t { value, min, max, range, with };

/// As the public `Answer` spells it.
std::string_view name_of(Goal goal);

struct TypedAnswer {
    struct Range {
        std::optional<Shown> low; ///< Nothing where it is unbounded.
        std::optional<Shown> high;
        bool is_one_value = false;
    };

    Place place;
    std::string name;
    std::size_t item = 0; ///< Its index among the items of its question.
    Goal goal = Goal::value;
    /// Its one value or formula, or its several roots; none for a range of numbers.
    std::vector<Shown> roots;
    std::optional<Range> range;
    std::string unit;
    /// What holds an extreme back, a line at a time.
    std::vector<Sentence> governs;
    std::vector<std::string> caveats;

    /// "3 kN", "1 m or 2 m", "2 N to 5 N"
    [[nodiscard]] std::string text() const;
    /// Unless it has that one already.
    void add_caveat(const std::string& caveat);
};

struct TypedVerdict {
    Place place;
    bool passed = true;
    std::string condition; ///< As written.
    bool of_model = false;
    std::vector<TypedAnswer> sides; ///< The values that it was judged on.
    std::string note;               ///< What a model says that its check guards.
    std::vector<std::string> caveats;

    /// The sides, the note and the caveats.
    [[nodiscard]] std::string detail() const;
};

Answer to_public(const TypedAnswer& answer);
Verdict to_public(const TypedVerdict& verdict);

} // namespace mech
