#include "publish/compose.hpp"

#include "worksheet/unchecked_cases.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace mech::publish {
namespace {

using typeset::heading;
using Kind = Block::Kind;

bool is_child(const ast::Statement* statement) {
    return statement->as<ast::Case>() != nullptr || statement->as<ast::Problem>() != nullptr;
}

bool are_alike(const Line& a, const Line& b) {
    return a.pieces == b.pieces && (!a.pieces.empty() || to_plain(a.words) == to_plain(b.words));
}

/// What a problem has shown, which its cases need not show again.
struct Scene {
    std::vector<Given> givens;
    std::optional<Drawing> situation;
};

class Composer {
public:
    Composer(const Document& document, const Composition& how, const Options& options, Overrides& overrides)
        : document_(document), how_(how), options_(options), overrides_(overrides), sheets_(document.sheets()),
          unchecked_(unchecked_cases(sheets_, options, overrides.settings)), recorder_(document) {
        std::stable_sort(sheets_.begin(), sheets_.end(), [](const Sheet& a, const Sheet& b) {
            return std::pair(a.span.begin, a.span.end) < std::pair(b.span.begin, b.span.end);
        });
    }

    Block run(Result& result) {
        Block page;
        if (!sheets_.empty()) {
            add_scope(page, document_.statements(), {&document_.source()}, how_.level - 1, nullptr);
            add_unplaced_errors(page);
        }
        recorder_.note_all(unchecked_);
        recorder_.finish(result, how_.answers);
        std::map<std::string, int> uses;
        change_drawings(page, [&](Drawing& drawing) {
            const int count = ++uses[drawing.name];
            drawing.name += count > 1 ? fmt::format("--{}", count) : "";
        });
        return page;
    }

private:
    [[nodiscard]] bool is_shown(const ast::Statement& statement, const Span& scope) const {
        const bool is_top = scope.end == 0;
        return !how_.only || !is_top ||
               (statement.as<ast::Problem>() != nullptr ? statement.span.begin + 1 : 0) == *how_.only;
    }

    /// A block that only sets the scene for its cases has no sheet of its own: it is theirs, less the case.
    [[nodiscard]] std::optional<std::pair<Sheet, bool>> sheet_for(const Span& span, const ast::Statements& body) const {
        const auto find = [&](const Span& at) {
            const auto found = std::partition_point(sheets_.begin(), sheets_.end(), [&](const Sheet& s) {
                return std::pair(s.span.begin, s.span.end) < std::pair(at.begin, at.end);
            });
            return found != sheets_.end() && found->span == at ? found : sheets_.end();
        };
        if (const auto own = find(span); own != sheets_.end()) {
            return std::pair(*own, true);
        }
        for (const ast::Statement& statement : body) {
            if (const auto child = find(statement.span);
                child != sheets_.end() && statement.as<ast::Case>() != nullptr) {
                return std::pair(
                    Sheet{child->problem, std::nullopt, span, {child->sections.begin(), child->sections.end() - 1}},
                    false);
            }
        }
        return std::nullopt;
    }

    void add_statement(Block& out, WorkedSheet& sheet, Scene& scene, const Scene* outer, bool is_solved,
                       int level) const {
        // A value that is worked out from the givens is an answer too.
        scene = {givens_of(sheet, sheet.elaborated.is_in_doubt ? Show::statement : how_.show),
                 situation_of(sheet, is_solved ? how_.show : Show::statement)};
        const std::vector<Given> before = outer != nullptr ? outer->givens : std::vector<Given>{};
        std::vector<Line> givens;
        for (const Given& given : scene.givens) {
            if (std::none_of(before.begin(), before.end(),
                             [&](const Given& old) { return are_alike(old.line, given.line); })) {
                givens.push_back(given.line);
            }
        }
        for (const Given& old : before) {
            const auto id = sheet.type.names.symbol(old.path);
            if (id && !sheet.type.system.symbols[*id].definition) {
                givens.push_back({{"is not given here"}, {sheet.type.names(*id)}});
            }
        }
        Block lists;
        for (const auto& [title, lines] :
             {std::pair("Given", givens), std::pair("Find", questions_of(sheet, how_.show))}) {
            if (!lines.empty()) {
                lists.parts.insert(lists.parts.end(), {heading(level, {title}), {Kind::glossary, {}, {}, lines}});
            }
        }
        if (scene.situation && (outer == nullptr || scene.situation != outer->situation)) {
            lists.kind = lists.parts.empty() ? Kind::figures : Kind::beside;
            lists.drawings = {*scene.situation};
        }
        out.parts.push_back(std::move(lists));
    }

