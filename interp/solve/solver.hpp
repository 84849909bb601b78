// The way into solve/. A question needs only the relations that are connected to it, so a fault in one part
// of a worksheet leaves the other parts their answers.
#pragma once

#include "solve/sizes.hpp"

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
    /// That of relations_for(), with the sizes that are not asked for positive. Where all sizes are known, it takes a
    /// time that does not grow with the number of relations once it is solved.
    Solution& solution_for(const std::vector<Expr>& expressions);
    /// The same with the loads and lengths positive too that only set a scale. Null if there are none, or no solution.
    Solution* solution_at_scale(const std::vector<Expr>& expressions);
    /// For an extreme of `objective`, with all of those positive as far as there is a solution.
    std::shared_ptr<Solution> optimisation(const Relations& relations, const Expr& objective);
    /// A number for each set of bodies that has no bearing on what was asked, and that no refused statement touches.
    [[nodiscard]] std::vector<std::size_t> structures_apart_from(const std::vector<Expr>& asked) const;
    /// That of one of those.
    Solution& solution_of(std::size_t structure);
    [[nodiscard]] bool has_open_sizes() const { return !groups_with_open_sizes_.empty(); }
    /// Relations without unknowns that do not hold exactly.
    [[nodiscard]] const Relations& false_statements() const { return false_statements_; }

    const System& system;
    Budget& budget;
    Inliner inliner;
    Sizes sizes;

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
    Solution& solution_as_stated(const Groups& groups);
    Solution& solution_with_sizes(const Groups& groups, const std::vector<Expr>& asked);
    Solution* solution_without_undefined(const Relations& relations);
    [[nodiscard]] Groups groups_for(const std::vector<Expr>& expressions) const;
    [[nodiscard]] Relations relations_of(const Groups& groups) const;

    Relations relations_;
    Relations false_statements_;
    std::vector<Block> groups_;
    std::vector<Bearing> bearings_;
    Groups groups_with_open_sizes_;
    /// For each instance of a model that has a default, the groups of its relations.
    std::map<PartRef, Groups> groups_by_subject_;
    FlatMap<SymbolId, std::size_t> group_of_;
    std::map<Relations, std::unique_ptr<Solution>> solutions_;
    std::map<Groups, Solution*> solutions_by_groups_;
};

} // namespace mech
