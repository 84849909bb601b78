#include "repl/session.hpp"

#include "grammar/decode.hpp"
#include "grammar/names.hpp"
#include "grammar/unparse.hpp"
#include "repl/snapshot.hpp"
#include "report/messages.hpp"
#include "report/numbers.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace mech::repl {
namespace {

Reply refusal(const std::vector<Diagnostic>& diagnostics) {
    Reply reply{{}, "", false};
    std::transform(diagnostics.begin(), diagnostics.end(), std::back_inserter(reply.result.diagnostics), to_message);
    return reply;
}

void find_ans(const ast::Expression& e, std::vector<Span>& uses) {
    if (const auto* name = e.as<ast::Name>(); name != nullptr && name->name == "ans") {
        uses.push_back(e.span);
    }
    for (const ast::Expression* child : ast::children_of(e)) {
        find_ans(*child, uses);
    }
}

/// `ans` is written out, so that the statement means the same when the next answer has come.
std::string with_ans(const Source& source, const ast::Statements& statements, const std::string& ans) {
    std::vector<Span> uses;
    for (const ast::Statement& statement : statements) {
        for (const ast::Expression* e : ast::expressions_of(statement)) {
            if (const auto* definition = statement.as<ast::Definition>();
                definition != nullptr && e == &definition->target && e->span.text() == "ans") {
                fail(Code::duplicate, e->span, "`ans` is always the last answer", "choose another name");
            }
            find_ans(*e, uses);
        }
    }
    std::sort(uses.begin(), uses.end(), [](const Span& a, const Span& b) { return a.begin > b.begin; });
    std::string text(source.text());
    for (const Span& use : uses) {
        if (ans.empty()) {
            fail(Code::unknown_name, use, "there is no answer yet for `ans` to stand for");
        }
        text.replace(use.begin, use.end - use.begin, "(" + ans + ")");
    }
    return text;
}

/// The comments on the lines above a statement.
std::string comments_above(const ast::Statement& statement, std::uint32_t from) {
    const std::string_view gap = statement.span.source->text().substr(from, statement.span.begin - from);
    const std::size_t first = gap.find('#', from == 0 ? 0 : gap.find('\n'));
    return first == std::string_view::npos ? "" : std::string(gap.substr(first, gap.rfind('\n') + 1 - first));
}

void add_all(Entries& entries, const ast::Statements& statements, std::uint32_t from,
             const std::filesystem::path& folder, bool opens_problem) {
    for (const ast::Statement& statement : statements) {
        if (const auto* problem = statement.as<ast::Problem>(); problem != nullptr && opens_problem) {
            add_all(entries, problem->body, statement.span.end, folder, false);
        } else {
            entries.add(statement, folder, comments_above(statement, from));
        }
        from = statement.extent_end;
    }
}

/// One problem, and beside it only definitions that it does not hide.
bool is_one_problem(const ast::Statements& statements) {
    const auto is_problem = [](const ast::Statement& s) { return s.as<ast::Problem>() != nullptr; };
    if (std::count_if(statements.begin(), statements.end(), is_problem) != 1) {
        return false;
    }
    const ast::Statements& body =
        std::find_if(statements.begin(), statements.end(), is_problem)->as<ast::Problem>()->body;
    return std::all_of(statements.begin(), statements.end(), [&](const ast::Statement& outer) {
        const auto hides = [&](const ast::Statement& inner) { return declared_name(inner) == declared_name(outer); };
        return is_problem(outer) || outer.as<ast::Prose>() != nullptr || outer.as<ast::Use>() != nullptr ||
               (!declared_name(outer).empty() && std::none_of(body.begin(), body.end(), hides));
    });
}

/// The names of the worksheet keep a spelling such as `m2` from being a unit in a new line.
Parsed parse_beside(const Source& typed, const Entries& entries, const Options& options) {
    Parsed parsed = standard_library().parse_script(typed);
    if (!parsed.has_yielding_unit) {
        return parsed;
    }
    const Document worksheet(standard_library(), {"worksheet", entries.script()}, options);
    return standard_library().parse_script(typed, worksheet.all_statements());
}

/// Answers the fresh entries of a worksheet.
class Turn {
public:
    Turn(Entries& entries, const Options& options, std::vector<std::string> standing_faults)
        : entries_(entries), first_line_(entries.line_of(entries.items.size() - entries.fresh)),
          snapshot_(entries.script(entries.items.size() - entries.fresh), options),
          standing_(std::move(standing_faults)) {}

