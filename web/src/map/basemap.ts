/** The center's streets, zones and places, fetched once for a page and again when the map is rebuilt. */
import { get, request } from "../lib/api";

export const BASE_LAYERS = ["streets", "zones", "places"] as const;

export interface Basemap {
  bounds: [west: number, south: number, east: number, north: number];
  version: string;
  attribution: string;
  /** Local URLs of the GeoJSON, so that the map's worker parses a county and the keyboard is not held up. */
  layers: Record<string, string>;
}

let loaded: Basemap | undefined;

async function localCopy(layer: string): Promise<[string, string]> {
  return [layer, URL.createObjectURL(await (await request(`/api/map/${layer}`)).blob())];
}

export async function loadBasemap(): Promise<Basemap> {
  const about = await get<Omit<Basemap, "layers">>("/api/map").catch((error) => loaded ?? Promise.reject(error));
  if (about.version !== loaded?.version) {
    loaded = { ...about, layers: Object.fromEntries(await Promise.all(BASE_LAYERS.map(localCopy))) };
  }
  return loaded;
}
