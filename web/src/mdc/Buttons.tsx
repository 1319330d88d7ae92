/** The status buttons. Each keeps its place through a call, and the likely next one is lit. */
import { CirclePlus, House, Merge } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Status } from "../lib/types";
import { StatusShape } from "../ui";
import { type Cab, openSheet } from "./cab";
import { press } from "./outbox";

const NEXT: Partial<Record<Status, Status>> = {
  dispatched: "responding",
  responding: "onscene",
  staged: "onscene",
  transporting: "hospital",
  hospital: "available",
  cancelled: "available",
  out: "available",
};
/** From these, clearing is unusual, and in a moving cab probably a slip of the finger. */
const UNDER_WAY: Status[] = ["dispatched", "responding", "staged", "transporting"];

export const clearUnit = ({ unit }: Cab) => press("Clear unit", `clear ${unit.id}`, "available");

function Plain({ onClick, children }: { onClick: () => void; children: ComponentChildren }) {
  return (
    <button type="button" onClick={onClick}>
      {children}
    </button>
  );
}

export function Buttons({ cab }: { cab: Cab }) {
  const { id, type } = cab.unit;
  const button = (status: Status, label: string, action: string | (() => void)) => (
    <button
      key={label}
      type="button"
      data-status={status}
      data-next={NEXT[cab.status] === status ? "" : undefined}
      aria-pressed={cab.status === status}
      onClick={() => cab.status === status || (typeof action === "string" ? press(label, action, status) : action())}
    >
      <StatusShape status={status} />
      {label}
    </button>
  );
  return (
    <nav class="cab-buttons" aria-label="Status">
      {cab.incident ? (
        <>
          {button("responding", "Responding", `responding ${id}`)}
          {button("staged", "Staged", `staged ${id}`)}
          {button("onscene", "On scene", `onscene ${id}`)}
          {type === "ambulance" && button("transporting", "Transport", () => openSheet("transport"))}
          {type === "ambulance" && button("hospital", "At hospital", `hospital ${id}`)}
          {button("available", "Clear unit", () =>
            UNDER_WAY.includes(cab.status) ? openSheet("clear") : clearUnit(cab),
          )}
        </>
      ) : (
        <>
          <Plain onClick={() => openSheet("attach")}>
            <Merge /> Attach to a call
          </Plain>
          <Plain onClick={() => openSheet("report")}>
            <CirclePlus /> Report an event
          </Plain>
          <Plain onClick={() => press("In quarters", `quarters ${id}`)}>
            <House /> In quarters
          </Plain>
          {cab.status === "out"
            ? button("available", "In service", `in ${id}`)
            : button("out", "Out of service", `out ${id}`)}
        </>
      )}
    </nav>
  );
}