    /// `echoes` has the bare expressions as they were understood.
    void run(bool is_load, const std::vector<std::string>& echoes) {
        note_all(snapshot_.document.diagnostics, true);
        const bool has_cases = std::any_of(entries_.items.begin(), entries_.items.end(),
                                           [](const Entry& entry) { return entry.kind == Entry::Kind::variation; });
        note_all(snapshot_.elaborated.diagnostics, !(is_load && has_cases));
        if (const auto contradiction =
                reply.accepted && !is_load ? snapshot_.contradiction_from(first_line_) : std::nullopt) {
            note_all({*contradiction}, true);
            reply.result.diagnostics.back().hints.emplace_back("to take a statement back, use :undo or :delete");
        }
        auto echo = echoes.begin();
        for (const Question& question : reply.accepted ? snapshot_.elaborated.questions : std::vector<Question>{}) {
            if (!question.instance && is_fresh(question.span)) {
                const bool is_bare = question.kind == Question::Kind::find &&
                                     leading_name(question.span.text()) != "find" && echo != echoes.end();
                answer(question, is_bare ? *echo++ : "", is_load);
            }
        }
        for (const Question& question : reply.accepted ? snapshot_.elaborated.questions : std::vector<Question>{}) {
            if (question.instance) {
                judge_model(question);
            }
        }
        run_blocks(is_load);
    }

    [[nodiscard]] std::vector<std::string> solvable() { return snapshot_.solvable(); }

    Reply reply;
    std::vector<std::string> faults;

private:
    [[nodiscard]] bool is_fresh(const Span& span) const {
        return span.source == &snapshot_.document.source() && span.line() >= first_line_;
    }

    void note_all(const std::vector<Diagnostic>& diagnostics, bool counts) {
        for (const Diagnostic& diagnostic : diagnostics) {
            faults.push_back(diagnostic.message + diagnostic.span.quoted());
            if (counts &&
                (is_fresh(diagnostic.span) || std::count(standing_.begin(), standing_.end(), faults.back()) == 0)) {
                reply.result.diagnostics.push_back(to_message(diagnostic));
                reply.accepted = reply.accepted && !diagnostic.is_error();
            }
        }
    }

    [[nodiscard]] Place next_place() const {
        return {"worksheet",
                {},
                {},
                0,
                static_cast<int>(reply.result.answers.size() + reply.result.checks.size() + reply.result.notes.size())};
    }

    void answer(const Question& question, const std::string& echo, bool is_load) {
        Findings findings = snapshot_.examiner.answer(question);
        if (!echo.empty() && !findings.diagnostics.empty() &&
            findings.diagnostics.back().code == Code::underdetermined) {
            stay_symbolic(question, findings);
        }
        const bool was_accepted = reply.accepted;
        note_all(findings.diagnostics, true);
        reply.accepted = is_load ? was_accepted : reply.accepted;
        if (findings.answers.empty() && findings.checks.empty() && findings.diagnostics.empty() &&
            findings.notes.empty()) {
            // It rests on a statement of a loaded file that is only complete in its cases.
            for (const Diagnostic& diagnostic : snapshot_.elaborated.diagnostics) {
                reply.result.diagnostics.push_back(to_message(diagnostic));
            }
            reply.accepted = false;
        }
        for (TypedAnswer& answer : findings.answers) {
            answer.place = next_place();
            answer.name = echo.empty() ? answer.name : echo;
            reply.result.answers.push_back(to_public(answer));
        }
        for (TypedVerdict& check : findings.checks) {
            check.place = next_place();
            reply.result.checks.push_back(to_public(check));
        }
        for (std::string& note : findings.notes) {
            reply.result.notes.push_back({next_place(), std::move(note)});
        }
    }

