// Turns SVG and PNG into pixels, which only the browser can do.

const PIXEL_RATIO = 2;

/** @type {Promise<string> | undefined} */
let icons;

/** @returns {Promise<string>} The `symbol` elements of icons.svg. A failure is tried again next time. */
function loadIcons() {
  icons ??= fetch(new URL("icons.svg", import.meta.url))
    .then((response) => response.text())
    .then((sprite) => sprite.match(/<symbol[^]*<\/symbol>/)?.[0] ?? "")
    .catch(() => {
      icons = undefined;
      return "";
    });
  return icons;
}

/**
 * @param {HTMLImageElement | ImageBitmap} image
 * @param {number} scale
 */
function rasterise(image, scale) {
  const size = { width: image.width * scale, height: image.height * scale };
  const context = Object.assign(document.createElement("canvas"), size).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("no canvas");
  context.drawImage(image, 0, 0, size.width, size.height);
  return context.getImageData(0, 0, size.width, size.height);
}

/**
 * Adds an image to the map, whose name is its SVG markup. It may refer to the icons.
 * @param {import("./maplibre-gl.mjs").Map} map
 * @param {string} markup
 */
export async function addImage(map, markup) {
  const symbols = await loadIcons();
  const svg = markup.replace(">", () => ` xmlns="http://www.w3.org/2000/svg">${symbols}`);
  const image = new Image();
  await new Promise((onload, onerror) => Object.assign(image, { onload, onerror, src: `data:image/svg+xml,${encodeURIComponent(svg)}` }));
  if (!map.hasImage(markup)) map.addImage(markup, rasterise(image, PIXEL_RATIO), { pixelRatio: PIXEL_RATIO });
}

/**
 * @param {Uint8Array<ArrayBuffer>} png
 * @returns {Promise<ArrayBufferLike>} Its red, green, blue and alpha, exactly as they are stored.
 */
export async function pixelsOf(png) {
  const image = await createImageBitmap(new Blob([png]), { colorSpaceConversion: "none" });
  return rasterise(image, 1).data.buffer;
}

/**
 * @param {Uint8Array} pixels The red, green, blue and alpha of a square.
 * @returns {Promise<ImageBitmap>}
 */
export function imageOf(pixels) {
  return createImageBitmap(new ImageData(new Uint8ClampedArray(pixels), Math.sqrt(pixels.length / 4)));
}
