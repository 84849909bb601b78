// Why a quantity is not determined: a typing slip, something left out, or too few equations.
#include "grammar/names.hpp"
#include "grammar/unicode.hpp"
#include "report/diagnosis.hpp"
#include "report/numbers.hpp"
#include "solve/scaling.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

constexpr std::size_t most_examined = 300;

/// The unknowns that move when the loose ones do, and the free ones among them.
std::pair<std::vector<SymbolId>, std::set<SymbolId>> moving_with(Solution& solution, const Branch& branch,
                                                                 const std::vector<SymbolId>& loose) {
    std::set<SymbolId> free(loose.begin(), loose.end());
    for (const Region& region : branch.regions) {
        if (!region.equations.empty() &&
            std::any_of(loose.begin(), loose.end(), [&](SymbolId id) { return region.witnesses[0].contains(id); })) {
            free.insert(region.unknowns.begin(), region.unknowns.end());
        }
    }
    std::vector<SymbolId> unknowns = solution.unknowns();
    unknowns.resize(std::min(unknowns.size(), most_examined));
    std::erase_if(unknowns, [&](SymbolId id) {
        const std::vector<SymbolId> drivers = symbols_of(solution.resolve(branch, Expr::symbol(id)));
        return free.contains(id) ||
               std::none_of(drivers.begin(), drivers.end(), [&](SymbolId driver) { return free.contains(driver); });
    });
    unknowns.insert(unknowns.end(), free.begin(), free.end());
    std::sort(unknowns.begin(), unknowns.end());
    return {unknowns, free};
}

/// The same, with the other free unknowns that those also move with.
std::pair<std::vector<SymbolId>, std::set<SymbolId>> coupled_with(Solution& solution, const Branch& branch,
                                                                  const std::vector<SymbolId>& loose) {
    for (std::set<SymbolId> free(loose.begin(), loose.end());;) {
        auto moving = moving_with(solution, branch, {free.begin(), free.end()});
        const std::size_t before = free.size();
        for (const SymbolId id : moving.first) {
            for (const SymbolId driver : symbols_of(solution.resolve(branch, Expr::symbol(id)))) {
                if (solution.is_free(branch, driver)) {
                    free.insert(driver);
                }
            }
        }
        if (free.size() == before) {
            return moving;
        }
    }
}

std::size_t equations_lacking(const Branch& branch, const std::set<SymbolId>& free) {
    std::size_t missing = free.size();
    for (const Region& region : branch.regions) {
        missing -= free.contains(region.unknowns[0]) ? std::min(missing - 1, region.equations.size()) : 0;
    }
    return missing;
}

/// The unit that a name after `*` or `/` was meant as: the `MPa` of `f / MPa`.
std::optional<std::string> unit_meant_by(const UnitTable& units, const Symbol& symbol) {
    const std::string_view before = symbol.span.source->text().substr(0, symbol.span.begin);
    const std::size_t sign = before.find_last_not_of(' ');
    if (sign == std::string_view::npos || (before[sign] != '*' && before[sign] != '/')) {
        return std::nullopt;
    }
    // A single letter is a variable, unless it stands as in `5/s`.
    const bool is_tight_divisor =
        before.size() > 1 && before.back() == '/' && is_digit(static_cast<unsigned char>(before[sign - 1]));
    if (symbol.name.size() == 1) {
        return is_tight_divisor && units.contains(symbol.name) ? std::optional(symbol.name) : std::nullopt;
    }
    // So are `Ts` and `Ft`, though they could be teraseconds and feet. In `2 N/MM` the unit before it tells.
    const std::string_view run = before.substr(0, sign);
    const std::size_t gap = run.find_last_of(' ');
    const bool follows_unit = gap != std::string_view::npos && gap > 0 &&
                              is_digit(static_cast<unsigned char>(run[gap - 1])) && units.contains(run.substr(gap + 1));
    const std::vector<std::string> usual = units.names();
    const auto same = std::find_if(usual.begin(), usual.end(), [&](const std::string& unit) {
        return unit == symbol.name || ((unit.size() > 2 || follows_unit) &&
                                       std::equal(unit.begin(), unit.end(), symbol.name.begin(), symbol.name.end(),
                                                  [](char a, char b) { return (a | ' ') == (b | ' '); }));
    });
    return same != usual.end() ? std::optional(*same) : std::nullopt;
}

