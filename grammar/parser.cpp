// Reads statement after statement, and keeps going after an error.
#include "grammar/parser.hpp"

#include "grammar/names.hpp"
#include "grammar/recovery.hpp"
#include "grammar/salvage.hpp"
#include "grammar/syntax_errors.hpp"
#include "grammar/tree.hpp"
#include "grammar/unicode.hpp"
#include <algorithm>

namespace mech {
namespace {

using namespace grammar;

/// Past this many errors the file is not a script, and more messages would not help.
constexpr std::size_t max_syntax_errors = 100;

constexpr std::size_t parts_per_statement = 10;

ast::Statements* body_of(ast::Statement& statement) {
    return std::visit(
        [](auto& form) -> ast::Statements* {
            if constexpr (requires { form.body.size(); }) {
                return &form.body;
            }
            return nullptr;
        },
        statement.form);
}

class Parser {
public:
    Parser(const Source& source, const IsUnit& is_unit) : text_(source.text()), tree_{source, is_unit} {}

    Parsed run() {
        // A line is most often a statement, and moving them all as they grow costs more than room to spare.
        constexpr std::size_t shortest_line = 16;
        parsed_.statements.reserve(std::min(static_cast<std::size_t>(std::count(text_.begin(), text_.end(), '\n')),
                                            text_.size() / shortest_line) +
                                   1);
        try {
            read_block(parsed_.statements, nullptr, 0);
        } catch (const TooLong& stop) {
            give_up({Code::limit,
                     span(stop.at, stop.at),
                     "this script has too many parts: mech stops reading here",
                     {"write what repeats as a loop"}});
        }
        if (parsed_.diagnostics.size() >= max_syntax_errors) {
            give_up({Code::limit, parsed_.diagnostics.back().span, "there are too many errors to go on"});
        }
        return std::move(parsed_);
    }

private:
    [[nodiscard]] Span span(std::uint32_t begin, std::uint32_t end) const { return {&tree_.source, begin, end}; }

    /// Stands in a block for the latest error, which may have changed anything in that block.
    [[nodiscard]] ast::Statement doubt_at(std::uint32_t place) const {
        const Diagnostic& error = parsed_.diagnostics.back();
        return {span(place, place), ast::Broken{ast::Broken::Reach::scope, "", error.span, error.message}, place};
    }

    void give_up(Diagnostic reason) {
        parsed_.statements.clear();
        parsed_.is_abandoned = true;
        parsed_.diagnostics.push_back(std::move(reason));
    }

    /// Moves to the next statement; false at the end of the text.
    bool skip_between_statements() {
        for (at_ = skip_spaces(text_, at_); at_ < text_.size(); at_ = skip_spaces(text_, at_)) {
            const bool is_rule = text_.substr(at_).starts_with("###");
            if (text_[at_] == '#' && (is_rule || !text_.substr(at_).starts_with("##"))) {
                at_ = static_cast<std::uint32_t>(std::min(text_.find('\n', at_), text_.size()));
            } else if (text_[at_] == '\n' || text_[at_] == ';') {
                ++at_;
            } else {
                return parsed_.diagnostics.size() < max_syntax_errors;
            }
        }
        return false;
    }

    /// Returns whether the block was closed.
    bool read_block(ast::Statements& statements, const ast::Statement* owner, int depth) {
        while (skip_between_statements()) {
            const std::uint32_t start = at_;
            if (text_[at_] == '}') {
                ++at_;
                if (owner != nullptr) {
                    return true;
                }
                refuse_stray_brace(statements, start);
                continue;
            }
            const std::size_t errors_before = parsed_.diagnostics.size();
            ast::Statement statement = read_statement(statements, owner, depth);
            const bool is_sibling =
                owner != nullptr && (statement.as<ast::Problem>() != nullptr ||
                                     (statement.as<ast::Case>() != nullptr && owner->as<ast::Case>() != nullptr));
            if (is_sibling) {
                // It is read again, as the next statement of the block outside.
                at_ = start;
                parsed_.diagnostics.resize(errors_before);
                break;
            }
            const bool has_sound_heading = parsed_.diagnostics.size() == errors_before;
            ast::Statements* body = body_of(statement);
            const bool is_closed = body == nullptr || read_block(*body, &statement, depth + 1);
            statement.extent_end = at_;
            statements.push_back(std::move(statement));
            if (!is_closed) {
                parsed_.unfinished = has_sound_heading && at_ == text_.size();
                refuse_open_block(statements);
            }
        }
        return false;
    }

    /// Some block was closed too early, and its last statements have fallen out of it.
    void refuse_stray_brace(ast::Statements& statements, std::uint32_t place) {
        parsed_.diagnostics.push_back({Code::syntax,
                                       span(place, place + 1),
                                       "this `}` closes nothing",
                                       {"remove it, or add the `{` that opens the block"}});
        // Straight after a problem, none has fallen further than into that problem.
        const bool follows_problem = !statements.empty() && statements.back().as<ast::Problem>() != nullptr;
        (follows_problem ? *body_of(statements.back()) : statements).push_back(doubt_at(place));
    }

