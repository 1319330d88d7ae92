import { Printer, RefreshCw } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { get } from "../lib/api";
import type { Assignment, Incident } from "../lib/types";
import { calendarDay, clockTime, duration, Empty, Panel, STATUS_WORDS } from "../ui";
import { useLoaded } from "./loading";
import { Playback } from "./Playback";
import { Timeline } from "./Timeline";
import type { Check, IncidentRecord } from "./types";

const STEPS = [
  "dispatched",
  "responding",
  "staged",
  "onscene",
  "transporting",
  "hospital",
  "cancelled",
  "available",
] as const;

interface Props {
  number: number;
  /** The entry to open at, or 0. */
  seq: number;
  timezone: string;
}

export function Record({ number, seq, timezone }: Props) {
  const [loads, setLoads] = useState(0);
  const { value: record, error } = useLoaded(loads, (signal) =>
    get<IncidentRecord>(`/api/records/${number}`, {}, signal),
  );
  const [moment, setMoment] = useState<number | null>(null);
  // Some entries have no line of their own; the next line then stands for them.
  const linked = seq ? record?.lines.toSorted((a, b) => a.seq - b.seq).find((line) => line.seq >= seq) : undefined;
  useEffect(() => setMoment(linked?.at ?? null), [linked?.seq]);
  if (!record) return <Empty>{error || "Loading…"}</Empty>;
  const { incident } = record;
  return (
    <article class="record" aria-label={`Incident ${number}`}>
      <header class="row">
        <Heading incident={incident} timezone={timezone} />
        <span class="spacer" />
        {incident.closed === null && (
          <button type="button" onClick={() => setLoads(loads + 1)}>
            <RefreshCw /> Refresh
          </button>
        )}
        <button type="button" onClick={() => print()}>
          <Printer /> Print
        </button>
      </header>
      <Units stays={incident.assignments} timezone={timezone} />
      <Playback record={record} moment={moment} onMove={setMoment} timezone={timezone} />
      <Timeline record={record} moment={moment} linked={linked?.seq} onMove={setMoment} timezone={timezone} />
      <Compliance checks={record.checks} number={number} />
    </article>
  );
}

function Heading({ incident, timezone }: { incident: Incident; timezone: string }) {
  const { location } = incident.site;
  const when = (at: number) => `${calendarDay(at, timezone)} ${clockTime(at, timezone)}`;
  const facts = [
    location.landmark,
    location.cross && `cross of ${location.cross}`,
    location.kind === "unverified" && "location unverified",
    `opened ${when(incident.opened)}`,
    incident.closed === null ? "still open" : `closed ${when(incident.closed)}`,
    incident.disposition,
  ];
  return (
    <div>
      <h2>
        {incident.number} · {incident.nature.name} · {location.label}
      </h2>
      <p class="muted">
        {facts.filter(Boolean).join(" · ")}
        {incident.merged_into && <a href={`#${incident.merged_into}`}> merged into {incident.merged_into}</a>}
      </p>
    </div>
  );
}

function Units({ stays, timezone }: { stays: Assignment[]; timezone: string }) {
  if (!stays.length) return <p class="units muted">No unit was sent.</p>;
  const steps = STEPS.filter((step) => stays.some((stay) => step in stay.times));
  const span = (from?: number, to?: number) =>
    from === undefined || to === undefined || to < from ? "" : duration(to - from);
  return (
    <div class="units panel">
      <table aria-label="Units">
        <thead>
          <tr>
            {[
              stays.length > 1 ? `${stays.length} units` : "Unit",
              ...steps.map((step) => (step === "available" ? "Clear" : STATUS_WORDS[step])),
              "Turnout",
              "Travel",
              "Notes",
            ].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {stays.map(({ unit, times, code, how, run, destination }) => (
            <tr key={`${unit.id} ${times.dispatched}`}>
              <th>{unit.id}</th>
              {steps.map((step) => (
                <td key={step}>{times[step] === undefined ? "" : clockTime(times[step], timezone)}</td>
              ))}
              <td>{how === "dispatched" && span(times.dispatched, times.responding)}</td>
              <td>{span(times.responding, times.onscene)}</td>
              <td>
                {[`Code ${code}`, how !== "dispatched" && how, run && `run ${run}`, destination]
                  .filter(Boolean)
                  .join(", ")}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Compliance({ checks, number }: { checks: Check[]; number: number }) {
  const misses = checks.filter((check) => !check.met);
  const tally = (
    <span class={`tag ${misses.length ? "danger" : "ok"}`}>
      {checks.length - misses.length} of {checks.length} met
    </span>
  );
  return (
    <Panel title="Compliance" class="compliance" tools={checks.length > 0 && tally}>
      {!misses.length && <Empty>{checks.length ? "Nothing was missed." : "No clause has applied."}</Empty>}
      <ul>
        {misses.map((miss) => (
          <li key={`${miss.seq} ${miss.rule} ${miss.text}`}>
            <a href={`#${number}/${miss.seq}`}>{miss.rule}</a> {miss.text}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
