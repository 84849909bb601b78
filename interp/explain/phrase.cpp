#include "explain/phrase.hpp"

#include "math/primitive.hpp"

namespace mech::explain {
namespace {

using namespace typeset;
using Binding = Phrase::Binding;

Math bound(const Phrase& phrase, Binding least) {
    return phrase.binding < least ? fence(phrase.math) : phrase.math;
}

/// The kind of what it starts with.
Math::Kind first_of(const Math& math) {
    return (math.kind == Math::Kind::row || math.kind == Math::Kind::scripts) && !math.parts.empty()
               ? first_of(math.parts[0])
               : math.kind;
}

Math spaced(const char* text) {
    return row({gap(), word(text), gap()});
}

/// One letter or number, or so many degrees: what `sin` may stand before without brackets.
bool is_simple(const Phrase& argument) {
    const Math& math = argument.math;
    const bool is_degrees = math.kind == Math::Kind::row && math.parts.size() == 2 && math.parts[1].text == "°";
    return is_degrees || (argument.binding == Binding::atom && first_of(math) != Math::Kind::word);
}

Phrase call_of_primitive(const Primitive& function, const Phrase& argument) {
    constexpr double widest_exponent = 9;
    const Math& inside = argument.math;
    const Math name = word(std::string(function.print == Print::by_alias ? function.alias : function.name));
    if (function.print == Print::radical) {
        return {root(inside, number(std::to_string(function.root_degree))), Binding::power};
    }
    if (function.print == Print::power_of_e && !is_tall(inside) && width_of(inside) < widest_exponent) {
        return {superscript(word("e"), inside), Binding::power};
    }
    if (function.print == Print::bare && is_simple(argument)) {
        return {row({name, sign(applied_to), inside}), Binding::function};
    }
    return applied(name, {argument});
}

} // namespace

Phrase quantity_phrase(std::string_view digits, std::string_view unit) {
    Math math = quantity(digits, unit);
    const Binding binding = math.kind == Math::Kind::number
                                ? Binding::atom
                                : (digits.starts_with('-') ? Binding::negative : Binding::quantity);
    return {std::move(math), binding};
}

Phrase negated(const Phrase& phrase) {
    return {row({sign(minus), bound(phrase, Binding::quantity)}), Binding::negative};
}

Phrase sum_of(const std::vector<std::pair<Phrase, bool>>& terms) {
    std::vector<Math> parts;
    for (const auto& [term, is_taken] : terms) {
        const bool leads = parts.empty() && !is_taken;
        parts.insert(parts.end(), {leads ? Math{} : sign(is_taken ? minus : "+"),
                                   bound(term, leads ? Binding::negative : Binding::quantity)});
    }
    return {row(std::move(parts)), Binding::sum};
}

Phrase product_of(const std::vector<Phrase>& factors) {
    if (factors.size() == 1) {
        return factors[0];
    }
    std::vector<Math> parts;
    for (std::size_t i = 0; i < factors.size(); ++i) {
        const Phrase& factor = factors[i];
        const Math::Kind first = first_of(factor.math);
        const Math& head = factor.math.kind == Math::Kind::row ? factor.math.parts[0] : factor.math;
        if (i == 1 && factors.size() == 2 && parts.back().kind == Math::Kind::number &&
            head.kind == Math::Kind::scripts && head.parts[0] == number("10")) {
            return {row({parts.back(), sign("×"), factor.math}), Binding::quantity};
        }
        // Side by side, 2 3 would be 23, 2 ½ a mixed number, and sin θ x the sine of a product.
        const bool runs_on = i > 0 && (first == Math::Kind::number ||
                                       (first == Math::Kind::fraction && parts.back().kind == Math::Kind::number));
        const bool swallows = factor.binding == Binding::function && i + 1 < factors.size() &&
                              factors[i + 1].binding != Binding::function;
        parts.insert(parts.end(), {i > 0 ? sign(times) : Math{},
                                   runs_on || swallows ? fence(factor.math) : bound(factor, Binding::product)});
    }
    const bool ends_open = factors.back().binding == Binding::function;
    return {row(std::move(parts)), ends_open ? Binding::function : Binding::product};
}

Phrase fraction_of(const Phrase& above, const Phrase& below) {
    return {fraction(above.math, below.math), Binding::fraction};
}

Phrase power_of(const Phrase& base, const Phrase& exponent) {
    const Math& up = exponent.math;
    if (up == fraction(number("1"), number("3"))) {
        return {root(base.math, number("3")), Binding::power};
    }
    const bool is_ratio = up.kind == Math::Kind::fraction && up.parts[0].kind == Math::Kind::number &&
                          up.parts[1].kind == Math::Kind::number;
    const bool has_prime = base.math.kind == Math::Kind::scripts && !base.math.parts[2].empty();
    return {superscript(has_prime || base.math == word("e") ? fence(base.math) : bound(base, Binding::atom),
                        is_ratio ? row({up.parts[0], sign("/"), up.parts[1]}) : up),
            Binding::power};
}

Phrase list_of(const std::vector<Phrase>& items, std::string_view open, std::string_view close) {
    std::vector<Math> parts;
    parts.reserve(items.size());
    for (const Phrase& item : items) {
        parts.push_back(item.math);
    }
    return {fence(joined(parts, sign(",")), open, close)};
}

Phrase applied(Math function, const std::vector<Phrase>& arguments) {
    return {row({std::move(function), sign(applied_to), list_of(arguments, "(", ")").math}), Binding::power};
}

Phrase call_of(Op function, const std::vector<Phrase>& arguments) {
    if (function == Op::integral && arguments.size() == 4) {
        return {row({superscript(subscript(sign("∫"), arguments[2].math), arguments[3].math),
                     bound(arguments[0], Binding::product), gap(), word("d"), arguments[1].math}),
                Binding::sum};
    }
    if (arguments.size() == 1) {
        const Math& inside = arguments[0].math;
        switch (function) {
        case Op::power:
            return {root(inside, Math{}), Binding::power};
        case Op::abs:
            return {fence(inside, "|", "|")};
        case Op::floor:
            return {fence(inside, "⌊", "⌋")};
        default:
            if (const Primitive* primitive = primitive_of(function)) {
                return call_of_primitive(*primitive, arguments[0]);
            }
        }
    }
    return applied(word(std::string(function_name(function))), arguments);
}

Phrase call_of(const std::string& function, const std::vector<Phrase>& arguments) {
    // An alias stays as it was written.
    if (const auto op = function_named(function)) {
        return call_of(*op, arguments);
    }
    if (function == "norm" && arguments.size() == 1) {
        return call_of(Op::abs, arguments);
    }
    return applied(word(function), arguments);
}

Phrase related(const Phrase& left, std::string_view which, const Phrase& right) {
    if (which == "and" || which == "or") {
        return {row({bound(left, Binding::relation), spaced(which == "or" ? "or" : "and"),
                     bound(right, Binding::relation)}),
                Binding::logic};
    }
    const std::string_view shown = which == "<=" ? "≤" : (which == ">=" ? "≥" : (which == "!=" ? "≠" : which));
    return {row({bound(left, Binding::relation), sign(shown), bound(right, Binding::sum)}), Binding::relation};
}

Phrase choice_of(const Phrase& condition, const Phrase& then, const Phrase& otherwise) {
    const Math cases{Math::Kind::grid,
                     "",
                     {{Math::Kind::row, "", {then.math, row({word("if"), gap(), condition.math})}},
                      {Math::Kind::row, "", {otherwise.math, word("otherwise")}}}};
    return {fence(cases, "{", ""), Binding::sum};
}

} // namespace mech::explain
