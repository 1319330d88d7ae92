/** The checklist of 17.6 as a memory aid. It fills as the dispatcher takes the report down. */
import { Square, SquareCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Cab } from "./cab";
import { OneLine, sendAndClose } from "./controls";

const CUES: Record<string, string> = {
  acres: "Size in acres",
  actions: "Your first actions",
  building: "Type of building",
  delayed: "How many delayed",
  environment: "Threat to the environment",
  extrication: "Extrication needed",
  features: "Features of the building",
  fuel: "Fuel",
  hazards: "Hazards",
  health: "Threat to health",
  immediate: "How many immediate",
  law: "Law enforcement needed",
  minor: "How many minor",
  mode: "Command, quick attack or investigating",
  notify: "Whom to notify",
  patients: "How many patients",
  resources: "Resources needed",
  showing: "Nothing, smoke or fire showing",
  spread: "Rate of spread",
  stories: "How many stories",
  terrain: "Terrain",
  threat: "Structures threatened",
  trapped: "How many trapped",
  type: "What kind",
  where: "Where it is showing",
};

export function SizeUp({ cab: { incident, center, unit } }: { cab: Cab }) {
  const [typing, setTyping] = useState(false);
  if (!incident) return null;
  const log = (text: string) => sendAndClose("Size-up", `sizeup ${unit.id}; ${text}`);
  return (
    <>
      <p>
        Give it by voice on <b>{incident.site.zone.control}</b>. A typed report is logged, and does not replace it.
      </p>
      <ul class="cues" aria-label="Size-up checklist">
        {(center.checklists[incident.nature.kind] ?? ["mode", "resources", "hazards"]).map((key) => {
          const value = incident.conditions[key];
          return (
            <li key={key}>
              {value === undefined ? <Square class="muted" /> : <SquareCheck class="ok" />}
              <span class="spacer">{CUES[key] ?? key}</span>
              <b>{typeof value === "boolean" ? (value ? "yes" : "no") : value}</b>
            </li>
          );
        })}
      </ul>
      {typing ? (
        <OneLine required label="Report" action="Log report" onSubmit={log} />
      ) : (
        <button type="button" onClick={() => setTyping(true)}>
          Type a report
        </button>
      )}
    </>
  );
}
