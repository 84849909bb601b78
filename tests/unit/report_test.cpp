// The commands that write reports, and their files in the programs that read them.
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

#include <fmt/format.h>

using namespace mech;
using namespace mech::test;

namespace {

const std::string awkward = R"(problem "<script>alert(1)</script> & 50% of a_b #1 {x} ~ \input" {
  ## Raw <img src=x onerror=alert(1)>, $\input{secret}$, $a^^5c$, $\frac{1}$, 中 and σ ≤ 3 × 10² at 30°.
  ##
  ## | a | b |
  ## | - | - |
  ## | 1 | $$x$$ |
  ##
  ## > - [x] one
  ## >   1. `two`
  größe_1 := 5 %
  particle Ω with weight: 2 N
  rope a_b from Ω up to ground
  find a_b.T[1] * größe_1, "a & b_$"
})";

/// The output of pdflatex, which must have had no fault.
std::string compiled(const std::string& name, const Folder& in) {
    const Finished run =
        shell(fmt::format("pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape {}", name), in);
    INFO(run.out);
    REQUIRE(run.code == 0);
    return run.out;
}

} // namespace

TEST_CASE("every example is a report in Markdown and in LaTeX that compiles") {
    const Folder folder;
    for (const auto& path : files_under("examples", ".mech")) {
        INFO(path.string());
        CHECK(
            shell(fmt::format("mech report '{0}' -o r.tex && mech report '{0}' -o r.md", path.string()), folder).code ==
            0);
        CHECK(compiled("r", folder).find("Overfull \\hbox") == std::string::npos);
        // Pandoc reads GitHub's Markdown, and warns of math or a figure that it cannot use.
        const Finished read = shell("pandoc -f gfm+tex_math_dollars --mathml --self-contained -M title=r r.md", folder);
        CHECK_THAT(read.err, Catch::Matchers::Equals(""));
        CHECK(read.out.find("<math") != std::string::npos);
    }
}

TEST_CASE("each case of the band brake is one page of LaTeX") {
    const Folder folder;
    shell("mech report " MECH_SOURCE_DIR "/examples/band_brake.mech -o r.tex", folder);
    CHECK(compiled("r", folder).find("(2 pages") != std::string::npos);
}

TEST_CASE("titles, names and prose stay text in every format") {
    const Folder folder;
    folder.write("a.mech", awkward);
    folder.write("secret.tex", "leaked");
    REQUIRE(shell("mech report a.mech -o a.html && mech report a.mech -o a.md && mech report a.mech -o a.tex", folder)
                .code == 0);
    for (const char* name : {"a.html", "a.md"}) {
        const std::string text = read_text(folder.path / name);
        CHECK(text.find("<script") == std::string::npos);
        CHECK(text.find("<img") == std::string::npos);
    }
    CHECK(read_text(folder.path / "a.tex").find("\\input") == std::string::npos);
    compiled("a", folder);
    const std::string printed = shell("pdftotext a.pdf -", folder).out;
    CHECK(printed.find("<script>alert(1)</script> & 50% of a_b #1") != std::string::npos);
    CHECK(printed.find("leaked") == std::string::npos);
    CHECK(shell("mech figures a.mech -o out && xmllint --noout out/*.svg", folder).code == 0);
}

TEST_CASE("a report is never written over its input, and is whole or absent") {
    const Folder folder;
    folder.write("a.md", "use \"b.html\"\nfind x");
    folder.write("b.html", "x := 1");
    CHECK(shell("mech report a.md -o a.md", folder).code == 2);
    CHECK(shell("ln -s a.md link.md && mech report a.md -o link.md", folder).code == 2);
    CHECK(shell("mech report a.md -o b.html", folder).code == 2);
    CHECK(read_text(folder.path / "a.md") + read_text(folder.path / "b.html") == "use \"b.html\"\nfind xx := 1");
    CHECK(shell("mech report a.md -o r.doc", folder).err.find("add --to") != std::string::npos);
    CHECK(shell("mech report a.md --to html -o /dev/full", folder).code == 2);
    CHECK(shell("trap '' XFSZ; ulimit -f 1; mech report a.md -o r.html; ls | grep '^r\\.'", folder).out.empty());
    CHECK(shell("mech report a.md --sandbox --to text", folder).code == 1);
}

TEST_CASE("the working is shown in a terminal, and an error is shown in a report") {
    CHECK(shell("mech --steps -e 'a := 2 m; x = 3 * a; find x'").out.find("x = 3*a = 3*(2 m) = 6 m") !=
          std::string::npos);
    const Finished open = shell("mech report -e 'x + y = 1; find x' --to markdown");
    CHECK(open.code == 1);
    CHECK(open.out.find("**Error:**") != std::string::npos);
}

TEST_CASE("the sample report is up to date") {
    const Folder folder;
    shell("mech report " MECH_SOURCE_DIR "/examples/band_brake.mech -o band_brake.md", folder);
    CHECK_THAT(shell("diff -r . " MECH_SOURCE_DIR "/docs/sample", folder).out, Catch::Matchers::Equals(""));
}

TEST_CASE("a free body in plain numbers has the arrows that it has with units") {
    const auto strokes = [](const std::string& script) {
        const Report drawn = figures({"beam.mech", script});
        const auto file = std::find_if(drawn.files.begin(), drawn.files.end(),
                                       [](const File& each) { return has(each.name, "free-body"); });
        REQUIRE(file != drawn.files.end());
        std::size_t count = 0;
        for (std::size_t at = 0; (at = file->bytes.find("<path", at)) != std::string::npos; ++at) {
            ++count;
        }
        return count;
    };
    const std::size_t with_units =
        strokes("beam b from (0, 0) to (4, 0) m; fixed A on b at 0; force 8 N down on b at 1 m; find A.moment");
    CHECK(with_units > 4);
    CHECK(strokes("beam b from (0, 0) to (4, 0); fixed A on b at 0; force 8 down on b at 1; find A.moment") ==
          with_units);
}
