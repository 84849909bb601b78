#include "solve/linear.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <queue>

namespace mech {
namespace {

template <typename Form>
auto find_term(Form& form, SymbolId id) {
    const auto place = std::lower_bound(form.terms.begin(), form.terms.end(), id,
                                        [](const auto& term, SymbolId key) { return term.first < key; });
    return place != form.terms.end() && place->first == id ? place : form.terms.end();
}

void divide(LinearForm& form, const Number& divisor) {
    form.constant /= divisor;
    for (auto& term : form.terms) {
        term.second /= divisor;
    }
}

/// Adds a multiple of `other`, less the term that is known to cancel.
void add_but(LinearForm& form, const Number& factor, const LinearForm& other, std::optional<SymbolId> cancelled) {
    form.constant += factor * other.constant;
    if (form.constant.is_surely_zero()) {
        form.constant = {};
    }
    if (other.terms.size() == (cancelled ? 1 : 0)) {
        return;
    }
    std::vector<std::pair<SymbolId, Number>> merged;
    merged.reserve(form.terms.size() + other.terms.size());
    auto own = form.terms.begin();
    for (const auto& [id, coefficient] : other.terms) {
        if (id == cancelled) {
            continue;
        }
        for (; own != form.terms.end() && own->first < id; ++own) {
            merged.push_back(std::move(*own));
        }
        Number total =
            own != form.terms.end() && own->first == id ? (own++)->second + factor * coefficient : factor * coefficient;
        if (!total.is_zero()) {
            merged.emplace_back(id, std::move(total));
        }
    }
    std::move(own, form.terms.end(), std::back_inserter(merged));
    form.terms = std::move(merged);
}

/// The shortest equation goes first, and in it the rarest unknown: the method of joints, and little fill.
class Eliminator {
public:
    Eliminator(std::vector<LinearForm> equations, const std::function<bool(SymbolId)>& is_awkward, Budget& budget,
               History history)
        : rows_(std::move(equations)), is_awkward_(is_awkward), budget_(budget), done_(rows_.size()) {
        result_.history.resize(history == History::kept ? rows_.size() : 0);
        result_.solved.reserve(rows_.size());
        users_.reserve(rows_.size());
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            enqueue(row);
            for (const auto& term : rows_[row].terms) {
                users_.add(term.first).push_back(static_cast<std::uint32_t>(row));
            }
        }
    }

    Elimination run() {
        while (!queue_.empty()) {
            const auto shortest = queue_.begin();
            const std::size_t size = shortest->first;
            const std::size_t row = shortest->second.top();
            if (shortest->second.pop(); shortest->second.empty()) {
                queue_.erase(shortest);
            }
            if (done_[row] || size != rows_[row].terms.size()) {
                continue;
            }
            done_[row] = true;
            if (size > 0) {
                pivot_on(row);
            } else if (!rows_[row].constant.is_zero()) {
                result_.contradictions.push_back(row);
            }
        }
        substitute_back();
        return std::move(result_);
    }

private:
    void enqueue(std::size_t row) { queue_[rows_[row].terms.size()].push(static_cast<std::uint32_t>(row)); }

    void pivot_on(std::size_t row) {
        const LinearForm& source = rows_[row];
        const auto cost = [&](const auto& term) {
            return std::pair(is_awkward_(term.first), users_.find(term.first)->size());
        };
        // Of equals, the newest name goes: results are made after the names that the author thinks in.
        const SymbolId unknown =
            std::min_element(source.terms.rbegin(), source.terms.rend(), [&](const auto& a, const auto& b) {
                return cost(a) < cost(b);
            })->first;
        for (const std::uint32_t other : std::exchange(users_.add(unknown), {})) {
            LinearForm& target = rows_[other];
            if (done_[other] || find_term(target, unknown) == target.terms.end()) {
                continue;
            }
            for (const auto& gained : source.terms) {
                if (find_term(target, gained.first) == target.terms.end()) {
                    users_.add(gained.first).push_back(other);
                }
            }
            budget_.spend(source.terms.size() + target.terms.size() / 8);
            const Number factor = target.cancel(unknown, source);
            if (!result_.history.empty()) {
                result_.history[other].emplace_back(row, factor);
            }
            enqueue(other);
        }
        result_.pivot_order.push_back(row);
        result_.solved.emplace_back(unknown, LinearForm{});
    }

