import { computed, effect } from "@preact/signals";
import { Square, SquareCheck, X } from "lucide-preact";
import type { Prompt } from "../lib/types";
import { Empty, Panel } from "../ui";
import { act, Do, Elapsed, pure, useHead } from "./bits";
import { run, tell } from "./commands";
import { alarm, incidents, prompts, select } from "./state";

const JUST_MOVED_MS = 500;
const NEED_AN_ANSWER = ["emergency", "script", "officer-decision"];

/** Emergency traffic has no key: the F4 that acknowledges it must never also end it. */
const keyed = computed(() => prompts.value.filter(({ kind }) => kind !== "emergency").slice(0, 9));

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

/** What a prompt's one key does: its first action, or else its first open tick. */
const keyAction = ({ actions, ticks }: Prompt) => actions[0] ?? ticks.find(({ done }) => !done);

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
    const key = (each: object) => shortcut && each === keyAction(prompt) && <kbd>{shortcut}</kbd>;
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
          {!NEED_AN_ANSWER.includes(prompt.kind) && (
            <Do line={`dismiss ${prompt.id}`} class="quiet" label="Dismiss">
              <X />
            </Do>
          )}
        </div>
        <p>{prompt.text}</p>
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
                {tick.done ? <SquareCheck /> : <Square />} {tick.label} {key(tick)}
              </button>
            ))}
          </div>
        )}
        <div class="row wrap">
          {prompt.actions.map((action, index) => (
            <Do key={action.line} line={action.line} edit={action.edit} class={index ? "" : "first"}>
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
