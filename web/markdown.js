// Reads Markdown for the core, into the nodes of interp/typeset/commonmark.hpp. markdown-it does the reading; the rules
// here add math, and make it agree with cmark-gfm, which reads prose outside the browser.
/* global MarkdownIt */

/**
 * `$...$` and `$$...$$`, as in interp/typeset/commonmark.cpp. Code binds more tightly than math.
 * @param {InlineState} state
 * @param {boolean} onlyLooks
 */
function readMath(state, onlyLooks) {
  const { src: text, pos: start, posMax: last } = state;
  const dollarsAt = (/** @type {number} */ at) => {
    let count = 0;
    while (at + count < last && text[at + count] === "$") count++;
    return count;
  };
  const marks = dollarsAt(start);
  if (marks === 0) return false;
  let end = start + marks;
  for (let at = end; marks <= 2 && at < last && text[at] !== "`"; ) {
    const dollars = dollarsAt(at);
    if (dollars >= marks) {
      end = at + marks;
      break;
    }
    at += text[at] === "\\" ? 2 : Math.max(dollars, 1);
  }
  if (!onlyLooks) {
    state.push(end > start + marks ? "math" : "text", "", 0).content = text.slice(start, end).replace(/\n/g, " ");
  }
  state.pos = end;
  return true;
}

/**
 * markdown-it would put U+FFFD for `&#27;`. The core has its own way with control characters.
 * @param {InlineState} state
 * @param {boolean} onlyLooks
 */
function readControlEntity(state, onlyLooks) {
  const entity = state.src[state.pos] === "&" && /^&#(x[0-9a-f]{1,6}|[0-9]{1,7});/i.exec(state.src.substr(state.pos, 10));
  const code = entity ? Number("0" + entity[1]) : 0;
  if (!entity || code === 0 || code >= 0xa0) return false;
  if (!onlyLooks) state.push("text", "", 0).content = String.fromCharCode(code);
  state.pos += entity[0].length;
  return true;
}

/**
 * @param {BlockState} state
 * @param {number} line
 */
function textOfLine(state, line) {
  return state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]).replace(/[ \t]+$/, "");
}

/** @param {string} row */
function cellsOf(row) {
  const cells = row.replace(/^\|/, "").split(/(?<!\\)\|/);
  if (cells[cells.length - 1] === "") cells.pop();
  return cells.map((cell) => cell.replace(/\\\|/g, "|").replace(/^[ \t]+|[ \t]+$/g, ""));
}

/**
 * Whether a line belongs to the table above it: it is no other block's, and is inside the same list item.
 * @param {BlockState} state
 * @param {number} line
 * @param {number} endLine
 */
function continuesTable(state, line, endLine) {
  const indent = state.sCount[line] - state.blkIndent;
  if (line >= endLine || indent < 0 || indent >= 4 || cellsOf(textOfLine(state, line)).length === 0) return false;
  return !state.md.block.ruler.getRules("blockquote").some((startsBlock) => startsBlock(state, line, endLine, true));
}

/**
 * GitHub's tables. Those of markdown-it 10 are older than the specification, and part their cells and rows otherwise.
 * @param {BlockState} state
 * @param {number} firstLine
 * @param {number} endLine
 * @param {boolean} onlyLooks
 */
function readTable(state, firstLine, endLine, onlyLooks) {
  if (firstLine + 1 >= endLine) return false;
  const underline = textOfLine(state, firstLine + 1);
  if (!/^[-:| \t]+$/.test(underline) || /^-+$/.test(underline) || !continuesTable(state, firstLine + 1, endLine)) return false;
  const columns = cellsOf(underline);
  if (!columns.every((column) => /^:?-+:?$/.test(column))) return false;
  if (cellsOf(textOfLine(state, firstLine)).length !== columns.length) return false;
  if (onlyLooks) return true;

  const addRow = (/** @type {number} */ line) => {
    const cells = cellsOf(textOfLine(state, line));
    state.push("tr_open", "", 1);
    columns.forEach((_, i) => {
      state.push("td_open", "", 1);
      Object.assign(state.push("inline", "", 0), { content: cells[i] || "", children: [] });
      state.push("td_close", "", -1);
    });
    state.push("tr_close", "", -1);
  };
  const parentType = state.parentType;
  state.parentType = "table";
  state.push("table_open", "", 1);
  addRow(firstLine);
  for (state.line = firstLine + 2; continuesTable(state, state.line, endLine); state.line++) {
    addRow(state.line);
  }
  state.push("table_close", "", -1);
  state.parentType = parentType;
  return true;
}

