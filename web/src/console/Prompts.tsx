import { computed } from "@preact/signals";
import { Square, SquareCheck } from "lucide-preact";
import type { Prompt } from "../lib/types";
import { Empty, Panel } from "../ui";
import { act, Do, Elapsed, pure } from "./bits";
import { run, tell } from "./commands";
import { incidents, prompts, select } from "./state";
import { promptsHidden } from "./Training";

const JUST_MOVED_MS = 500;

const listed = computed(() => (promptsHidden.value ? [] : prompts.value));

// A prompt that jumps the queue as the finger falls must not get the key that was meant for another.
let order: number[] = [];
const displacedAt: number[] = [];
listed.subscribe((now) => {
  const ids = now.map(({ id }) => id);
  order.slice(0, 9).forEach((id, place) => {
    if (ids.indexOf(id) > place) displacedAt[place] = performance.now();
  });
  order = ids;
});

/** What a prompt's one key does: its first action, or else its first open tick. */
const keyAction = ({ actions, ticks }: Prompt) => actions[0] ?? ticks.find(({ done }) => !done);

export function actOnPrompt(place: number): void {
  const prompt = listed.value[place];
  if (!prompt) return;
  if (performance.now() - (displacedAt[place] ?? -JUST_MOVED_MS) < JUST_MOVED_MS) {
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

function CallLink({ number }: { number: number }) {
  return (
    <button type="button" class="link clip" title={`Show call ${number}`} onClick={() => select(number)}>
      <b class="number">{number}</b> {incidents.value[number]?.site.location.label}
    </button>
  );
}

const Card = pure(({ prompt, shortcut }: { prompt: Prompt; shortcut: string }) => {
  const key = (each: object) => shortcut && each === keyAction(prompt) && <kbd>{shortcut}</kbd>;
  return (
    <li class="prompt" data-kind={prompt.kind} data-urgency={Math.min(prompt.urgency, 3)}>
      <div class="row about">
        {prompt.incident !== null && <CallLink number={prompt.incident} />}
        <span class="spacer" />
        {prompt.rule && (
          <span class="tag" title="Policy clause">
            {prompt.rule}
          </span>
        )}
        <Elapsed since={prompt.opened} />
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
});

const shortcutOf = (place: number) => (place === 0 ? "F4" : place < 9 ? `Alt+${place + 1}` : "");

/** What procedure wants next, most urgent first. */
export function Prompts() {
  const list = listed.value;
  return (
    <Panel title="Prompts" class="prompts" tools={list.length > 0 && <span class="tag warn">{list.length} open</span>}>
      <ol>
        {list.map((prompt, place) => (
          <Card key={prompt.id} prompt={prompt} shortcut={shortcutOf(place)} />
        ))}
      </ol>
      {!list.length && <Empty>{promptsHidden.value ? "Hidden during training." : "Nothing is waiting on you."}</Empty>}
    </Panel>
  );
}
