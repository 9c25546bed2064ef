// Lets the app start with no network, keeps the map tiles that have been seen, and shows pushes.

/** @type {ServiceWorkerGlobalScope} */
const worker = /** @type {any} */ (self);

// The build fills both in, so each build is a new worker with a cache of its own.
const SHELL = "stopa-shell-{{build}}";
const FILES = "{{files}}".split(" ");
const TILES = "stopa-tiles";
const MAX_CACHED_TILES = 2000;
const RECEIPT_TIMEOUT_MS = 3000;

worker.addEventListener("install", (event) => {
  event.waitUntil(caches.open(SHELL).then((cache) => cache.addAll(FILES)).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => event.waitUntil(deleteOldShells().then(() => worker.clients.claim())));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.url.includes("/api/v1/tiles/")) {
    event.respondWith(tile(request));
  } else if (request.url.startsWith(worker.registration.scope)) {
    const cached = caches.match(request, { cacheName: SHELL, ignoreSearch: true, ignoreVary: true });
    event.respondWith(cached.then((found) => found ?? fetch(request)));
  }
});

worker.addEventListener("push", (event) => event.waitUntil(announce(event.data?.text() ?? "")));

worker.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(worker.clients.matchAll({ type: "window" }).then(([app]) => app?.focus() ?? worker.clients.openWindow("./")));
});

/**
 * Every push shows something, or the browser would end the subscription. One that must not sound is shown silently.
 * @param {string} json A `Push`.
 * @returns {Promise<void>}
 */
async function announce(json) {
  const push = JSON.parse(json);
  const windows = await worker.clients.matchAll({ type: "window" });
  windows.forEach((app) => app.postMessage(json));
  const receipt = fetch(`/api/v1/receipts/${push.delivery}`, { method: "POST", signal: AbortSignal.timeout(RECEIPT_TIMEOUT_MS) });
  // With no answer, it sounds.
  const { sounds } = await receipt.then((response) => response.json()).catch(() => ({}));
  const isPage = push.purpose === "page";
  const [shown] = await worker.registration.getNotifications({ tag: push.page });
  const isWarning = push.purpose === "warning";
  const isRepeat = !isWarning && shown?.data === `${push.purpose} ${push.round}`;
  const silent = isRepeat || (isPage && sounds === false) || windows.some((app) => app.visibilityState === "visible");
  const options = { body: push.body, icon: "icon.png", tag: push.page, data: `${push.purpose} ${push.round}`, silent, renotify: !silent };
  await worker.registration.showNotification(push.title, { ...options, requireInteraction: isWarning || (isPage && sounds !== false) });
}

/** @returns {Promise<void>} */
async function deleteOldShells() {
  const old = (await caches.keys()).filter((name) => name !== SHELL && name.startsWith("stopa-shell-"));
  await Promise.all(old.map((name) => caches.delete(name)));
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function tile(request) {
  const cache = await caches.open(TILES);
  const known = await cache.match(request.url, { ignoreVary: true });
  if (known) return known;
  const response = await fetch(request);
  // With a full disk the tile can still be drawn.
  if (response.ok) cacheTile(cache, request.url, response.clone()).catch(() => {});
  return response;
}

/**
 * @param {Cache} cache
 * @param {string} url
 * @param {Response} response
 * @returns {Promise<void>}
 */
async function cacheTile(cache, url, response) {
  await cache.put(url, response);
  await Promise.all((await cache.keys()).slice(0, -MAX_CACHED_TILES).map((oldest) => cache.delete(oldest)));
}