    void add_solution(Block& out, WorkedSheet& sheet, int level) const {
        if (how_.show == Show::solution && !sheet.elaborated.is_in_doubt) {
            Block working = how_.is_gallery ? all_figures_of(sheet) : working_of(sheet, level + 1);
            if (!working.parts.empty()) {
                out.parts.push_back(heading(level, {"Solution"}));
            }
            out.parts.push_back(std::move(working));
        }
        if (how_.show != Show::statement) {
            Block plots = plots_of(sheet);
            std::erase_if(plots.parts, [&](const Block& plot) {
                const std::vector<Drawing>& drawn = out.parts.back().drawings;
                return how_.is_gallery && std::count(drawn.begin(), drawn.end(), plot.drawings[0]) > 0;
            });
            out.parts.insert(out.parts.end(),
                             {std::move(plots), answers_of(sheet, how_.show, level, document_.source())});
        }
    }

    /// The solution, or the errors that stand in its place.
    void add_outcome(Block& out, WorkedSheet& sheet, const Span& heading, int level) {
        std::copy_if(unchecked_.begin(), unchecked_.end(), std::back_inserter(sheet.diagnostics),
                     [&](const Diagnostic& warning) { return warning.span == heading; });
        add_solution(out, sheet, level);
        if (how_.show == Show::statement) {
            add_errors(out, sheet.elaborated.unread);
        }
        for (const Diagnostic& error : sheet.elaborated.unread) {
            errors_shown_.push_back(error.span);
        }
    }

    /// Where there are no answers to show them among.
    void add_errors(Block& out, const std::vector<Diagnostic>& errors) const {
        if (!errors.empty()) {
            out.parts.push_back({Kind::glossary, {}, {}, lines_of(errors, document_.source())});
        }
    }

    /// Those of a model that nothing uses, or of a block that only sets the scene.
    void add_unplaced_errors(Block& page) {
        std::vector<Diagnostic> errors = document_.diagnostics;
        std::erase_if(errors, [&](const Diagnostic& error) {
            return !error.is_error() || std::count(errors_shown_.begin(), errors_shown_.end(), error.span) > 0;
        });
        Block out;
        add_errors(out, errors);
        add_page(page, std::move(out), false);
    }

    void record(const Sheet& sheet, WorkedSheet& worked, bool is_solved) {
        std::vector<Diagnostic> diagnostics = worked.passages.diagnostics;
        diagnostics.insert(diagnostics.end(), worked.diagnostics.begin(), worked.diagnostics.end());
        for (std::size_t i = 0; i < worked.findings.size(); ++i) {
            worked.findings[i].notes.clear();
            for (const Item& item :
                 how_.labels != nullptr ? worked.elaborated.questions[i].items : std::vector<Item>{}) {
                Text text = worked.type.meaning(item);
                text.insert(text.begin(), {worked.type.item(item), text.empty() ? "" : ", "});
                how_.labels->push_back({sheet.problem, sheet.case_title, item.name, std::move(text)});
            }
            if (worked.passages.asks(worked.elaborated.questions[i].span)) {
                worked.findings[i].answers.clear();
            }
        }
        recorder_.note_all(diagnostics);
        if (is_solved) {
            recorder_.note_all(worked.elaborated.diagnostics);
            recorder_.add(sheet, worked.elaborated, worked.findings);
            recorder_.note_all(worked.examiner.unasked_faults());
        }
    }

