// Lets the MDC's page load with no network. It keeps the page, its files and the map; never a call.
const CACHE = "toneout-mdc";
const PAGE = "/mdc";
const MAP = /^\/api\/map(\/(streets|zones|places|hydrants|stations))?$/;
const PATIENCE_MS = 3000;

async function keepPage(response) {
  if (!response.ok || response.redirected) return;
  const cache = await caches.open(CACHE);
  const html = await response.clone().text();
  if (html === (await (await cache.match(PAGE))?.text())) return;
  const files = html.match(/\/assets\/[\w.-]+/g) ?? [];
  await cache.addAll([...new Set(files)]);
  await cache.put(PAGE, response);
  for (const request of await cache.keys()) {
    const path = new URL(request.url).pathname;
    if (path.startsWith("/assets/") && !files.includes(path)) await cache.delete(request);
  }
}

const keepAs = (path) => async (response) => response.ok && (await caches.open(CACHE)).put(path, response);

/** From the server if it answers soon; at the edge of coverage a request can hang for minutes. */
async function freshOrKept(event, path, keep) {
  const fresh = fetch(event.request).then((response) => {
    event.waitUntil(keep(response.clone()));
    return response;
  });
  event.waitUntil(fresh.catch(() => {}));
  const kept = await caches.match(path, { ignoreVary: true });
  if (!kept) return fresh;
  const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status >= 500 ? kept : response)).catch(() => kept), patience]);
}

self.addEventListener("install", (event) => {
  event.waitUntil(fetch(PAGE).then(keepPage));
  self.skipWaiting();
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const path = new URL(event.request.url).pathname;
  if (event.request.method !== "GET") return;
  if (path === PAGE) {
    event.respondWith(freshOrKept(event, PAGE, keepPage));
  } else if (MAP.test(path)) {
    event.respondWith(freshOrKept(event, path, keepAs(path)));
  } else if (path.startsWith("/assets/")) {
    event.respondWith(caches.match(path, { ignoreVary: true }).then((kept) => kept ?? freshOrKept(event, path, keepAs(path))));
  }
});
