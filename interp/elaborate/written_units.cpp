#include "elaborate/written_units.hpp"

#include "elaborate/expressions.hpp"
#include "elaborate/operations.hpp"
#include "elaborate/turns.hpp"
#include "grammar/names.hpp"

#include <fmt/format.h>

namespace mech {
namespace {

bool is_variable(const Context& context, const Env& env, const std::string& name) {
    return env.local(name) != nullptr || context.scope.find(env.path_to(name)) != nullptr;
}

/// Not the `m` of `kNm^2`, `m2` or `kN.m`.
bool could_be_variable(const ast::UnitFactor& factor) {
    return factor.span.text() == factor.name && factor.span.source->text()[factor.span.begin - 1] != '.';
}

/// `9.81 ms^-2` is per square millisecond.
void warn_of_milliseconds(Context& context, const ast::UnitRun& run) {
    for (auto factor = run.factors.begin(); factor != run.factors.end(); ++factor) {
        const std::string_view after = run.span.source->text().substr(factor->span.end);
        const bool has_negative_power =
            after.starts_with("^-") || after.starts_with("^(-") || after.starts_with("^−") || after.starts_with("⁻");
        if (factor->name != "ms" || !has_negative_power) {
            continue;
        }
        std::vector<ast::UnitFactor> meant(run.factors.begin(), factor);
        meant.insert(meant.end(), {{"m"}, {"s", {}, factor->numerator}});
        meant.insert(meant.end(), factor + 1, run.factors.end());
        context.report({Code::ambiguous_unit,
                        run.span,
                        fmt::format("the `ms` of `{}` is read as milliseconds", run.span.quoted()),
                        {fmt::format("write `{}` for metres and seconds, or `[{}]` for milliseconds", spell(meant),
                                     spell(run.factors))}},
                       {});
    }
}

/// `kg/m*s` and `kg/m-s`
void warn_of_product_after_slash(Context& context, const ast::UnitRun& run) {
    const auto trailing =
        std::find_if(run.factors.begin(), run.factors.end(), std::mem_fn(&ast::UnitFactor::trails_divisor));
    if (trailing == run.factors.end()) {
        return;
    }
    std::vector<ast::UnitFactor> other = run.factors;
    for (ast::UnitFactor& factor : other) {
        factor.numerator *= factor.trails_divisor ? -1 : 1;
    }
    const bool reads_below = trailing->numerator < 0;
    context.report({Code::ambiguous_unit,
                    run.span,
                    fmt::format("`{}` is read as {}", run.span.quoted(), spell(run.factors)),
                    {fmt::format("write `{}` or `{}`, whichever is meant", spell(reads_below ? run.factors : other),
                                 spell(reads_below ? other : run.factors))}},
                   {});
}

/// Square brackets say that a unit is meant just as mech reads it.
void note_unit(Context& context, const Unit& unit, const ast::UnitRun& run) {
    context.unit_reading.has_met_unit = context.unit_reading.has_met_unit || !unit.dimension.is_plain();
    if (run.span.in_script()) {
        context.rates.shows_energy = context.rates.shows_energy || unit.flavour == Flavour::energy;
        if (!run.bracketed) {
            warn_of_milliseconds(context, run);
            warn_of_product_after_slash(context, run);
        }
    }
}

/// With the power of `Nm^2` on the newtons as well. Both halves of such a word have its span.
ast::UnitRun with_whole_powers(ast::UnitRun run) {
    for (std::size_t i = 1; i < run.factors.size(); ++i) {
        if (run.factors[i - 1].span == run.factors[i].span) {
            run.factors[i - 1].numerator = run.factors[i].numerator;
            run.factors[i - 1].denominator = run.factors[i].denominator;
        }
    }
    return run;
}

/// The dimension that the place of a quantity needs, if the quantity is all that stands there but for a sign.
std::optional<Dimension> wanted_at(const Context& context, const Span& span) {
    if (!context.unit_reading.expected) {
        return std::nullopt;
    }
    const auto& [place, dimension] = *context.unit_reading.expected;
    const bool is_whole = place.source == span.source && place.end == span.end && span.begin - place.begin <= 1;
    return is_whole ? std::optional(dimension) : std::nullopt;
}

/// A word after a number is a misspelt unit, or a factor without its `*`.
[[noreturn]] void refuse_stranger(const Context& context, const Env& env, const ast::Quantity& written,
                                  const std::optional<Dimension>& wanted) {
    const ast::UnitFactor& first = written.unit.factors[0];
    const std::string advice = context.units.advice(written.unit, first, wanted);
    const std::string product = fmt::format("mech does not multiply without a sign: for a product, write {} * {}",
                                            written.value->span.quoted(), first.name);
    Diagnostic refusal{Code::unknown_unit, first.span, fmt::format("`{}` is not a unit", first.name), {advice}};
    if (advice.empty() || first.name == "pi" || first.name == "π") {
        refusal.hints = {product};
    } else if (is_variable(context, env, first.name)) {
        refusal.hints.insert(wanted ? refusal.hints.end() : refusal.hints.begin(), product);
    } else if (first.name.size() == 1) {
        refusal.hints.push_back(product);
    }
    throw ScriptError(refusal);
}

/// A number, or arithmetic on numbers and pi.
bool is_bare_arithmetic(const ast::Expression& e) {
    const std::vector<const ast::Expression*> parts = ast::children_of(e);
    if (e.as<ast::Quantity>() != nullptr || parts.empty()) {
        return e.as<ast::NumberLiteral>() != nullptr ||
               (e.as<ast::Name>() != nullptr && e.as<ast::Name>()->name == "pi");
    }
    return std::all_of(parts.begin(), parts.end(),
                       [](const ast::Expression* part) { return is_bare_arithmetic(*part); });
}

} // namespace

const Unit& read_unit(Context& context, const ast::UnitRun& run, const std::optional<Dimension>& wanted) {
    auto known = context.unit_reading.known.find(run.span.text());
    if (known == context.unit_reading.known.end()) {
        known = context.unit_reading.known.emplace(run.span.text(), context.units.read(run, wanted)).first;
    }
    note_unit(context, known->second, run);
    if (run.span.in_script()) {
        context.out.style.note(known->second, run);
    }
    return known->second;
}

Unit read_shown_unit(Context& context, const ast::UnitRun& run, const std::optional<Dimension>& wanted) {
    Unit unit = context.units.read(run, wanted);
    if (wanted && unit.dimension != *wanted) {
        // After an arrow the dimension tells which is meant, so the square of a moment may be shown in `Nm^2` too.
        const Unit whole = context.units.read(with_whole_powers(run));
        unit = whole.dimension == *wanted ? whole : unit;
    }
    note_unit(context, unit, run);
    return unit;
}

Scalar in_unit(const Scalar& number, const Unit& unit, const ast::UnitRun& run, const UnitTable& units) {
    Scalar result = quantity(number.value * unit.factor, unit.dimension, unit.flavour);
    result.tone.turning = turning_of_unit(unit, run, units);
    return result;
}

Value evaluate_quantity(Context& context, const Env& env, const ast::Quantity& written, const Span& span) {
    const std::optional<Dimension> wanted = wanted_at(context, span);
    if (!context.unit_reading.known.contains(written.unit.span.text()) &&
        !context.units.contains(written.unit.factors[0].name)) {
        refuse_stranger(context, env, written, wanted);
    }
    if (written.unit.factors.size() > 1 && !written.unit.bracketed && span.in_script()) {
        context.unit_reading.runs.emplace_back(&written, env);
    }
    const Unit& unit = read_unit(context, written.unit, wanted);
    const Span& number = written.value->span;
    const std::function<Value(const Value&)> apply_to = [&](const Value& value) -> Value {
        if (const auto* list = value.as<List>()) {
            std::vector<Entry> entries;
            for (const Entry& entry : *list->entries) {
                entries.push_back({apply_to(entry.value), entry.present});
            }
            return make_list(std::move(entries));
        }
        const Value numeric = value.as<Vector>() != nullptr ? value : as_scalar(context, {value, number});
        return map_scalars(numeric, [&](const Scalar& part) {
            if (!context.inference.unify(part.dim, {})) {
                fail(Code::dimension, written.unit.span,
                     fmt::format("`{}` is {} already, so it cannot take a unit", number.quoted(),
                                 context.units.describe_one(context.inference.settle(part.dim))),
                     fmt::format("to multiply by a variable, write `* {0}`; to convert, write `find ... -> {0}`",
                                 unit.text));
            }
            watch_unit_of(context, {part, number}, unit, span);
            return in_unit(part, unit, written.unit, context.units);
        });
    };
    return apply_to(evaluate(context, env, *written.value));
}

void warn_of_unit_in_divisor(Context& context, const ast::Product& product, const std::vector<Argument>& factors) {
    for (std::size_t i = 1; i < factors.size() && factors[0].span.in_script(); ++i) {
        const auto* before = factors[i - 1].value.as<Scalar>();
        if (before == nullptr || before->tone.flavour != Flavour::plain ||
            !(before->dim.is_known() && before->dim.known.is_plain())) {
            return;
        }
        const ast::Expression& divisor = product.operands[i];
        const auto* written = divisor.as<ast::Quantity>();
        if (written == nullptr || product.operators[i - 1] != ast::Operator::divide) {
            continue;
        }
        const Span& number = written->value->span;
        const Span dividend = factors[0].span.through(factors[i - 1].span);
        const Unit& unit = context.unit_reading.known.at(written->unit.span.text());
        const bool is_bare = std::all_of(product.operands.begin(),
                                         product.operands.begin() + static_cast<std::ptrdiff_t>(i), is_bare_arithmetic);
        // With spaces, `1 / 200 mm` is a curvature and `2 * pi / 0.5 s` a rate.
        const bool is_rate = !unit.dimension.is_plain() && unit.dimension.is_power_of(BaseDimension::time);
        const bool looks_like_fraction =
            dividend.end + 1 == number.begin || (is_bare && !is_rate && dividend.text() != "1");
        const bool is_unbracketed =
            divisor.span.begin == number.begin && written->value->as<ast::NumberLiteral>() != nullptr;
        if (looks_like_fraction && is_unbracketed && number.text() != "1" &&
            !(unit.factor.is_one() && unit.dimension.is_plain())) {
            context.report({Code::ambiguous_unit,
                            dividend.through(divisor.span),
                            fmt::format("the unit belongs to `{}` alone, so this is per {}", number.text(), unit.text),
                            {fmt::format("write `({0}/{1}) {2}` for the unit of the whole, or `{0}/({1} {2})`",
                                         dividend.quoted(), number.text(), written->unit.span.quoted())}},
                           {});
        }
    }
}

void warn_of_ambiguous_units(Context& context) {
    std::set<const ast::Quantity*> seen;
    for (const auto& [written, env] : context.unit_reading.runs) {
        const ast::UnitRun& run = written->unit;
        if (!seen.insert(written).second) {
            continue;
        }
        const auto variable =
            std::find_if(run.factors.begin() + 1, run.factors.end(), [&, &where = env](const ast::UnitFactor& factor) {
                const std::string name = canonical_name(factor.name);
                return could_be_variable(factor) &&
                       (is_variable(context, where, name) || context.library.value(name) != nullptr);
            });
        if (variable == run.factors.end() || context.units.is_customary(run)) {
            continue;
        }
        const std::string_view text = run.span.text();
        const std::size_t cut = variable->span.begin - run.span.begin;
        const std::size_t sign =
            (variable - 1)->span.end - run.span.begin +
            text.substr((variable - 1)->span.end - run.span.begin).find_first_not_of("^0123456789");
        const std::string number = written->value->span.quoted();
        const std::string spaced =
            fmt::format("{} {} {} {}", number, text.substr(0, sign), text.substr(sign, cut - sign), text.substr(cut));
        context.report({Code::ambiguous_unit, variable->span,
                        fmt::format("`{}` is read as a unit here, but is also a variable: write `{}` for the variable, "
                                    "or `{} [{}]` for the unit",
                                    variable->name, spaced, number, text)},
                       env);
    }
}

} // namespace mech
