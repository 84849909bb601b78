#include "publish/passages.hpp"

#include "typeset/prose.hpp"
#include "worksheet/run.hpp"

#include <algorithm>

namespace mech::publish {
namespace {

/// The next `{{` that is not in code.
std::size_t next_opening(std::string_view text, std::size_t from) {
    for (from = text.find_first_of("`{", from); from != std::string_view::npos; from = text.find_first_of("`{", from)) {
        if (text.substr(from).starts_with("{{") && !text.substr(from).starts_with("{{{")) {
            return from;
        }
        const std::string_view ticks =
            text.substr(from, text[from] == '`' ? text.find_first_not_of('`', from) - from : 1);
        const std::size_t closing = text[from] == '`' ? text.find(ticks, from + ticks.size()) : std::string_view::npos;
        from = (closing != std::string_view::npos ? closing : from) + ticks.size();
    }
    return from;
}

} // namespace

Passages::Passages(const std::vector<const ast::Statement*>& statements,
                   const std::vector<const ast::Statement*>& beside) {
    for (std::size_t i = 0; i < statements.size(); ++i) {
        const auto* prose = statements[i]->as<ast::Prose>();
        const ast::Statement* next = statements[std::min(i + 1, statements.size() - 1)];
        const Span& span = statements[i]->span;
        const bool documents = (next->as<ast::Model>() != nullptr || next->as<ast::Function>() != nullptr ||
                                next->as<ast::Table>() != nullptr) &&
                               next->span.line() == span.source->line_at(span.end) + 1;
        if (prose == nullptr || documents) {
            continue;
        }
        Passage& passage = all.emplace_back(Passage{statements[i]});
        const std::string_view text = prose->markdown;
        std::size_t done = 0;
        std::size_t in_source = 0;
        for (std::size_t open = next_opening(text, 0); open != std::string_view::npos;
             open = next_opening(text, open + 2)) {
            const std::size_t close = text.find("}}", open);
            const std::string_view whole = text.substr(open, close + 2 - open);
            // TeX has braces too, as in \frac{{a}}{b}.
            if (close == std::string_view::npos || whole.find_first_of("\n\\{", 2) != std::string_view::npos ||
                text.substr(close).starts_with("}}{") || (open > 0 && text[open - 1] == '}')) {
                continue;
            }
            in_source = span.text().find(whole, in_source) + 2;
            const auto begin = static_cast<std::uint32_t>(span.begin + in_source);
            passage.markdown.append(text.substr(done, open - done)).append(typeset::placeholder(passage.finds.size()));
            passage.finds.push_back(
                read({span.source, begin, begin + static_cast<std::uint32_t>(whole.size() - 4)}, beside));
            done = close + 2;
        }
        passage.markdown += text.substr(done);
    }
}

const ast::Statement* Passages::read(const Span& expression, const std::vector<const ast::Statement*>& beside) {
    // Padded, so that a message points at its place in the script.
    const Position place = expression.position();
    const std::string lead = "find ";
    const Source& source = sources_.emplace_back(
        expression.source->name(), std::string(static_cast<std::size_t>(place.line - 1), '\n') + lead +
                                       std::string(static_cast<std::size_t>(std::max(0, place.column - 6)), ' ') +
                                       std::string(expression.text()));
    Parsed parsed = standard_library().parse_script(source, beside);
    const ast::Statements& statements = parsed_.emplace_back(std::move(parsed.statements));
    const auto* find = statements.size() == 1 ? statements[0].as<ast::Find>() : nullptr;
    if (find != nullptr && find->items.size() == 1 && find->companions.empty()) {
        return statements.data();
    }
    diagnostics.push_back({Code::syntax,
                           expression,
                           parsed.diagnostics.empty() ? "`{{ }}` holds one expression" : parsed.diagnostics[0].message,
                           {"prose shows a value with {{ W }} or {{ W -> kN }}"}});
    return nullptr;
}

bool Passages::asks(const Span& span) const {
    return std::any_of(sources_.begin(), sources_.end(), [&](const Source& source) { return &source == span.source; });
}

} // namespace mech::publish
