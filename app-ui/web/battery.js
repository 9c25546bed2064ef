// Glue to the Battery API, which Chromium and Android's webview have, and Safari and Firefox lack.

/** @returns {Promise<number | undefined>} The charge in percent. */
export async function charge() {
  const battery = await Reflect.get(navigator, "getBattery")?.call(navigator);
  return battery && Math.round(battery.level * 100);
}
