import { computed, effect, signal } from "@preact/signals";
import { Construction, Layers } from "lucide-preact";
import type { Incident, Point } from "../lib/types";
import { CenterMap, type Focus } from "../map";
import { Panel } from "../ui";
import { closures } from "./ClosuresDialog";
import { CoverageNote, coverage, coverageOf } from "./Coverage";
import { run } from "./commands";
import { typedSite } from "./LinePreview";
import { hydrants } from "./Nearby";
import {
  center,
  incidents,
  isPending,
  openDialog,
  picking,
  select,
  selected,
  selectedNumber,
  stateOf,
  steady,
  whereabouts,
} from "./state";

const picked = signal<Point | null>(null);
effect(() => {
  picking.value; // read, so that a point picked for one purpose is never used for the next
  picked.value = null;
});

const callMarks = steady(() =>
  Object.values(incidents.value).flatMap((call) => {
    const { point } = call.site.location;
    const [id, pending] = [call.number, isPending(call)];
    return point
      ? [{ id, label: `${id} ${call.nature.code}`, point, pending, selected: id === selectedNumber.value }]
      : [];
  }),
);

/** A unit resting in quarters is left to its station's mark, unless it is recommended for the selected call. */
const unitMarks = steady(() => {
  const recommended = selected.value?.recommendation.choices.map(({ unit }) => unit) ?? [];
  const quarters = center.value?.stations.flatMap(({ point }) => (point ? [point] : [])) ?? [];
  const atStation = ([lat, lon]: Point) =>
    quarters.some((at) => Math.abs(at[0] - lat) + Math.abs(at[1] - lon) < 0.0008);
  return [...whereabouts.value].flatMap(([id, at]) => {
    const { status, incident } = stateOf(id);
    const stale = at?.source === "stale";
    if (!at || (incident === null && !stale && !recommended.includes(id) && atStation(at.point))) return [];
    return [{ id, status, point: at.point, stale }];
  });
});

const stationMarks = steady(() =>
  center.value?.stations.flatMap(({ id, point }) => (point ? [{ id: `Sta ${id}`, point }] : [])),
);
const closureLines = computed(() => Object.values(closures.value).flatMap(({ lines }) => lines));

function choices({ location, candidates }: Incident["site"]) {
  if (location.kind !== "unverified") return [];
  return candidates.flatMap(({ point }, index) => (point ? [{ label: String(index + 1), point }] : []));
}

const candidateMarks = steady(() => {
  if (picked.value) return [{ label: "Here", point: picked.value }];
  const typed = typedSite.value;
  if (typed?.location.point) return [{ label: typed.location.label, point: typed.location.point }];
  const site = typed ?? selected.value?.site;
  return site ? choices(site) : [];
});

/** The place being typed; else the selected call with the units that are going, or would go. */
const focus = steady((): Focus => {
  if (coverageOf.value !== null) return { key: "coverage", points: [] };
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

function PickNote({ purpose }: { purpose: NonNullable<typeof picking.value> }) {
  const [verb, line] =
    purpose === "closure" ? ["Close the road", "block"] : [`Pin call ${purpose.incident}`, `pin ${purpose.incident}`];
  async function confirm() {
    const answer = await run(`${line} ${picked.value?.map((degrees) => degrees.toFixed(6))}`);
    if (answer.ok) picking.value = null;
  }
  return (
    <div class="map-note">
      <div class="row">
        {picked.value ? (
          <button type="button" class="small primary" onClick={confirm}>
            {verb} here
          </button>
        ) : (
          <b>{verb}: click the place on the map</b>
        )}
        <button type="button" class="small" onClick={() => (picking.value = null)}>
          Cancel
        </button>
      </div>
    </div>
  );
}

export function MapPanel() {
  const closed = Object.keys(closures.value).length;
  const covering = coverageOf.value !== null;
  const tools = (
    <>
      <span class="spacer" />
      <button
        type="button"
        class="small quiet"
        aria-pressed={covering}
        onClick={() => (coverageOf.value = covering ? null : "")}
      >
        <Layers /> Coverage
      </button>
      <button type="button" class="small quiet" onClick={() => openDialog("closures")}>
        <Construction /> Closures {closed > 0 && <span class="tag danger">{closed}</span>}
      </button>
    </>
  );
  return (
    <Panel title="Map" class="map-panel" tools={tools}>
      <CenterMap
        revision={center.value}
        calls={callMarks.value}
        units={unitMarks.value}
        stations={stationMarks.value}
        hydrants={hydrants.value}
        candidates={candidateMarks.value}
        closures={closureLines.value}
        coverage={coverage.value?.areas}
        focus={focus.value}
        onCall={select}
        onUnit={(unit) => openDialog({ unit })}
        onPick={picking.value ? ([lat, lon]) => (picked.value = [lat, lon]) : undefined}
      >
        {picking.value ? <PickNote purpose={picking.value} /> : covering && <CoverageNote />}
      </CenterMap>
    </Panel>
  );
}
