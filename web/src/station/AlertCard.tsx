import { Elapsed, Facts, Hazards, Headline } from "../field/parts";
import { duration, STATUS_WORDS, StatusShape } from "../ui";
import type { Alert, Seat } from "./alerts";

/** A line may break between two units, never between a name and its number. */
const names = (seats: Seat[]) => seats.map((seat) => seat.name.replaceAll(" ", "\u00a0")).join(", ");

function SeatTile({ seat: { name, status, dispatched, settled } }: { seat: Seat }) {
  return (
    <li data-status={status}>
      <div>
        <b>{name}</b>
        <span>
          <StatusShape status={status} /> {status === "dispatched" ? "Turnout" : STATUS_WORDS[status]}
        </span>
      </div>
      {status !== "cancelled" && (
        <time role="timer">{settled === null ? <Elapsed since={dispatched} /> : duration(settled - dispatched)}</time>
      )}
    </li>
  );
}

export function AlertCard({ alert: { incident, seats, stage } }: { alert: Alert }) {
  if (stage === "cancelled") {
    const going = seats.filter((seat) => seat.status !== "cancelled");
    return (
      <article class="alert" data-stage={stage} aria-label={`Incident ${incident.number}`}>
        <h2>Cancelled</h2>
        <p class="who">{names(seats.filter((seat) => seat.status === "cancelled"))}</p>
        <p>
          {incident.nature.name}, {incident.site.location.label}
        </p>
        {going.length > 0 && <p>Still on the call: {names(going)}</p>}
      </article>
    );
  }
  const others = incident.assignments.filter(
    ({ unit, status }) =>
      !["available", "out", "cancelled"].includes(status) && !seats.some((seat) => seat.unit === unit.id),
  );
  return (
    <article class="alert" data-stage={stage} aria-label={`Incident ${incident.number}`}>
      <ul class="seats-out" aria-label="Units">
        {seats.map((seat) => (
          <SeatTile key={seat.unit} seat={seat} />
        ))}
      </ul>
      <Headline incident={incident} />
      <Hazards incident={incident} />
      <Facts incident={incident} code={incident.code} />
      {others.length > 0 && <p class="also muted">With {others.map(({ unit }) => unit.name).join(", ")}</p>}
    </article>
  );
}