    void stay_symbolic(Question question, Findings& findings) {
        question.in_terms_of = snapshot_.free_in(question);
        Findings symbolic = question.in_terms_of->empty() ? Findings{} : snapshot_.examiner.answer(question);
        if (symbolic.answers.empty()) {
            return;
        }
        findings = std::move(symbolic);
        std::vector<std::string> names;
        for (const SymbolId id : *question.in_terms_of) {
            names.push_back(snapshot_.elaborated.system.symbols[id].name);
        }
        for (std::size_t i = entries_.items.size() - entries_.fresh; i < entries_.items.size(); ++i) {
            if (entries_.items[i].key == "# " + question.span.quoted()) {
                entries_.items[i].text =
                    fmt::format("find {} in terms of {}", question.items[0].span.text(), fmt::join(names, ", "));
            }
        }
    }

    /// A model's failed check is shown when it starts to fail, and with every answer.
    void judge_model(const Question& question) {
        for (const TypedVerdict& judged : snapshot_.examiner.answer(question).checks) {
            Verdict check = to_public(judged);
            faults.push_back(check.passed ? "" : check.text + check.detail);
            if (!check.passed &&
                (!reply.result.answers.empty() || std::count(standing_.begin(), standing_.end(), faults.back()) == 0)) {
                check.place = next_place();
                reply.result.checks.push_back(std::move(check));
            }
        }
    }

    void run_blocks(bool is_load) {
        std::vector<Sheet> sheets = snapshot_.document.sheets();
        std::erase_if(sheets, [](const Sheet& sheet) { return !sheet.problem && !sheet.case_title; });
        if (reply.accepted && !sheets.empty()) {
            Overrides none({});
            const std::size_t before = reply.result.diagnostics.size();
            run_sheets(snapshot_.document, sheets, snapshot_.options, none, reply.result);
            reply.accepted =
                is_load || std::none_of(reply.result.diagnostics.begin() + static_cast<std::ptrdiff_t>(before),
                                        reply.result.diagnostics.end(), [](const Message& m) { return m.is_error; });
        }
    }

    Entries& entries_;
    int first_line_;
    Snapshot snapshot_;
    std::vector<std::string> standing_;
};

} // namespace

Reply Session::commit(Sheet candidate, bool is_load, const std::vector<std::string>& echoes) {
    Turn turn(candidate.entries, options, now_.standing_faults);
    turn.run(is_load, echoes);
    Reply reply = std::move(turn.reply);
    if (!reply.accepted) {
        return reply;
    }
    const auto is_question = [](const Entry& entry) { return entry.kind != Entry::Kind::statement; };
    std::vector<Entry>& items = candidate.entries.items;
    if (candidate.entries.fresh == 0 ||
        !std::all_of(items.end() - static_cast<std::ptrdiff_t>(candidate.entries.fresh), items.end(), is_question)) {
        candidate.solvable = turn.solvable();
    }
    std::vector<std::string> news;
    std::copy_if(
        candidate.solvable.begin(), candidate.solvable.end(), std::back_inserter(news), [&](const std::string& name) {
            return std::none_of(now_.solvable.begin(), now_.solvable.end(),
                                [&](const std::string& old) { return old == name || name.starts_with(old + "."); });
        });
    if (!news.empty() && reply.result.answers.empty()) {
        reply.text = fmt::format("now solvable: {}\n", listed(news));
    }
    if (!reply.result.answers.empty()) {
        candidate.ans = reply.result.answers.back().literal;
    }
    candidate.standing_faults = std::move(turn.faults);
    candidate.entries.fresh = 0;
    past_.push_back(std::exchange(now_, std::move(candidate)));
    return reply;
}

