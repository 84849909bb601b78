#include "cli/documents.hpp"

#include "cli/files.hpp"
#include "cli/resources.hpp"
#include "course/notebook.hpp"
#include "course/variants.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <map>
#include <system_error>
#include <unistd.h>

namespace mech::cli {
namespace {

namespace fs = std::filesystem;

/// Writes files, but never over one that was read.
class Outbox {
public:
    Outbox(const Script& script, Options& options) : inputs_{script.name == "<stdin>" ? "/dev/stdin" : script.name} {
        if (options.read_file) {
            options.read_file = [this, read = options.read_file](const std::string& path) {
                inputs_.push_back(path);
                return read(path);
            };
        }
    }
    Outbox(const Outbox&) = delete;
    Outbox& operator=(const Outbox&) = delete;

    void add_all(const fs::path& folder, const std::vector<File>& files) {
        for (const File& file : files) {
            files_.push_back({(folder / file.name).string(), file.bytes});
        }
        made_ = files_.size();
    }

    /// With no path, it goes to standard output.
    void add(const std::string& path, const std::string& text) { files_.push_back({path, text}); }

    int send(const Result& result) {
        write(stderr, diagnostics_to_text(result, wants_colour(stderr)));
        for (const Verdict& check : result.checks) {
            write(stderr, check.passed ? "" : diagnostics_to_lines({{}, {check}}));
        }
        for (const File& file : files_) {
            std::error_code ignored;
            const auto is_same = [&](const std::string& input) {
                return fs::is_regular_file(input, ignored) && fs::equivalent(input, file.name, ignored);
            };
            if (std::any_of(inputs_.begin(), inputs_.end(), is_same)) {
                throw UsageError(file.name + " is an input, and is not written over: choose another name with -o");
            }
        }
        for (std::size_t i = 0; i < files_.size(); ++i) {
            const File& file = files_[i];
            std::error_code ignored;
            if (i < made_) {
                fs::create_directories(fs::path(file.name).parent_path(), ignored);
            }
            if (file.name.empty()) {
                write(stdout, file.bytes);
            } else if (!write_file(file.name, file.bytes)) {
                throw std::system_error(errno, std::generic_category(), "cannot write " + file.name);
            }
        }
        return result.succeeded() ? success : script_failed;
    }

private:
    std::vector<std::string> inputs_;
    std::vector<File> files_;
    std::size_t made_ = 0; ///< So many of the files go in folders that mech may make.
};

/// From --to, or else from the ending of the file's name.
template <typename Value>
Value format_of(const Destination& to, const std::map<std::string, Value>& formats, const std::string& usual) {
    std::string ending = fs::path(to.path).extension().string();
    std::transform(ending.begin(), ending.end(), ending.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    const auto found = formats.find(!to.format.empty() ? to.format : (to.path.empty() ? usual : ending));
    if (found == formats.end()) {
        throw UsageError("the name " + to.path + " does not say which format to write: add --to");
    }
    return found->second;
}

std::string figure_folder(const Destination& to) {
    return to.path.empty() ? "" : fs::path(to.path).stem().string() + "-figures";
}

/// A document with a fault is not written at all, so that a wrong number cannot reach print.
int send_if_sound(Outbox& outbox, const Report& written, const std::string& path) {
    if (written.result.succeeded()) {
        outbox.add_all(fs::path(path).parent_path(), written.files);
        outbox.add(path, written.text);
    }
    return outbox.send(written.result);
}

/// The key is a file of its own, so that the sheets can be handed out as they are.
void add_sheets(Outbox& outbox, const course::Variants& variants, const Destination& to, Format format) {
    typeset::Block sheets = course::sheets_of(variants, Show::statement);
    typeset::Block key =
        to.show == Show::statement ? typeset::Block{} : course::sheets_of(variants, to.show.value_or(Show::answers));
    const fs::path path = to.path;
    const std::string title = fs::path(variants.document.source().name()).stem().string();
    if (!key.parts.empty() && path.has_extension()) {
        const std::string name =
            (path.parent_path() / (path.stem().string() + "-key" + path.extension().string())).string();
        outbox.add(name, publish::write(key, title + ", key", {format}).text);
    } else if (!key.parts.empty()) {
        key.kind = typeset::Block::Kind::sheet;
        sheets.parts.push_back(std::move(key));
    }
    outbox.add(to.path, publish::write(sheets, title, {format}).text);
}

} // namespace

int write_report(const Script& script, const Destination& to, Options options) {
    const auto format = format_of<Format>(to,
                                          {{"html", Format::html},
                                           {".html", Format::html},
                                           {".htm", Format::html},
                                           {"markdown", Format::markdown},
                                           {".md", Format::markdown},
                                           {".markdown", Format::markdown},
                                           {"latex", Format::latex},
                                           {".tex", Format::latex},
                                           {"text", Format::text},
                                           {".txt", Format::text}},
                                          "markdown");
    Outbox outbox(script, options);
    std::optional<Deadline> deadline(std::in_place, options.effort, script.name);
    const Report written = report(
        script, {format, to.show.value_or(Show::solution), figure_folder(to), to.path.empty() && wants_colour(stdout)},
        options);
    deadline.reset();
    // Where a fault has left no page, what is at that path stays.
    if (!written.text.empty()) {
        outbox.add_all(fs::path(to.path).parent_path(), written.files);
        outbox.add(to.path, written.text);
    }
    return outbox.send(written.result);
}

int write_figures(const Script& script, const Destination& to, Options options) {
    Outbox outbox(script, options);
    std::optional<Deadline> deadline(std::in_place, options.effort, script.name);
    const Report drawn = figures(script, to.show.value_or(Show::solution), options);
    deadline.reset();
    const fs::path folder = to.path.empty() ? "." : to.path;
    outbox.add_all(folder, drawn.files);
    for (const File& file : drawn.files) {
        outbox.add("", (folder / file.name).string() + "\n");
    }
    if (drawn.files.empty() && drawn.result.succeeded()) {
        write(stderr, script.name + " has nothing to draw: no element, plot or plane_stress\n");
    }
    return outbox.send(drawn.result);
}

int write_notes(const Script& script, const Destination& to, Options options) {
    Outbox outbox(script, options);
    return send_if_sound(outbox, course::weave(script, to.show, figure_folder(to), options), to.path);
}

int write_latex_replies(const Script& requests, const Destination& /*to*/, Options options) {
    Outbox outbox(requests, options);
    const std::string path = fs::path(requests.name).replace_extension(".mechout").string();
    const Report replies = course::answer_latex(requests, options);
    if (!replies.result.succeeded()) {
        outbox.add(path, "");
    }
    return send_if_sound(outbox, replies, path);
}

int write_pandoc(const Script& json, const Destination& to, Options options) {
    Outbox outbox(json, options);
    return send_if_sound(outbox, course::filter_pandoc(json.bytes, to.format, options), "");
}

int write_variants(const Script& script, const Destination& to, Options options) {
    const auto format = format_of<std::string>(to,
                                               {{"jsonl", "jsonl"},
                                                {".jsonl", "jsonl"},
                                                {"csv", "csv"},
                                                {".csv", "csv"},
                                                {"html", "html"},
                                                {".html", "html"},
                                                {"latex", "latex"},
                                                {".tex", "latex"},
                                                {"moodle", "moodle"},
                                                {".xml", "moodle"}},
                                               "jsonl");
    Outbox outbox(script, options);
    const bool is_watched = isatty(STDERR_FILENO) != 0;
    const auto show_progress = [&](std::size_t found) {
        write(stderr, is_watched ? "\r" + std::to_string(found) + " of " + std::to_string(to.count) + " variants" : "");
    };
    const course::Variants variants(script, {to.count, to.seed, show_progress}, options);
    if (!variants.all.empty() && (format == "html" || format == "latex")) {
        add_sheets(outbox, variants, to, format == "html" ? Format::html : Format::latex);
    } else if (!variants.all.empty()) {
        outbox.add(to.path, format == "jsonl"
                                ? to_json_lines(variants)
                                : (format == "csv" ? to_csv(variants) : to_moodle(variants, to.tolerance / 100)));
    }
    write(stderr, is_watched ? "\r\x1b[K" : "");
    return outbox.send(variants.result);
}

} // namespace mech::cli
