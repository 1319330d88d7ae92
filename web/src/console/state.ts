/** The live board as signals, and what this console is looking at. */
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { live, now, subscribe } from "../lib/live";
import { positionOf } from "../lib/position";
import type { Assignment, Incident, UnitState } from "../lib/types";
import { clockTime, remembered } from "../ui";

const state = signal(live());
subscribe((next) => {
  state.value = next;
});

export const link = computed(() => state.value.link);
export const trouble = computed(() => state.value.trouble);
export const refusal = computed(() => state.value.refusal);
export const caller = computed(() => state.value.caller);
export const center = computed(() => state.value.center);
export const board = computed(() => state.value.board);
export const presence = computed(() => state.value.presence);
export const incidents = computed(() => board.value.incidents);
export const closures = computed(() => board.value.closures);
const unitStates = computed(() => board.value.units);
export const roster = computed(() => new Map(center.value?.units.map((unit) => [unit.id, unit])));

/** The server's time, in whole seconds. Every timer on the page turns over together. */
export const second = signal(Math.floor(now()));
setInterval(() => {
  second.value = Math.floor(now());
}, 250);

export const timeOf = (at: number) => clockTime(at, center.value?.timezone);

/** A computed value that stays the same object until its content changes. */
export function steady<T>(compute: () => T): ReadonlySignal<T> {
  const text = computed(() => JSON.stringify(compute()));
  return computed(() => JSON.parse(text.value));
}

const IN_QUARTERS: UnitState = {
  status: "available",
  incident: null,
  code: null,
  since: null,
  where: "",
  fix: null,
  posted: "",
};
export const stateOf = (unit: string): UnitState => unitStates.value[unit] ?? IN_QUARTERS;

/** Worked out once a second, however often positions come in. */
export const whereabouts = computed(() => {
  const time = second.value;
  const { positions, board } = live();
  return new Map(
    [...roster.value.values()].map((unit) => {
      const at = positionOf(live(), unit, time);
      const neverReported = !positions[unit.id] && !board.units[unit.id]?.fix;
      return [unit.id, at?.source === "stale" && neverReported ? null : at]; // on the road without AVL is nowhere
    }),
  );
});
export const staleUnits = steady(() =>
  [...whereabouts.value].flatMap(([id, at]) => (at?.source === "stale" ? [id] : [])),
);

export const stillOn = (assignment: Assignment) => !["available", "out"].includes(assignment.status);

/** Nobody is going: never dispatched, or every unit was taken away before one arrived. */
export const isPending = ({ assignments, closed }: Incident) =>
  closed === null && !assignments.some((each) => each.times.onscene || (stillOn(each) && each.status !== "cancelled"));

/** Units came and have all gone, and no other is wanted: it only waits to be closed. */
export const isAllClear = (incident: Incident) =>
  incident.closed === null &&
  !isPending(incident) &&
  !incident.assignments.some(stillOn) &&
  !incident.recommendation.choices.length;

/** Pending calls by priority and wait, then the others, newest first. */
export const calls = computed(() => {
  const open = Object.values(incidents.value);
  return {
    pending: open.filter(isPending).sort((a, b) => a.nature.priority - b.nature.priority || a.number - b.number),
    active: open.filter((each) => !isPending(each)).sort((a, b) => b.number - a.number),
  };
});

const openPrompts = computed(() => board.value.prompts);
export const prompts = computed(() =>
  Object.values(openPrompts.value).sort((a, b) => a.urgency - b.urgency || a.id - b.id),
);

export const ALARMS = ["emergency", "mayday-heard"];

/** Alarms that could not be acknowledged, the server or its store being down. The board must stay readable. */
export const setAside = signal<number[]>([]);

export const alarm = computed(() =>
  prompts.value.find(
    ({ id, kind, acknowledged }) => ALARMS.includes(kind) && !acknowledged && !setAside.value.includes(id),
  ),
);

/** Only this dispatcher changes the selection: the Send key must never land on a call that slid into view. */
export const selectedNumber = remembered<number | null>("selected", null, "tab");
export const selected = computed(() => {
  const number = selectedNumber.value;
  return number === null ? null : (incidents.value[number] ?? board.value.closed[number] ?? null);
});

export function select(number: number | null): void {
  if (number !== null) selectedNumber.value = number;
}

export function selectNext(step: 1 | -1): void {
  const order = [...calls.value.pending, ...calls.value.active].map((each) => each.number);
  const at = order.indexOf(selectedNumber.value ?? 0);
  select(order.at(at < 0 ? Math.min(step, 0) : (at + step) % order.length) ?? null);
}

export type DialogName = "call" | "help" | "paper" | "closures" | "sound";
export const dialog = signal<DialogName | { unit: string } | null>(null);
export const openDialog = (which: typeof dialog.value) => {
  dialog.value = which;
};
export const closeDialog = () => openDialog(null);

/** Who has the right-hand side: the map above the lists of units and radio, or one of them alone. */
const LAYOUTS = ["both", "lists", "map"] as const;
export const layout = remembered<(typeof LAYOUTS)[number]>("layout", "both", "tab");
export const toggleLayout = (which: typeof layout.value) => {
  layout.value = layout.value === which ? "both" : which;
};
export const nextLayout = () => toggleLayout(LAYOUTS[LAYOUTS.indexOf(layout.value) + 1] ?? "both");

/** What the next click on the map is for: a call's location, or a closure. */
export const picking = signal<{ incident: number } | "closure" | null>(null);