/// A name that is no variable at all: a unit, the constant e, or the field of an element without that element.
std::string mistaken_name(const Narrator& narrator, const Symbol& symbol) {
    if (const auto unit = unit_meant_by(narrator.style.table(), symbol)) {
        return fmt::format("for the unit, write `(1 {})`: without a number before it, `{}` is a variable", *unit,
                           symbol.name);
    }
    if (symbol.name == "g" && narrator.style.choose(dimensions::acceleration(), Flavour::plain).text.empty()) {
        return "plain numbers do not say which units they are in, so state gravity: write `g := 9.81` or `g := 32.2`";
    }
    if (symbol.name == "e") {
        return "there is no constant `e`: write exp(1)";
    }
    const System& system = narrator.solver.system;
    const std::vector<Symbol>& all = system.symbols;
    Allowance::spend(20 * all.size());
    const auto result = std::find_if(all.begin(), all.end(), [&](const Symbol& other) {
        return other.field.owner && other.name == system.name_of(other.field.owner) + "." + symbol.name;
    });
    return result != all.end() && symbol.name.size() > 2 ? fmt::format("did you mean `{}`?", result->name) : "";
}

std::string likely_slip(const Narrator& narrator, std::vector<SymbolId> involved, std::vector<Mark>& marks) {
    const System& system = narrator.solver.system;
    std::vector<std::string> defined;
    std::vector<std::string> all;
    for (const Symbol& symbol : system.symbols) {
        if (symbol.role == Role::named && symbol.span.in_script()) {
            (symbol.definition ? defined : all).push_back(symbol.name);
        }
    }
    // Each is measured against every name.
    constexpr std::size_t most_pairs = 500'000;
    const std::size_t count = defined.size() + all.size() + 1;
    std::erase_if(involved, [&](SymbolId id) { return system.symbols[id].role != Role::named; });
    involved.resize(std::min({involved.size(), most_examined, 1 + most_pairs / count}));
    Allowance::spend(20 * system.symbols.size() + 300 * count * involved.size());
    for (const SymbolId id : involved) {
        const Symbol& symbol = system.symbols[id];
        if (std::string hint = symbol.span.in_script() ? mistaken_name(narrator, symbol) : ""; !hint.empty()) {
            marks.push_back({symbol.span, "this has no value"});
            return hint;
        }
    }
    for (const bool among_defined : {true, false}) {
        for (auto id = involved.rbegin(); id != involved.rend(); ++id) {
            const Symbol& symbol = system.symbols[*id];
            const auto meant =
                symbol.span.in_script() ? nearest_name(symbol.name, among_defined ? defined : all) : std::nullopt;
            // T_A and T_B are a family, not a slip.
            const std::size_t stem = symbol.name.find_last_of("_[.");
            const bool are_kin =
                meant && ((stem != std::string::npos && meant->starts_with(symbol.name.substr(0, stem + 1)) &&
                           symbol.name.size() - stem <= 3) ||
                          (symbol.name.back() != meant->back() && symbol.name.back() <= '9' && meant->back() <= '9'));
            if (meant && !are_kin) {
                marks.push_back({symbol.span, "this has no value"});
                return fmt::format("is `{}` a slip for `{}`?", symbol.name, *meant);
            }
        }
    }
    return "";
}

/// A symbolic weight that every force goes with, so that no range would help.
std::optional<SymbolId> scale_among(const Narrator& narrator, const Solution& solution,
                                    const std::vector<SymbolId>& involved) {
    for (const Relation* limit : solution.relations) {
        const auto id = Sizes::owns(*limit) ? kept_positive(narrator.solver.inliner(*limit)) : std::nullopt;
        if (id && std::binary_search(involved.begin(), involved.end(), *id) &&
            narrator.solver.sizes.is_scale(solution.relations, {*id})) {
            return id;
        }
    }
    return std::nullopt;
}

} // namespace

std::string public_name(const System& system, SymbolId id) {
    const Field& field = system.symbols[id].field;
    if (field.spec == nullptr || field.spec->known_as == nullptr) {
        return system.symbols[id].name;
    }
    return fmt::format("{}.{}", system.name_of(field.owner), field.spec->known_as->name);
}

