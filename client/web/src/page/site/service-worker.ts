// Keeps one whole release of the static page for use offline. Every file but index.html is named by
// its content, so the files of two releases cannot be taken for one another.

/** From bundle.js. `digests` has the subresource integrity of each file but index.html. */
declare const BUILD: { release: string; digests: Record<string, string> };

/** TypeScript's own types for workers cannot be loaded beside those of the DOM. */
interface WorkerEvent {
  waitUntil(work: Promise<unknown>): void;
  request: Request;
  respondWith(response: Promise<Response>): void;
  source: { postMessage(message: string): void };
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const INDEX = "index.html";
const NAMED_BY_CONTENT = /^\w+\.[0-9a-f]{16}\.\w+$/;
const { scope } = self.registration;
// Caches belong to the whole origin, which may hold other copies of the page.
const PREFIX = `certiblock|${scope}|`;
const cacheName = PREFIX + BUILD.release;

/** A host may add to HTML, so this is known by the release that it names and not by a digest. */
async function fetchIndex(): Promise<Response> {
  const response = await fetch(INDEX, { cache: "reload" });
  const html = await response.text();
  if (!html.includes(BUILD.release)) throw new Error("index.html is of another release");
  // A navigation refuses a response that was redirected, as index.html is by some hosts.
  return new Response(html, { headers: response.headers });
}

/** Fails, and stores nothing, while the host has only a part of this release. */
async function store(): Promise<void> {
  const files = await Promise.all([
    ...Object.entries(BUILD.digests).map(async ([name, integrity]) => {
      const again = () => fetch(name, { integrity, cache: "reload" });
      return [name, await fetch(name, { integrity }).catch(again)] as const;
    }),
    fetchIndex().then((response) => [INDEX, response] as const),
  ]);
  const cache = await caches.open(cacheName);
  for (const [name, response] of files) await cache.put(name, response);
}

/** The release before this one stays, for pages that are open or still loading. */
async function dropOldReleases(): Promise<void> {
  const names = await caches.keys();
  const others = names.filter((name) => name.startsWith(PREFIX) && name !== cacheName);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
}

async function answerWithIndex(event: WorkerEvent): Promise<Response> {
  const kept = await caches.match(INDEX, { cacheName, ignoreVary: true });
  if (kept) return kept;
  // Another page of this origin has cleared the caches.
  event.waitUntil(store());
  return fetch(event.request);
}

self.addEventListener("install", (event) =>
  event.waitUntil(store().then(() => self.skipWaiting())),
);

self.addEventListener("activate", (event) =>
  event.waitUntil(dropOldReleases().then(() => self.clients.claim())),
);

self.addEventListener("message", ({ source }) => source.postMessage(BUILD.release));

// Other pages may live below this one, and are left alone.
self.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method !== "GET" || !url.startsWith(scope)) return;
  const name = url.slice(scope.length).replace(/[?#].*/, "");
  if (name === "" || name === INDEX) {
    event.respondWith(answerWithIndex(event));
  } else if (NAMED_BY_CONTENT.test(name)) {
    const kept = caches.match(name, { ignoreVary: true });
    event.respondWith(kept.then((response) => response ?? fetch(event.request)));
  }
});
