// Work that an answer can do without, such as testing it further. It gets a share of the script's allowance, and when
// that runs out it is simply left unfinished. A request to stop still ends the whole run.
#pragma once

#include "math/errors.hpp"
#include "math/work.hpp"
#include "system/question.hpp"

namespace mech {

struct SideWork {
    bool is_done = false;
    std::int64_t steps = 0;
};

/// The script is not charged for it, so it can never cost an answer.
template <typename Work>
SideWork beside_allowance(double share, const Work& work) {
    const Allowance allowance(share * Allowance::effort(), Allowance::stop_flag());
    try {
        work();
        return {true, allowance.spent()};
    } catch (const Overworked&) {
    } catch (const Abandoned&) {
    } catch (const LimitError&) {
    }
    return {false, allowance.spent()};
}

/// The script is charged for it, as it must be for work that each question may ask for again.
/// Returns whether it came to its end.
template <typename Work>
bool within_share(double share, const Work& work) {
    const SideWork side = beside_allowance(share, work);
    Allowance::spend(static_cast<std::size_t>(side.steps));
    return side.is_done;
}

} // namespace mech
