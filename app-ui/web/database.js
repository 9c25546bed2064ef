// Glue to IndexedDB, whose transactions are on the disk when they end.

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/**
 * @param {IDBTransaction} transaction
 * @returns {Promise<void>}
 */
export const commit = (transaction) =>
  new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
  });

/**
 * @param {string} name
 * @param {string[]} stores
 * @returns {(mode: IDBTransactionMode) => Promise<IDBTransaction>} Begins a transaction on all of the stores.
 */
export function database(name, stores) {
  /** @type {Promise<IDBDatabase> | undefined} */
  let connection;
  return async (mode) => {
    try {
      if (!connection) {
        const opening = indexedDB.open(name, 1);
        opening.onupgradeneeded = () => stores.forEach((store) => opening.result.createObjectStore(store));
        connection = answer(opening);
      }
      return (await connection).transaction(stores, mode, { durability: "strict" });
    } catch (error) {
      // Safari closes the database of a page in the background.
      connection = undefined;
      throw error;
    }
  };
}
