#include "elaborate/operations.hpp"
#include "elaborate/turns.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

using ast::Operator;

bool is_vector_like(const Value& value) {
    return value.as<Vector>() != nullptr || (value.as<Thing>() != nullptr && value.as<Thing>()->instance != nullptr &&
                                             value.as<Thing>()->instance->model == nullptr);
}

Scalar add_scalars(Context& context, const std::vector<Argument>& terms) {
    std::vector<Expr> values;
    Argument witness{as_scalar(context, terms[0]), terms[0].span};
    Flavour flavour = Flavour::plain;
    Turning turning;
    turning.is_count = true;
    for (const Argument& term : terms) {
        const Scalar scalar = as_scalar(context, term);
        agree(context, witness, term, "be added to");
        watch_pair(context, witness, term, false);
        if (witness.value.as<Scalar>()->dim.any) {
            witness = term;
        }
        values.push_back(scalar.value);
        flavour = flavour == Flavour::plain ? scalar.tone.flavour : flavour;
        turning.is_count = turning.is_count && scalar.tone.turning.is_count && scalar.tone.turning.pi_power == 0;
        turning.in_degrees = turning.in_degrees || scalar.tone.turning.in_degrees;
    }
    turning.cycles = witness.value.as<Scalar>()->tone.turning.cycles;
    return {sum(values),
            witness.value.as<Scalar>()->dim,
            {flavour == Flavour::share ? Flavour::plain : flavour, 0, false, turning}};
}

/// Whether a product is still an angle, a rate of turning or an energy, like one of its factors.
class ToneOfProduct {
public:
    void add(const Scalar& factor, int exponent, bool is_plain_name) {
        const Flavour flavour = factor.tone.flavour;
        pi_power_ += exponent * factor.tone.pi_power;
        has_plain_name_ = has_plain_name_ || is_plain_name;
        if (flavour != Flavour::plain) {
            count_ += exponent;
            flavour_ = exponent > 0 ? flavour : flavour_;
            has_speed_ = has_speed_ || (flavour == Flavour::turns && exponent > 0 &&
                                        !(factor.dim.is_known() && factor.dim.known.is_plain()));
        }
    }

    [[nodiscard]] Tone result(const Dimension& dimension, const Turning& turning) const {
        const bool is_of_time = dimension.is_power_of(BaseDimension::time);
        // mu * beta is no angle, though 2 * beta is.
        const bool fits = flavour_ == Flavour::energy ? dimension == dimensions::moment()
                                                      : is_of_time && !(dimension.is_plain() && has_plain_name_);
        const bool keeps =
            count_ == 1 && pi_power_ == 0 && fits && flavour_ != Flavour::share && !turning.is_degree_count;
        return {keeps ? flavour_ : Flavour::plain, has_speed_ ? 0 : pi_power_, false, turning};
    }

private:
    Flavour flavour_ = Flavour::plain;
    int count_ = 0;
    int pi_power_ = 0;
    bool has_speed_ = false;
    bool has_plain_name_ = false;
};

void require_real_power(Context& context, const Scalar& base, const Argument& written,
                        const std::optional<Number>& exponent, const Span& span) {
    const std::string name = written.span.quoted();
    if (!exponent) {
        return;
    }
    if (!exponent->to_integer() && !exponent->is_integer()) {
        const bool is_square_root = *exponent == Number::ratio(1, 2);
        context.require(is_non_negative(base.value), span,
                        fmt::format("`{}` is negative, so it has no real {}", name,
                                    is_square_root ? "square root" : "fractional power (for a cube root, use cbrt)"));
    }
    if (exponent->sign() < 0) {
        context.require(negation(equals_zero(base.value)), span, fmt::format("division by zero: `{}` is 0", name));
    }
}

} // namespace

