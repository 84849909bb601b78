// Sparse elimination, exact where the numbers are. It reveals rank, which counting cannot: statics is full
// of equations that repeat each other or read 0 = 0.
#pragma once

#include "math/expr.hpp"
#include "math/flat_map.hpp"
#include "solve/budget.hpp"

#include <functional>
#include <optional>

namespace mech {

using Coordinates = FlatMap<SymbolId, Number>;

struct LinearForm {
    std::vector<std::pair<SymbolId, Number>> terms; ///< By ascending symbol.
    Number constant;

    /// Of an expression that is_linear().
    static LinearForm of(const Expr& e);
    [[nodiscard]] Expr expression() const;
    [[nodiscard]] bool holds(SymbolId unknown) const;
    /// Of an unknown that it holds.
    [[nodiscard]] const Number& coefficient(SymbolId unknown) const;
    /// A coefficient for each of the unknowns, which ascend and include its own, and then the constant.
    [[nodiscard]] std::vector<Number> dense(const std::vector<SymbolId>& unknowns) const;
    /// Its value less its constant.
    [[nodiscard]] Number linear_part(const Coordinates& point) const;
    void add(const Number& factor, const LinearForm& other);
    /// The same, less an unknown that is known to cancel. False if a term that it dropped may be hiding a value.
    bool add_except(const Number& factor, const LinearForm& other, std::optional<SymbolId> cancelled);
    void divide(const Number& divisor);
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
    /// The equations as they were given, if the history was asked for.
    std::vector<LinearForm> equations;
    /// The equation that gave each solved unknown.
    std::vector<std::size_t> pivot_order;

    /// The weights that add the equations up to a contradiction. Those that are not zero are a smallest
    /// conflicting set; for equations of balance, they are the velocities of the mechanism.
    [[nodiscard]] std::vector<Number> weights_of(std::size_t contradiction) const;
};

enum class History : bool { forgotten, kept };

/// Unknowns for which `is_awkward` holds are left free where there is a choice.
Elimination eliminate(std::vector<LinearForm> equations, const std::function<bool(SymbolId)>& is_awkward,
                      Budget& budget, History history = History::forgotten);

/// These stand for the two coordinates of a plane of solutions, and not for symbols of the problem.
constexpr std::array<SymbolId, 2> axes_of_plane{0, 1};

/// A plane in no special position among the solutions: whatever is constant on it is constant on all of them. The
/// unknowns that would stay free are in `solved` too, after the others.
Elimination plane_of_solutions(const std::vector<LinearForm>& equations, Budget& budget);

/// Ascending.
std::vector<SymbolId> unknowns_of(const std::vector<LinearForm>& forms);

} // namespace mech
