import { Square, SquareCheck } from "lucide-preact";
import type { Incident } from "../lib/types";
import { center } from "./state";

const inWords = (value: boolean | number | string) => (typeof value === "boolean" ? (value ? "yes" : "no") : value);

/** The report on conditions: what has been said, and what has not. */
export function Checklist({ incident: { conditions, missing, nature } }: { incident: Incident }) {
  const keys = new Set([...(center.value?.checklists[nature.kind] ?? []), ...Object.keys(conditions), ...missing]);
  return (
    <ul class="checklist" aria-label="Size-up checklist">
      {[...keys].map((key) => {
        const value = conditions[key];
        return (
          <li key={key} data-key={key} data-missing={value === undefined ? "" : undefined}>
            {value === undefined ? <Square /> : <SquareCheck />}
            <span>{key}</span>
            <b>{value === undefined ? "missing" : inWords(value)}</b>
          </li>
        );
      })}
    </ul>
  );
}
