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

type Pixel = readonly [x: number, y: number];

const [COLUMN, ROW] = [44, 19];
const BELOW: Pixel = [0, 10];
/** Where a unit's label may go, from its place, nearest first. Further off it would seem to be somewhere else. */
const SLOTS = [-1, 0, 1, 2, 3]
  .flatMap((row) => [0, 1, -1].map((column): Pixel => [column * COLUMN, BELOW[1] + row * ROW]))
  .sort((a, b) => Math.hypot(a[0], a[1] - 12) - Math.hypot(b[0], b[1] - 12));

/** Each takes the nearest slot where it hides no other unit and no call. Those on the road choose first. */
function unitMarkers({ units = [], calls = [] }: Marks, zoom: number): Feature[] {
  const scale = (512 * 2 ** zoom) / 360;
  const stretch = 1 / Math.cos(((units[0]?.point[0] ?? 0) * Math.PI) / 180);
  const pixel = ([lat, lon]: LatLon, [x, y]: Pixel): Pixel => [x + lon * scale, y - lat * scale * stretch];
  const taken = calls.map(({ point }) => pixel(point, [0, -16]));
  const driving = ({ status }: { status: string }) => Number(status === "responding" || status === "transporting");
  return units
    .toSorted((a, b) => driving(b) - driving(a))
    .map(({ id, status, point, stale = false }) => {
      const isFree = (slot: Pixel) => {
        const [x, y] = pixel(point, slot);
        return taken.every((other) => Math.abs(other[0] - x) >= COLUMN - 1 || Math.abs(other[1] - y) >= ROW - 1);
      };
      const offset = SLOTS.find(isFree) ?? BELOW;
      taken.push(pixel(point, offset));
      return marker(point, { kind: "unit", text: id, status, stale }, { unit: id, offset });
    });
}

export const FEATURES: { [Part in keyof Marks]-?: (marks: Marks, zoom: number) => Feature[] } = {
  coverage: ({ coverage }) => coverage?.features ?? [],
  closures: ({ closures = [] }) => closures.map(line),
  route: ({ route }) => (route && route.length > 1 ? [line(route)] : []),
  hydrants: ({ hydrants = [] }) => hydrants.map(({ point }) => marker(point, { kind: "hydrant", text: "H" })),
  stations: ({ stations = [] }) => stations.map(({ id, point }) => marker(point, { kind: "station", text: id })),
  units: unitMarkers,
  calls: ({ calls = [] }) =>
    calls.map(({ id, label, point, selected = false, pending = false }) =>
      marker(point, { kind: "call", text: label, selected, pending }, { call: id, selected }),
    ),
  candidates: ({ candidates = [] }) =>
    candidates.map(({ label, point }) => marker(point, { kind: "candidate", text: label })),
};

export const PARTS = Object.keys(FEATURES) as (keyof Marks)[];
