#include "solve/monotony.hpp"

#include <algorithm>
#include <limits>

namespace mech {
namespace {

constexpr unsigned lower = 1;
constexpr unsigned same = 2;
constexpr unsigned higher = 4;
constexpr unsigned any_sign = lower | same | higher;

/// The signs of a difference times a trend.
unsigned times(unsigned signs, int trend) {
    if (trend == 0) {
        return signs == same ? same : any_sign;
    }
    if (trend > 0) {
        return signs;
    }
    return (signs & same) | ((signs & lower) != 0 ? higher : 0) | ((signs & higher) != 0 ? lower : 0);
}

} // namespace

void Differences::add_equation(const Cone& cone) {
    add_row(cone, 1);
    add_row(cone, -1);
}

void Differences::add_tight_limit(const Cone& cone) {
    add_row(cone, 1);
}

void Differences::add_row(const Cone& cone, int way) {
    std::vector<Term>& row = rows_.emplace_back();
    for (const SymbolId id : cone.unknowns()) {
        row.push_back({place_of_.add(id, place_of_.size()), way * cone.trend_in(id)});
    }
}

bool Differences::narrow_by(const std::vector<Term>& row, std::vector<Signs>& signs) {
    Allowance::spend(10 + 10 * row.size());
    const auto signs_of = [&](const Term& term) { return times(signs[term.unknown], term.trend); };
    const auto may_rise = [&](const Term& term) { return (signs_of(term) & higher) != 0; };
    const auto rising = std::count_if(row.begin(), row.end(), may_rise);
    if (rising > 1) {
        return true;
    }
    const bool one_falls =
        std::any_of(row.begin(), row.end(), [&](const Term& term) { return signs_of(term) == lower; });
    // If only one term can rise, it has to make up for the others; if none can, none may fall.
    for (const Term& term : row) {
        if (term.trend != 0 && (rising == 0 || may_rise(term))) {
            signs[term.unknown] &= times(one_falls ? higher : same | higher, term.trend);
            if (signs[term.unknown] == 0) {
                return false;
            }
        }
    }
    return true;
}

bool Differences::narrow(std::vector<Signs>& signs) const {
    const auto allows = [&](const std::vector<Term>& row) { return narrow_by(row, signs); };
    for (std::vector<Signs> before; before != signs;) {
        before = signs;
        if (!std::all_of(rows_.begin(), rows_.end(), allows) || !std::all_of(rows_.rbegin(), rows_.rend(), allows)) {
            return false;
        }
    }
    return true;
}

bool Differences::rules_out(std::vector<Signs> signs, std::size_t unknown, Signs sign) const {
    return (signs[unknown] &= sign) == 0 || !narrow(signs);
}

bool Differences::fixes(const std::vector<SymbolId>& unknowns) const {
    std::vector<Signs> signs(place_of_.size(), any_sign);
    for (const SymbolId id : unknowns) {
        const std::size_t* place = place_of_.find(id);
        if (place != nullptr && signs[*place] == same) {
            continue;
        }
        if (place == nullptr || !rules_out(signs, *place, lower) || !rules_out(signs, *place, higher)) {
            return false;
        }
        signs[*place] = same;
        narrow(signs);
    }
    return true;
}

bool Differences::is_greatest(const LinearForm& gain, SymbolId seed) const {
    constexpr SymbolId gain_itself = std::numeric_limits<SymbolId>::max();
    Cone definition{gain};
    definition.rest.terms.emplace_back(gain_itself, -1);
    Differences all = *this;
    all.add_equation(definition);
    const std::size_t split = all.place_of_.add(seed, all.place_of_.size());
    std::vector<Signs> signs(all.place_of_.size(), any_sign);
    signs[*all.place_of_.find(gain_itself)] = higher;
    return all.rules_out(signs, split, lower) && all.rules_out(signs, split, same) &&
           all.rules_out(signs, split, higher);
}

} // namespace mech
