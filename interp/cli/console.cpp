#include "cli/console.hpp"

#include "cli/files.hpp"
#include "cli/line_editor.hpp"
#include "grammar/names.hpp"
#include "math/errors.hpp"
#include "math/work.hpp"
#include "repl/continuation.hpp"
#include "repl/help.hpp"
#include "repl/session.hpp"
#include "system/question.hpp"

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstring>
#include <fmt/format.h>
#include <utility>

namespace mech::cli {
namespace {

using Input = LineEditor::Input;

/// A signal handler can reach nothing but a global.
std::atomic<bool> stop_requested{false};

constexpr std::array<std::string_view, 12> commands{":delete", ":digits", ":equations", ":explain",
                                                    ":help",   ":list",   ":load",      ":quit",
                                                    ":reset",  ":save",   ":undo",      ":unknowns"};

std::string trimmed(const std::string& text, const char* unwanted = " \t") {
    const std::size_t first = text.find_first_not_of(unwanted);
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(unwanted) - first + 1);
}

std::vector<std::string> files_like(const std::string& folder, const std::string& start) {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, ignored)) {
        if (const std::string name = entry.path().filename().string();
            name.starts_with(start) && (entry.is_directory(ignored) || name.ends_with(".mech"))) {
            names.push_back(name + (entry.is_directory(ignored) ? "/" : ""));
        }
    }
    std::sort(names.begin(), names.end());
    return names;
}

class Console {
public:
    explicit Console(Options options)
        : session_(std::move(options), std::filesystem::current_path()),
          editor_([this](const std::string& before, const std::string& start) { return complete(before, start); }) {}

    void run(const std::vector<Script>& scripts) {
        if (editor_.is_terminal()) {
            write(stdout, fmt::format("mech {}. Type :help for help, and :quit or Ctrl-D to leave.\n", version()));
        }
        for (const Script& script : scripts) {
            interruptibly([&] { load(script); });
        }
        while (!done_) {
            const Input input = next(pending_.empty() ? "> " : "  ");
            if (input.kind == Input::Kind::interrupted) {
                pending_.clear();
            } else if (input.kind == Input::Kind::ended) {
                submit();
                done_ = true;
            } else {
                take(input.text);
            }
        }
    }

private:
    Input next(const char* prompt) { return held_ ? *std::exchange(held_, std::nullopt) : editor_.read(prompt); }

    void take(const std::string& line) {
        const std::string text = trimmed(line);
        if ((text.starts_with(':') && !text.starts_with(":=")) ||
            (pending_.empty() && (text == "help" || text == "quit" || text == "exit"))) {
            submit();
            interruptibly([&] { command(text.starts_with(':') ? text : ":" + text); });
            return;
        }
        const bool in_block =
            std::count(pending_.begin(), pending_.end(), '{') > std::count(pending_.begin(), pending_.end(), '}');
        if (!pending_.empty() && !in_block && (text.empty() || repl::starts_statement(text))) {
            // What was left open is a mistake, and must not take this line with it.
            submit();
        }
        if (pending_.empty() && repl::continues_statement(text) && !last_.empty()) {
            pending_ = last_ + "\n";
            replaces_last_ = last_was_kept_;
        }
        pending_ += line + "\n";
        if (repl::is_unfinished(pending_)) {
            return;
        }
        if (editor_.has_more() && repl::ends_with_element(pending_)) {
            held_ = editor_.read("  ");
            if (held_->kind == Input::Kind::line && repl::continues_statement(held_->text)) {
                return;
            }
        }
        submit();
    }

    void submit() {
        const std::string text = trimmed(std::exchange(pending_, ""), "\n");
        if (!trimmed(text).empty()) {
            interruptibly([&] {
                repl::Session trial = session_;
                if (std::exchange(replaces_last_, false)) {
                    trial.undo();
                }
                const repl::Reply reply = trial.enter(text);
                if (reply.accepted) {
                    session_ = std::move(trial);
                }
                if (reply.accepted || !text.starts_with(last_ + "\n")) {
                    last_ = repl::ends_with_element(text) ? text : "";
                    last_was_kept_ = reply.accepted;
                }
                show(reply);
            });
        }
    }

    void interruptibly(const std::function<void()>& work) const {
        stop_requested = false;
        const auto give_up = [] {
            write(stderr, "error: this takes more work or memory than mech allows, so the worksheet is as it was\n  = "
                          "to allow ten times as much, start mech with --effort 10\n");
        };
        try {
            const Allowance allowance(session_.options.effort, &stop_requested);
            work();
        } catch (const Overworked&) {
            give_up();
        } catch (const Abandoned&) {
            give_up();
        } catch (const std::bad_alloc&) {
            give_up();
        } catch (const Interrupted&) {
            write(stderr, "\nInterrupted. The worksheet is as it was.\n");
        } catch (const LimitError& error) {
            write(stderr, fmt::format("error: {}\n", error.what()));
        } catch (const DomainError& error) {
            write(stderr, fmt::format("error: {}\n", error.what()));
        }
    }

