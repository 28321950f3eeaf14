// Starts poly in a worker. The first message is the compiled module; web/wasm
// takes the later ones for itself.

import "wasm_exec";

self.onmessage = async ({ data: module }: MessageEvent<WebAssembly.Module>) => {
  try {
    const go = new Go();
    await go.run(await WebAssembly.instantiate(module, go.importObject));
    throw new Error("poly ended");
  } catch (error) {
    reportError(error); // the page hears of errors, but not of rejected promises
  }
};
