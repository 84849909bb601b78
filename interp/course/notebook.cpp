#include "course/notebook.hpp"

#include "grammar/names.hpp"
#include "grammar/unicode.hpp"
#include "report/messages.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/format.h>

namespace mech::course {
namespace {

/// Blank up to the spot, so that messages point into the document.
std::string padded(const std::string& text, int line, int column) {
    return std::string(static_cast<std::size_t>(line - 1), '\n') +
           std::string(static_cast<std::size_t>(column - 1), ' ') + text;
}

std::set<std::string> names_in(std::string_view text) {
    std::set<std::string> names;
    while (!text.empty()) {
        const std::string_view name = leading_name(text);
        names.insert(canonical_name(name));
        text.remove_prefix(std::max<std::size_t>({name.size(), first_character(text).size, 1}));
    }
    names.erase("");
    return names;
}

/// As plain text where print would add nothing.
typeset::Inline plainest(const typeset::Inline& value) {
    using Kind = typeset::Math::Kind;
    const std::vector<typeset::Math> parts = value.math.kind == Kind::row ? value.math.parts : std::vector{value.math};
    const bool is_plain = std::all_of(parts.begin(), parts.end(), [](const typeset::Math& part) {
        return part.parts.empty() && part.kind != Kind::variable;
    });
    return value.kind == typeset::Inline::Kind::math && is_plain ? typeset::Inline(to_plain(value.math)) : value;
}

std::optional<typeset::Inline> find_value(const Document& document, const std::vector<const ast::Statement*>& beside,
                                          const Span& span, const std::string& title, Show show,
                                          const std::set<std::string>& asked, const Options& options,
                                          Overrides& overrides, Result& faults) {
    std::optional<typeset::Inline> value;
    std::vector<Message> reasons;
    for (Sheet sheet : document.sheets()) {
        if (!title.empty() && sheet.problem != title && sheet.case_title != title) {
            continue;
        }
        publish::Passages expression(span, title.empty() ? beside : sheet.statements());
        std::erase_if(sheet.sections.back().statements, [](const ast::Statement* s) { return is_question(*s); });
        const publish::WorkedSheet worked(sheet, std::move(expression), options, overrides);
        std::vector<Diagnostic> diagnostics = worked.passages.diagnostics;
        diagnostics.insert(diagnostics.end(), worked.elaborated.diagnostics.begin(),
                           worked.elaborated.diagnostics.end());
        const TypedAnswer* answer = nullptr;
        for (const Findings& findings : worked.findings) {
            answer = findings.answers.empty() ? answer : findings.answers.data();
            diagnostics.insert(diagnostics.end(), findings.diagnostics.begin(), findings.diagnostics.end());
        }
        if (answer == nullptr) {
            reasons.clear();
            std::transform(diagnostics.begin(), diagnostics.end(), std::back_inserter(reasons), to_message);
            continue;
        }
        const typeset::Inline own =
            plainest(publish::value_in_prose(worked, worked.passages.all[0].finds[0], show, asked));
        if (value && (to_plain(typeset::Text{own}) != to_plain(typeset::Text{*value}))) {
            faults.diagnostics.push_back(
                to_message({Code::duplicate,
                            span,
                            fmt::format("`{}` is not the same in every problem and case", span.quoted()),
                            {"say which is meant by its title, as in [clockwise] before the expression"}}));
            return std::nullopt;
        }
        value = own;
        for (const Diagnostic& diagnostic : diagnostics) {
            faults.diagnostics.insert(faults.diagnostics.end(), diagnostic.is_error() ? 0 : 1, to_message(diagnostic));
        }
        // What the top level says holds for the document, whatever a problem makes of the name.
        if (!sheet.problem && !sheet.case_title) {
            break;
        }
    }
    if (!value) {
        if (std::none_of(reasons.begin(), reasons.end(), [](const Message& m) { return m.is_error; })) {
            reasons.push_back(
                to_message({Code::unknown_name, span,
                            title.empty() ? "this has no value"
                                          : fmt::format("there is no problem or case called \"{}\"", title)}));
        }
        faults.diagnostics.insert(faults.diagnostics.end(), reasons.begin(), reasons.end());
    }
    return value;
}

} // namespace

std::optional<typeset::Inline> value_in(const Document& document, const std::vector<const ast::Statement*>& beside,
                                        const std::string& expression, const Spot& spot, const std::string& title,
                                        Show show, const std::set<std::string>& asked, const Options& options,
                                        Overrides& overrides, Result& faults) {
    const std::string text = padded(expression, spot.line, spot.column);
    const Source source(spot.file, text);
    const Span span{&source, static_cast<std::uint32_t>(text.size() - expression.size()),
                    static_cast<std::uint32_t>(text.size())};
    std::optional<typeset::Inline> value;
    overrides.read_for(document);
    within_limits(document, options, faults, [&] {
        try {
            value = find_value(document, beside, span, title, show, asked, options, overrides, faults);
        } catch (const Abandoned&) {
            // The place that it names may have gone with the passage.
            throw Abandoned{span};
        }
    });
    return value;
}

Notebook::Notebook(const Options& options, std::optional<Show> show)
    : options_(options), show_(show.value_or(Show::answers)), overrides_(options.settings) {}

void Notebook::add(const Result& more) {
    for (const Message& message : more.diagnostics) {
        if (std::none_of(result_.diagnostics.begin(), result_.diagnostics.end(), [&](const Message& m) {
                return m.file == message.file && m.line == message.line && m.message == message.message;
            })) {
            result_.diagnostics.push_back(message);
        }
    }
    result_.checks.insert(result_.checks.end(), more.checks.begin(), more.checks.end());
}

void Notebook::refuse(const Spot& spot, const std::string& code, const std::string& message, const std::string& hint) {
    result_.diagnostics.push_back(
        {true,
         code,
         spot.file,
         spot.line,
         spot.column,
         message,
         {hint},
         fmt::format("error: {}\n --> {}:{}:{}\n  = {}\n", message, spot.file, spot.line, spot.column, hint)});
}

std::vector<const ast::Statement*> Notebook::definitions() const {
    return blocks_.empty() ? std::vector<const ast::Statement*>{} : blocks_.back().definitions();
}

typeset::Block Notebook::block(const std::string& code, const std::map<std::string, std::string>& settings,
                               const Spot& spot, int level) {
    const std::vector<std::string> modes{"statement", "answers", "solution", "source", "none"};
    const auto setting = [&](const char* key) { return settings.contains(key) ? settings.at(key) : std::string(); };
    const std::string mode = settings.contains("show") ? setting("show") : modes[static_cast<std::size_t>(show_)];
    const auto index = static_cast<std::size_t>(std::find(modes.begin(), modes.end(), mode) - modes.begin());
    for (const auto& [key, value] : settings) {
        if ((key != "show" && key != "file") || (key == "show" && index == modes.size())) {
            refuse(spot, "syntax", fmt::format("a block has no option `{}={}`", key, value),
                   "it takes show=source|statement|answers|solution|none and file=NAME");
            return {};
        }
    }
    Script script{spot.file, padded(code, spot.line + 1, 1)};
    if (settings.contains("file")) {
        script.name =
            (std::filesystem::path(spot.file).parent_path() / setting("file")).lexically_normal().generic_string();
        const auto bytes = options_.read_file ? options_.read_file(script.name) : std::nullopt;
        if (!bytes || code.find_first_not_of(" \t\n") != std::string::npos) {
            refuse(spot, "file",
                   bytes ? "a block with `file=` has no text of its own"
                         : fmt::format("`{}` cannot be read", script.name),
                   bytes ? "to add to a file's definitions, write `use \"NAME\"` in the block"
                         : "the path starts from the folder of the document");
            return {};
        }
        script.bytes = *bytes;
    }
    const Document& document = blocks_.emplace_back(standard_library(), script, options_, definitions());
    publish::gather_asked(document.statements(), asked_);
    const bool is_worked = index <= static_cast<std::size_t>(Show::solution);
    Result own;
    typeset::Block page = publish::compose(document, {is_worked ? static_cast<Show>(index) : Show::statement, level},
                                           options_, overrides_, own);
    add(own);
    if (!own.succeeded() && settings.contains("file")) {
        refuse(spot, "file", fmt::format("`{}` has a fault", script.name), "it is brought in by this block");
    }
    for (typeset::Block& part : page.parts) {
        part.kind = typeset::Block::Kind::group;
    }
    if (mode == "source") {
        return {typeset::Block::Kind::code, {settings.contains("file") ? std::string(document.source().text()) : code}};
    }
    return is_worked ? page : typeset::Block{};
}

typeset::Inline Notebook::value(const std::string& expression, const Spot& spot) {
    // `[case] name`, which is not a list since something follows it.
    const std::size_t bracket = expression.starts_with('[') ? expression.find("] ") : std::string::npos;
    const bool has_title = bracket != std::string::npos && expression.compare(bracket + 2, 2, "->") != 0;
    const std::string title = has_title ? expression.substr(1, bracket - 1) : "";
    const std::string asked = has_title ? expression.substr(bracket + 2) : expression;
    const Spot at{spot.file, spot.line, spot.column + (has_title ? static_cast<int>(character_count(title)) + 3 : 0)};

    Result faults;
    const Document so_far(standard_library(), {spot.file, ""}, options_, definitions());
    // What the definitions leave open is for the last block that speaks of it.
    const std::set<std::string> names = names_in(asked.substr(0, asked.find("->")));
    const auto speaks = [&](const Document& block) {
        const std::set<std::string> own = names_in(block.source().text());
        const std::vector<Sheet> sheets = block.sheets();
        return std::any_of(names.begin(), names.end(), [&](const std::string& name) { return own.contains(name); }) &&
               (!has_title || std::any_of(sheets.begin(), sheets.end(),
                                          [&](const Sheet& s) { return s.problem == title || s.case_title == title; }));
    };
    const auto block = std::find_if(blocks_.rbegin(), blocks_.rend(), speaks);
    std::vector<const ast::Statement*> beside = so_far.all_statements();
    if (block != blocks_.rend()) {
        const std::vector<const ast::Statement*> more = block->all_statements();
        beside.insert(beside.end(), more.begin(), more.end());
    }
    std::optional<typeset::Inline> found =
        has_title ? std::nullopt : value_in(so_far, beside, asked, at, "", show_, asked_, options_, overrides_, faults);
    if (!found && (block != blocks_.rend() || has_title)) {
        faults = {};
        found = value_in(block != blocks_.rend() ? *block : so_far, beside, asked, at, title, show_, asked_, options_,
                         overrides_, faults);
    }
    add(faults);
    return found.value_or("");
}

Result Notebook::finish() {
    if (result_.succeeded()) {
        overrides_.require_all_used();
    }
    return result_;
}

} // namespace mech::course
