// Every solution of a set of relations, checked against them as they were stated.
#pragma once

#include "solve/inliner.hpp"
#include "solve/reduce.hpp"

namespace mech {

using Relations = std::vector<const Relation*>;

/// An equation that misses by less than this share of its largest term is put down to rounded data.
constexpr double rounding_allowance = 1e-3;

struct Miss {
    const Relation* relation;
    double share;
};

/// What a quantity is on one branch.
struct Reading {
    std::optional<Number> value;
    /// Without a value: the free unknowns that it depends on; or, if there are none, why it is undefined.
    std::vector<SymbolId> loose;
    std::string undefined;
};

class Solution {
public:
    /// With an objective, the branches are split until it is smooth on each.
    Solution(const System& system, Inliner& inliner, Relations stated, Budget& budget,
             const std::optional<Expr>& objective = std::nullopt);
    Solution(const Solution&) = delete;
    Solution& operator=(const Solution&) = delete;

    /// An expression of the system, in terms of the unknowns that are free on a branch.
    [[nodiscard]] Expr resolve(const Branch& branch, const Expr& e);
    [[nodiscard]] Reading read(const Branch& branch, const Expr& e);
    /// The verified branches of a state that is derived from this problem.
    [[nodiscard]] std::vector<Branch> refine(State state);
    /// The worst miss on the branches, if rounded data had to be allowed.
    [[nodiscard]] std::optional<Miss> rounding();
    [[nodiscard]] std::vector<SymbolId> unknowns() const;
    [[nodiscard]] bool is_free(const Branch& branch, SymbolId id) const {
        return !outputs_.contains(id) && !branch.values.contains(id);
    }

    const Relations relations;
    std::vector<Branch> branches;
    /// The branches again with a periodic unknown one period on. They are not listed as solutions.
    std::vector<Branch> echoes;
    /// The relations that had to be solved, less those that only define something.
    State core;
    Effort effort;
    /// Positive unknowns that only set a scale. In `core` and the branches each is 1; resolve() puts them back.
    std::vector<SymbolId> scales;
    /// Why some relations that were left out of it have no value, if any were.
    std::string undefined_part;

private:
    void take_out_scales();
    void set_outputs_aside(const std::optional<Expr>& objective);
    [[nodiscard]] bool holds_on(const Branch& branch);
    [[nodiscard]] double share_missed(const Branch& branch, const Relation& relation);
    [[nodiscard]] Reading read_at_witnesses(const Branch& branch, const Expr& resolved) const;

    Inliner& inliner_;
    /// Unknowns that only one equation holds, such as a safety factor. They are worked out when asked for.
    FlatMap<SymbolId, Expr> outputs_;
    Inliner through_outputs_;
    /// Each unknown that goes with a scale, in terms of the scales and of what it is where they are 1.
    Values rescaled_;
    /// For each of `branches` that has been read, so that many questions share the work.
    std::map<const Branch*, Inliner> readers_;
};

} // namespace mech
