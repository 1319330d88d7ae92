import { signal, useSignal } from "@preact/signals";
import { now } from "../lib/live";
import type { Center } from "../lib/types";
import { calendarDay, Dialog, fromWallClock, remembered } from "../ui";
import { run } from "./commands";
import { closeDialog, timeOf } from "./state";

export const paperLine = remembered("paper", "", "tab");
const entered = signal<{ made: number; line: string; incident: number | null }[]>([]);

/** `1405`, `14:05` or `14:05:30`, as HH:MM:SS. */
function readTime(text: string): string | null {
  const [, hours, minutes, seconds = "00"] = /^([01]?\d|2[0-3]):?([0-5]\d)(?::?([0-5]\d))?$/.exec(text.trim()) ?? [];
  return hours ? `${hours.padStart(2, "0")}:${minutes}:${seconds}` : null;
}

/** A dialog and not a mode, so that a real call is never typed as paper by mistake and left unaired. */
export function PaperDialog({ center: { timezone } }: { center: Center }) {
  const day = useSignal(calendarDay(entered.value.at(-1)?.made ?? now(), timezone));
  const time = useSignal("");
  const error = useSignal("");

  async function submit(event: Event) {
    event.preventDefault();
    const clock = readTime(time.value);
    const made = fromWallClock(`${day.value}T${clock}`, timezone);
    if (!clock || !(made <= now())) {
      error.value = clock ? "That time has not come yet. Is the date right?" : "Give the time as 14:05 or 14:05:30.";
      return;
    }
    const line = paperLine.value.trim();
    const answer = await run(line, made);
    error.value = answer.error ?? "";
    if (!answer.ok || !paperLine.value) return;
    entered.value = [...entered.value, { made, line, incident: answer.incident }];
    paperLine.value = "";
    const next = document.querySelector<HTMLInputElement>("#paper-time");
    next?.focus();
    next?.select();
  }

  return (
    <Dialog title="Enter from paper" class="form-dialog wide" onClose={closeDialog}>
      <form onSubmit={submit}>
        <p class="muted">
          Give each step as a command, oldest first, with the time at which it really happened.{" "}
          <b>Nothing is aired or paged.</b>
        </p>
        <div class="paper">
          <label class="field">
            <span>Date</span>
            <input
              type="date"
              required
              value={day.value}
              onInput={(event) => (day.value = event.currentTarget.value)}
            />
          </label>
          <label class="field">
            <span>Time</span>
            <input
              id="paper-time"
              required
              autocomplete="off"
              placeholder="14:05"
              value={time.value}
              onInput={(event) => (time.value = event.currentTarget.value)}
            />
          </label>
          <label class="field">
            <span>Command</span>
            <input
              required
              autocomplete="off"
              spellcheck={false}
              placeholder="new NATURE LOCATION"
              value={paperLine.value}
              onInput={(event) => (paperLine.value = event.currentTarget.value)}
            />
          </label>
          <button type="submit" class="primary">
            Record
          </button>
        </div>
        {error.value && (
          <p class="callout danger" role="alert">
            {error.value}
          </p>
        )}
        <ol class="timeline" aria-label="Recorded">
          {entered.value.toReversed().map(({ made, line, incident }) => (
            <li key={`${made} ${line}`}>
              <time>{timeOf(made)}</time>
              <span>
                <code>{line}</code> {incident !== null && <span class="tag ok">Call {incident}</span>}
              </span>
            </li>
          ))}
        </ol>
      </form>
    </Dialog>
  );
}
