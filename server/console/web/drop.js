// Glue to the browser's reading of dropped folders.

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
async function filesOf(entry) {
  if (entry.isFile) {
    return [await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesOf))).flat());
  }
}

/**
 * It must be called while the event is being handled.
 * @param {DragEvent} event
 * @returns {Promise<File[][]>} The files that were dropped themselves, and those within folders.
 */
export async function dropped(event) {
  const items = [...(event.dataTransfer?.items ?? [])];
  const found = items.map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const folders = found.flatMap(({ entry }) => (entry?.isDirectory ? [entry] : []));
  const loose = found.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? [file] : []));
  return [loose, (await Promise.all(folders.map(filesOf))).flat()];
}
