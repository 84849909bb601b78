// What bundle.js and Emscripten provide, and the messages of interp/web/bridge.cpp.
declare const WORKER_SOURCE: string;
declare const PACKED_CORE: string;
declare const EXAMPLES: { name: string; script: string }[];
declare const MechSolver: typeof Solver;
declare const DecompressionStream: new (format: string) => TransformStream;

interface Core {
  allocateUTF8(text: string): number;
  UTF8ToString(address: number): string;
  _mech_reply(address: number): number;
  _free(address: number): void;
}
declare function createCore(options: { wasmBinary: ArrayBuffer; parseMarkdown: typeof parseMarkdown }): Promise<Core>;

// What imports.js sees.
declare function mergeInto(library: object, functions: object): void;
declare const LibraryManager: { library: object };
declare const Module: Parameters<typeof createCore>[0];
declare const allocateUTF8: Core["allocateUTF8"];
declare const UTF8ToString: Core["UTF8ToString"];

interface MarkdownNode {
  kind: string;
  depth: number;
  text: string;
  number: number;
}

// As much of markdown-it as markdown.js uses.
interface Token {
  type: string;
  tag: string;
  markup: string;
  nesting: number;
  content: string;
  children: Token[] | null;
  attrGet(name: string): string | null;
}
interface InlineState {
  src: string;
  pos: number;
  posMax: number;
  push(type: string, tag: string, nesting: number): Token;
}
interface BlockState {
  src: string;
  md: MarkdownIt;
  line: number;
  parentType: string;
  blkIndent: number;
  bMarks: number[];
  eMarks: number[];
  tShift: number[];
  sCount: number[];
  push(type: string, tag: string, nesting: number): Token;
}
interface Ruler<Rule> {
  before(other: string, name: string, rule: Rule, options?: { alt: string[] }): void;
  getRules(chain: string): Rule[];
}
declare class MarkdownIt {
  constructor(preset: string, options: { html: boolean; maxNesting: number });
  validateLink: (address: string) => boolean;
  normalizeLink: (address: string) => string;
  normalizeLinkText: (address: string) => string;
  utils: { unescapeAll(text: string): string };
  core: { ruler: Ruler<(state: { tokens: Token[] }) => void> };
  block: { ruler: Ruler<(state: BlockState, firstLine: number, endLine: number, onlyLooks: boolean) => boolean> };
  inline: { ruler: Ruler<(state: InlineState, onlyLooks: boolean) => boolean> };
  parse(markdown: string, environment: object): Token[];
}

interface Query {
  script: string;
  show?: string;
  level?: number;
  digits?: number;
  settings?: string[];
  typed?: string[];
  tolerance?: number;
  controls?: boolean;
}
interface Control {
  path: string;
  label: string;
  text: string;
  stops?: string[];
  stop?: number;
}
interface Fault {
  severity: string;
  line: number;
  column: number;
  message: string;
  hints: string[];
}
interface Reply {
  failure?: string;
  html: string;
  style: string;
  diagnostics: Fault[];
  gaps: { label: string; grade: string }[];
  controls?: Control[];
}
