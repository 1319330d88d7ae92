/** The map's look. It names no tiles, glyphs or sprites from elsewhere: labels are drawn with the page's own font. */
import type { ExpressionSpecification, LayerSpecification, SymbolLayerSpecification } from "maplibre-gl";
import type { Theme } from "../ui";
import { COVERAGE_BANDS, UNCOVERED } from "./marks";

const PALETTES = {
  dark: {
    place: "#b59ddb",
    land: "#0e141c",
    local: "#303d51",
    major: "#4e617f",
    freeway: "#7a6840",
    name: "#a9b7c9",
    route: "#6cb2ff",
  },
  light: {
    place: "#6b4aa0",
    land: "#eef1f0",
    local: "#c9d0d8",
    major: "#a3afbe",
    freeway: "#e2b25a",
    name: "#3a4655",
    route: "#0b5cc4",
  },
};

const among = (classes: string[]): ExpressionSpecification => ["in", ["get", "class"], ["literal", classes]];

/** A street's width in pixels over a county, a town and a block. */
function width(far: number, town: number, near: number): ExpressionSpecification {
  return ["interpolate", ["exponential", 1.5], ["zoom"], 10, far, 14, town, 18, near];
}

export function streetLayers(theme: Theme): LayerSpecification[] {
  const palette = PALETTES[theme];
  const road = (classes: string[], color: string, size: ExpressionSpecification, minzoom = 0): LayerSpecification => ({
    source: "streets",
    id: classes.join(),
    type: "line",
    minzoom,
    filter: among(classes),
    layout: { "line-cap": "round", "line-join": "round" },
    paint: { "line-color": color, "line-width": size },
  });
  return [
    { id: "land", type: "background", paint: { "background-color": palette.land } },
    {
      id: "zones",
      source: "zones",
      type: "line",
      paint: { "line-color": palette.place, "line-opacity": 0.3, "line-dasharray": [4, 3] },
    },
    road(["path", "service"], palette.local, width(0.3, 0.8, 5), 13),
    road(["local"], palette.local, width(0.5, 2.2, 18)),
    road(["minor"], palette.major, width(0.6, 2.6, 20)),
    road(["major"], palette.major, width(1.2, 4.2, 26)),
    road(["ramp"], palette.freeway, width(0.5, 2, 12)),
    road(["freeway"], palette.freeway, width(1.8, 5, 28)),
  ];
}

export function nameLayers(theme: Theme): LayerSpecification[] {
  const palette = PALETTES[theme];
  const halo = { "text-halo-color": palette.land, "text-halo-width": 1.6 };
  const names = (classes: string[], minzoom: number): LayerSpecification => ({
    source: "streets",
    id: `names of ${classes}`,
    type: "symbol",
    minzoom,
    filter: among(classes),
    layout: {
      "symbol-placement": "line",
      "symbol-spacing": 190,
      "text-field": ["get", "name"],
      "text-font": ["Inter"],
      "text-size": ["interpolate", ["linear"], ["zoom"], 12, 10.5, 17, 14],
    },
    paint: { "text-color": palette.name, ...halo },
  });
  const arrows: LayerSpecification = {
    id: "one-way",
    source: "streets",
    type: "symbol",
    minzoom: 15,
    filter: ["to-boolean", ["get", "oneway"]],
    layout: {
      "symbol-placement": "line",
      "symbol-spacing": 90,
      "text-field": ["case", ["==", ["get", "oneway"], -1], "‹", "›"],
      "text-font": ["Inter"],
      "text-keep-upright": false,
    },
    paint: { "text-color": palette.name },
  };
  const places: LayerSpecification = {
    id: "places",
    source: "places",
    type: "symbol",
    minzoom: 14,
    layout: { "text-field": ["get", "name"], "text-font": ["Inter"], "text-size": 11, "text-max-width": 8 },
    paint: { "text-color": palette.place, ...halo },
  };
  return [
    arrows,
    places,
    names(["path", "service"], 16),
    names(["local"], 13),
    names(["minor", "major", "freeway"], 11),
  ];
}

export function lineLayers(theme: Theme): LayerSpecification[] {
  const [first, second, third] = COVERAGE_BANDS;
  const band: ExpressionSpecification = [
    "step",
    ["to-number", ["coalesce", ["get", "seconds"], 1e9]],
    ...([first.color, first.seconds, second.color, second.seconds, third.color, third.seconds, UNCOVERED] as const),
  ];
  return [
    {
      id: "coverage",
      source: "coverage",
      type: "fill",
      paint: { "fill-color": band, "fill-opacity": 0.3, "fill-antialias": false },
    },
    {
      id: "route",
      source: "route",
      type: "line",
      layout: { "line-cap": "round", "line-join": "round" },
      paint: { "line-color": PALETTES[theme].route, "line-width": width(3, 5, 12) },
    },
    {
      id: "closures",
      source: "closures",
      type: "line",
      paint: { "line-color": UNCOVERED, "line-width": width(4, 6, 16), "line-dasharray": [0.8, 0.5] },
    },
  ];
}

export function markerLayers(): LayerSpecification[] {
  const markers = (
    id: string,
    layout: SymbolLayerSpecification["layout"] = {},
    minzoom = 0,
  ): SymbolLayerSpecification => ({
    id,
    source: id,
    type: "symbol",
    minzoom,
    layout: { "icon-image": ["get", "sprite"], "icon-allow-overlap": true, "icon-padding": 0, ...layout },
  });
  // All that shows of a mark where a crowded map has no room for its label.
  const dots = (source: string, color: string): LayerSpecification => ({
    id: `dots of ${source}`,
    source,
    type: "circle",
    maxzoom: 14,
    paint: { "circle-color": color, "circle-radius": 2.5 },
  });
  return [
    dots("stations", "#9aa8ba"),
    dots("units", "#3d94f6"),
    dots("calls", UNCOVERED),
    markers("hydrants", {}, 14),
    markers("stations", { "icon-anchor": "bottom" }),
    markers("units", { "icon-offset": ["array", "number", 2, ["get", "offset"]] }),
    markers("calls", { "icon-anchor": "bottom" }),
    { ...markers("calls", { "icon-anchor": "bottom" }), id: "selected call", filter: ["get", "selected"] },
    markers("candidates", { "icon-anchor": "bottom" }),
  ];
}
