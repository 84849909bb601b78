#include "worksheet/overrides.hpp"

#include "grammar/decode.hpp"
#include "grammar/names.hpp"
#include "report/messages.hpp"
#include "report/numbers.hpp"
#include "worksheet/run.hpp"

#include <fmt/format.h>

namespace mech {

Overrides::Overrides(const std::vector<std::string>& assignments) {
    for (const std::string& assignment : assignments) {
        std::string text = decode(assignment).text;
        if (const std::size_t sign = text.find('=');
            sign != std::string::npos && !text.substr(0, sign).ends_with(':')) {
            text.insert(sign, ":");
        }
        Parsed parsed = standard_library().parse_script(sources_.emplace_back("--set", std::move(text)));
        const ast::Statements& statements = parsed_.emplace_back(std::move(parsed.statements));
        const auto* definition = statements.size() == 1 ? statements[0].as<ast::Definition>() : nullptr;
        if (definition == nullptr) {
            throw UsageError(fmt::format("--set '{}': {}", assignment,
                                         parsed.diagnostics.empty() ? "write a name and its value, as in --set 'W=3 kN'"
                                                                    : parsed.diagnostics[0].message));
        }
        settings.values[canonical_name(definition->target.span.quoted())] = &definition->value;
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

void with_overrides(const Options& options, Result& result, const std::function<void(Overrides&)>& work) {
    if (options.digits < 1 || options.digits > most_digits) {
        throw UsageError(fmt::format("the number of digits must be from 1 to {}", most_digits));
    }
    constexpr double most_effort = 1e6;
    if (!(options.effort > 0 && options.effort <= most_effort)) {
        throw UsageError("the effort must be above 0, and at most 1000000");
    }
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
