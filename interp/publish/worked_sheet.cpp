#include "publish/worked_sheet.hpp"

#include <algorithm>

namespace mech::publish {
namespace {

std::vector<Section> with_prose(std::vector<Section> sections, const Passages& passages) {
    Section prose{{}, sections.back().layer};
    for (const Passage& passage : passages.all) {
        std::copy_if(passage.finds.begin(), passage.finds.end(), std::back_inserter(prose.statements),
                     [](const ast::Statement* find) { return find != nullptr; });
    }
    sections.push_back(std::move(prose));
    return sections;
}

} // namespace

WorkedSheet::WorkedSheet(const Sheet& sheet, Passages prose, const Options& settings, Overrides& overrides)
    : options(settings), passages(std::move(prose)),
      elaborated(
          elaborate(standard_library(), with_prose(sheet.sections, passages), overrides.settings, Purpose::document)),
      type(elaborated, settings.digits), examiner(elaborated.system, elaborated.style, settings) {
    overrides.used.insert(elaborated.settings_used.begin(), elaborated.settings_used.end());
    examiner.keeps_evidence = true;
    examine(elaborated, examiner, findings);
    for (std::size_t i = 0; i < findings.size(); ++i) {
        if (!is_asked(elaborated.questions[i])) {
            findings[i].evidence.clear();
        }
    }
}

bool WorkedSheet::asks_anything() const {
    return std::any_of(elaborated.questions.begin(), elaborated.questions.end(),
                       [&](const Question& q) { return is_asked(q); });
}

const std::vector<explain::Scenario>& WorkedSheet::scenarios() {
    if (scenarios_.empty()) {
        scenarios_ = explain::scenarios_of(elaborated, examiner, findings);
    }
    return scenarios_;
}

} // namespace mech::publish
