import { useSignal } from "@preact/signals";
import { Send, TriangleAlert } from "lucide-preact";
import type { Choice, Incident } from "../lib/types";
import { duration } from "../ui";
import { Do, joined, Section } from "./bits";
import { answered, compose, draft, notice, outbox, run, tell, verbOf } from "./commands";
import { center, isAllClear, roster, selected, stateOf } from "./state";

/** The units are named, so that exactly those on the screen go, or the dispatcher is told why not. */
function sendSelected(): void {
  const incident = selected.value;
  const units = incident?.closed === null ? incident.recommendation.choices.map(({ unit }) => unit) : [];
  if (incident && units.length) run(`dispatch ${incident.number} ${units.join(" ")}`);
  else if (incident && isAllClear(incident)) compose(`close ${incident.number}; `);
  else tell(incident ? `No unit is recommended for call ${incident.number}.` : "Choose a call first.");
}

const STEERING = ["new", "field", "reopen", "swap", "locate", "pin", "nature", "alarm", "request"];

/** The key is not aimed as the button is: ahead of a line, it would send the call or the units from before that line. */
export async function sendByKey(): Promise<void> {
  if ([...STEERING, "dispatch", "take"].includes(verbOf(draft.value))) {
    tell("Nothing was sent. First give the line with Enter, or clear it with Esc.");
  } else if (outbox.value.some(({ line, error }) => !error && STEERING.includes(verbOf(line)))) {
    await answered();
    if (notice.value?.tone === "done")
      tell("Nothing was sent: the key came before this was on the screen. Press it again.");
  } else sendSelected();
}

const eta = (seconds: number | null) => (seconds === null ? "no ETA" : duration(seconds));

function Swap({ choice, incident: { number, recommendation } }: { choice: Choice; incident: Incident }) {
  const opened = useSignal(false); // hundreds of options for each row are made only when wanted
  const next = recommendation.alternates.filter(({ need }) => need === choice.need);
  const listed = new Set([...recommendation.choices, ...next].map(({ unit }) => unit));
  const others = opened.value
    ? [...roster.value.values()].filter(({ id }) => !listed.has(id) && stateOf(id).status === "available")
    : [];
  return (
    <select
      class="swap"
      aria-label={`Swap ${choice.unit}`}
      value=""
      onFocus={() => (opened.value = true)}
      onPointerEnter={() => (opened.value = true)}
      onChange={({ currentTarget }) => {
        run(`swap ${number} ${currentTarget.value} for ${choice.unit}`);
        currentTarget.value = "";
      }}
    >
      <option value="" hidden>
        Swap
      </option>
      <optgroup label="Next closest">
        {next.map(({ unit, seconds, reason }) => (
          <option key={unit} value={unit}>
            {joined(unit, eta(seconds), reason)}
          </option>
        ))}
      </optgroup>
      <optgroup label="Other available units">
        {others.map(({ id, name }) => (
          <option key={id} value={id}>
            {joined(id, name)}
          </option>
        ))}
      </optgroup>
    </select>
  );
}

export function Recommendation({ incident }: { incident: Incident }) {
  const { choices, short } = incident.recommendation;
  if (!choices.length && !short.length) return null;
  return (
    <Section title="Recommended">
      <ul class="choices">
        {choices.map((choice) => (
          <li key={choice.unit} data-unit={choice.unit}>
            <b title={roster.value.get(choice.unit)?.name}>{choice.unit}</b>
            <b class={choice.seconds === null ? "eta warn" : "eta ok"} title="Turnout and travel">
              {eta(choice.seconds)}
            </b>
            <span>
              {choice.need} <span class="muted">{choice.reason}</span>
            </span>
            <Swap choice={choice} incident={incident} />
          </li>
        ))}
      </ul>
      {short.length > 0 && (
        <p class="callout warn">
          <TriangleAlert /> <b>Short:</b> nothing available for {short.join(", ")}
        </p>
      )}
    </Section>
  );
}

/** Takes the send bar's place and key. The line is only started, for a disposition and a second look. */
export function CloseBar({ incident }: { incident: Incident }) {
  if (!isAllClear(incident)) return null;
  const latest = new Map(incident.assignments.map((stay) => [stay.unit.id, stay]));
  const owing = [...latest.values()].filter(
    ({ unit, run, times }) => unit.type === "ambulance" && !run && (times.responding || times.onscene),
  );
  return (
    <footer class="sendbar">
      <p class="row wrap">
        Every unit has cleared.
        {owing.map(({ unit }) => (
          <Do key={unit.id} line={`run ${unit.id}`} edit class="first">
            Run number for {unit.id}…
          </Do>
        ))}
      </p>
      <button type="button" onClick={sendSelected}>
        Close call {incident.number}… <kbd>F9</kbd>
      </button>
    </footer>
  );
}

const FITS_THE_BUTTON = 30;

/** Stays in view at the foot of the call, however long the run card. */
export function SendBar({ incident: { recommendation } }: { incident: Incident }) {
  const channels = center.value?.channels;
  if (!recommendation.choices.length || !channels) return null;
  const names = recommendation.choices.map(({ unit }) => unit).join(", ");
  return (
    <footer class="sendbar">
      <p class="script">
        <span class="tag">
          {channels.manual.includes(channels.dispatch) ? "You read on" : "Will say on"} {channels.dispatch}
        </span>{" "}
        {recommendation.script}
      </p>
      <button type="button" class="primary" onClick={sendSelected}>
        <Send />{" "}
        <span class="clip">
          Send {names.length > FITS_THE_BUTTON ? `these ${recommendation.choices.length} units` : names}
        </span>{" "}
        <kbd>F9</kbd>
      </button>
    </footer>
  );
}