Value map_scalars(const Value& value, const std::function<Scalar(const Scalar&)>& change) {
    if (const auto* scalar = value.as<Scalar>()) {
        return change(*scalar);
    }
    if (const auto* vector = value.as<Vector>()) {
        Vector result = *vector;
        std::transform(result.parts.begin(), result.parts.end(), result.parts.begin(), change);
        return result;
    }
    if (const auto* list = value.as<List>()) {
        std::vector<Entry> entries;
        for (const Entry& entry : *list->entries) {
            entries.push_back({map_scalars(entry.value, change), entry.present});
        }
        return make_list(std::move(entries));
    }
    return value;
}

Value scale(const Value& value, const Scalar& factor) {
    return map_scalars(value, [&](const Scalar& part) {
        return Scalar{part.value * factor.value, part.dim * factor.dim, part.tone};
    });
}

Value negate(Context& context, const Argument& argument) {
    if (const auto* word = argument.value.as<Word>()) {
        constexpr std::array<std::string_view, 6> opposites{"up", "down", "left", "right", "cw", "ccw"};
        if (const auto* found = std::find(opposites.begin(), opposites.end(), word->word); found != opposites.end()) {
            return Word{std::string(opposites.at(static_cast<std::size_t>(found - opposites.begin()) ^ 1U))};
        }
    }
    return scale(is_vector_like(argument.value) ? Value(as_vector(context, argument)) : as_scalar(context, argument),
                 quantity(-1));
}

Value add(Context& context, const std::vector<Argument>& terms) {
    const auto first_vector =
        std::find_if(terms.begin(), terms.end(), [](const Argument& term) { return is_vector_like(term.value); });
    if (first_vector == terms.end()) {
        return add_scalars(context, terms);
    }
    const std::size_t size = as_vector(context, *first_vector).parts.size();
    Vector total = as_vector(context, terms[0], size);
    for (std::size_t i = 1; i < terms.size(); ++i) {
        Vector next = as_vector(context, terms[i], size);
        match_sizes(total, next);
        const Dim dim = agree(context, {total, terms[0].span}, {next, terms[i].span}, "be added to");
        for (std::size_t k = 0; k < total.parts.size(); ++k) {
            total.parts[k] = {total.parts[k].value + next.parts[k].value, dim};
        }
    }
    return total;
}

Value multiply(Context& context, const std::vector<Argument>& factors, const std::vector<Operator>& operators,
               const Span& span) {
    std::optional<Vector> vector;
    std::vector<Expr> values;
    Dim dim;
    ToneOfProduct tone;
    std::vector<Factor> scalars;
    scalars.reserve(factors.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
        const bool divides = i > 0 && operators[i - 1] == Operator::divide;
        if (is_vector_like(factors[i].value) && !divides) {
            if (vector) {
                fail(Code::type, span, "two vectors cannot be multiplied with `*`", "use dot(a, b) or cross(a, b)");
            }
            vector = as_vector(context, factors[i]);
            continue;
        }
        const Scalar factor = as_scalar(context, factors[i]);
        if (divides) {
            require_real_power(context, factor, factors[i], Number(-1), factors[i].span);
        }
        values.push_back(divides ? power(factor.value, -1) : factor.value);
        // Resolved, or the powers of what has turned out to be a plain number would pile up along a chain.
        const Dim own = context.inference.resolve(factor.dim);
        dim = divides ? dim / own : dim * own;
        tone.add(factor, divides ? -1 : 1,
                 factor.tone.flavour == Flavour::plain && factor.value.has_symbols() &&
                     context.inference.settle(own).is_plain());
        scalars.push_back({factor, factors[i].span, divides ? -1 : 1});
    }
    const Scalar total{product(values), dim,
                       tone.result(context.inference.settle(dim), turning_of_product(context, scalars, dim, span))};
    return vector ? scale(*vector, total) : total;
}

