// Glue between the Rust map component and MapLibre.
import * as maplibre from "./maplibre-gl.mjs";

// MapLibre cannot find its worker by itself under tauri://.
maplibre.setWorkerUrl(new URL("maplibre-gl-worker.mjs", import.meta.url).href);

const FIT = { padding: 40, maxZoom: 15.5 };
const RETRY_MS = 10000;

export class StopaMap {
  #map;
  #styled;
  #retry;

  /**
   * @param {HTMLElement} container
   * @param {string} options MapLibre's options, as JSON.
   * @param {(route: string) => Promise<Uint8Array<ArrayBuffer> | undefined>} loadTile
   * @param {(lat: number, lon: number, sector: string | undefined) => void} onClick
   */
  constructor(container, options, loadTile, onClick) {
    /** @type {Map<string, {x: number, y: number, z: number}[]>} */
    const missing = new Map();
    maplibre.addProtocol("stopa", async ({ url }) => {
      const route = url.slice("stopa://".length);
      const tile = await loadTile(route);
      if (tile) return { data: tile.buffer };
      const [build, set, z, x, y] = route.split("/");
      const source = `${set}-${build}`;
      missing.set(source, [...(missing.get(source) ?? []), { x: Number(x), y: Number(y), z: Number(z) }]);
      throw new Error(`no tile ${route}`);
    });
    const map = new maplibre.Map({
      ...JSON.parse(options),
      container,
      fitBoundsOptions: FIT,
      attributionControl: { compact: false },
      fadeDuration: 0,
      maxZoom: 18,
      maxPitch: 0,
      dragRotate: false,
    });
    map.touchZoomRotate.disableRotation();
    map.keyboard.disableRotation();
    map.addControl(new maplibre.NavigationControl({ showCompass: false }));
    map.addControl(new maplibre.ScaleControl({}));
    map.on("click", ({ lngLat, point }) => {
      const [sector] = map.queryRenderedFeatures(point, { layers: ["sectors"] });
      onClick(lngLat.lat, lngLat.wrap().lng, sector?.properties.name);
    });
    // MapLibre never asks again for a tile that failed, and the signal does come back.
    this.#retry = setInterval(() => {
      missing.forEach((tiles, source) => map.getSource(source) && map.refreshTiles(source, tiles));
      missing.clear();
    }, RETRY_MS);
    this.#map = map;
    this.#styled = map.once("style.load");
    // For tests and the developer's console.
    Object.assign(container, { map });
  }

  /**
   * @param {string} source
   * @param {string} geojson
   */
  async draw(source, geojson) {
    await this.#styled;
    const found = this.#map.getSource(source);
    if (found instanceof maplibre.GeoJSONSource) await found.setData(JSON.parse(geojson));
  }

  /**
   * @param {number} west
   * @param {number} south
   * @param {number} east
   * @param {number} north
   */
  show(west, south, east, north) {
    this.#map.fitBounds([west, south, east, north], { ...FIT, duration: 400, linear: true });
  }

  remove() {
    clearInterval(this.#retry);
    this.#map.remove();
  }
}
