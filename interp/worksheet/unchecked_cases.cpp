#include "worksheet/unchecked_cases.hpp"

#include "solve/share.hpp"
#include "worksheet/run.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech {
namespace {

constexpr double share_of_effort = 0.2;

/// `check x = 3.2 mm within 1 %` records the problem's own answer, which a case is there to change.
bool records_answer(const ast::Check& check) {
    const auto* comparison = check.condition.as<ast::Comparison>();
    if (comparison == nullptr || comparison->operators != std::vector{ast::Operator::equal} || !check.tolerance) {
        return false;
    }
    const ast::Expression& side = comparison->operands[1];
    const ast::Expression& size = side.as<ast::Prefix>() != nullptr ? *side.as<ast::Prefix>()->operand : side;
    return size.as<ast::Quantity>() != nullptr || size.as<ast::NumberLiteral>() != nullptr;
}

void add_checks(const ast::Statement& statement, std::vector<Span>& checks) {
    if (const auto* check = statement.as<ast::Check>(); check != nullptr && !records_answer(*check)) {
        checks.push_back(statement.span);
    } else if (const auto* loop = statement.as<ast::Loop>()) {
        for (const ast::Statement& inner : loop->body) {
            add_checks(inner, checks);
        }
    }
}

std::vector<Span> checks_of(const Section& section) {
    std::vector<Span> checks;
    for (const ast::Statement* statement : section.statements) {
        add_checks(*statement, checks);
    }
    return checks;
}

void judge(const Sheet& sheet, const Options& options, const Settings& settings, std::vector<Diagnostic>& warnings) {
    const std::size_t problem = sheet.sections.size() - 2;
    std::vector<Span> checks = checks_of(sheet.sections[problem]);
    for (const Span& own : checks_of(sheet.sections.back())) {
        std::erase_if(checks, [&](const Span& check) { return check.quoted() == own.quoted(); });
    }
    if (checks.empty()) {
        return;
    }
    std::vector<Section> sections = sheet.sections;
    sections[problem].takes = Section::Takes::everything;
    sections.back().takes = Section::Takes::all_but_questions;
    const Elaborated elaborated = elaborate(standard_library(), sections, settings);
    Examiner examiner(elaborated.system, elaborated.style, options);
    for (const Question& question : elaborated.questions) {
        if (question.instance || std::count(checks.begin(), checks.end(), question.span) == 0) {
            continue;
        }
        for (const TypedVerdict& judged : examiner.answer(question).checks) {
            const Verdict verdict = to_public(judged);
            if (!verdict.passed) {
                warnings.push_back({Code::unchecked_case,
                                    sheet.span,
                                    fmt::format("this case would fail its problem's check `{}`{}{}", verdict.text,
                                                verdict.detail.empty() ? "" : ": ", verdict.detail),
                                    {"a case does not repeat its problem's questions: to have it judged, write the "
                                     "check in the case too"},
                                    {{question.span, ""}, {sheet.span, ""}}});
            }
        }
    }
}

} // namespace

std::vector<Diagnostic> unchecked_cases(const std::vector<Sheet>& sheets, const Options& options,
                                        const Settings& settings) {
    std::vector<Diagnostic> warnings;
    // If the share runs out, the cases that are left go without.
    beside_allowance(share_of_effort, [&] {
        for (const Sheet& sheet : sheets) {
            if (sheet.case_title) {
                judge(sheet, options, settings, warnings);
            }
        }
    });
    return warnings;
}

} // namespace mech
