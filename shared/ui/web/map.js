// Glue between the Rust map component and MapLibre.
import * as maplibre from "./maplibre-gl.mjs";
import { addImage, imageOf } from "./map-images.js";

// MapLibre cannot find its worker by itself under tauri://.
maplibre.setWorkerUrl(new URL("maplibre-gl-worker.mjs", import.meta.url).href);

// MapLibre waits only for a font's basic letters, and keeps the first shape that it gets of the others.
document.fonts.load("1em Inter", "č").catch(() => {});

const FIT_OPTIONS = { padding: 40, maxZoom: 15.5 };
const RETRY_MS = 10000;
const CLICK_RADIUS_PIXELS = 18;
const EQUATOR_METRES = 40075017;
const DOUBLE_CLICK_MS = 600;

/**
 * @typedef {object} Extras
 * @property {Record<string, maplibre.SourceSpecification>} sources
 * @property {(maplibre.LayerSpecification & {metadata: {above: string}})[]} layers
 * @property {maplibre.TerrainSpecification | null} terrain
 */

/** @type {maplibre.Map | undefined} */
let current;

/** @returns {string} The middle of the map in view, or null, as JSON. */
export function centre() {
  const middle = current?.getCenter().wrap();
  return JSON.stringify(middle ? { lat: middle.lat, lon: middle.lng } : null);
}

export class StopaMap {
  #map;
  #styled;
  #retry;
  #onDrop;
  #lastId = 0;
  /** @type {Map<string, Map<number, number[]>>} For each source, the ids of each piece's features. */
  #drawn = new Map();
  /** @type {maplibre.Marker[]} */
  #handles = [];
  /** @type {Extras} */
  #extras = { sources: {}, layers: [], terrain: null };

