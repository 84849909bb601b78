// Proofs from nothing but which way each relation goes with each unknown. Along a rope, one tension cannot be higher
// than at a known solution unless the next is too; and if all are higher, they no longer add up to the load.
#pragma once

#include "math/flat_map.hpp"
#include "solve/cone.hpp"

namespace mech {

/// What is known of how any other solution differs from a known one.
class Differences {
public:
    /// The known solution makes it zero, and so does every other.
    void add_equation(const Cone& cone);
    /// The known solution makes it zero, and none makes it negative.
    void add_tight_limit(const Cone& cone);

    /// Whether every solution has the known values of these. False may only mean that it is not proved.
    [[nodiscard]] bool fixes(const std::vector<SymbolId>& unknowns) const;
    /// Whether no solution has a greater gain. The proof may go by cases on the difference in `seed`.
    [[nodiscard]] bool is_greatest(const LinearForm& gain, SymbolId seed) const;

private:
    struct Term {
        std::size_t unknown = 0;
        int trend = 0; ///< 0 if it may be either.
    };
    /// The signs that a difference may have, as bits.
    using Signs = unsigned;

    void add_row(const Cone& cone, int way);
    /// False if the signs that are left contradict a row.
    bool narrow(std::vector<Signs>& signs) const;
    static bool narrow_by(const std::vector<Term>& row, std::vector<Signs>& signs);
    [[nodiscard]] bool rules_out(std::vector<Signs> signs, std::size_t unknown, Signs sign) const;

    FlatMap<SymbolId, std::size_t> place_of_;
    /// Each is a sum of differences, with unknown positive weights, that is not negative.
    std::vector<std::vector<Term>> rows_;
};

} // namespace mech