Scalar raise(Context& context, const Argument& base, const Argument& exponent, const Span& span) {
    const Scalar x = as_scalar(context, base);
    const Scalar n = as_quantity(context, exponent, {}, "an exponent");
    const std::optional<Number> known = context.system.constant(n.value);
    require_real_power(context, x, base, known, span);
    const Dim dim = context.inference.resolve(x.dim);
    const Tone tone{Flavour::plain, 0, false, turning_of_power(context, {x, base.span}, known)};
    if (dim.is_known() && dim.known.is_plain()) {
        return {power(x.value, n.value), {}, tone};
    }
    constexpr std::int64_t finest = 10000;
    const auto fraction = known ? nearby_fraction(*known, finest) : std::nullopt;
    const auto top = fraction ? fraction->numerator().to_integer() : std::nullopt;
    if (!top || std::abs(*top) > finest) {
        return {
            power(as_quantity(context, base, {}, "the base of a power that is not a known fraction").value, n.value),
            {},
            tone};
    }
    if (!dim.known.is_plain()) {
        context.fix(n.value);
    }
    return {power(x.value, n.value), dim.raised({*top, fraction->denominator().to_integer().value_or(1)}), tone};
}

std::vector<std::pair<Expr, Expr>> paired(Context& context, const Argument& left, const Argument& right, Operator op) {
    const bool is_equality = op == Operator::equal || op == Operator::unequal;
    std::vector<std::pair<Expr, Expr>> pairs;
    if (is_equality && (is_vector_like(left.value) || is_vector_like(right.value))) {
        const std::size_t size = as_vector(context, is_vector_like(left.value) ? left : right).parts.size();
        Vector a = as_vector(context, left, size);
        Vector b = as_vector(context, right, size);
        match_sizes(a, b);
        agree(context, {a, left.span}, {b, right.span}, "equal");
        for (std::size_t i = 0; i < a.parts.size(); ++i) {
            pairs.emplace_back(a.parts[i].value, b.parts[i].value);
        }
    } else if (is_equality && left.value.as<List>() != nullptr && right.value.as<List>() != nullptr) {
        const std::vector<Value> a = as_fixed_list(context, left);
        const std::vector<Value> b = as_fixed_list(context, right);
        if (a.size() != b.size()) {
            fail(Code::type, left.span, fmt::format("a list of {} cannot equal a list of {}", a.size(), b.size()));
        }
        for (std::size_t i = 0; i < a.size(); ++i) {
            const auto more = paired(context, {a[i], left.span}, {b[i], right.span}, op);
            pairs.insert(pairs.end(), more.begin(), more.end());
        }
    } else if (is_equality && left.value.as<Word>() != nullptr && right.value.as<Word>() != nullptr) {
        pairs.emplace_back(left.value.as<Word>()->word == right.value.as<Word>()->word ? 0 : 1, 0);
    } else if (is_equality && left.value.index() == right.value.index() &&
               (left.value.as<Text>() != nullptr || left.value.as<Truth>() != nullptr)) {
        pairs.emplace_back(leaves_of(left.value)[0], leaves_of(right.value)[0]);
    } else {
        if (op == Operator::equal && left.value.as<Scalar>() != nullptr && right.value.as<Scalar>() == nullptr &&
            left.value.as<Scalar>()->value.is(Op::symbol)) {
            fail(Code::type, left.span,
                 fmt::format("an equation cannot make `{}` {}", left.span.quoted(), kind_of(right.value)),
                 "define it with `:=`");
        }
        const Scalar a = as_scalar(context, left);
        const Scalar b = as_scalar(context, right);
        agree(context, left, right, is_equality ? "equal" : "be compared with");
        watch_pair(context, left, right, op == Operator::equal);
        learn_flavour(context, a.value, b.tone.flavour);
        learn_flavour(context, b.value, a.tone.flavour);
        pairs.emplace_back(a.value, b.value);
    }
    return pairs;
}

