// The browser build: its answers, the element, the playground, and the course that uses them.
"use strict";
const assert = require("assert");
const { execFileSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const test = require("node:test");
const zlib = require("zlib");
const { withPage, examples, mech, root, web } = require("./browser");
const prose = require("./prose");

const playground = path.join(web, "playground.html");
const isSettled = () => document.getElementById("report").getAttribute("aria-busy") === "false";
const reportText = () => document.getElementById("report").textContent;

test("each file is at most 1.5 MB when gzipped", () => {
  for (const name of ["mech.js", "playground.html"]) {
    assert(zlib.gzipSync(fs.readFileSync(path.join(web, name))).length <= 1.5e6);
  }
});

test("the browser gives the native answers for every example", () =>
  withPage(async (page) => {
    await page.open(playground);
    await page.run(() => void (window.own = new window.MechSolver(120)));
    const brief = (answers) => answers.map(({ name, value, unit, text, governs }) => ({ name, value, unit, text, governs }));
    for (const script of examples) {
      const reply = await page.run((text) => window.own.ask({ script: text }), fs.readFileSync(script, "utf8"));
      assert.deepStrictEqual(brief(reply.answers), brief(JSON.parse(execFileSync(mech, ["--json", script])).answers), script);
    }
  }));

test("the bundle has the licence of the libraries in it", () => {
  for (const name of ["mech.js", "playground.html"]) {
    assert.match(fs.readFileSync(path.join(web, name), "utf8"), /Copyright: .*Vitaly Puzrin.*Permission is hereby granted/s);
  }
});

test("prose reads the same in the browser as outside it", () =>
  withPage(async (page) => {
    await page.open(playground);
    await page.run(() => void (window.own = new window.MechSolver(120)));
    for (const { markdown, html } of prose) {
      const script = markdown.replace(/^/gm, "## ") + "\n\nW := 2 kN\nm2 := 4 kg\n";
      const native = execFileSync(mech, ["report", "-", "--to", "html"], { input: script, encoding: "utf8" });
      const reply = await page.run((text) => window.own.ask({ script: text }), script);
      assert.strictEqual(reply.html, /<body[^>]*>\n(.*)<\/body>/s.exec(native)[1], markdown);
      assert.match(reply.html, html);
    }
  }));

test("a setting sees the names of its script", () =>
  withPage(async (page) => {
    await page.open(playground);
    const query = { script: "m2 := 4 kg\na := 1 m/s^2\np := 1 MPa\nfind a\nfind p -> MPa", settings: ["a=8 N/m2", "p=5 N/mm2"] };
    const reply = await page.run((asked) => new window.MechSolver(120).ask(asked), query);
    assert.deepStrictEqual(reply.answers.map((answer) => answer.text), ["2 m/s^2", "5 MPa"]);
  }));

test("the course builds, and its live page follows a slider and marks an answer", () =>
  withPage(async (page, folder) => {
    const PATH = path.dirname(mech) + ":" + process.env.PATH;
    const files = { MECH_STYLE: path.join(root, "integrations/latex/mech.sty"), MECH_ELEMENT: path.join(web, "mech.js") };
    execFileSync(path.join(root, "examples/course/build"), [folder], { env: { ...process.env, PATH, ...files } });
    for (const name of "handout.md notes.html notes.pdf homework.pdf homework-key.pdf marks.csv quiz.xml exam.pdf".split(" ")) {
      assert(fs.statSync(path.join(folder, name)).size > 100, name);
    }
    await page.open(path.join(folder, "live.html"));
    await page.run(() => void (window.within = (i, selector) => document.querySelectorAll("mech-problem")[i].shadowRoot.querySelector(selector)));
    const shows = (i, text) => page.until((k, part) => window.within(k, ".report").textContent.includes(part), i, text);
    // 150 N times exp(0.3 pi), and then exp(0.35 pi).
    await shows(0, "384.9");
    await page.run(() => window.within(0, "[type=range]").focus());
    await page.press("ArrowRight");
    await shows(0, "450.4");

    await page.until(() => window.within(1, ".gaps input") !== null);
    assert(!(await page.run(() => window.within(1, ".report").getRootNode().innerHTML.includes("396.9"))));
    // 396.9 lb in is 44.84 N m.
    for (const [typed, grade] of [["44.8 N*m", "wrong-sign"], ["-397 lb", "wrong-dimension"], ["-30 N*m", "wrong"], ["-44.8 N*m", "right"]]) {
      await page.run(() => [window.within(1, ".gaps input")].forEach((field) => (field.focus(), field.select())));
      await page.type(typed);
      await page.press("Enter");
      await page.until((wanted) => window.within(1, "output").dataset.grade === wanted, grade);
    }
    await page.press("Tab");
    await page.press("Tab");
    await page.press("Enter");
    await shows(1, "396.9");
    await page.run(() => [window.within(1, ".givens [type=text]")].forEach((field) => (field.focus(), field.select())));
    await page.type("50 lb");
    await page.press("Tab");
    await shows(1, "793.8");
  }));

test("the playground shows errors in place, carries its script in the link, and fits a phone", () =>
  withPage(async (page) => {
    await page.resize(360, 700);
    await page.open(playground);
    await page.until(isSettled);
    assert.match(await page.run(reportText), /Band brake.*396\.9/s);
    assert(await page.run(() => document.documentElement.scrollWidth <= window.innerWidth));
    for (let i = 0; i < 4; i++) await page.press("Tab");
    assert.strictEqual(await page.run(() => (document.activeElement.select(), document.activeElement.id)), "script");
    await page.type("## <b>é</b> & 100%\nσ := 2 kN + 3 kilonewt\nfind 6 * 7");
    await page.until(() => document.querySelector("#marks mark") !== null);
    assert.strictEqual(await page.run(() => document.querySelector("#marks mark").textContent), "kilonewt");
    assert.match(await page.run(() => document.getElementById("faults").textContent), /^Line 2, error/);
    const hash = await page.run(() => location.hash);
    await page.open(path.join(web, "mech.js"));
    await page.open(playground, hash);
    await page.until(isSettled);
    assert.match(await page.run(reportText), /<b>é<\/b> & 100%.*42/s);
    assert(page.requests.every((address) => /^(file|blob|data):/.test(address)));
  }));

test("a script that will not end is stopped, and the page goes on", () =>
  withPage(async (page) => {
    await page.open(playground);
    const slow = "for i in 1..100000 { find integrate(exp(sin(i * x^2)), x, 0, 1) }";
    const replies = await page.run(async (script) => {
      const solver = new window.MechSolver(0.3);
      const stopped = await solver.ask({ script });
      solver.seconds = 60;
      return [stopped.failure, (await solver.ask({ script: "find 6 * 7" })).answers[0].value];
    }, slow);
    assert.deepStrictEqual(replies, ["Solving was stopped after 0.3 s.", 42]);
  }));
