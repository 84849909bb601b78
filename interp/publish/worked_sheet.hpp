// One problem or case, solved, from which the parts of a report are made.
#pragma once

#include "explain/scenario.hpp"
#include "explain/typesetter.hpp"
#include "publish/passages.hpp"
#include "worksheet/run.hpp"

namespace mech::publish {

using typeset::Block;
using typeset::Drawing;
using typeset::Line;
using typeset::Math;
using typeset::Text;

/// Something that is given, and the path that it is filed under.
struct Given {
    std::string path;
    Line line;
};

class WorkedSheet {
public:
    WorkedSheet(const Sheet& sheet, Passages prose, const Options& settings, Overrides& overrides);
    WorkedSheet(const WorkedSheet&) = delete;
    WorkedSheet& operator=(const WorkedSheet&) = delete;

    /// Whether the script itself asks it: not a model, and not the prose.
    [[nodiscard]] bool is_asked(const Question& question) const {
        return !question.instance && !passages.asks(question.span);
    }
    [[nodiscard]] bool asks_anything() const;

    const std::vector<explain::Scenario>& scenarios();

    const Options& options;
    const Passages passages;
    const Elaborated elaborated;
    const explain::Typesetter type;
    Examiner examiner;
    std::vector<Findings> findings;
    /// Of its figures.
    std::vector<Diagnostic> diagnostics;

private:
    std::vector<explain::Scenario> scenarios_;
};

// The statement
/// In a statement, a value that would give an answer away is only named.
typeset::Inline value_in_prose(const WorkedSheet& sheet, const ast::Statement* find, Show show,
                               const std::set<std::string>& asked);
Block prose_of(const WorkedSheet& sheet, const Passage& passage, Show show, const std::set<std::string>& asked,
               int level);
std::optional<Drawing> situation_of(WorkedSheet& sheet, Show show);
std::vector<Given> givens_of(const WorkedSheet& sheet, Show show);
std::vector<Line> questions_of(const WorkedSheet& sheet, Show show);

// The solution
Block working_of(WorkedSheet& sheet, int level);
/// The plots that are asked for.
Block plots_of(WorkedSheet& sheet);
/// Those of every body, beam and state of stress, whether the working needs them or not.
Block all_figures_of(WorkedSheet& sheet);
Block answers_of(const WorkedSheet& sheet, Show show, int level, const Source& script);
/// Each message once, with its line, and with its file if that is not the script.
std::vector<Line> lines_of(const std::vector<Diagnostic>& diagnostics, const Source& script);

} // namespace mech::publish
