#include "worksheet/overrides.hpp"

#include "elaborate/own_names.hpp"
#include "grammar/decode.hpp"
#include "grammar/names.hpp"
#include "report/messages.hpp"
#include "report/numbers.hpp"
#include "worksheet/run.hpp"
#include "worksheet/spellings.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// Those whose names a definition of `name` sees: all, unless the name belongs to certain problems alone.
std::vector<const ast::Statement*> statements_round(std::string_view name, const Document& document) {
    const std::set<std::string_view> words{name};
    const auto lacks_name = [&](const ast::Statement* statement) { return OwnNames(words, {}, {statement}).empty(); };
    const auto is_problem = [](const ast::Statement* statement) { return statement->as<ast::Problem>() != nullptr; };
    std::vector<const ast::Statement*> all = document.all_statements();
    if (std::all_of(all.begin(), all.end(), [&](const ast::Statement* s) { return is_problem(s) || lacks_name(s); })) {
        std::erase_if(all, [&](const ast::Statement* s) { return is_problem(s) && lacks_name(s); });
    }
    return all;
}

} // namespace

Overrides::Overrides(const std::vector<std::string>& assignments) {
    for (const std::string& assignment : assignments) {
        std::string text = decode(assignment).text;
        if (const std::size_t sign = text.find('=');
            sign != std::string::npos && !text.substr(0, sign).ends_with(':')) {
            text.insert(sign, ":");
        }
        const Source& source = sources_.emplace_back("--set", std::move(text));
        Parsed parsed = standard_library().parse_script(source);
        const bool has_yielding_unit = parsed.has_yielding_unit;
        const std::string fault = parsed.diagnostics.empty() ? "write a name and its value, as in --set 'W=3 kN'"
                                                             : parsed.diagnostics[0].message;
        std::optional<std::string> path = adopt(std::move(parsed));
        if (!path && has_yielding_unit) {
            path = adopt(parse_without_yielding_units(standard_library(), source));
        }
        if (!path) {
            throw UsageError(fmt::format("--set '{}': {}", assignment, fault));
        }
        with_yielding_unit_.erase(*path);
        if (has_yielding_unit) {
            with_yielding_unit_[*path] = &source;
        }
    }
}

std::optional<std::string> Overrides::adopt(Parsed parsed) {
    const ast::Statements& statements = parsed_.emplace_back(std::move(parsed.statements));
    const auto* definition = statements.size() == 1 ? statements[0].as<ast::Definition>() : nullptr;
    if (definition == nullptr) {
        return std::nullopt;
    }
    std::string path = canonical_name(definition->target.span.quoted());
    settings.values[path] = &definition->value;
    return path;
}

void Overrides::read_for(const Document& document) {
    for (const auto& [path, source] : with_yielding_unit_) {
        adopt(document.has_yielded_all_units()
                  ? parse_without_yielding_units(standard_library(), *source)
                  : standard_library().parse_script(*source, statements_round(leading_name(path), document)));
    }
}

void Overrides::draw(const std::string& key, const std::string& value) {
    Parsed parsed = standard_library().parse_script(sources_.emplace_back("vary", "x := " + value));
    settings.values[key] =
        &std::get<ast::Definition>(parsed_.emplace_back(std::move(parsed.statements)).at(0).form).value;
    settings.is_variant = true;
}

void Overrides::require_all_used() const {
    for (const auto& entry : settings.values) {
        if (!used.contains(entry.first)) {
            throw UsageError(fmt::format("--set: the script has nothing called `{}`", entry.first));
        }
    }
}

void require_sound(const Options& options) {
    if (options.digits < 1 || options.digits > most_digits) {
        throw UsageError(fmt::format("the number of digits must be from 1 to {}", most_digits));
    }
    constexpr double most_effort = 1e6;
    if (!(options.effort > 0 && options.effort <= most_effort)) {
        throw UsageError("the effort must be above 0, and at most 1000000");
    }
}

void with_overrides(const Options& options, Result& result, const std::function<void(Overrides&)>& work) {
    require_sound(options);
    Overrides overrides(options.settings);
    try {
        work(overrides);
    } catch (const Interrupted&) {
        result.diagnostics.push_back(to_message({Code::limit, {}, "the run was interrupted"}));
    }
    if (result.succeeded()) {
        overrides.require_all_used();
    }
}

} // namespace mech
