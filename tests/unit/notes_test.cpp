// Problems embedded in Markdown, in Pandoc and in LaTeX.
#include "course/notebook.hpp"
#include "support/catch.hpp"
#include "support/process.hpp"
#include "support/scripts.hpp"

using namespace mech;
using namespace mech::test;

namespace {

std::string woven(const std::string& markdown, std::optional<Show> show = std::nullopt) {
    const Report written = course::weave({"notes.md", markdown}, show, "", {});
    return written.text + diagnostics_to_lines(written.result);
}

const std::string lever = "```mech\na := 7 m\nx = 11 * a\nfind x\n```\n";

} // namespace

TEST_CASE("all but the mech of a document passes through byte for byte") {
    for (const std::string text :
         {"\xEF\xBB\xBF# T\r\n\r\ntrailing  \r\nno end", "caf\xE9 `code` \\`mech x` and `mechanics`\rold Mac\r",
          "````\n```mech\nfind x\n```\n````\n", "text\n\n    ```mech\n    find x\n    ```\n\n    `mech x`\n",
          "<!--\n```mech\nfind x\n```\n-->\n", "`` `mech x` ``, ```mechanical\n", "---\ntitle: `mech x`\n---\n",
          "~~~python\n`mech x`\n"}) {
        CHECK(woven(text) == text);
    }
    CHECK(woven("caf\xE9 `mech 2 N * 3 m`\r\n") == "caf\xE9 6 N&#183;m\r\n");
    CHECK(woven("a\r\n\r\n```mech show=none\r\nb := 2 in\r\n```\r\n\r\n`mech b -> mm`\r\n") ==
          "a\r\n\r\n\r\n50.8 mm\r\n");
}

TEST_CASE("a block shows what its option or --show says") {
    CHECK(has(woven(lever), "x=77"));
    CHECK_FALSE(has(woven(lever), "Solution"));
    CHECK(has(woven(lever, Show::solution), "Solution"));
    CHECK_FALSE(has(woven(lever + "It is `mech x`, from `mech a`.", Show::statement), "77"));
    CHECK(has(woven(lever + "It is `mech x`, from `mech a`."), "It is 77 m, from 7 m."));
    CHECK(has(woven("~~~ {.mech show=\"solution\"}\nfind 2 + 3\n~~~", Show::statement), "5"));
    CHECK(woven("```mech show=source\nfind 1\n```\n") == "```mech\nfind 1\n```\n");
    CHECK(has(woven("```mech show=all\n```"), "notes.md:1:1: error: a block has no option `show=all`"));
}

TEST_CASE("a block in a list or a quotation stays in it") {
    for (const auto& [text, margin] : {std::pair("1. Try:\n\n   ```mech\n   find 2 + 3\n   ```\n", "\n   - $"),
                                       std::pair("> ```mech\n> find 2 + 3\n> ```\n", "\n> - $")}) {
        CHECK(has(woven(text), margin));
    }
}

TEST_CASE("later blocks see earlier definitions, and may replace them") {
    const std::string first = "```mech show=none\na := 2\nb := 3 * a\nf(x) := x + a\nparticle P with weight: 1 N\nrope "
                              "r from P up to ground\nt := r.T[1]\n```\n";
    CHECK(woven(first + "`mech f(b)`, `mech t`") == "8, 1 N");
    CHECK(woven(first + "\n```mech show=none\na := 5\n```\n`mech b`") == "\n15");
    const std::string cases =
        "```mech show=none\nproblem \"p\" {\ncase \"u\" { y := 1 }\ncase \"v\" { y := 2 }\n}\n```\n";
    CHECK(woven(cases + "`mech [v] y`") == "2");
    CHECK(has(woven(cases + "`mech y`"), "is not the same in every problem and case"));
}

TEST_CASE("an error points into the document, and nothing is written") {
    const Folder folder;
    folder.write("n.md", "# T\n\n> ```mech\n> a := 1 m\n> find a + 2 s\n> ```\n\nsee `mech 1 m + 1 kg`\n\n```mech "
                         "show=none\ncheck 1 > 2\n```\n");
    const Finished run = shell("mech doc n.md -o out.md", folder);
    CHECK(run.code == 1);
    CHECK(has(run.err, "n.md:5:8"));
    CHECK(has(run.err, "n.md:8:11"));
    CHECK(has(run.err, "n.md:11"));
    CHECK_FALSE(std::filesystem::exists(folder.path / "out.md"));
}

