import "../training/training.css";
import { signal } from "@preact/signals";
import { Phone, Radio, RotateCcw } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { DebriefDialog } from "../training/Debrief";
import { type Cue, follow, order, type Progress, play, progress, soundName, stage } from "../training/progress";
import { Banner, duration, Empty, Panel } from "../ui";
import { Elapsed } from "./bits";
import { focusCommandLine, tell } from "./commands";
import { player } from "./sound";
import { center } from "./state";

export function TrainingBanner() {
  if (center.value?.mark !== "training") return null;
  return (
    <Banner tone="warn">
      <b class="training-mark">TRAINING</b> These calls are not real. Nothing here reaches a radio, station or pager.
    </Banner>
  );
}

const sounding = signal<string | null>(null);
player.subscribe(({ replaying }) => (sounding.value = replaying));

const give = (what: "start" | "end") => order(what).then(focusCommandLine, (error) => tell(error.message));

function sayAgain(event: KeyboardEvent): void {
  const last = progress.value?.cues.at(-1);
  if (event.key !== "F7") return;
  event.preventDefault();
  if (last && progress.value?.voice && !event.repeat) play(player, last);
}

function Caption({ cue, run: { began, voice, cues } }: { cue: Cue; run: Progress }) {
  return (
    <li data-speaking={sounding.value === soundName(cue) ? "" : undefined}>
      <div class="row">
        {cue.by === "radio" ? <Radio aria-label="Radio" /> : <Phone aria-label="Phone" />}
        <b class="clip">{cue.who}</b>
        <time class="spacer muted">{duration(cue.at - (began ?? cue.at))}</time>
        {voice && (
          <button type="button" class="small quiet" onClick={() => play(player, cue)}>
            <RotateCcw /> Say again {cue.id === cues.length && <kbd>F7</kbd>}
          </button>
        )}
      </div>
      <p>{cue.text}</p>
    </li>
  );
}

function Briefing({ run: { title, about, voice } }: { run: Progress }) {
  return (
    <div class="briefing">
      <h3>{title}</h3>
      {about && <p>{about}</p>}
      <p class="muted">
        Callers and crews {voice ? "speak" : "appear"} here. Enter what they tell you, as on a real shift. There are no
        prompts.
      </p>
      {!voice && <p class="warn">The voice is not available, so this run is in text alone.</p>}
      <button type="button" class="primary" onClick={() => give("start")}>
        Start
      </button>
    </div>
  );
}

/** In place of the prompts, which a trainee must do without. */
export function TrainingPanel() {
  const [reading, setReading] = useState(false);
  const run = progress.value;
  useEffect(() => follow(player), []);
  useEffect(() => {
    addEventListener("keydown", sayAgain);
    return () => removeEventListener("keydown", sayAgain);
  }, []);
  useEffect(() => setReading(stage.value === "over"), [stage.value]);

  const tools = run?.began && (
    <>
      {!run.debrief && <Elapsed since={run.began} />}
      <span class="spacer" />
      <button type="button" class="small" onClick={() => (run.debrief ? setReading(true) : give("end"))}>
        {run.debrief ? "Debrief" : "End now"}
      </button>
    </>
  );
  return (
    <Panel title="Callers and crews" class={`prompts training ${run?.stage}`} tools={tools}>
      {run?.stage === "ready" && <Briefing run={run} />}
      {run?.stage === "going" && !run.cues.length && <Empty>Stand by.</Empty>}
      <ol aria-live="polite">
        {run?.cues.toReversed().map((cue) => (
          <Caption key={cue.id} cue={cue} run={run} />
        ))}
      </ol>
      {reading && run?.debrief && (
        <DebriefDialog debrief={run.debrief} timezone={center.value?.timezone} onClose={() => setReading(false)} />
      )}
    </Panel>
  );
}
