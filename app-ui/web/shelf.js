// Glue to the cache storage that holds offline maps. The service worker leaves this cache alone.

const shelf = () => caches.open("stopa-shelf");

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

/** @param {string} key */
export const remove = async (key) => (await shelf()).delete(key);

export const keys = async () => (await (await shelf()).keys()).map(({ url }) => url.split("/").at(-1));

/** @param {string} url */
export const outside = async (url) => bytes(await fetch(url));