    void substitute_back() {
        FlatMap<SymbolId, const LinearForm*> known;
        known.reserve(result_.solved.size());
        for (std::size_t i = result_.solved.size(); i-- > 0;) {
            auto& [unknown, value] = result_.solved[i];
            const LinearForm row = std::move(rows_[result_.pivot_order[i]]);
            value.constant = row.constant;
            for (const auto& [other, coefficient] : row.terms) {
                if (other != unknown) {
                    if (const auto* found = known.find(other)) {
                        value.add(coefficient, **found);
                    } else {
                        value.add(coefficient, {{{other, 1}}, {}});
                    }
                    budget_.spend(1 + value.terms.size() / 4);
                }
            }
            divide(value, -row.coefficient(unknown));
            known.add(unknown, &value);
        }
    }

    std::vector<LinearForm> rows_;
    const std::function<bool(SymbolId)>& is_awkward_;
    Budget& budget_;
    std::vector<bool> done_;
    FlatMap<SymbolId, std::vector<std::uint32_t>> users_;
    /// The rows by their length, each with the first on top.
    std::map<std::size_t, std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>>> queue_;
    Elimination result_;
};

} // namespace

LinearForm LinearForm::of(const Expr& e) {
    if (e.is(Op::product) && !e[0].is(Op::symbol)) {
        return of(sum({e}));
    }
    LinearForm form{{}, e.is(Op::sum) || e.is_number() ? e.value() : Number()};
    const std::span<const Expr> terms = e.is(Op::sum) || e.is_number() ? e.operands() : std::span(&e, 1);
    form.terms.reserve(terms.size());
    for (const Expr& term : terms) {
        form.terms.emplace_back(term.factors()[0].id(), term.coefficient());
    }
    return form;
}

Expr LinearForm::expression() const {
    if (terms.empty()) {
        return constant;
    }
    std::vector<Expr> parts;
    parts.reserve(terms.size() + 1);
    parts.emplace_back(constant);
    for (const auto& [id, coefficient] : terms) {
        parts.push_back(Expr(coefficient) * Expr::symbol(id));
    }
    return sum(parts);
}

void LinearForm::add(const Number& factor, const LinearForm& other) {
    add_but(*this, factor, other, std::nullopt);
}

const Number& LinearForm::coefficient(SymbolId unknown) const {
    return find_term(*this, unknown)->second;
}

Number LinearForm::linear_part(const Coordinates& point) const {
    Number total;
    for (const auto& [id, slope] : terms) {
        total += slope * *point.find(id);
    }
    return total;
}

Number LinearForm::cancel(SymbolId unknown, const LinearForm& other) {
    const auto term = find_term(*this, unknown);
    Number factor = -term->second / other.coefficient(unknown);
    terms.erase(term);
    add_but(*this, factor, other, unknown);
    return factor;
}

bool LinearForm::solve_for(SymbolId unknown) {
    const auto term = find_term(*this, unknown);
    if (term == terms.end()) {
        return false;
    }
    const Number divisor = -term->second;
    terms.erase(term);
    divide(*this, divisor);
    return true;
}

std::vector<Number> Elimination::weights_of(std::size_t contradiction) const {
    std::vector<Number> weights(history.size());
    weights[contradiction] = 1;
    const auto pass_on = [&](std::size_t row) {
        for (const auto& [source, factor] : history[row]) {
            weights[source] += weights[row].is_zero() ? Number() : weights[row] * factor;
        }
    };
    pass_on(contradiction);
    std::for_each(pivot_order.rbegin(), pivot_order.rend(), pass_on);
    return weights;
}

Elimination eliminate(std::vector<LinearForm> equations, const std::function<bool(SymbolId)>& is_awkward,
                      Budget& budget, History history) {
    return Eliminator(std::move(equations), is_awkward, budget, history).run();
}

} // namespace mech
