import { computed } from "@preact/signals";
import { Ear, Play, Radio as RadioIcon, Repeat } from "lucide-preact";
import { useRadioLog } from "../lib/hooks";
import type { Prompt, RadioLine, Transmission } from "../lib/types";
import { duration, Empty, Panel } from "../ui";
import { act, Do, Elapsed, pure, useHead } from "./bits";
import { tell } from "./commands";
import { player } from "./sound";
import { board, prompts, timeOf } from "./state";

const WAITED_TOO_LONG = 30;

const air = computed(() => board.value.air);
const rank = ({ state, urgency, topic, priority, id }: Transmission) => [
  Number(state !== "on-air"),
  urgency,
  topic === "dispatch" ? priority : 0,
  id,
];

/** In the order in which they will be said. */
export const queue = computed(() =>
  Object.values(air.value).sort((a, b) => {
    const other = rank(b);
    return (
      rank(a)
        .map((value, index) => value - (other[index] ?? 0))
        .find(Boolean) ?? 0
    );
  }),
);

const proposals = computed(() => prompts.value.filter(({ kind }) => kind === "heard"));

export function confirmHeard(): void {
  const action = proposals.value[0]?.actions[0];
  if (action) act(action);
  else tell("Nothing heard is waiting to be confirmed.");
}

export const STATES: Partial<Record<Transmission["state"], [words: string, look: string]>> = {
  "on-air": ["On the air", "alarm"],
  queued: ["Queued", ""],
  deferred: ["Waits for emergency", "warn"],
  held: ["Held", "warn"],
  script: ["Read this", "warn"],
  said: ["Read", ""],
  failed: ["Not aired", "danger"],
  dropped: ["Dropped", ""],
};

function State({ state }: Pick<Transmission, "state">) {
  const [words, look] = STATES[state] ?? [];
  return words ? (
    <span class={`tag ${look}`}>
      {state === "on-air" && <RadioIcon />} {words}
    </span>
  ) : null;
}

const Waiting = pure(
  ({ transmission: { id, state, channel, text, queued, began } }: { transmission: Transmission }) => {
    return (
      <li data-state={state}>
        <div class="row about">
          <State state={state} />
          <span class="clip">{channel}</span>
          {state === "on-air" ? (
            <Elapsed since={began ?? queued} />
          ) : (
            <Elapsed since={queued} limit={WAITED_TOO_LONG} />
          )}
          <span class="spacer" />
          {state === "script" && (
            <Do line={`said ${id}`} class="first">
              Said
            </Do>
          )}
          {(state === "queued" || state === "deferred") && <Do line={`hold ${id}`}>Hold</Do>}
          {state === "held" && <Do line={`unhold ${id}`}>Release</Do>}
          <Do line={`skip ${id}`}>Skip</Do>
        </div>
        <p title={text}>{text}</p>
      </li>
    );
  },
);

const Logged = pure(({ line, proposal, first }: { line: RadioLine; proposal: Prompt | undefined; first: boolean }) => {
  const { at, channel, text, audio, transmission, alarm } = line;
  const waited = transmission?.state === "aired" && transmission.began ? transmission.began - transmission.queued : 0;
  const action = proposal?.actions[0];
  return (
    <li data-state={transmission?.state ?? "heard"}>
      <div class="row about">
        <time>{timeOf(transmission?.began ?? at)}</time>
        <span class="clip" title={transmission?.rule}>
          {channel}
        </span>
        {transmission ? (
          <State state={transmission.state} />
        ) : (
          <span class={alarm ? "tag alarm" : "tag ok"}>
            <Ear /> Heard
          </span>
        )}
        {waited >= 2 && <span class="clip">waited {duration(waited)}</span>}
        <span class="spacer" />
        {audio && (
          <button
            type="button"
            class="small quiet"
            title="Replay on this console"
            aria-label="Replay"
            onClick={() => player.replay(audio)}
          >
            <Play />
          </button>
        )}
        {transmission && (
          <Do line={`repeat ${transmission.id}`} class="quiet" label="Repeat on the air">
            <Repeat />
          </Do>
        )}
      </div>
      <p>{text}</p>
      {action && (
        <Do line={action.line} edit={action.edit} class="first proposal">
          Confirm <code class="clip">{line.command}</code> {first && <kbd>F8</kbd>}
        </Do>
      )}
    </li>
  );
});

function Log() {
  const lines = useRadioLog().toReversed();
  const unclaimed = [...proposals.value];
  /** A proposal belongs to the latest row that heard its command. */
  const claim = ({ command, at }: RadioLine) => {
    const index = command
      ? unclaimed.findIndex(({ actions, opened }) => actions[0]?.line === command && at >= opened - 1)
      : -1;
    return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
  };
  if (!lines.length) return queue.value.length ? null : <Empty>Nothing has been said yet.</Empty>;
  return (
    <ol aria-label="Radio log">
      {lines.map((line) => {
        const proposal = claim(line);
        return (
          <Logged
            key={line.seq}
            line={line}
            proposal={proposal}
            first={!!proposal && proposal === proposals.value[0]}
          />
        );
      })}
    </ol>
  );
}

export function Radio() {
  const [head, more] = useHead(queue.value);
  const waiting = queue.value.filter(({ state }) => state !== "on-air").length;
  const tools = (
    <>
      {waiting > 0 && <span class="tag warn">{waiting} waiting</span>}
      <span class="spacer" />
      <Do line="say" edit class="quiet">
        Say…
      </Do>
    </>
  );
  return (
    <Panel title="Radio" class="radio" tools={tools}>
      <ol aria-label="Radio queue">
        {head.map((transmission) => (
          <Waiting key={transmission.id} transmission={transmission} />
        ))}
      </ol>
      {more}
      <Log />
    </Panel>
  );
}
