import init from "./ui.js";

await init({ module_or_path: new URL("ui_bg.wasm", import.meta.url) });
document.querySelector(".loading")?.remove();
