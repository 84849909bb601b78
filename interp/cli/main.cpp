#include "cli/console.hpp"
#include "cli/documents.hpp"
#include "cli/files.hpp"
#include "cli/resources.hpp"
#include "repl/help.hpp"

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstring>

#include <thread>

namespace {

using namespace mech;
using enum cli::ExitCode;

struct Request {
    std::vector<std::string> files;
    std::vector<std::string> texts;
    bool json = false;
    bool interactive = false;
    bool steps = false;
    bool sandbox = false;
    cli::Destination destination;
    std::string topic;
    bool markdown = false;
    Options options;
};

void add_script_options(CLI::App& app, Request& request) {
    app.add_option("FILE", request.files, "Scripts to run; - is standard input")->type_name("");
    app.add_option("-e,--eval", request.texts, "Run TEXT as a script")->allow_extra_args(false)->type_name("TEXT");
    app.add_option("--set", request.options.settings, "Override a definition, as in --set 'W=3 kN'")
        ->allow_extra_args(false)
        ->type_name("NAME=VALUE");
    app.add_flag("--sandbox", request.sandbox, "Read no file but those named here");
    app.add_option("--digits", request.options.digits, "Significant figures to show (default 4)")
        ->type_name("N")
        ->check(CLI::Range(1, 50).description(""));
    app.add_option("--effort", request.options.effort, "Allow N times the usual work, time and memory")
        ->type_name("N")
        ->check(CLI::Range(0.01, 1e6).description(""));
}

CLI::App& add_document_command(CLI::App& app, Request& request, const char* name, const char* purpose,
                               const char* output) {
    CLI::App& command = *app.add_subcommand(name, purpose)->footer("");
    add_script_options(command, request);
    command.add_option("-o,--output", request.destination.path, output)->type_name("PATH");
    command
        .add_option_function<std::string>(
            "--show",
            [&request](const std::string& word) {
                request.destination.show =
                    word == "statement" ? Show::statement : (word == "answers" ? Show::answers : Show::solution);
            },
            "How much to tell")
        ->type_name("")
        ->check(CLI::IsMember({"statement", "answers", "solution"}));
    return command;
}

void add_formats(CLI::App& command, Request& request, const std::vector<std::string>& formats) {
    command.add_option("--to", request.destination.format, "The format, where -o does not say")
        ->type_name("")
        ->check(CLI::IsMember(formats));
}

void describe(CLI::App& app, Request& request) {
    add_script_options(app, request);
    auto* json = app.add_flag("--json", request.json, "Print one JSON object, errors included");
    app.add_flag("-i,--interactive", request.interactive, "Load the scripts, then start the REPL")
        ->excludes(json)
        ->excludes("--set");
    app.add_flag("--steps", request.steps, "Show the working")->excludes(json)->excludes("-i");
    app.set_version_flag("--version", "mech " + std::string(version()));
    app.footer("With no script, mech starts the REPL.\nExit code: 0; 1 for an error in a script or a failed check; 2 "
               "for a wrong call or an unreadable file.");
    app.require_subcommand(0, 1);

    add_script_options(
        *app.add_subcommand("check", "Report errors and failed checks as file:line:column, with no answers")
             ->footer(""),
        request);
    add_formats(add_document_command(app, request, "report", "Write the worked solution, with its figures",
                                     "A file that ends in .html, .md or .tex"),
                request, {"html", "markdown", "latex", "text"});
    add_document_command(app, request, "figures", "Write the figures as SVG files", "The folder (default .)");
    add_document_command(app, request, "doc", "Replace the mech blocks and values of a Markdown document",
                         "The Markdown to write");
    CLI::App& variants =
        add_document_command(app, request, "variants", "Redraw what `vary` names, for a version for each student",
                             "A file that ends in .jsonl, .csv, .html, .tex or .xml");
    add_formats(variants, request, {"jsonl", "csv", "html", "latex", "moodle"});
    constexpr int most_variants = 1'000'000;
    variants.add_option("-n,--count", request.destination.count, "How many (default 10)")
        ->type_name("N")
        ->check(CLI::Range(1, most_variants).description(""));
    variants.add_option("--seed", request.destination.seed, "The same seed gives the same variants (default 1)")
        ->type_name("S");
    variants.add_option("--tolerance", request.destination.tolerance, "For Moodle, in percent (default 1)")
        ->type_name("PERCENT")
        ->check(CLI::Range(0.0, 100.0).description(""));
    add_script_options(
        *app.add_subcommand("latex", "Work out what a LaTeX document with mech.sty has asked for")->footer(""),
        request);
    CLI::App* help =
        app.add_subcommand("help", "Explain a statement, an element or a model of the library")->footer("");
    help->add_option("TOPIC", request.topic, "As in `mech help pulley`")->type_name("");
    help->add_flag("--markdown", request.markdown, "Print the reference to the library, or to the `elements`");
}

/// Those that cannot be read become diagnostics.
std::vector<Script> scripts_of(const Request& request, Result& unread) {
    std::vector<Script> scripts;
    for (const std::string& path : request.files) {
        if (auto bytes = cli::read_file(path)) {
            scripts.push_back({path == "-" ? "<stdin>" : path, std::move(*bytes)});
        } else {
            const std::string message = "cannot read " + path + ": " + std::strerror(errno);
            unread.diagnostics.push_back({true, "file", path, 0, 0, message, {}, "error: " + message + "\n"});
        }
    }
    if (!request.texts.empty()) {
        scripts.push_back({"<text>", CLI::detail::join(request.texts, "\n")});
    }
    return scripts;
}

int run_scripts(const Request& request, bool only_check) {
    Result unread;
    const std::vector<Script> scripts = scripts_of(request, unread);
    const bool has_input = !request.files.empty() || !request.texts.empty();
    if (!has_input && (only_check || request.json || !request.options.settings.empty())) {
        throw UsageError("name a script to run, or - for standard input");
    }
    if ((!has_input || request.interactive) && unread.succeeded()) {
        cli::run_console(request.options, scripts);
        return success;
    }
    std::optional<cli::Deadline> deadline;
    if (!scripts.empty()) {
        deadline.emplace(request.options.effort * static_cast<double>(scripts.size()), scripts[0].name,
                         request.json ? cli::Deadline::Form::json : cli::Deadline::Form::text);
    }
    Result result = scripts.empty() ? Result{} : run(scripts, request.options);
    deadline.reset();
    result.diagnostics.insert(result.diagnostics.begin(), unread.diagnostics.begin(), unread.diagnostics.end());
    if (request.json || only_check) {
        cli::write(stdout, request.json ? to_json(result) : diagnostics_to_lines(result));
    } else {
        cli::write(stdout, answers_to_text(result, cli::wants_colour(stdout)));
        cli::write(stderr, diagnostics_to_text(result, cli::wants_colour(stderr)));
    }
    return !unread.succeeded() ? wrong_call : (result.succeeded() ? success : script_failed);
}

template <typename Write>
int write_documents(Request& request, const Write& write) {
    Result unread;
    const std::vector<Script> scripts = scripts_of(request, unread);
    cli::write(stderr, diagnostics_to_text(unread, cli::wants_colour(stderr)));
    if (unread.succeeded() && scripts.size() != 1 && (scripts.empty() || !request.steps)) {
        throw UsageError("name one file, or - for standard input");
    }
    request.destination.path = request.destination.path == "-" ? "" : request.destination.path;
    int code = unread.succeeded() ? success : wrong_call;
    for (const Script& script : scripts) {
        code = std::max(code, write(script, request.destination, request.options));
    }
    return code;
}

int show_help(const Request& request) {
    if (request.markdown) {
        cli::write(stdout, request.topic == "elements" ? repl::element_reference() : repl::library_reference());
        return success;
    }
    const auto text = repl::help_on(request.topic);
    cli::write(text ? stdout : stderr, text ? *text : repl::no_help_on(request.topic));
    return text ? success : wrong_call;
}

std::optional<std::string> read_beside(const std::string& path) {
    return cli::read_file(path == "-" ? "./-" : path);
}

/// Pandoc can give a filter no arguments of its own, so the program goes by a second name.
int run_filter(int argc, char** argv) {
    Request request{{"-"}};
    request.destination.format = argc > 1 ? argv[1] : "";
    if (request.destination.format.starts_with('-')) {
        cli::write(stdout, "mech-pandoc " + std::string(version()) +
                               ", a filter: pandoc --filter mech-pandoc notes.md -o notes.html\n");
        return success;
    }
    request.options.read_file = read_beside;
    cli::limit_memory(1);
    return write_documents(request, cli::write_pandoc);
}

/// `mech FILE.mech ...` needs no options to be set up, which takes as long as solving a small problem.
bool names_only_scripts(const std::vector<std::string>& words) {
    return !words.empty() && std::all_of(words.begin(), words.end(), [](const std::string& word) {
        return word.ends_with(".mech") && !word.starts_with('-');
    });
}

int run_command(int argc, char** argv) {
    if (Request plain{{argv + std::min(argc, 1), argv + argc}}; names_only_scripts(plain.files)) {
        plain.options.read_file = read_beside;
        cli::limit_memory(1);
        return run_scripts(plain, false);
    }
    CLI::App app("mech solves problems of statics and machine design, with units.", "mech");
    Request request;
    describe(app, request);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? success : wrong_call;
    }
    // Variants are solved on all cores, and kept until the last is found.
    constexpr double variants_per_limit = 100'000;
    cli::limit_memory(request.options.effort *
                      (app.got_subcommand("variants")
                           ? std::max(1U, std::thread::hardware_concurrency()) +
                                 static_cast<double>(request.destination.count) / variants_per_limit
                           : 1));
    request.options.read_file = request.sandbox ? nullptr : read_beside;
    request.destination.format = request.steps ? "text" : request.destination.format;
    for (std::string& file : request.files) {
        const bool is_job = app.got_subcommand("latex") && !file.ends_with(".mechreq");
        file = is_job ? file.substr(0, file.size() - (file.ends_with(".tex") ? 4 : 0)) + ".mechreq" : file;
    }
    for (const auto& [name, write] :
         {std::pair("report", &cli::write_report), std::pair("figures", &cli::write_figures),
          std::pair("doc", &cli::write_notes), std::pair("variants", &cli::write_variants),
          std::pair("latex", &cli::write_latex_replies)}) {
        if (app.got_subcommand(name) || request.steps) {
            return write_documents(request, write);
        }
    }
    return app.got_subcommand("help") ? show_help(request) : run_scripts(request, app.got_subcommand("check"));
}

} // namespace

int main(int argc, char** argv) {
    // A closed pipe, or a limit on the size of files, is then an error of write(), which is reported.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    cli::prepare_heap();
    try {
        return argc > 0 && std::string_view(argv[0]).ends_with("mech-pandoc") ? run_filter(argc, argv)
                                                                              : run_command(argc, argv);
    } catch (const std::bad_alloc&) {
        std::fputs("error: this takes more memory than mech may use\n  = allow ten times as much with --effort 10\n",
                   stderr);
        return script_failed;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return wrong_call;
    }
}
