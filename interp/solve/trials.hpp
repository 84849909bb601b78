// The numerical problem at some values of a formula's parameters, which is what a formula must agree with.
#pragma once

#include "solve/formula.hpp"
#include "solve/territory.hpp"

namespace mech {

/// One numerical solution: the parameters, and the target there.
struct Sample {
    Assignment parameters;
    Number value;
    Assignment unknowns; ///< Those that have a value.

    [[nodiscard]] bool fits(const Expr& formula) const { return value_at(formula, parameters) == value; }
};

/// Every solution at one choice of the parameters.
struct Trial {
    ClosedForm::Status status = ClosedForm::Status::no_solution;
    Pins pins;
    std::vector<Sample> samples;   ///< Ascending.
    std::vector<Expr> binding;     ///< The margins that are zero at an extreme.
    std::vector<SymbolId> scales;  ///< Unknowns that the target was seen not to depend on.
    std::vector<SymbolId> assumed; ///< Those of them that nothing says are positive.

    [[nodiscard]] bool is_covered_by(const std::vector<Expr>& formulas) const;
};

class Trials {
public:
    Trials(const System& system, const FormulaRequest& request, const Territory& territory, Budget& budget);

    /// At the given values, and then nearby; or at values drawn for the parameters that have none. If there is no
    /// solution, the one trial that shows why.
    std::vector<Trial> at_home();
    /// With these values. Any parameter that they leave free is drawn.
    Trial at(Pins pins, std::uint32_t turn = 0);

    /// Some parameter has no value of its own.
    bool is_drawn = false;
    /// No equation ties a parameter to the others or to a value, so each may be set at will.
    bool is_independent = true;

private:
    [[nodiscard]] Pins pins_for(std::uint32_t turn) const;
    [[nodiscard]] Assignment drawn(std::uint32_t turn, const Assignment& start) const;
    bool pin_a_free_parameter(Solver& solver, Trial& trial, std::uint32_t turn);
    void take_samples(Solver& solver, Trial& trial) const;
    bool read(Solution& solution, const std::vector<Branch>& states, Trial& trial) const;

    const System& system_;
    const FormulaRequest& request_;
    const Territory& territory_;
    Budget& budget_;
    std::vector<Expr> asked_;
};

} // namespace mech
