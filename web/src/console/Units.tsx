import { computed, useSignal } from "@preact/signals";
import { ChevronsDown, ChevronsUp, Monitor, MonitorOff, Tablet, Unplug } from "lucide-preact";
import type { Unit, UnitState } from "../lib/types";
import { Empty, Panel, STATUS_WORDS, StatusShape, StatusTag } from "../ui";
import { Elapsed, joined, pure } from "./bits";
import { center, layout, openDialog, presence, roster, staleUnits, stateOf, toggleLayout } from "./state";

/** Seconds in a status after which its timer is marked: a crew that has not answered, or not arrived. */
export const OVERDUE: Partial<Record<UnitState["status"], number>> = { dispatched: 90, cancelled: 60, responding: 900 };

const connected = computed(() => new Set(presence.value.units));

/** Simulated crews need no screens, so one that is not connected is no fault. */
const simulated = computed(() => Boolean(center.value?.mark));

interface UnitProps {
  unit: Unit;
  state: UnitState;
  online: boolean;
  stale: boolean;
  /** Cross-staffed, and its crew is out on another unit. */
  crewless: boolean;
}

function Mdc({ unit, online }: Pick<UnitProps, "unit" | "online">) {
  if (!unit.mdc || (!online && simulated.value)) return null;
  const label = online ? "MDC connected" : "MDC not connected";
  return (
    <span class={online ? "device ok" : "device muted"} role="img" title={label} aria-label={label}>
      {online ? <Tablet /> : <Unplug />}
    </span>
  );
}

const Stale = () => (
  <span class="tag warn" title="Its last position is old">
    stale
  </span>
);

const Busy = pure(({ unit, state, online, stale }: UnitProps) => (
  <li data-unit={unit.id}>
    <button
      type="button"
      class="busy"
      title={joined(unit.name, state.where)}
      onClick={() => openDialog({ unit: unit.id })}
    >
      <b class="clip">{unit.id}</b>
      <StatusTag status={state.status} />
      <span class="row">
        {state.incident !== null && <span>#{state.incident}</span>}
        {stale ? <Stale /> : <span class="muted clip">{state.where}</span>}
      </span>
      {state.since !== null ? <Elapsed since={state.since} limit={OVERDUE[state.status]} /> : <span />}
      <Mdc unit={unit} online={online} />
    </button>
  </li>
));

const Free = pure(({ unit, state, online, stale, crewless }: UnitProps) => (
  <button
    type="button"
    class="free"
    data-unit={unit.id}
    data-status="available"
    title={joined(unit.name, "Available", state.posted && "moved up")}
    onClick={() => openDialog({ unit: unit.id })}
  >
    <StatusShape status="available" />
    <b>{unit.id}</b>
    {stale && <Stale />}
    {crewless && <span class="tag warn">no crew</span>}
    <Mdc unit={unit} online={online} />
  </button>
));

function StationName({ id, name }: { id: string; name: string }) {
  const online = presence.value.stations.includes(id);
  const label = `${name}: screen ${online ? "connected" : "not connected"}`;
  return (
    <span class="station" title={label} data-station={id}>
      {(online || !simulated.value) && (
        <span class={online ? "device ok" : "device muted"} role="img" aria-label={label}>
          {online ? <Monitor /> : <MonitorOff />}
        </span>
      )}
      <span class="clip">{id}</span>
    </span>
  );
}

export function Units() {
  const filter = useSignal("");
  const wanted = filter.value.trim().toLowerCase();
  const stale = new Set(staleUnits.value);
  const crewsOut = new Set(
    [...roster.value.values()].filter(({ id }) => stateOf(id).incident !== null).map(({ crew }) => crew),
  );
  const all = [...roster.value.values()].map((unit) => ({
    unit,
    state: stateOf(unit.id),
    online: connected.value.has(unit.id),
    stale: stale.has(unit.id),
    crewless: unit.crew !== "" && crewsOut.has(unit.crew),
  }));
  const shown = all.filter(
    ({ unit, state }) =>
      !wanted || `${unit.id} ${unit.name} ${unit.type} ${STATUS_WORDS[state.status]}`.toLowerCase().includes(wanted),
  );
  const isFree = ({ state }: UnitProps) => state.status === "available";
  const busy = shown.filter((each) => !isFree(each)).sort((a, b) => (b.state.incident ?? 0) - (a.state.incident ?? 0));
  const byStation = new Map<string, UnitProps[]>();
  for (const each of shown.filter(isFree)) {
    const station = each.state.posted || each.unit.station;
    byStation.set(station, [...(byStation.get(station) ?? []), each]);
  }
  const stations = [...(center.value?.stations ?? []), { id: "", name: "" }].filter(
    ({ id }) => byStation.has(id) || (id && !wanted),
  );
  const tools = (
    <>
      <span class="tag ok">
        {all.filter((each) => isFree(each) && !each.crewless).length} of {all.length} available
      </span>
      <input
        type="search"
        class="filter"
        aria-label="Filter units"
        placeholder="Filter"
        value={filter}
        onInput={(event) => (filter.value = event.currentTarget.value)}
      />
      <button
        type="button"
        class="small quiet"
        aria-label="Tall lists"
        title="Units and radio in place of the map (F3)"
        aria-pressed={layout.value === "lists"}
        onClick={() => toggleLayout("lists")}
      >
        {layout.value === "lists" ? <ChevronsDown /> : <ChevronsUp />}
      </button>
    </>
  );
  return (
    <Panel title="Units" class="units" tools={tools}>
      <ul>
        {busy.map((each) => (
          <Busy key={each.unit.id} {...each} />
        ))}
      </ul>
      {stations.length > 0 && <h3 class="group">Available, by station</h3>}
      <ul class="stations">
        {stations.map(({ id, name }) => (
          <li key={id}>
            {id ? <StationName id={id} name={name} /> : <span />}
            <span class="row wrap">
              {byStation.get(id)?.map((each) => <Free key={each.unit.id} {...each} />) ?? (
                <span class="muted">none</span>
              )}
            </span>
          </li>
        ))}
      </ul>
      {!shown.length && <Empty>No unit matches.</Empty>}
    </Panel>
  );
}
