import { render } from "preact";
import { live } from "../lib/live";
import type { Incident } from "../lib/types";
import { calendarDay, STATUS_WORDS } from "../ui";
import { joined, surroundings } from "./bits";
import { outbox } from "./commands";
import { calls, center, closures, prompts, roster, stateOf, stillOn, timeOf } from "./state";

function Call({
  incident: { number, opened, nature, code, site, assignments, remarks, recommendation },
}: {
  incident: Incident;
}) {
  const recommended = recommendation.choices.map(({ unit }) => unit).join(", ");
  return (
    <tr>
      <th>{number}</th>
      <td>{timeOf(opened)}</td>
      <td>{joined(nature.name, `Code ${code}`, site.zone.control)}</td>
      <td>
        <b>{site.location.label}</b>{" "}
        {joined(site.location.kind === "unverified" && "UNVERIFIED", surroundings(site.location))}
        {site.location.hazards.map((hazard) => (
          <p key={hazard}>
            <b>Hazard:</b> {hazard}
          </p>
        ))}
        {remarks.map(({ number, text, struck }) => (
          <p key={number}>{struck ? <del>{text}</del> : text}</p>
        ))}
      </td>
      <td>
        {assignments.filter(stillOn).map(({ unit, status }) => (
          <p key={unit.id}>
            {unit.id}: {STATUS_WORDS[status]}
          </p>
        ))}
        {recommended && <b>Not yet sent: {recommended}</b>}
      </td>
    </tr>
  );
}

function List({ title, lines }: { title: string; lines: string[] }) {
  if (!lines.length) return null;
  return (
    <>
      <h2>{title}</h2>
      {lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
    </>
  );
}

/** All that is needed to carry on by hand. */
function Printable() {
  const at = live().heard ?? 0;
  return (
    <>
      <h1>
        {center.value?.name}: the board at {timeOf(at)}, {calendarDay(at, center.value?.timezone)}
      </h1>
      <table>
        <thead>
          <tr>
            {["Call", "Opened", "Nature", "Location and remarks", "Units"].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...calls.value.pending, ...calls.value.active].map((incident) => (
            <Call key={incident.number} incident={incident} />
          ))}
        </tbody>
      </table>
      <List title="Not confirmed" lines={outbox.value.map(({ at, line }) => `${timeOf(at)} ${line}`)} />
      <List
        title="Prompts"
        lines={prompts.value.map(({ incident, text }) => joined(incident !== null && `Call ${incident}`, text))}
      />
      <List title="Closed roads" lines={Object.values(closures.value).map(({ label }) => label)} />
      <h2>Units</h2>
      <ul class="roster">
        {[...roster.value.keys()].map((id) => {
          const { status, incident, posted } = stateOf(id);
          return (
            <li key={id}>
              <b>{id}</b>{" "}
              {joined(STATUS_WORDS[status], incident !== null && `call ${incident}`, posted && `at ${posted}`)}
            </li>
          );
        })}
      </ul>
    </>
  );
}

/** The sheet is made only for printing, from what this page already holds, so it needs no server. */
export function printFromMemory(): void {
  const sheet = document.body.appendChild(document.createElement("div"));
  sheet.className = "printable";
  const show = (printing: boolean) => render(printing ? <Printable /> : null, sheet);
  addEventListener("beforeprint", () => show(true));
  addEventListener("afterprint", () => show(false));
  matchMedia("print").addEventListener("change", ({ matches }) => show(matches));
}
