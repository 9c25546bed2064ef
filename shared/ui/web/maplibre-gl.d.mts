// The build copies MapLibre's module next to map.js. This gives tsc its types.
export * from "maplibre-gl";
