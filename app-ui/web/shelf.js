// Glue to the storage of offline maps. The service worker leaves this cache alone.

import { answer, commit, database } from "./database.js";

const shelf = () => caches.open("stopa-shelf");
// A cache drops an entry before it writes the new one, so a browser killed in between would lose the index.
const begin = database("stopa-shelf", ["index"]);

/**
 * @param {Response | undefined} response
 * @returns {Promise<Uint8Array | undefined>}
 */
const bytes = async (response) => (response?.ok ? new Uint8Array(await response.arrayBuffer()) : undefined);

/** @param {string} key */
export const get = async (key) => bytes(await (await shelf()).match(key));

/**
 * @param {string} key
 * @param {Uint8Array<ArrayBuffer>} content
 */
export const put = async (key, content) => (await shelf()).put(key, new Response(content));

/**
 * @param {string} key
 * @returns {Promise<Uint8Array | undefined>}
 */
export const getIndex = async (key) => answer((await begin("readonly")).objectStore("index").get(key));

/**
 * @param {string} key
 * @param {Uint8Array} content
 * @returns {Promise<void>}
 */
export async function putIndex(key, content) {
  const transaction = await begin("readwrite");
  transaction.objectStore("index").put(content, key);
  return commit(transaction);
}

/** @param {string} key */
export const remove = async (key) => (await shelf()).delete(key);

export const keys = async () => (await (await shelf()).keys()).map(({ url }) => url.split("/").at(-1));

/** @param {string} url */
export const outside = async (url) => bytes(await fetch(url));
