// Glue to the browser's picture decoder, which reads more formats than the server does.

const MAX_SIDE_PIXELS = 1000;

/**
 * Draws a picture anew, upright and as small as the server would store it.
 * @param {File} file
 * @returns {Promise<File>}
 */
export async function toJpeg(file) {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, MAX_SIDE_PIXELS / Math.max(picture.width, picture.height));
  const canvas = new OffscreenCanvas(Math.ceil(picture.width * scale), Math.ceil(picture.height * scale));
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  // A JPEG has no transparency, which would turn black.
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return new File([await canvas.convertToBlob({ type: "image/jpeg", quality: 0.9 })], "photo.jpg");
}
