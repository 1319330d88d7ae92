/** What the crew must see before anything else. */
import { CircleX, Siren, WifiOff } from "lucide-preact";
import { useLive } from "../lib/hooks";
import type { Prompt } from "../lib/types";
import { Banner, clockTime } from "../ui";
import { type Cab, openSheet } from "./cab";
import { press, refused, stuck, waiting } from "./outbox";

function Coverage({ cab }: { cab: Cab }) {
  const [link, trouble] = [useLive((s) => s.link), useLive((s) => s.trouble)];
  const heard = useLive((s) => (s.link === "live" ? null : s.heard));
  const held = stuck.value || link !== "live" ? waiting.value : [];
  const time = (at: number) => clockTime(at, cab.center.timezone);
  if (link === "live" && !trouble && !held.length) return null;
  const asOf = heard ? ` This screen is as of ${time(heard)}.` : "";
  const problem = link === "live" ? "Dispatch is not taking presses." : `No connection to dispatch.${asOf}`;
  return (
    <>
      {held.some((each) => each.line.startsWith("emergency ")) && (
        <Banner tone="alarm">
          <Siren /> <b>EMERGENCY NOT SENT. Use the radio.</b>
        </Banner>
      )}
      <Banner tone="warn">
        <WifiOff />
        <p>
          <b>{problem} Use the radio.</b>
          {held.length > 0 && ` Waiting to send: ${held.map((each) => `${each.label} ${time(each.made)}`).join(", ")}.`}
        </p>
      </Banner>
    </>
  );
}

/** The prompt's own text is written for the dispatcher. */
const ASKS: Record<string, string> = {
  "size-up": "First on scene: give a report on conditions by voice.",
  "follow-up": "Give a follow-up report by voice when you can.",
  "code-request": "Your request for another code is with the dispatcher.",
  "attach-mode": "Are you in place of a unit, or in addition?",
  "field-report": "Dispatch needs the rest of your report.",
};

function Question({ prompt, cab }: { prompt: Prompt; cab: Cab }) {
  const answers = prompt.actions.filter((each) => !each.edit && /^(answer|attach|report) /.test(each.line));
  const sent = waiting.value.some((each) => answers.some((answer) => answer.line === each.line));
  return (
    <Banner tone="info">
      <b class="spacer">{ASKS[prompt.kind] ?? (prompt.say || prompt.text)}</b>
      {answers.map(({ label, line }) => (
        <button key={line} type="button" class="primary" disabled={sent} onClick={() => press(label, line)}>
          {label}
        </button>
      ))}
      {cab.incident && ["size-up", "follow-up"].includes(prompt.kind) && (
        <button type="button" class="primary" onClick={() => openSheet("size-up")}>
          Checklist
        </button>
      )}
    </Banner>
  );
}

export function Notices({ cab }: { cab: Cab }) {
  // A question left over from an earlier call would be taken for one about this call.
  const prompts = Object.values(useLive((s) => s.board.prompts)).filter(
    ({ incident }) => !cab.incident || incident === null || incident === cab.incident.number,
  );
  const inTrouble = cab.incident?.emergency;
  return (
    <div class="notices">
      <Coverage cab={cab} />
      {inTrouble && (
        <Banner tone="alarm">
          <Siren />
          <b>
            {inTrouble === cab.unit.id
              ? "Dispatch has your emergency."
              : `Emergency traffic from ${cab.incident?.assignments.find((a) => a.unit.id === inTrouble)?.unit.name ?? inTrouble}. Hold routine traffic.`}
          </b>
        </Banner>
      )}
      {cab.status === "cancelled" && (
        <Banner tone="alarm">
          <CircleX />
          <p>
            <b>CANCELLED.</b> Press Clear unit, and switch back to {cab.center.channels.dispatch}.
          </p>
        </Banner>
      )}
      {refused.value.map((each) => (
        <Banner key={each} tone="warn">
          <p class="spacer">
            <b>{each.label} was refused.</b> {each.error}
          </p>
          <button type="button" onClick={() => (refused.value = refused.value.filter((other) => other !== each))}>
            OK
          </button>
        </Banner>
      ))}
      {prompts.map((prompt) => (
        <Question key={prompt.id} prompt={prompt} cab={cab} />
      ))}
    </div>
  );
}
