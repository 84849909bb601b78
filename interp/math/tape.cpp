#include "math/tape.hpp"

#include "math/errors.hpp"
#include "math/evaluate.hpp"
#include "math/primitive.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mech {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

double truth(double operand, bool holds) {
    return std::isnan(operand) ? undefined : static_cast<double>(holds);
}

double function(Op op, double a, double b) {
    constexpr double full_turn = 2 * std::numbers::pi;
    switch (op) {
    case Op::power:
        return b == 2 ? a * a : std::pow(a, b);
    case Op::atan2:
        return std::atan2(a, b);
    case Op::abs:
        return std::abs(a);
    case Op::sign:
        return truth(a, a > 0) - truth(a, a < 0);
    case Op::floor:
        return std::floor(a);
    case Op::turn:
        return a - full_turn * std::floor(a / full_turn);
    case Op::min:
        return std::isnan(b) ? b : std::min(a, b);
    case Op::max:
        return std::isnan(b) ? b : std::max(a, b);
    case Op::positive:
        return truth(a, a > 0);
    case Op::non_negative:
        return truth(a, a >= 0);
    case Op::zero:
    case Op::negation:
        return truth(a, a == 0);
    case Op::all:
        return a == 1 ? b : a;
    case Op::any:
        return a == 0 ? b : a;
    default:
        const Primitive* primitive = primitive_of(op);
        return primitive != nullptr ? primitive->in_double(a) : undefined;
    }
}

/// Of the steps that are not leaves, whether `a` and `b` are the slots of all its operands.
bool has_plain_operands(Op op) {
    const OpCategory category = category_of(op);
    return category != OpCategory::conditional && category != OpCategory::binder && category != OpCategory::undefined;
}

} // namespace

Tape::Tape(const std::vector<Expr>& outputs, std::vector<SymbolId> inputs) : inputs_(std::move(inputs)) {
    Slots slots;
    for (Slot i = 0; i < inputs_.size(); ++i) {
        slots.emplace(Expr::symbol(inputs_[i]), push({Op::symbol, i}));
    }
    for (const Expr& output : outputs) {
        outputs_.push_back(record(output, slots));
    }
}

Tape::Slot Tape::push(Step step) {
    steps_.push_back(step);
    return static_cast<Slot>(steps_.size() - 1);
}

Tape::Slot Tape::record(const Expr& e, Slots& slots) {
    Allowance::spend(60);
    if (const auto found = slots.find(e); found != slots.end()) {
        return found->second;
    }
    Slot slot = 0;
    if (e.is_number() || e.is(Op::pi)) {
        const Number value = evaluate(e);
        slot = push({Op::number, static_cast<Slot>(constants_.size())});
        constants_.push_back(value.to_double());
        constant_bounds_.push_back(Interval::around(value));
    } else if (e.is_binder()) {
        slot = push({e.op(), static_cast<Slot>(binders_.size())});
        binders_.push_back(e);
    } else if (e.operands().empty()) {
        slot = push({Op::undefined});
    } else if (e.is(Op::conditional)) {
        slot = push({e.op(), record(e[0], slots), record(e[1], slots), record(e[2], slots)});
    } else {
        std::vector<Expr> operands = e.copy_of_operands();
        if ((e.is(Op::sum) && !e.value().is_zero()) || (e.is(Op::product) && !e.value().is_one())) {
            operands.emplace_back(e.value());
        }
        slot = record(operands[0], slots);
        if (operands.size() == 1) {
            slot = push({e.op(), slot, slot});
        }
        for (std::size_t i = 1; i < operands.size(); ++i) {
            slot = push({e.op(), slot, record(operands[i], slots)});
        }
    }
    slots.emplace(e, slot);
    return slot;
}

std::size_t Tape::cost() const {
    constexpr std::size_t binder_cost = 100'000;
    return steps_.size() + binder_cost * binders_.size();
}

double Tape::run_binder(const Expr& binder, std::span<const double> point) const {
    const auto value_of = [&](SymbolId id) {
        return Number::from_double(
            point[static_cast<std::size_t>(std::find(inputs_.begin(), inputs_.end(), id) - inputs_.begin())]);
    };
    try {
        return Evaluator(value_of, Care::rough)(binder).to_double();
    } catch (const DomainError&) {
        return undefined;
    } catch (const LimitError&) {
        return undefined;
    }
}

std::vector<double> Tape::run(std::span<const double> point) const {
    Allowance::spend(50 + 6 * steps_.size());
    std::vector<double> values(steps_.size());
    for (std::size_t i = 0; i < steps_.size(); ++i) {
        const Step& step = steps_[i];
        switch (step.op) {
        case Op::symbol:
            values[i] = point[step.a];
            break;
        case Op::number:
            values[i] = constants_[step.a];
            break;
        case Op::sum:
            values[i] = values[step.a] + values[step.b];
            break;
        case Op::product:
            values[i] = values[step.a] * values[step.b];
            break;
        case Op::conditional:
            values[i] = std::isnan(values[step.a]) ? undefined : values[values[step.a] != 0 ? step.b : step.c];
            break;
        case Op::integral:
        case Op::maximum:
        case Op::maximum_at:
            values[i] = run_binder(binders_[step.a], point);
            break;
        default:
            values[i] = function(step.op, values[step.a], values[step.b]);
        }
    }
    std::vector<double> results;
    results.reserve(outputs_.size());
    for (const Slot slot : outputs_) {
        results.push_back(values[slot]);
    }
    return results;
}

std::vector<Interval> Tape::enclose(std::span<const Interval> box) const {
    Allowance::spend(50 + 30 * steps_.size());
    std::vector<Interval> values(steps_.size());
    for (std::size_t i = 0; i < steps_.size(); ++i) {
        const Step& step = steps_[i];
        switch (step.op) {
        case Op::symbol:
            values[i] = box[step.a];
            break;
        case Op::number:
            values[i] = constant_bounds_[step.a];
            break;
        case Op::sum:
            values[i] = values[step.a] + values[step.b];
            break;
        case Op::product:
            values[i] = values[step.a] * values[step.b];
            break;
        case Op::power:
            values[i] = interval_power(values[step.a], values[step.b]);
            break;
        case Op::conditional:
            values[i] = interval_conditional(values[step.a], values[step.b], values[step.c]);
            break;
        case Op::integral:
        case Op::maximum:
        case Op::maximum_at:
            values[i] = {-infinity, infinity, true};
            break;
        case Op::undefined:
            values[i] = Interval::empty();
            break;
        default:
            values[i] = interval_function(step.op, values[step.a], values[step.b]);
        }
    }
    std::vector<Interval> results;
    results.reserve(outputs_.size());
    for (const Slot slot : outputs_) {
        results.push_back(values[slot]);
    }
    return results;
}

Series Tape::expand(const Interval& x, std::size_t order) const {
    std::vector<Series> values;
    values.reserve(steps_.size());
    for (const Step& step : steps_) {
        if (step.op == Op::symbol) {
            values.push_back({x, {1, 1}});
        } else if (step.op == Op::number) {
            values.push_back({constant_bounds_[step.a]});
        } else if (!has_plain_operands(step.op)) {
            values.emplace_back(order + 1, Interval{-infinity, infinity, true});
        } else {
            values.push_back(series_of(step.op, values[step.a], values[step.b], order));
        }
    }
    Series result = std::move(values[outputs_[0]]);
    result.resize(order + 1, {0, 0});
    return result;
}

} // namespace mech
