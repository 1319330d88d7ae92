/** What the console puts on the map. */
import { computed, effect, signal, untracked } from "@preact/signals";
import { get } from "../lib/api";
import type { Point } from "../lib/types";
import type { Focus } from "../map";
import { coverageOf } from "./Coverage";
import { type Place, typedSite } from "./LinePreview";
import {
  center,
  closures,
  incidents,
  isPending,
  picking,
  selected,
  selectedNumber,
  stateOf,
  steady,
  whereabouts,
} from "./state";

export const picked = signal<Point | null>(null);
effect(() => {
  picking.value; // read, so that a point picked for one purpose is never used for the next
  picked.value = null;
});

export const callMarks = steady(() =>
  Object.values(incidents.value).flatMap((call) => {
    const { point } = call.site.location;
    const [id, pending] = [call.number, isPending(call)];
    return point
      ? [{ id, label: `${id} ${call.nature.code}`, point, pending, selected: id === selectedNumber.value }]
      : [];
  }),
);

/** A unit resting in quarters is left to its station's mark, unless it is recommended for the selected call. */
export const unitMarks = steady(() => {
  const recommended = selected.value?.recommendation.choices.map(({ unit }) => unit) ?? [];
  const quarters = center.value?.stations.flatMap(({ point }) => (point ? [point] : [])) ?? [];
  const atStation = ([lat, lon]: Point) =>
    quarters.some((at) => Math.abs(at[0] - lat) + Math.abs(at[1] - lon) < 0.0008);
  return [...whereabouts.value].flatMap(([id, at]) => {
    const { status, incident } = untracked(() => stateOf(id)); // once a second is often enough to redraw
    const stale = at?.source === "stale";
    if (!at || (incident === null && !stale && !recommended.includes(id) && atStation(at.point))) return [];
    return [{ id, status, point: at.point, stale }];
  });
});

export const stationMarks = steady(() =>
  center.value?.stations.flatMap(({ id, point }) => (point ? [{ id: `Sta ${id}`, point }] : [])),
);
export const closureLines = computed(() => Object.values(closures.value).flatMap(({ lines }) => lines));

function choices({ location, candidates }: Place) {
  if (location.kind !== "unverified") return [];
  return candidates.flatMap(({ point }, index) => (point ? [{ label: String(index + 1), point }] : []));
}

export const candidateMarks = steady(() => {
  if (picked.value) return [{ label: "Here", point: picked.value }];
  const typed = typedSite.value;
  if (typed?.location.point) return [{ label: typed.location.label, point: typed.location.point }];
  const site = typed ?? selected.value?.site;
  return site ? choices(site) : [];
});

/** The place being typed; else the selected call with the units that are going, or would go. */
export const focus = steady((): Focus => {
  if (coverageOf.value !== null && !typedSite.value) return { key: "coverage", points: [] };
  const site = typedSite.value ?? selected.value?.site;
  const places = site?.location.point ? [site.location.point] : site ? choices(site).map(({ point }) => point) : [];
  const call = typedSite.value || !site?.location.point ? null : selected.value;
  const going =
    call?.assignments
      .filter(({ status }) => ["dispatched", "responding"].includes(status))
      .map(({ unit }) => unit.id) ?? [];
  const units = [...going, ...(call?.recommendation.choices.map(({ unit }) => unit) ?? [])];
  const origins = units
    .slice(0, 3)
    .flatMap((unit) => whereabouts.peek().get(unit) ?? [])
    .map(({ point }) => point);
  return { key: `${call?.number} ${places}`, points: [...places, ...origins] };
});

/** The way of the first unit that is responding to the selected call. It is asked for again as the unit moves. */
export const route = signal<Point[]>([]);
const journey = steady(() => {
  const unit = selected.value?.assignments.find(({ status }) => status === "responding")?.unit.id;
  const from = whereabouts.value.get(unit ?? "")?.point;
  return unit ? { unit, from, to: selected.value?.site.location.point, closed: Object.keys(closures.value) } : null;
});
effect(() => {
  if (!journey.value) {
    route.value = [];
    return;
  }
  const abort = new AbortController();
  get<{ line: Point[] } | null>(`/api/map/route/${encodeURIComponent(journey.value.unit)}`, {}, abort.signal)
    .catch(() => null)
    .then((found) => {
      if (!abort.signal.aborted) route.value = found?.line ?? [];
    });
  return () => abort.abort();
});
