/** Self-dispatch (10.1): choose the call, then say in place of whom, or in addition. */
import { useEffect, useState } from "preact/hooks";
import { openCalls } from "../lib/api";
import type { Call } from "../lib/types";
import { Empty } from "../ui";
import type { Cab } from "./cab";
import { Choice } from "./controls";
import { press } from "./outbox";

export function Attach({ cab }: { cab: Cab }) {
  const [calls, setCalls] = useState<Call[] | "loading" | "unreachable">("loading");
  const [call, setCall] = useState<Call | null>(null);
  useEffect(() => {
    openCalls().then(setCalls, () => setCalls("unreachable"));
  }, []);
  if (calls === "loading") return <Empty>Asking dispatch for the open calls…</Empty>;
  if (calls === "unreachable") return <Empty>Dispatch cannot be reached. Attach by voice.</Empty>;
  if (call) {
    const attach = (how: string) => press("Attach", `attach ${cab.unit.id} ${call.number} ${how}`);
    return (
      <>
        <p>
          <b>{call.nature}</b>, {call.address}
        </p>
        <Choice onClick={() => attach("extra")}>In addition</Choice>
        {call.units.map((id) => (
          <Choice key={id} onClick={() => attach(`for ${id}`)}>
            In place of {cab.center.units.find((unit) => unit.id === id)?.name ?? id}
          </Choice>
        ))}
      </>
    );
  }
  const others = calls.filter((each) => each.number !== cab.incident?.number);
  if (!others.length) return <Empty>No other call has been dispatched.</Empty>;
  return (
    <>
      {others.map((each) => (
        <button key={each.number} type="button" class="call-choice" onClick={() => setCall(each)}>
          <b>{each.address}</b>
          <span class="muted">{[each.nature, each.units.join(" ")].filter(Boolean).join(" · ")}</span>
        </button>
      ))}
    </>
  );
}
