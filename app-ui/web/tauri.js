// Glue to the Tauri shell's commands.

/**
 * @typedef {object} Core
 * @property {(command: string, parameters: object) => Promise<any>} invoke
 * @property {new (receive: (message: unknown) => void) => object} Channel
 */

/** @returns {Core} */
const core = () => Reflect.get(window, "__TAURI__").core;

/** @returns {boolean} */
export const isTauri = () => "__TAURI__" in window;

/**
 * @param {(update: string) => void} receive
 * @returns {Promise<void>}
 */
export function subscribe(receive) {
  const { invoke, Channel } = core();
  return invoke("subscribe", { updates: new Channel((update) => receive(JSON.stringify(update))) });
}

/** @param {string} command */
export function command(command) {
  core().invoke("command", { command: JSON.parse(command) });
}

/**
 * @param {string} route
 * @returns {Promise<Uint8Array>}
 */
export const tile = async (route) => new Uint8Array(await core().invoke("tile", { route }));