Reply Session::enter(const std::string& text) {
    Decoded decoded = decode(text);
    const Source typed("input", decoded.take_readable());
    if (!decoded.refusal.empty()) {
        return refusal({{Code::encoding, end_of(typed), decoded.refusal}});
    }
    const Parsed parsed = parse_beside(typed, now_.entries, options);
    if (!parsed.diagnostics.empty() || parsed.statements.empty()) {
        return parsed.diagnostics.empty() ? Reply{} : refusal(parsed.diagnostics);
    }
    std::vector<std::string> echoes;
    for (const ast::Statement& statement : parsed.statements) {
        const auto* bare = statement.as<ast::Bare>();
        if (bare != nullptr && is_question(statement) &&
            statement.span.text().find("solve(") == std::string_view::npos) {
            echoes.push_back(unparse(bare->item.expression));
        }
    }
    try {
        const Source source("input", with_ans(typed, parsed.statements, now_.ans));
        Sheet candidate = now_;
        add_all(candidate.entries, parse_beside(source, now_.entries, options).statements, 0, folder_, false);
        return commit(std::move(candidate), false, echoes);
    } catch (const ScriptError& error) {
        return refusal({error.diagnostic});
    }
}

Reply Session::load(const Script& script) {
    const Document document(standard_library(), script, options);
    if (std::any_of(document.diagnostics.begin(), document.diagnostics.end(), std::mem_fn(&Diagnostic::is_error))) {
        return refusal(document.diagnostics);
    }
    Sheet candidate = now_;
    add_all(candidate.entries, document.statements(), 0, (folder_ / script.name).parent_path(),
            is_one_problem(document.statements()));
    return commit(std::move(candidate), true, {});
}

Reply Session::remove(const std::string& name_or_line) {
    Sheet candidate = now_;
    if (!candidate.entries.remove(name_or_line)) {
        return {
            {}, fmt::format("The worksheet has no name or line `{}`; :list shows what it has.\n", name_or_line), false};
    }
    return commit(std::move(candidate), false, {});
}

bool Session::undo() {
    if (past_.empty()) {
        return false;
    }
    now_ = std::move(past_.back());
    past_.pop_back();
    return true;
}

void Session::reset() {
    past_.push_back(std::exchange(now_, {}));
}

std::string Session::listing() const {
    const std::string script = now_.entries.script();
    std::string text;
    int line = 0;
    for (std::size_t at = 0; at < script.size(); at = script.find('\n', at) + 1) {
        text += fmt::format("{:3}  {}\n", ++line, script.substr(at, script.find('\n', at) - at));
    }
    return text.empty() ? "The worksheet is empty.\n" : text;
}

std::string Session::saved(const std::filesystem::path& folder) const {
    Entries entries = now_.entries;
    // A question that later changes have left without an answer would make the script fail.
    const Result result = run({{"worksheet", entries.script()}}, options);
    for (std::size_t i = 0; i < entries.items.size(); ++i) {
        Entry& entry = entries.items[i];
        const auto is_own = [&](const Message& m) {
            return m.is_error && m.line >= now_.entries.line_of(i) && m.line < now_.entries.line_of(i + 1);
        };
        if (entry.kind == Entry::Kind::question &&
            std::any_of(result.diagnostics.begin(), result.diagnostics.end(), is_own)) {
            entry.text = "# No longer answered: " + entry.key.substr(2);
        } else if (!entry.used_file.empty()) {
            entry.text = fmt::format(
                "use \"{}\"", std::filesystem::path(entry.used_file).lexically_proximate(folder).generic_string());
        }
    }
    return entries.script();
}

std::string Session::equations() const {
    return Snapshot(now_.entries.script(now_.entries.items.size()), options).equations();
}

std::string Session::unknowns() const {
    return Snapshot(now_.entries.script(now_.entries.items.size()), options).unknowns();
}

Reply Session::explain(const std::string& expression) const {
    Session scratch(options, folder_);
    scratch.now_ = now_;
    Reply reply = scratch.enter("find " + expression);
    const Source typed("input", decode("find " + expression).text);
    const Parsed parsed = parse_beside(typed, now_.entries, options);
    if (parsed.diagnostics.empty() &&
        (now_.ans.empty() ? expression.find("ans") == std::string::npos || reply.accepted : true)) {
        Snapshot snapshot(now_.entries.script(now_.entries.items.size()) + with_ans(typed, parsed.statements, now_.ans),
                          options);
        const std::vector<Question>& questions = snapshot.elaborated.questions;
        reply.text = !questions.empty() && questions.back().span.end == snapshot.document.source().text().size()
                         ? snapshot.explain_last()
                         : "";
    }
    return reply;
}

} // namespace mech::repl
