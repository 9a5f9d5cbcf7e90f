// Keeps one whole version of the site for offline use. The build fills in these two.
const VERSION = "VERSION";
const FILES = ["FILES"];

const PREFIX = `quern ${self.registration.scope} `;
// Tabs that are still open on an earlier version go on loading its workers and maps.
const VERSIONS_KEPT = 3;
const WORKER_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

async function download() {
  const cache = await caches.open(PREFIX + VERSION);
  try {
    // A file in the version's folder never changes, so the browser's own copy of it will do.
    await cache.addAll(
      FILES.map((file) => new Request(file, { cache: file.startsWith(VERSION) ? "default" : "reload" })),
    );
    const page = await (await cache.match("index.html")).text();
    if (!page.includes(VERSION)) throw new Error("the site changed during the download");
  } catch (error) {
    await caches.delete(PREFIX + VERSION);
    throw error;
  }
}

async function takeOver() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + VERSION);
  await Promise.all(others.slice(0, 1 - VERSIONS_KEPT).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request) {
  const path = request.url.split(/[?#]/)[0];
  const file = path === self.registration.scope ? "index.html" : path;
  const response =
    (await caches.match(file, { cacheName: PREFIX + VERSION })) ?? (await caches.match(file)) ?? (await fetch(request));
  if (request.destination !== "worker") return response;
  // A worker takes its policy from a header, which a static host does not send.
  const headers = { "Content-Type": "text/javascript", "Content-Security-Policy": WORKER_POLICY };
  return new Response(response.body, { status: response.status, headers });
}

self.addEventListener("install", (event) => event.waitUntil(download()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("message", () => self.skipWaiting());
self.addEventListener("fetch", (event) => {
  if (event.request.url.startsWith(self.registration.scope)) event.respondWith(respond(event.request));
});
