/** Whatever takes more than one press opens over the call. */
import type { ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { signOut } from "../lib/api";
import { Dialog, toggleTheme } from "../ui";
import { Attach } from "./Attach";
import { clearUnit } from "./Buttons";
import { type Cab, openSheet, type SheetName, sheet } from "./cab";
import { Choice, EmergencyButton, OneLine, sendAndClose } from "./controls";
import { press, refused } from "./outbox";
import { Report } from "./Report";
import { SizeUp } from "./SizeUp";

type Sheet = ComponentType<{ cab: Cab }>;

const Emergency: Sheet = ({ cab }) => (
  <button
    type="button"
    class="alarm huge"
    onClick={() => sendAndClose("Emergency", `emergency ${cab.unit.id}; emergency button pressed`)}
  >
    Send emergency
  </button>
);

const Clear: Sheet = ({ cab }) => (
  <>
    <p>You have not been cancelled. Clearing takes {cab.unit.name} off this call.</p>
    <Choice onClick={() => clearUnit(cab)}>Yes, clear this call</Choice>
    <Choice onClick={() => {}}>Stay on the call</Choice>
  </>
);

const Transport: Sheet = ({ cab }) => {
  const go = (where: string) =>
    sendAndClose("Transport", `transport ${cab.unit.id}${where && `; ${where}`}`, "transporting");
  return (
    <>
      {cab.center.hospitals.map((name) => (
        <Choice key={name} onClick={() => go(name)}>
          {name}
        </Choice>
      ))}
      <OneLine label="Destination" action="Transport" onSubmit={go} />
    </>
  );
};

const Code: Sheet = ({ cab: { unit, incident, code } }) => (
  <>
    {code === 3 && (
      <Choice onClick={() => press("Code 2", `reduce ${unit.id}`)}>Reduce only {unit.name} to Code 2</Choice>
    )}
    {[2, 3].map((wanted) => (
      <Choice key={wanted} onClick={() => press(`Request for Code ${wanted}`, `code ${incident?.number} ${wanted}`)}>
        Ask dispatch: all units Code {wanted}
      </Choice>
    ))}
  </>
);

const Command: Sheet = ({ cab }) => (
  <OneLine
    label="Name of the command"
    action="Establish command"
    onSubmit={(name) => sendAndClose("Command", `command ${cab.unit.id}${name && `; ${name}`}`)}
  />
);

const Note: Sheet = ({ cab }) => (
  <OneLine
    required
    label="Note"
    action="Add note"
    onSubmit={(text) => sendAndClose("Note", `note ${cab.incident?.number}; ${text}`)}
  />
);

const Menu: Sheet = () => (
  <>
    <Choice onClick={() => openSheet("attach")}>Attach to a call</Choice>
    <Choice onClick={() => openSheet("report")}>Report an event</Choice>
    <Choice onClick={toggleTheme}>Day or night colors</Choice>
    <Choice onClick={() => signOut().catch(({ message }) => (refused.value = [{ label: "Sign out", error: message }]))}>
      Sign out
    </Choice>
  </>
);

const SHEETS: Record<SheetName, [title: string, Sheet]> = {
  attach: ["Attach to a call", Attach],
  clear: ["Clear unit?", Clear],
  code: ["Response code", Code],
  command: ["Command", Command],
  emergency: ["Emergency", Emergency],
  menu: ["Menu", Menu],
  note: ["Add a note", Note],
  report: ["Report an event", Report],
  "size-up": ["Size-up", SizeUp],
  transport: ["Transport to", Transport],
};

export function Sheets({ cab }: { cab: Cab }) {
  const cancelled = cab.status === "cancelled";
  // A new call or a cancellation must not wait behind a sheet, but nothing takes the emergency button away.
  useEffect(() => {
    if (sheet.peek() !== "emergency") openSheet(null);
  }, [cab.incident?.number, cancelled]);
  if (!sheet.value) return null;
  const [title, Body] = SHEETS[sheet.value];
  return (
    <Dialog key={sheet.value} title={title} class="sheet" onClose={() => openSheet(null)}>
      <Body cab={cab} />
      {sheet.value !== "emergency" && <EmergencyButton />}
    </Dialog>
  );
}
