import type { Status, Unit, UnitState } from "../lib/types";
import { Dialog, StatusTag } from "../ui";
import { act, Elapsed, joined } from "./bits";
import { center, closeDialog, presence, selected, stateOf, whereabouts } from "./state";

type Step = [label: string, line: string, edit?: boolean];

/** The usual next step for a unit on a call. */
export function nextStep(unit: Unit, status: Status): Step {
  if (status === "dispatched") return ["Responding", `responding ${unit.id}`];
  if (status === "responding" || status === "staged") return ["On scene", `onscene ${unit.id}`];
  if (status === "onscene" && unit.type === "ambulance") return ["Transport", `transport ${unit.id};`, true];
  if (status === "transporting") return ["At hospital", `hospital ${unit.id}`];
  return ["Clear", `clear ${unit.id}`];
}

function steps({ id, type }: Unit, { status, incident, posted }: UnitState): (Step | false)[] {
  const call = selected.value?.closed === null ? selected.value.number : null;
  const emergency: Step = ["Emergency traffic", `emergency ${id};`, true];
  if (status === "out") return [["Back in service", `in ${id}`]];
  if (incident === null) {
    return [
      call !== null && [`Dispatch to call ${call}`, `dispatch ${call} ${id}`, true],
      call !== null && [`Attaches to call ${call}`, `attach ${id} ${call}`, true],
      ["Reports an event", `field ${id}`, true],
      ["In quarters", `quarters ${id}`],
      ["Move up", `moveup ${id}`, true],
      posted !== "" && ["Send home", `moveup ${id} home`],
      ["Out of service", `out ${id};`, true],
      emergency,
    ];
  }
  const ambulance = type === "ambulance";
  return [
    ["Responding", `responding ${id}`],
    ["Staged", `staged ${id}`],
    ["On scene", `onscene ${id}`],
    ambulance && ["Transport", `transport ${id};`, true],
    ambulance && ["At hospital", `hospital ${id}`],
    ambulance && ["Run number", `run ${id}`, true],
    ["Clear", `clear ${id}`],
    ["Size-up", `sizeup ${id};`, true],
    ["Takes command", `command ${id};`, true],
    ["Cancel", `cancel ${incident} ${id}`, true],
    call !== null && call !== incident && [`Take for call ${call}`, `take ${call} ${id}`, true],
    emergency,
  ];
}

const SOURCES = {
  avl: "Position from AVL",
  stale: "Position is stale",
  station: "At its station",
  scene: "At the scene",
};

export function UnitDialog({ unit }: { unit: Unit }) {
  const state = stateOf(unit.id);
  const station = center.value?.stations.find(({ id }) => id === (state.posted || unit.station));
  const source = whereabouts.value.get(unit.id)?.source;
  const mdc = presence.value.units.includes(unit.id) ? "MDC connected" : "MDC not connected";
  return (
    <Dialog title={`${unit.name} (${unit.id})`} class="unit-dialog" onClose={closeDialog}>
      <p class="row">
        <StatusTag status={state.status} />
        {state.since !== null && <Elapsed since={state.since} />}
        {joined(
          state.incident !== null && `Call ${state.incident}`,
          state.code !== null && `Code ${state.code}`,
          state.where,
        )}
      </p>
      <p class="muted">
        {joined(
          [unit.type, ...unit.capabilities].join(" + "),
          unit.agency,
          station?.name,
          unit.mdc ? mdc : "No MDC",
          source ? SOURCES[source] : "Position unknown",
        )}
      </p>
      <div class="steps">
        {steps(unit, state)
          .filter((step) => step !== false)
          .map(([label, line, edit = false]) => (
            <button
              key={line}
              type="button"
              title={line}
              onClick={() => {
                closeDialog();
                act({ line, edit });
              }}
            >
              {label}
              {edit && "…"}
            </button>
          ))}
      </div>
    </Dialog>
  );
}
