import { Facts, Hazards, Headline } from "../field/parts";
import { useLive, useNow } from "../lib/hooks";
import type { Incident, MdcMessage } from "../lib/types";
import { clockTime, StatusTag } from "../ui";
import { type Cab, openSheet, type SheetName } from "./cab";

const NEW_SECONDS = 30;
const RECENT_SECONDS = 300;
/** Messages that give the dispatch, a run number and a report on conditions. */
const SHOWN_ALREADY = ["D-4.format", "11.5", "17.5"];
const TOOLS: [SheetName, string][] = [
  ["size-up", "Size-up"],
  ["command", "Command"],
  ["code", "Code"],
  ["note", "Note"],
];

interface Row {
  key: string;
  at: number;
  kind: string;
  text: string;
  struck: boolean;
}

const rowOf = ({ seq, at, text }: MdcMessage): Row => ({ key: `m${seq}`, at, kind: "", text, struck: false });

function Rows({ rows, cab }: { rows: Row[]; cab: Cab }) {
  const time = useNow();
  return (
    <ol class="cab-rows" aria-label="Information">
      {rows.map(({ key, at, kind, text, struck }) => (
        <li key={key} data-new={time - at < NEW_SECONDS ? "" : undefined}>
          <time class="muted">{clockTime(at, cab.center.timezone).slice(0, 5)}</time>
          <p>
            {kind && <span class={kind === "safety" ? "tag danger" : "tag"}>{kind}</span>}{" "}
            {struck ? <s>{text}</s> : text}
          </p>
        </li>
      ))}
    </ol>
  );
}

/** Remarks and messages, newest first, without what the screen already says. */
function information(incident: Incident, messages: MdcMessage[]): Row[] {
  const remarks = incident.remarks.filter(({ kind, struck }) => struck || !["call", "run", "safety"].includes(kind));
  const own = messages.filter(({ incident: number, rule, text }) => {
    const repeats =
      SHOWN_ALREADY.includes(rule) || incident.remarks.some((remark) => text.endsWith(`: ${remark.text}`));
    return number === incident.number && !repeats;
  });
  const rows = remarks.map((each) => ({
    ...each,
    key: `r${each.number}`,
    kind: each.kind === "system" ? "" : each.kind,
  }));
  return [...rows, ...own.map(rowOf)].sort((a, b) => a.at - b.at).reverse();
}

export function Call({ cab, incident }: { cab: Cab; incident: Incident }) {
  const rows = information(
    incident,
    useLive((s) => s.messages),
  );
  const others = incident.assignments.filter(
    ({ unit, status }) => unit.id !== cab.unit.id && status !== "available" && status !== "out",
  );
  const own = incident.assignments.findLast(({ unit }) => unit.id === cab.unit.id);
  const commander = incident.assignments.find(({ unit }) => unit.id === incident.commander)?.unit.name;
  return (
    <section class="cab-call" aria-label="Call" data-cancelled={cab.status === "cancelled" ? "" : undefined}>
      <Headline incident={incident} />
      <Hazards incident={incident} />
      <Facts incident={incident} code={cab.code ?? incident.code} run={own?.run} />
      {commander && (
        <p>
          <span class="muted">Command:</span> <b>{[commander, incident.command_name].filter(Boolean).join(", ")}</b>
        </p>
      )}
      {rows.length > 0 && <Rows rows={rows} cab={cab} />}
      {others.length + incident.agencies.length > 0 && (
        <ul class="cab-others" aria-label="Also on this call">
          {others.map(({ unit, status }) => (
            <li key={unit.id}>
              <b title={unit.name}>{unit.id}</b> <StatusTag status={status} />
            </li>
          ))}
          {incident.agencies.map(({ name, code }) => (
            <li key={name}>
              <b>{name}</b> {code && <span class="tag">Code {code}</span>}
            </li>
          ))}
        </ul>
      )}
      <div class="cab-tools">
        <button type="button" class="to-map" onClick={() => document.querySelector(".cab-map")?.scrollIntoView()}>
          Map
        </button>
        {TOOLS.map(([name, label]) => (
          <button key={name} type="button" onClick={() => openSheet(name)}>
            {label}
          </button>
        ))}
      </div>
    </section>
  );
}

export function Idle({ cab }: { cab: Cab }) {
  const [messages, time] = [useLive((s) => s.messages), useNow()];
  const latest = messages.slice(-1).filter((each) => time - each.at < RECENT_SECONDS && each.rule !== "D-4.format");
  return (
    <section class="cab-call cab-idle" aria-label="Call">
      <p class="cab-clock">{clockTime(time, cab.center.timezone)}</p>
      <h2 class="muted">{cab.status === "out" ? "Out of service" : "No call"}</h2>
      <p class="muted">Listen on {cab.center.channels.dispatch}</p>
      <Rows rows={latest.map(rowOf)} cab={cab} />
    </section>
  );
}
