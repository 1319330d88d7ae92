/** Which calls a station shows. It remembers, because a cancellation must stay up after the board has let it go. */
import type { Board, Incident, Status } from "../lib/types";

export interface Seat {
  unit: string;
  name: string;
  /** `cancelled` too where the unit was taken off the call before it left. */
  status: Status;
  dispatched: number;
  /** When it left the status `dispatched`, one way or another. */
  settled: number | null;
}

export interface Alert {
  incident: Incident;
  seats: Seat[];
  stage: "turnout" | "cancelled" | "rolling";
}

const LINGER_SECONDS = 90;
const STAGES = ["turnout", "cancelled", "rolling"];

function seatsOn(board: Board, incident: Incident): Seat[] {
  return Object.entries(board.units).flatMap(([unit, { incident: number, status, since }]) => {
    const stay = incident.assignments.findLast((each) => each.unit.id === unit);
    if (number !== incident.number || stay?.how !== "dispatched") return [];
    const dispatched = stay.times.dispatched ?? incident.opened;
    const left = status === "cancelled" ? since : (stay.times.responding ?? since);
    return [{ unit, name: stay.unit.name, status, dispatched, settled: status === "dispatched" ? null : left }];
  });
}

function departed(seat: Seat, time: number): Seat {
  return seat.status === "dispatched" ? { ...seat, status: "cancelled", settled: time } : seat;
}

/** The alerts to show now, most pressing first, given those shown before. */
export function alertsOf(board: Board, before: Alert[], time: number): Alert[] {
  const current = [...Object.values(board.incidents), ...Object.values(board.closed)];
  const incidents = new Map([...before.map((alert) => alert.incident), ...current].map((each) => [each.number, each]));
  const alerts = [...incidents.values()].flatMap((incident): Alert[] => {
    const present = seatsOn(board, incident);
    const earlier = before.find((alert) => alert.incident.number === incident.number)?.seats ?? [];
    const gone = earlier.filter(({ unit }) => board.units[unit] && board.units[unit].incident === null);
    const seats = [...present, ...gone.map((seat) => departed(seat, time))];
    const recent = seats.filter(({ settled }) => settled === null || time - settled < LINGER_SECONDS);
    const any = (status: Status) => recent.some((seat) => seat.status === status);
    const stage = any("dispatched") ? "turnout" : any("cancelled") ? "cancelled" : "rolling";
    const over = stage === "rolling" && !present.length;
    return recent.length && !over
      ? [{ incident, seats: recent.sort((a, b) => a.unit.localeCompare(b.unit)), stage }]
      : [];
  });
  return alerts.sort(
    (a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage) || b.incident.number - a.incident.number,
  );
}
