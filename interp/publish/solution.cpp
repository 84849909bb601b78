// The working and the answers of one sheet, with their figures.
#include "explain/working.hpp"
#include "figure/figures.hpp"
#include "math/errors.hpp"
#include "mechanics/elements/spec.hpp"
#include "publish/worked_sheet.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::publish {
namespace {

using explain::Scenario;
using explain::Tidier;
using explain::Typesetter;
using typeset::heading;
using Kind = Block::Kind;

constexpr std::size_t most_free_bodies = 60;

Block steps(std::vector<Line> lines) {
    return {Kind::steps, {}, {}, std::move(lines)};
}

Text title_of(const Scenario& scenario, const Typesetter& type) {
    Text title;
    if (scenario.way != 0) {
        title = {scenario.way > 0 ? "The greatest " : "The least ", type.item(scenario.items[0])};
    }
    if (scenario.root != 0) {
        title.emplace_back(scenario.way != 0 ? fmt::format(", state {}", scenario.root)
                                             : fmt::format("Solution {}", scenario.root));
    }
    return title;
}

bool is_plotted(const WorkedSheet& sheet, const Body& beam) {
    return std::any_of(sheet.elaborated.questions.begin(), sheet.elaborated.questions.end(),
                       [&](const Question& question) { return question.beam == beam.part; });
}

/// Those that can be drawn.
std::vector<Drawing> diagrams_of(const Body& beam, const Scenario& scenario, const Typesetter& type) {
    try {
        return figure::beam_diagrams(beam, scenario, type).drawings;
    } catch (const ScriptError&) {
    } catch (const DomainError&) {
    } catch (const LimitError&) {
    }
    return {};
}

/// Whether the forces inside the beam are asked for, or lead to something that is.
bool needs_diagrams(const Body& beam, const System& system, const explain::Working& working) {
    return std::any_of(working.fields.begin(), working.fields.end(), [&](const Field& field) {
        const ResultSpec* result = field.owner == beam.part && field.spec != nullptr
                                       ? system.parts[beam.part].element->result(field.spec->name)
                                       : nullptr;
        return result != nullptr && result->is_inside_beam();
    });
}

/// "At the limit, slip impends at C." A bound of the script is left out, since it is typeset below.
std::optional<Block> limits_in_words(const Scenario& scenario, const Typesetter& type) {
    Sentence sentence;
    for (const LimitClause& clause : scenario.governs) {
        if (!clause.is_stated) {
            sentence += Sentence(sentence.pieces.empty() ? "At the limit, " : "; ") + clause.sentence;
        }
    }
    return sentence.pieces.empty() ? std::nullopt
                                   : std::optional(typeset::paragraph(type.sentence(sentence + Sentence("."))));
}

void add_bodies(Block& out, const WorkedSheet& sheet, const explain::Working& working, const Tidier& tidy, int level) {
    std::vector<std::size_t> bodies;
    std::transform(working.equilibrium.begin(), working.equilibrium.end(), std::back_inserter(bodies),
                   [](const auto& entry) { return entry.first; });
    const std::vector<Drawing> drawings =
        bodies.size() <= most_free_bodies ? figure::free_bodies(bodies, tidy, sheet.type) : std::vector<Drawing>{};
    // A pulley that only slips has its law among the limits.
    Block bare = typeset::figures({});
    for (std::size_t i = 0; i < bodies.size(); ++i) {
        if (working.equilibrium.at(bodies[i]).empty()) {
            bare.drawings.insert(bare.drawings.end(), drawings.empty() ? 0 : 1,
                                 drawings.empty() ? Drawing{} : drawings[i]);
            continue;
        }
        const Body& body = sheet.elaborated.structure.bodies[bodies[i]];
        Block part{
            drawings.empty() ? Kind::group : Kind::beside,
            {},
            {heading(level, {"Free body: " + explain::in_words(body.name)}), steps(working.equilibrium.at(bodies[i]))}};
        part.drawings.assign(drawings.empty() ? 0 : 1, drawings.empty() ? Drawing{} : drawings[i]);
        out.parts.push_back(std::move(part));
    }
    if (!bare.drawings.empty()) {
        out.parts.push_back(std::move(bare));
    }
}

void add_scenario(Block& out, const WorkedSheet& sheet, const Scenario& scenario, explain::Continuity& continuity,
                  int level) {
    const Typesetter& type = sheet.type;
    const Tidier tidy(scenario, type.names);
    const explain::Working working = explain::working_of(tidy, type, continuity);
    if (working.passages.empty() && working.equilibrium.empty() && scenario.way != 0 && !out.parts.empty() &&
        scenario.parameters.empty()) {
        return;
    }
    if (const Text title = title_of(scenario, type); !title.empty()) {
        out.parts.push_back(heading(level++, title));
    }
    add_bodies(out, sheet, working, tidy, level);
    if (!working.laws.empty()) {
        out.parts.push_back(steps(working.laws));
    }
    if (auto words = limits_in_words(scenario, type)) {
        out.parts.push_back(std::move(*words));
    }
    if (!working.limits.empty()) {
        out.parts.push_back(steps(working.limits));
    }
    bool is_plain = false;
    for (const explain::Working::Passage& passage : working.passages) {
        if (passage.instance) {
            const Part& instance = type.system.parts[*passage.instance];
            out.parts.push_back(
                heading(level, explain::capitalised({fmt::format("{}: {}", explain::in_words(instance.kind()),
                                                                 explain::in_words(instance.name))})));
        } else if (!is_plain && !(&passage == working.passages.data() && working.equilibrium.empty())) {
            out.parts.push_back(heading(level, {"Solving"}));
        }
        is_plain = !passage.instance;
        out.parts.push_back(steps(passage.lines));
    }
    std::vector<Drawing> drawings;
    for (const Body& body : sheet.elaborated.structure.bodies) {
        if (body.ends && needs_diagrams(body, type.system, working) &&
            !(is_plotted(sheet, body) && scenario.solution == nullptr)) {
            const std::vector<Drawing> more = diagrams_of(body, scenario, type);
            drawings.insert(drawings.end(), more.begin(), more.end());
        }
    }
    for (const ModelFigure& declared : sheet.elaborated.outline.figures) {
        const bool is_used = std::any_of(working.passages.begin(), working.passages.end(),
                                         [&](const auto& passage) { return passage.instance == declared.instance; });
        if (auto drawing = is_used ? figure::model_figure(declared, scenario, type) : std::nullopt) {
            drawings.push_back(std::move(*drawing));
        }
    }
    for (Drawing& drawing : drawings) {
        out.parts.push_back(typeset::figures({std::move(drawing)}));
    }
}

std::vector<Drawing> plot_of(WorkedSheet& sheet, const Question& question) {
    const std::vector<Scenario>& scenarios = sheet.scenarios();
    if (question.section) {
        // A size that was unknown is drawn as it turned out, if that is one size.
        const bool has_one_state = scenarios.size() == 2 && scenarios[1].system == &sheet.elaborated.system;
        return {figure::section(question, scenarios[has_one_state ? 1 : 0], sheet.type)};
    }
    if (!question.beam) {
        return {figure::plot(question, scenarios[0], sheet.type, sheet.options)};
    }
    const Body* beam = find_part(sheet.elaborated.structure.bodies, question.beam);
    if (beam == nullptr || !sheet.elaborated.outline.is_assembled) {
        return {};
    }
    figure::BeamDiagrams diagrams = figure::beam_diagrams(*beam, scenarios[0], sheet.type);
    if (diagrams.missing && scenarios.size() == 2 && scenarios[1].system == &sheet.elaborated.system) {
        diagrams = figure::beam_diagrams(*beam, scenarios[1], sheet.type);
    }
    if (diagrams.missing) {
        // Asking for what is missing says why it is.
        const Symbol& symbol = sheet.elaborated.system.symbols[*diagrams.missing];
        const Item item{public_name(sheet.elaborated.system, *diagrams.missing),
                        question.span,
                        {Shape::Kind::number, Expr::symbol(*diagrams.missing)},
                        symbol.dimension};
        Findings why = sheet.examiner.answer({Question::Kind::find, question.span, {item}});
        why.diagnostics.push_back({Code::underdetermined,
                                   question.span,
                                   fmt::format("`{}` has more than one value", item.name),
                                   {"add a constraint that chooses one"}});
        why.diagnostics[0].message =
            fmt::format("{} diagrams of `{}` cannot be drawn: {}", diagrams.drawings.empty() ? "the" : "some",
                        beam->name, why.diagnostics[0].message);
        sheet.diagnostics.push_back(why.diagnostics[0]);
    }
    return diagrams.drawings;
}

Line note(const std::string& lead, const std::string& text) {
    return {{{typeset::Inline::Kind::strong, "", {lead}}, " " + text}};
}

/// The values that a check was judged on.
Text detail_of(const TypedVerdict& check, const Question& question, const Typesetter& type) {
    Text text;
    for (const TypedAnswer& side : check.sides) {
        if (!check.of_model && side.roots[0].kind == Shown::Kind::number) {
            text.insert(text.end(), {text.empty() ? "with " : ", ",
                                     typeset::row({type.item(question.items[side.item]), typeset::sign("="),
                                                   typeset::quantity(side.roots[0].text, side.unit)})});
        }
    }
    if (text.empty()) {
        return {check.detail()};
    }
    for (const std::string& caveat : check.caveats) {
        text.emplace_back("; " + caveat);
    }
    return text;
}

void add_answers(std::vector<Line>& lines, const Typesetter& type, const Question& question, const Findings& findings,
                 Show show) {
    for (const TypedAnswer& answer : findings.answers) {
        const Item& item = question.items[answer.item];
        lines.push_back({type.meaning(item), type.answer(answer, type.item(item))});
        if (show == Show::answers) {
            for (const Sentence& sentence : answer.governs) {
                lines.push_back({type.sentence(sentence)});
            }
        }
        for (const std::string& text : answer.caveats) {
            lines.push_back(note("Note:", text));
        }
    }
    for (const TypedVerdict& check : findings.checks) {
        if (!check.of_model || !check.passed) {
            Line line = note(check.passed ? "Pass" : "FAIL", "");
            const Text detail = detail_of(check, question, type);
            line.words.insert(line.words.end(), detail.begin(), detail.end());
            line.pieces = {type.item(question.items[0])};
            lines.push_back(std::move(line));
        }
    }
}

} // namespace

