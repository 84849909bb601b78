#include "elaborate/context.hpp"

#include "grammar/names.hpp"
#include "math/errors.hpp"
#include "math/rewrite.hpp"
#include "math/work.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech {
namespace {

constexpr std::size_t max_diagnostics = 200;
constexpr std::size_t steps_per_exception = 10'000;

} // namespace

Context::Context(const Library& standard, const Settings& overrides, Purpose aim, Discoveries& learnt,
                 std::size_t script_bytes)
    : library(standard), units(standard.units()), settings(overrides), purpose(aim),
      discoveries(learnt), out{{}, {}, {}, UnitStyle(units)}, system(out.system), inference(learnt.has_units),
      quota(script_bytes), mechanics{Results(system, learnt.spatial)} {
    out.structure.spatial = learnt.spatial;
    if (!learnt.has_units) {
        out.style.drop_units();
    }
}

void Context::report_exception(const Span& span, const Env& env) {
    try {
        throw;
    } catch (const Overworked&) {
        throw Abandoned{script_span(span, env)};
    } catch (const ScriptError& error) {
        report(error.diagnostic, env);
    } catch (const DomainError& error) {
        report({Code::domain, span, error.what()}, env);
    } catch (const LimitError& error) {
        report({Code::limit, span, error.what()}, env);
    } catch (const AlreadyReported&) {
        // One mistake gives one message.
    }
    Allowance::spend(steps_per_exception);
}

void Context::report(Diagnostic diagnostic, const Env& env) {
    if (!diagnostic.span.in_script() && env.instance != nullptr) {
        diagnostic.hints.insert(diagnostic.hints.begin(), fmt::format("this comes from `{}` in the model {}",
                                                                      diagnostic.span.quoted(), env.instance->kind()));
        diagnostic.span = script_span(diagnostic.span, env);
        diagnostic.marks.clear();
    }
    const auto same = [&](const Diagnostic& other) {
        return other.span == diagnostic.span && other.code == diagnostic.code;
    };
    if (std::none_of(out.diagnostics.begin(), out.diagnostics.end(), same)) {
        if (out.diagnostics.size() == max_diagnostics) {
            throw Exhausted{{Code::limit, diagnostic.span, "there are too many errors to go on"}};
        }
        out.diagnostics.push_back(std::move(diagnostic));
    }
}

Scalar Context::new_symbol(Symbol symbol, const Dim& dim) {
    const Flavour flavour = symbol.flavour;
    symbol.dimension = dim.known;
    const Expr value = system.add(std::move(symbol));
    if (!dim.is_known()) {
        open_dims.emplace(value.id(), dim);
    }
    return {value, dim, {flavour}};
}

Dim Context::dim_of(SymbolId id) const {
    const auto open = open_dims.find(id);
    return open != open_dims.end() ? open->second : Dim{system.symbols[id].dimension};
}

void Context::fix(const Expr& e) {
    for (std::vector<SymbolId> open = symbols_of(e); !open.empty();) {
        Symbol& symbol = system.symbols[open.back()];
        open.pop_back();
        if (!std::exchange(symbol.structural, true) && symbol.definition) {
            const std::vector<SymbolId> more = symbols_of(*symbol.definition);
            open.insert(open.end(), more.begin(), more.end());
        }
    }
}

Number Context::fixed_value(const Scalar& scalar, const Span& span, std::string_view what) {
    const auto value = system.constant(scalar.value);
    if (!value) {
        fail(Code::type, span, fmt::format("{} must be known before solving, and `{}` is not", what, span.quoted()),
             "define it with `:=`");
    }
    fix(scalar.value);
    return *value;
}

void Context::require(const Expr& condition, const Span& span, const std::string& complaint) {
    if (in_branch || condition.is_one()) {
        return;
    }
    const auto holds = system.constant(condition);
    if (holds && holds->is_zero() && !forgives_undefined) {
        fail(Code::domain, span, complaint);
    }
    if (!holds || keeps_met_conditions) {
        domain.push_back({condition, false, precondition(Law::domain, span, std::nullopt, complaint)});
    }
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates) {
    Allowance::spend(400 * candidates.size());
    const auto meant = nearest_name(word, candidates);
    return meant ? fmt::format("did you mean `{}`?", *meant) : "";
}

} // namespace mech
