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

// The file of this or an earlier version that a request is for, if any. Other apps can share the scope.
function ownFile(request) {
  const { scope } = self.registration;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return undefined;
  const file = request.url.slice(scope.length).split(/[?#]/)[0] || "index.html";
  return FILES.includes(file) || /^v\d{5,10}\//.test(file) ? file : undefined;
}

async function cached(file) {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX)).reverse();
  const copies = await Promise.all(
    [PREFIX + VERSION, ...earlier].map((cacheName) => caches.match(file, { cacheName })),
  );
  return copies.find((copy) => copy);
}

async function respond(request, file) {
  const copy = await cached(file);
  if (!copy && !FILES.includes(file)) return fetch(request);
  const response = copy ?? (await fetch(request));
  if (request.destination === "worker") {
    // A worker takes its policy from a header, which a static host does not send.
    const headers = { "Content-Type": "text/javascript", "Content-Security-Policy": WORKER_POLICY };
    return new Response(response.body, { status: response.status, headers });
  }
  // Some hosts redirect index.html to its folder, and a page cannot open from a redirected response.
  return response.redirected ? new Response(response.body, response) : response;
}

self.addEventListener("install", (event) => event.waitUntil(download()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("message", () => self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const file = ownFile(event.request);
  if (file) event.respondWith(respond(event.request, file));
});
