//! Turns a chosen photo into one that the server is sure to take.

use wasm_bindgen::prelude::*;
use web_sys::File;

#[wasm_bindgen(raw_module = "./photo.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = toJpeg)]
    async fn convert(file: File) -> Result<JsValue, JsValue>;
}

/// Returns a picture as a small JPEG, or `None` if the browser cannot read it.
pub async fn to_jpeg(file: File) -> Option<File> {
    convert(file).await.ok()?.dyn_into().ok()
}
