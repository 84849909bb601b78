// Runs the core off the page's thread. The first message is the core itself, packed.
/* global createCore, parseMarkdown, DecompressionStream */

/** @param {string} packed */
async function startCore(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = /** @type {ReadableStream} */ (new Response(bytes).body).pipeThrough(new DecompressionStream("gzip"));
  return createCore({ wasmBinary: await new Response(stream).arrayBuffer(), parseMarkdown });
}

/** @type {Promise<Core> | null} */
let started = null;

onmessage = async (event) => {
  if (started === null) {
    started = startCore(event.data);
    return;
  }
  try {
    const core = await started;
    const request = core.allocateUTF8(JSON.stringify(event.data));
    const reply = core.UTF8ToString(core._mech_reply(request));
    core._free(request);
    postMessage(JSON.parse(reply));
  } catch (error) {
    postMessage({ failure: "This script is more than mech can do in a browser.", isFatal: true });
  }
};
