import { useSignal } from "@preact/signals";
import { ChevronRight, CircleCheck, CircleX, Info, Plus } from "lucide-preact";
import { useRef } from "preact/hooks";
import { suggest } from "../lib/api";
import type { Center } from "../lib/types";
import { useAnswer } from "./asking";
import { compose, draft, history, type Notice, notice, outbox, remember, run, tell } from "./commands";
import { complete, usageOf } from "./completion";
import { LinePreview } from "./LinePreview";
import type { Option } from "./options";
import { placeOptions, useSuggestions } from "./Suggestions";
import { board, openDialog, select } from "./state";

/** The line is cleared at once, so that the next can be typed, and comes back if it was not done. */
async function enter(center: Center): Promise<void> {
  const line = draft.value.trim();
  if (!line) return;
  draft.value = "";
  notice.value = null;
  const number = Number(/^#?(\d+)$/.exec(line)?.[1]);
  const unit = !usageOf(line, center) && center.units.find(({ id }) => id.toLowerCase() === line.toLowerCase());
  if (/^(help|\?)$/i.test(line)) openDialog("help");
  else if (board.value.incidents[number] ?? board.value.closed[number]) select(number);
  else if (unit) openDialog({ unit: unit.id });
  else if (number) tell(`Call ${number} is not on the board. Older calls are under Records.`);
  else {
    remember(line);
    const answer = await run(line);
    if (!answer.ok && !answer.unsure && !draft.value) draft.value = line;
  }
}

const HEADINGS = { done: "Done", refused: "Refused", unsure: "Not confirmed", note: "" };

function Outcome({ tone, line, text }: Notice) {
  const Icon = { done: CircleCheck, refused: CircleX, unsure: CircleX, note: Info }[tone];
  return (
    <p class="outcome" data-tone={tone}>
      <Icon /> <b>{HEADINGS[tone]}</b> {text} <code>{line}</code>
    </p>
  );
}

/** Under the line: what became of the last command, or how the one being typed goes. */
function Feedback({ center }: { center: Center }) {
  const waiting = outbox.value.find((each) => !each.error);
  const verb = usageOf(draft.value, center);
  if (waiting) {
    return (
      <p class="muted">
        Sending… <code>{waiting.line}</code>
      </p>
    );
  }
  if (notice.value) return <Outcome {...notice.value} />;
  if (verb) {
    return (
      <p class="muted clip">
        <code class="usage">{verb.usage}</code> {verb.help}
      </p>
    );
  }
  return (
    <p class="muted clip">
      <kbd>Tab</kbd> completes <kbd>↑</kbd> recalls <kbd>PgUp</kbd> <kbd>PgDn</kbd> choose a call <kbd>F9</kbd> sends{" "}
      <kbd>F1</kbd> help
    </p>
  );
}

export function CommandLine({ center }: { center: Center }) {
  const focused = useSignal(false);
  /** The line for which the list stays shut: one recalled from the history, or after Escape. */
  const quiet = useSignal<string | null>(null);
  const recalling = useRef({ lines: [] as string[], at: 0 });
  const line = draft.value;
  const open = focused.value && quiet.value !== line && notice.value?.line !== line;
  const { before, options, place = "" } = complete(open ? line : "", center);
  const streets = useAnswer(place.trim().length > 1 ? place : "", suggest);
  const offered = place ? placeOptions(streets.answer, place) : options;
  const take = ({ word }: Option) => {
    if (draft.value === line) draft.value = `${before}${word} `;
  };
  const suggestions = useSuggestions("completions", line, offered, take);

  /** A list that is behind the typing could put another house number in place of the one typed, so ask afresh. */
  async function completePlace() {
    const [first] = placeOptions(await suggest(place).catch(() => []), place);
    if (first) take(first);
  }

  function recall(step: number) {
    const { lines, at } = recalling.current;
    const from =
      lines[at] === line && line ? { lines, at } : { lines: [...history.value, line], at: history.value.length };
    recalling.current = { ...from, at: Math.max(0, Math.min(from.lines.length - 1, from.at + step)) };
    draft.value = quiet.value = from.lines[recalling.current.at] ?? "";
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.isComposing || event.altKey || event.ctrlKey) return;
    if (event.key === "Tab" && !event.shiftKey && place && !streets.fresh) completePlace();
    else if (suggestions.onKey(event)) return;
    else if (event.key === "Enter") enter(center);
    else if (event.key === "ArrowUp" || event.key === "ArrowDown") recall(event.key === "ArrowUp" ? -1 : 1);
    else if (event.key === "Escape" && offered.length) quiet.value = line;
    else if (event.key === "Escape") compose("");
    else if (event.key !== "Tab" || event.shiftKey || !line) return;
    event.preventDefault();
  }

  return (
    <section class="command" aria-label="Commands">
      <div class="command-box">
        <ChevronRight />
        <input
          {...suggestions.input}
          id="command"
          aria-label="Command line"
          placeholder="new NATURE LOCATION; remark"
          value={line}
          onKeyDown={onKeyDown}
          onFocus={() => (focused.value = true)}
          onBlur={() => (focused.value = false)}
          onInput={(event) => {
            draft.value = event.currentTarget.value;
            // A refusal that came while the next line was being typed must still be seen.
            if (notice.value?.tone !== "refused" || notice.value.line === line) notice.value = null;
          }}
        />
        <button
          type="button"
          class="small"
          disabled={!line}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => enter(center)}
        >
          Enter
        </button>
      </div>
      <button type="button" onClick={() => openDialog("call")}>
        <Plus /> New call <kbd>F2</kbd>
      </button>
      <div class="feedback" role="status">
        <Feedback center={center} />
      </div>
      <div class="command-popup" hidden={!focused.value}>
        {suggestions.list}
        <LinePreview line={usageOf(line, center) ? line : ""} />
      </div>
    </section>
  );
}
