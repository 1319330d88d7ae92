/** The one module that touches MapLibre. It loads after the page, so a call can be typed before the map is up. */
import "maplibre-gl/dist/maplibre-gl.css";
import {
  type GeoJSONSource,
  LngLatBounds,
  Map as MapLibre,
  type MapMouseEvent,
  NavigationControl,
  ScaleControl,
  type StyleSpecification,
  setWorkerUrl,
} from "maplibre-gl";
import worker from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import type { Theme } from "../ui";
import type { Basemap } from "./basemap";
import { FEATURES, PARTS } from "./layers";
import { type Handlers, type LatLon, lonLat, type Marks } from "./marks";
import { drawSprite, SPRITE_SCALE } from "./sprites";
import { lineLayers, markerLayers, nameLayers, streetLayers } from "./style";

setWorkerUrl(worker);

const CROWDED = 40;
const ALL_LABELS_ZOOM = 14;
const MOST_SPRITES = 1500; // a shift makes new ones without end, so those not in use are let go

const collection = (features: GeoJSON.Feature[]): GeoJSON.FeatureCollection => ({
  type: "FeatureCollection",
  features,
});

const isCrowded = ({ calls = [], units = [], stations = [] }: Marks) =>
  calls.length + units.length + stations.length > CROWDED;

function styleOf(basemap: Basemap, theme: Theme): StyleSpecification {
  const sources = [...Object.entries(basemap.layers), ...PARTS.map((part) => [part, collection([])])];
  return {
    version: 8,
    sources: Object.fromEntries(sources.map(([name, data]) => [name, { type: "geojson", data, maxzoom: 16 }])),
    layers: [...streetLayers(theme), ...lineLayers(theme), ...nameLayers(theme), ...markerLayers()],
  };
}

export type View = { center: [number, number]; zoom: number };

export class Engine {
  handlers: Handlers = {};
  readonly ready: Promise<unknown>;
  private readonly map: MapLibre;
  private drawn: Marks = {};
  /** A page may draw once more before it learns that this map has been replaced. */
  private removed = false;
  /** What is kept in view when the map changes size, until the user moves it. */
  private framed: readonly LatLon[] | null = null;

  constructor(
    container: HTMLElement,
    readonly basemap: Basemap,
    theme: Theme,
    view: View | undefined,
  ) {
    this.map = new MapLibre({
      container,
      style: styleOf(basemap, theme),
      ...(view ?? { bounds: basemap.bounds, fitBoundsOptions: { padding: 12 } }),
      attributionControl: false,
      dragRotate: false,
      touchPitch: false,
      maxZoom: 19,
      fadeDuration: 0,
      renderWorldCopies: false,
    });
    this.map.touchZoomRotate.disableRotation();
    this.map.keyboard.disableRotation();
    this.map.addControl(new NavigationControl({ showCompass: false }), "bottom-right");
    this.map.addControl(new ScaleControl({ unit: "imperial" }), "bottom-left");
    this.map.setMissingStyleImageResolver((name) => this.addSprite(name));
    this.map.on("click", (event) => this.click(event));
    this.map.on("movestart", ({ originalEvent }) => {
      container.removeAttribute("data-drawn");
      if (originalEvent) this.framed = null;
    });
    this.map.on("wheel", () => (this.framed = null));
    this.map.on("zoomend", () => this.set("units", this.drawn));
    this.map.on("resize", () => this.frame());
    this.map.on("idle", () => container.setAttribute("data-drawn", ""));
    this.ready = this.map.once("style.load");
  }

  get view(): View {
    return { center: this.map.getCenter().toArray(), zoom: this.map.getZoom() };
  }

  draw(marks: Marks): void {
    if (this.removed) return;
    for (const part of PARTS) {
      if (marks[part] !== this.drawn[part] || (part === "units" && marks.calls !== this.drawn.calls))
        this.set(part, marks);
    }
    this.thinOut(marks);
    this.drawn = marks;
    this.dropUnusedSprites();
  }

  /** Without points, the whole center. It jumps: a flight would only make the dispatcher wait. */
  show(points: readonly LatLon[]): void {
    if (this.removed) return;
    this.framed = points;
    this.map.resize();
  }

  private frame(): void {
    const points = this.framed;
    if (!points) return;
    const bounds = new LngLatBounds(points.length ? undefined : this.basemap.bounds);
    for (const point of points) bounds.extend(lonLat(point));
    const { clientWidth, clientHeight } = this.map.getContainer();
    if (!clientWidth || !clientHeight) return;
    const edge = Math.min(64, clientWidth / 5, clientHeight / 5);
    const padding = points.length ? { top: edge, bottom: edge, left: edge, right: edge * 1.5 } : 12; // clear of the buttons
    this.map.fitBounds(bounds, { padding, maxZoom: 15.2, animate: false });
  }

  remove(): void {
    this.removed = true;
    this.map.remove();
  }

  private set(part: keyof Marks, marks: Marks): void {
    const zoom = Math.max(this.map.getZoom(), isCrowded(marks) ? ALL_LABELS_ZOOM : 0);
    this.map.getSource<GeoJSONSource>(part)?.setData(collection(FEATURES[part](marks, zoom)));
  }

  /** With many marks, labels that would pile up are left out until the map is zoomed in. */
  private thinOut(marks: Marks): void {
    const crowded = isCrowded(marks);
    for (const layer of ["stations", "units", "calls"]) {
      this.map.setLayoutProperty(
        layer,
        "icon-allow-overlap",
        crowded ? ["step", ["zoom"], false, ALL_LABELS_ZOOM, true] : true,
      );
    }
  }

  private addSprite(name: string): void {
    if (this.map.hasImage(name)) return;
    const tokens = getComputedStyle(document.documentElement);
    const image = drawSprite(JSON.parse(name), (token) => tokens.getPropertyValue(`--${token}`));
    this.map.addImage(name, image, { pixelRatio: SPRITE_SCALE });
  }

  private dropUnusedSprites(): void {
    const names = this.map.listImages();
    if (names.length < MOST_SPRITES) return;
    const used = new Set(
      PARTS.flatMap((part) => FEATURES[part](this.drawn, ALL_LABELS_ZOOM)).map((each) => each.properties?.sprite),
    );
    for (const name of names) if (!used.has(name)) this.map.removeImage(name);
  }

  private click(event: MapMouseEvent): void {
    const { onPick, onCall, onUnit } = this.handlers;
    if (onPick) {
      onPick([event.lngLat.lat, event.lngLat.lng]);
      return;
    }
    const hit = this.map.queryRenderedFeatures(event.point, { layers: ["selected call", "calls", "units"] })[0]
      ?.properties;
    if (hit?.call !== undefined) onCall?.(hit.call);
    else if (hit?.unit !== undefined) onUnit?.(hit.unit);
  }
}
