// Makes the two files that a site needs. Each holds all that it uses, because a page on file:// can fetch nothing.
"use strict";
const { execFileSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const zlib = require("zlib");

const [built, out] = process.argv.slice(2);
const own = (name) => fs.readFileSync(path.join(__dirname, name), "utf8");
const literal = (value) => JSON.stringify(value).replace(/</g, "\\u003c");

/**
 * The holders of a Debian package's copyright, and the text of its MIT licence.
 * @param {string} name
 */
function noticeOf(name) {
  const paragraphs = fs.readFileSync(`/usr/share/doc/${name}/copyright`, "utf8").split(/\n\n+/);
  const holders = paragraphs.filter((paragraph) => /^Files: (?!debian|test|types)/.test(paragraph));
  const licence = paragraphs.find((paragraph) => paragraph.startsWith("License: Expat\n"));
  if (holders.length === 0 || !licence) throw new Error(`${name} no longer has the licence that this expects`);
  return [name, ...holders, licence].join("\n\n").replace(/^(?: \.$)?/gm, "// ");
}

const markdownIt = execFileSync("esbuild", ["--bundle", "--minify", "--global-name=MarkdownIt", "--log-level=warning"], {
  input: 'module.exports = require("markdown-it");',
  encoding: "utf8",
});
const worker = [fs.readFileSync(path.join(built, "core.js"), "utf8"), markdownIt, own("markdown.js"), own("worker.js")].join("\n");
const wasm = zlib.gzipSync(fs.readFileSync(path.join(built, "core.wasm")), { level: 9 }).toString("base64");
const library = `// This holds markdown-it and the libraries that it uses.
${noticeOf("node-markdown-it")}
${noticeOf("node-punycode")}
(() => {
const WORKER_SOURCE = ${literal(worker)};
const PACKED_CORE = "${wasm}";
${own("solver.js")}
${own("element.js")}
window.MechSolver = Solver;
})();
`;
fs.writeFileSync(path.join(out, "mech.js"), library);

const folder = path.join(__dirname, "..", "examples");
const examples = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".mech"))
  .map((name) => ({
    name: name.slice(0, -".mech".length).replace(/_/g, " "),
    script: fs.readFileSync(path.join(folder, name), "utf8").replace(/ *#[=~] .*/g, ""),
  }));
const scripts = `<script>\n${library}const EXAMPLES = ${literal(examples)};\n${own("playground.js")}</script>`;
fs.writeFileSync(path.join(out, "playground.html"), own("playground.html").replace("<!-- scripts -->", () => scripts));
