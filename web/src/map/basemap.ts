/** The center's streets, zones and places, fetched once for a page and again when the map is rebuilt. */
import { get, request } from "../lib/api";

const NOTHING: GeoJSON.FeatureCollection = { type: "FeatureCollection", features: [] };

export interface Basemap {
  bounds: [west: number, south: number, east: number, north: number];
  version: string;
  attribution: string;
  /** Local URLs of the GeoJSON, so that the map's worker parses a county and the keyboard is not held up. */
  layers: Record<string, string | GeoJSON.FeatureCollection>;
}

let loaded: Basemap | undefined;

async function localCopy(layer: string): Promise<string> {
  return URL.createObjectURL(await (await request(`/api/map/${layer}`)).blob());
}

export async function loadBasemap(): Promise<Basemap> {
  const about = await get<Omit<Basemap, "layers">>("/api/map").catch((error) => loaded ?? Promise.reject(error));
  if (about.version !== loaded?.version) {
    const ifPossible = (layer: string) => localCopy(layer).catch(() => NOTHING); // streets alone still make a map
    const [streets, zones, places] = await Promise.all([
      localCopy("streets"),
      ifPossible("zones"),
      ifPossible("places"),
    ]);
    loaded = { ...about, layers: { streets, zones, places } };
  }
  return loaded;
}