/**
 * The indent of a paragraph's later lines is no part of the code or math that runs over them, nor a last tab of its text.
 * @param {{tokens: Token[]}} state
 */
function dropIndents(state) {
  for (const token of state.tokens) {
    if (token.type === "inline") token.content = token.content.replace(/\t?\n[ \t]*/g, "\n");
  }
}

/** @param {string} address One in angle brackets, where entities count but backslashes do not. */
function withEntitiesRead(address) {
  return address.replace(/&#?\w+;/g, (entity) => markdownParser.utils.unescapeAll(entity));
}

function makeParser() {
  // What nests too deeply would be dropped in silence. The core flattens it, and judges the addresses of links.
  const parser = new MarkdownIt("commonmark", { html: false, maxNesting: Infinity });
  parser.validateLink = () => true;
  parser.normalizeLink = (address) => address;
  parser.normalizeLinkText = withEntitiesRead;
  parser.block.ruler.before("lheading", "github_table", readTable, { alt: ["paragraph", "reference"] });
  parser.core.ruler.before("inline", "indents", dropIndents);
  parser.inline.ruler.before("entity", "control_entity", readControlEntity);
  parser.inline.ruler.before("entity", "math", readMath);
  return parser;
}

/** @type {MarkdownIt} */
const markdownParser = makeParser();

/** @type {Record<string, string>} By the type of a token. Any other is a group. */
const NODE_KINDS = {
  paragraph_open: "paragraph",
  heading_open: "heading",
  hr: "rule",
  code_block: "code_block",
  fence: "code_block",
  blockquote_open: "quote",
  bullet_list_open: "bullets",
  ordered_list_open: "numbers",
  table_open: "table",
  text: "text",
  softbreak: "soft_break",
  hardbreak: "line_break",
  math: "math",
  code_inline: "code",
  em_open: "emphasis",
  strong_open: "strong",
  link_open: "link",
};

/**
 * @param {Token} token
 * @param {number} depth
 * @returns {MarkdownNode}
 */
function nodeOf(token, depth) {
  const node = { kind: NODE_KINDS[token.type] || "group", depth, text: token.content, number: 1 };
  if (node.kind === "heading") node.number = Number(token.tag.slice(1));
  if (node.kind === "numbers") node.number = Number(token.attrGet("start") ?? 1);
  if (node.kind === "link") node.text = token.attrGet("href") ?? "";
  if (token.markup === "autolink") node.text = withEntitiesRead(node.text);
  if (node.kind === "group") node.text = "";
  return node;
}

/**
 * @param {Token[]} tokens
 * @param {number} depth
 * @param {MarkdownNode[]} nodes
 */
function addNodes(tokens, depth, nodes) {
  for (const token of tokens) {
    if (token.type === "inline") {
      addNodes(token.children ?? [], depth, nodes);
    } else if (token.nesting >= 0) {
      nodes.push(nodeOf(token, depth));
      addNodes(token.children ?? [], depth + 1, nodes);
    }
    depth += token.nesting;
  }
}

/**
 * worker.js hands this to the core.
 * @param {string} markdown
 * @returns {MarkdownNode[]}
 */
// eslint-disable-next-line no-unused-vars
function parseMarkdown(markdown) {
  const nodes = [{ kind: "group", depth: 0, text: "", number: 1 }];
  // With its line end, the last line of a fence that is left open is like any other.
  addNodes(markdownParser.parse(markdown.endsWith("\n") ? markdown : markdown + "\n", {}), 1, nodes);
  return nodes;
}
