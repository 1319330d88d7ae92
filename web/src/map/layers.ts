/** What a page's marks become on the map. */
import { type LatLon, lonLat, type Marks } from "./marks";
import type { Sprite } from "./sprites";

type Feature = GeoJSON.Feature;

const line = (points: readonly LatLon[]): Feature => ({
  type: "Feature",
  geometry: { type: "LineString", coordinates: points.map(lonLat) },
  properties: {},
});

/** A sprite's name is its own description, so the map can have it drawn when it first needs it. */
const marker = (point: LatLon, sprite: Sprite, more: object = {}): Feature => ({
  type: "Feature",
  geometry: { type: "Point", coordinates: lonLat(point) },
  properties: { sprite: JSON.stringify(sprite), ...more },
});

/** Units at one spot (a scene, a station) hang below it in rows, so that none hides another. */
function unitMarkers(units: NonNullable<Marks["units"]>): Feature[] {
  const seen = new Map<string, number>();
  return units.map(({ id, status, point, stale = false }) => {
    const spot = point.map((degrees) => Math.round(degrees * 2000)).join();
    const row = seen.get(spot) ?? 0;
    seen.set(spot, row + 1);
    return marker(point, { kind: "unit", text: id, status, stale }, { unit: id, offset: [0, 10 + row * 19] });
  });
}

export const FEATURES: { [Part in keyof Marks]-?: (marks: Marks) => Feature[] } = {
  coverage: ({ coverage }) => coverage?.features ?? [],
  closures: ({ closures = [] }) => closures.map(line),
  route: ({ route }) => (route && route.length > 1 ? [line(route)] : []),
  hydrants: ({ hydrants = [] }) => hydrants.map(({ point }) => marker(point, { kind: "hydrant", text: "H" })),
  stations: ({ stations = [] }) => stations.map(({ id, point }) => marker(point, { kind: "station", text: id })),
  units: ({ units = [] }) => unitMarkers(units),
  calls: ({ calls = [] }) =>
    calls.map(({ id, label, point, selected = false, pending = false }) =>
      marker(point, { kind: "call", text: label, selected, pending }, { call: id, selected }),
    ),
  candidates: ({ candidates = [] }) =>
    candidates.map(({ label, point }) => marker(point, { kind: "candidate", text: label })),
};

export const PARTS = Object.keys(FEATURES) as (keyof Marks)[];