TEST_CASE("a line with a control character is refused, and never left out") {
    CHECK(
        has(woven("# T\n\n```mech\nx = 1\n# was\vx = 2\nfind x\n```\n"), "notes.md:5:6: error: there is an invisible"));
    CHECK(has(woven("`mech 1 +\n2 \x1B +\n3`"), "error"));
}

TEST_CASE("a block may name a file, and figures go beside the output") {
    const Folder folder;
    folder.write("in/my brake.mech", read_text(MECH_SOURCE_DIR "/examples/band_brake.mech"));
    folder.write("in/n.md", "## Week\n```mech file=\"my brake.mech\"\n```\n");
    REQUIRE(shell("mech doc in/n.md -o 'my notes.md'", folder).code == 0);
    const std::string text = read_text(folder.path / "my notes.md");
    CHECK(has(text, "\n### Band brake\n"));
    CHECK(has(text, "(my%20notes-figures/1-band-brake-situation.svg)"));
    CHECK(std::filesystem::exists(folder.path / "my notes-figures/1-band-brake-situation.svg"));
}

TEST_CASE("the filter works in Pandoc for HTML, PDF and Word, and through the Quarto extension") {
    const Folder folder;
    folder.write("b.mech", read_text(MECH_SOURCE_DIR "/examples/band_brake.mech"));
    folder.write("n.md", "```{.mech file=b.mech}\n```\n\nIt is `mech [clockwise] band.T[1] -> N`.\n");
    // 76.46 lb
    const std::string value = "340.1";
    const std::string html = shell("pandoc n.md --filter mech-pandoc", folder).out;
    CHECK((has(html, value) && has(html, "<svg") && has(html, "396.9")));
    const std::string handout = shell("pandoc n.md --filter mech-pandoc -M mech-show=statement", folder).out;
    CHECK((has(handout, "<svg") && !has(handout, value) && !has(handout, "396.9")));
    CHECK(has(shell("pandoc n.md --filter mech-pandoc -M mech-show=solution -o n.pdf && pdftotext n.pdf -", folder).out,
              "Free body: lever"));
    const std::string word =
        shell("pandoc n.md --filter mech-pandoc -M mech-show=solution -o n.docx && pandoc n.docx -t markdown", folder)
            .out;
    CHECK((has(word, "396.9") && has(word, "\\frac")));
    CHECK(has(read_text(folder.path / "n.docx"), ".svg"));
    CHECK(shell("pandoc n.md --lua-filter " MECH_SOURCE_DIR "/integrations/quarto/_extensions/mech/mech.lua", folder)
              .out == html);
    CHECK(shell("pandoc --filter mech-pandoc", "`mech 1 m + 1 s`").code != 0);
    CHECK(shell("mech-pandoc html", "[1]").code == 2);
}

TEST_CASE("mech.sty prints problems and values without shell escape, and never stale ones") {
    const Folder folder;
    const std::string script = "problem \"Lever\" {\nF_1 := 3 kN\nx = F_1 / 8\nshare := 5 %\nfind x\n}\n";
    folder.write("my_lever.mech", script);
    folder.write("n.tex", R"(\documentclass{article}\usepackage{mech}\begin{document}
\mechproblem{my_lever} Value \mechvalue{my_lever.mech}{x -> N}, $\mechvalue[Lever]{my_lever}{share -> \%}$. \mechsolution{my_lever}
\end{document})");
    const auto typeset = [&] {
        const Finished run = shell("TEXINPUTS=" MECH_SOURCE_DIR
                                   "/integrations/latex: pdflatex -no-shell-escape -halt-on-error n && pdftotext n.pdf",
                                   folder);
        INFO(run.out);
        REQUIRE(run.code == 0);
        return read_text(folder.path / "n.txt");
    };
    CHECK(has(typeset(), "Value ??"));
    REQUIRE(shell("mech latex n.tex", folder).code == 0);
    const std::string text = typeset();
    CHECK((has(text, "Value 375 N") && has(text, "Answers") && !has(text, "??")));
    folder.write("my_lever.mech", script + "# changed\n");
    CHECK(has(typeset(), "Value ??"));
}