    /// The last statement has no `}`, so it may have taken statements from the block round it.
    void refuse_open_block(ast::Statements& statements) {
        const Span heading = statements.back().span;
        parsed_.diagnostics.push_back({Code::syntax,
                                       span(heading.end - 1, heading.end),
                                       "this `{` is never closed",
                                       {"add the `}` at the end of the block"}});
        body_of(statements.back())->push_back(doubt_at(at_));
        if (!is_indented_as_one_block(text_, heading.begin, at_)) {
            statements.push_back(doubt_at(at_));
        }
    }

    ast::Statement read_statement(ast::Statements& earlier, const ast::Statement* owner, int depth) {
        std::uint32_t start = at_;
        std::uint32_t stop = start;
        try {
            stop = at_ = match_statement(tree_, start);
            if ((parsed_.parts += tree_.count + parts_per_statement) > max_parts) {
                throw TooLong{start};
            }
            ast::Statement statement = lower_statement(tree_);
            if (body_of(statement) != nullptr && depth >= max_nesting) {
                throw Fault{Expected::less_nesting, start, {}};
            }
            if (!continues(earlier, start)) {
                return statement;
            }
            parsed_.diagnostics.push_back(operator_on_next_line(start));
        } catch (const Fault& fault) {
            stop = fault.at;
            at_ = std::max(end_of_broken_statement(text_, start, fault.at), start + 1);
            parsed_.unfinished = fault.at == text_.size();
            parsed_.diagnostics.push_back(continues(earlier, start) ? operator_on_next_line(start)
                                                                    : explain(fault, span(start, at_), tree_.is_unit));
            if (auto block = depth < max_nesting ? recover_block(start, owner) : std::nullopt) {
                return std::move(*block);
            }
        } catch (const ScriptError& error) {
            at_ = text_[at_ - 1] == '{' ? end_of_broken_statement(text_, start, at_) : at_;
            parsed_.diagnostics.push_back(error.diagnostic);
        }
        if (continues(earlier, start)) {
            // The line above may have been unreadable too, at any place.
            stop = earlier.back().as<ast::Broken>() != nullptr ? earlier.back().span.begin : start;
            start = earlier.back().span.begin;
            earlier.pop_back();
        }
        ast::Broken broken = salvage(span(start, at_).text(), stop - start, tree_.is_unit);
        broken.fault = parsed_.diagnostics.back().span;
        broken.message = parsed_.diagnostics.back().message;
        return {span(start, at_), std::move(broken)};
    }

    /// A problem or a case whose heading is faulty stays a block of its own, so that the fault reaches no other.
    /// A loop, a model or a table that has lost its `{` is skipped whole, or its `}` would close another block.
    std::optional<ast::Statement> recover_block(std::uint32_t start, const ast::Statement* owner) {
        const std::string_view lead = leading_name(text_.substr(start));
        if (lead == "for" || lead == "model" || lead == "table") {
            at_ = std::max(at_, end_of_unopened_block(text_, start).value_or(at_));
            return std::nullopt;
        }
        const auto body = start_of_body(text_, start);
        auto heading = body ? salvage_heading(span(start, *body).text()) : std::nullopt;
        if (!heading) {
            return std::nullopt;
        }
        at_ = *body;
        ast::Statement block{span(start, at_), ast::Problem{heading->title}};
        if (heading->word == "case" || (heading->word.empty() && owner != nullptr)) {
            block.form = ast::Case{heading->title};
        }
        body_of(block)->push_back(doubt_at(at_));
        return block;
    }

    /// A line such as `+ b * c` is the rest of the statement above, which must not be used without it.
    [[nodiscard]] bool continues(const ast::Statements& earlier, std::uint32_t start) const {
        const std::string_view line = text_.substr(start);
        const bool is_minus = line.starts_with('-') || line.starts_with("−") || line.starts_with("–");
        if (!is_minus && line.substr(0, 1).find_first_of("+*/^") != 0) {
            return false;
        }
        if (line.starts_with("//") || line.starts_with("/*") || earlier.empty() ||
            earlier.back().as<ast::Prose>() != nullptr || earlier.back().span.text().empty() ||
            earlier.back().extent_end != earlier.back().span.end) {
            return false;
        }
        const Position above = earlier.back().span.position();
        const Position here = tree_.source.position(start);
        const bool is_equation = line.substr(0, at_ - start).find_first_of("=<>") != std::string_view::npos;
        return here.line > above.line &&
               (!is_minus || here.column > above.column || (line.starts_with("- ") && !is_equation));
    }

    [[nodiscard]] Diagnostic operator_on_next_line(std::uint32_t start) const {
        return {Code::syntax,
                span(start, start + static_cast<std::uint32_t>(first_character(text_.substr(start)).size)),
                "a statement does not go on when the next line starts with an operator",
                {"move the operator to the end of the line above"}};
    }

    std::string_view text_;
    Tree tree_;

    std::uint32_t at_ = 0;
    Parsed parsed_;
};

} // namespace

Parsed parse(const Source& source, const IsUnit& is_unit) {
    return Parser(source, is_unit).run();
}

} // namespace mech
