// The greatest value of a function of one variable. Between the cuts of its survey it is analytic, so the greatest is
// at a cut, is the limit from one side of a cut, or is at a root of the slope.
#pragma once

#include "math/roots.hpp"

namespace mech {

struct Summits {
    /// Nothing if there is no bound, or no value anywhere.
    std::optional<Number> height;
    bool is_unbounded = false;
    /// Where the function has that height, ascending.
    std::vector<Number> reached_at;
    /// Where it only tends to it. Infinity is not listed.
    std::vector<Number> approached_at;
    /// It has that height over a whole stretch.
    bool is_level = false;
    bool is_proved = true;
    /// Why it has no value on some stretch, if there is one.
    std::string gap;
};

/// Of an expression in `x` alone. It may have switches only if the range has both its ends.
Summits summits_of(const Expr& e, SymbolId x, const Bounds& range);

struct Peak {
    Number at;
    Number value;
};

/// The least upper bound, and the first place that has it; at a jump, the higher side counts. Throws DomainError if
/// there is none. If it is not proved, `x` goes into the CalculusLog.
Peak highest_point(const Expr& e, SymbolId x, const Number& from, const Number& to);

/// Writes each peak of a piecewise polynomial, such as the moment along a beam, as the greatest of its
/// few candidates. Unlike a search, that works while a load or its position is still unknown.
Expr open_peaks(const Expr& e);

} // namespace mech
