// One state of a problem that its answers are read from: its only solution, one of its roots, or an extreme.
#pragma once

#include "explain/names.hpp"
#include "worksheet/examiner.hpp"

namespace mech::explain {

class Scenario {
public:
    /// With no solver, it knows only what is given.
    Scenario(const System& problem, Solver* solver) : system(&problem), solver_(solver) {}

    /// Nothing if it is not determined here.
    [[nodiscard]] std::optional<Number> value(const Expr& e) const;
    [[nodiscard]] std::optional<Number> value(SymbolId id) const;

    const System* system;
    /// Without them, a value is one that all solutions share.
    Solution* solution = nullptr;
    const Branch* branch = nullptr;

    std::vector<Item> items;
    Relations relations;
    /// For an extreme: its way, the limits that are reached, and what they mean.
    int way = 0;
    Relations binding;
    std::vector<LimitClause> governs;
    /// Which of several roots or states this is, from 1; or 0.
    std::size_t root = 0;
    /// The symbols that a formula is in terms of, where they have no values.
    std::vector<SymbolId> parameters;

private:
    [[nodiscard]] std::optional<Number> read(const Expr& e) const;

    Solver* solver_;
    mutable std::map<SymbolId, std::optional<Number>> values_;
    mutable std::set<Relations> unsolved_;
};

/// The scenarios behind the findings, which must outlive them. The first is that of the plain questions, and may
/// have no items. It adds to the findings what the working of a formula needs.
std::vector<Scenario> scenarios_of(const Elaborated& elaborated, Examiner& examiner, std::vector<Findings>& findings);

} // namespace mech::explain
