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
  // The webview cannot open another app.
  document.addEventListener("click", (event) => {
    const url = event.target instanceof Element && event.target.closest("a[href^='geo:'], a[href^='tel:']")?.getAttribute("href");
    if (!url) return;
    event.preventDefault();
    invoke("errand", { errand: { type: "open", url } });
  });
  return invoke("subscribe", { updates: new Channel((update) => receive(JSON.stringify(update))) });
}

/**
 * @param {string} name Of the shell's command, and of its one parameter.
 * @param {string} json
 */
export function tell(name, json) {
  core().invoke(name, { [name]: JSON.parse(json) });
}

/**
 * @param {string} route
 * @returns {Promise<Uint8Array>}
 */
export const load = async (route) => new Uint8Array(await core().invoke("load", { route }));

/**
 * @param {string} jpeg In Base64.
 * @returns {Promise<string | null>}
 */
export const readCode = (jpeg) => core().invoke("read_code", { jpeg });
