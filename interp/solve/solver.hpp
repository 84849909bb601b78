// The way into solve/. A question needs only the relations that are connected to it, so a fault in one part
// of a worksheet leaves the other parts their answers.
#pragma once

#include "solve/solution.hpp"

#include <set>

namespace mech {

class Solver {
public:
    /// `pins` gives some symbols other values.
    Solver(const System& problem, Budget& allowance, const Pins& pins = {});

    /// The relations that bear on some expressions, in the order stated.
    [[nodiscard]] Relations relations_for(const std::vector<Expr>& expressions) const;
    /// Whether a statement that was refused might have borne on them.
    [[nodiscard]] bool is_spoiled(const std::vector<Expr>& expressions) const;
    /// Solved once for each set of relations.
    Solution& solve(const Relations& relations);
    /// That of relations_for(), in a time that does not grow with their number once it is known.
    Solution& solution_for(const std::vector<Expr>& expressions);
    /// Relations without unknowns that do not hold exactly.
    [[nodiscard]] const Relations& false_statements() const { return false_statements_; }

    const System& system;
    Budget& budget;
    Inliner inliner;

private:
    using Groups = std::set<std::size_t>;

    /// What a symbol leads to through its definition, so that a question need not follow a long chain of them.
    struct Bearing {
        enum class Count : std::uint8_t { none, one, several };

        Count groups = Count::none;
        bool is_spoiled = false;
        std::uint32_t group = 0;

        void add(const Bearing& other);
    };

    void find_bearings();
    [[nodiscard]] Groups groups_for(const std::vector<Expr>& expressions) const;
    [[nodiscard]] Relations relations_of(const Groups& groups) const;

    Relations relations_;
    Relations false_statements_;
    std::vector<Block> groups_;
    std::vector<Bearing> bearings_;
    /// For each instance of a model that has a default, the groups of its relations.
    std::map<std::string_view, Groups> groups_by_subject_;
    FlatMap<SymbolId, std::size_t> group_of_;
    std::map<Relations, std::unique_ptr<Solution>> solutions_;
    std::map<Groups, Solution*> solutions_by_groups_;
};

} // namespace mech
