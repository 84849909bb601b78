// The simplex method in doubles, for a program that is too large to pivot in 100 digits. It only proposes a basis.
#pragma once

#include "solve/simplex.hpp"

#include <memory>
#include <optional>

namespace mech {

struct Basis {
    /// The rows that are zero at a vertex, and as many unknowns, which they fix. The other unknowns are zero.
    std::vector<std::size_t> tight_rows;
    std::vector<std::size_t> unknowns;
    /// If the gain has no bound: the one of the tight rows to move away from.
    std::optional<std::size_t> released_row;
};

class BasisSearch {
public:
    BasisSearch(const LinearProgram<Number>& program, Budget& budget);
    ~BasisSearch();
    BasisSearch(const BasisSearch&) = delete;
    BasisSearch& operator=(const BasisSearch&) = delete;

    /// Nothing if the program seems infeasible, or the search loses its way.
    std::optional<Basis> start();
    /// From the true slack and price of each row at the last basis, some of them negative by too little for doubles to
    /// have seen. They are magnified, and the search goes on (Gleixner's iterative refinement).
    std::optional<Basis> resume(const std::vector<Number>& slacks, const std::vector<Number>& prices);

private:
    class Tableau;
    std::unique_ptr<Tableau> tableau_;
};

} // namespace mech
