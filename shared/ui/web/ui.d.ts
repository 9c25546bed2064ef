// wasm-bindgen writes ui.js at build time.
export default function init(options: { module_or_path: URL }): Promise<unknown>;
