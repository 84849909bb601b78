#include "cli/line_editor.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <histedit.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>
#include <utility>

namespace mech::cli {
namespace {

constexpr int history_length = 2000;

std::filesystem::path history_path() {
    const auto folder = [](const char* name) {
        return std::filesystem::path(std::getenv(name) != nullptr ? std::getenv(name) : "");
    };
    if (folder("XDG_STATE_HOME").is_absolute()) {
        return folder("XDG_STATE_HOME") / "mech" / "history";
    }
    return folder("HOME").empty() ? "" : folder("HOME") / ".local" / "state" / "mech" / "history";
}

/// libedit decodes by the locale, and would drop every Greek letter in the "C" one.
void use_utf8() {
    std::setlocale(LC_CTYPE, "");
    if (std::strcmp(nl_langinfo(CODESET), "UTF-8") != 0) {
        std::setlocale(LC_CTYPE, "C.UTF-8");
    }
}

std::string common_start(const std::vector<std::string>& words) {
    std::string start = words[0];
    for (const std::string& word : words) {
        start.erase(std::mismatch(start.begin(), start.end(), word.begin(), word.end()).first, start.end());
    }
    // Not half of a character.
    while (!start.empty() && start.size() < words[0].size() &&
           (static_cast<unsigned char>(words[0][start.size()]) & 0xC0U) == 0x80) {
        start.pop_back();
    }
    return start;
}

} // namespace

struct LineEditor::Terminal {
    explicit Terminal(Completer complete)
        : completer(std::move(complete)), editor(el_init("mech", stdin, stdout, stderr), el_end),
          past(history_init(), history_end) {
        history(past.get(), &event, H_SETSIZE, history_length);
        history(past.get(), &event, H_SETUNIQUE, 1);
        history(past.get(), &event, H_LOAD, path.c_str());
        el_set(editor.get(), EL_CLIENTDATA, this);
        el_set(editor.get(), EL_EDITOR, "emacs");
        el_set(editor.get(), EL_SIGNAL, 1);
        el_set(
            editor.get(), EL_PROMPT, +[](EditLine* line) { return of(line).prompt.data(); });
        el_set(editor.get(), EL_HIST, history, past.get());
        el_set(
            editor.get(), EL_ADDFN, "complete", "Complete a word",
            +[](EditLine* line, int /*key*/) { return of(line).complete(); });
        for (const auto& [key, action] :
             {std::pair("^I", "complete"), std::pair("^R", "em-inc-search-prev"),
              std::pair("^W", "ed-delete-prev-word"), std::pair("\\e[3~", "ed-delete-next-char")}) {
            el_set(editor.get(), EL_BIND, key, action, nullptr);
        }
    }

    static Terminal& of(EditLine* line) {
        void* self = nullptr;
        el_get(line, EL_CLIENTDATA, &self);
        return *static_cast<Terminal*>(self);
    }

    [[nodiscard]] unsigned char complete() const {
        const LineInfo* line = el_line(editor.get());
        const std::string typed(line->buffer, line->cursor);
        const bool is_command = typed.starts_with(':') && typed.find(' ') == std::string::npos;
        const bool is_path = typed.starts_with(":load ") || typed.starts_with(":save ");
        std::size_t cut = is_command ? 0 : typed.find_last_of(is_path ? " /" : " ()[]{}+-*/^=<>,:;.") + 1;
        cut = is_command || is_path ? cut : std::min(typed.find_first_not_of("0123456789", cut), typed.size());
        const std::vector<std::string> words = completer(typed.substr(0, cut), typed.substr(cut));
        if (words.empty()) {
            return CC_ERROR;
        }
        if (const std::string more = common_start(words).substr(typed.size() - cut);
            !more.empty() || words.size() == 1) {
            el_insertstr(editor.get(), more.c_str());
            return CC_REFRESH;
        }
        std::fputs("\n", stdout);
        for (const std::string& word : words) {
            std::printf("%s  ", word.c_str());
        }
        std::fputs("\n", stdout);
        return CC_REDISPLAY;
    }

    /// Saved at once, so that a session that is killed loses nothing.
    void remember(const std::string& line) {
        if (line.find_first_not_of(" \t") != std::string::npos) {
            history(past.get(), &event, H_ENTER, line.c_str());
            std::error_code ignored;
            std::filesystem::create_directories(path.parent_path(), ignored);
            history(past.get(), &event, H_SAVE, path.c_str());
        }
    }

    Completer completer;
    std::unique_ptr<EditLine, void (*)(EditLine*)> editor;
    std::unique_ptr<History, void (*)(History*)> past;
    HistEvent event{};
    std::filesystem::path path = history_path();
    std::string prompt;
};

LineEditor::LineEditor(Completer completer) {
    if (isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0) {
        use_utf8();
        terminal_ = std::make_unique<Terminal>(std::move(completer));
    }
}

LineEditor::~LineEditor() = default;

bool LineEditor::has_more() const {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    return !buffer_.empty() || poll(&input, 1, 0) > 0;
}

LineEditor::Input LineEditor::read(const std::string& prompt) {
    if (!terminal_) {
        return read_piped();
    }
    terminal_->prompt = prompt;
    int count = 0;
    errno = 0;
    const char* line = el_gets(terminal_->editor.get(), &count);
    if (line == nullptr) {
        const bool was_interrupted = count < 0 && errno == EINTR;
        std::fputs("\n", stdout);
        return {was_interrupted ? Input::Kind::interrupted : Input::Kind::ended};
    }
    std::string text(line);
    text.erase(text.find_last_not_of("\r\n") + 1);
    terminal_->remember(text);
    return {Input::Kind::line, text};
}

LineEditor::Input LineEditor::read_piped() {
    std::array<char, 4096> chunk{};
    while (buffer_.find('\n') == std::string::npos) {
        const ssize_t count = ::read(STDIN_FILENO, chunk.data(), chunk.size());
        if (count < 0 && errno == EINTR) {
            return {Input::Kind::interrupted};
        }
        if (count <= 0) {
            return {buffer_.empty() ? Input::Kind::ended : Input::Kind::line, std::exchange(buffer_, "")};
        }
        buffer_.append(chunk.data(), static_cast<std::size_t>(count));
    }
    std::string text = buffer_.substr(0, buffer_.find('\n'));
    buffer_.erase(0, text.size() + 1);
    text.erase(text.find_last_not_of('\r') + 1);
    return {Input::Kind::line, text};
}

} // namespace mech::cli
