#pragma once

#include "math/errors.hpp"
#include "math/work.hpp"

namespace mech {

/// Does work that an answer can do without, such as testing it further, within a share of a script's allowance.
/// Returns whether it came to its end.
template <typename Work>
bool within_share(double share, const Work& work) {
    bool is_done = false;
    std::int64_t spent = 0;
    {
        const Allowance allowance(share * Allowance::effort());
        try {
            work();
            is_done = true;
        } catch (const Overworked&) {
        } catch (const LimitError&) {
        }
        spent = allowance.spent();
    }
    Allowance::spend(static_cast<std::size_t>(spent));
    return is_done;
}

} // namespace mech
