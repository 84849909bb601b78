// Sparse elimination, exact where the numbers are. It reveals rank, which counting cannot: statics is full
// of equations that repeat each other or read 0 = 0.
#pragma once

#include "math/expr.hpp"
#include "math/flat_map.hpp"
#include "solve/budget.hpp"

#include <functional>

namespace mech {

using Coordinates = FlatMap<SymbolId, Number>;

struct LinearForm {
    std::vector<std::pair<SymbolId, Number>> terms; ///< By ascending symbol.
    Number constant;

    /// Of an expression that is_linear().
    static LinearForm of(const Expr& e);
    [[nodiscard]] Expr expression() const;
    /// Of an unknown that it holds.
    [[nodiscard]] const Number& coefficient(SymbolId unknown) const;
    /// Its value less its constant.
    [[nodiscard]] Number linear_part(const Coordinates& point) const;
    void add(const Number& factor, const LinearForm& other);
    /// Adds the multiple of `other` that takes away an unknown that both hold, and returns that multiple.
    Number cancel(SymbolId unknown, const LinearForm& other);
    /// From a form that is zero, to what it makes of one unknown. False if it does not hold that one.
    bool solve_for(SymbolId unknown);
};

struct Elimination {
    /// Each solved unknown, in terms of those that stay free.
    std::vector<std::pair<SymbolId, LinearForm>> solved;
    /// The equations that the others reduce to a number other than zero.
    std::vector<std::size_t> contradictions;
    /// If it was asked for: for each equation, the multiples of others that were added to it.
    std::vector<std::vector<std::pair<std::size_t, Number>>> history;
    std::vector<std::size_t> pivot_order;

    /// The weights that add the equations up to a contradiction. Those that are not zero are a smallest
    /// conflicting set; for equations of balance, they are the velocities of the mechanism.
    [[nodiscard]] std::vector<Number> weights_of(std::size_t contradiction) const;
};

enum class History : bool { forgotten, kept };

/// Unknowns for which `is_awkward` holds are left free where there is a choice.
Elimination eliminate(std::vector<LinearForm> equations, const std::function<bool(SymbolId)>& is_awkward,
                      Budget& budget, History history = History::forgotten);

} // namespace mech
