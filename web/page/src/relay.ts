// The service worker. It serves the copy of the site that offline.ts keeps, and holds
// nothing of any version itself. Other pages in the site's folder pass it by.

/** TypeScript cannot know a service worker's types beside a page's. */
declare const clients: { claim(): Promise<void> };
interface FetchEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

/** How long to wait for the host before the copy is shown, in milliseconds. */
const patience = 3000;

const folder = new URL(".", location.href).href;

/** A browser may refuse its storage, which is the same as having no copy. */
const copyOf = (address: string) => caches.match(address, { cacheName: `poly ${folder}` }).catch(() => undefined);

/** The host is asked first for the page, so a new version is taken up at the next load. */
async function page(request: Request): Promise<Response> {
  const copy = await copyOf(folder);
  const fresh = fetch(request, { cache: "no-cache" });
  if (!copy) return fresh;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, patience, copy));
  const answered = fresh.then((response) => (response.status >= 500 ? copy : response)).catch(() => copy);
  return Promise.race([answered, late]);
}

/** Any other file has its version in its address, so a copy is never out of date. */
const file = async (request: Request) => (await copyOf(request.url)) ?? fetch(request);

// The page of the first visit is served too, since it may start a worker after the network has gone.
addEventListener("activate", () => clients.claim());

addEventListener("fetch", (event) => {
  const fetching = event as FetchEvent;
  const { request } = fetching;
  if (request.method !== "GET" || !request.url.startsWith(folder)) return;
  const rest = request.url.slice(folder.length);
  if (/^(index\.html)?($|[?#])/.test(rest)) fetching.respondWith(page(request));
  else if (/^[\w.]+\?v=[\da-f]{12}$/.test(rest)) fetching.respondWith(file(request));
});

export {};
