// What the core calls in JavaScript. Emscripten copies each function into core.js.
/* global mergeInto, LibraryManager, Module, allocateUTF8, UTF8ToString */

mergeInto(LibraryManager.library, {
  /** @param {number} markdown */
  mech_parse_markdown: function (markdown) {
    return allocateUTF8(JSON.stringify(Module["parseMarkdown"](UTF8ToString(markdown))));
  },
});
