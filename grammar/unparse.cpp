#include "grammar/unparse.hpp"

#include <array>
#include <fmt/format.h>

namespace mech {
namespace {

using namespace ast;

enum class Binding : std::uint8_t { choice, logic, comparison, range, sum, product, prefix, quantity, power, atom };

struct Written {
    std::string text;
    Binding binding;
};

Written write(const Expression& expression);

std::string within(const Expression& expression, Binding least) {
    const Written written = write(expression);
    return written.binding < least ? "(" + written.text + ")" : written.text;
}

std::string all(const std::vector<Expression>& expressions) {
    std::string text;
    for (const Expression& expression : expressions) {
        text += (text.empty() ? "" : ", ") + unparse(expression);
    }
    return text;
}

std::string_view sign_of(Operator op) {
    constexpr std::array signs{"+", "-", "*", "/", "=", "!=", "<", "<=", ">", ">=", "and", "or", "not ", "√"};
    return signs.at(static_cast<std::size_t>(op));
}

Written chain(const Chain& form, Binding own, Binding least) {
    std::string text = within(form.operands[0], least);
    for (std::size_t i = 0; i < form.operators.size(); ++i) {
        // a / b * c is (a / b) * c, which is not how everyone reads it.
        if (i > 0 && form.operators[i - 1] == Operator::divide) {
            text = fmt::format("({})", text);
        }
        text +=
            fmt::format(" {} {}", sign_of(form.operators[i]),
                        within(form.operands[i + 1], form.operators[i] == Operator::divide ? Binding::power : least));
    }
    return {text, own};
}

struct Writer {
    Written operator()(const NumberLiteral& e) const {
        if (!e.fraction) {
            return {e.digits, Binding::atom};
        }
        return {fmt::format("{}{}{}/{}", e.fraction->whole, e.fraction->whole.empty() ? "" : " + ", e.digits,
                            e.fraction->denominator),
                e.fraction->whole.empty() ? Binding::product : Binding::sum};
    }
    Written operator()(const Quantity& e) const {
        return {within(*e.value, Binding::atom) + " " + e.unit.span.quoted(), Binding::quantity};
    }
    Written operator()(const Name& e) const { return {e.name, Binding::atom}; }
    Written operator()(const Text& e) const { return {'"' + e.text + '"', Binding::atom}; }
    Written operator()(const Word& e) const { return {e.word, Binding::atom}; }
    Written operator()(const Prefix& e) const {
        if (e.op == Operator::root) {
            return {"sqrt(" + unparse(*e.operand) + ")", Binding::atom};
        }
        const bool is_quantity = e.operand->as<Quantity>() != nullptr;
        return {std::string(sign_of(e.op)) + within(*e.operand, is_quantity ? Binding::quantity : Binding::atom),
                e.op == Operator::negate ? Binding::logic : Binding::prefix};
    }
    Written operator()(const Sum& e) const { return chain(e, Binding::sum, Binding::product); }
    Written operator()(const Product& e) const { return chain(e, Binding::product, Binding::prefix); }
    Written operator()(const Comparison& e) const { return chain(e, Binding::comparison, Binding::range); }
    Written operator()(const Logic& e) const { return chain(e, Binding::logic, Binding::comparison); }
    Written operator()(const Power& e) const {
        return {within(*e.base, Binding::atom) + "^" + within(*e.exponent, Binding::atom), Binding::power};
    }
    Written operator()(const Call& e) const {
        std::string text;
        for (std::size_t i = 0; i < e.arguments.size(); ++i) {
            text += i > 0 ? ", " : "";
            text += i < e.unnamed() ? "" : e.labels[i - e.unnamed()].name + ": ";
            text += unparse(e.arguments[i]);
        }
        return {within(*e.callee, Binding::atom) + "(" + text + ")", Binding::atom};
    }
    Written operator()(const Index& e) const {
        return {within(*e.owner, Binding::atom) + "[" + all(e.indices) + "]", Binding::atom};
    }
    Written operator()(const Field& e) const { return {within(*e.owner, Binding::atom) + "." + e.name, Binding::atom}; }
    Written operator()(const Vector& e) const { return {"(" + all(e.components) + ")", Binding::atom}; }
    Written operator()(const List& e) const { return {"[" + all(e.items) + "]", Binding::atom}; }
    Written operator()(const Set& e) const { return {"{" + all(e.items) + "}", Binding::atom}; }
    Written operator()(const Range& e) const {
        return {within(*e.first, Binding::atom) + ".." + within(*e.last, Binding::atom), Binding::range};
    }
    Written operator()(const Comprehension& e) const {
        return {fmt::format("[{} for {} in {}{}]", unparse(*e.item), e.variable, within(*e.list, Binding::logic),
                            e.condition ? " if " + unparse(*e.condition) : ""),
                Binding::atom};
    }
    Written operator()(const Conditional& e) const {
        return {fmt::format("if {} then {} else {}", within(*e.condition, Binding::logic),
                            within(*e.then, Binding::logic), unparse(*e.otherwise)),
                Binding::choice};
    }
};

Written write(const Expression& expression) {
    return std::visit(Writer{}, expression.form);
}

} // namespace

std::string unparse(const Expression& expression) {
    return write(expression).text;
}

} // namespace mech