  /**
   * @param {HTMLElement & {camera?: object}} container
   * @param {string} options MapLibre's options, as JSON.
   * @param {(route: string) => Promise<Uint8Array<ArrayBuffer> | undefined>} loadTile
   * @param {(click: string) => void} onClick Given a `Click`, as JSON.
   * @param {(index: number, lat: number, lon: number) => void} onDrop
   * @param {(viewport: string) => void} onMove Given a `Viewport`, as JSON.
   */
  constructor(container, options, loadTile, onClick, onDrop, onMove) {
    /** @type {Map<string, {x: number, y: number, z: number}[]>} */
    const missing = new Map();
    maplibre.addProtocol("stopa", async ({ url, type }) => {
      const route = url.slice("stopa://".length);
      const [, build, set, z, x, y] = route.split("/");
      let tile = await loadTile(route);
      if (tile && set === "slope") return { data: await imageOf(tile) };
      // Offline maps keep their tiles gzipped.
      if (tile?.[0] === 0x1f && tile[1] === 0x8b) {
        tile = new Uint8Array(await new Response(new Blob([tile]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
      }
      if (tile) return { data: type === "json" ? JSON.parse(new TextDecoder().decode(tile)) : tile.buffer };
      const source = `${set}-${build}`;
      missing.set(source, [...(missing.get(source) ?? []), { x: Number(x), y: Number(y), z: Number(z) }]);
      throw new Error(`no tile ${route}`);
    });
    const map = new maplibre.Map({
      ...JSON.parse(options),
      ...container.camera,
      container,
      doubleClickZoom: false,
      fitBoundsOptions: FIT_OPTIONS,
      attributionControl: { compact: false },
      fadeDuration: 0,
      maxZoom: 18,
      maxPitch: 0,
      boxZoom: false,
      dragRotate: false,
    });
    map.setMissingStyleImageResolver((markup) => addImage(map, markup));
    map.touchZoomRotate.disableRotation();
    map.keyboard.disableRotation();
    map.addControl(new maplibre.NavigationControl({ showCompass: false }));
    map.addControl(new maplibre.ScaleControl({}));
    let last = { marker: undefined, time: 0 };
    /** @type {(lngLat: maplibre.LngLat, event: MouseEvent | KeyboardEvent) => void} */
    const click = (lngLat, event) => {
      const { x, y } = map.project(lngLat);
      const [sector] = map.queryRenderedFeatures([x, y], { layers: ["sectors"] });
      const near = map.queryRenderedFeatures([[x - CLICK_RADIUS_PIXELS, y - CLICK_RADIUS_PIXELS], [x + CLICK_RADIUS_PIXELS, y + CLICK_RADIUS_PIXELS]], { layers: ["markers"] });
      /** @type {(found: maplibre.MapGeoJSONFeature) => number} */
      const distance = ({ geometry }) => (geometry.type === "Point" ? lngLat.distanceTo(new maplibre.LngLat(geometry.coordinates[0], geometry.coordinates[1])) : Infinity);
      const marker = near.filter((found) => found.properties.id).sort((a, b) => distance(a) - distance(b))[0]?.properties.id;
      const is_double = marker === last.marker && event.timeStamp - last.time < DOUBLE_CLICK_MS;
      last = { marker, time: event.timeStamp };
      const [position, is_adding] = [{ lat: lngLat.lat, lon: lngLat.wrap().lng }, event.ctrlKey || event.shiftKey || event.metaKey];
      onClick(JSON.stringify({ position, sector: sector?.properties.name, is_adding, marker, is_double }));
    };
    map.on("click", ({ lngLat, originalEvent }) => click(lngLat, originalEvent));
    // The arrow keys move the map under a cross in its middle.
    map.getCanvas().addEventListener("keydown", (event) => event.key === "Enter" && click(map.getCenter(), event));
    const moved = () => {
      const metres_a_pixel = (EQUATOR_METRES * Math.cos((map.getCenter().lat * Math.PI) / 180)) / (512 * 2 ** map.getZoom());
      onMove(JSON.stringify({ bounds: map.getBounds().toArray().flat(), metres_a_pixel }));
    };
    map.once("style.load", moved);
    map.on("moveend", moved);
    // MapLibre never asks again for a tile that failed, and the signal does come back.
    this.#retry = setInterval(() => {
      missing.forEach((tiles, source) => map.getSource(source) && map.refreshTiles(source, tiles));
      missing.clear();
    }, RETRY_MS);
    this.#map = current = map;
    this.#onDrop = onDrop;
    this.#styled = map.once("style.load");
    // For tests and the developer's console.
    Object.assign(container, { map });
  }

  /**
   * @param {string} source
   * @param {string} json Each piece's key, with its features unless it has been drawn before.
   */
  async draw(source, json) {
    await this.#styled;
    const found = this.#map.getSource(source);
    if (!(found instanceof maplibre.GeoJSONSource)) return;
    /** @type {Map<number, {type: "Feature", id?: number, geometry: never, properties: {}}[] | null>} */
    const pieces = new Map(JSON.parse(json));
    const old = this.#drawn.get(source) ?? new Map();
    const add = [...pieces.values()].flatMap((features) => features ?? []);
    add.forEach((feature) => (feature.id = ++this.#lastId));
    const remove = [...old].flatMap(([key, ids]) => (pieces.get(key) === null ? [] : ids));
    this.#drawn.set(source, new Map([...pieces].map(([key, features]) => [key, features?.map(({ id }) => id) ?? old.get(key)])));
    await ([...pieces.values()].includes(null) ? found.updateData({ remove, add }) : found.setData({ type: "FeatureCollection", features: add }));
  }

  /**
   * @param {number} west
   * @param {number} south
   * @param {number} east
   * @param {number} north
   */
  show(west, south, east, north) {
    this.#map.fitBounds([west, south, east, north], { ...FIT_OPTIONS, duration: 400, linear: true });
  }

  /** @param {string} json */
  async setExtras(json) {
    await this.#styled;
    const [map, old] = [this.#map, this.#extras];
    /** @type {Extras} */
    const extras = (this.#extras = JSON.parse(json));
    old.layers.forEach(({ id }) => map.removeLayer(id));
    Object.keys(old.sources).forEach((name) => map.removeSource(name));
    Object.entries(extras.sources).forEach(([name, source]) => map.addSource(name, source));
    extras.layers.forEach((layer) => map.addLayer(layer, layer.metadata.above));
    if (extras.terrain?.source === old.terrain?.source) return;
    map.setTerrain(extras.terrain);
    map.setMaxPitch(extras.terrain ? 75 : 0);
    map.jumpTo({ pitch: extras.terrain ? 60 : 0, bearing: 0 });
    map.dragRotate[extras.terrain ? "enable" : "disable"]();
  }

  /** @param {string} json Positions. */
  setHandles(json) {
    this.#handles.forEach((handle) => handle.remove());
    /** @type {{lat: number, lon: number}[]} */
    const places = JSON.parse(json);
    this.#handles = places.map((place, index) => {
      const element = Object.assign(document.createElement("div"), { className: "handle" });
      const handle = new maplibre.Marker({ element, draggable: true }).setLngLat(place).addTo(this.#map);
      handle.on("dragend", () => this.#onDrop(index, handle.getLngLat().lat, handle.getLngLat().wrap().lng));
      return handle;
    });
  }

  remove() {
    clearInterval(this.#retry);
    // A map in another style carries on from here.
    Object.assign(this.#map.getContainer(), { camera: { bounds: undefined, center: this.#map.getCenter(), zoom: this.#map.getZoom() } });
    this.#map.remove();
  }
}
