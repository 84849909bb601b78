#include "worksheet/run.hpp"

#include "report/messages.hpp"
#include "worksheet/examiner.hpp"
#include "worksheet/unchecked_cases.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

/// The start of the outermost statement that asked, so that the turns of a loop stay in order.
std::uint32_t offset_of(const Sheet& sheet, const Span& asked) {
    const std::vector<const ast::Statement*>& own = sheet.sections.back().statements;
    const auto after = std::upper_bound(own.begin(), own.end(), asked.begin,
                                        [](std::uint32_t at, const ast::Statement* s) { return at < s->span.begin; });
    return after != own.begin() && asked.source == sheet.span.source ? (*(after - 1))->span.begin : sheet.span.begin;
}

Place place_of(const Document& document, const Sheet& sheet, const Question& question) {
    const Span& shown =
        question.span.source == &document.source() ? question.span : question.instance.value_or(question.span);
    return {document.source().name(), sheet.problem, sheet.case_title, shown.line()};
}

} // namespace

std::string_view version() {
    return MECH_VERSION;
}

const Library& standard_library() {
    // Never destroyed: that would only slow the exit.
    static const Library& library = *new Library;
    return library;
}

Recorder::Recorder(const Document& document) : document_(document) {
    note_all(document.diagnostics);
}

void Recorder::note(const Diagnostic& diagnostic) {
    const Span& span = diagnostic.span;
    if (seen_
            .insert(fmt::format("{}:{}:{}", span.source != nullptr ? span.source->name() : "", span.begin,
                                diagnostic.message))
            .second) {
        messages_.push_back(to_message(diagnostic));
    }
}

void Recorder::note_all(const std::vector<Diagnostic>& diagnostics) {
    std::for_each(diagnostics.begin(), diagnostics.end(), [&](const Diagnostic& d) { note(d); });
}

void Recorder::add(const Sheet& sheet, const Elaborated& elaborated, std::vector<Findings>& findings) {
    for (const bool of_models : {false, true}) {
        for (std::size_t i = 0; i < findings.size(); ++i) {
            const Question& question = elaborated.questions[i];
            if (question.instance.has_value() == of_models) {
                note_all(findings[i].diagnostics);
                entries_.push_back({offset_of(sheet, question.instance.value_or(question.span)),
                                    place_of(document_, sheet, question),
                                    {std::move(findings[i].answers),
                                     std::move(findings[i].checks),
                                     {},
                                     std::move(findings[i].notes)}});
            }
        }
    }
}

void Recorder::finish(Result& result, std::vector<TypedAnswer>* typed) {
    std::stable_sort(entries_.begin(), entries_.end(),
                     [](const Entry& a, const Entry& b) { return a.offset < b.offset; });
    for (Entry& entry : entries_) {
        const auto place = [&] {
            entry.place.sequence = static_cast<int>(result.answers.size() + result.checks.size() + result.notes.size());
            return entry.place;
        };
        for (TypedAnswer& answer : entry.findings.answers) {
            answer.place = place();
            result.answers.push_back(to_public(answer));
            if (typed != nullptr) {
                typed->push_back(std::move(answer));
            }
        }
        for (std::string& note : entry.findings.notes) {
            result.notes.push_back({place(), std::move(note)});
        }
        for (TypedVerdict& check : entry.findings.checks) {
            check.place = place();
            result.checks.push_back(to_public(check));
        }
    }
    const auto key = [&](const Message& m) {
        return std::tuple(m.file == document_.source().name(), m.line, m.column);
    };
    std::stable_sort(messages_.begin(), messages_.end(),
                     [&](const Message& a, const Message& b) { return key(a) < key(b); });
    std::move(messages_.begin(), messages_.end(), std::back_inserter(result.diagnostics));
}

bool within_limits(const Document& document, const Options& options, Result& result,
                   const std::function<void()>& work) {
    Diagnostic fault{Code::limit,
                     {&document.source()},
                     "this takes more work than mech allows for one script, so it stops here",
                     {"if the script is as it should be, allow ten times as much with --effort 10"}};
    try {
        const Allowance allowance(options.effort, options.stop);
        // Reading it was work too.
        constexpr std::size_t steps_per_part = 30;
        Allowance::spend(steps_per_part * document.parts());
        work();
        return true;
    } catch (const Abandoned& abandoned) {
        fault.span = abandoned.span.in_script() ? abandoned.span : fault.span;
    } catch (const Overworked&) {
        // It was in no one statement.
    } catch (const LimitError& error) {
        fault = {Code::limit, fault.span, error.what()};
    } catch (const std::bad_alloc&) {
        fault.message = "this takes more memory than mech may use";
    }
    result.diagnostics.push_back(to_message(fault));
    return false;
}

bool run_sheets(const Document& document, const std::vector<Sheet>& sheets, const Options& options,
                Overrides& overrides, Result& result, std::vector<TypedAnswer>* typed) {
    overrides.read_for(document);
    Recorder recorder(document);
    Result ending;
    const bool is_whole = within_limits(document, options, ending, [&] {
        for (const Sheet& sheet : sheets) {
            const Elaborated elaborated = elaborate(standard_library(), sheet.sections, overrides.settings);
            overrides.used.insert(elaborated.settings_used.begin(), elaborated.settings_used.end());
            recorder.note_all(elaborated.diagnostics);
            Examiner examiner(elaborated.system, elaborated.style, options);
            std::vector<Findings> findings;
            try {
                examine(elaborated, examiner, findings);
            } catch (...) {
                recorder.add(sheet, elaborated, findings);
                throw;
            }
            recorder.add(sheet, elaborated, findings);
            recorder.note_all(examiner.unasked_faults());
        }
        recorder.note_all(unchecked_cases(sheets, options, overrides.settings));
    });
    recorder.finish(result, typed);
    result.diagnostics.insert(result.diagnostics.end(), ending.diagnostics.begin(), ending.diagnostics.end());
    return is_whole;
}

void examine(const Elaborated& elaborated, Examiner& examiner, std::vector<Findings>& findings) {
    findings.resize(elaborated.questions.size());
    for (const bool of_models : {false, true}) {
        for (std::size_t i = 0; i < findings.size(); ++i) {
            if (elaborated.questions[i].instance.has_value() == of_models) {
                findings[i] = examiner.answer(elaborated.questions[i]);
            }
        }
    }
}

Result run(const std::vector<Script>& scripts, const Options& options) {
    Result result;
    with_overrides(options, result, [&](Overrides& overrides) {
        for (const Script& script : scripts) {
            const Document document(standard_library(), script, options);
            run_sheets(document, document.sheets(), options, overrides, result);
        }
    });
    return result;
}

} // namespace mech