Diagnostic explain_freedom(const Narrator& narrator, Solution& solution, const Branch& branch,
                           const std::vector<SymbolId>& loose, const std::string& name, const Span& at) {
    const System& system = narrator.solver.system;
    const auto is_result = [&](SymbolId id) { return system.symbols[id].role == Role::result; };
    std::vector<SymbolId> involved;
    std::set<SymbolId> free;
    std::tie(involved, free) = moving_with(solution, branch, loose);
    std::size_t whole_degree = 0;
    if (std::all_of(involved.begin(), involved.end(), is_result)) {
        // The torque of a built-in shaft needs one more equation, though the shaft has six restraints too many.
        std::vector<SymbolId> redundant = solution.unknowns();
        std::erase_if(redundant, [&](SymbolId id) { return !is_result(id) || !solution.is_free(branch, id); });
        if (const auto whole = moving_with(solution, branch, redundant);
            !redundant.empty() && std::all_of(whole.first.begin(), whole.first.end(), is_result)) {
            whole_degree = equations_lacking(branch, whole.second);
            // Only where every unknown was examined can a part be told from the whole.
            const bool is_all_seen = solution.unknowns().size() <= most_examined;
            std::tie(involved, free) = is_all_seen ? coupled_with(solution, branch, loose) : whole;
        }
    }
    for (const SymbolId id : involved) {
        if (const Symbol& symbol = system.symbols[id]; symbol.role == Role::omitted) {
            return {Code::underdetermined,
                    at,
                    fmt::format("`{}` depends on `{}`, which the script leaves out", name, symbol.name),
                    {symbol.remedy},
                    {{symbol.span, ""}}};
        }
    }
    const std::size_t missing = equations_lacking(branch, free);
    std::vector<std::string> names;
    names.reserve(involved.size());
    for (const SymbolId id : involved) {
        names.push_back("`" + public_name(system, id) + "`");
    }
    names = without_repeats(std::move(names));
    Diagnostic diagnostic{Code::underdetermined, at};
    const bool has_friction = std::any_of(solution.relations.begin(), solution.relations.end(), [](const Relation* r) {
        return r->origin.yielding && r->origin.yielding->coefficient;
    });
    const std::string shortfall = fmt::format("{} more equation{}", missing, missing == 1 ? "" : "s");
    if (std::all_of(involved.begin(), involved.end(), is_result)) {
        diagnostic.message = fmt::format("`{}` is statically indeterminate, to degree {}: equilibrium does not fix {}",
                                         name, missing, listed(names));
        diagnostic.hints.push_back(fmt::format("it needs {}, from deflections, or fewer restraints", shortfall));
        if (whole_degree > missing) {
            diagnostic.hints.push_back(fmt::format("the whole structure is indeterminate to degree {}", whole_degree));
        }
    } else if (involved.size() == 1 && names[0] == "`" + name + "`") {
        diagnostic.message = fmt::format("`{}` is not determined: no definition or equation gives it a value", name);
    } else {
        diagnostic.message = fmt::format("`{}` is not determined: {} need{} {}", name, listed(names),
                                         names.size() == 1 ? "s" : "", shortfall);
    }
    if (const std::string slip = likely_slip(narrator, involved, diagnostic.marks); !slip.empty()) {
        diagnostic.hints = {slip};
    } else if (const auto scale = scale_among(narrator, solution, involved)) {
        diagnostic.hints = {
            fmt::format("it goes with `{0}`: give that a value with `:=`, or ask for a formula with `in terms of {0}`",
                        system.symbols[*scale].name)};
    } else if (has_friction) {
        diagnostic.hints = {fmt::format("friction at rest allows a range, and slip is never assumed: ask `find range "
                                        "{0}`, `find min {0}` or `find max {0}`",
                                        name)};
    } else if (diagnostic.hints.empty()) {
        diagnostic.hints = {"give a value with `:=`, add an equation, or ask for a formula with `in terms of`"};
    }
    for (const Relation* relation : solution.relations) {
        const std::vector<SymbolId> ids =
            diagnostic.marks.size() < 4 && relation->is_equation && relation->origin.law == Law::stated
                ? symbols_of(narrator.solver.inliner(relation->expression))
                : std::vector<SymbolId>{};
        const Span& span = relation->origin.in_script();
        const bool is_marked = std::any_of(diagnostic.marks.begin(), diagnostic.marks.end(),
                                           [&](const Mark& mark) { return mark.span.line() == span.line(); });
        if (!is_marked && std::any_of(ids.begin(), ids.end(), [&](SymbolId id) {
                return std::binary_search(involved.begin(), involved.end(), id);
            })) {
            diagnostic.marks.push_back({span, ""});
        }
    }
    return diagnostic;
}

} // namespace mech
