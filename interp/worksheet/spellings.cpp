#include "worksheet/spellings.hpp"

#include "math/errors.hpp"
#include "worksheet/run.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace mech {
namespace {

/// Most scripts mean the units, so the search for the value of a word is kept short.
constexpr double share_of_effort = 0.2;

void add_yielding_units(const UnitTable& units, const ast::Expression& expression, std::vector<Span>& found) {
    if (const auto* quantity = expression.as<ast::Quantity>(); quantity != nullptr && !quantity->unit.bracketed) {
        for (const ast::UnitFactor& factor : quantity->unit.factors) {
            if (factor.span.begin > quantity->unit.span.begin && units.yields(factor.span.text())) {
                found.push_back(factor.span);
            }
        }
    }
    for (const ast::Expression* child : ast::children_of(expression)) {
        add_yielding_units(units, *child, found);
    }
}

void add_yielding_units(const UnitTable& units, const ast::Statement& statement, std::vector<Span>& found) {
    for (const ast::Expression* expression : ast::expressions_of(statement)) {
        add_yielding_units(units, *expression, found);
    }
    std::visit(
        [&](const auto& form) {
            if constexpr (requires { form.body.size(); }) {
                for (const ast::Statement& inner : form.body) {
                    add_yielding_units(units, inner, found);
                }
            }
        },
        statement.form);
}

std::vector<Span> yielding_units_of(const ast::Expression& expression) {
    std::vector<Span> found;
    add_yielding_units(standard_library().units(), expression, found);
    return found;
}

Result answers_of(const Document& document, const std::vector<Sheet>& sheets, const Options& options) {
    Overrides overrides(options.settings);
    Result result;
    run_sheets(document, sheets, options, overrides, result);
    return result;
}

bool is_one(const Answer& answer) {
    constexpr double tolerance = 1e-12;
    return answer.unit.empty() && answer.value.kind == Datum::Kind::number &&
           std::abs(answer.value.number - 1) < tolerance;
}

Diagnostic warning_of_name(const Span& place, std::string_view word, std::string_view reason) {
    return {Code::ambiguous_unit,
            place,
            fmt::format("`{}` is read as a name, not as a unit: {}", word, reason),
            {"for the name, put spaces round the sign before it; for the unit, put the whole unit in [ ]"}};
}

} // namespace

Parsed parse_without_yielding_units(const Library& library, const Source& source) {
    const UnitTable& units = library.units();
    return parse(source, [&](std::string_view word) { return units.is_spelling(word) && !units.yields(word); });
}

std::vector<Span> yielding_units_of(const Library& library, const std::vector<const ast::Statement*>& statements) {
    std::vector<Span> found;
    for (const ast::Statement* statement : statements) {
        add_yielding_units(library.units(), *statement, found);
    }
    return found;
}

bool sets_yielding_unit(const Options& options) {
    try {
        const Overrides overrides(options.settings);
        return std::any_of(overrides.settings.values.begin(), overrides.settings.values.end(),
                           [](const auto& setting) { return !yielding_units_of(*setting.second).empty(); });
    } catch (const UsageError&) {
        // The run itself refuses them.
        return false;
    }
}

Diagnostic warning_of_name(const Span& word, std::string_view reason) {
    return warning_of_name(word, word.text(), reason);
}

SpellingTrial::SpellingTrial(const Document& with_units, const Options& options) : options_(options) {
    try {
        require_sound(options);
        with_units_ = survey(with_units);
    } catch (const UsageError&) {
        // The run itself meets this too, or the interruption, and tells of it.
        return;
    } catch (const Interrupted&) {
        return;
    }
    const bool may_have_value = with_units_.has_relations || !options.settings.empty();
    is_open_ = with_units_.is_whole && (with_units_.error || (may_have_value && !with_units_.words.empty()));
}

SpellingTrial::Survey SpellingTrial::survey(const Document& document) const {
    Overrides overrides(options_.settings);
    overrides.read_for(document);
    Survey found;
    const auto add_sheet = [&](const Sheet& sheet) {
        const Elaborated elaborated = elaborate(standard_library(), sheet.sections, overrides.settings);
        for (const std::vector<Diagnostic>* faults : {&elaborated.unread, &elaborated.diagnostics}) {
            const auto error = std::find_if(faults->begin(), faults->end(), std::mem_fn(&Diagnostic::is_error));
            if (!found.error && error != faults->end()) {
                found.error = error->message;
            }
        }
        found.has_relations = found.has_relations || !elaborated.system.relations.empty();
        std::set<std::string>& words = found.words_of_sheets.emplace_back();
        for (const Span& unit : yielding_units_of(standard_library(), sheet.statements())) {
            words.emplace(unit.text());
            found.words.emplace(unit.text(), unit);
        }
        for (const std::string& path : elaborated.settings_used) {
            found.settings_used.insert(path);
            for (const Span& unit : yielding_units_of(*overrides.settings.values.at(path))) {
                words.emplace(unit.text());
                found.words.emplace(unit.text(), Span{});
            }
        }
    };
    const std::vector<Sheet> sheets = document.sheets();
    Result ending;
    found.is_whole =
        within_limits(document, options_, ending, [&] { std::for_each(sheets.begin(), sheets.end(), add_sheet); });
    return found;
}

bool SpellingTrial::favours_names(const Document& with_names) const {
    try {
        const bool sets_a_word =
            !options_.settings.empty() && survey(with_names).settings_used.size() > with_units_.settings_used.size();
        if (!with_units_.error && !sets_a_word && !solves_for_a_word(with_names)) {
            return false;
        }
        const std::vector<Message> messages = answers_of(with_names, with_names.sheets(), options_).diagnostics;
        return std::none_of(messages.begin(), messages.end(), std::mem_fn(&Message::is_error));
    } catch (const Interrupted&) {
        return false;
    }
}

/// Whether the equations give some word a value, other than the unit that it spells.
bool SpellingTrial::solves_for_a_word(const Document& with_names) const {
    std::deque<Source> sources;
    std::map<std::string, Parsed> ratios;
    for (const auto& entry : with_units_.words) {
        const Source& source = sources.emplace_back("", fmt::format("find {0} / (1 [{0}])", entry.first));
        ratios[entry.first] =
            parse(source, [](std::string_view word) { return standard_library().units().is_spelling(word); });
    }
    std::vector<Sheet> sheets = with_names.sheets();
    for (std::size_t i = 0; i < sheets.size(); ++i) {
        Section questions{{}, sheets[i].sections.back().layer};
        for (const std::string& word : with_units_.words_of_sheets.at(i)) {
            questions.statements.push_back(&ratios.at(word).statements.at(0));
        }
        sheets[i].sections.back().takes = Section::Takes::all_but_questions;
        sheets[i].sections.push_back(std::move(questions));
        // No case is to be judged by the checks of its problem.
        sheets[i].case_title.reset();
    }
    std::erase_if(sheets, [](const Sheet& sheet) { return sheet.sections.back().statements.empty(); });
    Options brief = options_;
    brief.effort *= share_of_effort;
    const std::vector<Answer> answers = answers_of(with_names, sheets, brief).answers;
    return !std::all_of(answers.begin(), answers.end(), is_one);
}

std::vector<Diagnostic> SpellingTrial::warnings() const {
    const std::string reason =
        with_units_.error ? "with the unit, " + *with_units_.error : "the script gives it a value of its own";
    std::vector<Diagnostic> warnings;
    warnings.reserve(with_units_.words.size());
    for (const auto& [word, place] : with_units_.words) {
        warnings.push_back(warning_of_name(place, word, reason));
    }
    return warnings;
}

} // namespace mech