Expr compare(Context& context, const Argument& left, const Argument& right, Operator op) {
    std::vector<Expr> parts;
    for (const auto& [a, b] : paired(context, left, right, op)) {
        const Expr excess = op == Operator::less || op == Operator::less_equal ? b - a : a - b;
        if (op == Operator::equal || op == Operator::unequal) {
            parts.push_back(equals_zero(excess));
        } else {
            parts.push_back(op == Operator::less || op == Operator::greater ? is_positive(excess)
                                                                            : is_non_negative(excess));
        }
    }
    const Expr all = apply(Op::all, std::move(parts));
    return op == Operator::unequal ? negation(all) : all;
}

Value select(Context& context, const Expr& condition, const Argument& then, const Argument& otherwise) {
    if (is_vector_like(then.value) && is_vector_like(otherwise.value)) {
        Vector a = as_vector(context, then);
        Vector b = as_vector(context, otherwise);
        match_sizes(a, b);
        for (std::size_t i = 0; i < a.parts.size(); ++i) {
            a.parts[i] =
                *select(context, condition, {a.parts[i], then.span}, {b.parts[i], otherwise.span}).as<Scalar>();
        }
        return a;
    }
    if (then.value.index() == otherwise.value.index()) {
        if (const auto* a = then.value.as<Scalar>()) {
            const Scalar& b = *otherwise.value.as<Scalar>();
            return Scalar{conditional(condition, a->value, b.value),
                          agree(context, then, otherwise, "be the alternative to"),
                          {std::max(a->tone.flavour, b.tone.flavour)}};
        }
        if (then.value.as<Truth>() != nullptr || then.value.as<Text>() != nullptr) {
            const Expr either = conditional(condition, leaves_of(then.value)[0], leaves_of(otherwise.value)[0]);
            return then.value.as<Truth>() != nullptr ? Value(Truth{either}) : Text{either};
        }
        if (const auto* a = then.value.as<List>()) {
            std::vector<Entry> entries;
            for (const auto& [list, holds] :
                 {std::pair(a, condition), std::pair(otherwise.value.as<List>(), negation(condition))}) {
                for (const Entry& entry : *list->entries) {
                    entries.push_back({entry.value, apply(Op::all, {holds, entry.present})});
                }
            }
            return make_list(std::move(entries));
        }
        const auto* a = then.value.as<Record>();
        const auto same_name = [](const auto& x, const auto& y) { return x.first == y.first; };
        if (const auto* b = otherwise.value.as<Record>();
            a != nullptr &&
            std::equal(a->fields->begin(), a->fields->end(), b->fields->begin(), b->fields->end(), same_name)) {
            auto fields = *a->fields;
            for (std::size_t i = 0; i < fields.size(); ++i) {
                fields[i].second =
                    select(context, condition, {fields[i].second, then.span}, {(*b->fields)[i].second, otherwise.span});
            }
            return Record{std::make_shared<const decltype(fields)>(std::move(fields))};
        }
    }
    if (const auto known = context.system.constant(condition)) {
        context.fix(condition);
        return known->is_zero() ? otherwise.value : then.value;
    }
    fail(Code::type, then.span,
         fmt::format("a choice between {} and {} cannot wait for an unknown", kind_of(then.value),
                     kind_of(otherwise.value)),
         "put each alternative in a `case`");
}

Value undefined_like(const Value& value, const std::string& reason) {
    const Expr nothing = Expr::undefined(reason);
    if (value.as<Truth>() != nullptr || value.as<Text>() != nullptr) {
        return value.as<Truth>() != nullptr ? Value(Truth{nothing}) : Text{nothing};
    }
    if (const auto* record = value.as<Record>()) {
        auto fields = *record->fields;
        for (auto& field : fields) {
            field.second = undefined_like(field.second, reason);
        }
        return Record{std::make_shared<const decltype(fields)>(std::move(fields))};
    }
    return map_scalars(value, [&](const Scalar& part) { return Scalar{nothing, part.dim}; });
}

} // namespace mech
