// Glue to what a browser has in place of the native client's database and receiver.

import { answer, commit, database } from "./database.js";

const STORES = ["state", "outbox", "trail"];
const begin = database("stopa", STORES);

/** @returns {Promise<string>} The state's JSON, and that of each row of the outbox and the trail, as one JSON array. */
export async function load() {
  const transaction = await begin("readonly");
  const [[state], outbox, trail] = await Promise.all(STORES.map((name) => answer(transaction.objectStore(name).getAll())));
  const texts = [outbox, trail].map((rows) => rows.map((row) => JSON.stringify(row) ?? ""));
  return JSON.stringify([state ?? null, ...texts]);
}

/**
 * @param {string} json The sync logic's `Change`.
 * @returns {Promise<void>}
 */
export async function save(json) {
  const change = JSON.parse(json);
  const transaction = await begin("readwrite");
  const [state, outbox, trail] = STORES.map((name) => transaction.objectStore(name));
  state.put(change.state, 1);
  for (const row of change.added) outbox.put(row, row.seq);
  for (const seq of change.removed) outbox.delete(seq);
  if (change.forget_trail) trail.clear();
  for (const point of change.trail) trail.put(point, point.seq);
  return commit(transaction);
}

/**
 * Two tabs would be one phone with two minds, so a second waits until the first is closed.
 * @param {() => void} onWait
 * @returns {Promise<void>}
 */
export async function beOnlyTab(onWait) {
  // Plain HTTP has no locks.
  if (!navigator.locks) return;
  if ((await navigator.locks.query()).held?.length) onWait();
  return new Promise((resolve) => navigator.locks.request("stopa", () => new Promise(() => resolve())));
}

const POSITION_OPTIONS = { enableHighAccuracy: true, maximumAge: 0 };

export class Receiver {
  #found;
  #failed;
  /** @type {number | undefined} */
  #watch;

  /**
   * @param {(lat: number, lon: number, accuracy: number) => void} found
   * @param {() => void} failed
   */
  constructor(found, failed) {
    /** @type {PositionCallback} */
    this.#found = ({ coords }) => found(coords.latitude, coords.longitude, coords.accuracy);
    this.#failed = failed;
  }

  locate() {
    // While a watch runs and the phone lies still, a single request gets no answer; a new watch does.
    if (this.#watch === undefined) navigator.geolocation.getCurrentPosition(this.#found, this.#failed, { ...POSITION_OPTIONS, timeout: 25000 });
    else this.track(true);
  }

  /** @param {boolean} isOn */
  track(isOn) {
    if (this.#watch !== undefined) navigator.geolocation.clearWatch(this.#watch);
    this.#watch = isOn ? navigator.geolocation.watchPosition(this.#found, this.#failed, POSITION_OPTIONS) : undefined;
  }
}

/**
 * @param {() => void} onNetwork Called when the network may have come back.
 * @param {(push: string) => void} onPush
 */
export function install(onNetwork, onPush) {
  addEventListener("online", onNetwork);
  document.addEventListener("visibilitychange", () => document.hidden || onNetwork());
  // Both exist only on HTTPS and on localhost.
  navigator.serviceWorker?.register("worker.js");
  navigator.serviceWorker?.addEventListener("message", ({ data }) => onPush(data));
  navigator.storage?.persist();
}

/**
 * @param {string} key The server's public VAPID key.
 * @param {boolean} mayAsk
 * @returns {Promise<string | undefined>} A `PushTarget`, as JSON.
 */
export async function subscribe(key, mayAsk) {
  if ((mayAsk ? await Notification.requestPermission() : Notification.permission) !== "granted") return undefined;
  const { pushManager } = await navigator.serviceWorker.ready;
  const sign = () => pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: key });
  // A subscription with an earlier key of the server's stands in the way of a new one.
  const renew = async () => (await pushManager.getSubscription())?.unsubscribe().then(sign);
  const { endpoint, keys } = (await sign().catch(renew))?.toJSON() ?? {};
  return JSON.stringify({ type: "web", endpoint, ...keys });
}

/** @returns {boolean} Whether the browser would let the alarm sound now. */
export const maySound = () => navigator.userActivation?.hasBeenActive ?? true;

/** @returns {Promise<string>} `Checks`, as JSON. */
export async function check() {
  const location = await navigator.permissions?.query({ name: "geolocation" });
  return JSON.stringify([
    ["notifications", window.Notification?.permission === "granted"],
    ["location", location?.state === "granted"],
  ]);
}

export const askForLocation = () => navigator.geolocation.getCurrentPosition(() => {});
