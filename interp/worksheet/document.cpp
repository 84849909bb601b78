#include "worksheet/document.hpp"

#include "elaborate/own_names.hpp"
#include "grammar/decode.hpp"
#include "grammar/names.hpp"
#include "worksheet/spellings.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/format.h>

namespace mech {
namespace {

constexpr std::size_t max_use_depth = 50;
constexpr std::size_t max_files = 500;
constexpr double max_statements_seen = 20'000'000;

using Takes = Section::Takes;

std::string normal_path(const std::filesystem::path& path) {
    return path.lexically_normal().generic_string();
}

/// The statements of a block, less the blocks and `use`s that are dealt with apart.
Section section_of(const ast::Statements& statements, Layer layer, Takes takes) {
    Section section{{}, layer, takes};
    for (const ast::Statement& statement : statements) {
        const bool is_apart = statement.as<ast::Case>() != nullptr
                                  ? layer != Layer::variation
                                  : layer <= Layer::file && (statement.as<ast::Problem>() != nullptr ||
                                                             statement.as<ast::Use>() != nullptr);
        if (!is_apart) {
            section.statements.push_back(&statement);
        }
    }
    return section;
}

/// A block, and each of its cases. A block that only sets the scene for its cases is not solved by itself.
void add_sheets(std::vector<Sheet>& sheets, Sheet sheet, const ast::Statements& body, Layer layer) {
    const bool has_cases =
        std::any_of(body.begin(), body.end(), [](const ast::Statement& s) { return s.as<ast::Case>() != nullptr; });
    sheet.sections.push_back(section_of(body, layer, Takes::everything));
    if (!has_cases || std::any_of(body.begin(), body.end(), is_question)) {
        sheets.push_back(sheet);
    }
    sheet.sections.back().takes = Takes::all_but_questions;
    for (const ast::Statement& statement : body) {
        if (const auto* variation = statement.as<ast::Case>()) {
            sheets.push_back({sheet.problem, variation->title, statement.span, sheet.sections});
            sheets.back().sections.push_back(section_of(variation->body, Layer::variation, Takes::everything));
        }
    }
}

/// By a block and those inside it, each of which sees the statements of the blocks round it.
std::size_t statements_seen(const ast::Statements& body, std::size_t inherited) {
    std::vector<const ast::Statements*> blocks;
    for (const ast::Statement& statement : body) {
        if (const auto* problem = statement.as<ast::Problem>()) {
            blocks.push_back(&problem->body);
        } else if (const auto* variation = statement.as<ast::Case>()) {
            blocks.push_back(&variation->body);
        }
    }
    const std::size_t own = inherited + body.size() - blocks.size();
    std::size_t total = own;
    for (const ast::Statements* block : blocks) {
        total += statements_seen(*block, own);
    }
    return total;
}

/// The names that a statement gives a meaning.
std::vector<std::string> names_made_by(const ast::Statement& statement) {
    std::vector<std::string> names;
    const auto add = [&](const ast::Expression& target) { names.push_back(canonical_name(target.span.quoted())); };
    if (const auto* definition = statement.as<ast::Definition>()) {
        add(definition->target);
    } else if (const auto* unknown = statement.as<ast::Unknown>()) {
        std::for_each(unknown->targets.begin(), unknown->targets.end(), add);
    } else if (const auto* loop = statement.as<ast::Loop>()) {
        for (const ast::Statement& inner : loop->body) {
            const std::vector<std::string> more = names_made_by(inner);
            names.insert(names.end(), more.begin(), more.end());
        }
    } else if (!declared_name(statement).empty()) {
        names.push_back((statement.as<ast::Model>() != nullptr ? "model " : "") +
                        std::string(declared_name(statement)));
    }
    return names;
}

} // namespace

std::vector<const ast::Statement*> Sheet::statements() const {
    std::vector<const ast::Statement*> all;
    for (const Section& section : sections) {
        all.insert(all.end(), section.statements.begin(), section.statements.end());
    }
    return all;
}

Document::Document(const Library& library, const Script& script, const Options& options,
                   std::vector<const ast::Statement*> earlier)
    : library_(library), options_(options), earlier_(std::move(earlier)) {
    std::vector<std::string> open;
    load(script, open);
    share_names();
    std::size_t inherited = earlier_.size();
    std::for_each(reading_.files.begin() + 1, reading_.files.end(),
                  [&](const Parsed& file) { inherited += file.statements.size(); });
    if (static_cast<double>(statements_seen(statements(), inherited)) > options.effort * max_statements_seen) {
        diagnostics.push_back({Code::limit, {&source()}, "too many problems and cases here share too many statements"});
        is_incomplete_ = true;
    }
    drop_redefined();
    const bool is_loaded = diagnostics.empty() && !is_incomplete_;
    share_names_with_earlier();
    if (is_loaded) {
        try_spellings_as_names();
    }
    for (const Parsed& file : reading_.files) {
        diagnostics.insert(diagnostics.end(), file.diagnostics.begin(), file.diagnostics.end());
    }
}

void Document::drop_redefined() {
    std::set<std::string> own;
    for (auto file = reading_.files.begin(); file != reading_.files.end() && !earlier_.empty(); ++file) {
        for (const ast::Statement& statement : file->statements) {
            const std::vector<std::string> names = names_made_by(statement);
            own.insert(names.begin(), names.end());
        }
    }
    std::erase_if(earlier_, [&](const ast::Statement* statement) {
        const std::vector<std::string> names = names_made_by(*statement);
        return std::any_of(names.begin(), names.end(), [&](const std::string& name) { return own.contains(name); });
    });
}

std::vector<const ast::Statement*> Document::definitions() const {
    std::vector<const ast::Statement*> all = earlier_;
    std::set<std::string> seen;
    // The script's own come first, and hide those of the files that it uses.
    for (const Parsed& file : reading_.files) {
        for (const ast::Statement& statement : file.statements) {
            const std::vector<std::string> names = names_made_by(statement);
            if (!names.empty() && seen.insert(names[0] + (statement.as<ast::Unknown>() != nullptr ? ":" : "")).second) {
                all.push_back(&statement);
            }
        }
    }
    return all;
}

std::vector<const ast::Statement*> Document::all_statements() const {
    std::vector<const ast::Statement*> all = reading_.earlier;
    for (const Parsed& file : reading_.files) {
        for (const ast::Statement& statement : file.statements) {
            all.push_back(&statement);
        }
    }
    return all;
}

/// A name of one file keeps a spelling such as `m2` from being a unit in the others.
void Document::share_names() {
    for (std::size_t i = 0; i < reading_.files.size() && (reading_.files.size() > 1 || !earlier_.empty()); ++i) {
        if (!reading_.files[i].has_yielding_unit) {
            continue;
        }
        std::vector<const ast::Statement*> beside = earlier_;
        for (const Parsed& file : reading_.files) {
            for (auto other = file.statements.begin(); other != file.statements.end() && &file != &reading_.files[i];
                 ++other) {
                beside.push_back(&*other);
            }
        }
        reading_.files[i] = library_.parse_script(sources_[i], beside);
    }
}

/// A definition is worked out where it is used, so it sees the names of later blocks too.
void Document::share_names_with_earlier() {
    reading_.earlier = earlier_;
    const std::vector<Span> units = yielding_units_of(library_, earlier_);
    std::set<std::string_view> words;
    for (const Span& unit : units) {
        words.insert(unit.text());
    }
    if (words.empty()) {
        return;
    }
    const std::vector<const ast::Statement*> beside = all_statements();
    const OwnNames own(words, {}, beside);
    if (own.empty()) {
        return;
    }
    read_earlier_again(reading_, [&](const Source& source) { return library_.parse_script(source, beside); });
    for (const Span& unit : units) {
        if (own.has(unit.text(), unit.begin)) {
            diagnostics.push_back(warning_of_name(unit, "a later block has that name, and sees it here"));
        }
    }
}

void Document::read_earlier_again(Reading& reading, const std::function<Parsed(const Source&)>& parse) const {
    reading.earlier = earlier_;
    for (const ast::Statement*& statement : reading.earlier) {
        if (yielding_units_of(library_, {statement}).empty()) {
            continue;
        }
        const Span place = statement->span;
        const auto [file, is_new] = reading.earlier_files.try_emplace(place.source);
        if (is_new) {
            file->second = parse(*place.source);
        }
        for (const ast::Statement& again : file->second.statements) {
            statement = again.span == place ? &again : statement;
        }
    }
}

/// An unknown needs no declaration, so the `m2` of `8 N/m2` may be one though it stands nowhere else.
void Document::try_spellings_as_names() {
    const bool has_yielding_unit = std::any_of(reading_.files.begin(), reading_.files.end(),
                                               [](const Parsed& file) { return file.has_yielding_unit; });
    if (!has_yielding_unit && yielding_units_of(library_, earlier_).empty() && !sets_yielding_unit(options_)) {
        return;
    }
    const SpellingTrial trial(*this, options_);
    if (!trial.is_open()) {
        return;
    }
    const auto parse = [&](const Source& source) { return parse_without_yielding_units(library_, source); };
    Reading other{.has_yielded_all_units = true};
    for (const Source& source : sources_) {
        if (!other.files.emplace_back(parse(source)).diagnostics.empty()) {
            return;
        }
    }
    read_earlier_again(other, parse);
    std::swap(reading_, other);
    if (trial.favours_names(*this)) {
        diagnostics = trial.warnings();
    } else {
        std::swap(reading_, other);
    }
}

void Document::load(const Script& script, std::vector<std::string>& open) {
    bytes_ += script.bytes.size();
    const bool is_too_large = bytes_ > max_script_bytes;
    Decoded decoded = is_too_large
                          ? Decoded{"", fmt::format("a script and the files that it uses may have {} MB in all",
                                                    max_script_bytes >> 20U)}
                          : decode(script.bytes);
    const bool is_refused = !decoded.refusal.empty();
    const Source& source = sources_.emplace_back(script.name, decoded.take_readable());
    if (is_refused) {
        diagnostics.push_back({is_too_large ? Code::limit : Code::encoding,
                               end_of(source),
                               decoded.refusal,
                               {is_too_large ? "" : "a script is plain text: save it from your editor as UTF-8"}});
        is_incomplete_ = true;
    }
    const Parsed& parsed = reading_.files.emplace_back(is_refused ? Parsed{} : library_.parse_script(source));
    parts_ += parsed.parts;
    is_incomplete_ = is_incomplete_ || parsed.is_abandoned;
    open.push_back(normal_path(script.name));
    for (const ast::Statement& statement : parsed.statements) {
        if (const auto* use = statement.as<ast::Use>()) {
            follow(*use, statement.span, open);
        }
        is_incomplete_ =
            is_incomplete_ || (statement.as<ast::Broken>() != nullptr && statement.span.text().starts_with("use "));
    }
    open.pop_back();
}

void Document::follow(const ast::Use& use, const Span& span, std::vector<std::string>& open) {
    const std::string path = normal_path(std::filesystem::path(span.source->name()).parent_path() / use.path);
    if (std::count(open.begin(), open.end(), path) > 0 || open.size() >= max_use_depth) {
        diagnostics.push_back({Code::limit,
                               span,
                               open.size() >= max_use_depth
                                   ? fmt::format("files use each other more than {} deep", max_use_depth)
                                   : fmt::format("`{}` uses itself, without end", use.path),
                               {"move what the files share into one that uses neither"}});
        is_incomplete_ = is_incomplete_ || open.size() >= max_use_depth;
        return;
    }
    if (std::any_of(sources_.begin(), sources_.end(),
                    [&](const Source& source) { return normal_path(source.name()) == path; })) {
        return;
    }
    if (parts_ > max_parts / 2 || sources_.size() >= max_files) {
        diagnostics.push_back({Code::limit, span, "this script is too large to use another file"});
        is_incomplete_ = true;
        return;
    }
    const auto bytes = options_.read_file ? options_.read_file(path) : std::nullopt;
    if (!bytes) {
        diagnostics.push_back(
            {Code::file,
             span,
             options_.read_file ? fmt::format("`{}` cannot be read", path) : "other files may not be read here",
             {options_.read_file ? "the path starts from the folder of the file that has the `use`"
                                 : "copy the definitions into this script"}});
        is_incomplete_ = true;
        return;
    }
    load({path, *bytes}, open);
}

std::vector<Sheet> Document::sheets() const {
    std::vector<Sheet> sheets;
    if (is_incomplete_) {
        return sheets;
    }
    Sheet top{std::nullopt, std::nullopt, {&source()}};
    if (!earlier_.empty()) {
        top.sections.push_back({reading_.earlier, Layer::earlier, Takes::definitions});
    }
    for (std::size_t i = 1; i < reading_.files.size(); ++i) {
        top.sections.push_back(section_of(reading_.files[i].statements, Layer::used_file, Takes::definitions));
    }
    add_sheets(sheets, top, statements(), Layer::file);
    top.sections.push_back(section_of(statements(), Layer::file, Takes::definitions));
    for (const ast::Statement& statement : statements()) {
        if (const auto* problem = statement.as<ast::Problem>()) {
            add_sheets(sheets, {problem->title, std::nullopt, statement.span, top.sections}, problem->body,
                       Layer::problem);
        }
    }
    return sheets;
}

} // namespace mech
