/** The unit as its crew sees it: the board, with the presses that have not been delivered yet. */
import { signal } from "@preact/signals";
import { useLive } from "../lib/hooks";
import type { Center, Incident, Status, Unit } from "../lib/types";
import { waiting } from "./outbox";

export interface Cab {
  center: Center;
  unit: Unit;
  status: Status;
  since: number | null;
  code: number | null;
  incident: Incident | null;
}

export type SheetName =
  "attach" | "clear" | "code" | "command" | "emergency" | "menu" | "note" | "report" | "size-up" | "transport";

export const sheet = signal<SheetName | null>(null);

export function openSheet(name: SheetName | null): void {
  sheet.value = name;
}

export function useCab(unit: Unit, center: Center): Cab {
  const board = useLive((s) => s.board);
  const state = board.units[unit.id];
  const number = state?.incident ?? null;
  const pressed = waiting.value.findLast((each) => each.status && each.incident === number);
  const overruled = state?.status === "cancelled" && pressed?.status !== "available";
  const shown = pressed && !overruled ? { status: pressed.status, since: pressed.made } : state;
  return {
    center,
    unit,
    status: shown?.status ?? "available",
    since: shown?.since ?? null,
    code: state?.code ?? null,
    incident: number === null ? null : (board.incidents[number] ?? board.closed[number] ?? null),
  };
}
