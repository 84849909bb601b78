// Dimension inference. The dimension of an unknown starts as a variable, and every sum and equation is
// a linear equation in the exponents, solved as it is met.
#pragma once

#include "math/dimension.hpp"

#include <optional>
#include <vector>

namespace mech {

/// A dimension times powers of dimensions that are not known yet.
struct Dim {
    Dimension known;
    std::vector<std::pair<std::uint32_t, Exponent>> open; ///< By ascending variable.
    bool any = false;                                     ///< Of a literal zero, which fits everything.

    [[nodiscard]] bool is_known() const { return open.empty() && !any; }
    [[nodiscard]] Dim raised(Exponent power) const;
};

Dim operator*(const Dim& a, const Dim& b);
inline Dim operator/(const Dim& a, const Dim& b) {
    return a * b.raised(-1);
}

class Inference {
public:
    /// In a problem with no units, every dimension is that of a plain number.
    explicit Inference(bool has_units) : has_units_(has_units) {}

    Dim fresh();
    /// With everything put in that is known so far.
    [[nodiscard]] Dim resolve(Dim dim) const;
    /// Makes the two equal; false if they cannot be.
    bool unify(const Dim& a, const Dim& b);
    /// What nothing has pinned down is a plain number.
    [[nodiscard]] Dimension settle(const Dim& dim) const { return dim.any ? Dimension{} : resolve(dim).known; }
    /// Forgets what was learnt since the copy was made. Newer variables stay, unsolved.
    void go_back_to(const Inference& earlier) {
        const std::size_t count = solved_.size();
        solved_ = earlier.solved_;
        solved_.resize(count);
    }

private:
    std::vector<std::optional<Dim>> solved_;
    bool has_units_;
};

} // namespace mech
