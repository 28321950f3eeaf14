// Fetches and compiles poly, and shows how that is going.

import { byId, messageOf } from "./dom";
import { site } from "./site";

const bar = byId<HTMLProgressElement>("progress");

async function fetchEngine(): Promise<Blob> {
  const response = await fetch(site.engine).catch(() => {
    throw new Error("the download failed; check your connection");
  });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} for ${response.url}`);
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      received += chunk.length;
      bar.value = received / site.engineSize;
      next.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob().catch(() => {
    throw new Error("the download was cut short; check your connection");
  });
}

/** The file is compressed, since many hosts would not do that. Some of them have the browser undo it. */
export async function inflate(file: Blob): Promise<ArrayBuffer> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzip = first === 0x1f && second === 0x8b;
  return new Response(isGzip ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file).arrayBuffer();
}

export async function downloadEngine(): Promise<Blob> {
  if (location.protocol === "file:") {
    throw new Error("browsers run it only from a web server; put this folder on one, or use “go run ./web -serve”");
  }
  if (!("WebAssembly" in window && "DecompressionStream" in window)) {
    throw new Error("this browser is too old, or has WebAssembly turned off");
  }
  return fetchEngine();
}

export async function compileEngine(file: Blob): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(await inflate(file));
  } catch (error) {
    throw new Error(`${site.engine.split("?")[0]} is damaged, or this browser may not run it (${messageOf(error)})`);
  }
}

/** Shows the progress bar until poly has started, or else why it has not. */
export async function showLoading(started: Promise<unknown>): Promise<void> {
  try {
    await started;
  } catch (error) {
    byId("failure-reason").textContent = messageOf(error);
    byId("failure").hidden = false;
  }
  byId("loading").hidden = true;
}
