#include "elaborate/inference.hpp"
#include "math/work.hpp"

#include <algorithm>

namespace mech {

constexpr std::size_t steps_per_variable = 15;

Dim Dim::raised(Exponent power) const {
    Allowance::spend(steps_per_variable * open.size());
    Dim result{known.raised(power), {}, any && !power.is_zero()};
    for (const auto& [variable, exponent] : open) {
        if (!power.is_zero()) {
            result.open.emplace_back(variable, exponent * power);
        }
    }
    return result;
}

Dim operator*(const Dim& a, const Dim& b) {
    Allowance::spend(steps_per_variable * (a.open.size() + b.open.size()));
    Dim result{a.known * b.known, a.open, a.any || b.any};
    for (const auto& [variable, exponent] : b.open) {
        const auto place = std::lower_bound(result.open.begin(), result.open.end(), variable,
                                            [](const auto& entry, std::uint32_t key) { return entry.first < key; });
        if (place == result.open.end() || place->first != variable) {
            result.open.emplace(place, variable, exponent);
        } else if ((place->second + exponent).is_zero()) {
            result.open.erase(place);
        } else {
            place->second = place->second + exponent;
        }
    }
    return result;
}

Dim Inference::fresh() {
    if (!has_units_) {
        return {};
    }
    solved_.emplace_back();
    return {{}, {{static_cast<std::uint32_t>(solved_.size() - 1), 1}}};
}

Dim Inference::resolve(Dim dim) const {
    if (!has_units_) {
        return {{}, {}, dim.any};
    }
    // A variable is always solved in terms of older ones, so working from the newest ends.
    for (std::size_t kept = 0; kept < dim.open.size();) {
        const auto entry = dim.open.end() - 1 - static_cast<std::ptrdiff_t>(kept);
        if (const auto& solution = solved_[entry->first]) {
            const Exponent exponent = entry->second;
            dim.open.erase(entry);
            dim = dim * solution->raised(exponent);
        } else {
            ++kept;
        }
    }
    return dim;
}

bool Inference::unify(const Dim& a, const Dim& b) {
    if (a.any || b.any || !has_units_) {
        return true;
    }
    if (a.open.empty() && b.open.empty()) {
        return a.known == b.known;
    }
    Dim ratio = resolve(a / b);
    if (ratio.open.empty()) {
        return ratio.known.is_plain();
    }
    const auto [variable, exponent] = ratio.open.back();
    ratio.open.pop_back();
    solved_[variable] = ratio.raised(Exponent(-1) / exponent);
    return true;
}

} // namespace mech