Block working_of(WorkedSheet& sheet, int level) {
    Block out;
    explain::Continuity continuity;
    for (const Scenario& scenario : sheet.scenarios()) {
        if (!scenario.items.empty()) {
            add_scenario(out, sheet, scenario, continuity, level);
        }
    }
    return out;
}

Block plots_of(WorkedSheet& sheet) {
    Block out;
    for (const Question& question : sheet.elaborated.questions) {
        try {
            for (Drawing& drawing :
                 question.kind == Question::Kind::plot ? plot_of(sheet, question) : std::vector<Drawing>{}) {
                out.parts.push_back(typeset::figures({std::move(drawing)}));
            }
        } catch (const ScriptError& error) {
            sheet.diagnostics.push_back(error.diagnostic);
        } catch (const DomainError& error) {
            sheet.diagnostics.push_back({Code::domain, question.span, error.what()});
        } catch (const LimitError& error) {
            sheet.diagnostics.push_back({Code::limit, question.span, error.what()});
        }
    }
    return out;
}

Block all_figures_of(WorkedSheet& sheet) {
    Block out = typeset::figures({});
    const std::vector<Body>& bodies = sheet.elaborated.structure.bodies;
    const std::vector<Scenario>& scenarios = sheet.scenarios();
    for (const Scenario& scenario : scenarios) {
        if (scenario.items.empty() && scenarios.size() > 1) {
            continue;
        }
        std::vector<std::size_t> all;
        for (std::size_t i = 0; i < bodies.size() && sheet.elaborated.outline.is_assembled; ++i) {
            all.push_back(i);
        }
        std::vector<Drawing> drawings = figure::free_bodies(all, Tidier(scenario, sheet.type.names), sheet.type);
        for (const std::size_t i : all) {
            const std::vector<Drawing> more =
                bodies[i].ends ? diagrams_of(bodies[i], scenario, sheet.type) : std::vector<Drawing>{};
            drawings.insert(drawings.end(), more.begin(), more.end());
        }
        for (const ModelFigure& declared : sheet.elaborated.outline.figures) {
            if (auto drawing = figure::model_figure(declared, scenario, sheet.type)) {
                drawings.push_back(std::move(*drawing));
            }
        }
        for (Drawing& drawing : drawings) {
            drawing.name += scenario.way == 0 ? "" : (scenario.way > 0 ? "-greatest" : "-least");
            out.drawings.push_back(std::move(drawing));
        }
    }
    return out;
}

