// The shadow of a large polyhedron on a few of its unknowns, by Fourier-Motzkin elimination of those that can go
// without adding to its limits. A rope over many rough posts is such a chain, on which the simplex would take cubic
// time.
#pragma once

#include "solve/linear.hpp"

namespace mech {

class Projection {
public:
    /// The simplex is quick with this many unknowns.
    static constexpr std::size_t few = 24;

    /// Each limit is at least zero. No fewer than `least` unknowns are left, among them those of `kept`.
    /// `unknowns` and `kept` ascend.
    Projection(std::vector<LinearForm> limits, const std::vector<SymbolId>& unknowns, const std::vector<SymbolId>& kept,
               Budget& budget, std::size_t least = few);

    [[nodiscard]] const std::vector<SymbolId>& unknowns() const { return unknowns_; }
    [[nodiscard]] std::vector<const LinearForm*> limits() const;

    /// Which of the first limits are zero wherever those of the shadow that have a price are.
    [[nodiscard]] std::vector<std::size_t> tight(const std::vector<Number>& prices) const;
    /// From a point inside the shadow, to one inside the polyhedron.
    [[nodiscard]] Coordinates lift(const std::vector<Number>& point) const;

private:
    struct Limit {
        LinearForm form;
        bool is_live = true;
        /// Of one that is a positive sum of two others.
        std::size_t below = 0;
        std::size_t above = 0;
    };

    void add(Limit limit);
    /// The live limits that hold the unknown, less the looser ones of those that hold it alone.
    std::vector<std::size_t> limits_on(SymbolId unknown);
    /// False if that would make the limits longer.
    bool try_to_eliminate(SymbolId unknown, Budget& budget);

    std::vector<Limit> limits_;
    std::size_t first_count_;
    std::vector<SymbolId> unknowns_;
    FlatMap<SymbolId, std::vector<std::size_t>> users_;
    /// In order, each with the limits that it had then.
    std::vector<std::pair<SymbolId, std::vector<std::size_t>>> eliminated_;
};

} // namespace mech