    /// The top level, a problem or a case, and then the blocks inside it.
    void add_scope(Block& page, const ast::Statements& body, const Span& span, int level, Scene* outer) {
        auto found = sheet_for(span, body);
        if (!found) {
            return;
        }
        Sheet& sheet = found->first;
        const bool is_solved = found->second;
        std::vector<const ast::Statement*> own;
        std::vector<const ast::Statement*> beside = sheet.statements();
        for (const ast::Statement& statement : body) {
            own.insert(own.end(), is_shown(statement, span) ? 1 : 0, &statement);
            beside.insert(beside.end(), is_child(&statement) ? 1 : 0, &statement);
        }
        std::erase_if(sheet.sections.back().statements,
                      [&](const ast::Statement* s) { return is_question(*s) && !is_shown(*s, span); });
        WorkedSheet worked(sheet, Passages(own, beside), options_, overrides_);
        std::set<std::string> asked;
        gather_asked(body, asked);

        // Prose keeps its place: before the lists, after the last question, or between the blocks.
        const auto first_child = std::find_if(own.begin(), own.end(), is_child);
        const auto last_question =
            std::find_if(own.rbegin(), own.rend(), [](const ast::Statement* s) { return is_question(*s); });
        const auto later = last_question != own.rend() ? std::min(first_child, last_question.base()) : first_child;
        const auto add_prose = [&](Block& out, const ast::Statement* statement) {
            for (const Passage& passage : worked.passages.all) {
                if (passage.statement == statement && !how_.omits_statement) {
                    out.parts.push_back(prose_of(worked, passage, how_.show, asked, level));
                }
            }
        };
        const std::optional<std::string>& title = sheet.case_title ? sheet.case_title : sheet.problem;
        Block out;
        if (title) {
            out.parts.push_back(heading(level, {sheet.case_title ? "Case: " + *title : *title}));
        }
        std::for_each(own.begin(), later, [&](const ast::Statement* statement) { add_prose(out, statement); });
        const auto has = [&](auto test) { return std::any_of(own.begin(), own.end(), test); };
        const bool has_cases = has([](const ast::Statement* s) { return s->as<ast::Case>() != nullptr; });
        const bool has_problems = has([](const ast::Statement* s) { return s->as<ast::Problem>() != nullptr; });
        const int inner = std::max(level, how_.level) + (has_cases ? 2 : 1);
        Scene scene;
        if (title || has_cases || worked.asks_anything() ||
            (!has_problems && has([](const ast::Statement* s) { return s->as<ast::Prose>() == nullptr; }))) {
            if (!how_.omits_statement) {
                add_statement(out, worked, scene, outer, is_solved, inner);
            }
            if (is_solved) {
                add_outcome(out, worked, span, inner);
            }
        }
        const std::string owner = slug(sheet.problem.value_or("") + " " + sheet.case_title.value_or(""));
        change_drawings(out, [&](Drawing& drawing) { drawing.name = slug(owner + " " + drawing.name); });
        if (outer != nullptr && scene.situation && scene.situation != outer->situation && !is_page_full_ &&
            !page.parts.empty()) {
            // The first case has its own figure, straight below the problem's.
            for (Block& part : page.parts.back().parts) {
                if (outer->situation && !part.drawings.empty() &&
                    part.drawings[0].strokes == outer->situation->strokes) {
                    part = {Kind::group, {}, std::move(part.parts)};
                    outer->situation.reset();
                }
            }
        }
        add_page(page, std::move(out), worked.asks_anything());

        for (auto statement = later; statement != own.end(); ++statement) {
            if (const auto* problem = (*statement)->as<ast::Problem>()) {
                add_scope(page, problem->body, (*statement)->span, how_.level, nullptr);
            } else if (const auto* variation = (*statement)->as<ast::Case>()) {
                add_scope(page, variation->body, (*statement)->span, std::max(level, how_.level) + 1, &scene);
            } else if ((*statement)->as<ast::Prose>() != nullptr) {
                Block prose;
                add_prose(prose, *statement);
                const bool is_remark = std::none_of(statement, own.end(), is_child) && !page.parts.empty();
                is_remark ? page.parts.back().parts.push_back(std::move(prose))
                          : add_page(page, std::move(prose), false);
            }
        }
        record(sheet, worked, is_solved);
    }

    /// A solution ends its page in print. What leads up to one shares that page.
    void add_page(Block& page, Block content, bool is_solution) {
        if (content.parts.empty()) {
            return;
        }
        if (page.parts.empty() || is_page_full_) {
            page.parts.push_back({how_.show == Show::solution ? Kind::sheet : Kind::group});
        }
        std::move(content.parts.begin(), content.parts.end(), std::back_inserter(page.parts.back().parts));
        is_page_full_ = is_solution;
    }

    const Document& document_;
    const Composition& how_;
    const Options& options_;
    Overrides& overrides_;
    std::vector<Sheet> sheets_;
    std::vector<Diagnostic> unchecked_;
    std::vector<Span> errors_shown_;
    Recorder recorder_;
    bool is_page_full_ = false;
};

} // namespace

void gather_asked(const ast::Statements& body, std::set<std::string>& asked) {
    for (const ast::Statement& statement : body) {
        if (const auto* variation = statement.as<ast::Case>()) {
            gather_asked(variation->body, asked);
        } else if (const auto* loop = statement.as<ast::Loop>()) {
            gather_asked(loop->body, asked);
        } else if (const auto* find = statement.as<ast::Find>()) {
            for (const std::vector<ast::Item>* items : {&find->items, &find->companions}) {
                std::for_each(items->begin(), items->end(),
                              [&](const ast::Item& item) { asked.insert(item.expression.span.quoted()); });
            }
        } else if (const auto* bare = statement.as<ast::Bare>(); bare != nullptr && is_question(statement)) {
            const auto* call = bare->item.expression.as<ast::Call>();
            const bool is_wrapped = call != nullptr && call->callee->span.text() == "evalf" && !call->arguments.empty();
            asked.insert((is_wrapped ? call->arguments[0] : bare->item.expression).span.quoted());
        }
    }
}

void change_drawings(Block& block, const std::function<void(Drawing&)>& change) {
    std::for_each(block.drawings.begin(), block.drawings.end(), change);
    for (Block& part : block.parts) {
        change_drawings(part, change);
    }
}

std::string slug(std::string_view text) {
    constexpr std::size_t longest = 120;
    std::string out;
    for (const char c : text) {
        const char small = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        const bool is_kept = (small >= 'a' && small <= 'z') || (small >= '0' && small <= '9');
        if ((is_kept || (!out.empty() && out.back() != '-')) && out.size() < longest) {
            out += is_kept ? small : '-';
        }
    }
    return out.substr(0, out.find_last_not_of('-') + 1);
}

Block compose(const Document& document, const Composition& how, const Options& options, Overrides& overrides,
              Result& result) {
    overrides.read_for(document);
    Block page;
    within_limits(document, options, result, [&] { page = Composer(document, how, options, overrides).run(result); });
    return page;
}

} // namespace mech::publish
