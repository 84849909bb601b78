// Every script under tests/scripts and examples, and every `mech` block of the manual.
#include "support/catch.hpp"
#include "support/scripts.hpp"

#include <cstdlib>

using namespace mech;
using namespace mech::test;

namespace {

void run_scripts(const std::vector<std::filesystem::path>& paths) {
    REQUIRE_FALSE(paths.empty());
    for (const auto& path : paths) {
        const std::string text = read_text(path);
        INFO(path.string());
        CHECK((text.find("#=") != std::string::npos || text.find("#!") != std::string::npos ||
               text.find("#>") != std::string::npos));
        if (const std::string faults = faults_of({path.string(), text}); !faults.empty()) {
            FAIL_CHECK(faults);
        }
    }
}

/// The content of the fenced block that starts at `at`.
std::string block_at(const std::string& page, std::size_t at) {
    const std::size_t start = page.find('\n', at) + 1;
    return page.substr(start, page.find("```", start) - start);
}

} // namespace

TEST_CASE("the examples give their answers") {
    run_scripts(files_under("examples", ".mech"));
}
TEST_CASE("scripts of the language") {
    run_scripts(files_under("tests/scripts/language", ".mech"));
}
TEST_CASE("scripts with errors") {
    run_scripts(files_under("tests/scripts/errors", ".mech"));
}
TEST_CASE("scripts of mechanics") {
    run_scripts(files_under("tests/scripts/mechanics", ".mech"));
}
TEST_CASE("scripts for the solver") {
    run_scripts(files_under("tests/scripts/solver", ".mech"));
}
TEST_CASE("scripts of shapes") {
    run_scripts(files_under("tests/scripts/shapes", ".mech"));
}
TEST_CASE("scripts of the library") {
    run_scripts(files_under("tests/scripts/library", ".mech"));
}

TEST_CASE("one script named by MECH_SCRIPT", "[.one]") {
    const char* path = std::getenv("MECH_SCRIPT");
    REQUIRE(path != nullptr);
    run_scripts({path});
}

TEST_CASE("every mech block of the manual runs and prints what is shown under it") {
    std::vector<std::filesystem::path> pages = files_under("docs", ".md");
    pages.emplace_back(MECH_SOURCE_DIR "/README.md");
    int blocks = 0;
    for (const auto& path : pages) {
        const std::string page = read_text(path);
        for (std::size_t at = page.find("\n```mech\n"); at != std::string::npos;
             at = page.find("\n```mech\n", at + 1), ++blocks) {
            const std::string script = block_at(page, at + 1);
            const std::size_t after =
                at + std::string("\n```mech\n").size() + script.size() + std::string("```\n\n").size();
            INFO(path.string() + "\n" + script);
            const Result result = run({{"example.mech", script}});
            if (page.compare(std::min(after, page.size()), 8, "```text\n") == 0) {
                CHECK(answers_to_text(result) + diagnostics_to_text(result) == block_at(page, after));
            } else {
                CHECK(answers_to_text(result).find("FAILED") == std::string::npos);
                CHECK_THAT(diagnostics_to_text(result), Catch::Matchers::Equals(""));
            }
        }
    }
    CHECK(blocks > 0);
}
