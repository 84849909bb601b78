#include "cli/files.hpp"

#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include <algorithm>
#include <fcntl.h>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>

namespace mech::cli {

std::optional<std::string> read_file(const std::string& path) {
    const int file = path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return std::nullopt;
    }
    // Past the size of any script, so that an endless device is refused as too large.
    constexpr std::size_t most = 65U << 20U;
    std::string bytes;
    if (struct stat status{}; fstat(file, &status) == 0) {
        bytes.reserve(std::min(static_cast<std::size_t>(status.st_size), most));
    }
    std::array<char, 4096> buffer{};
    ssize_t count = 0;
    while (bytes.size() < most && (count = read(file, buffer.data(), buffer.size())) > 0) {
        bytes.append(buffer.data(), static_cast<std::size_t>(count));
    }
    const int reason = errno;
    if (path != "-") {
        close(file);
    }
    errno = reason;
    return count >= 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

bool write_file(const std::string& path, const std::string& content) {
    // A device or a pipe is written to as it is, and a link is followed, not replaced.
    std::error_code failed;
    const auto status = std::filesystem::status(path, failed);
    const bool is_plain = !std::filesystem::exists(status) || std::filesystem::is_regular_file(status);
    const std::string target =
        std::filesystem::is_regular_file(status) ? std::filesystem::canonical(path, failed).string() : path;
    const std::string draft = is_plain ? target + ".part" + std::to_string(getpid()) : target;
    std::FILE* file = std::fopen(draft.c_str(), is_plain ? "wbx" : "wb");
    if (file == nullptr) {
        return false;
    }
    const bool written = std::fwrite(content.data(), 1, content.size(), file) == content.size();
    if (std::filesystem::is_regular_file(status)) {
        std::filesystem::permissions(draft, status.permissions(), failed);
    }
    if (std::fclose(file) == 0 && written && (!is_plain || std::rename(draft.c_str(), target.c_str()) == 0)) {
        return true;
    }
    const int reason = errno;
    if (is_plain) {
        std::remove(draft.c_str());
    }
    errno = reason;
    return false;
}

void write(std::FILE* stream, const std::string& text) {
    if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write the output");
    }
}

bool wants_colour(std::FILE* stream) {
    const auto variable = [](const char* name) {
        return std::string(std::getenv(name) != nullptr ? std::getenv(name) : "");
    };
    return isatty(fileno(stream)) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

} // namespace mech::cli
