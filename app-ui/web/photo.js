// Glue to the browser's picture decoder.

const MAX_SIDE_PIXELS = 1000;

/**
 * Drawing it anew turns it upright and drops its metadata.
 * @param {Blob} file
 * @returns {Promise<string>} A JPEG in Base64.
 */
export async function shrink(file) {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, MAX_SIDE_PIXELS / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(picture, 0, 0, width, height);
  return canvas.toDataURL("image/jpeg", 0.75).split(",")[1];
}
