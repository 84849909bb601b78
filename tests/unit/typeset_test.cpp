// Formulas, text and drawings, apart from any problem.
#include "explain/names.hpp"
#include "solve/draws.hpp"
#include "support/catch.hpp"
#include "typeset/canvas.hpp"
#include "typeset/prose.hpp"
#include "typeset/symbols.hpp"

using namespace mech::typeset;

namespace {

std::string tex_of(const Math& math) {
    return to_tex(math, Dialect::latex);
}

std::string html_of(const std::string& markdown) {
    return to_html(read_prose(markdown, {}, 1));
}

} // namespace

TEST_CASE("names are set as in a textbook") {
    using mech::explain::typeset_name;
    CHECK(tex_of(typeset_name("sigma_Y")) == "\\sigma _{Y}");
    CHECK(tex_of(typeset_name("T[1]")) == "T_{1}");
    CHECK(tex_of(typeset_name("T2")) == "T_{2}");
    CHECK(tex_of(typeset_name("FS_pin")) == "\\mathit{FS}_{\\mathrm{pin}}");
    CHECK(tex_of(typeset_name("tau[xy]")) == "\\tau _{\\mathit{xy}}");
}

TEST_CASE("a quantity has a true minus, a power of ten and an upright unit") {
    CHECK(tex_of(quantity("-1.5e6", "kg/m^3")) == "-1.5\\times 10^{6}\\,\\mathrm{kg/m}^{3}");
    CHECK(to_plain(quantity("30", "deg")) == "30°");
    CHECK(to_plain(quantity("2", "N*m")) == "2 N·m");
}

TEST_CASE("the TeX of prose is read, and no command of it is passed on") {
    CHECK(tex_of(read_tex(R"(\frac{a_1}{\sqrt{b}} \le x^2)")) == R"(\frac{a_{1}}{\sqrt{b}}\le x^{2})");
    for (const char* tex : {R"(\input{secret})", R"(\text{\input{secret}})", R"(^^5cinput{secret})",
                            R"(\csname input\endcsname)", R"(\left\input x\right.)"}) {
        for (const Dialect dialect : {Dialect::latex, Dialect::markdown}) {
            const std::string written = to_tex(read_tex(tex), dialect);
            CHECK(written.find("\\input") == std::string::npos);
            CHECK(written.find("\\csname") == std::string::npos);
            CHECK(written.find("^^") == std::string::npos);
        }
    }
    CHECK(to_plain(read_tex(std::string(100'000, '{') + "x")).ends_with('x'));
}

TEST_CASE("prose is Markdown, with raw HTML kept as text") {
    CHECK(html_of("a *b* `c`") == "<p>a <em>b</em> <code>c</code></p>\n");
    CHECK(html_of("<script>x & y</script>") == "<p>&lt;script&gt;x &amp; y&lt;/script&gt;</p>\n");
    CHECK(html_of("[a](javascript:x) ![b](http://example.org/b.png)") == "<p>a b</p>\n");
    CHECK(html_of("- a\n- b") == "<ul>\n<li><p>a</p>\n</li>\n<li><p>b</p>\n</li>\n</ul>\n");
    CHECK(to_latex(read_prose("5% & a\\_b #1", {}, 1)) == "\\noindent 5\\% \\& a\\_b \\#1\\par\n");
    CHECK(to_markdown(read_prose("<b> 1 | 2", {}, 1)) == "&lt;b&gt; 1 \\| 2\n\n");
}

TEST_CASE("math in prose is kept from Markdown, and code from math") {
    const auto math = [](const char* tex) { return to_html(Text{read_tex(tex)}); };
    CHECK(html_of("$a*b$ and $c*d$") == "<p>" + math("a*b") + " and " + math("c*d") + "</p>\n");
    CHECK(html_of("$a<b$, $c>[d](e)$") == "<p>" + math("a<b") + ", " + math("c>[d](e)") + "</p>\n");
    CHECK(html_of("$a$$b$") == "<p>" + math("a") + math("b") + "</p>\n");
    CHECK(html_of("<div>\n$x$") == "<p>&lt;div&gt; " + math("x") + "</p>\n");
    CHECK(html_of("\\$5, $6 or `<b>$`") == "<p>$5, $6 or <code>&lt;b&gt;$</code></p>\n");
    const Block cut = read_prose("so $$x$$ holds", {}, 1);
    REQUIRE(cut.parts.size() == 3);
    CHECK(cut.parts[1].kind == Block::Kind::formula);
}

TEST_CASE("prose has tables, addresses and entities") {
    CHECK(html_of("| a |\n| - |\n| 1 |") == "<table>\n<tr><th>a</th></tr>\n<tr><td>1</td></tr>\n</table>\n");
    CHECK(html_of("<https://example.org>") == "<p><a href=\"https://example.org\">https://example.org</a></p>\n");
    CHECK(html_of("&Omega;&#27;") == "<p>Ω?</p>\n");
    CHECK(html_of(std::string(10'000, '>') + "x").size() < 1000);
}

TEST_CASE("base64 has the values of RFC 4648") {
    CHECK(base64("f") == "Zg==");
    CHECK(base64("fo") == "Zm8=");
    CHECK(base64("foobar") == "Zm9vYmFy");
}

TEST_CASE("labels that all want one place neither overlap nor leave the frame") {
    mech::Draws draws(6);
    for (int round = 0; round < 10; ++round) {
        Canvas canvas;
        for (int i = 0; i < 25; ++i) {
            const Point at{draws.between(0, 30), draws.between(0, 30)};
            canvas.line({{}, at});
            canvas.label(word(std::string(static_cast<std::size_t>(draws.between(1, 9)), 'm')), at, at);
        }
        const Drawing drawing = canvas.finish("", "");
        REQUIRE(drawing.labels.size() == 25);
        for (const Label& label : drawing.labels) {
            const Box box = label.box();
            CHECK((box.low.x > 0 && box.low.y > 0 && box.high.x < drawing.size.x && box.high.y < drawing.size.y));
            CHECK(std::count_if(drawing.labels.begin(), drawing.labels.end(),
                                [&](const Label& other) { return other.box().overlaps(box); }) == 1);
        }
    }
}
