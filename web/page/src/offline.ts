// Keeps a copy of the site in the browser, for relay.ts to serve when the network cannot.
// The copy is always of one whole version: it is replaced only once a newer one has started.

import { byId } from "./dom";
import { inflate } from "./load";
import { site } from "./site";

/** Returns what the builder puts after ?v= in the address of a file. */
async function versionOf(file: Blob): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await inflate(file)));
  return [...digest.slice(0, 6)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A site that is half uploaded gives an old file for a new address, and that must not be kept. */
async function checked(address: string, file: Blob): Promise<Response> {
  if (!address.endsWith(await versionOf(file))) throw new Error(`${address} is of another version`);
  return new Response(file);
}

const isThisVersion = async (index?: Response) => Boolean((await index?.clone().text())?.includes(site.version));

async function copySite(folder: string, engine: Blob): Promise<void> {
  const other = await navigator.serviceWorker.getRegistration();
  const script = other?.scope === folder ? other.active?.scriptURL : undefined;
  if (script && script !== folder + site.relay) throw new Error("this folder has a service worker of its own");

  const cache = await caches.open(`poly ${folder}`);
  if (await isThisVersion(await cache.match(folder))) return;
  const index = await fetch("index.html", { cache: "no-cache" });
  if (!(await isThisVersion(index))) throw new Error("the host has another version");

  for (const address of site.files) {
    const file = address === site.engine ? engine : await (await fetch(address)).blob();
    await cache.put(address, await checked(address, file));
  }
  // A host may have redirected the request, and a browser would not show such a response as a page.
  await cache.put(folder, new Response(await index.blob()));

  // A tab of an older version may still start a worker, so those small files stay.
  const wanted = [folder, ...site.files.map((address) => folder + address)];
  for (const { url } of await cache.keys()) {
    if (!wanted.includes(url) && !url.includes("/worker.js?")) await cache.delete(url);
  }
}

/**
 * Makes the copy once `started` gives the engine's file, which has then been seen to work.
 * Without HTTPS, or without room, the site just goes on needing the network.
 */
export async function prepareForOffline(started: Promise<Blob>): Promise<void> {
  const folder = new URL(".", location.href).href;
  try {
    const engine = await started;
    await navigator.locks.request(folder, () => copySite(folder, engine)); // a page may embed several of these
    await navigator.serviceWorker.register(site.relay);
    await navigator.serviceWorker.ready;
    byId("offline").hidden = false;
  } catch (error) {
    console.info("poly will not work offline:", error);
  }
}
