import { computed, effect } from "@preact/signals";
import { Square, SquareCheck, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { Action, Prompt } from "../lib/types";
import { Empty, Panel } from "../ui";
import { act, Do, Elapsed, pure, useHead } from "./bits";
import { run, tell } from "./commands";
import { ALARMS, alarm, incidents, prompts, select } from "./state";

const JUST_MOVED_MS = 500;
const NEED_AN_ANSWER = ["emergency", "script", "officer-decision"];

/** An alarm has no key: the F4 that acknowledges it must never also end it. */
const keyed = computed(() => prompts.value.filter(({ kind }) => !ALARMS.includes(kind)).slice(0, 9));

// What slides into a key's place as the finger falls must not get the press that was meant for something else.
const changedAt = new Map<number, number>();
let meanings: unknown[] = [];
effect(() => {
  const now = alarm.value ? ["alarm"] : keyed.value.map(({ id }) => id);
  meanings.forEach((meaning, place) => {
    if (now[place] !== undefined && now[place] !== meaning) changedAt.set(place, performance.now());
  });
  meanings = now;
});

/** One that only tells something has no action of its own, and is put away. */
function actionsOf({ id, kind, actions, ticks }: Prompt): Action[] {
  if (actions.length || ticks.length || NEED_AN_ANSWER.includes(kind)) return actions;
  return [{ label: "Dismiss", line: `dismiss ${id}`, edit: false }];
}

/** What a prompt's one key does: its first action, or else its first open tick. It never picks among addresses. */
function keyAction(prompt: Prompt) {
  const action = actionsOf(prompt).find(({ line }) => !/^locate \d+ #/.test(line));
  return action ?? prompt.ticks.find(({ done }) => !done);
}

export function actOnPrompt(place: number): void {
  const prompt = keyed.value[place];
  if (!prompt) return;
  if (performance.now() - (changedAt.get(place) ?? -JUST_MOVED_MS) < JUST_MOVED_MS) {
    tell("The prompts have just changed. Look, then press again.");
    return;
  }
  select(prompt.incident);
  const action = keyAction(prompt);
  if (action) act({ edit: false, ...action });
}

export function Say({ words }: { words: string }) {
  return words ? <q class="say">{words}</q> : null;
}

function CallLink({ number, address }: { number: number; address: string | undefined }) {
  return (
    <button type="button" class="link clip" title={`Show call ${number}`} onClick={() => select(number)}>
      <b class="number">{number}</b> {address}
    </button>
  );
}

const Card = pure(
  ({ prompt, shortcut, address }: { prompt: Prompt; shortcut: string; address: string | undefined }) => {
    const isFirst = ({ line }: { line: string }) => line === keyAction(prompt)?.line;
    const key = (each: { line: string }) => shortcut && isFirst(each) && <kbd>{shortcut}</kbd>;
    return (
      <li class="prompt" data-kind={prompt.kind} data-urgency={Math.min(prompt.urgency, 3)}>
        <div class="row about">
          {prompt.incident !== null && <CallLink number={prompt.incident} address={address} />}
          <span class="spacer" />
          {prompt.rule && (
            <span class="tag" title="Policy clause">
              {prompt.rule}
            </span>
          )}
          <Elapsed since={prompt.opened} />
          {!NEED_AN_ANSWER.includes(prompt.kind) && prompt.actions.length + prompt.ticks.length > 0 && (
            <Do line={`dismiss ${prompt.id}`} class="quiet" label="Dismiss">
              <X />
            </Do>
          )}
        </div>
        <p>
          {prompt.text
            .split(/`(toneout [^`]+)`/)
            .map((part, index) => (index % 2 ? <code key={part}>{part}</code> : part))}
        </p>
        <Say words={prompt.say} />
        {prompt.ticks.length > 0 && (
          <div class="ticks">
            {prompt.ticks.map((tick) => (
              <button
                key={tick.label}
                type="button"
                class="small quiet"
                aria-pressed={tick.done}
                disabled={tick.done}
                onClick={() => run(tick.line)}
              >
                {tick.done ? <SquareCheck /> : <Square />} {tick.label} {!prompt.actions.length && key(tick)}
              </button>
            ))}
          </div>
        )}
        <div class="row wrap">
          {actionsOf(prompt).map((action) => (
            <Do key={action.line} line={action.line} edit={action.edit} class={isFirst(action) ? "first" : ""}>
              {action.label}
              {action.edit && "…"} {key(action)}
            </Do>
          ))}
        </div>
      </li>
    );
  },
);

const shortcutOf = (place: number) => (place === 0 ? "F4" : place > 0 ? `Alt+${place + 1}` : "");

/** What procedure wants next, most urgent first. */
export function Prompts() {
  const list = prompts.value;
  const [head, more] = useHead(list);
  // The list may have been left scrolled, and what F4 would do must be in sight.
  useEffect(() => document.querySelector(".prompts > .body")?.scrollTo(0, 0), [keyed.value[0]?.id, list[0]?.id]);
  return (
    <Panel title="Prompts" class="prompts" tools={list.length > 0 && <span class="tag warn">{list.length} open</span>}>
      <ol>
        {head.map((prompt) => (
          <Card
            key={prompt.id}
            prompt={prompt}
            address={incidents.value[prompt.incident ?? 0]?.site.location.label}
            shortcut={shortcutOf(keyed.value.indexOf(prompt))}
          />
        ))}
      </ol>
      {more}
      {!list.length && <Empty>Nothing is waiting on you.</Empty>}
    </Panel>
  );
}