std::vector<Line> lines_of(const std::vector<Diagnostic>& diagnostics, const Source& script) {
    std::vector<Line> lines;
    std::set<std::string> said;
    for (const Diagnostic& diagnostic : diagnostics) {
        std::string message = diagnostic.message;
        std::erase(message, '`');
        const Span& span = diagnostic.span;
        const bool is_elsewhere = span.in_script() && span.source->name() != script.name();
        if (said.insert(message).second) {
            lines.push_back(note(
                diagnostic.is_error() ? "Error:" : "Warning:",
                fmt::format("{} (line {}{})", message, span.line(), is_elsewhere ? " of " + span.source->name() : "")));
        }
    }
    return lines;
}

Block answers_of(const WorkedSheet& sheet, Show show, int level, const Source& script) {
    std::vector<Line> lines;
    std::vector<Diagnostic> diagnostics = sheet.elaborated.unread;
    diagnostics.insert(diagnostics.end(), sheet.elaborated.diagnostics.begin(), sheet.elaborated.diagnostics.end());
    for (std::size_t i = 0; i < sheet.findings.size(); ++i) {
        const Question& question = sheet.elaborated.questions[i];
        if (!sheet.passages.asks(question.span)) {
            add_answers(lines, sheet.type, question, sheet.findings[i], show);
            diagnostics.insert(diagnostics.end(), sheet.findings[i].diagnostics.begin(),
                               sheet.findings[i].diagnostics.end());
        }
    }
    diagnostics.insert(diagnostics.end(), sheet.diagnostics.begin(), sheet.diagnostics.end());
    const std::vector<Line> faults = lines_of(diagnostics, script);
    lines.insert(lines.end(), faults.begin(), faults.end());
    return lines.empty()
               ? Block{}
               : Block{Kind::answers, {}, {heading(level, {"Answers"}), {Kind::glossary, {}, {}, std::move(lines)}}};
}

} // namespace mech::publish