    static void show(const repl::Reply& reply) {
        write(stdout, answers_to_text(reply.result, wants_colour(stdout)));
        write(stderr, diagnostics_to_text(reply.result, wants_colour(stderr)));
        write(stdout, reply.text);
    }

    void load(const Script& script) {
        const repl::Reply reply = session_.load(script);
        show(reply);
        if (!reply.accepted) {
            write(stderr, fmt::format("{} was not loaded.\n", script.name));
        }
    }

    void command(const std::string& line) {
        last_.clear();
        const std::string typed = line.substr(0, line.find_first_of(" \t"));
        const std::string argument = trimmed(line.substr(typed.size()));
        const std::vector<std::string> fitting = commands_like(typed);
        if (fitting.size() != 1) {
            const auto meant = nearest_name(typed, {commands.begin(), commands.end()});
            write(stderr, fitting.empty()
                              ? fmt::format("There is no command {}. {}\n", typed,
                                            meant ? fmt::format("Did you mean {}?", *meant) : ":help lists them.")
                              : fmt::format("{} could be {}.\n", typed, fmt::join(fitting, " or ")));
            return;
        }
        const std::string& name = fitting[0];
        if (argument.empty() && (name == ":explain" || name == ":delete" || name == ":load" || name == ":save")) {
            write(stderr, fmt::format("{} needs {}.\n", name,
                                      name == ":load" || name == ":save" ? "the name of a file" : "a name"));
        } else if (name == ":load" || name == ":save") {
            file_command(name, trimmed(argument, "\"'"));
        } else if (name == ":explain" || name == ":delete") {
            show(name == ":explain" ? session_.explain(argument) : session_.remove(argument));
        } else if (name == ":digits") {
            set_digits(argument);
        } else {
            write(stdout, simple_command(name, argument));
        }
    }

    std::string simple_command(const std::string& name, const std::string& argument) {
        if (name == ":help") {
            std::string text;
            interruptibly([&] { text = session_.help(argument.starts_with(':') ? "" : argument); });
            return text;
        }
        if (name == ":undo") {
            return session_.undo() ? "" : "There is nothing to undo.\n";
        }
        if (name == ":reset" || name == ":quit") {
            done_ = name == ":quit";
            session_.reset();
            return "";
        }
        return name == ":list" ? session_.listing()
                               : (name == ":equations" ? session_.equations() : session_.unknowns());
    }

    void set_digits(const std::string& argument) {
        constexpr int most = 50;
        int digits = 0;
        const char* end = argument.data() + argument.size();
        if (argument.empty()) {
            write(stdout, fmt::format("{} digits are shown.\n", session_.options.digits));
        } else if (std::from_chars(argument.data(), end, digits).ptr == end && digits >= 1 && digits <= most) {
            session_.options.digits = digits;
        } else {
            write(stderr, fmt::format(":digits takes a number from 1 to {}.\n", most));
        }
    }

    void file_command(const std::string& name, const std::string& path) {
        if (name == ":save") {
            const bool saved =
                write_file(path, session_.saved(std::filesystem::absolute(path).lexically_normal().parent_path()));
            write(saved ? stdout : stderr,
                  saved ? fmt::format("Saved {}.\n", path)
                        : fmt::format("error: cannot write {}: {}\n", path, std::strerror(errno)));
        } else if (const auto bytes = session_.options.read_file ? session_.options.read_file(path) : std::nullopt) {
            load({path, *bytes});
        } else {
            write(stderr, fmt::format("error: cannot read {}: {}\n", path, std::strerror(errno)));
        }
    }

    [[nodiscard]] std::vector<std::string> complete(const std::string& before, const std::string& start) const {
        if (before.starts_with(":load ") || before.starts_with(":save ")) {
            return files_like(before.substr(before.find(' ') + 1), start);
        }
        if (start.starts_with(':')) {
            return commands_like(start);
        }
        std::vector<std::string> names;
        interruptibly([&] { names = session_.completions(before, start); });
        return names;
    }

    static std::vector<std::string> commands_like(const std::string& start) {
        std::vector<std::string> names(commands.begin(), commands.end());
        std::erase_if(names, [&](const std::string& name) { return !name.starts_with(start); });
        return names;
    }

    repl::Session session_;
    LineEditor editor_;
    std::string pending_;
    std::optional<Input> held_;
    /// The last element, which a line that starts with a clause goes on with.
    std::string last_;
    bool last_was_kept_ = false;
    bool replaces_last_ = false;
    bool done_ = false;
};

} // namespace

void run_console(Options options, const std::vector<Script>& scripts) {
    // Without SA_RESTART, so that Ctrl-C also breaks off a line that is being typed.
    struct sigaction action {};
    action.sa_handler = [](int) { stop_requested = true; };
    sigaction(SIGINT, &action, nullptr);

    Console(std::move(options)).run(scripts);
}

} // namespace mech::cli
