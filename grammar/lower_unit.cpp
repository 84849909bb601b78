// From a run of units, as books and catalogues spell it, to its factors.
#include "grammar/lower.hpp"
#include "grammar/unicode.hpp"

namespace mech::grammar {
namespace {

using ast::Operator;

void read_unit_power(const Branch& power, ast::UnitFactor& factor) {
    const std::string text = plain_digits(power.text());
    constexpr std::size_t longest = 7;
    const std::size_t mark = text.find_first_of("./");
    if (text.size() > longest ||
        (mark != std::string::npos && text[mark] == '/' && std::stoi(text.substr(mark + 1)) == 0)) {
        fail(Code::limit, power.span(), "this is no sensible power of a unit");
    }
    std::string whole = text.substr(0, mark);
    if (mark != std::string::npos && text[mark] == '/') {
        factor.denominator = std::stoi(text.substr(mark + 1));
    } else if (mark != std::string::npos) {
        whole += text.substr(mark + 1);
        factor.denominator = std::stoi("1" + std::string(text.size() - mark - 1, '0'));
    }
    factor.numerator *= std::stoi(whole);
}

/// Where the length starts in `kNm` or `Nmm`; 0 for any other name.
std::size_t start_of_arm(std::string_view name) {
    const std::size_t newton = name.find('N');
    if (newton == std::string_view::npos) {
        return 0;
    }
    const std::string_view arm = name.substr(newton + 1);
    return arm == "m" || arm == "mm" || arm == "cm" ? newton + 1 : 0;
}

void add_factor(const Branch& written, int sign, bool trails_divisor, std::vector<ast::UnitFactor>& factors) {
    const std::vector<Branch> pieces = written.children();
    ast::UnitFactor factor{std::string(pieces[0].text()), pieces[0].span(), sign, 1, trails_divisor};
    if (is_digit(static_cast<unsigned char>(factor.name.back())) && pieces.size() == 1 && pieces[0].names_unit()) {
        factor.numerator *= factor.name.back() - '0';
        factor.name.pop_back();
    } else if (pieces.size() > 1) {
        read_unit_power(pieces[1], factor);
    } else {
        factors.push_back(std::move(factor));
        return;
    }
    // The power of `kNm^2` and `Nmm^-2` is the length's alone. `rad*Nm^-1` is a compliance.
    const bool is_per_moment = !factors.empty() && factor.numerator == -sign && factor.denominator == 1;
    if (const std::size_t arm = start_of_arm(factor.name); arm > 0 && !is_per_moment && pieces[0].names_unit()) {
        factors.push_back({factor.name.substr(0, arm), factor.span, sign, 1, trails_divisor});
        factor.name.erase(0, arm);
    }
    factors.push_back(std::move(factor));
}

void add_unit_factors(const Branch& run, int outer_sign, bool outer_trails, std::vector<ast::UnitFactor>& factors) {
    int sign = outer_sign;
    bool has_divided = false;
    bool trails_divisor = outer_trails;
    for (const Branch& part : run.children()) {
        if (part.tag() == Tag::op) {
            const Operator op = part.text() == "." ? Operator::times : operator_of(part.text());
            has_divided = has_divided || op == Operator::divide;
            trails_divisor = has_divided && op != Operator::divide;
            // A hyphen makes one word of what it joins, so all of the `m-s` of `kg/m-s` divides.
            if (op != Operator::minus) {
                sign = op == Operator::divide ? -outer_sign : outer_sign;
            }
        } else if (part.tag() == Tag::unit_group) {
            add_unit_factors(part, sign, trails_divisor, factors);
        } else {
            add_factor(part, sign, trails_divisor, factors);
        }
    }
}

} // namespace

ast::UnitRun lower_unit(const Branch& run) {
    ast::UnitRun unit{run.span(), {}, run.tag() == Tag::bracketed_run};
    add_unit_factors(run, 1, false, unit.factors);
    return unit;
}

} // namespace mech::grammar
