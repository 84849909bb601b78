// The public interface of mech: a script goes in, and answers come out. It needs only the standard library.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mech {

/// "0.1.0"
std::string_view version();

struct Script {
    std::string name;  ///< Its path. Messages show it, and `use` looks beside it.
    std::string bytes; ///< In any encoding that mech reads.
};

struct Options {
    int digits = 4;
    /// Definitions to override, each like "W=3 kN".
    std::vector<std::string> settings;
    /// Reads a file for `use`; nothing if it cannot. Without it, no other file is read.
    std::function<std::optional<std::string>(const std::string& path)> read_file;
    /// Set from another thread or a signal handler to abandon the run.
    const std::atomic<bool>* stop = nullptr;
    /// Multiplies the work that a script may take, which is otherwise a few seconds' worth.
    double effort = 1;
};

/// The value of an answer, in its unit.
struct Datum {
    enum class Kind { none, number, boolean, text, list };

    Kind kind = Kind::none; ///< `none` is the unbounded side of a range.
    double number = 0;
    bool boolean = false;
    std::string text;
    std::vector<Datum> items;
};

/// Where something was asked.
struct Place {
    std::string file;
    std::optional<std::string> problem;
    std::optional<std::string> case_title;
    int line = 0;
    int sequence = 0; ///< Orders answers and checks among each other.
};

struct Answer {
    Place place;
    std::string name;
    std::string kind; ///< "value", "range", "roots" or "formula".
    Datum value;
    std::string unit;
    std::string text;
    std::string literal; ///< The value in mech's syntax, to every digit that is known.
    std::string goal;    ///< "min", "max" or "range" for an extreme, and "with" for what goes with one.
    /// What holds an extreme back: "slip impends at C and E".
    std::vector<std::string> governs;
    /// What the reader must know to trust it: "other roots cannot be ruled out".
    std::vector<std::string> caveats;
};

struct Verdict {
    Place place;
    bool passed = false;
    std::string text;   ///< The condition, as written.
    std::string detail; ///< The values that it was judged on.
    bool of_model = false;
};

/// Something said in passing, such as where a plot can be seen.
struct Note {
    Place place;
    std::string text;
};

struct Message {
    bool is_error = true;
    std::string code;
    std::string file;
    int line = 0;
    int column = 0;
    std::string message;
    std::vector<std::string> hints;
    std::string rendered; ///< With the source line and its carets.
};

struct Result {
    std::vector<Answer> answers;
    std::vector<Verdict> checks;
    std::vector<Message> diagnostics;
    std::vector<Note> notes;

    /// No error, and no failed check.
    [[nodiscard]] bool succeeded() const;
};

/// The options are wrong, as when a setting names nothing in the script.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs each script by itself. A fault in a script is a diagnostic, not an exception.
Result run(const std::vector<Script>& scripts, const Options& options = {});

/// How much a report tells. A statement holds nothing of the answers.
enum class Show { statement, answers, solution };
enum class Format { text, html, markdown, latex };

struct ReportOptions {
    Format format = Format::html;
    Show show = Show::solution;
    /// For Markdown: the folder of its figures, as seen from the report. With none, they are embedded.
    std::string figure_folder;
    bool colour = false; ///< For text.
};

struct File {
    std::string name; ///< Relative, with `/` between its folders.
    std::string bytes;
};

struct Report {
    std::string text;
    std::vector<File> files;
    Result result;
};

/// The problems of a script, with their figures, working and answers.
Report report(const Script& script, const ReportOptions& form = {}, const Options& options = {});
/// The figures alone, as SVG files.
Report figures(const Script& script, Show show = Show::solution, const Options& options = {});

std::string to_json(const Result& result);
/// The answers and checks, for a terminal.
std::string answers_to_text(const Result& result, bool colour = false);
std::string diagnostics_to_text(const Result& result, bool colour = false);
/// Diagnostics and failed checks, one a line, as `file:line:column: error: message`.
std::string diagnostics_to_lines(const Result& result);

} // namespace mech
