#include "support/process.hpp"

#include "support/scripts.hpp"

#include <array>
#include <csignal>
#include <fmt/format.h>
#include <fstream>
#include <poll.h>
#include <pty.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

namespace mech::test {
namespace {

/// Only a hang takes this long, even on a busy machine.
constexpr int patience_ms = 60'000;

std::string preamble(const Folder& in) {
    return fmt::format("cd '{0}'; export PATH='{1}':\"$PATH\" XDG_STATE_HOME='{0}/state'; unset NO_COLOR; ",
                       in.path.string(), std::filesystem::path(MECH_PROGRAM).parent_path().string());
}

std::string without_escapes(const std::string& text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '\x1b') {
            at = std::min(text.find_first_not_of("[0123456789;?", at + 1), text.size());
        } else if (text[at] != '\r') {
            plain += text[at];
        }
    }
    return plain;
}

} // namespace

Folder::Folder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "mech-test-XXXXXX").string();
    path = mkdtemp(pattern.data());
}

Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
}

std::string Folder::write(const std::string& name, const std::string& content) const {
    std::filesystem::create_directories((path / name).parent_path());
    std::ofstream(path / name, std::ios::binary) << content;
    return (path / name).string();
}

Finished shell(const std::string& command, const Folder& in, const std::string& input) {
    const Folder streams;
    const std::string whole =
        fmt::format("{} ( {} ) <'{}' >'{}' 2>'{}'", preamble(in), command, streams.write("in", input),
                    streams.write("out", ""), streams.write("err", ""));
    const int status = std::system(whole.c_str());
    return {WEXITSTATUS(status), read_text(streams.path / "out"), read_text(streams.path / "err")};
}

Finished shell(const std::string& command, const std::string& input) {
    return shell(command, Folder(), input);
}

Terminal::Terminal(const std::string& command, const Folder& in) {
    const std::string whole = preamble(in) + "export TERM=xterm; exec env " + command;
    const winsize size{40, 120, 0, 0};
    child_ = forkpty(&master_, nullptr, nullptr, &size);
    if (child_ == 0) {
        execl("/bin/sh", "sh", "-c", whole.c_str(), nullptr);
        _exit(127);
    }
}

Terminal::~Terminal() {
    if (child_ > 0) {
        kill(child_, SIGKILL);
        waitpid(child_, nullptr, 0);
    }
    close(master_);
}

void Terminal::type(const std::string& keys) const {
    if (::write(master_, keys.data(), keys.size()) < 0) {
        throw std::runtime_error("the terminal is closed");
    }
}

std::string Terminal::expect(const std::string& text) {
    std::array<char, 4096> chunk{};
    while (without_escapes(unread_).find(text) == std::string::npos) {
        pollfd output{master_, POLLIN, 0};
        const ssize_t count = poll(&output, 1, patience_ms) > 0 ? read(master_, chunk.data(), chunk.size()) : 0;
        if (count <= 0) {
            throw std::runtime_error(
                fmt::format("`{}` never came; the screen has:\n{}", text, without_escapes(transcript)));
        }
        unread_.append(chunk.data(), static_cast<std::size_t>(count));
        transcript.append(chunk.data(), static_cast<std::size_t>(count));
    }
    const std::string plain = without_escapes(unread_);
    unread_ = plain.substr(plain.find(text) + text.size());
    return plain.substr(0, plain.size() - unread_.size());
}

void Terminal::at_prompt(const std::string& keys) {
    expect("\n> ");
    // The prompt is shown just before the editor takes the terminal over.
    termios mode{};
    for (int waited = 0; waited < patience_ms && tcgetattr(master_, &mode) == 0 && (mode.c_lflag & ICANON) != 0;
         ++waited) {
        usleep(1000);
    }
    type(keys);
}

int Terminal::exit_code() {
    std::array<char, 4096> chunk{};
    for (pollfd output{master_, POLLIN, 0};
         poll(&output, 1, patience_ms) > 0 && read(master_, chunk.data(), chunk.size()) > 0;) {
    }
    int status = 0;
    waitpid(child_, &status, 0);
    child_ = -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

} // namespace mech::test
