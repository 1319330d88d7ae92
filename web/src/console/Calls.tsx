import { computed } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Incident } from "../lib/types";
import { Empty, Panel, StatusTag } from "../ui";
import { Elapsed, pure } from "./bits";
import { board, calls, isAllClear, isPending, select, selectedNumber, stillOn, timeOf } from "./state";

const PENDING_TOO_LONG = 60;
const RECENT = 5;

const closedCalls = computed(() => board.value.closed);

export function CodeTag({ code }: { code: number }) {
  return <span class={code === 3 ? "tag danger" : "tag"}>Code {code}</span>;
}

const Row = pure(({ incident, current }: { incident: Incident; current: boolean }) => {
  const { number, nature, site, opened, closed, emergency } = incident;
  const element = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (current) element.current?.scrollIntoView({ block: "nearest" });
  }, [current]);
  const pending = isPending(incident);
  return (
    <li ref={element} data-call={number}>
      <button
        type="button"
        class="call"
        aria-current={current}
        data-pending={pending ? "" : undefined}
        onClick={() => select(number)}
      >
        <b class="number">{number}</b>
        <span class="row">
          <b class="clip">{nature.name}</b>
          {closed === null && <CodeTag code={incident.code} />}
          <span class="spacer" />
          {closed === null ? (
            <Elapsed since={opened} limit={pending ? PENDING_TOO_LONG : undefined} />
          ) : (
            <span class="timer">{timeOf(closed)}</span>
          )}
        </span>
        <span class="row">
          <span class="clip">{site.location.label}</span>
          {site.location.kind === "unverified" && <span class="tag warn">Unverified</span>}
          {site.location.hazards.length > 0 && <span class="tag danger">Hazard</span>}
        </span>
        <span class="row wrap">
          {emergency && <span class="tag alarm">Emergency</span>}
          {isAllClear(incident) && <span class="tag ok">All clear: ready to close</span>}
          {incident.assignments.filter(stillOn).map(({ unit, status }) => (
            <StatusTag key={unit.id} status={status} label={unit.id} />
          ))}
        </span>
      </button>
    </li>
  );
});

function Group({ title, rows }: { title: string; rows: Incident[] }) {
  if (!rows.length) return null;
  return (
    <section aria-label={title}>
      <h3 class="group">{title}</h3>
      <ul>
        {rows.map((incident) => (
          <Row key={incident.number} incident={incident} current={incident.number === selectedNumber.value} />
        ))}
      </ul>
    </section>
  );
}

export function Calls() {
  const { pending, active } = calls.value;
  const closed = Object.values(closedCalls.value).sort((a, b) => (b.closed ?? 0) - (a.closed ?? 0));
  const counts = (
    <>
      <span class={pending.length ? "tag warn" : "tag"}>{pending.length} pending</span>
      <span class="tag">{active.length} active</span>
    </>
  );
  return (
    <Panel title="Calls" class="calls" tools={counts}>
      <Group title="Pending" rows={pending} />
      <Group title="Active" rows={active} />
      {pending.length + active.length === 0 && <Empty>No open calls.</Empty>}
      <Group title="Recently closed" rows={closed.slice(0, RECENT)} />
    </Panel>
  );
}
