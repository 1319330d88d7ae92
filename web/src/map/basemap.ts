import type { SourceSpecification } from "maplibre-gl";
import { get } from "../lib/api";

export interface Basemap {
  source: SourceSpecification;
  layer: { "source-layer"?: string };
  bounds: [west: number, south: number, east: number, north: number];
  credit: string;
}

export async function loadBasemap(): Promise<Basemap> {
  const data = await get<GeoJSON.FeatureCollection & { bbox: Basemap["bounds"] }>("/api/map/streets");
  return { source: { type: "geojson", data }, layer: {}, bounds: data.bbox, credit: "" };
}
