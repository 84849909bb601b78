#include "solve/projection.hpp"

#include <algorithm>
#include <optional>
#include <set>

namespace mech {
namespace {

/// A limit on one unknown is free, since only the tightest two are kept.
std::size_t length_of(const LinearForm& form) {
    return form.terms.size() > 1 ? form.terms.size() : 0;
}

} // namespace

Projection::Projection(std::vector<LinearForm> limits, const std::vector<SymbolId>& unknowns,
                       const std::vector<SymbolId>& kept, Budget& budget, std::size_t least)
    : first_count_(limits.size()) {
    for (LinearForm& form : limits) {
        add({std::move(form)});
    }
    std::set<SymbolId> left(unknowns.begin(), unknowns.end());
    // No two neighbours go in one round. A chain then halves each time, and lift() halves its room only that often.
    for (std::set<SymbolId> round = left; !round.empty();) {
        std::set<SymbolId> touched;
        for (const SymbolId unknown : round) {
            if (left.size() > least && !touched.contains(unknown) &&
                !std::binary_search(kept.begin(), kept.end(), unknown) && try_to_eliminate(unknown, budget)) {
                left.erase(unknown);
                for (const std::size_t i : eliminated_.back().second) {
                    for (const auto& term : limits_[i].form.terms) {
                        touched.insert(term.first);
                    }
                }
                touched.erase(unknown);
            }
        }
        round = std::move(touched);
    }
    unknowns_.assign(left.begin(), left.end());
    for (std::size_t j = 0; j < unknowns_.size() && !eliminated_.empty(); ++j) {
        limits_on(unknowns_[j]);
    }
}

void Projection::add(Limit limit) {
    for (const auto& term : limit.form.terms) {
        users_.add(term.first).push_back(limits_.size());
    }
    limits_.push_back(std::move(limit));
}

std::vector<std::size_t> Projection::limits_on(SymbolId unknown) {
    const auto slack = [](const Limit& limit) { return limit.form.constant / abs(limit.form.terms[0].second); };
    std::vector<std::size_t>& users = users_.add(unknown);
    Allowance::spend(10 * users.size());
    for (const int side : {-1, 1}) {
        Limit* tightest = nullptr;
        for (const std::size_t i : users) {
            Limit* limit = &limits_[i];
            if (limit->is_live && limit->form.terms.size() == 1 && limit->form.terms[0].second.sign() == side) {
                if (tightest == nullptr || slack(*limit) < slack(*tightest)) {
                    std::swap(tightest, limit);
                }
                if (limit != nullptr) {
                    limit->is_live = false;
                }
            }
        }
    }
    std::erase_if(users, [&](std::size_t i) { return !limits_[i].is_live; });
    return users;
}

bool Projection::try_to_eliminate(SymbolId unknown, Budget& budget) {
    constexpr std::size_t most_limits = 8;
    std::vector<std::size_t> own = limits_on(unknown);
    if (own.size() > most_limits) {
        return false;
    }
    std::vector<Limit> sums;
    std::size_t length_before = 0;
    std::size_t length_after = 0;
    for (const std::size_t below : own) {
        length_before += length_of(limits_[below].form);
        for (const std::size_t above : own) {
            if (limits_[below].form.coefficient(unknown).sign() > 0 &&
                limits_[above].form.coefficient(unknown).sign() < 0) {
                LinearForm sum = limits_[below].form;
                sum.cancel(unknown, limits_[above].form);
                budget.spend(1 + sum.terms.size());
                length_after += length_of(sum);
                if (!sum.terms.empty() || sum.constant.sign() <= 0) {
                    sums.push_back({std::move(sum), true, below, above});
                }
            }
        }
    }
    if (length_after > length_before) {
        return false;
    }
    for (const std::size_t i : own) {
        limits_[i].is_live = false;
    }
    for (Limit& sum : sums) {
        add(std::move(sum));
    }
    eliminated_.emplace_back(unknown, std::move(own));
    return true;
}

std::vector<const LinearForm*> Projection::limits() const {
    std::vector<const LinearForm*> live;
    for (const Limit& limit : limits_) {
        if (limit.is_live) {
            live.push_back(&limit.form);
        }
    }
    return live;
}

std::vector<std::size_t> Projection::tight(const std::vector<Number>& prices) const {
    std::vector<bool> is_tight(limits_.size());
    auto price = prices.begin();
    for (std::size_t i = 0; i < limits_.size(); ++i) {
        is_tight[i] = limits_[i].is_live && !(price++)->is_zero();
    }
    for (std::size_t i = limits_.size(); i-- > first_count_;) {
        if (is_tight[i]) {
            is_tight[limits_[i].below] = true;
            is_tight[limits_[i].above] = true;
        }
    }
    std::vector<std::size_t> first;
    for (std::size_t i = 0; i < first_count_; ++i) {
        if (is_tight[i]) {
            first.push_back(i);
        }
    }
    return first;
}

Coordinates Projection::lift(const std::vector<Number>& point) const {
    Coordinates values;
    for (std::size_t j = 0; j < unknowns_.size(); ++j) {
        values.add(unknowns_[j], point[j]);
    }
    for (auto step = eliminated_.rbegin(); step != eliminated_.rend(); ++step) {
        const auto& [unknown, own] = *step;
        // Zero for now, so that a limit gives what the others make of it.
        Number& value = values.add(unknown);
        std::optional<Number> low;
        std::optional<Number> high;
        for (const std::size_t i : own) {
            const LinearForm& form = limits_[i].form;
            const Number& slope = form.coefficient(unknown);
            const Number wall = -(form.constant + form.linear_part(values)) / slope;
            std::optional<Number>& end = slope.sign() > 0 ? low : high;
            end = !end || (wall - *end).sign() == slope.sign() ? wall : *end;
        }
        const Number end = low.value_or(high.value_or(Number()));
        const Number beyond = end + (end.is_zero() ? Number(1) : abs(end)) * (low ? 1 : -1);
        value = low && high ? (*low + *high) / 2 : beyond;
    }
    return values;
}

} // namespace mech
