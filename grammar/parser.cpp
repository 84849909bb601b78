// Reads statement after statement, and keeps going after an error.
#include "grammar/parser.hpp"

#include "grammar/recovery.hpp"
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
            parsed_.statements.clear();
            parsed_.diagnostics.push_back({Code::limit,
                                           span(stop.at, stop.at),
                                           "this script has too many parts: mech stops reading here",
                                           {"write what repeats as a loop"}});
        }
        if (parsed_.diagnostics.size() >= max_syntax_errors) {
            parsed_.statements.clear();
            parsed_.diagnostics.push_back(
                {Code::limit, parsed_.diagnostics.back().span, "there are too many errors to go on"});
        }
        return std::move(parsed_);
    }

private:
    [[nodiscard]] Span span(std::uint32_t begin, std::uint32_t end) const { return {&tree_.source, begin, end}; }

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

    void read_block(ast::Statements& statements, const ast::Statement* owner, int depth) {
        while (skip_between_statements()) {
            const std::uint32_t start = at_;
            if (text_[at_] == '}') {
                ++at_;
                if (owner != nullptr) {
                    return;
                }
                parsed_.diagnostics.push_back({Code::syntax,
                                               span(start, at_),
                                               "this `}` closes nothing",
                                               {"remove it, or add the `{` that opens the block"}});
                continue;
            }
            ast::Statement statement = read_statement(statements, depth);
            const bool is_sibling =
                owner != nullptr && (statement.as<ast::Problem>() != nullptr ||
                                     (statement.as<ast::Case>() != nullptr && owner->as<ast::Case>() != nullptr));
            if (is_sibling) {
                at_ = start;
                break;
            }
            if (ast::Statements* body = body_of(statement)) {
                read_block(*body, &statement, depth + 1);
            }
            statement.extent_end = at_;
            statements.push_back(std::move(statement));
        }
        if (owner != nullptr) {
            parsed_.unfinished = at_ == text_.size();
            parsed_.diagnostics.push_back({Code::syntax,
                                           span(owner->span.end - 1, owner->span.end),
                                           "this `{` is never closed",
                                           {"add the `}` at the end of the block"}});
        }
    }

    ast::Statement read_statement(ast::Statements& earlier, int depth) {
        std::uint32_t start = at_;
        try {
            at_ = match_statement(tree_, start);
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
            at_ = std::max(end_of_broken_statement(text_, start, fault.at), start + 1);
            parsed_.unfinished = fault.at == text_.size();
            parsed_.diagnostics.push_back(continues(earlier, start) ? operator_on_next_line(start)
                                                                    : explain(fault, span(start, at_), tree_.is_unit));
        } catch (const ScriptError& error) {
            at_ = text_[at_ - 1] == '{' ? end_of_broken_statement(text_, start, at_) : at_;
            parsed_.diagnostics.push_back(error.diagnostic);
        }
        if (continues(earlier, start)) {
            start = earlier.back().span.begin;
            earlier.pop_back();
        }
        return {span(start, at_), salvage(span(start, at_).text())};
    }

    /// A line such as `+ b * c` is the rest of the statement above, which must not be used without it.
    [[nodiscard]] bool continues(const ast::Statements& earlier, std::uint32_t start) const {
        const std::string_view line = text_.substr(start);
        const bool is_minus = line.starts_with('-') || line.starts_with("−") || line.starts_with("–");
        if (!is_minus && line.substr(0, 1).find_first_of("+*/^") != 0) {
            return false;
        }
        if (line.starts_with("//") || line.starts_with("/*") || earlier.empty() ||
            earlier.back().as<ast::Prose>() != nullptr || text_[earlier.back().span.end - 1] == '{') {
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
