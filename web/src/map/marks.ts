import type { UnitStatus } from "../ui";

/** Latitude, then longitude, as everywhere in Toneout. GeoJSON has them the other way round. */
export type LatLon = readonly [number, number];

export interface MapCall {
  id: number;
  label: string;
  point: LatLon;
  selected?: boolean;
  /** No unit is on it yet. */
  pending?: boolean;
}

export interface MapUnit {
  id: string;
  status: UnitStatus;
  point: LatLon;
  /** The position is old: the unit was here, and may not be now. */
  stale?: boolean;
}

/** What a page puts on the map. Each part is drawn again only when it is another object. */
export interface Marks {
  calls?: readonly MapCall[] | undefined;
  units?: readonly MapUnit[] | undefined;
  stations?: readonly { id: string; point: LatLon }[] | undefined;
  hydrants?: readonly { point: LatLon }[] | undefined;
  /** Places to choose among, or the place being typed. */
  candidates?: readonly { label: string; point: LatLon }[] | undefined;
  closures?: readonly (readonly LatLon[])[] | undefined;
  route?: readonly LatLon[] | undefined;
  /** Features with `seconds`, the time for the nearest unit to get there (null if none can). */
  coverage?: GeoJSON.FeatureCollection | undefined;
}

/** The map moves to show `points` whenever `key` changes, and otherwise stays where its user put it. */
export interface Focus {
  key: string;
  points: readonly LatLon[];
}

export interface Handlers {
  /** With this set, a click picks a point. */
  onPick?: ((point: LatLon) => void) | undefined;
  onCall?: ((id: number) => void) | undefined;
  onUnit?: ((id: string) => void) | undefined;
}

export const lonLat = ([lat, lon]: LatLon): [number, number] => [lon, lat];

/** The coverage map's bands: up to this many seconds, and beyond the last. */
export const COVERAGE_BANDS = [
  { seconds: 240, color: "#2f9e8f", label: "4 min" },
  { seconds: 360, color: "#c9b33c", label: "6 min" },
  { seconds: 480, color: "#f08a3c", label: "8 min" },
] as const;
export const UNCOVERED = "#e5384f";
